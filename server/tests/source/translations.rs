//! Each translation against the English: the same keys, with the same arguments and markup.

use std::collections::BTreeMap;
use std::fs;

use crate::messages::catalogue;
use crate::{assert_none, files};

const TAGS: [&str; 6] = ["a", "time", "code", "strong", "muted", "unseen"];

fn source(language: &str) -> String {
    let paths = files::under(format!("text/{language}").as_ref(), "ftl");
    paths.into_iter().map(|path| fs::read_to_string(path).unwrap()).collect::<Vec<_>>().join("\n")
}

/// For each key, the tags and functions that it has, and the choices of its selectors that are not plurals.
fn marks(source: &str) -> BTreeMap<&str, Vec<String>> {
    let mut marks = BTreeMap::<_, Vec<String>>::new();
    let mut key = "";
    for line in source.lines().filter(|line| !line.starts_with('#')) {
        if line.starts_with(|first: char| first.is_ascii_lowercase()) {
            key = line.split(' ').next().unwrap();
        }
        let tags = TAGS.iter().flat_map(|tag| [format!("<{tag}>"), format!("</{tag}>")]);
        let choice = line.trim_start_matches([' ', '*']).strip_prefix('[').and_then(|rest| rest.split_once(']'));
        let choice = choice.map(|(name, _)| name).filter(|name| !["one", "other"].contains(name));
        let found = marks.entry(key).or_default();
        found.extend(tags.filter(|tag| line.contains(tag)).chain(choice.map(Into::into)));
        found.sort();
        found.dedup();
    }
    marks
}

fn differences(english: &str, translation: &str) -> Vec<String> {
    let (wanted, found) = (catalogue(english), catalogue(translation));
    let (wanted_marks, found_marks) = (marks(english), marks(translation));
    let differs = |(key, arguments): (&String, _)| match found.get(key) {
        None => Some(format!("{key} is missing")),
        Some(own) if own != arguments => Some(format!("{key} takes {own:?}, not {arguments:?}")),
        _ => {
            let lacking: Vec<_> =
                wanted_marks[&**key].iter().filter(|mark| !found_marks[&**key].contains(mark)).collect();
            (!lacking.is_empty()).then(|| format!("{key} lacks {lacking:?}"))
        }
    };
    let spare = found.keys().filter(|key| !wanted.contains_key(*key)).map(|key| format!("{key} has no English"));
    wanted.iter().filter_map(differs).chain(spare).collect()
}

#[test]
fn every_message_is_in_every_language() {
    let english = source("en");
    let findings = ["it", "de"].map(|language| {
        differences(&english, &source(language)).into_iter().map(move |finding| format!("{language}: {finding}"))
    });
    assert_none(&findings.into_iter().flatten().collect::<Vec<_>>(), "Each folder of text/ has its terms in terms.md.");
}

#[test]
fn each_kind_of_difference_is_found() {
    let english = "a = x\nb = { $unit }\nc = <code>x</code>\nd = { $role ->\n [admin] x\n *[other] y\n}";
    let translation = "b = { $name }\nc = <code>x\nd = { $role ->\n *[other] y\n}\ne = x";
    let expected = [
        "a is missing",
        r#"b takes {"name"}, not {"unit"}"#,
        r#"c lacks ["</code>"]"#,
        r#"d lacks ["admin"]"#,
        "e has no English",
    ];
    assert_eq!(differences(english, translation), expected);
}
