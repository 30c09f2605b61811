//! The group forces: braking to keep companions in view, and attraction to the middle.

use glam::Vec2;

use super::Habits;
use super::figure::Figure;

/// A body weighs this many kilograms for each metre of its radius.
const MASS_PER_RADIUS: f32 = 320.0;

/// Attraction begins this many metres from the middle for each companion.
const LEEWAY: f32 = 0.5;

/// In the model of Moussaïd and others, companions who touch repel each other with this share of the attraction.
const REPULSION: f32 = 1.0 / 3.0;

/// What one member feels.
#[derive(Clone, Copy, Debug)]
pub(super) struct Forces {
    /// Multiplies a velocity to give a deceleration, in 1/s.
    pub braking: f32,
    /// In m/s².
    pub attraction: Vec2,
}

impl Forces {
    /// Those of SGN, where the companion in `subgroup` who is furthest out of view sets the braking.
    pub fn sgn<'a>(
        own: &Figure,
        subgroup: impl Iterator<Item = &'a Figure>,
        all: &[Figure],
        habits: &Habits,
    ) -> Self {
        let turn = subgroup.map(|other| degrees_to_see(own, other.position)).fold(0.0, f32::max);
        let centroid = all.iter().map(|figure| figure.position).sum::<Vec2>() / all.len() as f32;
        Self {
            braking: habits.gaze * turn / mass(own),
            attraction: attraction(own, centroid, all.len(), habits),
        }
    }

    /// Those of Moussaïd, Perozo, Garnier, Helbing and Theraulaz (2010), which refer to the centre of mass.
    pub fn baseline(own: &Figure, all: &[Figure], habits: &Habits) -> Self {
        let others = all.iter().filter(|other| other.position != own.position);
        let touching = others.clone().filter(|other| own.distance(other) < own.radius + other.radius);
        let away: Vec2 = touching.map(|other| (own.position - other.position).normalize_or_zero()).sum();
        let turn = centre_of_mass(others).map_or(0.0, |centre| degrees_to_see(own, centre));
        let centre = centre_of_mass(all.iter()).unwrap_or(own.position);
        Self {
            braking: habits.gaze * turn / mass(own),
            attraction: attraction(own, centre, all.len(), habits)
                + away * (REPULSION * habits.attraction / mass(own)),
        }
    }
}

fn mass(figure: &Figure) -> f32 {
    MASS_PER_RADIUS * figure.radius
}

fn centre_of_mass<'a>(figures: impl Iterator<Item = &'a Figure>) -> Option<Vec2> {
    let (moment, total) = figures.fold((Vec2::ZERO, 0.0), |(moment, total), figure| {
        (moment + figure.position * mass(figure), total + mass(figure))
    });
    (total > 0.0).then(|| moment / total)
}

/// The least turn that brings a point into a field of view of 180°.
fn degrees_to_see(own: &Figure, point: Vec2) -> f32 {
    let offset = point - own.position;
    let behind = -offset.dot(own.heading);
    if behind > 0.0 { libm::atan2f(behind, offset.perp_dot(own.heading).abs()).to_degrees() } else { 0.0 }
}

fn attraction(own: &Figure, middle: Vec2, members: usize, habits: &Habits) -> Vec2 {
    let offset = middle - own.position;
    let is_astray = offset.length() >= LEEWAY * (members - 1) as f32;
    if is_astray { offset.normalize_or_zero() * (habits.attraction / mass(own)) } else { Vec2::ZERO }
}

#[cfg(test)]
mod tests {
    use crowdsmith_scene::Company;

    use super::*;

    fn on_the_first(pair: [Figure; 2]) -> Forces {
        Forces::sgn(&pair[0], pair.iter(), &pair, &Company::new().into())
    }

    #[test]
    fn a_companion_straight_behind_brakes_to_two_fifths_of_the_speed() {
        const RELAXATION: f32 = 0.5;
        let braking = on_the_first([Figure::at(0.0, 0.0), Figure::at(-1.0, 0.0)]).braking;
        assert!((1.0 - RELAXATION * braking - 0.414).abs() < 5e-4, "{braking}");
        assert_eq!(on_the_first([Figure::at(0.0, 0.0), Figure::at(0.1, 1.0)]).braking, 0.0);
    }

    #[test]
    fn only_a_pair_that_is_apart_is_drawn_inward() {
        let newtons = |apart| on_the_first([Figure::at(0.0, 0.0), Figure::at(0.0, apart)]).attraction * 76.8;
        assert!(newtons(2.0).abs_diff_eq(Vec2::new(0.0, 3.0), 1e-4));
        assert_eq!(newtons(0.8), Vec2::ZERO);
    }
}
