//! Moving obstacles: boxes on a timed path that people see coming and keep out of.

use crowdsmith_geometry::Point;
use crowdsmith_scene::Scene;
use glam::Vec2;

use crate::units::{REACH_OF_POSITIONS, STEP, Spot, time_of};

/// People keep clear of a collision that is up to this many seconds away.
const FORESIGHT: f32 = 4.0;

/// The room that they leave, in metres, and the seconds of its travel that they leave in front of it.
const MARGIN: f32 = 0.3;
const HEADWAY: f32 = 1.0;

/// The turn between one course that they consider and the next: a sixteenth of a circle.
const TURN: Vec2 = Vec2::new(0.923_879_5, 0.382_683_43);

/// What keeping to the present course is worth, against 1 for full speed along the route.
const PERSISTENCE: f32 = 0.25;

/// A moving obstacle at the start of a step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vehicle {
    pub floor: u16,
    pub centre: Spot,
    heading: Vec2,
    half_size: Vec2,
    velocity: Vec2,
    /// How far from its centre it can matter to a point at rest, in metres.
    reach: f32,
}

impl Vehicle {
    /// Those that exist at a step.
    pub fn all(scene: &Scene, origin: Point, step: u64) -> Vec<Self> {
        let posed = scene
            .moving_obstacles
            .iter()
            .filter_map(|obstacle| Some((obstacle, obstacle.pose(scene, time_of(step))?)));
        let in_reach =
            posed.filter(|(_, pose)| (pose.centre - origin).abs().max_element() < REACH_OF_POSITIONS);
        let vehicles = in_reach.map(|(obstacle, pose)| Self {
            floor: scene.floor_index(&obstacle.floor).unwrap_or(0) as u16,
            centre: Spot::nearest(pose.centre - origin),
            heading: pose.heading.as_vec2(),
            half_size: Point::new(obstacle.length, obstacle.width).as_vec2() / 2.0,
            velocity: pose.velocity.as_vec2(),
            reach: (obstacle.length + obstacle.width) as f32 / 2.0
                + 2.0 * MARGIN
                + (FORESIGHT + HEADWAY) * pose.velocity.length() as f32,
        });
        vehicles.collect()
    }

    /// Whether it is near enough to matter to someone of this radius and speed.
    #[inline]
    pub fn can_matter(&self, spot: Spot, radius: f32, speed: f32) -> bool {
        let reach = self.reach + 2.0 * radius + FORESIGHT * speed;
        self.centre.to(spot).length_squared() < reach * reach
    }

    fn in_own_frame(&self, vector: Vec2) -> Vec2 {
        Vec2::new(self.heading.dot(vector), self.heading.perp_dot(vector))
    }

    /// What takes the end of a stride out of its body, as it will stand after the step.
    pub fn push(&self, from: Spot, stride: Vec2, radius: f32) -> Vec2 {
        let place = self.in_own_frame(self.centre.to(from) + stride - self.velocity * STEP);
        let depth = (self.half_size + radius - place.abs()).max(Vec2::ZERO) * place.signum();
        self.heading.rotate(if depth.x.abs() < depth.y.abs() { Vec2::X } else { Vec2::Y } * depth)
    }

    /// Whether a body may touch it within two steps.
    pub fn is_beside(&self, spot: Spot, radius: f32) -> bool {
        self.in_own_frame(self.centre.to(spot))
            .abs()
            .cmplt(self.half_size + radius + 2.0 + 2.0 * self.velocity.length() * STEP)
            .all()
    }

    /// How bad it is to keep a velocity: zero if that stays clear, and more the sooner and the longer it does not.
    fn danger(&self, spot: Spot, radius: f32, velocity: Vec2) -> f32 {
        let (place, closing) =
            (self.in_own_frame(self.centre.to(spot)), self.in_own_frame(velocity - self.velocity));
        let size = self.half_size + radius + MARGIN;
        let front = size + Vec2::X * (HEADWAY * self.velocity.length());
        let closing = Vec2::select(closing.abs().cmplt(Vec2::splat(1e-4)), Vec2::splat(1e-4), closing);
        let (one, other) = ((-size - place) / closing, (front - place) / closing);
        let (enters, leaves) =
            (one.min(other).max_element().max(0.0), one.max(other).min_element().min(FORESIGHT));
        if enters >= leaves {
            return 0.0;
        }
        // Someone who is in its way already takes the quickest way out, and never the one through its body.
        let through = f32::from(u8::from(self.push(spot, velocity * 0.5, radius) != Vec2::ZERO));
        1.0 + (leaves - enters) + (FORESIGHT - enters) + FORESIGHT * through
    }
}

/// The velocity to take in place of `wanted` so as to keep clear of the vehicles, or `None` if it is safe.
pub(crate) fn dodge(
    vehicles: &[Vehicle],
    spot: Spot,
    radius: f32,
    wanted: Vec2,
    (facing, free_speed): (Vec2, f32),
) -> Option<Vec2> {
    let danger =
        |velocity: Vec2| vehicles.iter().map(|vehicle| vehicle.danger(spot, radius, velocity)).sum::<f32>();
    if danger(wanted) == 0.0 {
        return None;
    }
    let route = wanted.try_normalize();
    let courses =
        std::iter::successors(Some(route.unwrap_or(Vec2::X)), |course| Some(course.rotate(TURN))).take(16);
    let velocities = courses.map(|course| course * free_speed).chain([wanted / 2.0, Vec2::ZERO]);
    let worth = |velocity: Vec2| {
        (route.unwrap_or_default() + facing * PERSISTENCE).dot(velocity) / free_speed - 3.0 * danger(velocity)
    };
    velocities
        .map(|velocity| (worth(velocity), velocity))
        .max_by(|one, other| one.0.total_cmp(&other.0))
        .map(|(_, velocity)| velocity)
}
