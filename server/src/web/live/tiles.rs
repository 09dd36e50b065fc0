//! The overview's tiles, under their headings.

use super::census::{Entry, MAX_NAME_CHARS};
use super::face::{Face, Faces, spark};
use crate::service::Service;
use crate::text::format::shortened;
use crate::text::{Language, Message};

/// What a large plant's page holds of a tile's other texts. The stream then brings them whole.
const MAX_NOTE_CHARS: usize = 300;
const MAX_UNIT_CHARS: usize = 32;

pub(super) struct Tile {
    pub(super) id: String,
    pub(super) name: String,
    pub(super) href: String,
    pub(super) kind: Message,
    /// Its area, where the heading above it is not that.
    pub(super) area: String,
    pub(super) face: Face,
    pub(super) spark: String,
    /// Its place, to which it returns once its trouble is over.
    pub(super) place: usize,
}

pub(super) struct Area {
    pub(super) name: Message,
    pub(super) tiles: Vec<Tile>,
}

impl Tile {
    fn of(entry: &Entry, place: usize, faces: &Faces<'_>, service: &Service) -> Self {
        let (face, spark) = match &entry.adder {
            Some(adder) => {
                let recorder = service.history().recorder(entry.id(), &adder.config.unit);
                (faces.of_adder(adder), spark(&recorder, adder.config.limit))
            }
            None => {
                let seen = entry.mirror.snapshot();
                let recorder = service.history().recorder(entry.id(), &seen.config.unit);
                (faces.of_instrument(&seen), spark(&recorder, seen.scale.capacity))
            }
        };
        let id = entry.id().into();
        let name = entry.name().into();
        Self { id, name, href: entry.href(), kind: entry.kind(), area: String::new(), face, spark, place }
    }

    /// Bounds its size, whatever the config calls things.
    fn shorten(&mut self) {
        self.name = shortened(&self.name, MAX_NAME_CHARS);
        self.face.note = shortened(&self.face.note, MAX_NOTE_CHARS).into();
        self.face.unit = shortened(&self.face.unit, MAX_UNIT_CHARS);
        self.face.range = shortened(&self.face.range, MAX_NAME_CHARS).into();
    }
}

/// Areas in trouble come first, and in each the tiles in trouble. A large plant's page has those of all areas under
/// one heading instead, so that no healthy tile comes before them.
pub(super) fn areas(entries: &[Entry], is_large: bool, service: &Service, language: Language) -> Vec<Area> {
    let faces = Faces::new(service, language);
    let mut areas = Vec::<Area>::new();
    for (place, entry) in entries.iter().enumerate() {
        let mut tile = Tile::of(entry, place, &faces, service);
        let area = entry.area().map(|area| shortened(area, if is_large { MAX_NAME_CHARS } else { usize::MAX }));
        if is_large {
            tile.shorten();
        }
        let name = if is_large && entry.standing.trouble().is_some() {
            tile.area = area.unwrap_or_default();
            message!("page-overview-trouble")
        } else {
            area.map_or(message!("page-overview-no-area"), Message::from)
        };
        match areas.iter_mut().rfind(|area| area.name == name) {
            Some(area) => area.tiles.push(tile),
            None => areas.push(Area { name, tiles: vec![tile] }),
        }
    }
    areas.iter_mut().for_each(|area| area.tiles.sort_by_key(|tile| tile.face.rank()));
    areas.sort_by_key(|area| area.tiles.first().map(|tile| tile.face.rank()));
    areas
}
