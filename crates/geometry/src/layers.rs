//! Ground on several layers that share the plan's coordinates and meet along segments.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Point, Polygon, Segment};

/// A place on one layer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Spot {
    /// The number of the layer.
    pub layer: u32,
    /// Where in the plan.
    pub point: Point,
}

impl Spot {
    /// The place at a point of a layer.
    pub fn new(layer: u32, point: Point) -> Self {
        Self { layer, point }
    }
}

/// Where one layer carries on into another.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Join {
    /// The layer on the segment's left, and the one on its right.
    pub layers: [u32; 2],
    /// Exactly one edge of a ring of the first layer and, reversed, of the second.
    pub segment: Segment,
}

impl Join {
    /// The same join as seen from its other layer.
    pub fn reversed(&self) -> Self {
        Self { layers: [self.layers[1], self.layers[0]], segment: self.segment.reversed() }
    }
}

/// All the ground there is.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layers {
    /// The clean polygons of each layer.
    pub polygons: Vec<Arc<[Polygon]>>,
    /// The edges that lead from one to another, and so are not walls.
    pub joins: Vec<Join>,
}

impl Layers {
    /// A single layer of clean polygons.
    pub fn flat(polygons: impl Into<Arc<[Polygon]>>) -> Self {
        Self { polygons: vec![polygons.into()], joins: Vec::new() }
    }
}
