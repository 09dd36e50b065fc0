//! The templates, scripts and stylesheets: the keys that they use, and any English that they spell out.

use std::collections::BTreeSet;
use std::fs;

use proc_macro2::TokenTree;

use crate::assert_none;
use crate::files::{self, File, inside, is};
use crate::wording::{Use, is_sentence};

/// These read the same in every language.
const SYMBOLS: &[&str] = &["Stadera", "SHA", "ms", "s"];
/// The names that browsers give to keys.
const KEYS: &[&str] = &["\"Backspace\"", "\"Enter\"", "\"Escape\"", "\"Tab\""];
/// The attributes that a person reads or hears.
const SPOKEN: &[&str] = &["alt", "aria-label", "placeholder", "title", "data-label", "data-words"];
/// How each kind of askama's code begins and ends.
const DELIMITERS: [(&str, &str); 3] = [("{{", "}}"), ("{%", "%}"), ("{#", "#}")];

/// A template as its HTML and its code. Each has blanks in place of the other, so that both keep their line numbers.
struct Template {
    html: String,
    code: File,
}

impl Template {
    fn new(name: &str, mut rest: &str) -> Self {
        let blank = |text: &str| text.replace(|letter| letter != '\n', " ");
        let mut html = String::new();
        let mut code = String::new();
        let next = |rest: &str| DELIMITERS.iter().filter_map(|(open, close)| Some((rest.find(open)?, *close))).min();
        while let Some((start, close)) = next(rest) {
            let end = start + rest[start..].find(close).unwrap() + close.len();
            let piece = &rest[start..end];
            html += &(rest[..start].to_owned() + &blank(piece));
            code += &blank(&rest[..start]);
            code += &if close == "#}" { blank(piece) } else { piece.into() };
            rest = &rest[end..];
        }
        Self { html: html + rest, code: File::new(name, &code) }
    }

    fn uses(&self) -> Vec<Use> {
        let mut uses = Vec::new();
        each_token(&self.code.tokens, &mut |tokens| {
            if let [name, bang, call, chain @ ..] = tokens
                && is(Some(name), "t")
                && is(Some(bang), "!")
            {
                let place = format!("{}:{}", self.code.name, name.span().start().line);
                uses.push(Use { place, key: first_string(call), arguments: arguments(chain) });
            }
        });
        uses
    }

    fn english(&self) -> Vec<String> {
        let mut found = english_in_html(&self.html);
        each_token(&self.code.tokens, &mut |tokens| {
            if let TokenTree::Literal(literal) = &tokens[0]
                && is_english(&literal.to_string())
            {
                found.push((literal.span().start().line, literal.to_string()));
            }
        });
        placed(&self.code.name, found)
    }
}

/// Calls `visit` with each token, at any depth, and those that follow it in its group.
fn each_token(tokens: &[TokenTree], visit: &mut impl FnMut(&[TokenTree])) {
    for (at, token) in tokens.iter().enumerate() {
        visit(&tokens[at..]);
        each_token(&inside(token).unwrap_or_default(), visit);
    }
}

fn first_string(call: &TokenTree) -> String {
    inside(call).unwrap()[0].to_string().trim_matches('"').into()
}

/// What the calls after a `t!` give the message. A tag that needs an attribute counts as an argument.
fn arguments(chain: &[TokenTree]) -> BTreeSet<String> {
    let argument = |step: &[TokenTree]| match step {
        [_, method, call] if is(Some(method), "with") => Some(first_string(call)),
        [_, method, _] if is(Some(method), "link") => Some("<a>".into()),
        [_, method, _] if is(Some(method), "dated") => Some("<time>".into()),
        _ => None,
    };
    chain.chunks(3).map_while(argument).collect()
}

/// The text between tags, and in the attributes for people, that has a word. What is in `<code>` is for a computer.
fn english_in_html(html: &str) -> Vec<(usize, String)> {
    let is_word = |word: &str| !word.is_empty() && !SYMBOLS.contains(&word);
    let mut found = Vec::new();
    let mut line = 1;
    for piece in html.split('<') {
        let (tag, text) = piece.split_once('>').unwrap_or(("", piece));
        let value = |name: &&str| tag.split_once(&format!(" {name}=\""))?.1.split('"').next();
        let texts = SPOKEN.iter().filter_map(value).chain((tag != "code").then_some(text));
        let worded = texts.filter(|text| text.split(|letter: char| !letter.is_alphabetic()).any(is_word));
        found.extend(worded.map(|text| (line, text.trim().to_owned())));
        line += piece.matches('\n').count();
    }
    found
}

