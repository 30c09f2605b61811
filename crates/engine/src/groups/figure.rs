//! A member as their companions see them.

use crowdsmith_geometry::Segment;
use glam::Vec2;

use crate::simulation::Simulation;
use crate::step::intent;
use crate::units::Spot;
use crate::walker::Gait;

/// People see this many metres, and all that is not behind them.
pub(super) const SIGHT: f32 = 10.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Figure {
    pub rank: usize,
    pub layer: u16,
    /// In metres from the group's first member.
    pub position: Vec2,
    pub radius: f32,
    /// The unit direction in which they face.
    pub heading: Vec2,
    /// That in which their own route leads, or zero unless they follow one just now.
    pub course: Vec2,
    /// Their free speed on this ground, in m/s.
    pub speed: f32,
    pub gait: Gait,
    pub is_by_wall: bool,
}

impl Figure {
    #[inline]
    pub fn of(simulation: &Simulation, rank: usize, origin: Spot) -> Self {
        let (bodies, mut walker) = (&simulation.people.bodies, simulation.people.walkers[rank]);
        let spot = bodies.spot(rank);
        Self {
            rank,
            layer: bodies.layer[rank],
            position: origin.to(spot),
            radius: bodies.radius(rank),
            heading: simulation.people.heading(rank),
            course: if walker.gait == Gait::Routed { intent(&mut walker, spot) } else { Vec2::ZERO },
            speed: walker.free_speed,
            gait: walker.gait,
            is_by_wall: !walker.is_in_the_open,
        }
    }

    pub fn is_walking(&self) -> bool {
        self.course != Vec2::ZERO
    }

    pub fn distance(&self, other: &Self) -> f32 {
        self.position.distance(other.position)
    }

    /// Whether a sidestep in this direction would leave them clear of the walls.
    pub fn has_room_towards(&self, direction: Vec2, simulation: &Simulation) -> bool {
        let spot =
            simulation.people.bodies.spot(self.rank).moved(direction.normalize_or_zero() * self.radius);
        simulation.world.walls[usize::from(self.layer)].clearance(spot) >= 1.5 * self.radius
    }

    /// Whether they could walk straight to a point so many metres off.
    pub fn has_way(&self, offset: Vec2, simulation: &Simulation) -> bool {
        let from = simulation.people.position(self.rank);
        simulation.world.is_walkable(self.layer, Segment::new(from, from + offset.as_dvec2()))
    }
}

/// Whether two layers are the same, or one is a connection that ends on the other.
#[inline]
pub(super) fn adjoin(one: u16, other: u16, simulation: &Simulation) -> bool {
    one == other || ends_on(one, other, simulation) || ends_on(other, one, simulation)
}

#[cold]
fn ends_on(flight: u16, floor: u16, simulation: &Simulation) -> bool {
    simulation.world.connector(flight).is_some_and(|flight| flight.outer.iter().any(|end| end.layer == floor))
}

#[cfg(test)]
impl Figure {
    /// Someone with the source's radius who walks east at 1 m/s.
    pub fn at(x: f32, y: f32) -> Self {
        let (position, east) = (Vec2::new(x, y), Vec2::X);
        Self { position, radius: 0.24, heading: east, course: east, speed: 1.0, ..Self::default() }
    }
}
