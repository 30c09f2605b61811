//! Regions as weighted areas of the mesh. They are left out unless somebody's profile weighs them or is slowed by them.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_geometry::{Bounds, Polygon, union};
use crowdsmith_navigation::{Key, Patch, Ranked};
use crowdsmith_scene::{Region, ResolvedProfile, Scene, Weights};
use serde::{Deserialize, Serialize};

use super::Kinds;
use super::shapes::{Recipe, Revision, local};
use crate::names::Name;
use crate::timetable::Clock;

/// The metres between the points at which routes may cross a region's outline, on small and on large maps.
const FINEST_SPACING: f64 = 1.0;
const COARSEST_SPACING: f64 = 8.0;

/// The spacing grows once a map is more than this many of the finest across.
const SPACINGS_ACROSS: f64 = 200.0;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Terrain {
    weights: BTreeMap<Name, Arc<Ranked<f64>>>,
    speed_factors: BTreeMap<Name, Arc<Ranked<f64>>>,
}

impl Terrain {
    pub fn update(&mut self, scene: &Scene, kinds: &Kinds, shapes: &mut Revision, clock: &mut Clock) {
        let is_weighed = |region: &Region| {
            let mut tables =
                kinds.iter().flat_map(|(_, kind)| [&kind.profile.weights, &kind.profile.speed_factors]);
            tables.any(|table| table.get(&region.kind).is_some())
        };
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
        let by_profile = |table: fn(&ResolvedProfile) -> &Weights| {
            let tables = kinds.iter().map(|(name, kind)| (name, table(&kind.profile)));
            let by_area = |table: &Weights| {
                areas.iter().map(|&(key, kind)| (key, table.get(kind).unwrap_or(1.0))).collect()
            };
            tables
                .filter(|(_, table)| !table.is_empty())
                .map(|(name, table)| (name, Arc::new(by_area(table))))
                .collect()
        };
        self.weights = by_profile(|profile| &profile.weights);
        self.speed_factors = by_profile(|profile| &profile.speed_factors);
    }

    pub fn weights(&self, mover: Name) -> Arc<Ranked<f64>> {
        self.weights.get(&mover).cloned().unwrap_or_default()
    }

    pub fn has_speed_factors(&self) -> bool {
        !self.speed_factors.is_empty()
    }

    pub fn speed_factors(&self, profile: Name) -> Option<&Ranked<f64>> {
        self.speed_factors.get(&profile).map(|factors| &**factors)
    }
}
