//! The Fluent files, embedded in the program.

use std::collections::HashMap;
use std::sync::LazyLock;

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};
use fluent_syntax::ast::Entry;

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
    bundle: FluentBundle<FluentResource>,
    /// The words of each message that takes no arguments.
    phrases: HashMap<String, String>,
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
    pub(super) fn new(language: Language, sources: &[&str]) -> Self {
        let resource = FluentResource::try_new(sources.join("\n")).unwrap_or_else(|(sound_part, _)| sound_part);
        let key =
            |entry: &Entry<&str>| if let Entry::Message(found) = entry { Some(found.id.name.into()) } else { None };
        let keys: Vec<String> = resource.entries().filter_map(key).collect();
        let mut bundle = FluentBundle::new_concurrent(language.code().parse().into_iter().collect());
        // The invisible marks that Fluent would put around an argument must not reach a hash, a CSV or a terminal.
        bundle.set_use_isolating(false);
        // Adding a function fails only if its name is taken.
        let _ = bundle.add_function("SENTENCE", |arguments, _| match arguments {
            [FluentValue::String(reason)] => sentence(reason).into(),
            _ => FluentValue::Error,
        });
        bundle.add_resource_overriding(resource);
        let mut catalogue = Self { language, bundle, phrases: HashMap::new() };
        catalogue.phrases =
            keys.into_iter().filter_map(|key| Some((key.clone(), catalogue.words(&key, None)?))).collect();
        catalogue
    }

    pub(super) fn phrase(&self, key: &str) -> Option<&str> {
        self.phrases.get(key).map(String::as_str)
    }

    /// `None` if the key is unknown, or an argument is missing.
    pub(super) fn words(&self, key: &str, arguments: Option<&FluentArgs>) -> Option<String> {
        let pattern = self.bundle.get_message(key)?.value()?;
        let mut errors = Vec::new();
        let words = self.bundle.format_pattern(pattern, arguments, &mut errors);
        errors.is_empty().then(|| words.into_owned())
    }
}