/// The strings of a script or a stylesheet that read as English.
fn english_in_strings(name: &str, source: &str) -> Vec<String> {
    let mut found = Vec::new();
    for (line, text) in (1..).zip(source.lines()) {
        let is_comment = ["//", "/*", "* "].iter().any(|mark| text.trim_start().starts_with(mark));
        let is_words = name.ends_with(".js") || text.contains(" content:");
        if is_comment || !is_words {
            continue;
        }
        for quote in ['"', '`', '\''] {
            let strings = text.split(quote).skip(1).step_by(2).map(|string| format!("\"{string}\""));
            let english = strings.filter(|string| is_english(string) && !KEYS.contains(&string.as_str()));
            found.extend(english.map(|string| (line, string)));
        }
    }
    placed(name, found)
}

/// Whether a quoted string has two words in a row, or begins with a capitalised word. Names in code do neither.
fn is_english(string: &str) -> bool {
    let Some(text) = string.strip_prefix('"') else { return false };
    let mut word = text.chars().take_while(|letter| letter.is_alphanumeric());
    let has_capital = word.next().is_some_and(char::is_uppercase);
    let rest: Vec<char> = word.collect();
    let is_label = has_capital && !rest.is_empty() && rest.iter().all(|letter| letter.is_lowercase());
    is_label || is_sentence(string)
}

fn placed(name: &str, found: Vec<(usize, String)>) -> Vec<String> {
    found.into_iter().map(|(line, text)| format!("{name}:{line}: {text}")).collect()
}

/// The name and the text of each file of one kind.
fn read(folder: &str, extension: &str) -> impl Iterator<Item = (String, String)> {
    let paths = files::under(folder.as_ref(), extension);
    paths.into_iter().map(|path| (path.display().to_string(), fs::read_to_string(path).unwrap()))
}

fn templates() -> impl Iterator<Item = Template> {
    read("templates", "html").map(|(name, text)| Template::new(&name, &text))
}

pub(crate) fn uses() -> Vec<Use> {
    templates().flat_map(|template| template.uses()).collect()
}

#[test]
fn no_sentence_or_label_is_spelt_out_in_a_page() {
    let mut findings: Vec<_> = templates().flat_map(|template| template.english()).collect();
    for (name, text) in read("static", "js").chain(read("static", "css")) {
        findings.extend(english_in_strings(&name, &text));
    }
    assert_none(&findings, "Use t! in a template. A script or a stylesheet takes its words from a data- attribute.");
}

#[test]
fn english_is_found_wherever_a_page_can_hold_it() {
    let source = r#"{# Not shown. #}<p class="notice bad" title="hint">{{ t!("a") }} 5 ms <code>stadera scan</code>
        <b>{% if a > b %}off{% endif %}</b>{% call ask("shelve", "Shelve") %}{{ x.or("not known") }}"#;
    let expected = ["a:1: hint", "a:2: off", r#"a:2: "Shelve""#, r#"a:2: "not known""#];
    assert_eq!(Template::new("a", source).english(), expected);
    let script = "// It says \"No\".\nif (key === \"ArrowLeft\") say(`${n} are lost`, 'Gone');";
    assert_eq!(english_in_strings("a.js", script), [r#"a.js:2: "${n} are lost""#, r#"a.js:2: "Gone""#]);
    assert_eq!(english_in_strings("a.css", r#"p::before { content: "Net\a0"; }"#), [r#"a.css:1: "Net\a0""#]);
}

#[test]
fn a_use_in_a_template_has_its_arguments_and_links() {
    let source = "\n{% call f(t!(\"a\").with(\"unit\", t!(\"b\")).link(path), c.with(\"not\", 1)) %}";
    let described = |each: Use| format!("{} {} {:?}", each.place, each.key, each.arguments);
    let uses: Vec<_> = Template::new("t", source).uses().into_iter().map(described).collect();
    assert_eq!(uses, [r#"t:2 a {"<a>", "unit"}"#, "t:2 b {}"]);
}
