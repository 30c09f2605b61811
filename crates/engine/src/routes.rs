//! The route maps that people share, and the queue in which they are built.

use std::collections::VecDeque;
use std::sync::Arc;

use crowdsmith_navigation::{Atlas, AtlasBuilder, Costs, Ground, Key, RouteMap};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::basis::{Basis, Recipe};
use crate::names::Name;
use crate::random::mix;
use crate::tolls::Tolls;
use crate::world::{Target, World};

/// The maps that are worked on side by side. It is fixed, so that no result depends on the number of threads.
const BUILT_AT_ONCE: usize = 4;

/// The memory that maps for states of knowledge may take. Beyond it, people who would need yet another map are
/// given the one for the world as it really is.
const KNOWLEDGE_BUDGET: usize = 512 << 20;

/// The steps for which such a map is kept after its last use, with room to spare and without.
const SHELF_LIFE: [u64; 2] = [1200, 50];

/// Names a plan for as long as somebody holds it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct PlanId(u32);

impl PlanId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What people who share a route map have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Errand {
    pub target: Target,
    pub mover: Name,
}

/// An errand with a fingerprint of what is taken to be shut, or zero for what really is.
pub(crate) type Family = (Errand, u64);

/// The route maps of all layers and what they are for. While a new atlas is being built, people keep to the old one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Plan {
    pub errand: Errand,
    /// What it takes to be shut, in rising order. Without this it follows what really is.
    pub heeded: Option<Arc<[Key]>>,
    pub family: Family,
    last_used: u64,
    /// Present in a plan that avoids jams.
    pub tolls: Option<Arc<Tolls>>,
    basis: Basis,
    #[serde(skip)]
    atlas: Option<Arc<Atlas>>,
    /// Present when the atlas is.
    recipe: Option<Recipe>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Job {
    plan: PlanId,
    #[serde(skip)]
    builder: Option<AtlasBuilder>,
    /// Present when the builder is.
    recipe: Option<Recipe>,
    /// The units that the builder has done.
    done: usize,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Routes {
    plans: Vec<Option<Plan>>,
    spare: Vec<PlanId>,
    /// The plan without tolls for each family.
    direct: FxHashMap<Family, PlanId>,
    /// What everybody takes to be shut, in a scene where news takes time to spread.
    common: Option<(Arc<[Key]>, u64)>,
    /// The size of the maps for states of knowledge, and the step, when they were last counted.
    knowledge_bytes: usize,
    counted_at: u64,
    jobs: VecDeque<Job>,
    /// How many maps have been built.
    pub built: u64,
}

impl Routes {
    #[inline]
    pub fn plan(&self, plan: PlanId) -> Option<&Plan> {
        self.plans.get(plan.index())?.as_ref()
    }

    /// `None` until the plan's first atlas is built.
    #[inline]
    pub fn atlas(&self, plan: PlanId) -> Option<&Atlas> {
        self.plan(plan)?.atlas.as_deref()
    }

    #[inline]
    pub fn map(&self, plan: PlanId, layer: u16) -> Option<&RouteMap> {
        self.atlas(plan)?.map(layer)
    }

    /// What the plan's present map of a layer was built from.
    pub fn basis(&self, plan: PlanId, layer: u16) -> Option<(&Ground, &Costs)> {
        let (recipe, layer) = (self.plan(plan)?.recipe.as_ref()?, usize::from(layer));
        Some((&recipe.grounds.get(layer)?.0, &recipe.basis.layers.get(layer)?.costs))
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

    /// Says what everybody takes to be shut, or with `None` that everybody knows of each change at once.
    pub fn set_common_knowledge(&mut self, shut: Option<Vec<Key>>) {
        self.common = shut.map(|shut| (Arc::from(&shut[..]), fingerprint(&shut)));
    }

    /// The plan for an errand by common knowledge. It is queued if it is new.
    pub fn request(&mut self, world: &World, errand: Errand) -> PlanId {
        let known = self.reuse((errand, self.common.as_ref().map_or(0, |common| common.1)));
        known.unwrap_or_else(|| {
            self.add(world, errand, self.common.as_ref().map(|common| Arc::clone(&common.0)), None)
        })
    }

    /// The plan for an errand that takes these to be shut, if the budget allows.
    pub fn request_heeding(&mut self, world: &World, errand: Errand, heeded: &[Key]) -> PlanId {
        self.reuse((errand, fingerprint(heeded))).unwrap_or_else(|| {
            match self.knowledge_bytes < KNOWLEDGE_BUDGET {
                true => self.add(world, errand, Some(heeded.into()), None),
                false => self.reuse((errand, 0)).unwrap_or_else(|| self.add(world, errand, None, None)),
            }
        })
    }

    /// The plan of the same family as another, with these tolls or without any.
    pub fn request_like(
        &mut self,
        world: &World,
        other: PlanId,
        tolls: Option<Arc<Tolls>>,
    ) -> Option<PlanId> {
        let Plan { errand, heeded, family, .. } = self.plan(other)?;
        let (errand, heeded, family) = (*errand, heeded.clone(), *family);
        Some(
            self.reuse(family)
                .filter(|_| tolls.is_none())
                .unwrap_or_else(|| self.add(world, errand, heeded, tolls)),
        )
    }

    /// Drops the maps for states of knowledge that nobody has used for a while.
    pub fn collect_garbage(&mut self, held: impl Iterator<Item = PlanId>, step: u64) {
        self.counted_at = step;
        if self.plans().all(|(_, plan)| plan.heeded.is_none()) {
            return;
        }
        held.for_each(|plan| self.plans[plan.index()].iter_mut().for_each(|plan| plan.last_used = step));
        let shelf_life = SHELF_LIFE[usize::from(self.knowledge_bytes > KNOWLEDGE_BUDGET / 2)];
        let is_stale =
            |plan: &Plan| plan.heeded.is_some() && plan.tolls.is_none() && plan.last_used + shelf_life < step;
        Vec::from_iter(self.plans().filter(|(_, plan)| is_stale(plan)).map(|(id, _)| id))
            .into_iter()
            .for_each(|id| self.remove(id));
        let maps =
            self.plans().filter(|(_, plan)| plan.heeded.is_some()).filter_map(|(id, _)| self.atlas(id));
        self.knowledge_bytes = maps.map(Atlas::bytes).sum();
    }

    /// Forgets a plan that nobody holds.
    pub fn remove(&mut self, id: PlanId) {
        if let Some(plan) = self.plans[id.index()].take() {
            if plan.tolls.is_none() {
                self.direct.remove(&plan.family);
            }
            self.jobs.retain(|job| job.plan != id);
            self.spare.push(id);
        }
    }

    /// Queues the plans that a change of the world has outdated.
    pub fn update(&mut self, world: &World) {
        for (id, plan) in (0..).map(PlanId).zip(&mut self.plans) {
            let Some(plan) = plan else { continue };
            let basis = Basis::new(world, plan.errand, plan.heeded.as_deref());
            if !basis.is_same(&plan.basis) {
                plan.basis = basis;
                match self.jobs.iter_mut().find(|job| job.plan == id) {
                    Some(job) => *job = Job::new(id),
                    None => self.jobs.push_back(Job::new(id)),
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
                    let recipe = self.jobs.remove(index).and_then(|job| job.recipe);
                    if let Some(plan) = &mut self.plans[id.index()] {
                        (plan.atlas, plan.recipe) = (Some(Arc::new(builder.finish())), recipe);
                    }
                    self.built += 1;
                    renewed.push(id);
                }
            }
        }
        renewed
    }

    /// Makes the maps that a snapshot leaves out, each as far as it had got.
    pub fn rebuild(&mut self) {
        self.plans.par_iter_mut().flatten().for_each(|plan| {
            plan.atlas =
                plan.recipe.as_ref().map(|recipe| Arc::new(recipe.start(plan.tolls.as_deref()).finish()));
        });
        let plans = &self.plans;
        self.jobs.par_iter_mut().for_each(|job| {
            let plan = plans.get(job.plan.index()).and_then(Option::as_ref);
            job.builder =
                job.recipe.as_ref().zip(plan).map(|(recipe, plan)| recipe.start(plan.tolls.as_deref()));
            job.builder.iter_mut().for_each(|builder| _ = builder.advance(job.done));
        });
    }

    fn reuse(&mut self, family: Family) -> Option<PlanId> {
        let id = *self.direct.get(&family)?;
        self.plans[id.index()].as_mut()?.last_used = self.counted_at;
        Some(id)
    }

    fn add(
        &mut self,
        world: &World,
        errand: Errand,
        heeded: Option<Arc<[Key]>>,
        tolls: Option<Arc<Tolls>>,
    ) -> PlanId {
        let id = self.spare.pop().unwrap_or_else(|| {
            self.plans.push(None);
            PlanId(self.plans.len() as u32 - 1)
        });
        let (family, basis) = (
            (errand, heeded.as_deref().map_or(0, fingerprint)),
            Basis::new(world, errand, heeded.as_deref()),
        );
        if tolls.is_none() {
            self.direct.insert(family, id);
        }
        if heeded.is_some() {
            // Until the next count, a new map is reckoned at what maps usually take for each triangle.
            self.knowledge_bytes += 300 * world.triangle_count();
        }
        self.plans[id.index()] = Some(Plan {
            errand,
            heeded,
            family,
            last_used: self.counted_at,
            tolls,
            basis,
            atlas: None,
            recipe: None,
        });
        self.jobs.push_back(Job::new(id));
        id
    }
}

/// Never zero.
fn fingerprint(keys: &[Key]) -> u64 {
    keys.iter().fold(1, |hash, key| mix(hash ^ u64::from(key.0) << 1)) | 1
}

impl Job {
    fn new(plan: PlanId) -> Self {
        Self { plan, builder: None, recipe: None, done: 0 }
    }

    /// Returns the work done.
    fn advance(&mut self, world: &World, plan: &Plan, work: usize) -> usize {
        let builder = self.builder.get_or_insert_with(|| {
            self.recipe.insert(Recipe::new(world, plan.basis.clone())).start(plan.tolls.as_deref())
        });
        let done = builder.advance(work);
        self.done += done;
        done
    }
}
