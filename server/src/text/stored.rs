//! A message as a database keeps it: its English, and the key and arguments that give it in any other language.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::message::{Argument, Content, List, Message, Sentence};

/// The parts of a [`Message`]. It comes back with the same English, even if the catalogue has changed since.
#[derive(Serialize, Deserialize)]
pub(crate) struct StoredMessage {
    pub(crate) english: String,
    /// `None` for text that is not ours to translate, and for a list, whose parts are its only argument.
    pub(crate) key: Option<String>,
    pub(crate) arguments: BTreeMap<String, StoredArgument>,
}

/// In JSON, an object with its kind as the only field: `{"decimal": "12.50"}`.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum StoredArgument {
    Text(String),
    Integer(i32),
    Decimal(Decimal),
    Message(StoredMessage),
    List { items: Vec<StoredMessage>, separator: String },
}

impl From<&Message> for StoredMessage {
    fn from(message: &Message) -> Self {
        let (key, arguments) = match &message.0 {
            Content::Phrase(phrase) => (Some(phrase.key), &[][..]),
            Content::Sentence(sentence) => (Some(&*sentence.key), &sentence.arguments[..]),
            Content::Verbatim(_) => (None, &[][..]),
            Content::List(list) => {
                let items = list.items.iter().map(Self::from).collect();
                let parts = StoredArgument::List { items, separator: list.separator.to_string() };
                return Self { english: message.to_string(), key: None, arguments: [("parts".into(), parts)].into() };
            }
        };
        let stored = |argument: &Argument| match argument {
            Argument::Text(text) => StoredArgument::Text(text.clone()),
            Argument::Integer(number) => StoredArgument::Integer(*number),
            Argument::Decimal(number) => StoredArgument::Decimal(*number),
            Argument::Message(inner) => StoredArgument::Message(inner.into()),
        };
        Self {
            english: message.to_string(),
            key: key.map(Into::into),
            arguments: arguments.iter().map(|(name, argument)| (name.to_string(), stored(argument))).collect(),
        }
    }
}

impl From<StoredMessage> for Message {
    fn from(stored: StoredMessage) -> Self {
        let mut arguments = stored.arguments.into_iter().map(|(name, stored)| (name.into(), Argument::from(stored)));
        match stored.key {
            Some(key) => {
                let sentence =
                    Sentence { key: key.into(), arguments: arguments.collect(), english: stored.english.into() };
                Self(Content::Sentence(Arc::new(sentence)))
            }
            None => match arguments.next() {
                Some((_, Argument::Message(list))) => list,
                _ => stored.english.into(),
            },
        }
    }
}

impl From<StoredArgument> for Argument {
    fn from(stored: StoredArgument) -> Self {
        match stored {
            StoredArgument::Text(text) => Self::Text(text),
            StoredArgument::Integer(number) => Self::Integer(number),
            StoredArgument::Decimal(number) => Self::Decimal(number),
            StoredArgument::Message(inner) => Self::Message(inner.into()),
            StoredArgument::List { items, separator } => {
                let items = items.into_iter().map(Message::from).collect();
                let list = List { items, separator: separator.into(), english: OnceLock::new() };
                Self::Message(Message(Content::List(Arc::new(list))))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::catalogue::Catalogue;

    #[test]
    fn a_stored_message_keeps_its_english_and_can_be_put_into_another_language() {
        let why = Message::joined([message!("cut"), "as typed".into()], "; ");
        let message = message!("lost", count = 1, load = Decimal::new(1250, 2), why, unit = "silo");
        let json = serde_json::to_string(&StoredMessage::from(&message)).unwrap();
        let back = Message::from(serde_json::from_str::<StoredMessage>(&json).unwrap());
        assert_eq!(back, message);
        let italian = "cut = cavo\nlost = { $count ->\n [one] uno\n *[other] tanti\n} { $load } { $why } { $unit }";
        assert_eq!(
            back.words(&Catalogue::new(crate::text::Language::Italian, &[italian])),
            "uno 12,50 cavo; as typed silo"
        );
    }
}
