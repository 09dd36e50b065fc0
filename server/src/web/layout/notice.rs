//! The outcome of a form, carried across the redirect that follows it.
//!
//! The text stays in the server and the address holds only a random key, so no link can put words on a page.

use std::collections::VecDeque;

use actix_web::HttpResponse;
use actix_web::http::header;
use parking_lot::Mutex;

use crate::text::Message;
use crate::web::Problem;

/// A browser follows its redirect at once; past this many unread notices the oldest is dropped.
const MAX_WAITING: usize = 256;
/// No field takes more, so only what would be refused anyway is cut.
const MAX_TYPED_CHARS: usize = 1000;

static WAITING: Mutex<VecDeque<(u64, Notice)>> = Mutex::new(VecDeque::new());

/// A sentence at the top of a page.
#[derive(Debug, PartialEq)]
pub struct Notice {
    /// The stylesheet's class.
    pub tone: &'static str,
    /// What happened.
    pub text: Message,
    /// What was typed into the form, by the name of its field.
    pub(super) typed: Vec<(String, String)>,
}

impl Notice {
    /// It worked.
    pub fn done(text: impl Into<Message>) -> Self {
        Self { tone: "good", text: text.into(), typed: Vec::new() }
    }

    /// It needs a look, as when an outcome is unknown.
    pub fn warning(text: impl Into<Message>) -> Self {
        Self { tone: "warn", text: text.into(), typed: Vec::new() }
    }

    /// It was not done; the text gives the cause and the cure.
    pub fn refused(text: impl Into<Message>) -> Self {
        Self { tone: "bad", text: text.into(), typed: Vec::new() }
    }

    /// It was not done, for the reason that a program would get as a problem.
    pub(crate) fn of(problem: impl Into<Problem>) -> Self {
        Self::refused(problem.into().sentence())
    }

    /// Takes along what was typed, so that the next page can put it back into its fields with `layout.typed(name)`.
    pub(in crate::web) fn keeping(
        mut self,
        fields: impl IntoIterator<Item = (impl ToString, impl AsRef<str>)>,
    ) -> Self {
        for (name, text) in fields {
            self.typed.push((name.to_string(), text.as_ref().chars().take(MAX_TYPED_CHARS).collect()));
        }
        self
    }

    /// Sends the browser to `path`, whose page shows this notice once.
    pub fn redirect(self, path: &str) -> HttpResponse {
        let key = getrandom::u64().unwrap_or_default();
        let mut waiting = WAITING.lock();
        if waiting.len() == MAX_WAITING {
            waiting.pop_front();
        }
        waiting.push_back((key, self));
        let joint = if path.contains('?') { '&' } else { '?' };
        HttpResponse::SeeOther().insert_header((header::LOCATION, format!("{path}{joint}notice={key}"))).finish()
    }

    pub(super) fn take(query: &str) -> Option<Self> {
        let key: u64 = query.split('&').find_map(|pair| pair.strip_prefix("notice="))?.parse().ok()?;
        let mut waiting = WAITING.lock();
        let index = waiting.iter().position(|(each, _)| *each == key)?;
        waiting.remove(index).map(|(_, notice)| notice)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_notice_is_shown_once() {
        let response = Notice::refused("the load is moving").redirect("/instruments/silo?span=hour");
        let location = response.headers().get(header::LOCATION).unwrap().to_str().unwrap();
        let query = location.strip_prefix("/instruments/silo?").unwrap();
        assert_eq!(Notice::take(query), Some(Notice::refused("the load is moving")));
        assert_eq!(Notice::take(query), None);
    }
}
