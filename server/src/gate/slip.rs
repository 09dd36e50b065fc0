//! All that a printed ticket says, in one language. The page and the receipt printer only lay it out, so they agree.

use std::collections::BTreeSet;

use chrono::{DateTime, Utc};

use super::qr::Qr;
use crate::config::Config;
use crate::text::{Language, Message};
use crate::tickets::{By, Kind, Pass, Printed, State, Ticket};

/// As much of the record's hash as the ticket's page compares.
const HASH_DIGITS: usize = 16;

/// A ticket in words.
#[derive(Clone, Debug)]
pub struct Slip {
    /// Who issues it. The first line is the name.
    pub heading: Vec<String>,
    /// What it is, with its number.
    pub title: String,
    /// What nobody may overlook: that it is void, a reprint or unfinished.
    pub stamps: Vec<String>,
    /// The vehicle, the customer and the product, each after its label.
    pub names: Vec<(String, String)>,
    /// The weighings that it rests on.
    pub passes: Vec<SlipPass>,
    /// What they come to.
    pub weights: Vec<SlipWeight>,
    /// The marks' meanings, reasons and flags.
    pub notes: Vec<String>,
    /// Who signs it.
    pub signatures: [String; 2],
    /// Leads to the ticket's page.
    pub qr: Qr,
    /// Its record, and when it was printed.
    pub trace: [String; 2],
    /// The site's closing lines.
    pub footer: Vec<String>,
}

/// One weighing of a slip.
#[derive(Clone, Debug)]
pub struct SlipPass {
    /// Which it is.
    pub label: String,
    /// With its unit.
    pub weight: String,
    /// In the site's zone.
    pub time: String,
    /// The scale, and who weighed.
    pub origin: String,
    /// Its alibi ID, or that it has none.
    pub alibi: String,
}

/// One weight of a slip.
#[derive(Clone, Debug)]
pub struct SlipWeight {
    /// Its name.
    pub label: String,
    /// With its unit.
    pub weight: String,
    /// Empty for a value that was weighed.
    pub mark: &'static str,
}

impl Slip {
    /// `site_url` is where the QR code leads, unless the config says so itself.
    pub fn new(printed: &Printed, config: &Config, language: Language, site_url: &str, is_simulated: bool) -> Self {
        let ticket = &printed.ticket;
        let writer = Writer { ticket, config, language };
        let words = |message: Message| language.words(&message);
        let number = ticket.number;
        let hash = ticket.hash.get(..HASH_DIGITS).unwrap_or_default();
        let site_url = config.gate.url.as_deref().unwrap_or(site_url);
        let heading = Some(config.gate.heading.clone()).filter(|lines| !lines.is_empty());
        let name = |by: By| Some((words(message!("gate-field", field = by.name())), by.of(ticket)?.to_owned()));
        let weights = ticket.lines().into_iter().filter(|_| ticket.gross.is_some()).map(|line| SlipWeight {
            label: language.words(&line.label),
            weight: format!("{} {}", language.number(line.weight), ticket.unit),
            mark: line.mark.map_or("", |mark| mark.sign()),
        });
        Self {
            heading: heading.unwrap_or_else(|| vec![config.server.site.clone()]),
            title: words(message!("slip-title", number)),
            stamps: stamps(printed, is_simulated).into_iter().map(words).collect(),
            names: By::ALL.into_iter().filter_map(name).collect(),
            passes: writer.passes(),
            weights: weights.collect(),
            notes: writer.notes().into_iter().map(words).collect(),
            signatures: [message!("slip-operator"), message!("slip-driver")].map(words),
            qr: Qr::of(&format!("{site_url}/tickets/{number}?hash={hash}")),
            trace: [
                words(message!("slip-record", seq = ticket.seq, hash)),
                words(message!("slip-printed", time = writer.local(Utc::now()))),
            ],
            footer: config.gate.footer.clone(),
        }
    }
}

fn stamps(Printed { ticket, copy }: &Printed, is_simulated: bool) -> Vec<Message> {
    let stamps = [
        (ticket.state == State::Void, message!("slip-void")),
        (*copy > 0, message!("slip-reprint", copy = *copy)),
        (ticket.state == State::Open, message!("slip-first-pass-only")),
        (is_simulated, message!("slip-simulated")),
    ];
    stamps.into_iter().filter_map(|(applies, stamp)| applies.then_some(stamp)).collect()
}

struct Writer<'a> {
    ticket: &'a Ticket,
    config: &'a Config,
    language: Language,
}

impl Writer<'_> {
    fn local(&self, time: DateTime<Utc>) -> String {
        self.language.time(&time.with_timezone(&self.config.server.zone()))
    }

    fn stored(&self, stamp: &str) -> String {
        stamp.parse().map_or_else(|_| stamp.into(), |time| self.local(time))
    }

    fn passes(&self) -> Vec<SlipPass> {
        let labels = match self.ticket.kind {
            Kind::TwoPass => [phrase!("slip-first-pass"), phrase!("slip-second-pass")],
            Kind::StoredTare | Kind::Single => [phrase!("slip-weighing"), phrase!("slip-stored-tare")],
        };
        let line = |(pass, label): (&Pass, _)| {
            let unit = self.config.instruments.iter().find(|unit| unit.id == pass.instrument);
            let scale = unit.map_or(&pass.instrument, |unit| &unit.name);
            let alibi = pass.alibi_id.map_or(message!("slip-no-alibi-id"), |id| message!("slip-alibi-id", id));
            SlipPass {
                label: self.language.words(&label),
                weight: format!("{} {}", self.language.number(pass.weight), pass.unit),
                time: self.stored(&pass.at),
                origin: self.language.words(&message!("slip-origin", scale, actor = pass.actor)),
                alibi: self.language.words(&alibi),
            }
        };
        self.ticket.weighings().zip(labels).map(line).collect()
    }

    fn notes(&self) -> Vec<Message> {
        let ticket = self.ticket;
        let mut notes = Vec::new();
        if let Some(void) = &ticket.void {
            notes.push(message!("slip-voided", time = self.stored(&void.at), actor = void.actor, reason = void.reason));
            notes.extend(void.replaced_by.map(|number| message!("slip-replaced-by", number)));
        }
        notes.extend(ticket.replaces.map(|number| message!("slip-replaces", number)));
        notes.extend(ticket.deduction.as_ref().map(|deduction| match deduction.percent {
            Some(percent) => message!("slip-deduction-share", percent, reason = deduction.reason),
            None => message!("slip-deduction", reason = deduction.reason),
        }));
        notes.extend(ticket.flags.iter().map(crate::text::Worded::message));
        if !ticket.has_alibi_ids() {
            notes.push(message!("slip-not-for-trade"));
        }
        let marks: BTreeSet<_> = ticket.lines().iter().filter_map(|line| line.mark).collect();
        notes.extend(marks.into_iter().map(|mark| message!("slip-legend", sign = mark.sign(), meaning = mark)));
        notes
    }
}
