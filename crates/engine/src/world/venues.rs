//! Areas that people visit, and their queues.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_geometry::{Bounds, Point, Polygon, Polyline, union};
use crowdsmith_navigation::{Key, Patch};
use crowdsmith_scene::{Area, Distribution, Queue, Scene};
use serde::{Deserialize, Serialize};

use super::layers::Walkable;
use super::shapes::{Recipe, Revision, local};
use crate::names::{Name, Names};
use crate::random::Random;
use crate::site::Site;
use crate::timetable::Clock;
use crate::units::step_at;

/// People join a queue within this many metres of the start of its line.
const JOINING_RANGE: f64 = 0.4;

/// Where things are in an area.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Layout {
    /// What visitors head for: the area, or the tail of its queue.
    pub key: Key,
    pub polygons: Vec<Polygon>,
    pub site: Site,
    pub queue: Option<QueueLayout>,
    recipe: Recipe,
    #[serde(with = "crate::snapshot::shared")]
    walkable: Arc<Walkable>,
}

impl Layout {
    /// Roughly where visitors head for.
    pub fn centre(&self) -> Point {
        let middle = || Bounds::around(self.polygons.iter().flat_map(Polygon::points)).centre();
        self.queue.as_ref().map_or_else(middle, |queue| queue.line.at(0.0))
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct QueueLayout {
    /// From tail to head.
    pub line: Polyline,
    /// Where each server's customer stands.
    pub counters: Vec<Point>,
}

/// An area that is active.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Venue {
    pub floor: u16,
    pub layout: Arc<Layout>,
    /// The share of those without a storyboard who visit it, from 0 to 1.
    pub share: f64,
    /// The dwell, or for a queue the service.
    #[serde(with = "crate::snapshot::json")]
    pub stay: Distribution,
    pub wanders: bool,
    /// Visitors stay at least until this step.
    pub until: u64,
    /// Whether it has a signal that is off.
    pub is_holding: bool,
}

pub(crate) type Venues = BTreeMap<Name, Venue>;

pub(super) fn venues(
    scene: &Scene,
    earlier: &Venues,
    floors: &[Arc<Walkable>],
    names: &mut Names,
    shapes: &mut Revision,
    clock: &mut Clock,
) -> Venues {
    let mut venues = Venues::new();
    for area in &scene.areas {
        if !clock.is_active(&area.active) {
            continue;
        }
        let (name, floor) = (names.intern(&area.id), shapes.floor(&area.floor));
        let signal = scene.signals.iter().find(|signal| Some(&signal.id) == area.signal.as_ref());
        let venue = Venue {
            floor,
            layout: layout(
                area,
                earlier.get(&name).map(|venue| &venue.layout),
                &floors[usize::from(floor)],
                shapes,
            ),
            share: area.share.unwrap_or(0.0) / 100.0,
            stay: area.queue.as_ref().map(|queue| queue.service).or(area.dwell).unwrap_or(0.0.into()),
            wanders: area.wander,
            until: area.until.map_or(0, |until| step_at(scene.seconds(until))),
            is_holding: signal.is_some_and(|signal| !clock.is_active(&signal.active)),
        };
        venues.insert(name, venue);
    }
    venues
}

fn layout(
    area: &Area,
    earlier: Option<&Arc<Layout>>,
    walkable: &Arc<Walkable>,
    shapes: &mut Revision,
) -> Arc<Layout> {
    let (floor, origin) = (shapes.floor(&area.floor), shapes.origin());
    let mut recipe = Recipe::new("area", &area.id).with_polygons(area.shape.polygons());
    if let Some(queue) = &area.queue {
        recipe = recipe.with_points(&queue.line).with_numbers([f64::from(queue.servers)]);
    }
    let polygons = || union(&local(area.shape.polygons(), origin));
    let key = shapes.add(floor, recipe, |_| match area.queue.as_ref().and_then(|queue| queue.line.first()) {
        Some(&tail) => Patch::open(vec![Polygon::rectangle(
            tail - origin - JOINING_RANGE,
            tail - origin + JOINING_RANGE,
        )]),
        None => Patch::open(polygons()),
    });
    let is_current = |layout: &&Arc<Layout>| {
        (layout.key, layout.recipe) == (key, recipe) && Arc::ptr_eq(&layout.walkable, walkable)
    };
    earlier.filter(is_current).cloned().unwrap_or_else(|| {
        let polygons = polygons();
        let site = Site::new(&walkable.local, floor, &polygons);
        let queue = area.queue.as_ref().map(|queue| queue_layout(queue, &site, origin));
        Arc::new(Layout { key, polygons, site, queue, recipe, walkable: Arc::clone(walkable) })
    })
}

/// Servers stand side by side across the direction in which the line ends.
fn queue_layout(queue: &Queue, site: &Site, origin: Point) -> QueueLayout {
    let line = Polyline::new(queue.line.iter().map(|&point| point - origin));
    let head = line.at(line.length());
    let across = (head - line.at(line.length() - 0.5)).normalize_or(Point::X).perp();
    let (mut random, servers) = (Random::new(0), queue.servers as usize);
    let mut samples: Vec<Point> = (0..256 * servers).filter_map(|_| site.sample(&mut random)).collect();
    samples.sort_by(|one, other| one.dot(across).total_cmp(&other.dot(across)));
    // The sample nearest to the middle of a slice is on the ground even where the middle itself is not.
    let middle = |slice: &[Point]| {
        let mean = slice.iter().sum::<Point>() / slice.len() as f64;
        slice
            .iter()
            .copied()
            .min_by(|one, other| one.distance_squared(mean).total_cmp(&other.distance_squared(mean)))
    };
    let mut counters: Vec<Point> = samples.chunks(256).filter_map(middle).collect();
    counters.resize(servers, head);
    QueueLayout { line, counters }
}
