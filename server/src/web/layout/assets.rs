//! The stylesheet, scripts and icon, embedded so that the binary needs no file beside it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::LazyLock;

use actix_web::http::header;
use actix_web::{HttpResponse, web};

use crate::web::{Route, Who};

macro_rules! joined {
    ($($file:literal),+) => { concat!($(include_str!(concat!("../../../../static/", $file))),+) };
}

/// Name, media type and content.
const ASSETS: &[(&str, &str, &str)] = &[
    (
        "stadera.css",
        "text/css; charset=utf-8",
        joined!(
            "style/base.css",
            "style/parts.css",
            "style/plant.css",
            "style/api.css",
            "style/live.css",
            "style/checks.css",
            "style/alarms.css",
            "style/gate.css",
            "style/slip.css",
            "style/wall.css",
            "style/trends.css",
            "style/crane.css",
            "style/tickets.css",
            "style/office.css",
            "style/bench.css"
        ),
    ),
    (
        "stadera.js",
        "text/javascript; charset=utf-8",
        joined!(
            "script/controls.js",
            "script/copy.js",
            "script/typed.js",
            "script/regions.js",
            "script/faces.js",
            "script/readout.js"
        ),
    ),
    ("gate.js", "text/javascript; charset=utf-8", joined!("script/completion.js", "script/gate.js")),
    ("feed.js", "text/javascript; charset=utf-8", joined!("script/feed.js")),
    ("icon.svg", "image/svg+xml", joined!("icon.svg")),
];

pub(in crate::web) fn routes() -> Vec<Route> {
    vec![Route::get("/static/{name}", Who::Anyone, asset)]
}

/// The address changes with the content, so browsers may keep a file for good.
pub(super) fn address(name: &str) -> String {
    static VERSION: LazyLock<u64> = LazyLock::new(|| {
        let mut hasher = DefaultHasher::new();
        ASSETS.hash(&mut hasher);
        hasher.finish()
    });
    format!("/static/{name}?v={:x}", *VERSION)
}

/// `GET /static/{name}`.
pub async fn asset(name: web::Path<String>) -> HttpResponse {
    match ASSETS.iter().find(|(known, ..)| *known == *name) {
        Some(&(_, media_type, content)) => HttpResponse::Ok()
            .content_type(media_type)
            .insert_header((header::CACHE_CONTROL, "public, max-age=31536000, immutable"))
            .body(content),
        None => HttpResponse::NotFound().finish(),
    }
}
