//! The field, the flowlines and the Reeb graph of a flow, floor by floor.

use crowdsmith_flow::Topology;
use crowdsmith_geometry::{Bounds, Point, Segment, Spot};

use super::Levels;
use super::report::lines_on;

/// Points with the index of their floor.
type Place = (usize, Point);

/// What lies behind a flow's routes, for drawing.
#[derive(Debug)]
pub struct FlowViews {
    corners: Vec<Place>,
    values: Vec<f64>,
    triangles: Vec<[u32; 3]>,
    flowlines: Vec<Vec<Place>>,
    nodes: Vec<Place>,
    edges: Vec<[usize; 2]>,
}

impl FlowViews {
    pub(super) fn new(levels: &Levels, Topology { field, flowlines, graph, .. }: Topology) -> Self {
        let place = |spot: &Spot| (levels.floor(*spot), spot.point);
        Self {
            corners: field.spots.iter().map(place).collect(),
            values: field.values,
            triangles: field.triangles,
            flowlines: flowlines.iter().map(|line| line.iter().map(place).collect()).collect(),
            nodes: graph.nodes.iter().map(|node| place(&node.spot)).collect(),
            edges: graph.edges.iter().map(|edge| edge.nodes).collect(),
        }
    }

    /// The field at the middle of each cell of a grid, row by row, or NaN where there is none. `to_cells` takes a
    /// point of the plan into the grid.
    pub fn sample_field(
        &self,
        floor: usize,
        to_cells: impl Fn(Point) -> Point,
        [columns, rows]: [usize; 2],
    ) -> Vec<f32> {
        let mut samples = vec![f32::NAN; columns * rows];
        let triangles = self.triangles.iter().map(|triangle| triangle.map(|corner| corner as usize));
        for triangle in
            triangles.filter(|triangle| triangle.iter().any(|&corner| self.corners[corner].0 == floor))
        {
            let [a, b, c] = triangle.map(|corner| to_cells(self.corners[corner].1));
            let (Bounds { min, max }, area) = (Bounds::around([a, b, c]), (b - a).perp_dot(c - a));
            for row in min.y as usize..(max.y.ceil() as usize).min(rows) {
                for column in min.x as usize..(max.x.ceil() as usize).min(columns) {
                    let at = Point::new(column as f64, row as f64) + 0.5;
                    let shares =
                        [[b, c], [c, a], [a, b]].map(|[one, next]| (one - at).perp_dot(next - at) / area);
                    if shares.iter().all(|&share| share >= -1e-9) {
                        let parts =
                            shares.iter().zip(triangle).map(|(share, corner)| share * self.values[corner]);
                        samples[row * columns + column] = parts.sum::<f64>() as f32;
                    }
                }
            }
        }
        samples
    }

    /// The parts of the flowlines on a floor.
    pub fn flowlines_on(&self, floor: usize) -> Vec<Vec<Point>> {
        self.flowlines.iter().flat_map(|line| lines_on(line, floor)).collect()
    }

    /// The nodes of the Reeb graph on a floor.
    pub fn nodes_on(&self, floor: usize) -> impl Iterator<Item = Point> {
        self.nodes.iter().filter(move |node| node.0 == floor).map(|node| node.1)
    }

    /// Its edges with an end on a floor.
    pub fn edges_on(&self, floor: usize) -> impl Iterator<Item = Segment> {
        let ends = self.edges.iter().map(|edge| edge.map(|node| self.nodes[node]));
        ends.filter(move |[from, to]| from.0 == floor || to.0 == floor)
            .map(|[from, to]| Segment::new(from.1, to.1))
    }
}
