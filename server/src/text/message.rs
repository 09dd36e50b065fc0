//! The two types of a message. Each stands in for its English text wherever a `str` is wanted, and displays as
//! that too, except within [`Language::applied`].

use std::borrow::Cow;
use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use fluent_bundle::{FluentArgs, FluentValue};
use rust_decimal::Decimal;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::catalogue::{Catalogue, ENGLISH};
use super::language::Language;

/// A message with no arguments. It costs nothing to make or copy, so it suits tables and readings. Two are equal if
/// they have the same key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Phrase {
    pub(super) key: &'static str,
}

/// Something to tell a person. Two are equal if they say the same.
#[derive(Clone)]
pub struct Message(pub(super) Content);

#[derive(Clone)]
pub(super) enum Content {
    Phrase(Phrase),
    Sentence(Arc<Sentence>),
    List(Arc<List>),
    /// Text that is not ours to translate: a user's, the system's, or what was stored as English.
    Verbatim(Arc<str>),
}

/// Its key and names are owned only if it was read from a database.
pub(super) struct Sentence {
    pub(super) key: Cow<'static, str>,
    pub(super) arguments: Vec<(Cow<'static, str>, Argument)>,
    pub(super) english: OnceLock<String>,
}

pub(super) struct List {
    pub(super) items: Vec<Message>,
    pub(super) separator: Cow<'static, str>,
    pub(super) english: OnceLock<String>,
}

/// A value in a message. Its kind is kept, since languages write numbers and choose plurals in their own ways.
#[derive(Clone, Debug)]
pub enum Argument {
    /// A name, or anything else that is shown as it is.
    Text(String),
    /// A count or a number, on which the wording may depend.
    Integer(i32),
    /// A weight or another exact quantity.
    Decimal(Decimal),
    /// Another message.
    Message(Message),
}

/// What can say itself, as most errors can.
pub trait Worded {
    /// What it has to say.
    fn message(&self) -> Message;
}

impl Phrase {
    /// Use `phrase!`, whose keys a test checks.
    pub(crate) const fn new(key: &'static str) -> Self {
        Self { key }
    }

    /// Its English.
    pub fn as_str(&self) -> &'static str {
        ENGLISH.phrase(self.key).unwrap_or(self.key)
    }
}

impl Message {
    /// Use `message!`, whose keys and arguments a test checks.
    pub(crate) fn new(key: &'static str, arguments: Vec<(&'static str, Argument)>) -> Self {
        let arguments = arguments.into_iter().map(|(name, argument)| (name.into(), argument)).collect();
        Self(Content::Sentence(Arc::new(Sentence { key: key.into(), arguments, english: OnceLock::new() })))
    }

    /// Several messages in a row, with punctuation or a line break between them.
    pub fn joined(items: impl IntoIterator<Item = Self>, separator: &'static str) -> Self {
        let items = items.into_iter().collect();
        Self(Content::List(Arc::new(List { items, separator: separator.into(), english: OnceLock::new() })))
    }

    /// Its English.
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Content::Phrase(phrase) => phrase.as_str(),
            Content::Sentence(sentence) => sentence.english.get_or_init(|| self.words(&ENGLISH)),
            Content::List(list) => list.english.get_or_init(|| self.words(&ENGLISH)),
            Content::Verbatim(text) => text,
        }
    }

    pub(super) fn words(&self, catalogue: &Catalogue) -> String {
        let sentence = match &self.0 {
            Content::Phrase(phrase) => return catalogue.phrase(phrase.key).unwrap_or(phrase.key).into(),
            Content::Verbatim(text) => return text.to_string(),
            Content::List(list) => {
                let items: Vec<_> = list.items.iter().map(|item| item.words(catalogue)).collect();
                return items.join(&list.separator);
            }
            Content::Sentence(sentence) => sentence,
        };
        let mut arguments = FluentArgs::with_capacity(sentence.arguments.len());
        for (name, argument) in &sentence.arguments {
            let value: FluentValue = match argument {
                Argument::Text(text) => catalogue.language.argument(name, text).into(),
                Argument::Integer(number) => number.into(),
                Argument::Decimal(number) => catalogue.language.number(number).into(),
                Argument::Message(message) => message.words(catalogue).into(),
            };
            arguments.set(&**name, value);
        }
        // Should the catalogue fail it, the reader still gets the facts.
        let bare = || format!("{} {:?}", sentence.key, sentence.arguments);
        catalogue.words(&sentence.key, Some(&arguments)).unwrap_or_else(bare)
    }
}

impl Language {
    /// What `worded` says, in this language.
    pub fn words(self, worded: &impl Worded) -> String {
        worded.message().words(Catalogue::of(self))
    }
}

impl Worded for Phrase {
    fn message(&self) -> Message {
        Message(Content::Phrase(*self))
    }
}

impl Worded for Message {
    fn message(&self) -> Message {
        self.clone()
    }
}

impl<T: Worded + ?Sized> Worded for &T {
    fn message(&self) -> Message {
        (**self).message()
    }
}

impl From<Phrase> for Message {
    fn from(phrase: Phrase) -> Self {
        phrase.message()
    }
}

impl From<&Message> for Message {
    fn from(message: &Message) -> Self {
        message.clone()
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        Self(Content::Verbatim(text.into()))
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self(Content::Verbatim(text.into()))
    }
}

impl Default for Message {
    fn default() -> Self {
        Self(Content::Verbatim(Arc::default()))
    }
}

impl<'de> Deserialize<'de> for Message {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(Self::from)
    }
}

impl std::error::Error for Message {}

impl PartialEq for Message {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Eq for Message {}

macro_rules! stands_in_for_english {
    ($($kind:ty),+) => {$(
        impl Deref for $kind {
            type Target = str;

            fn deref(&self) -> &str {
                self.as_str()
            }
        }

        impl AsRef<str> for $kind {
            fn as_ref(&self) -> &str {
                self
            }
        }

        impl From<$kind> for String {
            fn from(message: $kind) -> Self {
                message.as_str().into()
            }
        }

        impl PartialEq<str> for $kind {
            fn eq(&self, other: &str) -> bool {
                self.as_str() == other
            }
        }

        impl PartialEq<&str> for $kind {
            fn eq(&self, other: &&str) -> bool {
                self.as_str() == *other
            }
        }

        impl fmt::Display for $kind {
            fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                match Language::being_written() {
                    Language::English => formatter.pad(self),
                    language => formatter.pad(&language.words(self)),
                }
            }
        }

        impl fmt::Debug for $kind {
            fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                self.as_str().fmt(formatter)
            }
        }

        impl Serialize for $kind {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self)
            }
        }

        impl JsonSchema for $kind {
            fn inline_schema() -> bool {
                true
            }

            fn schema_name() -> Cow<'static, str> {
                String::schema_name()
            }

            fn json_schema(generator: &mut SchemaGenerator) -> Schema {
                String::json_schema(generator)
            }
        }
    )+};
}

stands_in_for_english!(Phrase, Message);
