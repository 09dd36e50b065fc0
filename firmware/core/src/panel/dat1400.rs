//! The DAT 1400's panel: its menus, the passwords before them, and the look-ups of trade mode.

use core::time::Duration;

use embedded_storage::nor_flash::NorFlash;
use stadera_wire::AlibiId;
use stadera_wire::ascii::Field;
use stadera_wire::dat1400::extension::NotStored;
use stadera_wire::dat1400::{P, Settings};
use stadera_wire::param::Kind;

use super::keys::Gesture::{Hold, Release, Tap};
use super::menu::Item::{Group, Key, Page as Opens, Sub};
use super::screen::text;
use super::transmitter::{self, Dat, LOCK_CHORD, PRG, Parts, SET, SETUP_CHORD, ZERO, is_locked};
use super::{Face, Input, Layout, Menu, Next, Reaction, Row, Screen, Text, ask_for, ask_password};
use crate::dat1400::{Dat1400, DateTime};
use crate::engine::{Refusal, Step};
use crate::transmitter::{Press, Transmitter};
use crate::{Event, Instant, PortId};

type Page = transmitter::Page<Own>;

/// Bytes closer together than this are one string to the serial test.
const STRING_GAP: Duration = Duration::from_millis(50);

/// The memory test goes in steps, since relays and the watchdog wait for each.
const RECORDS_A_TICK: usize = 100;

/// Where an operator is going.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// To the main menu.
    Main,
    /// To the quick setup.
    Quick,
    /// To the choice of free or trade mode.
    Use,
}

/// The DAT 1400's own pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the menus name them")]
pub enum Own {
    Pin(Goal),
    Operator(Goal),
    /// The operator, and the code whose password is wanted.
    Challenge(Goal, u16, u16),
    Arrive(Goal),
    Fixed(&'static str),
    Capacity,
    Magnified,
    /// How many alibi records have been checked.
    MemoryTest(usize),
    /// Whether all were whole.
    MemoryTested(bool),
    Echo(PortId),
    Date,
    Time,
    /// How many accesses back, and whether its number is shown rather than its operator.
    Access(u32, bool),
    Alibi,
    LogDownload,
    LogErase,
}

const fn own(legend: &'static str, page: Own) -> super::menu::Item<Page> {
    Opens(legend, Page::Own(page))
}

#[rustfmt::skip]
static MAIN: Menu<Page> = Menu {
    items: &[
        Sub("INFO", Menu::of(&[
            own("COD.FW", Own::Fixed("D1400")), own("REL.FW", Own::Fixed(env!("CARGO_PKG_VERSION"))),
            own("F.SCALE", Own::Capacity),
        ])),
        Sub("TEST", Menu::of(&[
            Opens("SIGNAL", Page::Signal), own("HI RES", Own::Magnified), own("MEMORY", Own::MemoryTest(0)),
            Opens("IN OUT", Page::InOut), own("RS232", Own::Echo(PortId::Com1)), own("RS485", Own::Echo(PortId::Com2)),
            Opens("OUT.AN", Page::Analog(0)),
        ])),
        Sub("SETUP", Menu::of(&[
            Sub("CALIBR", Menu::of(&[
                Key("decimals"), Key("division"), Key("cell_capacity"), Key("sensitivity"), Key("capacity"),
                Key("dead_load"), Opens("DEAD W", Page::Calibrate), Sub("TABLE", Menu::of(&[Group("Calibration table")])),
                Key("gravity_calibration"), Key("gravity_use"),
            ])),
            Sub("ANALOG", Menu::of(&[Group("Analogue output")])),
            Sub("COMPAR", Menu::of(&[Group("Ports"), Group("Networks")])),
            Sub("IN-OUT", Menu::of(&[Group("Inputs and outputs")])),
            Sub("PARAM", Menu::of(&[own("USE", Own::Operator(Goal::Use)), Group("Weighing")])),
            Sub("FILTER", Menu::of(&[Group("Filter")])),
            Sub("FUNCT", Menu::of(&[Group("Functions"), own("LOGDNL", Own::LogDownload), own("LOGERS", Own::LogErase)])),
            Sub("CLOCK", Menu::of(&[own("DATE", Own::Date), own("TIME", Own::Time)])),
            Sub("UPLDOW", Menu::of(&[Opens("DNLOAD", Page::Download), Opens("UPLOAD", Page::Upload)])),
            Sub("ACCESS", Menu::of(&[
                own("ACC-01", Own::Access(0, false)), own("ACC-02", Own::Access(1, false)),
                own("ACC-03", Own::Access(2, false)), own("ACC-04", Own::Access(3, false)),
                own("ACC-05", Own::Access(4, false)),
            ])),
            own("AL.MEM", Own::Alibi),
        ])),
    ],
    then: Some(Page::Leave(0)),
};

#[rustfmt::skip]
static QUICK: Menu<Page> = Menu {
    items: &[
        Key("cell_capacity"), Key("sensitivity"), Key("capacity"), Key("decimals"), Key("division"), Key("dead_load"),
        Opens("SIGNAL", Page::Signal), Opens("DEAD W", Page::Calibrate), Key("filter"),
    ],
    then: Some(Page::Leave(1)),
};

/// What its panel remembers.
#[derive(Debug, Default)]
pub struct Memory {
    /// The menu's password has been given since power-on or stand-by.
    admitted: bool,
    /// What a look-up has found.
    found: Text,
    /// The serial test's count of strings, the length of the last, and when it ended.
    echoed: (u8, usize, Instant),
}

impl<F: NorFlash> Dat for Dat1400<F> {
    type Flash = F;
    type Settings = Settings;
    type Own = Own;
    const POINTS: usize = 5;

