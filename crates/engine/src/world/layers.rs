//! Each layer's outline and mesh.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_geometry::{Flight, Point, Polygon, free_space, joined};
use crowdsmith_navigation::{Ground, Key, Patch};
use crowdsmith_scene::{Floor, Scene, Shape};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::shapes::local;

/// The flights that open on a floor, each with the number of its end.
type Openings = Vec<(Arc<Flight>, usize)>;

/// A layer's walkable ground, repaired.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Walkable {
    #[serde(with = "crate::snapshot::json")]
    pub source: Floor,
    openings: Openings,
    /// In the scene's coordinates.
    pub polygons: Vec<Polygon>,
    /// In the engine's.
    #[serde(with = "crate::snapshot::shared")]
    pub local: Arc<[Polygon]>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct LayerPlan {
    #[serde(with = "crate::snapshot::shared")]
    pub walkable: Arc<Walkable>,
    #[serde(with = "crate::snapshot::ground")]
    pub ground: Arc<Ground>,
}

/// The outline of each layer, taken from `earlier` where it is unchanged.
pub(super) fn walkable(
    earlier: &[LayerPlan],
    scene: &Scene,
    flights: &[(Arc<Flight>, [usize; 2])],
    origin: Point,
) -> Vec<Arc<Walkable>> {
    let mut openings = vec![Vec::new(); scene.floors.len()];
    for (flight, floors) in flights {
        (0..2).for_each(|end| openings[floors[end]].push((Arc::clone(flight), end)));
    }
    let kept = |layer: usize| earlier.get(layer).map(|plan| &plan.walkable);
    let made = |source: Floor, openings, polygons: Vec<Polygon>| {
        Arc::new(Walkable { source, openings, local: local(&polygons, origin).into(), polygons })
    };
    let floor = |(layer, (floor, openings)): (usize, (&Floor, Openings))| {
        let is_same = |kept: &&Arc<Walkable>| kept.source == *floor && kept.openings == openings;
        kept(layer).filter(is_same).cloned().unwrap_or_else(|| {
            let [walkable, obstacles] =
                [&floor.walkable, &floor.obstacles].map(|shapes| shapes.iter().flat_map(Shape::polygons));
            let ends = Vec::from_iter(openings.iter().map(|(flight, end)| (&**flight, *end)));
            made(floor.clone(), openings.clone(), joined(free_space(walkable, obstacles), &ends))
        })
    };
    let mut layers: Vec<_> = scene.floors.par_iter().zip(openings).enumerate().map(floor).collect();
    let cars = scene.lifts.iter().map(|_| &[][..]);
    for polygons in flights.iter().map(|(flight, _)| flight.footprint()).chain(cars) {
        let kept = kept(layers.len()).filter(|kept| kept.polygons == polygons).cloned();
        layers.push(kept.unwrap_or_else(|| made(Floor::new(""), Vec::new(), polygons.to_vec())));
    }
    layers
}

/// Brings each floor's mesh up to date.
pub(super) fn meshed(
    earlier: Vec<LayerPlan>,
    walkables: Vec<Arc<Walkable>>,
    patches: Vec<BTreeMap<Key, Patch>>,
    largest_radius: f64,
) -> Vec<LayerPlan> {
    let mut earlier = earlier.into_iter();
    let floor = |(walkable, patches): (Arc<Walkable>, BTreeMap<Key, Patch>)| {
        let polygons = Arc::clone(&walkable.local);
        let ground = match earlier.next() {
            None => Arc::new(Ground::new(polygons, patches, largest_radius)),
            Some(LayerPlan { mut ground, .. }) => {
                if !Arc::ptr_eq(ground.polygons(), &polygons) || ground.largest_radius() != largest_radius {
                    Arc::make_mut(&mut ground).reshape(polygons, patches, largest_radius);
                } else if !ground.patches().keys().eq(patches.keys()) {
                    Arc::make_mut(&mut ground).set_patches(patches);
                }
                ground
            }
        };
        LayerPlan { walkable, ground }
    };
    walkables.into_iter().zip(patches).map(floor).collect()
}
