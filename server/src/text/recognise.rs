//! Finds the message behind English words, so that they can be read in another language.
//!
//! The audit log keeps only English, because it is hashed. So do the firmware's tables, and errors that have passed
//! through another crate. Whatever is not found stays as it is, and so does every name or comment that a person typed.

use std::borrow::Cow;
use std::sync::LazyLock;

use rust_decimal::Decimal;

use super::catalogue::ENGLISH_FILES;
use super::language::Language;
use super::message::{Argument, Message};
use super::shapes::{Shape, shapes};

const MAX_TEXT_BYTES: usize = 4096;
/// How many messages may lie within each other, or follow each other.
const MAX_DEPTH: usize = 12;
/// What stands between two messages in a row.
const JOINTS: [&str; 4] = [": ", "; ", ". ", ", "];
/// The arguments that hold another message. No other is ever translated.
const CLAUSES: [&str; 25] = [
    "headline", "act", "advice", "cause", "changes", "cure", "detail", "doubt", "entry", "error", "finding", "load",
    "moved", "named", "note", "outcome", "peak", "repeat", "sign", "state", "title", "usual", "weight", "whose", "why",
];
/// The arguments that hold a quantity. In any other, `1.10` may be a name or a version.
const QUANTITIES: [&str; 22] = [
    "amount", "count", "deadband", "error", "gross", "high", "last", "level", "limit", "load", "low", "net", "new",
    "nominal", "old", "peak", "percent", "reading", "seconds", "tare", "value", "weight",
];
/// The keys of the firmware's labels begin so.
const LABEL: &str = "label-";

/// The labels, and the messages that are not a page's.
static SHAPES: LazyLock<(Vec<Shape>, Vec<Shape>)> = LazyLock::new(|| {
    let mut all = shapes(ENGLISH_FILES);
    all.retain(|shape| !shape.key.starts_with("page-"));
    all.into_iter().partition(|shape| shape.key.starts_with(LABEL))
});

impl Message {
    /// The message that once gave `english`, as far as it can be found. Its English is `english`, whatever happens.
    pub fn recognised(english: &str) -> Self {
        let found = (english.len() <= MAX_TEXT_BYTES).then(|| sequence(english, MAX_DEPTH));
        found.filter(|found| *found == english).unwrap_or_else(|| english.into())
    }

    /// A label or a group of a model's parameter table. `None` if the catalogue lacks it.
    pub fn label(english: &str) -> Option<Self> {
        whole(&SHAPES.0, english, 0)
    }
}

impl Language {
    /// What `english` says in this language, as far as that can be found.
    pub fn translated(self, english: &str) -> String {
        if self == Self::English { english.into() } else { self.words(&Message::recognised(english)) }
    }

    /// An argument that came as text. An error from another crate does, and so does a weight as a record keeps it.
    pub(super) fn argument<'t>(self, name: &str, text: &'t str) -> Cow<'t, str> {
        match name {
            _ if self == Self::English => text.into(),
            "cause" => self.translated(text).into(),
            _ if QUANTITIES.contains(&name) && decimal(text).is_some() => self.number(text).into(),
            _ => text.into(),
        }
    }
}

