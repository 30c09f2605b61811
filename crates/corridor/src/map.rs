use crowdsmith_geometry::{Bounds, Join, Layers, Point, Segment, Spot};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::boundary::sequel;
use crate::cell::Piece;
use crate::envelope::Workspace;
use crate::obstacles::Obstacles;
use crate::portals::Portals;
use crate::site::{Kind, Site};
use crate::slab::Slab;
use crate::tree::Trees;

/// Coordinates beyond this, in metres, are taken for no place at all.
pub(crate) const FURTHEST: f64 = 1e9;
/// Fewer cells than this are not worth another thread's time.
const BATCH: usize = 256;

/// The medial axis of layered ground, with the nearest obstacles. One map serves bodies of every radius.
///
/// Lengths are in metres. A spot that is off the ground has no answer to any query.
///
/// ```
/// use crowdsmith_corridor::CorridorMap;
/// use crowdsmith_geometry::{Layers, Point, Polygon, Spot};
///
/// let map = CorridorMap::new(&Layers::flat([Polygon::rectangle(Point::ZERO, Point::new(10.0, 4.0))]));
/// let disc = map.retract(Spot::new(0, Point::new(5.0, 1.0))).unwrap();
/// assert_eq!((disc.centre.point, disc.radius), (Point::new(5.0, 2.0), 2.0));
/// ```
#[derive(Clone, Debug)]
pub struct CorridorMap {
    /// Everything inside is measured from here, so that map-sized coordinates lose no digits.
    pub(crate) origin: Point,
    pub(crate) portals: Portals,
    pub(crate) sites: Slab<Site>,
    pub(crate) tree: Trees,
    /// By site. Openings and sites that are gone have no pieces.
    pub(crate) cells: Vec<Box<[Piece]>>,
    pub(crate) obstacles: Obstacles,
}

impl CorridorMap {
    /// Builds the map of clean polygons. Their corners are rounded to micrometres.
    pub fn new(layers: &Layers) -> Self {
        let layer_count = layers.polygons.len();
        let origin = origin_of(layers);
        let local =
            |segment: Segment| Segment::new(rounded(segment.from - origin), rounded(segment.to - origin));
        let joins = layers.joins.iter().map(|join| Join { segment: local(join.segment), ..*join });
        let portals = Portals::new(layer_count, joins);
        let mut edges = Vec::new();
        for (layer, polygons) in (0..).zip(&layers.polygons) {
            let segments = polygons.iter().flat_map(|polygon| polygon.edges());
            let segments = segments.filter(|edge| is_place(edge.from) && is_place(edge.to)).map(local);
            for segment in segments.filter(|segment| segment.from != segment.to) {
                let portal = portals.leaving(layer).iter().find(|portal| portal.segment == segment);
                let kind = portal.map_or(Kind::Wall, |portal| Kind::Opening { beyond: portal.beyond });
                edges.push(Site::edge(kind, layer, segment));
            }
        }
        let obstacles = Obstacles::new(layer_count, &edges);
        let (sites, tree) = (Slab::new(edges), Trees::new(0, []));
        let mut map = Self { origin, portals, sites, tree, cells: Vec::new(), obstacles };
        map.link_all();
        let ids: Vec<_> = (0..map.sites.extent()).collect();
        let boxes = ids.iter().map(|&id| (map.sites[id].layer, map.sites[id].segment.bounds(), id));
        map.tree = Trees::new(layer_count, boxes);
        map.work_out_cells(&ids);
        map
    }

    /// Where a straight move ends: on another layer if it passes through a join. Walls do not stop it.
    pub fn slide(&self, from: Spot, to: Point) -> Spot {
        Spot::new(self.portals.layer_at(self.local(from), to - self.origin), to)
    }

    pub(crate) fn local(&self, spot: Spot) -> Spot {
        Spot::new(spot.layer, spot.point - self.origin)
    }

    pub(crate) fn work_out_cells(&mut self, ids: &[u32]) {
        let work_out = |batch: &[u32]| {
            let mut workspace = Workspace::default();
            batch.iter().map(|&id| workspace.cell(self, id)).collect::<Vec<_>>()
        };
        let batches: Vec<_> = if ids.len() <= BATCH {
            vec![work_out(ids)]
        } else {
            ids.par_chunks(BATCH).map(work_out).collect()
        };
        self.cells.resize_with(self.sites.extent() as usize, Box::default);
        for (&id, cell) in ids.iter().zip(batches.into_iter().flatten()) {
            self.cells[id as usize] = cell;
        }
    }

    fn link_all(&mut self) {
        let key = |layer: u32, point: Point| (layer, point.x.to_bits(), point.y.to_bits());
        // Edges that start at the same point are chained, latest first.
        let mut latest = FxHashMap::default();
        let edges = 0..self.sites.extent();
        let earlier: Vec<_> = edges
            .clone()
            .map(|id| latest.insert(key(self.sites[id].layer, self.sites[id].segment.from), id))
            .collect();
        let starting_at = |spot: Spot| {
            std::iter::successors(latest.get(&key(spot.layer, spot.point)).copied(), |&id| {
                earlier[id as usize]
            })
        };
        for id in edges {
            if self.sites[id].kind == Kind::Wall {
                self.link(id, sequel(self, &self.sites[id], starting_at));
            }
        }
    }
}

pub(crate) fn is_place(point: Point) -> bool {
    point.abs().cmple(Point::splat(FURTHEST)).all()
}

/// To whole micrometres. Adding zero turns a negative zero into the ordinary one.
pub(crate) fn rounded(point: Point) -> Point {
    (point * 1e6).round() / 1e6 + 0.0
}

/// A round number near the middle, and so zero for an ordinary plan.
fn origin_of(layers: &Layers) -> Point {
    const ROUND: f64 = 1024.0;
    let points =
        layers.polygons.iter().flat_map(|polygons| polygons.iter()).flat_map(|polygon| polygon.points());
    let bounds = Bounds::around(points.filter(|&point| is_place(point)));
    if bounds.is_empty() { Point::ZERO } else { (bounds.centre() / ROUND).trunc() * ROUND }
}
