//! What the columns of a list are called in English, Italian and German.

use unicode_normalization::UnicodeNormalization;

use super::entry::ListEntry;
use crate::tickets::By;

/// A field of an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    Name,
    Code,
    Customer,
    Product,
    Note,
}

// Each heading is in lower case, with no accents, spaces or punctuation. Where a file has two, the earlier one wins.
const PLATE: &str = "plate|plates|licenseplate|licenceplate|numberplate|platenumber|plateno|registration|\
    registrationnumber|regno|reg|targa|targhe|targaveicolo|targamezzo|kennzeichen|kfzkennzeichen|amtlkennzeichen|\
    amtlicheskennzeichen|nummernschild|kfz|vehicle|vehicles|truck|trucks|lorry|veicolo|veicoli|automezzo|automezzi|\
    mezzo|mezzi|camion|fahrzeug|fahrzeuge|lkw";
const CUSTOMER: &str = "customername|companyname|clientname|ragionesociale|ragsoc|ragsociale|nomecliente|kundenname|\
    firmenname|customer|customers|client|clients|company|cliente|clienti|ditta|azienda|kunde|kunden|firma";
const PRODUCT: &str = "productname|materialname|nomeprodotto|artikelbezeichnung|produktname|artikelname|product|\
    products|material|materials|commodity|article|item|prodotto|prodotti|materiale|materiali|articolo|articoli|merce|\
    produkt|produkte|artikel|ware|sorte";
const NAME: &str = "name|names|nome|nomi|denominazione|nominativo|name1|bezeichnung";
const DESCRIPTION: &str = "description|descrizione|beschreibung";
const CODE: &str = "code|customercode|customernumber|customerno|customerid|productcode|productnumber|productno|\
    productid|itemno|sku|fleetnumber|fleetno|codice|cod|codicecliente|codcliente|codiceprodotto|codicearticolo|\
    codarticolo|kundennummer|kundennr|kdnr|artikelnummer|artikelnr|artnr|kurzel|number|numero|nummer|no|nr|id";
const NOTE: &str = "note|notes|comment|comments|remark|remarks|nota|annotazioni|commento|notiz|notizen|bemerkung|\
    bemerkungen|hinweis|kommentar";

impl Column {
    /// Each column that the list `by` can have, with its headings.
    fn known(by: By) -> &'static [(Self, &'static [&'static str])] {
        match by {
            By::Vehicle => &[
                (Self::Name, &[PLATE, NAME]),
                (Self::Code, &[CODE]),
                (Self::Customer, &[CUSTOMER]),
                (Self::Product, &[PRODUCT]),
                (Self::Note, &[NOTE, DESCRIPTION]),
            ],
            By::Customer => {
                &[(Self::Name, &[CUSTOMER, NAME, DESCRIPTION]), (Self::Code, &[CODE]), (Self::Note, &[NOTE])]
            }
            By::Product => &[(Self::Name, &[PRODUCT, NAME, DESCRIPTION]), (Self::Code, &[CODE]), (Self::Note, &[NOTE])],
        }
    }

    /// What each of `cells` is the heading of, if the row has one for the names.
    pub(super) fn headed_by(by: By, cells: &[String]) -> Option<Vec<Option<Self>>> {
        let cells: Vec<_> = cells.iter().map(|cell| folded(cell)).collect();
        let mut columns = vec![None; cells.len()];
        for (column, headings) in Self::known(by) {
            let mut headings = headings.iter().flat_map(|group| group.split('|'));
            if let Some(at) = headings.find_map(|heading| cells.iter().position(|cell| cell == heading)) {
                columns[at] = Some(*column);
            }
        }
        columns.contains(&Some(Self::Name)).then_some(columns)
    }

    /// Whether a heading says no more than that its column holds names.
    pub(super) fn is_plain_name(heading: &str) -> bool {
        let heading = folded(heading);
        NAME.split('|').chain(DESCRIPTION.split('|')).any(|known| known == heading)
    }

    /// The columns of a file with no heading, where its cells leave no doubt.
    pub(super) fn guessed(by: By, rows: &[&[String]]) -> Option<Vec<Option<Self>>> {
        let width = rows.iter().map(|cells| cells.len()).max()?;
        let cells_of = |at: usize| rows.iter().filter_map(move |cells| cells.get(at)).filter(|cell| !cell.is_empty());
        let has_digit = |cell: &String| cell.contains(|each: char| each.is_ascii_digit());
        let has_letter = |cell: &String| cell.contains(char::is_alphabetic);
        let holds_codes = |at| cells_of(at).all(|cell| is_code(cell));
        let holds_plates = cells_of(0).all(|cell| has_digit(cell) && has_letter(cell));
        let holds_names = |at| cells_of(at).all(has_letter) && !holds_codes(at);
        let columns: &[Self] = match (by, width) {
            (_, 1) => &[Self::Name],
            (By::Vehicle, 2 | 3) if holds_plates && (1..width).all(holds_names) => {
                &[Self::Name, Self::Customer, Self::Product][..width]
            }
            (_, 2) if holds_codes(0) && holds_names(1) => &[Self::Code, Self::Name],
            (By::Customer | By::Product, 2) if holds_names(0) && holds_codes(1) => &[Self::Name, Self::Code],
            _ => return None,
        };
        Some(columns.iter().copied().map(Some).collect())
    }

    /// Gives this field of `entry` a value.
    pub(super) fn set(self, entry: &mut ListEntry, value: Option<String>) {
        match self {
            Self::Name => entry.name = value.unwrap_or_default(),
            Self::Code => entry.code = value,
            Self::Customer => entry.customer = value,
            Self::Product => entry.product = value,
            Self::Note => entry.note = value,
        }
    }

    /// This field of `entry`.
    pub(super) fn of(self, entry: &ListEntry) -> Option<String> {
        match self {
            Self::Name => Some(entry.name.clone()),
            Self::Code => entry.code.clone(),
            Self::Customer => entry.customer.clone(),
            Self::Product => entry.product.clone(),
            Self::Note => entry.note.clone(),
        }
    }
}

/// Whether a cell looks like a code rather than a name.
pub(super) fn is_code(cell: &str) -> bool {
    cell.contains(|each: char| each.is_ascii_digit()) && !cell.contains(' ')
}

fn folded(heading: &str) -> String {
    heading.nfkd().filter(|each| each.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
