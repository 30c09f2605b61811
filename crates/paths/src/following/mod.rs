//! Following an indicative route: a line that says roughly where to go, and need not be walked exactly.
//!
//! A [`Follower`] picks the attraction point, the place on the route to head for next. Places on a route are
//! distances along it and never coordinates, since it may cross itself.

mod easing;
mod irm;
mod miran;
mod progress;
mod sweep;
mod terrain;
#[cfg(test)]
mod tests;
mod vicinity;

use crowdsmith_geometry::{Point, Polyline};

pub use easing::Easing;
pub use irm::Irm;
pub use miran::{Footprint, Miran};
pub use progress::Progress;
pub use terrain::{Field, MeshTerrain, Terrain};
pub use vicinity::Vicinity;

/// Someone on their route, about to choose what to head for.
#[derive(Clone, Copy)]
pub struct Look<'a> {
    /// Their indicative route.
    pub route: &'a Polyline,
    /// How far along it they have come, in metres.
    pub reference: f64,
    /// How far along it their last attraction point is, in metres.
    pub attraction: f64,
    /// Where they stand.
    pub position: Point,
    /// The radius of their body in metres.
    pub radius: f64,
    /// The ground as they know and weigh it.
    pub terrain: &'a dyn Terrain,
}

/// A way of following a route.
pub trait Follower {
    /// How far along the route the next attraction point is, in metres, or `None` if the route is lost.
    ///
    /// `vicinity` is working memory. What it held before does not matter.
    fn attraction(&self, look: &Look, vicinity: &mut Vicinity) -> Option<f64>;
}
