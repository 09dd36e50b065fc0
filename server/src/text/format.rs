//! Ages and reasons, as messages and pages give them.

use std::time::Duration;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// A length of time in its one or two largest units: `12 s`, `3 min`, `2 h 5 min`, `4 d 1 h`.
pub fn age(age: Duration) -> String {
    let seconds = age.as_secs();
    let days = seconds / 86_400;
    let hours = seconds / 3600 % 24;
    let minutes = seconds / 60 % 60;
    match (days, hours, minutes) {
        (0, 0, 0) => format!("{seconds} s"),
        (0, 0, _) => format!("{minutes} min"),
        (0, _, 0) => format!("{hours} h"),
        (0, _, _) => format!("{hours} h {minutes} min"),
        (_, 0, _) => format!("{days} d"),
        _ => format!("{days} d {hours} h"),
    }
}

/// A reason as a sentence of its own, with a capital and a full stop. The catalogue calls it as `SENTENCE`.
pub fn sentence(reason: &str) -> String {
    let mut rest = reason.trim_end_matches('.').chars();
    rest.next().map(|first| format!("{}{}.", first.to_uppercase(), rest.as_str())).unwrap_or_default()
}

/// A name as a search compares it: in one letter case, without accents, and with single spaces.
pub fn folded(text: &str) -> String {
    let bare: String = text.nfd().filter(|each| !is_combining_mark(*each)).collect();
    bare.to_uppercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// `text` in at most `most` characters. The middle goes, since names often differ only at their end.
pub fn shortened(text: &str, most: usize) -> String {
    let length = text.chars().count();
    if length <= most {
        return text.into();
    }
    let end = most / 3;
    text.chars().take(most.saturating_sub(end + 1)).chain(['…']).chain(text.chars().skip(length - end)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ages_keep_their_largest_units() {
        let ages = [(0, "0 s"), (59, "59 s"), (60, "1 min"), (3600, "1 h"), (7500, "2 h 5 min"), (90_000, "1 d 1 h")];
        for (seconds, text) in ages {
            assert_eq!(age(Duration::from_secs(seconds)), text);
        }
    }
}
