//! One HTTP request, with no redirects and no errors for a status.

use serde_json::Value;
use ureq::http::{HeaderMap, Request};

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: String,
}

impl Reply {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_else(|_| panic!("not JSON: {self:?}"))
    }

    /// The header's value, or nothing.
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }
}

/// Fails only if there is no whole reply.
pub fn request(method: &str, url: &str, headers: &[(&str, &str)], body: &str) -> Result<Reply, ureq::Error> {
    let config = ureq::Agent::config_builder().http_status_as_error(false).max_redirects(0).proxy(None);
    let agent = config.timeout_global(Some(super::PATIENCE)).build().new_agent();
    let request =
        headers.iter().fold(Request::builder().method(method).uri(url), |to, (name, value)| to.header(*name, *value));
    let reply = if method == "GET" { agent.run(request.body(())?) } else { agent.run(request.body(body)?) };
    let (head, mut body) = reply?.into_parts();
    Ok(Reply { status: head.status.as_u16(), headers: head.headers, body: body.read_to_string()? })
}
