//! How companions keep company under a model without forces.
//!
//! There are no templates. Each draws level with the others, keeps a distance from the nearest on either side, and
//! hangs back a little if between two, so as to see both. Pairs then walk abreast, and threes in a shallow V.

use glam::Vec2;

use super::figure::Figure;

/// The share of their speed that someone gives up for each metre that they are ahead, and its bounds.
const LEVELLING: f32 = 0.6;
const SLOWEST: f32 = 0.6;
const FASTEST: f32 = 1.15;

/// Nobody slows below this share for their companions where strangers press round them.
const SLOWEST_IN_A_CROWD: f32 = 0.9;

/// How fast a wrong distance across is put right, in 1/s, and the most that this takes of the speed.
const SIDLING: f32 = 0.9;
const MOST_SIDLING: f32 = 0.3;

/// Someone between two companions hangs back by so many metres.
const HANGING_BACK: f32 = 0.08;

/// A companion who follows within this many metres is kept there by their time gap, so slowing does not help them.
const FILE: f32 = 2.5;

/// The subgroups of a party keep within this many metres of its middle for each member.
const PARTY_ROOM: f32 = 0.3;

/// Below this length of their mean course, companions are rounding a bend and keep no formation.
const AGREEMENT: f32 = 0.8;

pub(super) struct Formation {
    /// In metres.
    pub spacing: f32,
    /// How much room strangers leave, from 0 to 1.
    pub ease: f32,
    /// The middle of the whole party, and its number.
    pub middle: Vec2,
    pub members: usize,
}

impl Formation {
    /// What multiplies someone's speed, and the m/s that are added to their velocity.
    #[inline]
    pub fn keep<'a>(&self, own: &Figure, beside: impl Iterator<Item = &'a Figure> + Clone) -> (f32, Vec2) {
        let (courses, count) =
            beside.clone().fold((own.course, 1.0), |(sum, count), other| (sum + other.course, count + 1.0));
        if courses.length_squared() < (AGREEMENT * count) * (AGREEMENT * count) {
            return (1.0, Vec2::ZERO);
        }
        let forward = courses.normalize();
        let (mut lag, mut left, mut right) = (0.0, f32::INFINITY, f32::INFINITY);
        for other in beside {
            let offset = other.position - own.position;
            let (along, across) = (forward.dot(offset), forward.perp_dot(offset));
            let is_in_file = across.abs() < own.radius + other.radius && along < 0.0;
            lag += if is_in_file { (along + FILE).min(0.0) } else { along } / count;
            // Of two who are exactly in line, the one ahead steps to the left.
            match (across, along) > (0.0, 0.0) {
                true => left = left.min(across),
                false => right = right.min(-across),
            }
        }
        // Those at the ends make up for it, so that the subgroup as a whole keeps its pace.
        let is_between = f32::from(u8::from(left.max(right).is_finite()));
        lag += HANGING_BACK * ((count - 2.0).max(0.0) / count - is_between);
        let astray = self.astray(own);
        let slowest = SLOWEST_IN_A_CROWD + (SLOWEST - SLOWEST_IN_A_CROWD) * self.ease;
        let pace = (1.0 + LEVELLING * (lag + forward.dot(astray))).clamp(slowest, FASTEST);
        let drift = self.excess(left) - self.excess(right) + forward.perp_dot(astray);
        let most = MOST_SIDLING * own.speed;
        (pace, forward.perp() * (SIDLING * drift).clamp(-most, most))
    }

    /// How much further off a neighbour is than is pleasant. In a crowd nobody minds that they are nearer.
    fn excess(&self, distance: f32) -> f32 {
        let excess = if distance.is_finite() { distance - self.spacing } else { 0.0 };
        excess.max(excess * self.ease)
    }

    /// The way back to a party that walks in several subgroups.
    fn astray(&self, own: &Figure) -> Vec2 {
        let offset = self.middle - own.position;
        match self.members > super::ties::MOST_ABREAST {
            true => offset - offset.clamp_length_max(PARTY_ROOM * self.members as f32),
            false => Vec2::ZERO,
        }
    }
}
