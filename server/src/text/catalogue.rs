//! The Fluent files, embedded in the program. Each message is parsed when it is first needed, because parsing all of
//! them takes 3 MB a language.

use std::collections::HashMap;
use std::sync::{LazyLock, OnceLock};

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};

use super::format::sentence;
use super::language::Language;

/// Every file of a language's folder in `text/`, as the build script has joined them.
macro_rules! files {
    ($code:literal) => {
        include_str!(concat!(env!("OUT_DIR"), "/", $code, ".ftl"))
    };
}

pub(super) const ENGLISH_FILES: &str = files!("en");

pub(super) static ENGLISH: LazyLock<Catalogue> = LazyLock::new(|| Catalogue::new(Language::English, &[ENGLISH_FILES]));
static ITALIAN: LazyLock<Catalogue> =
    LazyLock::new(|| Catalogue::new(Language::Italian, &[ENGLISH_FILES, files!("it")]));
static GERMAN: LazyLock<Catalogue> = LazyLock::new(|| Catalogue::new(Language::German, &[ENGLISH_FILES, files!("de")]));

/// The messages of one language. A mistake in it is a test's to find: here it only spoils the one message.
pub(super) struct Catalogue {
    pub(super) language: Language,
    entries: HashMap<&'static str, Entry>,
}

struct Entry {
    /// Its lines in the file, key included.
    source: &'static str,
    parsed: OnceLock<Box<Parsed>>,
}

enum Parsed {
    /// The words of a message that takes no arguments.
    Phrase(String),
    Sentence(Box<FluentBundle<FluentResource>>),
}

impl Catalogue {
    pub(super) fn of(language: Language) -> &'static Self {
        match language {
            Language::English => &ENGLISH,
            Language::Italian => &ITALIAN,
            Language::German => &GERMAN,
        }
    }

    /// Where two `sources` have a key, the later one holds. So a translation that lacks a message shows the English.
    pub(super) fn new(language: Language, sources: &[&'static str]) -> Self {
        let entry = |source: &'static str| {
            let (key, _) = source.split_once('=')?;
            Some((key.trim_end(), Entry { source, parsed: OnceLock::new() }))
        };
        Self { language, entries: sources.iter().copied().flat_map(messages).filter_map(entry).collect() }
    }

    pub(super) fn phrase(&self, key: &str) -> Option<&str> {
        match self.parsed(key)? {
            Parsed::Phrase(words) => Some(words),
            Parsed::Sentence(_) => None,
        }
    }

    /// `None` if the key is unknown, or an argument is missing.
    pub(super) fn words(&self, key: &str, arguments: Option<&FluentArgs>) -> Option<String> {
        match self.parsed(key)? {
            Parsed::Phrase(words) => Some(words.clone()),
            Parsed::Sentence(bundle) => format(bundle, key, arguments),
        }
    }

    fn parsed(&self, key: &str) -> Option<&Parsed> {
        let entry = self.entries.get(key)?;
        Some(entry.parsed.get_or_init(|| {
            let bundle = bundle(self.language, entry.source);
            Box::new(format(&bundle, key, None).map_or_else(|| Parsed::Sentence(Box::new(bundle)), Parsed::Phrase))
        }))
    }
}

/// Cuts a file before each line that begins with a letter, which in Fluent is where a message begins.
fn messages(file: &str) -> impl Iterator<Item = &str> {
    let line_starts = std::iter::once(0).chain(file.match_indices('\n').map(|(at, _)| at + 1));
    let starts = line_starts.filter(|at| file.as_bytes().get(*at).is_some_and(u8::is_ascii_alphabetic));
    let ends = starts.clone().skip(1).chain([file.len()]);
    starts.zip(ends).map(|(start, end)| &file[start..end])
}

fn bundle(language: Language, source: &str) -> FluentBundle<FluentResource> {
    let mut bundle = FluentBundle::new_concurrent(language.code().parse().into_iter().collect());
    // The invisible marks that Fluent would put around an argument must not reach a hash, a CSV or a terminal.
    bundle.set_use_isolating(false);
    // Adding a function fails only if its name is taken.
    let _ = bundle.add_function("SENTENCE", |arguments, _| match arguments {
        [FluentValue::String(reason)] => sentence(reason).into(),
        _ => FluentValue::Error,
    });
    bundle.add_resource_overriding(FluentResource::try_new(source.into()).unwrap_or_else(|(sound_part, _)| sound_part));
    bundle
}

fn format(bundle: &FluentBundle<FluentResource>, key: &str, arguments: Option<&FluentArgs>) -> Option<String> {
    let pattern = bundle.get_message(key)?.value()?;
    let mut errors = Vec::new();
    let words = bundle.format_pattern(pattern, arguments, &mut errors);
    errors.is_empty().then(|| words.into_owned())
}

#[cfg(test)]
mod tests {
    use fluent_syntax::ast;

    use super::*;

    #[test]
    fn each_message_reads_by_itself_as_it_does_in_its_file() {
        let parse = |source| {
            let entries = fluent_syntax::parser::parse_runtime::<&str>(source).unwrap().body;
            entries.into_iter().filter(|entry| matches!(entry, ast::Entry::Message(_)))
        };
        for file in [ENGLISH_FILES, files!("it"), files!("de")] {
            assert!(messages(file).flat_map(parse).eq(parse(file)));
            let tree = format!("{:?}", parse(file).collect::<Vec<_>>());
            assert!(!tree.contains("MessageReference") && !tree.contains("TermReference"), "one refers to another");
        }
    }
}