    fn scale(&self) -> &Transmitter<F, Settings> {
        &self.scale
    }

    fn parts(&mut self) -> Parts<'_, F, Settings> {
        Parts { scale: &mut self.scale, transfer: &mut self.transfer, test_analog: &mut self.test_analog }
    }

    fn keypad(&self) -> (i32, i32) {
        (self.settings()[P::KeyLock], self.settings()[P::StandBy])
    }

    fn press(&mut self, now: Instant, press: Press) -> Result<(), Refusal> {
        self.press(now, press)
    }

    fn calibrate(&mut self, step: Step) -> Result<(), Refusal> {
        self.calibrate(step)
    }

    fn save(&mut self, setpoints_only: bool) -> Result<(), Refusal> {
        if !setpoints_only {
            return self.save().map(|()| self.lock());
        }
        self.scale.save_part(|from, to| (to[P::Setpoint1], to[P::Setpoint2]) = (from[P::Setpoint1], from[P::Setpoint2]))
    }

    fn menu(number: usize) -> &'static Menu<Page> {
        [&MAIN, &QUICK][number]
    }
}

impl<F: NorFlash> Face for Dat1400<F> {
    type Page = Page;
    type Memory = Memory;
    const LAYOUT: &'static Layout = transmitter::LAYOUT;

    fn greeting(&self, second: u64) -> Option<Screen> {
        transmitter::greeting("D1400", second)
    }

    fn show(&self, memory: &Memory, page: Page, now: Instant) -> Screen {
        let Page::Own(own) = page else { return transmitter::show(self, page, now) };
        match own {
            Own::Challenge(.., code) => Screen::of(format_args!("COD.{code:03}")),
            Own::Fixed(content) => Screen::of(content),
            Own::Capacity => Screen::of(self.engine().weight(self.engine().config().capacity)),
            Own::Magnified => {
                let fitting = self.engine().magnified().filter(|weight| (-99_999..=999_999).contains(&weight.digits));
                fitting.map_or(Screen::of("------"), Screen::of)
            }
            Own::Echo(_) => Screen::of(format_args!("{:02}C={:02}", memory.echoed.0, memory.echoed.1.min(99))),
            Own::MemoryTest(_) => Screen::of("WAIT"),
            Own::MemoryTested(whole) => Screen::of(if whole { "GOOD" } else { "ERRMEM" }),
            Own::LogDownload => Screen::of("SEND"),
            Own::LogErase => Screen::of("ERASE?"),
            _ => Screen::of(&memory.found),
        }
    }

    fn lamps(&self, _: bool) -> u8 {
        transmitter::lamps(self)
    }

    fn act(&mut self, memory: &mut Memory, page: Page, input: Input, now: Instant) -> Reaction<Page> {
        let open = |goal| Next::Open(Page::Own(Own::Pin(goal)));
        memory.admitted &= page != Page::Asleep;
        Ok(match (page, input) {
            (Page::Weight, Input::Keys(Hold(SETUP_CHORD, 3))) => open(Goal::Main),
            (Page::Weight, Input::Keys(Hold(PRG, 6))) if !is_locked(self, PRG) => open(Goal::Main),
            (Page::Weight, Input::Keys(Release(PRG))) if !is_locked(self, PRG) => open(Goal::Quick),
            (Page::Weight, Input::Keys(Hold(LOCK_CHORD, 5))) => Next::Go(Page::Asleep),
            (Page::Asleep, Input::Keys(Hold(LOCK_CHORD, 5))) => Next::Go(Page::Weight),
            (Page::Own(own @ (Own::Pin(_) | Own::Operator(_) | Own::Challenge(..) | Own::Arrive(_))), _) => {
                admit(self, memory, own, input, now)?
            }
            (Page::Own(own @ (Own::Date | Own::Time)), _) => set_clock(self, own, input, now)?,
            (Page::Own(own), _) => look_up(self, memory, own, input)?,
            _ => transmitter::act(self, page, input, now)?,
        })
    }

