//! Stores a scene as JSON, and only once if no edit has parted it from the scene at time 0.

use std::sync::Arc;

use crowdsmith_scene::Scene;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{json, shared};

#[derive(Serialize, Deserialize)]
struct StoredScene(#[serde(with = "json")] Arc<Scene>);

pub(crate) fn serialize<S: Serializer>(scene: &Arc<Scene>, out: S) -> Result<S::Ok, S::Error> {
    shared::write(scene, || StoredScene(Arc::clone(scene)), out)
}

pub(crate) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Arc<Scene>, D::Error> {
    shared::read(input, |StoredScene(scene)| scene)
}
