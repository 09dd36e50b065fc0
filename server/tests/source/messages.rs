//! The catalogue against the code: every key that is used exists with the same arguments, and no other does.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use fluent_syntax::ast::{Entry, Expression, InlineExpression, Pattern, PatternElement};
use proc_macro2::TokenTree;

use crate::files::{self, File, inside, is};
use crate::wording::{Use, is_sentence};
use crate::{assert_none, pages};

/// What is written in these macros is for a log or for a programmer.
const NOT_FOR_USERS: &[&str] = &["trace", "debug", "info", "warn", "error", "debug_assert", "assert"];
/// A comment that starts so gives the reason why the words in the lines after it, up to an empty one, stay in the
/// code. As a module's comment it holds for the whole file.
const EXCUSE: &str = "Not in the catalogue:";

/// Each key with the names of its arguments.
type Catalogue = BTreeMap<String, BTreeSet<String>>;

pub(crate) fn catalogue(source: &str) -> Catalogue {
    let resource = fluent_syntax::parser::parse(source).unwrap_or_else(|(_, errors)| {
        let spoilt: Vec<_> =
            errors.iter().map(|error| (&error.kind, error.slice.clone().map(|at| &source[at]))).collect();
        panic!("the catalogue has mistakes: {spoilt:#?}")
    });
    let mut catalogue = Catalogue::new();
    for entry in resource.body {
        let Entry::Message(message) = entry else { continue };
        let mut names = BTreeSet::new();
        message.value.iter().for_each(|pattern| arguments_of(pattern, &mut names));
        assert!(catalogue.insert(message.id.name.into(), names).is_none(), "{} is there twice", message.id.name);
    }
    catalogue
}

/// A tag that takes its attribute from the template counts as an argument.
fn arguments_of(pattern: &Pattern<&str>, names: &mut BTreeSet<String>) {
    for element in &pattern.elements {
        match element {
            PatternElement::TextElement { value } => {
                names.extend(["<a>", "<time>"].into_iter().filter(|tag| value.contains(tag)).map(Into::into));
            }
            PatternElement::Placeable { expression: Expression::Inline(value) } => variables_of(value, names),
            PatternElement::Placeable { expression: Expression::Select { selector, variants } } => {
                variables_of(selector, names);
                variants.iter().for_each(|variant| arguments_of(&variant.value, names));
            }
        }
    }
}

fn variables_of(value: &InlineExpression<&str>, names: &mut BTreeSet<String>) {
    match value {
        InlineExpression::VariableReference { id } => names.extend([id.name.into()]),
        InlineExpression::FunctionReference { arguments, .. } => {
            arguments.positional.iter().for_each(|argument| variables_of(argument, names));
        }
        _ => {}
    }
}

/// What a file says: the keys that it uses, and the sentences that it spells out.
#[derive(Default)]
struct Said {
    uses: Vec<Use>,
    sentences: Vec<String>,
}

impl Said {
    fn by(files: &[File]) -> Self {
        let mut said = Self::default();
        files.iter().for_each(|file| said.read(file, &file.tokens));
        said
    }

    fn read(&mut self, file: &File, tokens: &[TokenTree]) {
        for (at, token) in tokens.iter().enumerate() {
            let line = token.span().start().line;
            let before = |steps: usize| at.checked_sub(steps).map(|at| &tokens[at]);
            let Some(inner) = inside(token) else {
                if is_sentence(&token.to_string()) && !is_excused(file, line) {
                    self.sentences.push(format!("{}:{line}: {token}", file.name));
                }
                continue;
            };
            let is_call_of = |name: &&str| is(before(1), "!") && is(before(2), name);
            let is_attribute = is(before(1), "#") || is(before(1), "!") && is(before(2), "#");
            if NOT_FOR_USERS.iter().any(is_call_of) || is_attribute && !is(inner.first(), "error") {
                // A log may still quote a message.
                let known = self.sentences.len();
                self.read(file, &inner);
                self.sentences.truncate(known);
                continue;
            }
            if let Some(TokenTree::Literal(key)) =
                inner.first().filter(|_| ["message", "phrase"].iter().any(is_call_of))
            {
                let names = inner.split(|token| is(Some(token), ",")).skip(1).filter_map(<[_]>::first);
                self.uses.push(Use {
                    place: format!("{}:{line}", file.name),
                    key: key.to_string().trim_matches('"').into(),
                    arguments: names.map(ToString::to_string).collect(),
                });
            }
            self.read(file, &inner);
        }
    }
}

fn is_excused(file: &File, line: usize) -> bool {
    let above: Vec<_> = file.text.lines().take(line).collect();
    let mut paragraph = above.iter().rev().take_while(|line| !line.trim().is_empty());
    file.text.contains(&format!("//! {EXCUSE}")) || paragraph.any(|line| line.contains(EXCUSE))
}

fn mismatches(catalogue: &Catalogue, uses: &[Use]) -> Vec<String> {
    let wrong = |Use { place, key, arguments }: &Use| match catalogue.get(key) {
        None => Some(format!("{place}: {key} is missing")),
        Some(wanted) => (wanted != arguments).then(|| format!("{place}: {key} takes {wanted:?}, not {arguments:?}")),
    };
    let used: BTreeSet<_> = uses.iter().map(|each| &each.key).collect();
    // Labels are found by their English, and a test of the models compares them with the tables.
    let is_used = |key: &&String| used.contains(key) || key.starts_with("label-");
    let unused = catalogue.keys().filter(|key| !is_used(key)).map(|key| format!("{key} is unused"));
    uses.iter().filter_map(wrong).chain(unused).collect()
}

#[test]
fn the_catalogue_has_every_key_that_is_used_and_no_other() {
    let read = |path| fs::read_to_string(path).unwrap();
    let english: Vec<_> = files::under("text/en".as_ref(), "ftl").into_iter().map(read).collect();
    let mut uses = Said::by(&files::server()).uses;
    uses.extend(pages::uses());
    assert_none(&mismatches(&catalogue(&english.join("\n")), &uses), "The catalogue is in text/en.");
}

#[test]
fn no_sentence_is_spelt_out_in_the_logic() {
    let cure = format!("Use message! or phrase!. If it is not for people, say why in a comment: // {EXCUSE} …");
    assert_none(&Said::by(&files::server()).sentences, &cure);
}

#[test]
fn each_kind_of_mistake_is_found() {
    let code = r#"fn f() {
        message!("cut", unit, why = phrase!("gone"));
        message!("late", seconds = max(1, 2));
        tracing::warn!("for the log");
        bail!("the {unit} is cut");
    }"#;
    let said = Said::by(&[File::new("a.rs", code)]);
    let english = catalogue("cut = { $unit } { $why }\nlate = { $count ->\n *[other] late\n}\nspare = spare");
    let expected = ["a.rs:2: gone is missing", r#"a.rs:3: late takes {"count"}, not {"seconds"}"#, "spare is unused"];
    assert_eq!(mismatches(&english, &said.uses), expected);
    assert_eq!(said.sentences, [r#"a.rs:5: "the {unit} is cut""#]);
}
