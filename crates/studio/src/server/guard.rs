//! What every request passes through.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::Shared;

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; connect-src 'self'; \
                      img-src 'self' blob: data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const HEADERS: [(&str, &str); 6] = [
    ("content-security-policy", POLICY),
    // The token is in the address. With `no-referrer`, some browsers would send the page's own Origin as `null`.
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
    ("x-content-type-options", "nosniff"),
    ("cross-origin-opener-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
];

pub async fn guard(State(shared): State<Arc<Shared>>, request: Request, next: Next) -> Response {
    let mut response = match check(&shared, &request) {
        Ok(()) => next.run(request).await,
        Err(objection) => (StatusCode::FORBIDDEN, objection).into_response(),
    };
    for (name, value) in HEADERS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

fn check(shared: &Shared, request: &Request) -> Result<(), &'static str> {
    let host = request.headers().get(header::HOST).and_then(|host| host.to_str().ok()).unwrap_or_default();
    let is_own_page =
        |origin: &HeaderValue| origin.as_bytes().strip_prefix(b"http://") == Some(host.as_bytes());
    if !is_own_host(host, shared.host) {
        Err("The studio does not answer to this host name. Use the link that `crowdsmith studio` printed.")
    } else if !request.headers().get_all(header::ORIGIN).iter().all(is_own_page) {
        Err("The studio does not answer to other sites.")
    } else if !is_same_secret(request.uri().path().split('/').nth(1).unwrap_or_default(), &shared.token) {
        Err("The token is missing or out of date. Use the link that `crowdsmith studio` printed.")
    } else {
        Ok(())
    }
}

/// Any other name could be a stranger's that was made to resolve to this machine. The port may differ, in a tunnel.
fn is_own_host(host: &str, listening: IpAddr) -> bool {
    let Ok(authority) = host.parse::<Authority>() else { return false };
    match authority.host().trim_matches(['[', ']']).parse::<IpAddr>() {
        Ok(address) => address == listening || listening.is_unspecified(),
        Err(_) => authority.host() == "localhost" && (listening.is_loopback() || listening.is_unspecified()),
    }
}

/// Takes as long wherever they differ.
fn is_same_secret(given: &str, secret: &str) -> bool {
    let difference = given.bytes().zip(secret.bytes()).fold(0, |bits, (one, other)| bits | (one ^ other));
    given.len() == secret.len() && std::hint::black_box(difference) == 0
}
