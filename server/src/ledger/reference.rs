//! Finds a reference in any letter case of any script, however its accents were typed. SQLite alone folds only ASCII.

use sqlx::{QueryBuilder, Sqlite};
use unicode_normalization::UnicodeNormalization;

/// More than a reference can have, and few enough for SQLite's limit on a pattern.
const MAX_CHARS: usize = 500;

/// Adds the condition that the reference is `text`. It is looked up in the index.
pub(super) fn push_whole(query: &mut QueryBuilder<Sqlite>, text: &str) {
    if text.is_ascii() {
        query.push(" AND reference = ").push_bind(text).push(" COLLATE NOCASE");
        return;
    }
    let start: String = text.nfc().take_while(char::is_ascii).collect();
    query.push(" AND seq IN (SELECT seq FROM weighings WHERE reference COLLATE NOCASE BETWEEN ").push_bind(&start);
    query.push(" AND ").push_bind(format!("{start}{}", char::MAX));
    push_like(query, text, "");
    query.push(")");
}

/// Adds the condition that the reference holds `text`. No index serves it.
pub(super) fn push_part(query: &mut QueryBuilder<Sqlite>, text: &str) {
    push_like(query, text, "*");
}

fn push_like(query: &mut QueryBuilder<Sqlite>, text: &str, around: &str) {
    let pattern = |chars: &mut dyn Iterator<Item = char>| {
        format!("{around}{}{around}", chars.take(MAX_CHARS).map(in_any_case).collect::<String>())
    };
    query.push(" AND (reference GLOB ").push_bind(pattern(&mut text.nfc()));
    query.push(" OR reference GLOB ").push_bind(pattern(&mut text.nfd())).push(")");
}

/// What matches one character in a GLOB pattern.
fn in_any_case(each: char) -> String {
    if !each.is_alphabetic() && !"*?[".contains(each) {
        return each.into();
    }
    // A letter whose other case has two, as ß has SS, matches only itself there.
    let cases = [each.to_lowercase().to_string(), each.to_uppercase().to_string()];
    format!("[{each}{}]", cases.into_iter().filter(|case| case.chars().count() == 1).collect::<String>())
}
