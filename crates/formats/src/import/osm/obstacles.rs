//! What stands in the way. Each building, water, barrier and track bed is a shape of its own.

use crowdsmith_geometry::{Bounds, Polygon, close_cracks, offset, simplify_line, stroke, union};

use super::areas::{Area, simplified};
use super::barriers::Crossings;
use super::border::segments;
use super::index::{Index, bounds_of};
use super::lines::{Line, lengthened};
use super::roles::{AreaRole, LineRole};
use super::within;

/// Buildings nearer to each other than this, in metres, are taken to touch. Nobody fits through.
const CRACK: f64 = 0.3;

/// Cutting leaves splinters, which are dropped if smaller than this, in m².
const SPLINTER: f64 = 0.25;

type Shapes = Vec<Vec<Polygon>>;

pub(super) struct Obstacles {
    pub buildings: Shapes,
    pub water: Shapes,
    pub barriers: Shapes,
    pub track_beds: Shapes,
}

impl Obstacles {
    pub(super) fn new(areas: &[Area], lines: &[Line], sea: Vec<Polygon>, frame: Bounds) -> Self {
        let streets = Index::new(lines.iter().filter(|line| line.is_street()), |street| street.bounds());
        let map = Map { areas, lines, streets };
        let decks = map.decks();
        let finish = |shapes: Shapes, least_area: f64| -> Shapes {
            let mut shapes: Shapes = shapes.into_iter().map(|shape| within(frame, shape)).collect();
            shapes.iter_mut().for_each(|shape| shape.retain(|polygon| polygon.area() >= least_area));
            shapes.retain(|shape| !shape.is_empty());
            shapes
        };
        Self {
            buildings: finish(map.buildings(), SPLINTER),
            water: finish(map.water(sea, &decks), SPLINTER),
            barriers: finish(map.barriers(), 0.0),
            track_beds: finish(map.track_beds(&decks), SPLINTER),
        }
    }

    pub(super) fn shapes(&self) -> impl Iterator<Item = &Vec<Polygon>> {
        [&self.water, &self.track_beds, &self.buildings, &self.barriers].into_iter().flatten()
    }
}

struct Map<'a> {
    areas: &'a [Area],
    lines: &'a [Line<'a>],
    streets: Index<&'a Line<'a>>,
}

impl Map<'_> {
    fn areas(&self, role: AreaRole) -> impl Iterator<Item = &Area> {
        self.areas.iter().filter(move |area| area.role == role)
    }

    fn lines(&self, role: LineRole) -> impl Iterator<Item = &Line<'_>> {
        self.lines.iter().filter(move |line| line.role == role)
    }

    /// Bridges, piers and platforms. A bridge's road and pavements are often separate ways, with no water between.
    fn decks(&self) -> Index<Polygon> {
        let bands = self.lines(LineRole::Deck).flat_map(|line| line.band(line.width / 2.0));
        let outlines = self.areas(AreaRole::Deck).flat_map(|area| area.polygons.clone());
        Index::of(closed(&bands.chain(outlines).collect::<Vec<_>>(), 2.0))
    }

    fn buildings(&self) -> Shapes {
        // A passage is drawn only as far as the wall, which it may meet at a slant.
        let passages = Index::of(self.lines(LineRole::Passage).flat_map(|line| line.band(line.width / 2.0)));
        let building = |area: &Area| {
            let shape = passages.cut_from(area.polygons.clone());
            if area.is_completed { self.clear_of_streets(shape) } else { shape }
        };
        let mut shapes: Shapes = self.areas(AreaRole::Building).map(building).collect();
        close_cracks(shapes.iter_mut().flatten(), CRACK);
        shapes
    }

    fn water(&self, sea: Vec<Polygon>, decks: &Index<Polygon>) -> Shapes {
        let mut shapes: Shapes = sea.into_iter().map(|polygon| vec![polygon]).collect();
        shapes.extend(self.areas(AreaRole::Water).map(|area| area.polygons.clone()));
        let mapped = Index::of(shapes.iter().flatten().cloned());
        // A street crosses a river that is only a line even where nobody has tagged the bridge.
        shapes
            .extend(self.lines(LineRole::River).map(|river| self.clear_of_streets(unbanked(river, &mapped))));
        shapes.into_iter().map(|shape| decks.cut_from(shape)).collect()
    }

    fn barriers(&self) -> Shapes {
        let crossings = Crossings::of(self.lines);
        let outlined = self.areas(AreaRole::Barrier).map(|area| self.clear_of_streets(area.polygons.clone()));
        self.lines(LineRole::Barrier).map(|barrier| crossings.wall(barrier)).chain(outlined).collect()
    }

    /// Tracks that run side by side share one bed.
    fn track_beds(&self, decks: &Index<Polygon>) -> Shapes {
        let tracks: Vec<Polygon> = self.lines(LineRole::Track).flat_map(|track| track.band(0.5)).collect();
        let beds = closed(&tracks, 4.0).into_iter().filter_map(|bed| simplified(bed, 0.3));
        beds.map(|bed| self.clear_of_streets(decks.cut_from(vec![bed]))).collect()
    }

    fn clear_of_streets(&self, shape: Vec<Polygon>) -> Vec<Polygon> {
        let near = self.streets.near(bounds_of(&shape));
        Index::of(near.flat_map(|street| street.band(street.width / 2.0))).cut_from(shape)
    }
}

/// The union, with gaps narrower than `gap` metres filled.
fn closed(polygons: &[Polygon], gap: f64) -> Vec<Polygon> {
    offset(&offset(polygons, gap / 2.0), -gap / 2.0)
}

/// The band along those stretches of a river whose banks are not mapped.
fn unbanked(river: &Line, mapped: &Index<Polygon>) -> Vec<Polygon> {
    let is_banked = |point| mapped.near(Bounds::around([point])).any(|water| water.contains(point));
    let parts: Vec<_> = segments(&river.points)
        .map(|part| (part, [part.from, part.at(0.5), part.to].into_iter().all(is_banked)))
        .collect();
    let open = parts.chunk_by(|one, other| one.1 == other.1).filter(|stretch| !stretch[0].1);
    let bands = open.flat_map(|stretch| {
        let line: Vec<_> =
            std::iter::once(stretch[0].0.from).chain(stretch.iter().map(|(part, _)| part.to)).collect();
        stroke(&lengthened(simplify_line(&line, 0.5), [0.5; 2]), river.width)
    });
    union(&bands.collect::<Vec<_>>())
}
