//! The reader's language: the one that they chose, or else the first of their browser's that we have.

use actix_web::HttpRequest;
use actix_web::http::header::{AcceptLanguage, Header};

use crate::text::Language;

/// Holds the reader's choice.
pub(in crate::web) const COOKIE: &str = "stadera_language";

tokio::task_local! {
    static READERS: Language;
}

/// The language of the request that is being answered. A body that is streamed later must take it along.
pub fn language() -> Language {
    READERS.try_with(|language| *language).unwrap_or_default()
}

/// Runs `answer`, during which [`language`] is `chosen`.
pub(in crate::web) async fn answering_in<T>(chosen: Language, answer: impl Future<Output = T>) -> T {
    READERS.scope(chosen, answer).await
}

/// `None` if the request names no language that we have.
pub(in crate::web) fn asked_for(request: &HttpRequest) -> Option<Language> {
    let chosen = request.cookie(COOKIE).and_then(|cookie| Language::of_tag(cookie.value()));
    chosen.or_else(|| {
        let mut accepted = AcceptLanguage::parse(request).ok()?;
        accepted.retain(|each| each.quality > actix_web::http::header::Quality::ZERO);
        accepted.ranked().iter().find_map(|tag| Language::of_tag(tag.item()?.as_str()))
    })
}