    fn enter(&mut self, index: usize, value: i32) -> Result<(), Refusal> {
        let name = P::ALL[index];
        self.set(name, value)?;
        // A trim is judged with a meter on the output, which must therefore stand at that end of its range.
        self.test_analog =
            [(P::TrimZero, 0), (P::TrimFull, 100)].into_iter().find(|end| end.0 == name).map(|end| end.1);
        Ok(())
    }

    fn offers(&self, row: &Row<Page>) -> bool {
        match row {
            Row::Param(_, param) if param.key == "trade" => false,
            Row::Param(_, param) if param.key.starts_with("gravity") => self.is_trade() && !self.is_sealed(),
            Row::Param(_, param) if param.sealed => !self.is_sealed(),
            Row::Param(_, param) if param.group == "Filter" && param.key != "filter" => self.settings()[P::Filter] == 0,
            // The settings file holds the key to the seal's passwords.
            Row::Sub("CALIBR" | "PARAM", _) | Row::Page(_, Page::Calibrate | Page::Download) => !self.is_sealed(),
            Row::Sub("ACCESS", _) | Row::Page(_, Page::Own(Own::Alibi)) => self.is_trade(),
            _ => true,
        }
    }

    fn intercept(&mut self, memory: &mut Memory, page: Page, event: Event<'_>, now: Instant) -> bool {
        let (Page::Own(Own::Echo(tested)), Event::Received(port, bytes)) = (page, event) else { return false };
        if port == tested {
            let (strings, length, ended) = memory.echoed;
            let (strings, length) = if now - ended > STRING_GAP { ((strings + 1) % 100, 0) } else { (strings, length) };
            memory.echoed = (strings, length + bytes.len(), now);
            self.echo(port, bytes);
        }
        port == tested
    }
}

/// The menu's password, and in trade mode the operator's. Without the latter the menu opens with the seal closed.
fn admit<F: NorFlash>(
    unit: &mut Dat1400<F>,
    memory: &mut Memory,
    page: Own,
    input: Input,
    now: Instant,
) -> Reaction<Page> {
    let (go, pin) = (|own| Next::Go(Page::Own(own)), unit.settings()[P::Password]);
    Ok(match (page, input) {
        (Own::Pin(goal), Input::Opened) if pin == 0 || memory.admitted => go(Own::Operator(goal)),
        (Own::Pin(_), Input::Opened) => ask_password("PINCOD"),
        (Own::Pin(goal), Input::Value(given, _)) => {
            memory.admitted = given == pin;
            if memory.admitted { go(Own::Operator(goal)) } else { Next::Report(text("ERROR")) }
        }
        (Own::Operator(goal), Input::Opened) if unit.is_authorised() || !unit.is_trade() && goal != Goal::Use => {
            go(Own::Arrive(goal))
        }
        (Own::Operator(_), Input::Opened) => ask_password("ID"),
        (Own::Operator(goal), Input::Value(operator @ 1.., _)) => {
            go(Own::Challenge(goal, operator as u16, unit.challenge(now)))
        }
        (Own::Challenge(..), Input::Keys(Tap(PRG))) => ask_password("PASS"),
        (Own::Challenge(goal, operator, _), Input::Value(answer @ 1.., _)) => {
            unit.unlock(operator, answer as u16).map(|()| go(Own::Arrive(goal)))?
        }
        (
            Own::Operator(goal) | Own::Challenge(goal, ..),
            Input::Value(..) | Input::Cancelled | Input::Keys(Tap(ZERO)),
        ) => {
            if goal == Goal::Use {
                Next::Close
            } else {
                go(Own::Arrive(goal))
            }
        }
        (Own::Arrive(Goal::Use), Input::Opened) => ask_for(P::Trade.param(), unit.settings()[P::Trade]),
        (Own::Arrive(Goal::Use), Input::Value(trade, _)) => unit.set(P::Trade, trade).map(|()| Next::Close)?,
        (Own::Arrive(goal), Input::Opened) => {
            unit.scale.in_menu = true;
            Next::Browse(if goal == Goal::Main { &MAIN } else { &QUICK })
        }
        _ => Next::Pass,
    })
}

/// The date is typed as `ddmmyy`, and the time as `hh.mm`.
fn set_clock<F: NorFlash>(unit: &mut Dat1400<F>, page: Own, input: Input, now: Instant) -> Reaction<Page> {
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

fn look_up<F: NorFlash>(unit: &mut Dat1400<F>, memory: &mut Memory, page: Own, input: Input) -> Reaction<Page> {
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
