//! Builds one floor's map after another, outwards from the goals.
//!
//! A finished map tells what it costs to arrive on its floor by each passage. That makes the passage's other ends
//! goals of their own floors, with the rest of the way as a toll. A floor is built again only if it gains by such a
//! portal, and since the cheapest goes first, most floors are built once.

use crowdsmith_geometry::Point;
use rustc_hash::FxHashMap;

use super::{Atlas, Onward, Passage, Portal, Sheet};
use crate::{Goal, Key, MapBuilder, RouteMap};

/// A portal must save this many metres, so that rounding does not send two floors back and forth.
const LEAST_SAVING: f64 = 1e-3;

/// Bounds the work however the costs fall. A floor that is built this often keeps what it has.
const MOST_BUILDS: u8 = 16;

/// The toll for leaving a flight onto a floor from which there is no way on.
const DEAD_END: f64 = 1e6;

/// Where one arrives by a portal, and the way from there.
#[derive(Clone, Copy, Debug)]
struct Landing {
    point: Point,
    cost: f64,
    /// The cost without tolls.
    ground: f64,
    goal: Key,
}

impl Landing {
    fn best(map: &RouteMap, portal: &Portal) -> Option<Self> {
        let at = |&point: &Point| {
            let triangle = map.mesh().locate(point)?;
            // A lift's car may lie in an exit.
            let within = map.goal_at(triangle).map(|goal| Self { point, cost: 0.0, ground: 0.0, goal });
            let way = map.way(triangle, point);
            way.map(|way| Self { point, cost: way.cost, ground: way.cost_of_ground(), goal: way.goal() })
                .or(within)
        };
        portal.landings.iter().filter_map(at).min_by(|one, other| one.cost.total_cmp(&other.cost))
    }
}

/// The way over a flight from one of its ends.
#[derive(Clone, Debug)]
struct Crossing {
    map: RouteMap,
    start: Landing,
}

#[derive(Clone, Debug, Default)]
struct Progress {
    map: Option<RouteMap>,
    /// The least toll among the portals that its map lacks.
    outdated: Option<f64>,
    builds: u8,
    /// The passages that reach it, each with the number of its portal.
    portals: Vec<(usize, usize)>,
}

/// An atlas under construction. The result does not depend on how the work is divided.
#[derive(Clone, Debug)]
pub struct AtlasBuilder {
    sheets: Vec<Sheet>,
    passages: Vec<Passage>,
    /// For each passage that is a flight, from each end.
    crossings: Vec<[Option<Crossing>; 2]>,
    layers: Vec<Progress>,
    /// The portals that are in use, with the cost of the whole way from each.
    taken: FxHashMap<Key, (f64, Onward)>,
    /// The layers whose new maps the others have not yet learned from.
    fresh: Vec<usize>,
    current: Option<(usize, MapBuilder)>,
    /// Work that has been done but not yet counted.
    debt: usize,
}

impl AtlasBuilder {
    /// Starts with the layers that have goals. There is a sheet for each layer.
    pub fn new(sheets: Vec<Sheet>, passages: Vec<Passage>) -> Self {
        let mut layers = vec![Progress::default(); sheets.len()];
        for (layer, sheet) in layers.iter_mut().zip(&sheets) {
            layer.outdated = (!sheet.goals.is_empty()).then_some(f64::NEG_INFINITY);
        }
        for (index, passage) in passages.iter().enumerate() {
            for (number, portal) in passage.outer().iter().enumerate() {
                layers[usize::from(portal.layer)].portals.push((index, number));
            }
        }
        let crossings =
            passages.iter().map(|passage| [0, 1].map(|end| cross(&sheets, passage, end))).collect();
        let (taken, fresh) = Default::default();
        let mut builder = Self { sheets, passages, crossings, layers, taken, fresh, current: None, debt: 0 };
        builder.move_on();
        builder
    }

    /// Does up to `work` units, each a fraction of a microsecond, and returns how many it did.
    pub fn advance(&mut self, work: usize) -> usize {
        let mut done = 0;
        while let Some((_, map)) = self.current.as_mut().filter(|_| done < work) {
            let repaid = self.debt.min(work - done);
            self.debt -= repaid;
            done += repaid + map.advance(work - done - repaid);
            self.move_on();
        }
        done
    }

    /// Whether no work is left.
    pub fn is_done(&self) -> bool {
        self.current.is_none()
    }

    /// Does the rest of the work.
    pub fn finish(mut self) -> Atlas {
        self.advance(usize::MAX);
        let mut onward: FxHashMap<Key, Onward> =
            self.taken.iter().map(|(&key, taken)| (key, taken.1)).collect();
        for index in 0..self.passages.len() {
            self.finish_flight(index, &mut onward);
        }
        let without_goals = |sheet: &Sheet| RouteMap::new(&sheet.mesh, &[], &sheet.costs);
        let maps = self.layers.into_iter().zip(&self.sheets);
        Atlas {
            maps: maps.map(|(layer, sheet)| layer.map.unwrap_or_else(|| without_goals(sheet))).collect(),
            onward,
        }
    }

    /// Puts away the current map if it is finished, and starts the next that is needed.
    fn move_on(&mut self) {
        while self.current.as_ref().is_none_or(|(_, map)| map.is_done()) {
            if let Some((layer, map)) = self.current.take() {
                self.layers[layer].map = Some(map.finish());
                self.fresh.push(layer);
            }
            // Floors with goals of their own come first, or they would take up portals that they do not need.
            if self.layers.iter().all(|layer| layer.outdated != Some(f64::NEG_INFINITY)) {
                std::mem::take(&mut self.fresh).into_iter().for_each(|layer| self.learn_from(layer));
            }
            let outdated =
                self.layers.iter().enumerate().filter_map(|(index, layer)| Some((index, layer.outdated?)));
            let Some((layer, _)) = outdated.min_by(|one, other| one.1.total_cmp(&other.1)) else { return };
            self.start(layer);
        }
    }

