//! Stores a meshed ground as what it is made from, and only once however many route maps were built on it.

use std::sync::Arc;

use crowdsmith_geometry::Polygon;
use crowdsmith_navigation::{Ground, Key, Patch};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::shared;

#[derive(Serialize, Deserialize)]
struct StoredGround {
    #[serde(with = "shared")]
    polygons: Arc<[Polygon]>,
    patches: Vec<StoredPatch>,
    largest_radius: f64,
}

#[derive(Serialize, Deserialize)]
struct StoredPatch {
    key: Key,
    #[serde(with = "shared")]
    polygons: Arc<[Polygon]>,
    is_barrier: bool,
}

pub(crate) fn serialize<S: Serializer>(ground: &Arc<Ground>, out: S) -> Result<S::Ok, S::Error> {
    let patch = |(&key, patch): (&Key, &Patch)| {
        let Patch { polygons, is_barrier } = patch.clone();
        StoredPatch { key, polygons, is_barrier }
    };
    let stored = || StoredGround {
        polygons: Arc::clone(ground.polygons()),
        patches: ground.patches().iter().map(patch).collect(),
        largest_radius: ground.largest_radius(),
    };
    shared::write(ground, stored, out)
}

pub(crate) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Arc<Ground>, D::Error> {
    shared::read(input, |stored| Arc::new(meshed(stored)))
}

fn meshed(StoredGround { polygons, patches, largest_radius }: StoredGround) -> Ground {
    let patch = |StoredPatch { key, polygons, is_barrier }| (key, Patch { polygons, is_barrier });
    let patches = patches.into_iter().map(patch).collect();
    // The meshes before and after a stroke have most of their tiles in common.
    match shared::latest(|other: &Ground| Arc::ptr_eq(other.polygons(), &polygons)) {
        Some(other) => {
            let mut ground = Ground::clone(&other);
            ground.reshape(polygons, patches, largest_radius);
            ground
        }
        None => Ground::new(polygons, patches, largest_radius),
    }
}
