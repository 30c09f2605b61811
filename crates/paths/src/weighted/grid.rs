//! The ground as square cells, and A* over their eight neighbours.

use std::f64::consts::SQRT_2;

use crowdsmith_geometry::{Bounds, Point, Segment, Spot};

use super::frontier::{Frontier, Label};
use super::ground::{Ground, NONE, TOUCH, face_of};
use super::{PlanError, Trip};

/// The most cells of a grid, over all layers. A search takes about 30 bytes for each.
pub const MOST_CELLS: usize = 1 << 24;

/// The least side of a cell, in metres.
pub const FINEST_CELL: f64 = 0.001;

/// The weight of a cell that nobody may enter.
const BLOCKED: f64 = 0.0;

/// The cells of one layer, with a blocked rim so that every free cell has eight neighbours.
#[derive(Debug)]
struct Sheet {
    /// The lower left cell's place in the lattice that all layers share.
    origin: Point,
    columns: usize,
    rows: usize,
    first: usize,
}

/// A step over a join.
#[derive(Debug)]
struct Crossing {
    from: u32,
    to: u32,
    edge: u32,
    point: Point,
}

#[derive(Debug)]
pub(super) struct Grid {
    cell: f64,
    sheets: Vec<Sheet>,
    weights: Vec<f64>,
    /// Sorted by the cell they leave.
    crossings: Vec<Crossing>,
}

impl Grid {
    /// A cell has the highest weight that overlaps it, and is blocked if a wall passes through it.
    pub fn new(ground: &Ground, cell: f64) -> Result<Self, PlanError> {
        if !(cell.is_finite() && cell >= FINEST_CELL) {
            return Err(PlanError::Cell(cell));
        }
        let (mut sheets, mut count) = (Vec::new(), 0.0);
        for bounds in ground.layer_bounds() {
            let bounds = if bounds.is_empty() { Bounds::around([Point::ZERO]) } else { bounds };
            let origin = (bounds.min / cell).floor() - 1.0;
            let size = (bounds.max / cell).ceil() + 1.0 - origin;
            sheets.push(Sheet {
                origin,
                columns: size.x as usize,
                rows: size.y as usize,
                first: count as usize,
            });
            count += size.x * size.y;
        }
        if count > MOST_CELLS as f64 {
            return Err(PlanError::TooManyCells { cell, count });
        }
        let mut grid = Self { cell, sheets, weights: vec![BLOCKED; count as usize], crossings: Vec::new() };
        grid.paint(ground);
        grid.link_layers(ground);
        Ok(grid)
    }

    fn paint(&mut self, ground: &Ground) {
        let mut weights = std::mem::take(&mut self.weights);
        for face in 0..ground.face_count() {
            self.visit_cells(ground.layer(face), &ground.corners(face), -TOUCH, |index| {
                weights[index] = weights[index].max(ground.weight(face));
            });
        }
        for edge in ground.edges().filter(|&edge| ground.inner_twin(edge).is_none()) {
            let (layer, Segment { from, to }) = (ground.layer(face_of(edge)), ground.segment(edge));
            self.visit_cells(layer, &[from, to], -TOUCH, |index| {
                // A cell on a join belongs to the layer that has its centre.
                if ground.twin(edge).is_none() || ground.faces_at(self.centre(index as u32)).is_empty() {
                    weights[index] = BLOCKED;
                }
            });
        }
        weights.iter_mut().filter(|weight| weight.is_infinite()).for_each(|weight| *weight = BLOCKED);
        self.weights = weights;
    }

    fn link_layers(&mut self, ground: &Ground) {
        let mut crossings = Vec::new();
        for edge in ground.edges().filter(|&edge| ground.inner_twin(edge).is_none()) {
            let Some(twin) = ground.twin(edge) else { continue };
            let join = ground.segment(edge);
            self.visit_cells(ground.layer(face_of(edge)), &[join.from, join.to], self.cell, |index| {
                let (from, centre) = (index as u32, self.centre(index as u32).point);
                for step in [Point::X, Point::Y, -Point::X, -Point::Y] {
                    let step = Segment::new(centre, centre + step * self.cell);
                    let (before, after) = (join.side(step.from), join.side(step.to));
                    let point = step.at((before / (before - after)).clamp(0.0, 1.0));
                    if self.weights[index] != BLOCKED
                        && before > after
                        && join.distance(point) <= TOUCH
                        && let Some(to) = self.free_cell(Spot::new(ground.layer(face_of(twin)), step.to))
                    {
                        crossings.push(Crossing { from, to, edge, point });
                    }
                }
            });
        }
        crossings.sort_by_key(|crossing| crossing.from);
        self.crossings = crossings;
    }

    /// Visits the cells that meet a convex shape once they are grown by `margin` metres.
    fn visit_cells(&self, layer: u32, corners: &[Point], margin: f64, mut visit: impl FnMut(usize)) {
        let sheet = &self.sheets[layer as usize];
        let covered = |low: f64, high: f64, origin: f64, count: usize| {
            let first = ((low - margin) / self.cell).floor() - origin;
            let end = ((high + margin) / self.cell).ceil() - origin;
            (first as usize).max(1)..(end as usize).min(count - 1)
        };
        let bounds = Bounds::around(corners.iter().copied());
        for row in covered(bounds.min.y, bounds.max.y, sheet.origin.y, sheet.rows) {
            let bottom = (sheet.origin.y + row as f64) * self.cell;
            let strip = Bounds {
                min: Point::new(bounds.min.x - 1.0, bottom - margin),
                max: Point::new(bounds.max.x + 1.0, bottom + self.cell + margin),
            };
            let sides = corners.iter().zip(corners.iter().cycle().skip(1));
            let inside = sides.filter_map(|(&from, &to)| Segment::new(from, to).clipped(strip));
            let reach = Bounds::around(inside.flat_map(|side| [side.from, side.to]));
            for column in covered(reach.min.x, reach.max.x, sheet.origin.x, sheet.columns) {
                visit(sheet.first + row * sheet.columns + column);
            }
        }
    }

