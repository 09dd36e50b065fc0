//! The pages that set the clock, or look into the unit's memories.

use embedded_storage::nor_flash::NorFlash;
use stadera_wire::AlibiId;
use stadera_wire::ascii::Field;
use stadera_wire::dat1400::extension::NotStored;
use stadera_wire::param::Kind;

use super::{Memory, Own, Page};
use crate::Instant;
use crate::dat1400::{Dat1400, DateTime};
use crate::engine::Refusal;
use crate::panel::keys::Gesture::Tap;
use crate::panel::screen::text;
use crate::panel::transmitter::{self, PRG, SET};
use crate::panel::{Input, Next, Reaction, Text};

/// The memory test goes in steps, since relays and the watchdog wait for each.
const RECORDS_A_TICK: usize = 100;

/// The date is typed as `ddmmyy`, and the time as `hh.mm`.
pub(super) fn set_clock<F: NorFlash>(unit: &mut Dat1400<F>, page: Own, input: Input, now: Instant) -> Reaction<Page> {
    let at = DateTime::from_seconds(unit.clock.seconds(now).unwrap_or(0));
    let digits = |parts: [u8; 3]| parts.into_iter().fold(0, |digits, part| 100 * digits + i32::from(part));
    let moment = match (page, input) {
        (Own::Date, Input::Opened) => {
            return Ok(Next::Ask("DDMMYY", Kind::whole(0, 311_299, ""), digits([at.day, at.month, at.year])));
        }
        (_, Input::Opened) => {
            return Ok(Next::Ask("HH.MM", Kind::fixed(0, 2359, 2, ""), digits([0, at.hour, at.minute])));
        }
        (_, Input::Value(typed, _)) => {
            match (page, [typed / 10_000, typed / 100 % 100, typed % 100].map(|part| part as u8)) {
                (Own::Date, [day, month, year]) => DateTime { day, month, year, ..at },
                (_, [_, hour, minute]) => DateTime { hour, minute, second: 0, ..at },
            }
        }
        _ => return Ok(Next::Pass),
    };
    unit.clock.set(now, moment.seconds().ok_or(Refusal::Invalid)?);
    Ok(Next::Close)
}

fn test_memory<F: NorFlash>(unit: &mut Dat1400<F>, checked: usize) -> Own {
    let mut ids = unit.alibi_ids().skip(checked);
    let damaged = ids.by_ref().take(RECORDS_A_TICK).any(|id| unit.recall(id) == Err(NotStored::Damaged));
    match ids.next() {
        Some(_) if !damaged => Own::MemoryTest(checked + RECORDS_A_TICK),
        _ => Own::MemoryTested(!damaged && !unit.scale.memory_error()),
    }
}

pub(super) fn look_up<F: NorFlash>(
    unit: &mut Dat1400<F>,
    memory: &mut Memory,
    page: Own,
    input: Input,
) -> Reaction<Page> {
    memory.found = match (page, input) {
        (Own::Access(back, numbered), Input::Opened) => match unit.access(back) {
            Some(access) if numbered => text(format_args!("PR.{:04}", access.number % 10_000)),
            Some(access) => text(format_args!("ID{:04}", access.operator)),
            None => return Ok(Next::Report(text("NONE"))),
        },
        (Own::Access(back, false), Input::Keys(Tap(PRG))) => return Ok(Next::Go(Page::Own(Own::Access(back, true)))),
        (Own::Alibi, Input::Opened) => return Ok(Next::Ask("CODE", Kind::whole(0, AlibiId::COUNT as i32 - 1, ""), 0)),
        (Own::Alibi, Input::Value(id, _)) => match unit.recall(AlibiId::default().plus(id as u32)) {
            Ok(stored) => transmitter::six_digits(Field::Weight(stored.net)),
            Err(NotStored::Damaged) => return Err(Refusal::Memory),
            Err(_) => return Ok(Next::Report(text("NO COD"))),
        },
        (Own::MemoryTest(checked @ 0), Input::Opened) | (Own::MemoryTest(checked), Input::Idle(_)) => {
            return Ok(Next::Go(Page::Own(test_memory(unit, checked))));
        }
        (Own::Echo(_), Input::Opened) => {
            memory.echoed = Default::default();
            Text::new()
        }
        (Own::LogDownload, Input::Opened) => {
            unit.download_log();
            Text::new()
        }
        (Own::LogDownload, Input::Idle(_)) if !unit.is_downloading_log() => {
            return Ok(Next::Go(Page::Own(Own::LogErase)));
        }
        (Own::LogDownload, Input::Keys(Tap(_))) => {
            unit.stop_log();
            return Ok(Next::Close);
        }
        (Own::LogErase, Input::Keys(Tap(PRG))) => return unit.erase_log().map(|()| Next::Report(text("DONE"))),
        (_, Input::Keys(Tap(SET | PRG))) => return Ok(Next::Close),
        _ => return Ok(Next::Pass),
    };
    Ok(Next::Stay)
}
