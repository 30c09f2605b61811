//! One person's own route: when it is planned, how it is followed, and when it is given up.

use std::cell::RefCell;

use crowdsmith_geometry::{Bounds, Point, Polygon, Polyline};
use crowdsmith_navigation::{RouteMap, Way};
use crowdsmith_paths::following::{Easing, Look, Progress};
use crowdsmith_scene::{Follower, Planner};
use serde::{Deserialize, Serialize};

use super::charts::{Sheet, terrain};
use super::drawn::{Drawn, Tie};
use super::manner::Manner;
use super::{Scratch, with_scratch};
use crate::plugins::{CustomPlanner, Plugins, RouteProgress, Trip};
use crate::units::time_of;

/// The shared map takes over this many metres from the goal, and no route is planned within twice as many.
const HANDOVER: f64 = 2.0;

/// A route has been followed when no more than this many metres of it are left.
const END_OF_ROUTE: f64 = 1.0;

/// Someone who is this many metres from where they last chose has been put there, and plans again.
const JUMP: f64 = 8.0;

/// After so many setbacks in a row, planning again is not enough. So many metres along a route end a row.
const FREE_SETBACKS: u8 = 2;
const RECOVERY: f64 = 10.0;

/// Then the shared map leads for so many steps, and for twice as many after each further setback.
const PAUSE: u64 = 20;

/// Or, on a drawn route, each setback leaves out so many metres of it.
const SKIP: f64 = 1.0;

/// All that one choice depends on.
pub(super) struct Situation<'a> {
    pub step: u64,
    pub position: Point,
    /// Where they stand in the map's mesh.
    pub triangle: u32,
    pub radius: f64,
    pub map: &'a RouteMap,
    pub manner: &'a Manner,
    pub plugins: &'a Plugins,
    /// Plug-ins are shown the scene's coordinates, and the floor's number and ground.
    pub origin: Point,
    pub floor: (usize, &'a [Polygon]),
    /// Up to date if the manner or the drawn route needs it.
    pub sheet: Option<&'a Sheet>,
    /// That of their crowd or entrance, if it is on this floor.
    pub drawn: Option<&'a Drawn>,
    /// A fingerprint of the map and the manner. A route lasts no longer than this does.
    pub terms: u64,
}

/// How far someone has come along a drawn route.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Tour {
    /// The route's fingerprint.
    route: u64,
    /// In metres.
    along: f64,
}

/// A route within one floor.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Leg {
    route: Polyline,
    progress: Progress,
    /// Empty unless it follows a drawn route.
    ties: Vec<Tie>,
    last_position: Point,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Wayfarer {
    tour: Option<Tour>,
    leg: Option<Leg>,
    terms: u64,
    setbacks: u8,
    /// The step before which they plan no route.
    pauses_until: u64,
}

enum Outcome {
    Attraction(Point),
    Finished,
    /// The route is out of sight, or they have long got no further.
    Setback,
}

impl Wayfarer {
    pub fn touring(drawn: &Drawn) -> Self {
        Self { tour: Some(Tour { route: drawn.fingerprint, along: 0.0 }), ..Self::default() }
    }

    pub fn is_touring(&self) -> bool {
        self.tour.is_some()
    }

    /// Takes up a drawn route that has been changed at its nearest point, and forgets one that has gone.
    pub fn keep_up_with(&mut self, drawn: Option<&Drawn>, position: Point) {
        if self.tour.is_some_and(|tour| drawn.is_none_or(|drawn| drawn.fingerprint != tour.route)) {
            let has_begun = self.tour.is_some_and(|tour| tour.along > 0.0);
            let resumed = |Drawn { line, fingerprint, .. }: &Drawn| Tour {
                route: *fingerprint,
                along: if has_begun { line.progress(position, [0.0, line.length()]) } else { 0.0 },
            };
            (self.tour, self.leg, self.pauses_until) = (drawn.map(resumed), None, 0);
        }
    }

