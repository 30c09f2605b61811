//! The features of one floor, in the scene's metres.

use std::collections::BTreeMap;

use crowdsmith_geometry::{Bounds, Point, Polygon, Polyline, Segment, difference, free_space, stroke, union};
use crowdsmith_scene::{Active, Scene, Shape};

use super::Request;
use super::corridors::axis_by_floor;
use super::drawing::{Feature, Figure, Layer, Style};
use super::still::{Body, Still};
use crate::picture::colours::{self, Colour};
use crate::symbols::{Opening, arrowhead, lift_cross, openings};

/// Sizes of symbols, in points.
const ARROWHEAD: f64 = 5.0;
const CLOSEST_TREADS: f64 = 1.5;
const LEAST_RADIUS_WITH_HEADING: f64 = 1.5;
const NAME_LIFT: f64 = 6.0;

/// The features of each floor that was asked for, from the bottom layer to the top. Symbols are sized for a
/// drawing on which a point is so many metres.
pub(super) fn features(request: &Request, point: f64) -> Vec<Vec<Feature>> {
    let still = request.still;
    let mut axis = if request.corridor_map { axis_by_floor(still) } else { Vec::new() };
    let mut people: BTreeMap<usize, Vec<&Body>> = BTreeMap::new();
    still.people.iter().for_each(|body| people.entry(body.floor).or_default().push(body));
    let of_floor = |&floor: &usize| {
        let mut plan = Plan { still, scene: &still.scene, floor, point, features: Vec::new() };
        let openings = openings(plan.scene, floor);
        plan.ground(&openings);
        plan.regions();
        plan.sources_and_exits();
        openings.iter().for_each(|opening| plan.connection(opening));
        plan.lifts();
        plan.lines();
        plan.areas();
        plan.moving_obstacles();
        plan.features.extend(axis.get_mut(floor).map(std::mem::take).unwrap_or_default());
        people.get(&floor).into_iter().flatten().for_each(|body| plan.person(body));
        plan.features.sort_by_key(|feature| feature.layer);
        plan.features
    };
    request.floors.iter().map(of_floor).collect()
}

struct Plan<'a> {
    still: &'a Still<'a>,
    scene: &'a Scene,
    floor: usize,
    point: f64,
    features: Vec<Feature>,
}

