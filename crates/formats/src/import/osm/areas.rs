//! Closed ways and multipolygons as polygons, completed where the map's edge cuts them.

use crowdsmith_geometry::{Bounds, Point, Polygon, difference, simplify_line};
use rustc_hash::FxHashSet;

use super::border;
use super::chains::{self, Outlines};
use super::data::{Id, Relation};
use super::lines::StreetSample;
use super::roles::{self, AreaRole};
use super::sheet::Sheet;
use super::tags::Tags;
use super::{Incomplete, area_of};

pub(super) struct Area {
    /// Such as "w123" for a way and "r45" for a relation.
    pub element: String,
    pub role: AreaRole,
    pub polygons: Vec<Polygon>,
    /// Whether a part of its outline was guessed.
    pub is_completed: bool,
}

/// The areas that reach into the frame.
pub(super) fn collect(sheet: &Sheet, streets: &StreetSample, incomplete: &mut Incomplete) -> Vec<Area> {
    let mut builder = Builder { sheet, streets, incomplete, areas: Vec::new() };
    let mut absorbed = FxHashSet::default();
    for (id, relation) in &sheet.map.multipolygons {
        let Some((role, tags)) = role_of(relation, sheet) else { continue };
        let (mut outer, mut inner) = (Vec::new(), Vec::new());
        for member in &relation.members {
            if member.inner { &mut inner } else { &mut outer }.push(sheet.map.nodes_of(member));
            // A ring that repeats the relation's tags would fill the courtyards.
            let repeats = |own: &Tags| {
                if member.inner { own == tags } else { roles::area_role(own, true) == Some(role) }
            };
            if sheet.map.ways.get(&member.way).is_some_and(|way| repeats(&way.tags)) {
                absorbed.insert(member.way);
            }
        }
        builder.add(format!("r{id}"), role, &outer, &inner);
    }
    for (id, way) in sheet.map.ways.iter().filter(|(id, way)| !way.tags.is_empty() && !absorbed.contains(*id))
    {
        if let Some(role) =
            roles::area_role(&way.tags, roles::is_area(&way.tags, chains::is_closed(&way.nodes)))
        {
            builder.add(format!("w{id}"), role, &[&way.nodes], &[]);
        }
    }
    builder.areas
}

/// Until 2017 it was usual to tag the outer way and leave the relation bare.
fn role_of<'a>(relation: &'a Relation, sheet: &'a Sheet) -> Option<(AreaRole, &'a Tags)> {
    let outer_ways = relation.members.iter().filter(|member| !member.inner);
    let outer_tags = outer_ways.filter_map(|member| sheet.map.ways.get(&member.way)).map(|way| &way.tags);
    let tags = if relation.tags.is_bare_relation() {
        outer_tags.reduce(|one, other| if one == other { one } else { &relation.tags })?
    } else {
        &relation.tags
    };
    Some((roles::area_role(tags, true)?, tags))
}

struct Builder<'a> {
    sheet: &'a Sheet<'a>,
    streets: &'a StreetSample,
    incomplete: &'a mut Incomplete,
    areas: Vec<Area>,
}

