//! What follows for people, routes and knowledge when an edit or the timeline changes the world.

use crowdsmith_geometry::{Bounds, Point};
use crowdsmith_scene::{Crowd, Fault, Place};

use crate::crowds::PlacedCrowd;
use crate::journeys::Stories;
use crate::knowledge::{Belief, Knowledge};
use crate::random::Purpose;
use crate::simulation::Simulation;
use crate::site::footing;
use crate::source::Source;
use crate::units::Spot;
use crate::world::World;

impl Simulation {
    /// Makes the changes that the timeline has for this step.
    pub(crate) fn follow_timeline(&mut self) {
        if self.world.next_change.is_some_and(|step| step <= self.step) {
            let mut world = self.world.clone();
            world.update(&self.scene, self.step);
            self.enter(world);
        }
    }

    /// Moves on to a changed world.
    pub(crate) fn enter(&mut self, world: World) {
        let earlier = std::mem::replace(&mut self.world, world);
        self.revision += 1;
        self.stories = Stories::new(&self.scene, &mut self.world.names);
        let knowledge_is_switched = self.update_knowledge(&earlier);
        self.diversions.forget_floors_from(self.world.floors.len());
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
        for rank in 0..self.people.len() {
            self.people.fit(rank, &self.world);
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
        for PlacedCrowd { source, spots, .. } in crowds {
            for (number, spot) in (0..).zip(spots) {
                let newcomer = source.draw(number, &self.world);
                let rank = self.people.add(&newcomer, (source.floor, spot), self.step, &self.world);
                self.launch(rank, &newcomer);
            }
        }
    }

    /// Gives the people of a crowd its new exits.
    pub(crate) fn redirect_crowd(&mut self, crowd: &Crowd) {
        let source = Source::new(crowd.into(), &self.scene, &mut self.world);
        for rank in 0..self.people.len() {
            let record = self.people.record_mut(rank);
            if record.source == source.name {
                let (was_leaving, exit) = (
                    record.target == record.exit,
                    source.exit(record.random.for_purpose(Purpose::Exit).share()),
                );
                record.exit = exit;
                if was_leaving {
                    record.target = exit;
                    self.resume(rank);
                }
            }
        }
    }

    /// The nearest footing for each of these people whose ground a new outline has taken away.
    pub(crate) fn refuges(
        &self,
        world: &World,
        ranks: impl Iterator<Item = usize>,
    ) -> Result<Vec<(usize, Spot)>, Fault> {
        let floors = self.world.floors.iter().zip(&world.floors);
        let is_reshaped: Vec<bool> = floors
            .map(|(before, after)| !std::sync::Arc::ptr_eq(&before.walkable, &after.walkable))
            .collect();
        let (bodies, mut refuges, mut guess) = (&self.people.bodies, Vec::new(), 0);
        for rank in ranks
            .take_while(|_| is_reshaped.contains(&true))
            .filter(|&rank| is_reshaped[usize::from(bodies.floor[rank])])
        {
            let (floor, position) = (bodies.floor[rank], self.people.position(rank));
            let spot = footing(world, floor, position, &mut guess)
                .or_else(|| refuge(world, floor, position, f64::from(bodies.radius(rank))));
            let place = Place::root().key("floors").index(usize::from(floor));
            let spot = spot.ok_or_else(|| {
                Fault::error(place, "this would leave the people on the floor no ground to stand on")
            })?;
            refuges.extend((spot != bodies.spot(rank)).then_some((rank, spot)));
        }
        Ok(refuges)
    }
}

/// A spot just inside the wall that is nearest to a point outside the ground.
fn refuge(world: &World, floor: u16, point: Point, radius: f64) -> Option<Spot> {
    let walls = world.floors[usize::from(floor)].ground.walls();
    let nearest_within = |range: f64| {
        let near = walls
            .within(Bounds::around([point]).grown(range))
            .map(|wall| wall.segment)
            .filter(|wall| wall.distance(point) <= range);
        near.min_by_key(|wall| [wall.distance(point), wall.from.x, wall.from.y].map(f64::to_bits))
    };
    let wall = (0..10).find_map(|power| nearest_within(f64::from(1 << (2 * power))))?;
    let edge = wall.at(wall.nearest_share(point).clamp(0.01, 0.99));
    let inside = edge + wall.span().perp().normalize_or_zero() * radius;
    footing(world, floor, inside, &mut 0).or_else(|| footing(world, floor, edge, &mut 0))
}
