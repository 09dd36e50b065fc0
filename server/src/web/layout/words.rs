//! The catalogue's words in a template: `{{ t!("page-trend-title").with("name", subject.name) }}`.
//!
//! A page is drawn with the reader's language applied. `t!`, a [`Phrase`] and a [`Message`] all display in it, so a
//! template never names a language.
//!
//! A message that `t!` names may hold the tags `<a>`, `<time>`, `<code>`, `<strong>`, `<muted>` and `<unseen>`, with no
//! attributes, so that a translation can move them but cannot change where a link leads. Arguments are always escaped.

use std::fmt::{self, Display};

use askama::filters::{Html, HtmlSafe, escape};
use rust_decimal::Decimal;

use crate::text::{Argument, AsNumber, AsText, AsWorded, Message, Phrase, Worded};

/// What the catalogue's markup becomes. A quotation mark is escaped because the words may stand in an attribute.
const MARKUP: [(&str, &str); 5] = [
    ("\"", "&#34;"),
    ("<muted>", "<span class=\"muted\">"),
    ("</muted>", "</span>"),
    ("<unseen>", "<span class=\"unseen\">"),
    ("</unseen>", "</span>"),
];

/// A message of the catalogue, to be written as HTML.
pub(crate) struct Words {
    key: &'static str,
    arguments: Vec<(&'static str, Argument)>,
    /// Each bare tag of the message, and the tag with its attribute that replaces it.
    tags: Vec<(&'static str, String)>,
}

impl Words {
    /// Use `t!`, whose keys and arguments a test checks.
    pub(crate) fn new(key: &'static str) -> Self {
        Self { key, arguments: Vec::new(), tags: Vec::new() }
    }

    /// Gives the message's `$name` its value.
    pub(crate) fn with(mut self, name: &'static str, value: impl Value) -> Self {
        self.arguments.push((name, value.to_argument()));
        self
    }

    /// Says where the message's `<a>` leads.
    pub(crate) fn link(mut self, address: impl Display) -> Self {
        self.tags.push(("<a>", format!("<a href=\"{}\">", escaped(address))));
        self
    }

    /// Gives the message's `<time>` its instant, in RFC 3339.
    pub(in crate::web) fn dated(mut self, instant: impl Display) -> Self {
        self.tags.push(("<time>", format!("<time datetime=\"{}\">", escaped(instant))));
        self
    }

    fn html(&self) -> String {
        let as_text = |argument: &Argument| match argument {
            Argument::Text(text) => Argument::Text(escaped(text)),
            Argument::Message(message) => Argument::Text(escaped(message)),
            Argument::Integer(_) | Argument::Decimal(_) => argument.clone(),
        };
        let arguments = self.arguments.iter().map(|(name, argument)| (*name, as_text(argument)));
        let mut html = message(self.key, arguments.collect()).to_string();
        let tags = self.tags.iter().map(|(bare, full)| (*bare, full.as_str()));
        for (written, meant) in MARKUP.into_iter().chain(tags) {
            if html.contains(written) {
                html = html.replace(written, meant);
            }
        }
        html
    }
}

/// Most words of a page take no arguments, and the catalogue has those ready as phrases.
fn message(key: &'static str, arguments: Vec<(&'static str, Argument)>) -> Message {
    if arguments.is_empty() { Phrase::new(key).into() } else { Message::new(key, arguments) }
}

fn escaped(text: impl Display) -> String {
    let Ok(escaped) = escape(text, Html);
    escaped.to_string()
}

impl Worded for Words {
    fn message(&self) -> Message {
        message(self.key, self.arguments.clone())
    }
}

impl HtmlSafe for Words {}

impl Display for Words {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.html())
    }
}

/// What a template may give a message: text, a number or another message. Anything else needs `.to_string()`.
pub(crate) trait Value {
    fn to_argument(&self) -> Argument;
}

impl<T: Value + ?Sized> Value for &T {
    fn to_argument(&self) -> Argument {
        (**self).to_argument()
    }
}

macro_rules! values {
    ($($kind:ty),+) => {$(
        impl Value for $kind {
            fn to_argument(&self) -> Argument {
                message!(@argument value = *self)
            }
        }
    )+};
}

values!(str, String, Phrase, Message, Words, Decimal, u8, u16, u32, u64, u128, usize, i32, i64);

#[cfg(test)]
mod tests {
    use askama::Template;

    use crate::text::{Language, Message};

    #[derive(Template)]
    #[template(ext = "html", source = r#"{{ t!("page-sentence").with("reason", reason) }}|{{ reason }}|{{ n!(1.5) }}"#)]
    struct Sample {
        reason: Message,
    }

    #[test]
    fn a_page_is_all_in_one_language_and_arguments_stay_text() {
        let parts = [message!("page-language"), "\"><a>{ $why }".into()];
        let page = Sample { reason: Message::joined(parts, " ") };
        let typed = "&#34;&#62;&#60;a&#62;{ $why }";
        assert_eq!(Language::Italian.applied(|| page.to_string()), format!("It {typed}.|it {typed}|1,5"));
        assert_eq!(page.to_string(), format!("En {typed}.|en {typed}|1.5"));
    }
}