    fn centre(&self, index: u32) -> Spot {
        let layer = self.sheets.partition_point(|sheet| sheet.first <= index as usize) - 1;
        let sheet = &self.sheets[layer];
        let (within, columns) = (index - sheet.first as u32, sheet.columns as u32);
        let place = Point::new(f64::from(within % columns), f64::from(within / columns));
        Spot::new(layer as u32, (sheet.origin + place + 0.5) * self.cell)
    }

    fn free_cell(&self, spot: Spot) -> Option<u32> {
        let sheet = self.sheets.get(spot.layer as usize)?;
        let place = (spot.point / self.cell).floor() - sheet.origin;
        let (column, row) = (place.x as usize, place.y as usize);
        let index = (column < sheet.columns && row < sheet.rows)
            .then(|| sheet.first + row * sheet.columns + column)?;
        (self.weights[index] != BLOCKED).then_some(index as u32)
    }

    /// The cell of a spot or, if that is blocked, the free ones in sight nearby, with the cost of getting there.
    fn doors(&self, ground: &Ground, spot: Spot) -> Vec<(u32, f64)> {
        let door = |across: i32, up: i32| {
            let point = spot.point + Point::new(across.into(), up.into()) * self.cell;
            let index = self.free_cell(Spot { point, ..spot })?;
            Some((index, ground.cost_of(&ground.trace(&[spot, self.centre(index)])?)))
        };
        match door(0, 0) {
            Some(own) => vec![own],
            None => (0..25).filter_map(|place| door(place % 5 - 2, place / 5 - 2)).collect(),
        }
    }

    /// The cheapest path by way of cell centres, and what the grid charges for it.
    pub fn search(&self, ground: &Ground, trip: &Trip, frontier: &mut Frontier) -> Option<(Vec<Spot>, f64)> {
        let (goal, exits) = (self.weights.len() as u32, self.doors(ground, trip.to));
        let target = self.centre(exits.first()?.0).point;
        let octile = |point: Point| {
            let span = (point - target).abs();
            ground.least_weight() * (span.max_element() + (SQRT_2 - 1.0) * span.min_element())
        };
        // Keeps the estimate below the true cost whichever exit is taken.
        let slack = exits.iter().map(|&(index, _)| octile(self.centre(index).point)).fold(0.0, f64::max);
        frontier.begin(self.weights.len() + 1);
        for (index, cost) in self.doors(ground, trip.from) {
            frontier
                .offer(index, Label { cost, from: NONE, step: NONE }, || octile(self.centre(index).point));
        }
        loop {
            let from = frontier.pop()?;
            let reached = frontier.label(from).cost;
            if from == goal {
                return Some((self.spots(trip, frontier), reached));
            }
            for &(_, cost) in exits.iter().filter(|(index, _)| *index == from) {
                frontier.offer(goal, Label { cost: reached + cost, from, step: NONE }, || slack);
            }
            self.visit_steps(ground, trip, from, |to, point, cost, step| {
                frontier.offer(to, Label { cost: reached + cost, from, step }, || octile(point));
            });
        }
    }

    /// Gives each step's cell, its centre, its cost, and the number of its crossing if it has one.
    #[inline]
    fn visit_steps(
        &self,
        ground: &Ground,
        trip: &Trip,
        from: u32,
        mut visit: impl FnMut(u32, Point, f64, u32),
    ) {
        let centre = self.centre(from);
        let columns = self.sheets[centre.layer as usize].columns as i32;
        let beside = |across: i32, up: i32| from.wrapping_add_signed(across + up * columns);
        let is_free = |across: i32, up: i32| self.weights[beside(across, up) as usize] != BLOCKED;
        let cost = |to: u32| self.cell * (self.weights[from as usize] + self.weights[to as usize]) / 2.0;
        for (across, up) in [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)] {
            // A diagonal step may not brush the corner of a blocked cell.
            if is_free(across, up) && is_free(across, 0) && is_free(0, up) {
                let (to, length) = (beside(across, up), if across * up == 0 { 1.0 } else { SQRT_2 });
                let point = centre.point + Point::new(across.into(), up.into()) * self.cell;
                visit(to, point, length * cost(to), NONE);
            }
        }
        let first = self.crossings.partition_point(|crossing| crossing.from < from);
        for (number, crossing) in (first..).zip(&self.crossings[first..]) {
            if crossing.from != from {
                break;
            }
            if ground.may_cross(crossing.edge, trip) {
                visit(crossing.to, self.centre(crossing.to).point, cost(crossing.to), number as u32);
            }
        }
    }

    fn spots(&self, trip: &Trip, frontier: &Frontier) -> Vec<Spot> {
        let mut spots = vec![trip.from];
        for index in frontier.chain(frontier.label(self.weights.len() as u32).from) {
            let centre = self.centre(index);
            if let Some(crossing) = self.crossings.get(frontier.label(index).step as usize) {
                spots.push(Spot { point: crossing.point, ..centre });
            }
            spots.push(centre);
        }
        spots.push(trip.to);
        spots.dedup();
        spots
    }
}
