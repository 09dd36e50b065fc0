//! Lists that grow with the plant, a page at a time. The page's number is a parameter of the address.

use super::Layout;
use crate::text::format::folded;

/// A form offers no more choices than this. Beyond it, the ID is typed.
pub(crate) const MAX_CHOICES: usize = 200;

/// One page of a list. `ui::pager` draws the way to the others.
pub(crate) struct Paged<'a, T> {
    pub(crate) items: &'a [T],
    pub(crate) pager: Pager,
}

pub(crate) struct Pager {
    /// The places of the page's first and last items, counted from 1.
    pub(crate) first: usize,
    pub(crate) last: usize,
    pub(crate) total: usize,
    pub(crate) previous: Option<String>,
    pub(crate) next: Option<String>,
}

impl Layout {
    /// The page of `all` that the parameter `name` asks for. A list may have shrunk since the link was made, so a
    /// number past its end gives the last page.
    pub(crate) fn paged<'a, T>(&self, name: &str, all: &'a [T], size: usize) -> Paged<'a, T> {
        let pages = all.len().div_ceil(size).max(1);
        let number = self.asked(name).parse().unwrap_or(1_usize).clamp(1, pages);
        let skipped = (number - 1) * size;
        let last = all.len().min(skipped + size);
        let previous = (number > 1).then(|| self.address_with(name, number - 1));
        let next = (number < pages).then(|| self.address_with(name, number + 1));
        Paged {
            items: &all[skipped..last],
            pager: Pager { first: skipped + 1, last, total: all.len(), previous, next },
        }
    }

    /// A parameter of the page's address, or nothing.
    pub(crate) fn asked(&self, name: &str) -> String {
        self.parameters().into_iter().find(|(each, _)| each == name).map(|(_, value)| value).unwrap_or_default()
    }

    fn parameters(&self) -> Vec<(String, String)> {
        let query = self.address.split_once('?').map_or("", |(_, query)| query);
        serde_urlencoded::from_str(query).unwrap_or_default()
    }

    fn address_with(&self, name: &str, number: usize) -> String {
        let mut parameters = self.parameters();
        parameters.retain(|(each, value)| each != name && !value.is_empty());
        parameters.push((name.into(), number.to_string()));
        format!("?{}", serde_urlencoded::to_string(parameters).unwrap_or_default())
    }
}

/// Words that were typed to find something in a list.
pub(crate) struct Search(String);

impl Search {
    pub(crate) fn new(typed: &str) -> Self {
        Self(folded(typed))
    }

    /// Whether the text has every word, whatever the case or accents. With no words, the text is not even made.
    pub(crate) fn finds(&self, text: impl FnOnce() -> String) -> bool {
        if self.0.is_empty() {
            return true;
        }
        let text = folded(&text());
        self.0.split(' ').all(|word| text.contains(word))
    }
}
