//! Each floor's outline and mesh.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_geometry::{Point, Polygon, free_space};
use crowdsmith_navigation::{Ground, Key, Patch};
use crowdsmith_scene::{Floor, Scene, Shape};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::shapes::local;

/// A floor's walkable ground, repaired.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Walkable {
    #[serde(with = "crate::snapshot::json")]
    pub source: Floor,
    /// In the scene's coordinates.
    pub polygons: Vec<Polygon>,
    /// In the engine's.
    #[serde(with = "crate::snapshot::shared")]
    pub local: Arc<[Polygon]>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct FloorPlan {
    #[serde(with = "crate::snapshot::shared")]
    pub walkable: Arc<Walkable>,
    #[serde(with = "crate::snapshot::ground")]
    pub ground: Arc<Ground>,
}

/// The outline of each of the scene's floors, taken from `earlier` where it is unchanged.
pub(super) fn walkable(earlier: &[FloorPlan], scene: &Scene, origin: Point) -> Vec<Arc<Walkable>> {
    let walkable = |(index, floor): (usize, &Floor)| {
        let kept = earlier.get(index).map(|plan| &plan.walkable).filter(|walkable| walkable.source == *floor);
        kept.cloned().unwrap_or_else(|| {
            let polygons = free_space(
                floor.walkable.iter().flat_map(Shape::polygons),
                floor.obstacles.iter().flat_map(Shape::polygons),
            );
            Arc::new(Walkable { source: floor.clone(), local: local(&polygons, origin).into(), polygons })
        })
    };
    scene.floors.par_iter().enumerate().map(walkable).collect()
}

/// Brings each floor's mesh up to date.
pub(super) fn meshed(
    earlier: Vec<FloorPlan>,
    walkables: Vec<Arc<Walkable>>,
    patches: Vec<BTreeMap<Key, Patch>>,
    largest_radius: f64,
) -> Vec<FloorPlan> {
    let mut earlier = earlier.into_iter();
    let floor = |(walkable, patches): (Arc<Walkable>, BTreeMap<Key, Patch>)| {
        let polygons = Arc::clone(&walkable.local);
        let ground = match earlier.next() {
            None => Arc::new(Ground::new(polygons, patches, largest_radius)),
            Some(FloorPlan { mut ground, .. }) => {
                if !Arc::ptr_eq(ground.polygons(), &polygons) || ground.largest_radius() != largest_radius {
                    Arc::make_mut(&mut ground).reshape(polygons, patches, largest_radius);
                } else if !ground.patches().keys().eq(patches.keys()) {
                    Arc::make_mut(&mut ground).set_patches(patches);
                }
                ground
            }
        };
        FloorPlan { walkable, ground }
    };
    walkables.into_iter().zip(patches).map(floor).collect()
}