    /// What to head for, or `None` to leave that to the shared map.
    pub fn choose(&mut self, situation: &Situation, scratch: &mut Scratch) -> Option<Point> {
        if std::mem::replace(&mut self.terms, situation.terms) != situation.terms {
            (self.leg, self.setbacks, self.pauses_until) = (None, 0, 0);
        }
        self.leg.take_if(|leg| leg.last_position.distance(situation.position) > JUMP);
        if self.tour.is_some() && situation.drawn.is_some() {
            let attraction = self.follow_tour(situation, scratch);
            if self.tour.is_some() {
                return attraction;
            }
        }
        situation.manner.is_personal.then(|| self.follow_to_goal(situation, scratch))?
    }

    fn follow_tour(&mut self, situation: &Situation, scratch: &mut Scratch) -> Option<Point> {
        if situation.step < self.pauses_until {
            return None;
        }
        // After a setback there is one more try, with a fresh route.
        for _ in 0..2 {
            let tour = self.tour.as_mut()?;
            self.leg = self.leg.take().or_else(|| Leg::of_tour(tour, situation, scratch));
            let outcome = self.leg.as_mut().map_or(Outcome::Finished, |leg| {
                let outcome = leg.follow(situation, &mut self.setbacks, scratch);
                tour.along = Tie::drawn_place(&leg.ties, leg.progress.reference).unwrap_or(tour.along);
                outcome
            });
            match outcome {
                Outcome::Attraction(point) => return Some(point),
                // Whoever is shut in waits for a new map, which may open the rest of the route too.
                Outcome::Finished if !situation.map.reaches_from(situation.triangle) => {
                    (self.leg, self.pauses_until) = (None, u64::MAX);
                    break;
                }
                Outcome::Finished => *self = Self { terms: self.terms, ..Self::default() },
                Outcome::Setback => {
                    (self.leg, self.setbacks) = (None, self.setbacks.saturating_add(1));
                    tour.along += if self.setbacks > FREE_SETBACKS { SKIP } else { 0.0 };
                }
            }
        }
        None
    }

    fn follow_to_goal(&mut self, situation: &Situation, scratch: &mut Scratch) -> Option<Point> {
        let near = if self.leg.is_some() { HANDOVER } else { 2.0 * HANDOVER };
        let way = situation.map.way(situation.triangle, situation.position);
        let Some(way) = way.filter(|way| way.length() > near) else {
            self.leg = None;
            return None;
        };
        while situation.step >= self.pauses_until {
            self.leg = self.leg.take().or_else(|| Leg::to_goal(&way, situation, scratch));
            let outcome = self.leg.as_mut().map(|leg| leg.follow(situation, &mut self.setbacks, scratch));
            if let Some(Outcome::Attraction(point)) = outcome {
                return Some(point);
            }
            // A planner that has found nothing would find nothing again.
            let spent = if outcome.is_some() { self.setbacks } else { self.setbacks.max(FREE_SETBACKS) };
            (self.leg, self.setbacks) = (None, spent.saturating_add(1));
            if let Some(doublings) = spent.checked_sub(FREE_SETBACKS) {
                self.pauses_until = situation.step + (PAUSE << doublings.min(16));
            }
        }
        None
    }
}

impl Leg {
    fn new(points: Vec<Point>, ties: Vec<Tie>, position: Point) -> Self {
        Self { route: Polyline::new(points), progress: Progress::default(), ties, last_position: position }
    }

    /// To where the shared map's way ends.
    fn to_goal(way: &Way, situation: &Situation, scratch: &mut Scratch) -> Option<Self> {
        let Situation { map, triangle, radius, position, manner, .. } = *situation;
        let points = match manner.has_planner() {
            true => planned(position, way.legs().last()?.line.to, situation, scratch)?,
            false => Easing { terrain: &terrain(map, triangle), radius, vicinity: &mut scratch.vicinity }
                .planned(&way.points()),
        };
        Some(Self::new(points, Vec::new(), position))
    }

