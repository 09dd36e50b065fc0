//! Commands over Modbus. The unit acknowledges a command whether or not it carries it out, so each is read back: our
//! firmware says what came of it, and the vendor's is judged by what it then shows.

use rust_decimal::Decimal;
use stadera_wire::Weight;
use stadera_wire::dat1400::extension::{Identity, Outcome};
use stadera_wire::dat1400::registers::{self as at, command as code};
use stadera_wire::dat1400::{P, Refusal, TABLE};
use stadera_wire::modbus::split;

use super::modbus::{Modbus, identity};
use crate::field::drivers::setup::{self, CALIBRATE_END, CALIBRATE_POINT, CALIBRATE_SPAN, CALIBRATE_ZERO, SLOW_WRITE};
use crate::field::drivers::transmitter::{
    CLEAR_TARE, RESET_PEAK, SAVE, SETPOINTS, SHOW_GROSS, SHOW_NET, TEST_ANALOG, as_parameter, digits, likely_refusal,
    refusal, sent, shows_effect, shows_test_weight, unconfirmed, watch,
};
use crate::field::{Action, Clearance, Command, CommandError, Done, FieldError, Finding, Link, Reading};

const TABLE_ZERO: Action = Action::new("calibrate-table-zero", "Take the table's zero", Clearance::Setup);
const SAVING: [(u16, u16); 1] = [(at::COMMAND, code::SAVE)];
/// Each command of the command register, and what to say once it is done.
const CODES: [(Action, u16, &str); 14] = [
    (Action::WEIGH, code::WEIGH, "Weighed"),
    (Action::ZERO, code::ZERO, "Zeroed"),
    (Action::TARE, code::TARE, "Tared"),
    (CLEAR_TARE, code::CLEAR_TARE, "Cleared the tare"),
    (RESET_PEAK, code::RESET_PEAK, "Reset the peak"),
    (SHOW_NET, code::SHOW_NET, "The display shows net"),
    (SHOW_GROSS, code::SHOW_GROSS, "The display shows gross"),
    (CALIBRATE_ZERO, code::CALIBRATE_ZERO, "Calibrated and saved the zero"),
    (TABLE_ZERO, code::TABLE_ZERO, "Moved the calibration table to this zero, and saved it"),
    (CALIBRATE_SPAN, code::CALIBRATE_SPAN, "Calibrated and saved the span"),
    (CALIBRATE_POINT, code::ADD_POINT, "Took the point; end the linearisation to save it"),
    (CALIBRATE_END, code::END_POINTS, "Ended and saved the linearisation"),
    (TEST_ANALOG, code::TEST_ANALOG, "The analogue output is under test until the next save"),
    (SAVE, code::SAVE, "Saved the settings"),
];

pub(super) fn actions(trade: bool) -> Vec<Action> {
    let coded = CODES.iter().map(|(action, ..)| *action).filter(|action| trade || *action != Action::WEIGH);
    coded.chain(SETPOINTS).chain([setup::READ, setup::WRITE]).collect()
}

impl Modbus {
    pub(super) async fn carry_out(&mut self, command: &Command, link: &mut Link) -> Result<Done, CommandError> {
        let Some(&(action, code, message)) = CODES.iter().find(|(action, ..)| action.name == command.command) else {
            self.known = self.known.filter(|_| command.command == setup::READ.name);
            return setup::command_owing(&TABLE, &SAVING, &mut self.save_owed, &as_parameter(command), link).await;
        };
        let known = self.known(link).await.map_err(CommandError::unsent)?;
        let data = match code {
            code::CALIBRATE_SPAN | code::ADD_POINT => Some(digits(command, known.division.decimals)?),
            code::TEST_ANALOG => digits(command, 0).ok().filter(|percent| *percent <= 100 && percent % 10 == 0),
            _ => None,
        };
        let measures = matches!(code, code::CALIBRATE_ZERO | code::TABLE_ZERO | code::CALIBRATE_SPAN | code::ADD_POINT);
        if measures {
            let at_rest = watch(async || Ok((self.survey(link).await?.stable == Some(true)).then_some(())));
            at_rest.await.map_err(CommandError::unsent)?.ok_or(refusal(Refusal::Moving))?;
        }
        let before = match known.identity {
            Some(_) => identity(link).await.map_err(CommandError::unsent)?,
            None => None,
        };
        let test_weight = match command.value.filter(|_| measures) {
            Some(weight) => {
                Some((weight * gravity_correction(link).await.map_err(CommandError::unsent)?, known.division))
            }
            None => None,
        };
        let order = Order { action, code, data, before, test_weight };
        order.check()?;
        if code == code::WEIGH {
            return self.weigh(&order, link).await;
        }
        self.see_through(&order, link).await?;
        if matches!(code, code::CALIBRATE_ZERO | code::TABLE_ZERO | code::CALIBRATE_SPAN | code::END_POINTS) {
            self.known = None;
            let unsaved = |error| CommandError::Unknown(format!("calibrated, but saving was not confirmed: {error}"));
            link.write(at::COMMAND, &[code::SAVE], SLOW_WRITE).await.map_err(unsaved)?;
        }
        Ok(Done::new(message))
    }

