//! Finds a route map that suits what someone knows.
//!
//! With n changes there are 2ⁿ things one might know, but few of them matter to any one way. So a map heeds only
//! the barriers that got in somebody's way: start with every contested one open, and shut the first on the way
//! that the person knows to be shut, until none is left. The result is as short as a way that heeds all they know,
//! and people who know different things that make no difference share it.

use crowdsmith_geometry::Point;
use crowdsmith_navigation::{Atlas, Key, SQUEEZE_MARGIN, Section};

use super::Knowledge;
use crate::journeys::Phase;
use crate::people::People;
use crate::routes::{PlanId, Routes};
use crate::world::World;

impl Knowledge {
    /// Returns whether the person's plan now suits them. If not, a map that they need is being built.
    pub(super) fn replan(
        &self,
        rank: usize,
        people: &mut People,
        world: &World,
        routes: &mut Routes,
    ) -> bool {
        let (record, walker) = (people.record(rank), &people.walkers[rank]);
        if record.phase != Phase::Travelling {
            return true;
        }
        let known = self.beliefs.shut(record.belief);
        let traveller = Traveller {
            world,
            known: &known,
            layer: people.bodies.layer[rank],
            position: people.position(rank),
            guess: walker.triangle,
            radius: f64::from(people.bodies.radius(rank)),
        };
        let held = routes.plan(walker.plan).and_then(|plan| plan.heeded.as_deref());
        if let Some(heeded) = held.filter(|heeded| heeded.iter().all(|key| known.binary_search(key).is_ok()))
        {
            match routes.atlas(walker.plan) {
                None => return false,
                Some(map)
                    if heeded.len() == known.len() || traveller.first_surprise(map, heeded).is_none() =>
                {
                    return true;
                }
                Some(_) => {}
            }
        }
        let errand = people.errand(rank, world);
        let mut heeded: Vec<Key> = known.iter().copied().filter(|&key| !self.is_contested(key)).collect();
        let mut hopeful: Option<(PlanId, Key)> = None;
        loop {
            let plan = routes.request_heeding(world, errand, &heeded);
            let Some(map) = routes.atlas(plan) else { return false };
            let is_stand_in = routes.plan(plan).is_some_and(|plan| plan.heeded.is_none());
            match traveller.first_surprise(map, &heeded).filter(|_| !is_stand_in) {
                Some(key) => {
                    heeded.insert(heeded.partition_point(|&other| other < key), key);
                    hopeful = Some((plan, key));
                }
                None => {
                    // Someone who knows no way goes to wait where they would see one open.
                    let is_stranded = || people.sections(rank, map).next().is_none();
                    let to_look = hopeful.filter(|&(_, key)| {
                        is_stranded() && !self.can_watch(world, key, (traveller.layer, traveller.position))
                    });
                    people.walkers[rank].change_plan(to_look.map_or(plan, |(plan, _)| plan));
                    return true;
                }
            }
        }
    }
}

struct Traveller<'a> {
    world: &'a World,
    /// What they take to be shut, in rising order.
    known: &'a [Key],
    layer: u16,
    position: Point,
    guess: u32,
    radius: f64,
}

impl Traveller<'_> {
    /// The first thing on their way that they know to be shut but the map does not.
    ///
    /// The test is by distance, since the map's mesh may be older than the barrier. A way that passes nearer than
    /// a body's width counts too, as it may lead through a gap that is too narrow.
    fn first_surprise(&self, atlas: &Atlas, heeded: &[Key]) -> Option<Key> {
        let mut sections = atlas.sections(self.layer, self.guess, self.position);
        sections.find_map(|section| self.surprise_in(&section, heeded))
    }

    fn surprise_in(&self, section: &Section, heeded: &[Key]) -> Option<Key> {
        let unheeded = self.known.iter().copied().filter(|key| heeded.binary_search(key).is_err());
        let is_unheeded = |goal: &Key| unheeded.clone().any(|key| key == *goal);
        let Some(way) = section.way else { return Some(section.goal).filter(is_unheeded) };
        let closures = unheeded.clone().filter_map(|key| Some((key, self.world.closures.get(&key)?)));
        let barriers: Vec<_> = closures
            .filter(|(_, closure)| closure.role.is_barrier() && closure.layer == section.layer)
            .collect();
        let on_the_way = way.legs().take_while(|_| !barriers.is_empty()).find_map(|leg| {
            let near = barriers
                .iter()
                .filter(|(_, barrier)| barrier.outline.is_near(leg.line, 2.0 * self.radius + SQUEEZE_MARGIN));
            let distance =
                |outline: &crate::world::Outline| outline.bounds.centre().distance_squared(leg.line.from);
            near.min_by(|one, other| distance(&one.1.outline).total_cmp(&distance(&other.1.outline)))
                .map(|&(key, _)| key)
        });
        on_the_way.or_else(|| Some(way.goal()).filter(is_unheeded))
    }
}
