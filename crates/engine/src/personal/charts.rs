//! Keeps what planning needs beside each shared map.
//!
//! All of it is a function of what that map was built from, so dropping it or making it again changes no result.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_navigation::RouteMap;
use crowdsmith_paths::following::{Easing, MeshTerrain, Terrain};

use super::drawn::{Course, Drawn};
use super::manner::Manner;
use super::planners::Chart;
use super::with_scratch;
use crate::routes::{PlanId, Routes};

/// The walls and weights that those who use a map know of.
pub(super) fn terrain(map: &RouteMap, guess: u32) -> impl Terrain + '_ {
    MeshTerrain { mesh: map.mesh(), guess, weight: |triangle| map.weight(triangle) }
}

/// What goes with one map.
#[derive(Clone, Debug)]
pub(super) struct Sheet {
    edition: u32,
    /// Maps that differ only in their goals share it.
    pub chart: Arc<Chart>,
    /// By the fingerprint of the drawn route.
    pub courses: BTreeMap<u64, Arc<Course>>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Charts(BTreeMap<(PlanId, u16), Sheet>);

impl Charts {
    pub fn sheet(&self, plan: PlanId, floor: u16) -> Option<&Sheet> {
        self.0.get(&(plan, floor))
    }

    /// Makes what someone needs who follows a plan on a floor, unless it is there already.
    pub fn prepare(
        &mut self,
        routes: &Routes,
        (plan, floor, edition): (PlanId, u16, u32),
        manner: &Manner,
        drawn: Option<&Drawn>,
    ) -> Option<()> {
        let (map, (ground, costs)) = routes.map(plan, floor).zip(routes.basis(plan, floor))?;
        if self.sheet(plan, floor).is_none_or(|sheet| sheet.edition != edition) {
            let chart = Chart::shared(ground, costs, self.0.values().map(|sheet| &sheet.chart));
            self.0.retain(|&(plan, _), _| routes.plan(plan).is_some());
            self.0.insert((plan, floor), Sheet { edition, chart, courses: BTreeMap::new() });
        }
        let sheet = self.0.get_mut(&(plan, floor))?;
        sheet.chart.prepare(manner, drawn.is_some());
        if let Some(drawn) = drawn.filter(|drawn| !sheet.courses.contains_key(&drawn.fingerprint)) {
            let course = with_scratch(|scratch| {
                let (terrain, vicinity) = (&terrain(map, u32::MAX), &mut scratch.vicinity);
                Course::new(drawn, &mut Easing { terrain, radius: costs.radius, vicinity })
            });
            sheet.courses.insert(drawn.fingerprint, Arc::new(course));
        }
        Some(())
    }

    /// Drops the courses of routes that are no longer in the scene.
    pub fn keep_courses(&mut self, is_wanted: impl Fn(u64) -> bool) {
        self.0.values_mut().for_each(|sheet| sheet.courses.retain(|&route, _| is_wanted(route)));
    }
}
