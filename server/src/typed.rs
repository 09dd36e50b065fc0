//! Numbers as people type them, with either decimal sign. What could mean two things is refused, never guessed.

use rust_decimal::Decimal;

use crate::text::{Language, Message, Worded};

/// Longer than any instrument's value, and short enough to be exact in a `Decimal`.
const MAX_CHARS: usize = 24;

/// Why typed text is not taken as a number.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum TypedError {
    /// It is empty, too long, or holds something else than digits and separators in their places.
    NotANumber,
    /// Its one separator could group thousands or start the decimals.
    Ambiguous {
        /// The digits before the separator.
        whole: String,
        /// The separator.
        sign: char,
        /// The three digits after it.
        rest: String,
    },
    /// It is finer than the field.
    TooFine {
        /// What was typed.
        value: Decimal,
        /// What the field takes.
        decimals: u32,
    },
}

impl Worded for TypedError {
    fn message(&self) -> Message {
        match self {
            Self::NotANumber => message!("typed-not-a-number"),
            Self::Ambiguous { whole, sign, rest } => message!("typed-ambiguous", whole, sign, rest),
            Self::TooFine { value, decimals } => message!("typed-too-many-decimals", value, decimals),
        }
    }
}

displays_its_message!(TypedError);

/// Reads `93.5`, `93,5`, `1 250,5` or `1,250.5`. Given the field's `decimals`, the result has exactly that many.
///
/// `1,250` is always refused. `1.250` is taken only by a field of three decimals or more, which shows its own value
/// in that very form.
pub fn number(text: &str, decimals: Option<u32>) -> Result<Decimal, TypedError> {
    number_in(Language::English, text, decimals)
}

/// As [`number`], from a page in `language`. Where that has a decimal comma, `1,250` and `1.250` change places.
pub fn number_in(language: Language, text: &str, decimals: Option<u32>) -> Result<Decimal, TypedError> {
    let text = text.trim();
    let negative = text.starts_with(['-', '−']);
    let unsigned = text.strip_prefix(['-', '−', '+']).unwrap_or(text);
    if unsigned.chars().count() > MAX_CHARS {
        return Err(TypedError::NotANumber);
    }
    let sign = unsigned.chars().rfind(|c| matches!(c, '.' | ',')).filter(|&c| unsigned.matches(c).count() == 1);
    let (whole, fraction) = sign.and_then(|sign| unsigned.split_once(sign)).unwrap_or((unsigned, ""));
    let digits = ungrouped(whole).filter(|digits| all_digits(fraction) && digits.len() + fraction.len() > 0);
    let digits = digits.ok_or(TypedError::NotANumber)?;
    if let Some(sign) = sign
        && fraction.len() == 3
        && leads_groups(whole)
        && !(sign == language.decimal_sign() && decimals >= Some(3))
    {
        return Err(TypedError::Ambiguous { whole: whole.into(), sign, rest: fraction.into() });
    }
    let magnitude: i128 = format!("{digits}{fraction}").parse().map_err(|_| TypedError::NotANumber)?;
    let mut value = Decimal::from_i128_with_scale(if negative { -magnitude } else { magnitude }, fraction.len() as u32);
    if let Some(decimals) = decimals {
        if value.normalize().scale() > decimals {
            return Err(TypedError::TooFine { value, decimals });
        }
        value.rescale(decimals);
    }
    Ok(value)
}

/// For where numbers are written in one form only, with a point: says if `text` may yet have been meant as thousands.
/// `decimals` are those of the value, if they are known.
pub fn ambiguity(text: &str, decimals: Option<u32>) -> Option<TypedError> {
    number(text, decimals).err().filter(|error| matches!(error, TypedError::Ambiguous { .. }))
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether these digits could be the first group of a number in thousands.
fn leads_groups(text: &str) -> bool {
    all_digits(text) && (1..=3).contains(&text.len()) && !text.starts_with('0')
}

/// The digits of a whole number that is plain, or in groups of three with one kind of separator.
fn ungrouped(whole: &str) -> Option<String> {
    let Some(separator) = whole.chars().find(|c| !c.is_ascii_digit()) else { return Some(whole.into()) };
    let mut groups = whole.split(separator);
    let grouped = ".,'’ \u{a0}\u{202f}".contains(separator)
        && groups.next().is_some_and(leads_groups)
        && groups.all(|group| group.len() == 3 && all_digits(group));
    grouped.then(|| whole.replace(separator, ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn either_decimal_sign_means_the_same() {
        for (texts, value) in [
            (&["93,5", "93.5", " +93.5 "][..], "93.5"),
            (&["1.250,5", "1,250.5", "1 250,5", "1'250.5", "1\u{202f}250,5"], "1250.5"),
            (&["1,250,000", "1.250.000"], "1250000"),
            (&["0,250", ",250"], "0.250"),
            (&["-1250,125", "−1250.125"], "-1250.125"),
        ] {
            for text in texts {
                assert_eq!(number(text, None).unwrap().to_string(), value, "{text}");
            }
        }
    }

    #[test]
    fn what_could_be_either_is_refused_with_a_cure_that_works() {
        for (text, decimals) in [("1,250", None), ("1,250", Some(3)), ("1.250", Some(0)), ("-12.000", None)] {
            assert!(matches!(number(text, decimals), Err(TypedError::Ambiguous { .. })), "{text}");
        }
        assert!(number("1,250", None).unwrap_err().to_string().contains("type 1250 if it groups thousands, or 1,2500"));
        assert_eq!(number("1,2500", Some(2)).unwrap().to_string(), "1.25");
        assert_eq!(number("1.250", Some(3)).unwrap().to_string(), "1.250");
    }

    #[test]
    fn a_page_with_decimal_commas_takes_only_its_own_form_of_three_decimals() {
        assert_eq!(number_in(Language::German, "1,250", Some(3)).unwrap().to_string(), "1.250");
        for (text, decimals) in [("1.250", Some(3)), ("1.250", Some(0)), ("1,250", Some(1)), ("1,250", None)] {
            assert!(matches!(number_in(Language::German, text, decimals), Err(TypedError::Ambiguous { .. })), "{text}");
        }
    }

    #[test]
    fn a_field_sets_the_decimals_and_never_rounds() {
        assert_eq!(number("93", Some(2)).unwrap().to_string(), "93.00");
        assert!(matches!(number("93,55", Some(1)), Err(TypedError::TooFine { .. })));
    }

    #[test]
    fn other_text_is_no_number() {
        let long = "9".repeat(40);
        for text in ["", "-", ",", "1,2,3", "12 34", "1e3", "--1", "1.2,3.4", "5 kg", "1,25.5", "١٢", &long] {
            assert_eq!(number(text, None), Err(TypedError::NotANumber), "{text}");
        }
    }
}
