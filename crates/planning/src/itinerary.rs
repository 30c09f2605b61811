//! Walks joined by rides in lifts.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use crowdsmith_geometry::{Point, Spot};
use crowdsmith_paths::weighted::PlanError;
use crowdsmith_paths::{Method, Path, Scratch};
use rayon::prelude::*;

use crate::lifts::ride_time;
use crate::{Site, Traveller};

/// Placing landmarks takes about as long as they save on one query for every so many vertices.
const VERTICES_PER_QUERY: usize = 10;

/// One person's way between two spots.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Itinerary {
    /// The walks, of which there is one more than there are rides.
    pub legs: Vec<Path>,
    /// The index of the lift that follows each walk but the last.
    pub rides: Vec<usize>,
    /// The cost of walks and rides.
    pub cost: f64,
    /// The length of the walks in the plan, in metres.
    pub length: f64,
}

/// A point of an itinerary.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Station {
    /// Where in the plan.
    pub point: Point,
    /// The index of its floor, which on a connection is that of the nearer end.
    pub floor: usize,
    /// In metres.
    pub height: f64,
}

impl Site {
    /// The cheapest combination of the planner's walks and rides in lifts, or `None` if there is none.
    pub fn itinerary(
        &self,
        traveller: &Traveller,
        from: Spot,
        to: Spot,
        scratch: &mut Scratch,
    ) -> Result<Option<Itinerary>, PlanError> {
        let mut walk = |from, to| self.planners().path(&traveller.query(from, to), traveller.method, scratch);
        match traveller.lift_rate.filter(|_| !self.landings.is_empty()) {
            Some(rate) => Search::new(self, traveller, rate, [from, to]).run(walk),
            None => Ok(walk(from, to)?.map(|path| Itinerary {
                cost: path.cost,
                length: path.length,
                legs: vec![path],
                rides: Vec::new(),
            })),
        }
    }

    /// Answers many queries on all threads. One that lacks an end has no itinerary.
    pub fn itineraries(
        &self,
        traveller: &Traveller,
        queries: &[Option<[Spot; 2]>],
    ) -> Result<Vec<Option<Itinerary>>, PlanError> {
        if traveller.method == Method::Shortest
            && queries.len() * VERTICES_PER_QUERY > self.surface().vertex_count()
        {
            self.planners().place_landmarks();
        }
        let answer = |scratch: &mut Scratch, ends: &Option<[Spot; 2]>| {
            ends.map_or(Ok(None), |[from, to]| self.itinerary(traveller, from, to, scratch))
        };
        // The first goes alone, so that the threads do not each prepare the planner.
        let (first, rest) =
            queries.split_at(queries.iter().position(Option::is_some).map_or(0, |place| place + 1));
        let first: Result<Vec<_>, _> =
            first.iter().map(|ends| answer(&mut Scratch::default(), ends)).collect();
        let mut answers = first?;
        answers
            .append(&mut rest.par_iter().map_init(Scratch::default, answer).collect::<Result<Vec<_>, _>>()?);
        Ok(answers)
    }

    /// The points of all its walks. A ride is the step from one floor to another between two of them.
    pub fn stations(&self, itinerary: &Itinerary) -> Vec<Station> {
        let station = |&spot: &Spot| {
            let (floor, height) = self.level(spot);
            Station { point: spot.point, floor, height }
        };
        itinerary.legs.iter().flat_map(|leg| &leg.spots).map(station).collect()
    }

    /// The ids of the connections and lifts that it takes, in order.
    pub fn via(&self, itinerary: &Itinerary) -> Vec<&str> {
        let mut ids = Vec::new();
        for (index, leg) in itinerary.legs.iter().enumerate() {
            let layers = leg.spots.chunk_by(|one, other| one.layer == other.layer).map(|run| run[0].layer);
            let connections = layers.filter_map(|layer| self.scene.connections.get(self.connection(layer)?));
            ids.extend(connections.map(|connection| connection.id.as_str()));
            ids.extend(itinerary.rides.get(index).map(|&lift| self.scene.lifts[lift].id.as_str()));
        }
        ids
    }
}

/// Where someone may be between a walk and a ride. Landings are given by their number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Start,
    Goal,
    Boarding(usize),
    Alighting(usize),
}

