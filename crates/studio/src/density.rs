//! People a square metre, on a grid.

use crowdsmith_engine::Simulation;
use crowdsmith_geometry::{Bounds, Point};

/// The density at which a legend ends, in persons/m².
pub const MOST_SHOWN: f64 = 5.0;
pub const UNIT: &str = "persons/m²";

/// Counts in square cells, blurred over their neighbours.
pub struct DensityGrid {
    pub origin: Point,
    pub cell: f64,
    pub columns: usize,
    pub rows: usize,
    /// In persons/m², row by row.
    pub values: Vec<f32>,
}

impl DensityGrid {
    /// Cells are a metre wide, or a power of two times that if more than `most_across` would be needed.
    pub fn new(simulation: &Simulation, floor: usize, bounds: Bounds, most_across: usize) -> Self {
        let cell =
            ((bounds.size().max_element() / most_across as f64).ceil() as usize).next_power_of_two() as f64;
        // Aligned, so that panning does not change the values, and with a rim for the blur to draw on.
        let origin = ((bounds.min / cell).floor() - 1.0) * cell;
        let [columns, rows] = ((bounds.max - origin) / cell).to_array().map(|cells| cells as usize + 2);
        let mut grid = Self { origin, cell, columns, rows, values: vec![0.0; columns * rows] };
        for person in simulation.people().filter(|person| person.floor() == floor) {
            if let Some(index) = grid.index(person.position()) {
                grid.values[index] += (1.0 / (cell * cell)) as f32;
            }
        }
        grid.blur(1);
        grid.blur(columns);
        grid
    }

    pub fn at(&self, point: Point) -> f64 {
        self.index(point).map_or(0.0, |index| self.values[index].into())
    }

    fn index(&self, point: Point) -> Option<usize> {
        let place = (point - self.origin) / self.cell;
        let (column, row) = (place.x as usize, place.y as usize);
        (place.min_element() >= 0.0 && column < self.columns && row < self.rows)
            .then(|| row * self.columns + column)
    }

    /// Along a row this wraps into the next, but only from rim to rim.
    fn blur(&mut self, stride: usize) {
        let sharp = self.values.clone();
        for (index, value) in self.values.iter_mut().enumerate() {
            let at = |index: usize| sharp.get(index).copied().unwrap_or(0.0);
            *value = 0.5 * *value + 0.25 * (at(index.wrapping_sub(stride)) + at(index + stride));
        }
    }
}