    async fn see_through(&mut self, order: &Order, link: &mut Link) -> Result<(), CommandError> {
        let acknowledged = order.send(link).await?;
        let name = order.action.name;
        let (mut reading, mut told) = (Reading::default(), None);
        let verdict = watch(async || {
            told = order.outcome(link).await?;
            reading = self.survey(link).await?;
            let shown = order.test_weight.map_or(shows_effect(name, &reading), |(expected, division)| {
                shows_test_weight(expected, division, &reading)
            });
            Ok(match told {
                Some(Outcome::Done) => Some(Ok(())),
                Some(Outcome::Refused(why)) => Some(Err(refusal(why))),
                Some(Outcome::Waiting) => None,
                None if acknowledged || order.leaves_a_trace() => shown.then_some(Ok(())),
                None => Some(Err(CommandError::Unknown("its acknowledgement was lost".into()))),
            })
        });
        verdict.await.map_err(unconfirmed)?.unwrap_or_else(|| Err(order.without_effect(told, &reading)))
    }

    async fn weigh(&mut self, order: &Order, link: &mut Link) -> Result<Done, CommandError> {
        // One made at the keypad since the last poll would be hidden by ours, or taken for it.
        let earlier = self.last_weighing(link).await.map_err(CommandError::unsent)?;
        link.report(earlier.map_or(Finding::NoWeighing, Finding::Weighing));
        order.send(link).await?;
        let (mut reading, mut told) = (Reading::default(), None);
        let verdict = watch(async || {
            told = order.outcome(link).await?;
            if let Some(Outcome::Refused(why)) = told {
                return Ok(Some(Err(refusal(why))));
            }
            let last = if told == Some(Outcome::Waiting) { earlier } else { self.last_weighing(link).await? };
            if last.is_some() && last != earlier {
                return Ok(Some(Ok(Done { weighing: last, ..Done::new("Weighed") })));
            }
            reading = self.look(link).await?.0;
            Ok(None)
        });
        let verdict = verdict.await;
        self.check_soon();
        verdict.map_err(unconfirmed)?.unwrap_or_else(|| Err(order.without_effect(told, &reading)))
    }
}

/// The factor by which the unit multiplies every load, for the gravity of the place where it will be used.
async fn gravity_correction(link: &mut Link) -> Result<Decimal, FieldError> {
    let values = setup::read(link, &TABLE, |param| param.key.starts_with("gravity")).await?;
    Ok(match [P::GravityCalibration, P::GravityUse].map(|name| values.get(name as usize)) {
        [Some(calibrated @ 1..), Some(used @ 1..)] => Decimal::from(calibrated) / Decimal::from(used),
        _ => Decimal::ONE,
    })
}

/// One write to the command register.
struct Order {
    action: Action,
    code: u16,
    data: Option<i32>,
    /// What a test weight should read as, and the division.
    test_weight: Option<(Decimal, Weight)>,
    /// Our firmware's state just before it.
    before: Option<Identity>,
}

impl Order {
    fn check(&self) -> Result<(), CommandError> {
        let why = match (self.code, self.before) {
            (code::TEST_ANALOG, _) if self.data.is_none() => "give a percentage from 0 to 100, in tens",
            (code::CLEAR_TARE, None) => "the vendor's firmware cannot clear a tare over Modbus; tare the empty scale",
            (code::WEIGH, Some(Identity { trade: false, .. })) => {
                "the unit is not in trade mode; set it so at its keypad, or take `trade = true` out of the config"
            }
            _ => return Ok(()),
        };
        Err(CommandError::Refused(why.into()))
    }

    fn leaves_a_trace(&self) -> bool {
        matches!(self.code, code::ZERO | code::TARE | code::CALIBRATE_ZERO | code::TABLE_ZERO)
            || self.test_weight.is_some()
    }

    fn without_effect(&self, told: Option<Outcome>, reading: &Reading) -> CommandError {
        match told {
            Some(Outcome::Waiting) => CommandError::Unknown("the unit is still waiting for the load to settle".into()),
            _ => likely_refusal(self.action.name, reading),
        }
    }

    /// Sends it once, and says whether it was acknowledged.
    async fn send(&self, link: &mut Link) -> Result<bool, CommandError> {
        let reply = match self.data.map(split) {
            Some([high, low]) => link.write(at::DATA, &[high, low, self.code], SLOW_WRITE).await,
            None => link.write(at::COMMAND, &[self.code], SLOW_WRITE).await,
        };
        match reply {
            Err(FieldError::Exception { code: 3 }) if self.action.name.starts_with("calibrate") => {
                Err(refusal(Refusal::Sealed))
            }
            reply => Ok(sent(reply)?.is_some()),
        }
    }

    /// What our firmware says came of it; `None` from the vendor's, or unless it is the one command since `before`.
    async fn outcome(&self, link: &mut Link) -> Result<Option<Outcome>, FieldError> {
        let Some(before) = self.before else { return Ok(None) };
        Ok(identity(link).await?.filter(|now| now.commands == before.commands.wrapping_add(1)).map(|now| now.outcome))
    }
}
