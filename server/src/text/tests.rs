use rust_decimal::Decimal;

use super::catalogue::Catalogue;
use super::{Language, Message};

const SOURCE: &str = "
cut = the cable is cut
lost = no contact with { $unit }: { $why }
load = { $count ->
    [one] one load
   *[other] { $count } loads
} of { $weight }
";

fn words(message: Message) -> String {
    message.words(&Catalogue::new(Language::English, &[SOURCE]))
}

#[test]
fn a_message_in_a_message_is_put_into_words_by_the_same_catalogue() {
    let unit = "{ $why } <b>";
    let lost = message!("lost", unit, why = phrase!("cut"));
    assert_eq!(words(lost), "no contact with { $why } <b>: the cable is cut");
}

#[test]
fn numbers_choose_plurals_and_keep_every_digit() {
    let weight = Decimal::new(7_500, 2);
    assert_eq!(words(message!("load", count = &1_usize, weight)), "one load of 75.00");
    assert_eq!(words(message!("load", count = 1_000_000, weight)), "1000000 loads of 75.00");
    assert_eq!(words(message!("load", count = u64::MAX, weight)), "18446744073709551615 loads of 75.00");
}

#[test]
fn a_message_that_the_catalogue_cannot_word_still_gives_its_facts() {
    assert_eq!(words(message!("lost", unit = "silo")), r#"lost [("unit", Text("silo"))]"#);
    assert_eq!(words(message!("gone")), "gone");
}