/// One message, or several with punctuation between them.
fn sequence(text: &str, depth: usize) -> Message {
    let Some(depth) = depth.checked_sub(1) else { return text.into() };
    let places = |joint: &'static str| text.match_indices(joint).map(move |(at, _)| (at, joint));
    let mut cuts: Vec<_> = JOINTS.into_iter().flat_map(places).collect();
    cuts.sort_unstable();
    let known = |&(at, joint): &(usize, &'static str)| Some((whole(&SHAPES.1, &text[..at], 0).map(|_| at)?, joint));
    let known_cut = cuts.iter().take(MAX_DEPTH).find_map(known);
    // A shape that opens with a name would take the first words of a known message for that name.
    let opens_with_name = |shape: &&Shape| shape.opening().is_some_and(|name| !is_clause(shape.key, name));
    let shapes = SHAPES.1.iter().filter(|shape| known_cut.is_none() || !opens_with_name(shape));
    if let Some(message) = whole(shapes, text, depth).or_else(|| quantity(text)) {
        return message;
    }
    let Some((at, joint)) = known_cut.or(cuts.first().copied()) else { return text.into() };
    Message::joined([sequence(&text[..at], depth), sequence(&text[at + joint.len()..], depth)], joint)
}

/// The most telling of `shapes` that fits all of `text`.
fn whole<'s>(shapes: impl IntoIterator<Item = &'s Shape>, text: &str, depth: usize) -> Option<Message> {
    let (shape, values) = shapes.into_iter().find_map(|shape| {
        let values = shape.fit(text)?;
        // Only the last argument may be a person's own sentence. Any other with a joint in it has taken too much.
        let is_overgrown = |(name, value): &(&str, &str)| {
            let is_last = std::ptr::eq(value.as_bytes().as_ptr_range().end, text.as_bytes().as_ptr_range().end);
            !is_clause(shape.key, name) && !is_last && JOINTS.iter().any(|joint| value.contains(joint))
        };
        (!values.iter().any(is_overgrown)).then_some((shape, values))
    })?;
    let argument = |(name, value): (&'static str, &str)| (name, argument(shape.key, name, value, depth));
    Some(Message::new(shape.key, values.into_iter().map(argument).collect())).filter(|message| *message == text)
}

/// A `reason` is a person's own words, except where it says why an instrument has no value.
fn is_clause(key: &str, name: &str) -> bool {
    CLAUSES.contains(&name) || name == "reason" && (key.starts_with("plant-") || key.starts_with("crane-"))
}

fn argument(key: &str, name: &str, value: &str, depth: usize) -> Argument {
    let integer = value.parse().ok().filter(|number: &i32| number.to_string() == value);
    if let Some(number) = integer {
        Argument::Integer(number)
    } else if let Some(number) = decimal(value).filter(|_| QUANTITIES.contains(&name)) {
        Argument::Decimal(number)
    } else if is_clause(key, name) {
        Argument::Message(sequence(value, depth))
    } else {
        Argument::Text(value.into())
    }
}

/// Such as `756.8 kg`.
fn quantity(text: &str) -> Option<Message> {
    let (value, unit) = text.split_once(' ').filter(|(_, unit)| !unit.contains(' '))?;
    Some(message!("page-quantity-in-unit", value = decimal(value)?, unit))
}

fn decimal(text: &str) -> Option<Decimal> {
    Decimal::from_str_exact(text).ok().filter(|number| number.to_string() == text)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_found(message: Message) {
        assert_ne!(Language::German.words(&message), message.as_str());
        assert_eq!(Language::German.translated(message.as_str()), Language::German.words(&message));
    }

    #[test]
    fn a_recorded_message_reads_as_it_would_have_when_it_was_new() {
        let peak = message!("crane-peak-at-least", peak = Decimal::new(12_500, 3), unit = "t");
        let whose = message!("crane-the-hoist", id = "1.10");
        assert_found(message!("crane-overload-ended", whose, seconds = Decimal::new(25, 1), peak));
        let refused = message!("ledger-command-refused", command = "weigh");
        assert_found(message!("ledger-outcome-with-reason", outcome = refused, reason = phrase!("plant-above-range")));
        let act = message!(
            "service-alarm-acknowledged",
            title = phrase!("alarm-kind-overload"),
            detail = phrase!("plant-above-range")
        );
        assert_found(message!("service-with-comment", act, comment = "seen. Tank changed"));
        let changes = ["bus a", "instrument b"].map(|table| message!("config-table-changed", table));
        assert_found(message!("service-reloaded", changes = Message::joined(changes, ", ")));
    }

    #[test]
    fn what_a_person_typed_stays_as_it_is() {
        for reason in ["customer changed", "1.5 kg", phrase!("plant-above-range").as_str(), "a: b; bus c removed"] {
            assert_found(message!("ledger-weighing-voided", seq = 5, reason));
        }
    }

    #[test]
    fn other_text_keeps_every_character() {
        let long = "a: ".repeat(1000);
        for text in ["", ": ", "No such file (os error 2)", "è: ü; 1.2.3 x, ", &long, &long.repeat(2)] {
            assert_eq!(Language::Italian.translated(text), text);
        }
    }
}
