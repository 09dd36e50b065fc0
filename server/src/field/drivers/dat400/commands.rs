//! Commands over Modbus. The unit acknowledges one whether or not it carries it out, so it is judged by what it shows.

use std::time::Duration;

use stadera_wire::Weight;
use stadera_wire::dat400::TABLE;
use stadera_wire::dat400::registers::{self as at, command as code, test};
use stadera_wire::dat1400::Refusal;

use super::modbus::Modbus;
use crate::field::drivers::setup::{self, CALIBRATE_SPAN, CALIBRATE_ZERO, SLOW_WRITE};
use crate::field::drivers::transmitter::{
    RESET_PEAK, SAVE, SETPOINTS, SHOW_GROSS, SHOW_NET, TEST_ANALOG, as_parameter, await_effect, digits, likely_refusal,
    refusal, sent, shows_test_weight, unconfirmed, watch,
};
use crate::field::{Action, Clearance, Command, CommandError, Done, Link, Reading};

const TEMPORARY: [Action; 2] = [
    Action::new("temporary-setpoint-1", "Set temporary setpoint 1", Clearance::Setup).taking("Weight, or 0 for none"),
    Action::new("temporary-setpoint-2", "Set temporary setpoint 2", Clearance::Setup).taking("Weight, or 0 for none"),
];
/// The converter code for one percent of 10 V or 20 mA.
const PER_PERCENT: u16 = 640;
const CANCEL_ZERO: Action = Action::new("cancel-zero", "Cancel zero calibration", Clearance::Setup);
const CANCEL_SPAN: Action = Action::new("cancel-span", "Cancel span calibration", Clearance::Setup);
/// The unit acts when the register changes, and a code left in it may be carried out again and again.
const SAVING: [(u16, u16); 3] = [(at::COMMAND, code::NONE), (at::COMMAND, code::SAVE), (at::COMMAND, code::NONE)];
const CODES: [(Action, u16, &str); 10] = [
    (Action::ZERO, code::ZERO, "Zeroed"),
    (Action::TARE, code::TARE, "Tared"),
    (RESET_PEAK, code::RESET_PEAK, "Reset the peak"),
    (SHOW_NET, code::SHOW_NET, "The display shows net"),
    (SHOW_GROSS, code::SHOW_GROSS, "The display shows gross"),
    (CALIBRATE_ZERO, code::CALIBRATE_ZERO, "Calibrated and saved the zero"),
    (CALIBRATE_SPAN, code::CALIBRATE_SPAN, "Calibrated and saved the span"),
    (CANCEL_ZERO, code::CANCEL_ZERO, "Cancelled the zero calibration, and saved"),
    (CANCEL_SPAN, code::CANCEL_SPAN, "Cancelled the span calibration, and saved"),
    (SAVE, code::SAVE, "Saved the settings"),
];

pub(super) fn actions() -> Vec<Action> {
    let others = [TEST_ANALOG, setup::READ, setup::WRITE];
    CODES.iter().map(|(action, ..)| *action).chain(SETPOINTS).chain(TEMPORARY).chain(others).collect()
}