/// A way to a stage. A walk is first queued at the least that it could cost, and planned only if that comes up.
struct Offer {
    stage: Stage,
    earlier: Option<usize>,
    cost: f64,
    walk: Option<Path>,
}

/// Dijkstra's algorithm over the stages.
struct Search<'a> {
    site: &'a Site,
    ends: [Spot; 2],
    lift_rate: f64,
    least_weight: f64,
    offers: Vec<Offer>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

impl<'a> Search<'a> {
    fn new(site: &'a Site, traveller: &Traveller, lift_rate: f64, ends: [Spot; 2]) -> Self {
        let least_weight = traveller.weights.iter().copied().fold(1.0, f64::min);
        Self { site, ends, lift_rate, least_weight, offers: Vec::new(), queue: BinaryHeap::new() }
    }

    fn run(
        mut self,
        mut walk: impl FnMut(Spot, Spot) -> Result<Option<Path>, PlanError>,
    ) -> Result<Option<Itinerary>, PlanError> {
        let mut settled = BTreeSet::new();
        self.offer(Offer { stage: Stage::Start, earlier: None, cost: 0.0, walk: None });
        while let Some(Reverse((_, number))) = self.queue.pop() {
            let Offer { stage, earlier, .. } = self.offers[number];
            if settled.contains(&stage) {
                continue;
            }
            let is_unplanned =
                matches!(stage, Stage::Goal | Stage::Boarding(_)) && self.offers[number].walk.is_none();
            if let Some(before) = earlier.map(|earlier| &self.offers[earlier]).filter(|_| is_unplanned) {
                if let Some(path) = walk(self.spot(before.stage), self.spot(stage))? {
                    self.offer(Offer { stage, earlier, cost: before.cost + path.cost, walk: Some(path) });
                }
            } else if stage == Stage::Goal {
                return Ok(Some(self.itinerary(number)));
            } else {
                settled.insert(stage);
                self.go_on(number);
            }
        }
        Ok(None)
    }

    fn go_on(&mut self, number: usize) {
        let (site, Offer { stage: here, cost, .. }) = (self.site, &self.offers[number]);
        let (here, so_far, landings) = (*here, *cost, site.landings.iter().enumerate());
        let onward: Vec<(Stage, f64)> = if let Stage::Boarding(landing) = here {
            let from = &site.landings[landing];
            let stops = landings.filter(|&(other, to)| other != landing && to.lift == from.lift);
            stops
                .map(|(other, to)| {
                    (Stage::Alighting(other), self.lift_rate * ride_time(&site.scene, from, to))
                })
                .collect()
        } else {
            let (surface, from) = (site.surface(), self.spot(here));
            let islands: Vec<u32> =
                surface.locate_all(from).map(|triangle| surface.island(triangle)).collect();
            let near = landings
                .filter(|(_, to)| islands.contains(&to.island))
                .map(|(other, _)| Stage::Boarding(other));
            let at_least = |stage| (stage, self.least_weight * from.point.distance(self.spot(stage).point));
            near.chain([Stage::Goal]).map(at_least).collect()
        };
        for (stage, cost) in onward {
            self.offer(Offer { stage, earlier: Some(number), cost: so_far + cost, walk: None });
        }
    }

    /// Costs are not negative, so they sort as their bits do.
    fn offer(&mut self, offer: Offer) {
        self.queue.push(Reverse((offer.cost.to_bits(), self.offers.len())));
        self.offers.push(offer);
    }

    fn spot(&self, stage: Stage) -> Spot {
        match stage {
            Stage::Start => self.ends[0],
            Stage::Goal => self.ends[1],
            Stage::Boarding(landing) | Stage::Alighting(landing) => self.site.landings[landing].spot,
        }
    }

    fn itinerary(mut self, last: usize) -> Itinerary {
        let mut itinerary = Itinerary { cost: self.offers[last].cost, ..Itinerary::default() };
        let mut next = Some(last);
        while let Some(offer) = next.and_then(|number| self.offers.get_mut(number)) {
            itinerary.legs.extend(offer.walk.take());
            if let Stage::Alighting(landing) = offer.stage {
                itinerary.rides.push(self.site.landings[landing].lift);
            }
            next = offer.earlier;
        }
        itinerary.legs.reverse();
        itinerary.rides.reverse();
        Itinerary { length: itinerary.legs.iter().map(|leg| leg.length).sum(), ..itinerary }
    }
}
