//! The vertices that a point sees, by triangular expansion (Bungiu, Hemmer, Hershberger, Huang and Kröller, 2014).

use crowdsmith_geometry::{Edge, Point};

use crate::surface::SLACK;
use crate::{Shut, Surface};

/// The joins that a line of sight crosses, as the place of the last in [`Trails`].
pub(super) type Trail = Option<u32>;

/// The crossings of joins, each with the trail that leads up to it.
#[derive(Debug, Default)]
pub(super) struct Trails(Vec<(Edge, Trail)>);

impl Trails {
    /// The edges by which a line of sight leaves its layers, the last first.
    pub fn edges(&self, trail: Trail) -> impl Iterator<Item = Edge> + '_ {
        let entry = |trail: Trail| Some(self.0[trail? as usize]);
        std::iter::successors(entry(trail), move |&(_, earlier)| entry(earlier)).map(|(edge, _)| edge)
    }

    /// Whether one may walk along a line of sight, away from the eye or towards it.
    #[inline]
    pub fn is_open(&self, surface: &Surface, trail: Trail, shut: &Shut, is_away: bool) -> bool {
        let walked = |edge| if is_away { Some(edge) } else { surface.twin(edge) };
        self.edges(trail).all(|edge| walked(edge).and_then(|edge| surface.passage(edge, shut)).is_some())
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}

/// Where one looks from.
#[derive(Clone, Copy)]
pub(super) struct Eye {
    pub point: Point,
    /// Directions of length 1. Nothing is wanted that lies strictly between them, anticlockwise.
    pub blind: Option<[Point; 2]>,
}

impl Eye {
    #[inline]
    fn is_blind_to(&self, window: &Window) -> bool {
        self.blind.is_some_and(|[first, last]| {
            let is_between = |offset: Point| first.perp_dot(offset) > SLACK && offset.perp_dot(last) > SLACK;
            is_between(window.right) && is_between(window.left)
        })
    }
}

/// The part of an edge that lies between two rays from the eye.
#[derive(Clone, Copy, Debug)]
struct Window {
    edge: Edge,
    right: Point,
    left: Point,
    trail: Trail,
}

/// The windows that are still to be looked through.
#[derive(Debug, Default)]
pub(super) struct Sight(Vec<Window>);

impl Sight {
    /// Looks out through an edge of a triangle that the eye is in. Each vertex seen beyond is given as an edge that
    /// starts there, in the triangle through which it is seen. One on a grazing ray may be given twice.
    #[inline]
    pub fn look(
        &mut self,
        surface: &Surface,
        eye: Eye,
        edge: Edge,
        trails: &mut Trails,
        mut see: impl FnMut(Edge, Trail),
    ) {
        let [right, left] = [edge, edge.next()].map(|edge| surface.start(edge) - eye.point);
        self.0.push(Window { edge, right, left, trail: None });
        while let Some(mut window) = self.0.pop() {
            while let Some(entry) = surface.twin(window.edge).filter(|_| !eye.is_blind_to(&window)) {
                if surface.join(window.edge).is_some() {
                    trails.0.push((window.edge, window.trail));
                    window.trail = Some(trails.0.len() as u32 - 1);
                }
                let (on_right, on_left) = (entry.next(), entry.previous());
                let apex = surface.start(on_left) - eye.point;
                let (past_right, short_of_left) = (window.right.perp_dot(apex), apex.perp_dot(window.left));
                if past_right >= 0.0 && short_of_left >= 0.0 {
                    see(on_left, window.trail);
                }
                if past_right > 0.0 && short_of_left > 0.0 {
                    self.0.push(Window { edge: on_left, right: apex, ..window });
                    window.left = apex;
                }
                window.edge = if past_right > 0.0 { on_right } else { on_left };
            }
        }
    }
}
