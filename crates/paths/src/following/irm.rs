//! The Indicative Route Method (Karamouzas, Geraerts and Overmars, 2009).
//!
//! It heads for the last point of the route in the largest empty disc at the person's retraction onto the medial
//! axis. So it hugs the route among obstacles, skips much of it in the open, and ignores weights.

use crowdsmith_corridor::CorridorMap;
use crowdsmith_geometry::{Point, Segment, Spot};

use super::{Follower, Look, Vicinity};

/// The follower that goes by the room there is.
#[derive(Clone, Copy, Debug)]
pub struct Irm<'a> {
    /// The medial axis of the ground.
    pub corridors: &'a CorridorMap,
    /// The layer that the route is on.
    pub layer: u32,
}

impl Follower for Irm<'_> {
    fn attraction(&self, look: &Look, _: &mut Vicinity) -> Option<f64> {
        let disc = self.corridors.retract(Spot { layer: self.layer, point: look.position })?;
        look.route.pieces([look.reference, look.route.length()]).rev().find_map(|([start, end], piece)| {
            Some(start + last_share_within(piece, disc.centre.point, disc.radius)? * (end - start))
        })
    }
}

/// How far along a segment, from 0 to 1, its last point in a disc is.
fn last_share_within(piece: Segment, centre: Point, radius: f64) -> Option<f64> {
    if piece.to.distance_squared(centre) <= radius * radius {
        return Some(1.0);
    }
    let squared = piece.span().length_squared();
    let half_chord = (radius * radius * squared - piece.side(centre).powi(2)).sqrt();
    Some((piece.span().dot(centre - piece.from) + half_chord) / squared)
        .filter(|share| (0.0..=1.0).contains(share))
}
