//! A part of the Earth between two meridians and two parallels.

use std::fmt;
use std::str::FromStr;

use crowdsmith_geometry::{Bounds, Point};

/// A part of the Earth, in degrees of WGS 84. It parses from `WEST,SOUTH,EAST,NORTH`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BoundingBox {
    /// Longitude is x and latitude y.
    pub(super) degrees: Bounds,
}

/// Why four numbers are not a [`BoundingBox`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct BoundingBoxError(String);

impl BoundingBox {
    /// The box with these edges, in degrees. It may not span the 180th meridian.
    pub fn new(west: f64, south: f64, east: f64, north: f64) -> Result<Self, BoundingBoxError> {
        let edges =
            [("west", west, 180.0), ("south", south, 90.0), ("east", east, 180.0), ("north", north, 90.0)];
        for (edge, value, limit) in edges {
            if !(-limit..=limit).contains(&value) {
                return Err(BoundingBoxError(format!(
                    "{edge} is {value}, and must be from -{limit} to {limit} degrees"
                )));
            }
        }
        for [(low_edge, low, _), (high_edge, high, _)] in [[edges[0], edges[2]], [edges[1], edges[3]]] {
            if low >= high {
                return Err(BoundingBoxError(format!(
                    "{low_edge} ({low}) must be less than {high_edge} ({high}); the order is WEST,SOUTH,EAST,NORTH"
                )));
            }
        }
        Ok(Self { degrees: Bounds { min: Point::new(west, south), max: Point::new(east, north) } })
    }
}

impl FromStr for BoundingBox {
    type Err = BoundingBoxError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let bare = text.trim().trim_start_matches(['(', '[']).trim_end_matches([')', ']']);
        let words = bare.split([',', ';', ' ', '\t']).filter(|word| !word.is_empty());
        let numbers: Result<Vec<f64>, _> = words.map(|word| word.replace('\u{2212}', "-").parse()).collect();
        match numbers.as_deref() {
            Ok(&[west, south, east, north]) => Self::new(west, south, east, north),
            _ => Err(BoundingBoxError(
                "expected WEST,SOUTH,EAST,NORTH in degrees with decimal points, such as 24.94,60.16,24.95,60.17".into(),
            )),
        }
    }
}

impl fmt::Display for BoundingBox {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [min, max] = [self.degrees.min, self.degrees.max].map(|corner| (corner * 1e7).round() / 1e7);
        write!(out, "{},{},{},{}", min.x, min.y, max.x, max.y)
    }
}
