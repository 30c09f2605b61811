//! A heat map of density.

use crate::density::{DensityGrid, MOST_SHOWN, UNIT};
use crate::protocol::Drawing;
use crate::viewer::Sight;

const MOST_CELLS_ACROSS: usize = 256;

pub fn draw(sight: &Sight) -> Drawing {
    let DensityGrid { origin, cell, columns, rows, values } =
        DensityGrid::new(sight.simulation, sight.floor, sight.bounds, MOST_CELLS_ACROSS);
    let values =
        values.into_iter().map(|density| (f64::from(density) / MOST_SHOWN * 255.0).round() as u8).collect();
    Drawing::Grid {
        origin: origin.to_array(),
        cell,
        columns,
        rows,
        values,
        max: MOST_SHOWN,
        unit: UNIT.into(),
    }
}