impl Builder<'_> {
    fn add(&mut self, element: String, role: AreaRole, outer: &[&[Id]], inner: &[&[Id]]) {
        let frame = self.sheet.frame;
        let known = outer.iter().flat_map(|way| *way).filter_map(|&node| self.sheet.place(node));
        let outer = Outlines::of(outer, false, self.sheet);
        let is_completed = outer.is_broken;
        if !is_completed && !outer.bounds().intersects(&frame) {
            return;
        }
        let outlines = self.rings(outer, role);
        if is_completed {
            // Lone nodes make no stretch, and what has no node at all may lie anywhere.
            let known = Bounds::around(known);
            if known.is_empty() || known.intersects(&frame) {
                self.incomplete.count(!outlines.is_empty());
            }
        }
        let holes = self.rings(Outlines::of(inner, false, self.sheet), role);
        let polygons: Vec<Polygon> =
            outlines.into_iter().flat_map(|outline| pierced(outline, &holes)).collect();
        if !polygons.is_empty() {
            self.areas.push(Area { element, role, polygons, is_completed });
        }
    }

    /// The rings that reach into the frame, without their slightest bends.
    fn rings(&self, outlines: Outlines, role: AreaRole) -> Vec<Polygon> {
        let tolerance = if matches!(role, AreaRole::Water | AreaRole::Ground(_)) { 0.25 } else { 0.1 };
        let rings =
            outlines.rings.into_iter().map(Polygon::new).chain(self.completed(outlines.stretches, role));
        let near = rings.filter(|ring| ring.bounds().intersects(&self.sheet.frame));
        near.filter_map(|ring| simplified(ring, tolerance)).collect()
    }

    /// Closes open stretches along the edge of the map, if that is what cut them.
    fn completed(&self, stretches: Vec<Vec<Point>>, role: AreaRole) -> Vec<Polygon> {
        let cover = self.sheet.cover;
        let carry = |stretch| match role {
            AreaRole::Building => {
                chains::carry_to_edge(stretch, cover, 80.0, |end, ahead| square_to_edge(cover, end, ahead))
            }
            AreaRole::Water => {
                chains::carry_to_edge(stretch, cover, 300.0, |end, _| border::outward(cover, end))
            }
            _ => chains::carry_to_edge(stretch, cover, 50.0, |end, _| border::outward(cover, end)),
        };
        let carried: Vec<Vec<Point>> =
            stretches.into_iter().map(carry).collect::<Option<_>>().unwrap_or_default();
        let lines: Vec<Vec<Point>> =
            carried.iter().flat_map(|stretch| border::clip(cover, stretch)).collect();
        // A lake may take up most of the map, but never most of its streets.
        let is_dry = |side: &[Polygon]| role == AreaRole::Water && self.streets.is_mostly_in(side);
        let [one, other] = border::divide(cover, &lines);
        if (is_dry(&one), area_of(&one)) <= (is_dry(&other), area_of(&other)) { one } else { other }
    }
}

/// At a node a wall most likely turns a right angle, so it goes straight on only if that is much the shorter.
fn square_to_edge(cover: Bounds, end: Point, ahead: Point) -> Point {
    let reach = |direction| border::reach(cover, end, direction);
    let turned = if reach(ahead.perp()) < reach(-ahead.perp()) { ahead.perp() } else { -ahead.perp() };
    if 1.5 * reach(ahead) < reach(turned) { ahead } else { turned }
}

/// The outline without the holes, except those that hold it as an island.
fn pierced(outline: Polygon, holes: &[Polygon]) -> Vec<Polygon> {
    let (bounds, area) = (outline.bounds(), outline.area());
    let within = |hole: &&Polygon| hole.bounds().intersects(&bounds) && hole.area() < area;
    match &holes.iter().filter(within).cloned().collect::<Vec<_>>()[..] {
        [] => vec![outline],
        holes => difference(&[outline], holes),
    }
}

/// The polygon with the corners that it needs to stay within `tolerance` metres, if that leaves any area.
pub(super) fn simplified(polygon: Polygon, tolerance: f64) -> Option<Polygon> {
    let mut rings = polygon.rings.into_iter().map(|mut ring| {
        // The first point always stays, so it should be a true corner.
        let leftmost = (0..ring.len()).min_by(|&one, &other| {
            ring[one].x.total_cmp(&ring[other].x).then(ring[one].y.total_cmp(&ring[other].y))
        })?;
        ring.rotate_left(leftmost);
        ring.push(ring[0]);
        let mut ring = simplify_line(&ring, tolerance);
        ring.pop();
        (ring.len() >= 3).then_some(ring)
    });
    let outline = rings.next()??;
    Some(Polygon { rings: std::iter::once(outline).chain(rings.flatten()).collect() })
}
