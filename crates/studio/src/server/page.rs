//! The page's files.

use std::borrow::Cow;
use std::fs;
use std::path::Path;
use std::sync::Arc;

use axum::extract::State;
use axum::http::{StatusCode, Uri, header};
use axum::response::{IntoResponse, Redirect, Response};

use super::Shared;

static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/page.rs"));

pub async fn serve(State(shared): State<Arc<Shared>>, uri: Uri) -> Response {
    let name = match uri.path().splitn(3, '/').nth(2) {
        // Relative addresses need the slash.
        None => return Redirect::temporary(&format!("/{}/", shared.token)).into_response(),
        Some("") => "index.html",
        Some(name) => name,
    };
    let content = match &shared.page {
        Some(folder) => read(folder, name).map(Cow::Owned),
        None => FILES.iter().find(|(known, _)| *known == name).map(|&(_, content)| Cow::Borrowed(content)),
    };
    match content {
        Some(content) => ([(header::CONTENT_TYPE, media_type(name))], content).into_response(),
        None => StatusCode::NOT_FOUND.into_response(),
    }
}

fn read(folder: &Path, name: &str) -> Option<Vec<u8>> {
    let folder = fs::canonicalize(folder).ok()?;
    fs::read(fs::canonicalize(folder.join(name)).ok().filter(|path| path.starts_with(&folder))?).ok()
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        Some("png") => "image/png",
        Some("woff2") => "font/woff2",
        _ => "application/octet-stream",
    }
}