impl Modbus {
    pub(super) async fn carry_out(&mut self, command: &Command, link: &mut Link) -> Result<Done, CommandError> {
        if let Some(index) = TEMPORARY.iter().position(|action| action.name == command.command) {
            let level = [self.divisions(command, link).await?];
            self.code = None;
            link.write(at::TEMPORARY_SETPOINTS + index as u16, &level, Duration::ZERO)
                .await
                .map_err(CommandError::unanswered)?;
            return Ok(Done::new("Set the temporary setpoint, until the unit is switched off"));
        }
        if command.command == TEST_ANALOG.name {
            let percent = digits(command, 0).ok().filter(|percent| *percent <= 100);
            let percent =
                percent.ok_or_else(|| CommandError::Refused("give a whole percentage from 0 to 100".into()))?;
            link.write(at::TEST_DATA, &[percent as u16 * PER_PERCENT], Duration::ZERO)
                .await
                .map_err(CommandError::unsent)?;
            link.write(at::TEST, &[test::ANALOG], Duration::ZERO).await.map_err(CommandError::unanswered)?;
            return Ok(Done::new("The analogue output is under test until the next save"));
        }
        if command.command == SAVE.name {
            link.write(at::TEST, &[test::NONE], SLOW_WRITE).await.map_err(CommandError::unanswered)?;
        }
        let Some(&(action, code, message)) = CODES.iter().find(|(action, ..)| action.name == command.command) else {
            self.known_division(link).await?;
            self.code = self.code.filter(|_| command.command == setup::READ.name);
            // Setpoints are kept as they are written, so a save would only wear the memory.
            let saving: &[_] = if SETPOINTS.iter().any(|each| each.name == command.command) { &[] } else { &SAVING };
            return setup::command_owing(&TABLE, saving, &mut self.save_owed, &as_parameter(command), link).await;
        };
        match code {
            code::CALIBRATE_ZERO | code::CALIBRATE_SPAN => self.calibrate(command, code, link).await?,
            code::ZERO | code::TARE => {
                pulse(code, link).await?;
                await_effect(action.name, async || self.look(link).await).await?;
            }
            _ if pulse(code, link).await? => {}
            _ => return Err(CommandError::Unknown("its acknowledgement was lost".into())),
        }
        if (code::CALIBRATE_ZERO..=code::CANCEL_SPAN).contains(&code) && pulse(code::SAVE, link).await != Ok(true) {
            return Err(CommandError::Unknown("calibrated, but saving was not confirmed".into()));
        }
        Ok(Done::new(message))
    }

    /// A command's value as a number of divisions.
    async fn divisions(&mut self, command: &Command, link: &mut Link) -> Result<u16, CommandError> {
        let division = self.known_division(link).await?;
        let weight = Some(digits(command, division.decimals)?).filter(|digits| digits % division.digits == 0);
        let why =
            || CommandError::Refused(format!("give a whole number of divisions of {division}, within the capacity"));
        weight.and_then(|digits| u16::try_from(digits / division.digits).ok()).ok_or_else(why)
    }

    async fn known_division(&mut self, link: &mut Link) -> Result<Weight, CommandError> {
        let division = self.division(link).await.map_err(CommandError::unsent)?;
        let unknown = "the unit's division is not in the manual, so its weights cannot be set from here";
        division.ok_or_else(|| CommandError::Refused(unknown.into()))
    }

    async fn calibrate(&mut self, command: &Command, code: u16, link: &mut Link) -> Result<(), CommandError> {
        if code == code::CALIBRATE_SPAN {
            let data = [self.divisions(command, link).await?];
            link.write(at::COMMAND_DATA, &data, Duration::ZERO).await.map_err(CommandError::unsent)?;
        }
        let at_rest = watch(async || Ok((self.look(link).await?.stable == Some(true)).then_some(())));
        at_rest.await.map_err(CommandError::unsent)?.ok_or(refusal(Refusal::Moving))?;
        pulse(code, link).await?;
        let Some(test) = command.value else {
            return await_effect(&command.command, async || self.look(link).await).await;
        };
        let (division, mut reading) = (self.known_division(link).await?, Reading::default());
        let shown = watch(async || {
            reading = self.look(link).await?;
            Ok(shows_test_weight(test, division, &reading).then_some(()))
        });
        shown.await.map_err(unconfirmed)?.ok_or_else(|| likely_refusal(&command.command, &reading))
    }
}

/// Writes a command between two zeros, and says whether it was acknowledged.
async fn pulse(code: u16, link: &mut Link) -> Result<bool, CommandError> {
    link.write(at::COMMAND, &[code::NONE], Duration::ZERO).await.map_err(CommandError::unsent)?;
    let acknowledged = sent(link.write(at::COMMAND, &[code], SLOW_WRITE).await)?.is_some();
    for _ in 0..3 {
        if link.write(at::COMMAND, &[code::NONE], SLOW_WRITE).await.is_ok() {
            return Ok(acknowledged);
        }
    }
    Err(CommandError::Unknown("the unit stopped answering, and its command register may still hold the command".into()))
}
