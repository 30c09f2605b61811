//! Files that go up and down.

use std::path::Path;
use std::sync::Arc;

use axum::body::{Body, Bytes, HttpBody, to_bytes};
use axum::extract::State;
use axum::http::{StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use crowdsmith_analysis::{ExportOptions, Still};
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use tokio::task::spawn_blocking;

use super::Shared;
use crate::disk::{MOST_PICTURE_BYTES, MOST_SCENE_BYTES, Picture};
use crate::protocol::Refused;
use crate::refusal::Outcome;
use crate::session::Opening;

type Answer<T = StatusCode> = axum::response::Result<T>;

pub async fn upload(State(shared): State<Arc<Shared>>, uri: Uri, body: Body) -> Answer {
    let name = parameter(&uri, "name").ok_or_else(|| Refused::invalid("an upload needs its file's name"))?;
    let discard = parameter(&uri, "discard").is_some_and(|discard| discard == "true");
    let _turn = shared.uploads.acquire().await;
    let bytes = receive(body, MOST_SCENE_BYTES).await.ok_or_else(|| too_large(MOST_SCENE_BYTES))?;
    // Asked before a long import, and again after it, since somebody may have drawn meanwhile.
    shared.session.call(move |session| session.may_replace(discard)).await?;
    let opening = spawn_blocking(move || Opening::of_bytes(&name, bytes.into())).await;
    let opening = opening.map_err(|_| Refused::failed("the engine failed at this file"))??;
    shared.session.call(move |session| session.may_replace(discard).map(|()| session.open(opening))).await?;
    Ok(StatusCode::NO_CONTENT)
}

pub async fn download(State(shared): State<Arc<Shared>>) -> Outcome<Response> {
    let (name, scene) = shared
        .session
        .call(|session| Ok((session.work.file_name(), session.work.timeline.recording())))
        .await?;
    Ok(attachment(&name, "application/json", scene.to_json().into()))
}

/// The present moment as a drawing. The run goes on while it is drawn.
pub async fn export(State(shared): State<Arc<Shared>>, uri: Uri) -> Outcome<Response> {
    let (ending, media_type) = match parameter(&uri, "format").as_deref() {
        Some("svg") => ("svg", "image/svg+xml"),
        Some("ipe") => ("ipe", "application/xml"),
        _ => return Err(Refused::invalid("an export's format is `svg` or `ipe`")),
    };
    let mut options = ExportOptions::default()
        .with_corridor_map(parameter(&uri, "medial_axis").is_some_and(|is_wanted| is_wanted == "true"));
    options.floor = parameter(&uri, "floor");
    let _turn = shared.uploads.acquire().await;
    let (name, simulation) = shared
        .session
        .call(|session| Ok((session.work.file_name(), session.work.timeline.simulation().clone())))
        .await?;
    let name = Path::new(&name).with_extension(ending).display().to_string();
    let drawing = spawn_blocking(move || {
        let bytes = Still::of_simulation(&simulation).encode(&name, &options).map_err(Refused::invalid)?;
        Ok(attachment(&name, media_type, bytes))
    });
    drawing.await.map_err(|_| Refused::failed("the drawing could not be made"))?
}

fn attachment(name: &str, media_type: &str, bytes: Vec<u8>) -> Response {
    let disposition = format!("attachment; filename*=UTF-8''{}", utf8_percent_encode(name, NON_ALPHANUMERIC));
    ([(header::CONTENT_TYPE, media_type.into()), (header::CONTENT_DISPOSITION, disposition)], bytes)
        .into_response()
}

pub async fn set_background(State(shared): State<Arc<Shared>>, body: Body) -> Answer {
    let _turn = shared.uploads.acquire().await;
    let bytes = receive(body, MOST_PICTURE_BYTES).await.ok_or_else(|| too_large(MOST_PICTURE_BYTES))?;
    let picture = Picture::new(&bytes)?;
    shared.session.call(|session| Ok(session.work.picture.replace(picture))).await?;
    Ok(StatusCode::NO_CONTENT)
}

pub async fn background(State(shared): State<Arc<Shared>>) -> Answer<Response> {
    let picture = shared
        .session
        .call(|session| Ok(session.work.picture.clone()))
        .await?
        .ok_or(StatusCode::NOT_FOUND)?;
    Ok(([(header::CONTENT_TYPE, picture.media_type)], Bytes::from_owner(picture.bytes)).into_response())
}

/// `None` if it is too large, which is known before reading it if it states its length.
async fn receive(body: Body, limit: usize) -> Option<Bytes> {
    if body.size_hint().lower() > limit as u64 { None } else { to_bytes(body, limit).await.ok() }
}

fn too_large(limit: usize) -> (StatusCode, Refused) {
    (StatusCode::PAYLOAD_TOO_LARGE, Refused::invalid(format!("the file is larger than {} MiB", limit >> 20)))
}

fn parameter(uri: &Uri, name: &str) -> Option<String> {
    let value = uri.query()?.split('&').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))?;
    Some(percent_decode_str(&value.replace('+', " ")).decode_utf8_lossy().into_owned())
}
