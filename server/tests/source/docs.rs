//! The Markdown files: their links, the index, and the words that only the glossary may use.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use crate::assert_none;

const INDEX: &str = "README.md";
const GLOSSARY: &str = "docs/glossary.md";

/// Words of the source code that mean nothing to a reader, each with what to write instead.
const PRIVATE_WORDS: &[(&str, &str)] = &[
    ("bench", "the Simulator page"),
    ("bus group", "the instruments of a bus"),
    ("cursor", "position"),
    ("epoch", "ID series"),
    ("head", "signed checkpoint"),
    ("live view", "the latest readings"),
    ("mirror", "copy"),
    ("reserve", "the file's name, as code"),
    ("scribe", "writer"),
    ("seam", "interface"),
    ("sighting", "the first time that it was seen"),
    ("stock", "with the maker's firmware"),
    ("stranger", "outside program"),
    ("tap", "subscription"),
    ("twin", "two scales with the same records"),
    ("unseen", "unnoticed"),
    ("vouch", "confirm"),
    ("way out", "interface"),
    ("ways out", "interfaces"),
    ("whole", "complete, intact or entire"),
    ("witness", "keep a verified copy"),
];

/// Where those words have their ordinary meaning, or are quoted from the program's output.
const ORDINARY_USES: &[&str] = &["head office", "whole number", "whole kilograms", "whole units", "\"whole\""];

/// By path from the project's root.
type Pages = BTreeMap<PathBuf, String>;

fn pages_under(folder: &Path) -> Pages {
    let mut pages = Pages::new();
    for entry in fs::read_dir(folder).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_generated = name.starts_with('.') || name == "target" || name == "node_modules";
        if entry.file_type().unwrap().is_dir() && !is_generated {
            pages.extend(pages_under(&entry.path()));
        } else if name.ends_with(".md") {
            pages.insert(resolved(Path::new(""), &entry.path()), fs::read_to_string(entry.path()).unwrap());
        }
    }
    pages
}

/// `target` as seen from `folder`, with no `.` or `..` left.
fn resolved(folder: &Path, target: &Path) -> PathBuf {
    let mut path = folder.to_owned();
    for part in target.iter().filter(|part| *part != ".") {
        if part != ".." || !path.pop() {
            path.push(part);
        }
    }
    path
}

/// The lines outside code blocks.
fn unfenced(page: &str) -> impl Iterator<Item = &str> {
    let mut is_code = false;
    page.lines().filter(move |line| {
        let is_fence = line.trim_start().starts_with("```");
        is_code ^= is_fence;
        !is_code && !is_fence
    })
}

/// The page as one line, with a `_` for each code span.
fn without_code(page: &str) -> String {
    let text = unfenced(page).flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
    let spans = text.split("``").step_by(2).flat_map(|part| part.split('`').step_by(2));
    spans.collect::<Vec<_>>().join("_")
}

/// What each link and picture leads to, unless that is on the web.
fn targets(page: &str) -> Vec<String> {
    let text = without_code(page);
    let all = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
    all.filter(|target| !target.contains(':')).map(Into::into).collect()
}

/// The anchors that GitHub gives to the page's headings.
fn anchors(page: &str) -> BTreeSet<String> {
    let mut found = BTreeSet::new();
    for heading in unfenced(page).filter_map(|line| line.strip_prefix('#')?.trim_start_matches('#').strip_prefix(' ')) {
        let kept = heading.to_lowercase().replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "");
        let plain = kept.replace(' ', "-");
        let mut names = std::iter::once(plain.clone()).chain((1..).map(|repeat| format!("{plain}-{repeat}")));
        found.insert(names.find(|name| !found.contains(name)).unwrap());
    }
    found
}

fn broken_links(pages: &Pages) -> Vec<String> {
    let mut findings = Vec::new();
    for (path, page) in pages {
        for target in targets(page) {
            let (file, anchor) = target.split_once('#').unwrap_or((&target, ""));
            let file = if file.is_empty() { path.clone() } else { resolved(path.parent().unwrap(), file.as_ref()) };
            let is_there = match pages.get(&file) {
                Some(linked) => anchor.is_empty() || anchors(linked).contains(anchor),
                None => file.exists(),
            };
            if !is_there {
                findings.push(format!("{}: {target}", path.display()));
            }
        }
        if page.contains("![](") {
            findings.push(format!("{}: a picture has no text for those who cannot see it", path.display()));
        }
    }
    findings
}

fn private_words(page: &str) -> Vec<String> {
    let text = without_code(page).to_lowercase();
    let mut parts = text.split("](");
    let first = parts.next().unwrap().to_owned();
    let prose = parts.fold(first, |prose, rest| prose + "]" + rest.split_once(')').unwrap_or_default().1);
    let prose = ORDINARY_USES.iter().fold(prose, |prose, ordinary| prose.replace(ordinary, "_"));

    let mut findings = Vec::new();
    for (word, plain) in PRIVATE_WORDS {
        for (at, _) in prose.match_indices(word) {
            let (before, after) = (&prose[..at], &prose[at + word.len()..]);
            let ending = after.split(|c: char| !c.is_alphabetic()).next().unwrap();
            if !before.ends_with(char::is_alphabetic) && ["", "s", "es", "ed"].contains(&ending) {
                let next: String = after.chars().take(30).collect();
                findings.push(format!("\"{word}{next}…\": write \"{plain}\""));
            }
        }
    }
    findings
}

#[test]
fn every_link_and_picture_in_the_docs_leads_somewhere() {
    assert_none(&broken_links(&pages_under(".".as_ref())), "Correct the link, or put the heading back.");
}

#[test]
fn the_index_links_to_every_page_of_the_docs() {
    let index = targets(&fs::read_to_string(INDEX).unwrap());
    let is_listed = |page: &PathBuf| index.iter().any(|target| Path::new(target) == page);
    let unlisted = pages_under("docs".as_ref()).into_keys().filter(|page| !is_listed(page));
    assert_none(&unlisted.map(|page| page.display().to_string()).collect::<Vec<_>>(), "List it in README.md.");
}

#[test]
fn the_docs_use_private_words_only_in_the_glossary() {
    let mut findings = Vec::new();
    for (path, page) in pages_under(".".as_ref()).iter().filter(|(path, _)| *path != Path::new(GLOSSARY)) {
        findings.extend(private_words(page).iter().map(|finding| format!("{}: {finding}", path.display())));
    }
    assert_none(&findings, "Use the plain word, or a code span for the name of a field.");
}

#[test]
fn the_checks_of_the_docs_find_what_they_look_for() {
    let page = "# `[[bus]]` keys\n## Twice\n## Twice\n[a](#bus-keys) [b](../docs/a.md#twice-1) `[c](code.md)`\n\
                [d](#gone) ![e](gone.png)\n```\n# In code\n```\n[f](#in-code)";
    let findings = broken_links(&Pages::from([("docs/a.md".into(), page.into())]));
    assert_eq!(findings, ["docs/a.md: #gone", "docs/a.md: gone.png", "docs/a.md: #in-code"]);

    assert_eq!(private_words("The `epoch`, a [heading](#head) and a Head\noffice.\n```\nwhole\n```"), [""; 0]);
    assert_eq!(private_words("Two Epochs are in the live\nview.").len(), 2);
}
