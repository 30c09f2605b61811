//! Regions as weighted areas of the mesh. They are left out unless somebody's profile weighs them.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_geometry::{Bounds, Polygon, union};
use crowdsmith_navigation::{Key, Patch, Ranked};
use crowdsmith_scene::{Region, Scene};
use serde::{Deserialize, Serialize};

use super::shapes::{Recipe, Revision, local};
use super::{Kind, Kinds};
use crate::names::Name;
use crate::timetable::Clock;

/// The metres between the points at which routes may cross a region's outline, on small and on large maps.
const FINEST_SPACING: f64 = 1.0;
const COARSEST_SPACING: f64 = 8.0;

/// The spacing grows once a map is more than this many of the finest across.
const SPACINGS_ACROSS: f64 = 200.0;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Terrain(BTreeMap<Name, Arc<Ranked<f64>>>);

impl Terrain {
    pub fn update(&mut self, scene: &Scene, kinds: &Kinds, shapes: &mut Revision, clock: &mut Clock) {
        let is_weighed =
            |region: &Region| kinds.iter().any(|(_, kind)| kind.profile.weights.get(&region.kind).is_some());
        // An unweighed region matters only where it hides a weighed one that is listed before it.
        let regions =
            &scene.regions[scene.regions.iter().position(is_weighed).unwrap_or(scene.regions.len())..];
        let across =
            Bounds::around(regions.iter().flat_map(|region| region.shape.points())).size().max_element();
        let spacing = (across / SPACINGS_ACROSS).ceil().clamp(FINEST_SPACING, COARSEST_SPACING);
        let mut areas: Vec<(Key, &str)> = Vec::new();
        for run in regions.chunk_by(|one, other| {
            (&one.kind, &one.floor, &one.active) == (&other.kind, &other.floor, &other.active)
        }) {
            let recipe = Recipe::new("region", &run[0].id).with_numbers([spacing]);
            let recipe =
                run.iter().fold(recipe, |recipe, region| recipe.with_polygons(region.shape.polygons()));
            let key = shapes.add(shapes.floor(&run[0].floor), recipe, |origin| {
                let polygons: Vec<Polygon> =
                    run.iter().flat_map(|region| local(region.shape.polygons(), origin)).collect();
                Patch::costed(&union(&polygons), spacing)
            });
            areas.extend(clock.is_active(&run[0].active).then_some((key, run[0].kind.as_str())));
        }
        let weights = |kind: &Kind| {
            areas.iter().map(|&(key, name)| (key, kind.profile.weights.get(name).unwrap_or(1.0))).collect()
        };
        let weighing = kinds.iter().filter(|(_, kind)| !kind.profile.weights.is_empty());
        self.0 = weighing.map(|(name, kind)| (name, Arc::new(weights(kind)))).collect();
    }

    pub fn weights(&self, mover: Name) -> Arc<Ranked<f64>> {
        self.0.get(&mover).cloned().unwrap_or_default()
    }
}
