//! The page that checks a bundle with no server: one file, with its styles, its script and its words inside.
//!
//! It holds nothing of the site that it came from, so a copy from any trusted source checks any site's bundles.

use actix_web::HttpResponse;
use actix_web::http::header::ContentDisposition;
use askama::Template;

use crate::text::{Language, Message};
use crate::web::layout::language;

macro_rules! joined {
    ($($file:literal),+) => { concat!($(include_str!(concat!("../../../../static/", $file))),+) };
}

const STYLE: &str = joined!("style/base.css", "style/parts.css", "verifier/page.css");
const SCRIPT: &str = joined!(
    "verifier/hashes.js",
    "verifier/signature.js",
    "verifier/lines.js",
    "verifier/bundle.js",
    "verifier/contents.js",
    "verifier/page.js"
);

#[derive(Template)]
#[template(path = "auditor/verifier.html")]
struct Verifier {
    language: Language,
}

/// What `stadera verify` says of a bad bundle, under the names that the script uses. The script fills the blanks.
fn findings() -> [(&'static str, Message); 11] {
    let seq = "{seq}";
    [
        ("not-a-bundle", message!("ledger-bundle-not-one")),
        ("newer-format", message!("ledger-bundle-newer-format", format = "{format}")),
        ("first-line-changed", message!("ledger-bundle-first-line-changed")),
        ("record-unreadable", message!("ledger-bundle-record-changed", seq)),
        ("number-taken", message!("ledger-record-number-taken", seq)),
        ("record-missing", message!("ledger-record-missing", seq)),
        ("record-changed", message!("ledger-record-changed", seq)),
        ("does-not-follow", message!("ledger-record-does-not-follow", seq, before = "{before}")),
        ("not-signed", message!("ledger-bundle-not-signed", seq)),
        ("wrong-signature", message!("ledger-bundle-wrong-signature", seq)),
        ("text-added", message!("ledger-bundle-text-added")),
    ]
}

/// The whole file, in this language.
pub(crate) fn verifier(language: Language) -> String {
    language.applied(|| Verifier { language }.to_string())
}

/// It is only ever a download, since the server's own pages allow no script inside them.
pub(super) async fn download() -> HttpResponse {
    HttpResponse::Ok()
        .content_type("text/html; charset=utf-8")
        .insert_header(ContentDisposition::attachment("stadera-verifier.html"))
        .body(verifier(language()))
}
