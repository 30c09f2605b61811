//! The Reeb graph: a node for each connected piece of a band of the field, and an edge for each contour between two.
//!
//! Triangles are clipped to the bands, so one may span any number of them.

use std::ops::RangeInclusive;

use crowdsmith_geometry::{Point, Segment, Spot};

use crate::mesh::{Mesh, Role, sides};

/// Where automatic resolution starts, and the highest that there is.
const RESOLUTIONS: RangeInclusive<u32> = 6..=12;

/// Automatic resolution rises no further once the triangles are clipped into this many pieces.
const MOST_PIECES: usize = 500_000;

/// A connected piece of one band.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ReebNode {
    /// A place in it, near its middle.
    pub spot: Spot,
    /// The number of its band, from 0 at the starts.
    pub band: u32,
}

/// A connected piece of the contour between two bands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ReebEdge {
    /// The node below it and the node above.
    pub nodes: [usize; 2],
    /// Its length in metres, which is at least the width of the passage there.
    pub width: f64,
}

/// How the field's contours split and merge.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ReebGraph {
    /// There are two to this power bands.
    pub resolution: u32,
    /// Its nodes.
    pub nodes: Vec<ReebNode>,
    /// Its edges.
    pub edges: Vec<ReebEdge>,
    /// Its independent loops: one for each free-standing obstacle that it resolves.
    pub loops: usize,
    /// The free-standing obstacles that make no loop.
    pub unresolved: usize,
}

impl ReebGraph {
    pub(super) fn new(mesh: &Mesh, values: &[f64], obstacles: usize, fixed: Option<u32>) -> Self {
        let mut resolution = fixed.unwrap_or(*RESOLUTIONS.start()).min(*RESOLUTIONS.end());
        loop {
            let bands = Bands::new(mesh, values, resolution);
            let (nodes, edges) = bands.graph();
            let mut parts = Sets::new(nodes.len());
            let loops = edges.iter().filter(|edge| !parts.join(edge.nodes[0], edge.nodes[1])).count();
            if fixed.is_some()
                || loops >= obstacles
                || resolution == *RESOLUTIONS.end()
                || bands.pieces.len() > MOST_PIECES
            {
                return Self { resolution, nodes, edges, loops, unresolved: obstacles.saturating_sub(loops) };
            }
            resolution += 1;
        }
    }
}

struct Bands<'a> {
    mesh: &'a Mesh,
    values: &'a [f64],
    count: u32,
    /// A triangle and a band that it has a part in. A triangle's pieces are together, and in order.
    pieces: Vec<(usize, u32)>,
    /// For each triangle, the number of its first piece.
    firsts: Vec<Option<usize>>,
}

impl<'a> Bands<'a> {
    fn new(mesh: &'a Mesh, values: &'a [f64], resolution: u32) -> Self {
        let mut bands = Self { mesh, values, count: 1 << resolution, pieces: Vec::new(), firsts: Vec::new() };
        for triangle in 0..mesh.grounds.len() {
            let corners = sides(triangle).map(|edge| mesh.vertices[edge]);
            let is_in_field = mesh.grounds[triangle].role == Role::Plain && !values[corners[0]].is_nan();
            bands.firsts.push(is_in_field.then_some(bands.pieces.len()));
            if is_in_field {
                bands.pieces.extend(bands.spanned(corners).map(|band| (triangle, band)));
            }
        }
        bands
    }

    fn band(&self, vertex: usize) -> u32 {
        ((self.values[vertex] * f64::from(self.count)) as u32).min(self.count - 1)
    }

    fn spanned<const N: usize>(&self, vertices: [usize; N]) -> RangeInclusive<u32> {
        let bands = vertices.map(|vertex| self.band(vertex));
        bands.into_iter().fold(u32::MAX, u32::min)..=bands.into_iter().fold(0, u32::max)
    }

    /// The pieces that are connected, and those whose lower contours are.
    fn connect(&self) -> [Sets; 2] {
        let [mut regions, mut contours] = [(); 2].map(|()| Sets::new(self.pieces.len()));
        for (edge, twin) in self
            .mesh
            .twins
            .iter()
            .enumerate()
            .filter_map(|(edge, twin)| Some((edge, twin.filter(|&twin| twin > edge)?)))
        {
            let (Some(one), Some(other)) = (self.firsts[edge / 3], self.firsts[twin / 3]) else { continue };
            for (step, band) in self.spanned(self.mesh.ends(edge)).enumerate() {
                let [one, other] = [one, other].map(|first| first + (band - self.pieces[first].1) as usize);
                regions.join(one, other);
                if step > 0 {
                    contours.join(one, other);
                }
            }
        }
        [regions, contours]
    }

    /// The contour along the lower side of a piece, if that is in its triangle.
    fn contour(&self, (triangle, band): (usize, u32)) -> Option<Segment> {
        let level = f64::from(band) / f64::from(self.count);
        let mut crossings = sides(triangle).into_iter().filter_map(|edge| {
            let [from, to] = self.mesh.ends(edge);
            let share = || (level - self.values[from]) / (self.values[to] - self.values[from]);
            ((self.band(from) < band) != (self.band(to) < band)).then(|| self.mesh.segment(edge).at(share()))
        });
        Some(Segment::new(crossings.next()?, crossings.next()?))
    }

    fn graph(&self) -> (Vec<ReebNode>, Vec<ReebEdge>) {
        let [(regions, node_count), (contours, contour_count)] = self.connect().map(Sets::numbered);
        let (mut edges, mut places) = (vec![None; contour_count], Vec::with_capacity(self.pieces.len()));
        let mut sums = vec![(Point::ZERO, 0.0); node_count];
        for (index, &piece) in self.pieces.iter().enumerate() {
            let contour = self.contour(piece);
            if let Some(line) = contour {
                let new = ReebEdge { nodes: [regions[index - 1], regions[index]], width: 0.0 };
                edges[contours[index]].get_or_insert(new).width += line.length();
            }
            places.push(contour.map_or_else(|| self.mesh.centre(piece.0), |line| line.at(0.5)));
            sums[regions[index]].0 += places[index];
            sums[regions[index]].1 += 1.0;
        }
        // The middle of a curved region may be outside it, so the nearest piece stands for it.
        let mut nodes = vec![(f64::INFINITY, ReebNode { spot: Spot::default(), band: 0 }); node_count];
        for ((&(triangle, band), region), place) in self.pieces.iter().zip(regions).zip(places) {
            let distance = place.distance_squared(sums[region].0 / sums[region].1);
            if distance < nodes[region].0 {
                nodes[region] = (distance, ReebNode { spot: self.mesh.spot(3 * triangle, place), band });
            }
        }
        (nodes.into_iter().map(|(_, node)| node).collect(), edges.into_iter().flatten().collect())
    }
}

/// Disjoint sets, each named by its least member.
struct Sets(Vec<usize>);

impl Sets {
    fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    /// Says whether the two were apart.
    fn join(&mut self, one: usize, other: usize) -> bool {
        let (one, other) = (self.root(one), self.root(other));
        self.0[one.max(other)] = one.min(other);
        one != other
    }

    /// The number of each member's set, and how many there are.
    fn numbered(mut self) -> (Vec<usize>, usize) {
        let mut count = 0;
        for member in 0..self.0.len() {
            let parent = self.0[member];
            self.0[member] = if parent == member { count } else { self.0[parent] };
            count += usize::from(parent == member);
        }
        (self.0, count)
    }
}
