//! Lets the pages work under any path of a proxy, such as `/scales/`, with nothing to configure.
//!
//! Handlers and templates write addresses from the server's root. On their way out they become relative to the page.

use actix_web::HttpRequest;
use actix_web::body::MessageBody;
use actix_web::dev::ServiceResponse;
use actix_web::http::Version;
use actix_web::http::header::{self, HeaderMap, HeaderName};

/// Text in a page cannot pass for one of these, because its quotes are escaped.
const ADDRESSES: [&str; 4] = [" href=\"", " src=\"", "action=\"", " data-feed=\""];
const SENT_BY_PROXIES_OR_PAGES: [&str; 8] = [
    "forwarded",
    "via",
    "x-forwarded-for",
    "x-forwarded-host",
    "x-forwarded-prefix",
    "x-forwarded-proto",
    "x-real-ip",
    "referer",
];

/// False for a program that asks the server directly. It may join addresses to the server's as plain text.
pub(super) fn is_wanted(request: &HttpRequest) -> bool {
    let headers = request.headers();
    let from_a_browser = text(headers, header::ACCEPT).contains("text/html");
    // Unless told otherwise, nginx adds no header, but speaks HTTP/1.0.
    let passed_on = request.version() == Version::HTTP_10
        || SENT_BY_PROXIES_OR_PAGES.iter().any(|name| headers.contains_key(*name));
    // A proxy that adds no header passes on the one that names its own port.
    let asked_port = text(headers, header::HOST).rsplit_once(':').and_then(|(_, port)| port.parse::<u16>().ok());
    let came_by_another_port = asked_port.is_some_and(|port| port != request.app_config().local_addr().port());
    from_a_browser || passed_on || came_by_another_port
}

/// Rewrites a redirect's target and a page's addresses.
pub(super) fn rewrite(mut response: ServiceResponse) -> ServiceResponse {
    if !is_wanted(response.request()) {
        return response;
    }
    let root = way_to_root(response.request().path());
    if let Some(path) = text(response.headers(), header::LOCATION).strip_prefix('/')
        && let Ok(location) = format!("{root}{path}").try_into()
    {
        response.headers_mut().insert(header::LOCATION, location);
    }
    if !text(response.headers(), header::CONTENT_TYPE).starts_with("text/html") {
        return response;
    }
    response.map_body(|_, body| match body.try_into_bytes() {
        Ok(page) => {
            let from_here = |page: String, start: &&str| page.replace(&format!("{start}/"), &format!("{start}{root}"));
            ADDRESSES.iter().fold(String::from_utf8_lossy(&page).into(), from_here).boxed()
        }
        Err(stream) => stream,
    })
}

fn way_to_root(path: &str) -> String {
    match path.matches('/').count() {
        0 | 1 => "./".into(),
        slashes => "../".repeat(slashes - 1),
    }
}

fn text(headers: &HeaderMap, name: HeaderName) -> &str {
    headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default()
}
