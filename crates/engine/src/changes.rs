//! What follows for people, routes and knowledge when an edit or the timeline changes the world.

use crowdsmith_scene::Crowd;

use crate::crowds::PlacedCrowd;
use crate::journeys::Stories;
use crate::knowledge::{Belief, Knowledge};
use crate::random::Purpose;
use crate::simulation::Simulation;
use crate::source::Source;
use crate::world::World;

impl Simulation {
    /// Makes the changes that the timeline has for this step.
    pub(crate) fn follow_timeline(&mut self) {
        if self.world.next_change.is_some_and(|step| step <= self.step) {
            let mut world = self.world.clone();
            world.update(&self.scene, self.step);
            self.enter(world);
            self.plan_flows(&[]);
        }
    }

    /// Moves on to a changed world.
    pub(crate) fn enter(&mut self, world: World) {
        let earlier = std::mem::replace(&mut self.world, world);
        self.revision += 1;
        self.stories = Stories::new(&self.scene, &mut self.world.names);
        let knowledge_is_switched = self.update_knowledge(&earlier);
        self.routes.update(&self.world);
        if knowledge_is_switched
            || earlier.kinds.iter().any(|(name, kind)| self.world.kind(name).profile != kind.profile)
        {
            self.replan_everyone();
        }
        self.follow_venues(&earlier.venues);
        self.people.walkers.iter_mut().for_each(|walker| walker.is_in_the_open = false);
        self.people.notice_barriers(&earlier, &self.world);
    }

    /// Gives everyone their profile afresh and the direct plan for their errand.
    pub(crate) fn replan_everyone(&mut self) {
        (0..self.people.len()).for_each(|rank| self.people.fit(rank, &self.world));
        self.people.reunite(&self.world);
        for rank in 0..self.people.len() {
            let plan = self.routes.request(&self.world, self.people.errand(rank, &self.world));
            self.people.walkers[rank].change_plan(plan);
            self.people.record_mut(rank).settled = 0;
        }
    }

    /// Returns whether news has begun or ceased to take time.
    fn update_knowledge(&mut self, earlier: &World) -> bool {
        let is_switched = self.scene.knowledge.is_some() != self.knowledge.is_some();
        match self.scene.knowledge {
            Some(settings) => {
                let knowledge =
                    self.knowledge.get_or_insert_with(|| Knowledge::new(settings, earlier, &mut self.routes));
                knowledge.update(settings, self.step, &self.world, &mut self.routes);
            }
            None if is_switched => {
                self.knowledge = None;
                self.routes.set_common_knowledge(None);
                self.people.records_mut().for_each(|record| record.belief = Belief::default());
            }
            None => {}
        }
        is_switched
    }

    pub(crate) fn add_crowds(&mut self, crowds: Vec<PlacedCrowd>) {
        self.people.reserve(crowds.iter().map(|crowd| crowd.spots.len()).sum());
        let names = Vec::from_iter(crowds.iter().map(|crowd| crowd.source.name));
        for PlacedCrowd { source, spots, .. } in crowds {
            let mut added = Vec::new();
            for party in source.parties(spots.len()) {
                // The way depends on all of a party, so nobody sets off until all are there.
                for number in party.numbers() {
                    let (newcomer, spot) = (source.draw(number, party, &self.world), spots[number as usize]);
                    added.push((
                        self.people.add(&newcomer, (source.floor, spot), self.step, &self.world),
                        newcomer,
                    ));
                }
                added.drain(..).for_each(|(rank, newcomer)| self.launch(rank, &newcomer));
            }
        }
        self.plan_flows(&names);
    }

    /// Gives the people of a crowd its new exits.
    pub(crate) fn redirect_crowd(&mut self, crowd: &Crowd) {
        let source = Source::new(crowd.into(), &self.scene, &mut self.world);
        for rank in 0..self.people.len() {
            let record = self.people.record_mut(rank);
            if record.source == source.name {
                let (was_leaving, exit) = (
                    record.target == record.exit,
                    source.exit(record.common.for_purpose(Purpose::Exit).share()),
                );
                record.exit = exit;
                if was_leaving {
                    record.target = exit;
                    self.resume(rank);
                }
            }
        }
    }
}
