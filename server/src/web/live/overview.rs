//! The overview: every instrument and adder by area, trouble first. A large plant is shown a page at a time.

use std::collections::{BTreeSet, HashMap};

use actix_web::{HttpResponse, web};
use askama::Template;
use serde::{Deserialize, Serialize};

use super::census::{Counts, Entry, Group};
use super::face::Face;
use super::tiles::{Area, areas};
use crate::service::Service;
use crate::text::format::folded;
use crate::text::{Language, Message, Phrase};
use crate::web::layout::{Layout, MAX_CHOICES, Paged, Pager, Search, html};

/// A plant with more tiles than this is large.
const MAX_UNPAGED_TILES: usize = 150;
/// So many keep a page under 300 KB, even with the longest names and reasons.
const TILES_A_PAGE: usize = 80;
/// The most text in the choices of one field.
const MAX_CHOICES_BYTES: usize = 3000;
/// A larger plant opens in the compact view.
const MAX_TILES: usize = 60;
/// More tiles than this cannot be read on one screen, so the wall view then scrolls, with trouble first.
const MAX_FITTED_TILES: usize = 120;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum View {
    Tiles,
    Compact,
    Wall,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Filter {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    q: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    area: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    bus: String,
    state: Option<Group>,
    view: Option<View>,
}

impl Filter {
    fn apply(&self, entries: &mut Vec<Entry>, language: Language) {
        let search = Search::new(&self.q);
        let area = folded(&self.area);
        let bus = self.bus.trim();
        entries.retain(|entry| {
            let is_in_area = || area.is_empty() || entry.area().is_some_and(|own| folded(own) == area);
            let is_on_bus = bus.is_empty() || entry.mirror.config.bus.eq_ignore_ascii_case(bus);
            let has_state = self.state.is_none_or(|group| group.has(&entry.standing));
            is_on_bus && has_state && is_in_area() && search.finds(|| language.applied(|| words_of(entry)))
        });
    }

    fn address(&self) -> String {
        format!("/?{}", serde_urlencoded::to_string(self).unwrap_or_default())
    }
}

/// What a search looks through.
fn words_of(entry: &Entry) -> String {
    let area = entry.area().map_or(message!("page-overview-no-area"), Message::from);
    let Face { state, badge, missed, .. } = Face::with_badges(entry.standing);
    format!("{} {} {} {area} {state} {badge} {missed}", entry.id(), entry.name(), entry.kind())
}

/// What only a large plant's overview has.
struct Large {
    counts: Counts,
    /// The choices of a field, or `None` if they are too many to list.
    area_choices: Option<Vec<String>>,
    bus_choices: Option<Vec<String>>,
}

impl Large {
    fn of(entries: &[Entry], language: Language) -> Self {
        Self {
            counts: Counts::of(entries, language),
            area_choices: choices(entries.iter().filter_map(Entry::area)),
            bus_choices: choices(entries.iter().map(|entry| &*entry.mirror.config.bus)),
        }
    }
}

fn choices<'a>(names: impl Iterator<Item = &'a str>) -> Option<Vec<String>> {
    let names: BTreeSet<_> = names.collect();
    let fit = names.len() <= MAX_CHOICES && names.iter().map(|name| name.len()).sum::<usize>() <= MAX_CHOICES_BYTES;
    fit.then(|| names.into_iter().map(Into::into).collect())
}

#[derive(Template)]
#[template(path = "live/overview.html")]
struct Overview {
    layout: Layout,
    filter: Filter,
    compact: bool,
    wall: bool,
    /// Whether the tiles share the screen, however many they are.
    fitted: bool,
    /// The config's digest: the page loads itself again when the stream names another.
    edition: String,
    /// How many tiles there are before filtering.
    total: usize,
    /// How many the page has.
    shown: usize,
    pager: Pager,
    large: Option<Large>,
    areas: Vec<Area>,
}

impl Overview {
    /// The number of columns that gives the largest tiles on a screen whose width is so many tenths of its height.
    fn columns(&self, width_tenths: usize) -> usize {
        // A tile reads best when it is half as wide again as it is high. Sizes are in thousandths of the screen's height.
        let size = |columns: &usize| (width_tenths * 1000 / 15 / columns).min(1000 / self.shown.div_ceil(*columns));
        (1..=self.shown).rev().max_by_key(size).unwrap_or(1)
    }

    /// Each view's label and address, and whether it is the one shown.
    fn views(&self) -> [(Phrase, String, bool); 3] {
        let shown = if self.compact { View::Compact } else { View::Tiles };
        let views = [
            (phrase!("page-overview-tiles"), View::Tiles),
            (phrase!("page-overview-compact"), View::Compact),
            (phrase!("page-overview-wall"), View::Wall),
        ];
        views.map(|(label, view)| (label, Filter { view: Some(view), ..self.filter.clone() }.address(), view == shown))
    }

    /// Where a count leads: to all that it counts, in the same view.
    fn address_of(&self, group: &Group) -> String {
        Filter { state: Some(*group), view: self.filter.view, ..Filter::default() }.address()
    }

    /// The view as the filter's form keeps it.
    fn kept_view(&self) -> Option<&'static str> {
        match self.filter.view? {
            View::Compact => Some("compact"),
            View::Tiles if self.large.is_some() => Some("tiles"),
            View::Tiles | View::Wall => None,
        }
    }
}

pub(super) async fn page(
    service: web::Data<Service>,
    layout: Layout,
    web::Query(filter): web::Query<Filter>,
) -> HttpResponse {
    let mut entries = Entry::all(&service);
    let total = entries.len();
    let large = (total > MAX_UNPAGED_TILES).then(|| Large::of(&entries, layout.language));
    filter.apply(&mut entries, layout.language);
    if large.is_some() {
        put_in_order(&mut entries);
    }
    let size = if large.is_some() { TILES_A_PAGE } else { MAX_UNPAGED_TILES };
    let Paged { items, pager } = layout.paged("page", &entries, size);
    let areas = areas(items, large.is_some(), &service, layout.language);
    let shown = items.len();
    let compact = match filter.view {
        Some(View::Compact) => true,
        Some(View::Tiles) => false,
        Some(View::Wall) => shown > MAX_FITTED_TILES,
        None => shown > MAX_TILES,
    };
    let wall = filter.view == Some(View::Wall);
    let fitted = wall && !compact;
    html(&Overview {
        layout,
        filter,
        compact,
        wall,
        fitted,
        edition: service.config().digest.clone(),
        total,
        shown,
        pager,
        large,
        areas,
    })
}

/// Trouble by its rank, and then area by area, in the config's order.
fn put_in_order(entries: &mut Vec<Entry>) {
    let mut first_of_area = HashMap::new();
    let places = entries.iter().enumerate().map(|(index, entry)| *first_of_area.entry(entry.area()).or_insert(index));
    let places: Vec<usize> = places.collect();
    let mut placed: Vec<_> = entries.drain(..).zip(places).collect();
    placed.sort_by_key(|(entry, place)| (entry.standing.rank(), *place));
    entries.extend(placed.into_iter().map(|(entry, _)| entry));
}
