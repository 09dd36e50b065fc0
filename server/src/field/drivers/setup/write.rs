//! Writing parameters: all are checked before any is sent, and a unit that refuses one is put back as it was.

use std::collections::BTreeMap;
use std::time::Duration;

use stadera_wire::param::Param;

use super::{Values, read};
use crate::field::{CommandError, Done, FieldError, Link, Read};

/// The manuals allow 550 ms for writing a calibration or filter parameter, and 350 ms for saving.
pub const SLOW_WRITE: Duration = Duration::from_millis(600);

const MAX_PASSES: usize = 3;
/// The headings, in the models' tables, of the parameters that a calibration is worked out from.
const REZEROING_GROUPS: [&str; 3] = ["Calibration", "Calibration table", "Weighing constants"];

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
    let Applied { after, refused, written } = apply(link, before, &wanted).await.map_err(unknown)?;
    // No register shows either, so neither can be put back.
    let dropped = if written.iter().any(|param| param.recalibrates) {
        "; the unit has dropped any calibration with test weights, and its zero and tare"
    } else if written.iter().any(|param| REZEROING_GROUPS.contains(&param.group)) {
        "; the unit may have dropped its zero and tare"
    } else {
        ""
    };
    if let Some(why) = refused {
        *owed = was_owed;
        let writable = |index: &usize| why_not_writable(&before.table.params[*index]).is_none();
        let original = (0..before.held.len()).filter(writable).filter_map(|index| Some((index, before.get(index)?)));
        let restored = apply(link, &after, &original.collect()).await.map_err(unknown)?.after;
        let left = changes(before, &restored).map(|left| format!("; these could not be put back: {left}"));
        return Err(match (left.unwrap_or_default(), dropped) {
            (left, "") if left.is_empty() => CommandError::Refused(format!("{why}; nothing was changed")),
            (left, _) if save.is_empty() => CommandError::Unknown(format!("{why}{left}{dropped}")),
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
    written: Vec<&'static Param>,
}

/// Writes what differs, and reads everything back. A value that is refused may fit once later ones are written, so it
/// is tried again for as long as others are taken.
async fn apply(link: &mut Link, before: &Values, wanted: &Wanted) -> Result<Applied, FieldError> {
    let (table, mut written, mut refused) = (before.table, Vec::new(), None);
    for _ in 0..MAX_PASSES {
        let taken = written.len();
        refused = write_each(link, before, wanted, &mut written).await?;
        if refused.is_none() || written.len() == taken {
            break;
        }
    }
    let refused = refused.map(|param| {
        let seal = if param.sealed { "the unit is sealed for trade, or " } else { "" };
        format!("the unit refused `{}`: {seal}it does not fit the other parameters", param.key)
    });
    let after = if written.is_empty() { before.clone() } else { read(link, table, |_| true).await? };
    let lost = wanted.iter().find(|(index, value)| after.get(**index) != Some(**value));
    let lost = lost.map(|(index, _)| format!("the unit did not keep `{}`", table.params[*index].key));
    Ok(Applied { after, refused: refused.or(lost), written })
}

/// One pass, which gives the first parameter that is refused.
async fn write_each(
    link: &mut Link,
    before: &Values,
    wanted: &Wanted,
    written: &mut Vec<&'static Param>,
) -> Result<Option<&'static Param>, FieldError> {
    let mut refused = None;
    for (&index, &value) in wanted {
        let param = &before.table.params[index];
        let register = param.register.ok_or(FieldError::Internal)?;
        // One write can change other parameters, so from the first on each is looked at afresh.
        let present = match written.is_empty() {
            true => before.get(index),
            false => param.decode(&link.read_any(Read::holding(register, param.words.into())).await?),
        };
        // What cannot be undone waits until all before it has been taken.
        if present == Some(value) || refused.is_some() && param.recalibrates {
            continue;
        }
        // A write whose reply is lost is judged by the reading back.
        let reply = link.write(register, &param.encode(value), SLOW_WRITE).await;
        if !matches!(reply, Err(FieldError::Exception { code: 1..=4 })) {
            written.push(param);
            continue;
        }
        refused = refused.or(Some(param));
        // The weights that follow are counted in a division that the unit does not have.
        if matches!(param.key, "division" | "decimals") {
            break;
        }
    }
    Ok(refused)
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
