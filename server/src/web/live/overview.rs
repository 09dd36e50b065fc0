//! The overview: every instrument and adder by area, trouble first.

use actix_web::{HttpResponse, web};
use askama::Template;
use serde::{Deserialize, Serialize};

use super::face::{Face, Faces, spark};
use crate::service::Service;
use crate::text::format::folded;
use crate::text::{Language, Message, Phrase};
use crate::web::layout::{Layout, html};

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

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Filter {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    q: String,
    view: Option<View>,
}

struct Tile {
    id: String,
    name: String,
    href: String,
    /// What it is, such as `DAT 1400`.
    kind: Message,
    face: Face,
    spark: String,
    /// Its place in the config, to which it returns once its trouble is over.
    place: usize,
}

struct Area {
    name: Message,
    tiles: Vec<Tile>,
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
    /// How many the filter leaves.
    shown: usize,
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
        views.map(|(label, view)| {
            let query = serde_urlencoded::to_string(Filter { view: Some(view), ..self.filter.clone() });
            (label, format!("/?{}", query.unwrap_or_default()), view == shown)
        })
    }
}

pub(super) async fn page(
    service: web::Data<Service>,
    layout: Layout,
    web::Query(filter): web::Query<Filter>,
) -> HttpResponse {
    let tiles = tiles(&service, layout.language);
    let total = tiles.len();
    let words = folded(&filter.q);
    let mut areas = Vec::<Area>::new();
    for (area, tile) in tiles {
        let name = area.map_or(message!("page-overview-no-area"), Message::from);
        let Tile { id, kind, face, .. } = &tile;
        let shown = || format!("{id} {} {kind} {name} {} {} {}", tile.name, face.state, face.badge, face.missed);
        let text = folded(&layout.language.applied(shown));
        if words.split_whitespace().all(|word| text.contains(word)) {
            match areas.iter_mut().rfind(|area| area.name == name) {
                Some(area) => area.tiles.push(tile),
                None => areas.push(Area { name, tiles: vec![tile] }),
            }
        }
    }
    areas.iter_mut().for_each(|area| area.tiles.sort_by_key(|tile| tile.face.rank()));
    areas.sort_by_key(|area| area.tiles.first().map(|tile| tile.face.rank()));
    let shown: usize = areas.iter().map(|area| area.tiles.len()).sum();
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
        areas,
    })
}

/// Every tile with its area, in the config's order; an adder comes just before its first member.
fn tiles(service: &Service, language: Language) -> Vec<(Option<String>, Tile)> {
    let faces = Faces::new(service, language);
    let mut adders = service.cranes().adders();
    let mut tiles = Vec::new();
    for mirror in service.instruments().iter() {
        let seen = mirror.snapshot();
        let config = &seen.config;
        let model = config.spec.title;
        for adder in adders.extract_if(.., |adder| adder.members.iter().any(|member| member.id == config.id)) {
            let id = &adder.config.id;
            let unit = &adder.config.unit;
            let tile = Tile {
                id: id.clone(),
                name: adder.config.name.clone(),
                href: format!("/adders/{id}"),
                kind: message!("page-crane-total-of", count = adder.members.len()),
                face: faces.of_adder(&adder),
                spark: spark(&service.history().recorder(id, unit), adder.config.limit),
                place: tiles.len(),
            };
            tiles.push((adder.config.area.clone().or_else(|| config.area.clone()), tile));
        }
        let tile = Tile {
            id: config.id.clone(),
            name: config.name.clone(),
            href: format!("/instruments/{}", config.id),
            kind: if config.trade { message!("page-overview-trade-model", model) } else { model.into() },
            face: faces.of_instrument(&seen),
            spark: spark(&service.history().recorder(&config.id, &config.unit), seen.scale.capacity),
            place: tiles.len(),
        };
        tiles.push((config.area.clone(), tile));
    }
    tiles
}
