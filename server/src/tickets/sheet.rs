//! What a ticket says. These types are the `details` of its records, so fields may be added but never changed.

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::text::{Message, Phrase, Worded};

/// Where a ticket's tare comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(rename = "TicketKind")]
pub enum Kind {
    /// The vehicle is weighed twice, and the lighter pass is the tare.
    #[default]
    TwoPass,
    /// It is weighed once, and its stored tare is taken off.
    StoredTare,
    /// It is weighed once, and the ticket gives only the gross weight.
    Single,
}

/// One weighing of a vehicle.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Pass {
    /// The weighing's sequence number in the ledger.
    pub seq: i64,
    /// The scale's ID.
    pub instrument: String,
    /// Null where the scale has no alibi memory or is not in trade mode. Such a weighing is not for trade.
    pub alibi_id: Option<i64>,
    /// As the scale showed it.
    pub weight: Decimal,
    /// The scale's unit.
    pub unit: String,
    /// When it was weighed.
    pub at: String,
    /// Who asked for the pass.
    pub actor: String,
}

/// An empty vehicle's weight, kept for later tickets.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct StoredTare {
    /// The vehicle.
    pub vehicle: String,
    /// Its weighing.
    pub pass: Pass,
    /// From then on it is refused.
    pub expires_at: String,
}

/// What is taken off the net weight, as for moisture.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Deduction {
    /// In the ticket's unit.
    pub amount: Decimal,
    /// The share of the net weight, if that is how it was given.
    pub percent: Option<Decimal>,
    /// Why.
    pub reason: String,
}

/// How a value came about that was not weighed for this ticket.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Mark {
    /// It was weighed earlier, and is used as a preset tare.
    Stored,
    /// No scale showed it: it is a difference, a share, or a weight in another unit.
    Calculated,
    /// A person typed it.
    Entered,
}

impl Mark {
    /// What stands beside the value, in every language.
    pub fn sign(self) -> &'static str {
        match self {
            Self::Stored => "PT",
            Self::Calculated => "C",
            Self::Entered => "M",
        }
    }
}

impl Worded for Mark {
    fn message(&self) -> Message {
        match self {
            Self::Stored => message!("ticket-mark-stored"),
            Self::Calculated => message!("ticket-mark-calculated"),
            Self::Entered => message!("ticket-mark-entered"),
        }
    }
}

/// The mark of each value. One that is exactly as a scale showed it in a pass has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Marks {
    /// Of the gross weight.
    pub gross: Option<Mark>,
    /// Of the tare.
    pub tare: Option<Mark>,
    /// Of the net weight.
    pub net: Option<Mark>,
    /// Of the deduction's amount.
    pub deduction: Option<Mark>,
    /// Of what is left after it.
    pub net_after_deduction: Option<Mark>,
}

/// Something about a ticket that a supervisor should look at.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "flag", rename_all = "kebab-case")]
#[schemars(rename = "TicketFlag")]
pub enum Flag {
    /// The tare is far from the vehicle's earlier ones.
    UnusualTare {
        /// The median of those.
        usual: Decimal,
        /// Its unit.
        unit: String,
    },
    /// The scale was not empty between the two passes.
    StayedOnScale,
    /// One of its weighings is void. This is found when the ticket is read.
    WeighingVoid {
        /// The weighing.
        seq: i64,
    },
}

impl Worded for Flag {
    fn message(&self) -> Message {
        match self {
            Self::UnusualTare { usual, unit } => message!("ticket-flag-unusual-tare", usual = *usual, unit),
            Self::StayedOnScale => message!("ticket-flag-stayed-on-scale"),
            Self::WeighingVoid { seq } => message!("ticket-flag-weighing-void", seq = *seq),
        }
    }
}

/// All that is written on a ticket but its number.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Sheet {
    /// Where its tare comes from.
    pub kind: Kind,
    /// The plate or another name.
    pub vehicle: Option<String>,
    /// The customer.
    pub customer: Option<String>,
    /// The product.
    pub product: Option<String>,
    /// The heavier pass. Null while the ticket is open, since either pass may be the heavier.
    pub gross: Option<Decimal>,
    /// The lighter pass, or the stored tare.
    pub tare: Option<Decimal>,
    /// The gross weight less the tare, before any deduction.
    pub net: Option<Decimal>,
    /// The unit of the ticket's weights: that of its first pass.
    pub unit: String,
    /// In the order in which they were made.
    pub passes: Vec<Pass>,
    /// The stored tare that it uses.
    pub stored_tare: Option<StoredTare>,
    /// What is taken off the net weight.
    pub deduction: Option<Deduction>,
    /// What is then left; null if there is no deduction.
    pub net_after_deduction: Option<Decimal>,
    /// Which values were stored, calculated or typed.
    pub marks: Marks,
    /// What a supervisor should look at.
    pub flags: Vec<Flag>,
    /// The void ticket that this one corrects.
    pub replaces: Option<i64>,
}

/// One weight of a ticket, for a page or a printer.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    /// Its name.
    pub label: Phrase,
    /// In the ticket's unit.
    pub weight: Decimal,
    /// How it came about, unless it was weighed.
    pub mark: Option<Mark>,
}

impl Sheet {
    /// Its weights, in the order in which they are printed. An open ticket has only its first pass.
    pub fn lines(&self) -> Vec<Line> {
        let first = self.passes.first().filter(|_| self.gross.is_none()).map(|pass| pass.weight);
        let gross = if self.kind == Kind::Single { phrase!("ticket-gross-only") } else { phrase!("ticket-gross") };
        let marks = self.marks;
        let all = [
            (phrase!("ticket-first-pass"), first, None),
            (gross, self.gross, marks.gross),
            (phrase!("ticket-tare"), self.tare, marks.tare),
            (phrase!("ticket-net"), self.net, marks.net),
            (phrase!("ticket-deduction"), self.deduction.as_ref().map(|deduction| deduction.amount), marks.deduction),
            (phrase!("ticket-net-after-deduction"), self.net_after_deduction, marks.net_after_deduction),
        ];
        all.into_iter().filter_map(|(label, weight, mark)| Some(Line { label, weight: weight?, mark })).collect()
    }

    /// The time of its last pass, by which it counts in a period.
    pub fn at(&self) -> &str {
        self.passes.last().map_or("", |pass| &pass.at)
    }

    /// Its passes, and the weighing of its stored tare.
    pub fn weighings(&self) -> impl Iterator<Item = &Pass> {
        self.passes.iter().chain(self.stored_tare.as_ref().map(|tare| &tare.pass))
    }

    /// Whether every weighing that it rests on has an alibi ID.
    pub fn has_alibi_ids(&self) -> bool {
        self.weighings().all(|pass| pass.alibi_id.is_some())
    }
}
