//! Vehicles, customers and products as people type them, and which spellings mean the same.

use unicode_normalization::UnicodeNormalization;

use super::error::Error;
use super::sheet::Sheet;

/// A vehicle is also its weighings' reference, which may be no longer.
pub(crate) const MAX_NAME_CHARS: usize = 100;
const MAX_REASON_CHARS: usize = 500;

/// One of the three names on a ticket.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum By {
    /// Its vehicle.
    Vehicle,
    /// Its customer.
    Customer,
    /// Its product.
    Product,
}

impl By {
    /// All three, in the order of their values.
    pub const ALL: [Self; 3] = [Self::Vehicle, Self::Customer, Self::Product];

    /// Its name in the API.
    pub fn name(self) -> &'static str {
        match self {
            Self::Vehicle => "vehicle",
            Self::Customer => "customer",
            Self::Product => "product",
        }
    }

    /// That name of a ticket.
    pub fn of(self, sheet: &Sheet) -> Option<&str> {
        match self {
            Self::Vehicle => sheet.vehicle.as_deref(),
            Self::Customer => sheet.customer.as_deref(),
            Self::Product => sheet.product.as_deref(),
        }
    }

    /// What all spellings of a name have in common.
    pub fn key(self, name: &str) -> String {
        if self == Self::Vehicle { vehicle_key(name) } else { folded(name) }
    }

    /// The name as it goes on a ticket; `None` if it is blank.
    pub(super) fn checked(self, typed: Option<&str>) -> Result<Option<String>, Error> {
        let too_long =
            || Error::Invalid(message!("ticket-name-is-one-line", field = self.name(), most = MAX_NAME_CHARS));
        let name = one_line(typed.unwrap_or_default(), MAX_NAME_CHARS).ok_or_else(too_long)?;
        Ok(Some(name).filter(|name| !name.is_empty()))
    }
}

/// What all spellings of a plate have in common: `ab 123-cd` and `AB123CD` are one vehicle.
pub fn vehicle_key(vehicle: &str) -> String {
    let folded = folded(vehicle);
    let plate: String = folded.chars().filter(|each| each.is_alphanumeric()).collect();
    if plate.is_empty() { folded } else { plate }
}

/// The name with no regard to letter case, to how its accents were typed, or to the spaces between its words.
fn folded(name: &str) -> String {
    name.nfkc().collect::<String>().to_uppercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The reason for a void or a deduction, as it is recorded.
pub(super) fn checked_reason(typed: &str) -> Result<String, Error> {
    let is_visible = |each: char| each.is_alphanumeric() || each.is_ascii_graphic();
    let reason = one_line(typed, MAX_REASON_CHARS).filter(|reason| reason.contains(is_visible));
    reason.ok_or_else(|| Error::Refused(message!("ticket-needs-reason", most = MAX_REASON_CHARS)))
}

/// `text`, trimmed, if it is one line of no more than that.
pub(crate) fn one_line(text: &str, max_chars: usize) -> Option<String> {
    let text = text.trim();
    // These would turn round the text that follows on a page, weights included.
    let sets_direction = |each| matches!(each, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let fits = text.chars().count() <= max_chars && !text.contains(char::is_control) && !text.contains(sets_direction);
    fits.then(|| text.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reason_must_be_visible() {
        assert!(checked_reason("\u{200b} \u{feff}").is_err());
        assert!(checked_reason("湿").is_ok());
    }

    #[test]
    fn spellings_of_one_name_have_one_key() {
        assert_eq!(vehicle_key(" mü-ab 123"), vehicle_key("MU\u{308}AB123"));
        assert_ne!(vehicle_key("MÜ AB 123"), vehicle_key("MU AB 123"));
        assert_ne!(vehicle_key("--"), vehicle_key("?"));
        assert_eq!(By::Customer.key("Straße  Nord"), By::Customer.key("STRASSE nord"));
        assert_ne!(By::Product.key("Gravel 0/16"), By::Product.key("Gravel 01/6"));
    }
}