    /// To the drawn route, and along all that is left of it and can be reached.
    fn of_tour(tour: &Tour, situation: &Situation, scratch: &mut Scratch) -> Option<Self> {
        let course = situation.sheet?.courses.get(&tour.route)?;
        let (points, ties) = course
            .joined(situation.position, tour.along, |from, to| planned(from, to, situation, scratch))?;
        Some(Self::new(points, ties, situation.position))
    }

    fn follow(&mut self, situation: &Situation, setbacks: &mut u8, scratch: &mut Scratch) -> Outcome {
        let Situation { map, triangle, radius, position, manner, sheet, .. } = *situation;
        let (route, time) = (&self.route, time_of(situation.step));
        self.last_position = position;
        self.progress.advance(route, position, time);
        let Progress { reference, attraction, .. } = self.progress;
        if reference > RECOVERY {
            *setbacks = 0;
        }
        if reference >= route.length() - END_OF_ROUTE {
            return Outcome::Finished;
        }
        let look = Look { route, reference, attraction, position, radius, terrain: &terrain(map, triangle) };
        let place = match &manner.follower {
            Follower::Plugin(name) => situation.plugins.followers.get(name).and_then(|follower| {
                let vicinity = RefCell::new(&mut scratch.vicinity);
                let place =
                    follower.attraction(&RouteProgress { look, origin: situation.origin, vicinity })?;
                (!place.is_nan()).then(|| place.max(reference).min(route.length()))
            }),
            _ => manner.attraction(&look, sheet.map(|sheet| &*sheet.chart), &mut scratch.vicinity),
        };
        place.filter(|_| !self.progress.has_stalled(time)).map_or(Outcome::Setback, |place| {
            self.progress.attraction = place;
            Outcome::Attraction(route.at(place))
        })
    }
}

/// A line from the person's planner, fit to be followed.
fn planned(from: Point, to: Point, situation: &Situation, scratch: &mut Scratch) -> Option<Vec<Point>> {
    let Situation { map, triangle, radius, manner, sheet, .. } = *situation;
    let mut easing = Easing { terrain: &terrain(map, triangle), radius, vicinity: &mut scratch.vicinity };
    let ends = [easing.off_walls(from)?, easing.off_walls(to)?];
    let line = match &manner.profile.planner {
        Planner::Plugin(name) => custom_line(&**situation.plugins.planners.get(name)?, ends, situation)?,
        _ => sheet?.chart.plan(ends, manner, &mut scratch.search)?,
    };
    Some(easing.planned(&[&[from], &line[..]].concat()))
}

/// A plug-in's line between two points. One that leaves the floor's bounds is refused, as it could be of any length.
fn custom_line(planner: &dyn CustomPlanner, ends: [Point; 2], situation: &Situation) -> Option<Vec<Point>> {
    let Situation { radius, manner, sheet, origin, floor: (floor, walkable), .. } = *situation;
    let path = |ends: [Point; 2]| {
        let ends = ends.map(|end| end - origin);
        let line = with_scratch(|scratch| sheet?.chart.plan(ends, manner, &mut scratch.search))?;
        Some(line.into_iter().map(|point| point + origin).collect())
    };
    let corners =
        planner.plan(&Trip { ends: ends.map(|end| end + origin), radius, floor, walkable, path: &path })?;
    let bounds =
        Bounds::around(walkable.iter().flat_map(|polygon| polygon.rings.iter().take(1).flatten().copied()));
    let is_sound = corners.iter().all(|&corner| corner.is_finite() && bounds.contains(corner));
    let mut line = vec![ends[0]];
    line.extend(corners.into_iter().map(|corner| corner - origin).chain([ends[1]]));
    line.dedup_by(|one, other| one.distance(*other) < 1e-6);
    is_sound.then_some(line)
}