    fn start(&mut self, layer: usize) {
        let (progress, sheet) = (&mut self.layers[layer], &self.sheets[layer]);
        (progress.outdated, progress.builds) = (None, progress.builds.saturating_add(1));
        let keys =
            progress.portals.iter().map(|&(index, number)| self.passages[index].outer()[number].goal.key);
        let portals = keys.filter_map(|key| Some(Goal { key, toll: self.taken.get(&key)?.0 }));
        let goals: Vec<Goal> = sheet.goals.iter().copied().chain(portals).collect();
        // Clearing a new map's tables takes about a unit for every four triangles.
        self.debt += sheet.mesh.triangles().len() / 4 + 1;
        self.current = Some((layer, MapBuilder::new(&sheet.mesh, &goals, &sheet.costs)));
    }

    fn landing(&self, portal: &Portal) -> Option<Landing> {
        Landing::best(self.layers[usize::from(portal.layer)].map.as_ref()?, portal)
    }

    /// Offers every way onto a layer to the floors from which it comes.
    fn learn_from(&mut self, layer: usize) {
        for (index, exit) in self.layers[layer].portals.clone() {
            let portals = self.passages[index].outer();
            let is_way_on = |landing: &Landing| {
                landing.goal != portals[exit].goal.key
                    && (landing.cost > 0.0 || !self.taken.contains_key(&landing.goal))
            };
            let Some(landing) = self.landing(&portals[exit]).filter(is_way_on) else { continue };
            for entry in (0..portals.len()).filter(|&entry| entry != exit) {
                self.offer(index, [entry, exit], landing);
            }
        }
    }

    fn offer(&mut self, index: usize, [entry, exit]: [usize; 2], landing: Landing) {
        let passage = &self.passages[index];
        let (from, to) = (&passage.outer()[entry], &passage.outer()[exit]);
        let (cost, onward) = match passage {
            Passage::Flight { inner, weights, .. } => {
                let Some(Crossing { start, .. }) = self.crossings[index][entry] else { return };
                let surcharge = (weights[entry] - 1.0) * start.ground;
                (start.cost + surcharge, Onward { layer: inner[entry].layer, point: start.point, surcharge })
            }
            Passage::Lift { levels, boarding, .. } => {
                let surcharge = boarding + (levels[entry] - levels[exit]).abs();
                (surcharge, Onward { layer: to.layer, point: landing.point, surcharge })
            }
        };
        let total = from.goal.toll + cost + landing.cost;
        let known = self.taken.get(&from.goal.key).map(|taken| taken.0);
        let to_beat = known.or_else(|| Some(self.landing(from)?.cost)).unwrap_or(f64::INFINITY);
        if !from.is_open
            || total > to_beat - LEAST_SAVING
            || self.layers[usize::from(from.layer)].builds >= MOST_BUILDS
        {
            return;
        }
        self.taken.insert(from.goal.key, (total, onward));
        // A flight's own map leads one way only, so it must not be entered at both ends.
        let is_reversed =
            matches!(passage, Passage::Flight { .. }) && self.taken.remove(&to.goal.key).is_some();
        for layer in [from.layer].into_iter().chain(is_reversed.then_some(to.layer)) {
            let outdated = &mut self.layers[usize::from(layer)].outdated;
            *outdated = Some(outdated.map_or(total, |least| least.min(total)));
        }
    }

    /// A flight that is in use leads to its far end. Any other leads off by the better one.
    fn finish_flight(&mut self, index: usize, onward: &mut FxHashMap<Key, Onward>) {
        let Passage::Flight { outer, inner, .. } = &self.passages[index] else { return };
        let (layer, mut goals) = (usize::from(inner[0].layer), Vec::new());
        for (outer, inner) in outer.iter().zip(inner).filter(|(_, inner)| inner.is_open) {
            let landing = self.landing(outer);
            goals.push(Goal { key: inner.goal.key, toll: landing.map_or(DEAD_END, |landing| landing.cost) });
            let point =
                landing.map(|landing| landing.point).or(outer.landings.first().copied()).unwrap_or_default();
            onward.insert(inner.goal.key, Onward { layer: outer.layer, point, surcharge: 0.0 });
        }
        let entry = outer.iter().position(|portal| self.taken.contains_key(&portal.goal.key));
        let used = entry.and_then(|entry| self.crossings[index][entry].take());
        let Sheet { mesh, costs, .. } = &self.sheets[layer];
        self.layers[layer].map =
            Some(used.map_or_else(|| RouteMap::new(mesh, &goals, costs), |used| used.map));
    }
}

fn cross(sheets: &[Sheet], passage: &Passage, entry: usize) -> Option<Crossing> {
    let Passage::Flight { outer, inner, .. } = passage else { return None };
    let exit = Some(&inner[1 - entry]).filter(|exit| exit.is_open && outer[entry].is_open)?;
    let Sheet { mesh, costs, .. } = &sheets[usize::from(exit.layer)];
    let map = RouteMap::new(mesh, &[exit.goal], costs);
    Some(Crossing { start: Landing::best(&map, &inner[entry])?, map })
}
