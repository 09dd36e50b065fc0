//! Writing parameters: all are checked before any is sent, and a unit that refuses one is put back as it was.

use std::collections::BTreeMap;
use std::time::Duration;

use stadera_wire::param::Param;

use super::{Values, read};
use crate::field::{CommandError, Done, FieldError, Link, Read};

/// The manuals allow 550 ms for writing a calibration or filter parameter, and 350 ms for saving.
pub const SLOW_WRITE: Duration = Duration::from_millis(600);

/// Values by their place in the table, which is the order to write them in.
type Wanted = BTreeMap<usize, i32>;

/// Why the server does not write this parameter, if it does not.
pub fn why_not_writable(param: &Param) -> Option<&'static str> {
    match param {
        Param { register: None, .. } => Some("has no register; set it at the keypad"),
        Param { secret: true, .. } => Some("is a password, and would stand in the audit log; set it at the keypad"),
        Param { read_only: true, .. } => Some("can only be read"),
        Param { link: true, .. } => Some("could cut the server off from the unit; set it at the keypad"),
        _ => None,
    }
}

pub(super) async fn write(
    link: &mut Link,
    before: &Values,
    texts: &BTreeMap<String, String>,
    save: &[(u16, u16)],
    owed: &mut bool,
) -> Result<Done, CommandError> {
    let wanted = check(before, texts).map_err(CommandError::Refused)?;
    let unknown = |error: FieldError| CommandError::Unknown(format!("{error}; read the parameters to see what holds"));
    let was_owed = std::mem::replace(owed, true);
    let Applied { after, refused, recalibrated } = apply(link, before, &wanted).await.map_err(unknown)?;
    let dropped = if recalibrated { "; the unit has dropped any calibration with test weights" } else { "" };
    if let Some(why) = refused {
        *owed = was_owed;
        let writable = |index: &usize| why_not_writable(&before.table.params[*index]).is_none();
        let original = (0..before.held.len()).filter(writable).filter_map(|index| Some((index, before.get(index)?)));
        let restored = apply(link, &after, &original.collect()).await.map_err(unknown)?.after;
        let left = changes(before, &restored).map(|left| format!("; these could not be put back: {left}"));
        return Err(match (left.unwrap_or_default(), dropped) {
            (left, "") if left.is_empty() => CommandError::Refused(format!("{why}; nothing was changed")),
            (left, _) => CommandError::Unknown(format!(
                "{why}{left}{dropped}; nothing was saved, so switching the unit off and on brings its settings back"
            )),
        });
    }
    let changes = changes(before, &after);
    // An EEPROM lasts 100,000 writes, so nothing is saved for nothing.
    for (register, value) in save.iter().filter(|_| changes.is_some() || was_owed) {
        let unsaved =
            |error| format!("the values are in force, but saving was not confirmed: {error}; send them again");
        link.write(*register, &[*value], SLOW_WRITE).await.map_err(|error| CommandError::Unknown(unsaved(error)))?;
    }
    *owed = was_owed && save.is_empty();
    Ok(Done::new(match changes {
        Some(changes) => format!("Changed and saved {changes}{dropped}"),
        None if was_owed => "Saved the values that the unit already had".into(),
        None => "The unit already had these values".into(),
    }))
}

fn check(before: &Values, texts: &BTreeMap<String, String>) -> Result<Wanted, String> {
    let table = before.table;
    if texts.is_empty() {
        return Err("give `parameters`, such as {\"setpoint_1\": \"120.5\"}".into());
    }
    // Weights are read in the division that will hold once the others are written.
    let mut future = before.held.clone();
    for (key, text) in texts {
        table.assign(&mut future, key, text.trim()).ok();
    }
    let division = (table.division)(&future);
    let parse = |(key, text): (&String, &String)| {
        let nearest = table.params.iter().min_by_key(|param| strsim::levenshtein(param.key, key));
        let hint = nearest.map_or("", |param| param.key);
        let (index, param) =
            table.find(key).ok_or_else(|| format!("there is no parameter `{key}`; is it `{hint}`?"))?;
        if let Some(why) = why_not_writable(param).or(before.get(index).is_none().then_some("is not on this unit")) {
            return Err(format!("`{key}` {why}"));
        }
        param.kind.parse(text.trim(), division).map(|value| (index, value)).map_err(|why| {
            let mut allowed = String::new();
            param.kind.describe(division, &mut allowed).ok();
            format!("`{key}`: \"{text}\" {why}; it takes {allowed}")
        })
    };
    texts.iter().map(parse).collect()
}

struct Applied {
    after: Values,
    /// What went wrong, if `after` does not hold the wanted values.
    refused: Option<String>,
    /// A parameter was written that resets what no register shows.
    recalibrated: bool,
}

/// Writes what differs, and reads everything back.
async fn apply(link: &mut Link, before: &Values, wanted: &Wanted) -> Result<Applied, FieldError> {
    let (table, mut written, mut refused, mut recalibrated) = (before.table, false, None, false);
    for (&index, &value) in wanted {
        let param = &table.params[index];
        let register = param.register.ok_or(FieldError::Internal)?;
        // One write can change other parameters, so from the first on each is looked at afresh.
        let present = match written {
            true => param.decode(&link.read_any(Read::holding(register, param.words.into())).await?),
            false => before.get(index),
        };
        if present != Some(value) {
            written = true;
            // A write whose reply is lost is judged by the reading back.
            if let Err(FieldError::Exception { code: 1..=4 }) =
                link.write(register, &param.encode(value), SLOW_WRITE).await
            {
                let seal = if param.sealed { "the unit is sealed for trade, or " } else { "" };
                refused = Some(format!("the unit refused `{}`: {seal}it does not fit the other parameters", param.key));
                break;
            }
            recalibrated |= param.recalibrates;
        }
    }
    let after = if written { read(link, table, |_| true).await? } else { before.clone() };
    let lost = wanted.iter().find(|(index, value)| after.get(**index) != Some(**value));
    let lost = lost.map(|(index, _)| format!("the unit did not keep `{}`", table.params[*index].key));
    Ok(Applied { after, refused: refused.or(lost), recalibrated })
}

/// Every parameter whose register differs, including those that the unit changed in consequence.
fn changes(before: &Values, after: &Values) -> Option<String> {
    let show =
        |values: &Values, index: usize| values.table.params[index].kind.show(values.held[index], values.division());
    let changed = (0..before.held.len()).filter(|index| before.held[*index] != after.held[*index]);
    let describe = |index: usize| {
        format!("{} from {} to {}", before.table.params[index].key, show(before, index), show(after, index))
    };
    Some(changed.map(describe).collect::<Vec<_>>().join(", ")).filter(|text| !text.is_empty())
}
