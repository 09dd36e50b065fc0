//! The catalogue's messages as patterns, to which a text can be fitted.

use std::cmp::Reverse;

use fluent_syntax::ast::{Entry, Expression, InlineExpression, Pattern, PatternElement, VariantKey};

/// A shape with fewer letters than this, such as `{ $first } and { $second }`, would fit what it never said.
const MIN_LETTERS: usize = 4;

/// One way in which a message can read: a message with a selector has several.
#[derive(Clone, Default)]
pub(super) struct Shape {
    pub(super) key: &'static str,
    /// The words before the first argument.
    start: String,
    /// Each argument's name, and the words after it.
    gaps: Vec<(&'static str, String)>,
    /// The value of each selector that leads to this shape.
    chosen: Vec<(&'static str, &'static str)>,
}

/// Every shape of `source`, those with the most words first.
pub(super) fn shapes(source: &'static str) -> Vec<Shape> {
    let resource = fluent_syntax::parser::parse_runtime(source).unwrap_or_else(|(sound_part, _)| sound_part);
    let of_entry = |entry: &Entry<&'static str>| match entry {
        Entry::Message(message) => {
            Some(Shape { key: message.id.name, ..Shape::default() }.then(message.value.as_ref()?))
        }
        _ => None,
    };
    let mut all: Vec<_> = resource.body.iter().filter_map(of_entry).flatten().collect();
    all.retain(|shape| shape.letters() >= MIN_LETTERS);
    all.sort_by_cached_key(|shape| Reverse(shape.letters()));
    all
}

impl Shape {
    /// The value of each argument, if `text` has this shape. An argument ends where the next words first come.
    pub(super) fn fit<'t>(&self, text: &'t str) -> Option<Vec<(&'static str, &'t str)>> {
        let mut rest = text.strip_prefix(&self.start)?;
        let mut values = Vec::new();
        for (place, (name, words)) in self.gaps.iter().enumerate() {
            let is_last = place + 1 == self.gaps.len();
            let (value, after) = if is_last { (rest.strip_suffix(words)?, "") } else { rest.split_once(words)? };
            values.push((*name, value));
            rest = after;
        }
        let unsaid: Vec<_> = self.chosen.iter().filter(|(name, _)| values.iter().all(|(own, _)| own != name)).collect();
        values.extend(unsaid);
        rest.is_empty().then_some(values)
    }

    /// The argument that it begins with, if it does not begin with words.
    pub(super) fn opening(&self) -> Option<&'static str> {
        self.gaps.first().filter(|_| self.start.is_empty()).map(|(name, _)| *name)
    }

    fn letters(&self) -> usize {
        let words = self.gaps.iter().map(|(_, words)| words).chain([&self.start]);
        words.flat_map(|words| words.chars()).filter(|each| each.is_alphabetic()).count()
    }

    /// The shapes that this one becomes when `pattern` follows it.
    fn then(self, pattern: &Pattern<&'static str>) -> Vec<Self> {
        let step = |shapes: Vec<Self>, element| shapes.into_iter().flat_map(|shape| shape.with(element)).collect();
        pattern.elements.iter().fold(vec![self], step)
    }

    fn with(mut self, element: &PatternElement<&'static str>) -> Vec<Self> {
        use InlineExpression::{StringLiteral, VariableReference};
        match element {
            PatternElement::TextElement { value }
            | PatternElement::Placeable { expression: Expression::Inline(StringLiteral { value }) } => {
                self.gaps.last_mut().map_or(&mut self.start, |(_, words)| words).push_str(value);
            }
            PatternElement::Placeable { expression: Expression::Inline(VariableReference { id }) } => {
                self.gaps.push((id.name, String::new()));
            }
            PatternElement::Placeable {
                expression: Expression::Select { selector: VariableReference { id }, variants },
            } => {
                let branch = |key: &VariantKey<&'static str>| {
                    let (VariantKey::Identifier { name: value } | VariantKey::NumberLiteral { value }) = *key;
                    let mut branch = self.clone();
                    branch.chosen.push((id.name, if value == "one" { "1" } else { value }));
                    branch
                };
                return variants.iter().flat_map(|variant| branch(&variant.key).then(&variant.value)).collect();
            }
            PatternElement::Placeable { .. } => return Vec::new(),
        }
        vec![self]
    }
}