impl Plan<'_> {
    fn shows(&self, floor: &Option<String>, active: &Option<Active>) -> bool {
        self.scene.floor_index(floor) == Some(self.floor) && self.still.has(active)
    }

    fn symbol(&mut self, layer: Layer, figure: Figure, style: Style) {
        self.features.push(Feature { layer, figure, style, id: None, facts: None });
    }

    fn add(&mut self, layer: Layer, id: Option<&str>, figure: Figure, style: Style) -> &mut Feature {
        let index = self.features.len();
        self.features.push(Feature {
            layer,
            figure,
            style,
            id: id.map(str::to_owned),
            facts: Some(Vec::new()),
        });
        &mut self.features[index]
    }

    /// A washed shape with its name above it.
    fn place(&mut self, layer: Layer, id: &str, shape: &Shape, colour: Colour) -> &mut Feature {
        let bounds = shape.bounds();
        if !bounds.is_empty() {
            let at = bounds.centre().with_y(bounds.max.y + NAME_LIFT * self.point);
            self.symbol(
                Layer::Names,
                Figure::Text { at, text: id.to_owned(), is_centred: true },
                Style::filled(colour.rim()),
            );
        }
        self.add(layer, Some(id), Figure::Area(union(shape.polygons())), Style::washed(colour))
    }

    /// The head of an arrow at the end of a line.
    fn arrowhead(&mut self, layer: Layer, line: &[Point], colour: Colour) {
        let Some(&tip) = line.last() else { return };
        let Some(&before) = line.iter().rfind(|&&point| point != tip) else { return };
        let way = (tip - before).normalize_or_zero() * ARROWHEAD * self.point;
        self.symbol(
            layer,
            Figure::Area(vec![Polygon::new(arrowhead(tip - way / 3.0, way))]),
            Style::filled(colour),
        );
    }

    fn track(&mut self, layer: Layer, id: &str, line: &[Point], colour: Colour) -> &mut Feature {
        self.arrowhead(layer, line, colour);
        self.add(layer, Some(id), Figure::Lines(vec![line.to_vec()]), Style::stroked(colour, 0.8))
    }

    fn ground(&mut self, openings: &[Opening]) {
        let floor = &self.scene.floors[self.floor];
        let walkable = || floor.walkable.iter().flat_map(Shape::polygons);
        let free = free_space(walkable(), floor.obstacles.iter().flat_map(Shape::polygons));
        let strips: Vec<_> =
            openings.iter().flat_map(|opening| opening.flight.footprint()).cloned().collect();
        let (ground, whole) = match strips.is_empty() {
            true => (free.clone(), free),
            false => (difference(&free, &strips), union(free.iter().chain(&strips))),
        };
        let outlines: Vec<_> =
            walkable().filter_map(|polygon| polygon.rings.first().cloned().map(Polygon::new)).collect();
        self.add(Layer::Ground, Some(&floor.id), Figure::Area(ground), Style::filled(colours::GROUND));
        self.add(
            Layer::Obstacles,
            None,
            Figure::Area(difference(&outlines, &whole)),
            Style::filled(colours::FAR_SOLID),
        );
        self.symbol(Layer::Walls, Figure::Area(whole), Style::stroked(colours::NEAR_WALL, 0.6));
    }

    fn regions(&mut self) {
        let mut tints = colours::Tints::default();
        for region in &self.scene.regions {
            let tint = tints.of(&region.kind);
            if self.shows(&region.floor, &region.active) {
                let area = Figure::Area(union(region.shape.polygons()));
                self.add(Layer::Regions, Some(&region.id), area, Style::filled(tint))
                    .fact("kind", &*region.kind);
            }
        }
    }

    fn sources_and_exits(&mut self) {
        for crowd in self.scene.crowds.iter().filter(|_| self.still.seconds.is_none()) {
            if let Some(shape) = crowd.shape.as_ref().filter(|_| self.shows(&crowd.floor, &None)) {
                self.place(Layer::Crowds, &crowd.id, shape, colours::UNKNOWN).fact("count", crowd.size());
            }
        }
        for entrance in &self.scene.entrances {
            if self.shows(&entrance.floor, &entrance.active) {
                let Bounds { min, max } =
                    Bounds::around(entrance.arrivals.iter().map(|arrival| arrival.position)).grown(0.25);
                let around_arrivals = (!entrance.arrivals.is_empty()).then(|| Shape::rectangle(min, max));
                if let Some(shape) = entrance.shape.as_ref().or(around_arrivals.as_ref()) {
                    self.place(Layer::Entrances, &entrance.id, shape, colours::ENTRANCE);
                }
            }
        }
        for exit in &self.scene.exits {
            if self.shows(&exit.floor, &exit.active) {
                self.place(Layer::Exits, &exit.id, &exit.shape, colours::EXIT);
            }
        }
    }

    fn connection(&mut self, opening: &Opening) {
        let (connection, layer) = (opening.connection, Layer::Connections);
        let (strip, is_open) =
            (Figure::Area(opening.flight.footprint().to_vec()), self.still.has(&connection.active));
        self.add(
            layer,
            Some(&connection.id),
            strip,
            Style::filled(colours::connection_tint(connection.kind)),
        )
        .fact("kind", connection.kind.to_string())
        .fact("from", &*connection.from)
        .fact("to", &*connection.to)
        .fact("open", is_open);
        self.symbol(
            layer,
            segments(opening.treads(CLOSEST_TREADS * self.point)),
            Style::stroked(colours::FAR_WALL, 0.3),
        );
        self.symbol(layer, segments(opening.sides()), Style::stroked(colours::NEAR_WALL, 0.6));
        if let Some(line) = opening.arrow() {
            self.arrowhead(layer, &line, colours::FAINT_INK);
            self.symbol(layer, Figure::Lines(vec![line]), Style::stroked(colours::FAINT_INK, 0.5));
        }
        if !is_open {
            self.symbol(layer, segments([opening.mouth()]), Style::stroked(colours::BARRIER, 1.5));
        }
    }

    fn lifts(&mut self) {
        let floor = &self.scene.floors[self.floor].id;
        for lift in self.scene.lifts.iter().filter(|lift| lift.floors.contains(floor)) {
            let is_open = self.still.has(&lift.active);
            let colour = if is_open { colours::LIFT } else { colours::BARRIER };
            self.place(Layer::Lifts, &lift.id, &lift.shape, colour)
                .fact("capacity", lift.capacity)
                .fact("open", is_open);
            self.symbol(Layer::Lifts, segments(lift_cross(&lift.shape)), Style::stroked(colour, 0.4));
        }
    }

    fn lines(&mut self) {
        for lane in &self.scene.flow_lines {
            if self.shows(&lane.floor, &lane.active) {
                let band = Style { stroke: None, ..Style::washed(colours::FLOW) };
                self.symbol(Layer::FlowLines, Figure::Area(stroke(&lane.line, lane.width)), band);
                self.track(Layer::FlowLines, &lane.id, &lane.line, colours::FLOW)
                    .fact("width", lane.width)
                    .fact("two_way", lane.two_way);
                if lane.two_way {
                    self.arrowhead(
                        Layer::FlowLines,
                        &Vec::from_iter(lane.line.iter().rev().copied()),
                        colours::FLOW,
                    );
                }
            }
        }
        for route in &self.scene.routes {
            if self.shows(&route.floor, &None) {
                let length = Polyline::new(route.line.iter().copied()).length();
                self.track(Layer::Routes, &route.id, &route.line, colours::ROUTE).fact("length", length);
            }
        }
        for barrier in &self.scene.barriers {
            if self.shows(&barrier.floor, &barrier.active) {
                let style = Style { fill: Some(colours::BARRIER), ..Style::stroked(colours::BARRIER, 0.5) };
                self.add(
                    Layer::Barriers,
                    Some(&barrier.id),
                    Figure::Area(stroke(&barrier.line, barrier.width)),
                    style,
                );
            }
        }
    }

    fn areas(&mut self) {
        for area in &self.scene.areas {
            if self.shows(&area.floor, &area.active) {
                self.place(Layer::Areas, &area.id, &area.shape, colours::AREA);
                if let Some(queue) = &area.queue {
                    self.track(Layer::Areas, &area.id, &queue.line, colours::AREA).fact("kind", "queue");
                }
            }
        }
    }

    /// A plan has each one's path, and a moment its box.
    fn moving_obstacles(&mut self) {
        for obstacle in &self.scene.moving_obstacles {
            if !self.shows(&obstacle.floor, &None) {
                continue;
            }
            let Some(seconds) = self.still.seconds else {
                let path: Vec<_> = obstacle.path.iter().map(|waypoint| waypoint.position).collect();
                self.track(Layer::MovingObstacles, &obstacle.id, &path, colours::VEHICLE);
                continue;
            };
            if let Some(pose) = obstacle.pose(self.scene, seconds) {
                let outline = Figure::Area(union([&Polygon::new(obstacle.corners(pose).to_vec())]));
                self.add(
                    Layer::MovingObstacles,
                    Some(&obstacle.id),
                    outline,
                    Style::filled(colours::VEHICLE),
                );
            }
        }
    }

    fn person(&mut self, body: &Body) {
        let &Body { position: centre, radius, .. } = body;
        let (id, colour) =
            (body.id.map(|id| id.to_string()), body.speed.map_or(colours::UNKNOWN, colours::of_speed));
        let rounded = |value: f64| (value * 1e3).round() / 1e3;
        self.add(Layer::People, id.as_deref(), Figure::Disc { centre, radius }, Style::filled(colour))
            .fact("height", rounded(body.height))
            .fact("radius", rounded(radius))
            .fact("speed", body.speed.map(rounded))
            .fact("heading", body.heading.map(|heading| heading.to_array().map(rounded).to_vec()));
        if let Some(heading) = body.heading.filter(|_| radius >= LEAST_RADIUS_WITH_HEADING * self.point) {
            let head = Polygon::new(arrowhead(centre + heading * 0.15 * radius, heading * radius));
            self.symbol(Layer::People, Figure::Area(vec![head]), Style::filled(colours::PAPER));
        }
    }
}

fn segments(segments: impl IntoIterator<Item = Segment>) -> Figure {
    Figure::Lines(segments.into_iter().map(|segment| vec![segment.from, segment.to]).collect())
}
