//! Messages for people: a key and arguments, which the catalogue in `text/` puts into words.
//!
//! The logic only names what it has to say. A message becomes words at the edge: on a page, in a command's output, or
//! when it is recorded, since what is hashed is always English.

mod argument;
mod catalogue;
pub mod format;
mod language;
mod message;
mod shapes;

pub(crate) use argument::{AsNumber, AsText, AsWorded, Given};
pub use language::Language;
pub use message::{Argument, Message, Phrase, Worded};
pub(crate) use stored::StoredMessage;

/// A message with no arguments, as a [`Phrase`].
macro_rules! phrase {
    ($key:literal) => {
        $crate::text::Phrase::new($key)
    };
}

/// A [`Message`]: `message!("ledger-storage", cause, most = MAX_ROWS)`. The arguments are only borrowed.
macro_rules! message {
    ($key:literal) => {
        $crate::text::Message::from(phrase!($key))
    };
    ($key:literal, $($name:ident $(= $value:expr)?),+ $(,)?) => {{
        #[allow(unused_imports, reason = "which of them a call needs depends on its arguments' types")]
        use $crate::text::{AsNumber as _, AsText as _, AsWorded as _};
        $crate::text::Message::new($key, vec![$((stringify!($name), message!(@argument $name $(= $value)?))),+])
    }};
    (@argument $name:ident) => {
        message!(@argument $name = $name)
    };
    (@argument $name:ident = $value:expr) => {
        (&&&$crate::text::Given(&$value)).argument()
    };
}

/// Gives an error that is [`Worded`] its `Display`, which is its message.
macro_rules! displays_its_message {
    ($error:ty) => {
        impl std::fmt::Display for $error {
            fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                std::fmt::Display::fmt(&$crate::text::Worded::message(self), formatter)
            }
        }
    };
}

// These come after the macros, which their tests use.
mod recognise;
mod stored;
#[cfg(test)]
mod tests;
