//! Where the people of each crowd and entrance start, and whether their route map serves them there.

use std::collections::BTreeMap;

use crowdsmith_geometry::Point;
use crowdsmith_navigation::{Atlas, Key};
use crowdsmith_scene::{Place, Scene};
use rayon::prelude::*;

use crate::routes::Errand;
use crate::simulation::Simulation;
use crate::{crowds, entrances};

/// About this many of a party's starts are kept, for questions that are too costly to ask of all.
const SAMPLE: usize = 32;

/// The most spots of one entrance that are looked at.
const MOST_SPOTS: usize = 2000;

/// A crowd or an entrance, by its place in the scene's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Origin {
    Crowd(usize),
    Entrance(usize),
}

impl Origin {
    pub fn place(self) -> Place {
        match self {
            Self::Crowd(index) => crowds::place_of(index),
            Self::Entrance(index) => entrances::place_of(index),
        }
    }

    pub fn name(self, scene: &Scene) -> String {
        match self {
            Self::Crowd(index) => format!("crowd {:?}", scene.crowds[index].id),
            Self::Entrance(index) => format!("entrance {:?}", scene.entrances[index].id),
        }
    }
}

/// How many starts there are of some kind, with a sample that is spread evenly over them.
#[derive(Debug, Default)]
pub(super) struct Tally {
    pub count: usize,
    pub sample: Vec<Point>,
    /// One start in two to this power is kept.
    halvings: u32,
}

impl Tally {
    fn add(&mut self, point: Point) {
        if self.count.is_multiple_of(1 << self.halvings) {
            self.sample.push(point);
        }
        if self.sample.len() == 2 * SAMPLE {
            self.sample = self.sample.iter().step_by(2).copied().collect();
            self.halvings += 1;
        }
        self.count += 1;
    }
}

/// Those of one origin who have one errand.
#[derive(Debug, Default)]
pub(super) struct Party {
    pub floor: u16,
    pub routed: Tally,
    pub stranded: Tally,
    /// Those who start in an exit that they may take, and the first such exit.
    pub in_exit: (Tally, Option<Key>),
}

impl Party {
    pub fn size(&self) -> usize {
        self.routed.count + self.stranded.count + self.in_exit.0.count
    }

    fn add(&mut self, atlas: &Atlas, triangle: Option<u32>, point: Point) {
        let Some(map) = atlas.map(self.floor) else { return };
        match triangle.filter(|&triangle| map.reaches_from(triangle)).map(|triangle| map.goal_at(triangle)) {
            None => self.stranded.add(point),
            Some(None) => self.routed.add(point),
            Some(Some(portal)) if atlas.onward(portal).is_some() => self.routed.add(point),
            Some(Some(exit)) => {
                self.in_exit.0.add(point);
                self.in_exit.1.get_or_insert(exit);
            }
        }
    }
}

pub(super) struct Census {
    /// Sorted by errand first, so that a map made for one can be dropped before the next.
    pub parties: BTreeMap<(Errand, Origin), Party>,
    /// For each floor, whether anybody starts in each of its triangles.
    pub peopled: Vec<Vec<bool>>,
    /// How many people the crowds hold, up to and including each.
    crowd_ends: Vec<usize>,
}

impl Census {
    pub fn new(simulation: &Simulation) -> Self {
        let Simulation { scene, world, .. } = simulation;
        let running_total = |total: &mut usize, size: usize| {
            *total += size;
            Some(*total)
        };
        let mut census = Self {
            parties: BTreeMap::new(),
            peopled: world
                .layers
                .iter()
                .map(|plan| vec![false; plan.ground.mesh().triangles().len()])
                .collect(),
            crowd_ends: scene.crowds.iter().map(|crowd| crowd.size()).scan(0, running_total).collect(),
        };
        census.count_crowds(simulation);
        census.count_entrances(simulation);
        census
    }

    /// The index of the crowd that the person of this rank is in, and their number in it.
    pub fn membership(&self, simulation: &Simulation, rank: usize) -> Option<(usize, usize)> {
        // The crowds' people are the first to appear, in the order of the scene.
        let number = simulation.people.record(rank).id.0 as usize - 1;
        let crowd = self.crowd_ends.partition_point(|&end| end <= number);
        Some((crowd, number + simulation.scene.crowds.get(crowd)?.size() - self.crowd_ends[crowd]))
    }

    fn count_crowds(&mut self, simulation: &Simulation) {
        let Simulation { people, routes, world, .. } = simulation;
        let map = |rank: usize| routes.atlas(people.walkers[rank].plan);
        let locate =
            |rank: usize| map(rank)?.map(people.bodies.layer[rank])?.mesh().locate(people.position(rank));
        let triangles: Vec<Option<u32>> = (0..people.len()).into_par_iter().map(locate).collect();
        for (rank, triangle) in triangles.into_iter().enumerate() {
            if let (Some(map), Some((crowd, _))) = (map(rank), self.membership(simulation, rank)) {
                self.add(
                    (people.errand(rank, world), Origin::Crowd(crowd)),
                    (map, people.bodies.layer[rank]),
                    triangle,
                    people.position(rank),
                );
            }
        }
    }

    fn count_entrances(&mut self, simulation: &Simulation) {
        let Simulation { inlets, routes, world, .. } = simulation;
        let direct = routes.plans().filter(|(_, plan)| plan.tolls.is_none());
        let maps: BTreeMap<Errand, &Atlas> =
            direct.filter_map(|(id, plan)| Some((plan.errand, routes.atlas(id)?))).collect();
        for (index, inlet) in inlets.iter().enumerate() {
            let spots = inlet.spots();
            for errand in inlet.source.errands(world) {
                let Some(map) = maps.get(&errand) else { continue };
                for point in spots.iter().step_by(spots.len() / MOST_SPOTS + 1).map(|spot| spot.point()) {
                    let triangle = map.map(inlet.source.floor).and_then(|map| map.mesh().locate(point));
                    self.add((errand, Origin::Entrance(index)), (map, inlet.source.floor), triangle, point);
                }
            }
        }
    }

    fn add(
        &mut self,
        party: (Errand, Origin),
        (atlas, floor): (&Atlas, u16),
        triangle: Option<u32>,
        point: Point,
    ) {
        self.parties
            .entry(party)
            .or_insert_with(|| Party { floor, ..Party::default() })
            .add(atlas, triangle, point);
        let peopled = &mut self.peopled[usize::from(floor)];
        triangle
            .and_then(|triangle| peopled.get_mut(triangle as usize))
            .into_iter()
            .for_each(|is| *is = true);
    }
}
