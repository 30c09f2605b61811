//! The route maps that people share, and the queue in which they are built.

use std::collections::VecDeque;
use std::sync::Arc;

use crowdsmith_geometry::Polygon;
use crowdsmith_navigation::{Costs, Goal, MapBuilder, RouteMap};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::names::Name;
use crate::tolls::Tolls;
use crate::world::{Target, World};

/// The maps that are worked on side by side. It is fixed, so that no result depends on the number of threads.
const BUILT_AT_ONCE: usize = 4;

/// Names a plan for as long as somebody holds it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PlanId(u32);

impl PlanId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What people who share a route map have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Errand {
    pub floor: u16,
    pub target: Target,
    pub mover: Name,
}

/// All that a map depends on. It is rebuilt only when this changes.
#[derive(Clone, Debug)]
struct Basis {
    outline: Arc<[Polygon]>,
    goals: Vec<Goal>,
    costs: Costs,
}

impl Basis {
    fn new(world: &World, errand: Errand) -> Self {
        let outline = Arc::clone(world.floors[usize::from(errand.floor)].ground.polygons());
        Self { outline, goals: world.goals(errand.floor, errand.target), costs: world.costs(errand.mover) }
    }

    fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.outline, &other.outline) && self.goals == other.goals && self.costs == other.costs
    }
}

/// A route map and what it is for. While a new map is being built, people keep to the old one.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub errand: Errand,
    /// Present in a plan that avoids jams.
    pub tolls: Option<Arc<Tolls>>,
    basis: Basis,
    map: Option<Arc<RouteMap>>,
}

#[derive(Clone, Debug)]
struct Job {
    plan: PlanId,
    builder: Option<MapBuilder>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Routes {
    plans: Vec<Option<Plan>>,
    spare: Vec<PlanId>,
    /// The plan without tolls for each errand.
    direct: FxHashMap<Errand, PlanId>,
    jobs: VecDeque<Job>,
    /// How many maps have been built.
    pub built: u64,
}

impl Routes {
    #[inline]
    pub fn plan(&self, plan: PlanId) -> Option<&Plan> {
        self.plans.get(plan.index())?.as_ref()
    }

    /// `None` until the plan's first map is built.
    #[inline]
    pub fn map(&self, plan: PlanId) -> Option<&RouteMap> {
        self.plan(plan)?.map.as_deref()
    }

    pub fn plans(&self) -> impl Iterator<Item = (PlanId, &Plan)> {
        (0..).map(PlanId).zip(&self.plans).filter_map(|(id, plan)| Some((id, plan.as_ref()?)))
    }

    /// One more than the highest index of a plan.
    pub fn capacity(&self) -> usize {
        self.plans.len()
    }

    pub fn is_busy(&self) -> bool {
        !self.jobs.is_empty()
    }

    /// The plan for an errand, which is queued if it is new.
    pub fn request(&mut self, world: &World, errand: Errand) -> PlanId {
        self.direct.get(&errand).copied().unwrap_or_else(|| {
            let plan = self.add(world, errand, None);
            self.direct.insert(errand, plan);
            plan
        })
    }

    /// Queues a new plan for an errand that pays these tolls.
    pub fn request_detour(&mut self, world: &World, errand: Errand, tolls: Arc<Tolls>) -> PlanId {
        self.add(world, errand, Some(tolls))
    }

    /// Forgets a plan that nobody holds.
    pub fn remove(&mut self, id: PlanId) {
        if let Some(plan) = self.plans[id.index()].take() {
            if plan.tolls.is_none() {
                self.direct.remove(&plan.errand);
            }
            self.jobs.retain(|job| job.plan != id);
            self.spare.push(id);
        }
    }

    /// Queues the plans that a change of the world has outdated.
    pub fn update(&mut self, world: &World) {
        for (id, plan) in (0..).map(PlanId).zip(&mut self.plans) {
            let Some(plan) = plan else { continue };
            let basis = Basis::new(world, plan.errand);
            if !basis.is_same(&plan.basis) {
                plan.basis = basis;
                match self.jobs.iter_mut().find(|job| job.plan == id) {
                    Some(job) => job.builder = None,
                    None => self.jobs.push_back(Job { plan: id, builder: None }),
                }
            }
        }
    }

    /// Does about `work` units of building, and returns the plans that have a new map.
    pub fn advance(&mut self, world: &World, mut work: usize) -> Vec<PlanId> {
        let mut renewed = Vec::new();
        while work >= BUILT_AT_ONCE && self.is_busy() {
            let count = self.jobs.len().min(BUILT_AT_ONCE);
            let (plans, share) = (&self.plans, work / count);
            let advance = |job: &mut Job| {
                plans[job.plan.index()].as_ref().map_or(0, |plan| job.advance(world, plan, share))
            };
            work =
                work.saturating_sub(self.jobs.make_contiguous()[..count].par_iter_mut().map(advance).sum());
            for index in (0..count).rev() {
                if let Some(builder) = self.jobs[index].builder.take_if(|builder| builder.is_done()) {
                    let id = self.jobs[index].plan;
                    self.jobs.remove(index);
                    self.plans[id.index()]
                        .iter_mut()
                        .zip([builder])
                        .for_each(|(plan, builder)| plan.map = Some(Arc::new(builder.finish())));
                    self.built += 1;
                    renewed.push(id);
                }
            }
        }
        renewed
    }

    fn add(&mut self, world: &World, errand: Errand, tolls: Option<Arc<Tolls>>) -> PlanId {
        let id = self.spare.pop().unwrap_or_else(|| {
            self.plans.push(None);
            PlanId(self.plans.len() as u32 - 1)
        });
        self.plans[id.index()] = Some(Plan { errand, tolls, basis: Basis::new(world, errand), map: None });
        self.jobs.push_back(Job { plan: id, builder: None });
        id
    }
}

impl Job {
    /// Returns the work done.
    fn advance(&mut self, world: &World, plan: &Plan, work: usize) -> usize {
        let mesh = world.floors[usize::from(plan.errand.floor)].ground.mesh();
        // Clearing a new map's tables takes about a unit for every four triangles.
        let setting_up = if self.builder.is_none() { mesh.triangles().len() / 4 + 1 } else { 0 };
        let builder = self.builder.get_or_insert_with(|| {
            let Basis { mut goals, mut costs, .. } = plan.basis.clone();
            if let Some(tolls) = &plan.tolls {
                tolls.charge(mesh, plan.errand.floor, &mut goals, &mut costs);
            }
            MapBuilder::new(mesh, &goals, &costs)
        });
        setting_up + builder.advance(work.saturating_sub(setting_up))
    }
}
