//! Every instrument and adder with its standing, and their counts.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::standing::Standing;
use crate::service::Service;
use crate::service::alarms::Priority;
use crate::service::live::{AdderView, Mirror, State};
use crate::text::format::shortened;
use crate::text::{Language, Message, Phrase};
use crate::web::layout::format::state_badge;

/// In a large plant, a longer name loses its middle.
pub(super) const MAX_NAME_CHARS: usize = 60;

/// An instrument or an adder.
pub(super) struct Entry {
    /// The instrument itself, or the adder's first member, whose area and bus it shares.
    pub(super) mirror: Arc<Mirror>,
    pub(super) adder: Option<Box<AdderView>>,
    pub(super) standing: Standing,
}

impl Entry {
    /// In the config's order; an adder comes just before its first member.
    pub(super) fn all(service: &Service) -> Vec<Self> {
        let mut adders: Vec<_> = service.cranes().adders().into_iter().map(Some).collect();
        let mut adders_of = HashMap::<String, Vec<usize>>::new();
        for (index, adder) in adders.iter().flatten().enumerate() {
            for member in &adder.members {
                adders_of.entry(member.id.clone()).or_default().push(index);
            }
        }
        let mirrors = service.instruments();
        let mut entries = Vec::with_capacity(mirrors.len() + adders.len());
        for mirror in mirrors.iter() {
            let indices = adders_of.get(&*mirror.config.id).into_iter().flatten();
            for adder in indices.filter_map(|index| adders[*index].take()) {
                let standing = Standing::of(service, &adder.config.id, adder.state, None);
                entries.push(Self { mirror: Arc::clone(mirror), adder: Some(adder.into()), standing });
            }
            let standing = Standing::of_instrument(service, &mirror.snapshot());
            entries.push(Self { mirror: Arc::clone(mirror), adder: None, standing });
        }
        entries
    }

    pub(super) fn id(&self) -> &str {
        self.adder.as_ref().map_or(&self.mirror.config.id, |adder| &adder.config.id)
    }

    pub(super) fn name(&self) -> &str {
        self.adder.as_ref().map_or(&self.mirror.config.name, |adder| &adder.config.name)
    }

    pub(super) fn area(&self) -> Option<&str> {
        self.adder.as_ref().and_then(|adder| adder.config.area.as_deref()).or(self.mirror.config.area.as_deref())
    }

    pub(super) fn href(&self) -> String {
        format!("/{}/{}", if self.adder.is_some() { "adders" } else { "instruments" }, self.id())
    }

    /// What it is, such as `DAT 1400`.
    pub(super) fn kind(&self) -> Message {
        let model = self.mirror.config.spec.title;
        match &self.adder {
            Some(adder) => message!("page-crane-total-of", count = adder.members.len()),
            None if self.mirror.config.trade => message!("page-overview-trade-model", model),
            None => model.into(),
        }
    }
}

/// What the overview counts, and filters by. `Trouble` cuts across the others, which are each unit's one state.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Group {
    Trouble,
    Overload,
    Fault,
    Underload,
    Uncalibrated,
    Stale,
    Offline,
    Waiting,
    Ok,
    /// What a form sends for no choice.
    #[serde(rename = "")]
    Any,
}

impl Group {
    pub(super) const COUNTED: [Self; 9] = [
        Self::Trouble,
        Self::Overload,
        Self::Fault,
        Self::Underload,
        Self::Uncalibrated,
        Self::Stale,
        Self::Offline,
        Self::Waiting,
        Self::Ok,
    ];

    fn state(self) -> Option<State> {
        match self {
            Self::Overload => Some(State::Overload),
            Self::Fault => Some(State::Fault),
            Self::Underload => Some(State::Underload),
            Self::Uncalibrated => Some(State::Uncalibrated),
            Self::Stale => Some(State::Stale),
            Self::Offline => Some(State::Offline),
            Self::Ok => Some(State::Ok),
            Self::Trouble | Self::Waiting | Self::Any => None,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Trouble => "trouble",
            Self::Waiting => "waiting",
            _ => self.state().map_or("", State::name),
        }
    }

    pub(super) fn label(self) -> Phrase {
        match self {
            Self::Trouble => phrase!("page-overview-trouble"),
            Self::Waiting => phrase!("page-face-waiting"),
            _ => self.state().and_then(state_badge).unwrap_or(phrase!("page-overview-with-value")),
        }
    }

    pub(super) fn tone(self) -> &'static str {
        match self {
            Self::Overload | Self::Fault => Priority::High.tone(),
            Self::Underload | Self::Uncalibrated | Self::Stale | Self::Offline => Priority::Medium.tone(),
            _ => "",
        }
    }

    pub(super) fn has(self, standing: &Standing) -> bool {
        match self {
            Self::Any => true,
            Self::Trouble => standing.trouble().is_some(),
            Self::Waiting => standing.is_waiting,
            _ => self.state() == Some(standing.state) && !standing.is_waiting,
        }
    }
}

/// The whole plant in a line, whichever part of it a page shows.
pub(super) struct Counts {
    pub(super) groups: [(Group, usize); Group::COUNTED.len()],
    /// The tone of the worst trouble.
    pub(super) tone: &'static str,
    /// The unit whose trouble began last and what it is, in the reader's language.
    pub(super) latest: String,
    pub(super) href: String,
    /// Changes whenever a page might have to show other units.
    pub(super) revision: String,
}

impl Counts {
    pub(super) fn of(entries: &[Entry], language: Language) -> Self {
        let count = |group: Group| (group, entries.iter().filter(|entry| group.has(&entry.standing)).count());
        let troubled = || entries.iter().filter(|entry| entry.standing.trouble().is_some());
        let latest = troubled().max_by_key(|entry| entry.standing.began);
        let words = |entry: &Entry| {
            let name = shortened(entry.name(), MAX_NAME_CHARS);
            let trouble = entry.standing.badge?;
            Some(language.words(&message!("page-overview-latest", name, trouble)))
        };
        let mut revision = DefaultHasher::new();
        for Entry { standing, .. } in entries {
            let (priority, is_acknowledged) = standing.rank();
            (standing.state as u8, standing.is_waiting, priority as u8, is_acknowledged).hash(&mut revision);
        }
        Self {
            groups: Group::COUNTED.map(count),
            tone: troubled().filter_map(|entry| entry.standing.trouble()).min().map_or("", Priority::tone),
            latest: latest.and_then(words).unwrap_or_default(),
            href: latest.map_or("/".into(), Entry::href),
            revision: format!("{:x}", revision.finish()),
        }
    }

    /// As the stream sends it.
    pub(super) fn json(&self) -> String {
        let Self { tone, latest, href, revision, .. } = self;
        let mut json = serde_json::json!({ "tone": tone, "latest": latest, "href": href, "revision": revision });
        for (group, count) in self.groups {
            json[group.name()] = count.into();
        }
        json.to_string()
    }
}
