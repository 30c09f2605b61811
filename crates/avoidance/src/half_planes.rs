//! The best velocity within a disc and some half-planes, by incremental linear programming.

use glam::Vec2;

use crate::MOST_NEIGHBOURS;

/// Room for every neighbour, and for half as many walls.
pub(crate) const CAPACITY: usize = MOST_NEIGHBOURS * 3 / 2;

/// Boundaries whose sine is below this are parallel.
const PARALLEL: f32 = 1e-5;

/// The velocities `v` with `normal · v ≥ bound`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct HalfPlane {
    pub normal: Vec2,
    pub bound: f32,
}

impl HalfPlane {
    #[inline]
    fn shortfall(&self, velocity: Vec2) -> f32 {
        self.bound - self.normal.dot(velocity)
    }

    /// The stretch of its boundary that is within the speed and the other half-planes, along `normal.perp()`.
    #[inline]
    fn stretch(&self, others: &[Self], speed: f32) -> Option<[f32; 2]> {
        let (foot, along) = (self.normal * self.bound, self.normal.perp());
        let squared = speed * speed - self.bound * self.bound;
        let half = squared.abs().sqrt();
        let (mut least, mut most, mut is_empty) = (-half, half, squared < 0.0);
        for other in others {
            let (slope, shortfall) = (other.normal.dot(along), other.shortfall(foot));
            let crossing = shortfall / slope;
            let low = if slope > PARALLEL { crossing } else { f32::NEG_INFINITY };
            let high = if slope < -PARALLEL { crossing } else { f32::INFINITY };
            (least, most) = (if low > least { low } else { least }, if high < most { high } else { most });
            is_empty |= (slope.abs() <= PARALLEL) & (shortfall > 0.0);
        }
        (!is_empty & (least <= most)).then_some([least, most])
    }
}

/// The permitted velocity nearest to `wanted`. If there is none, it gives the first half-plane that cannot be met
/// and the answer for those before.
#[inline]
fn nearest(planes: &[HalfPlane], speed: f32, wanted: Vec2) -> Result<Vec2, (usize, Vec2)> {
    let mut best = wanted.clamp_length_max(speed);
    for (index, plane) in planes.iter().enumerate() {
        if plane.shortfall(best) > 0.0 {
            let [least, most] = plane.stretch(&planes[..index], speed).ok_or((index, best))?;
            let along = plane.normal.perp();
            best = plane.normal * plane.bound + along * along.dot(wanted).max(least).min(most);
        }
    }
    Ok(best)
}

/// The permitted velocity nearest to `wanted`, or else the one whose worst shortfall is least. The first `firm`
/// half-planes are met in any case, and must all permit standing still.
pub(crate) fn solve(planes: &[HalfPlane], firm: usize, speed: f32, wanted: Vec2) -> Vec2 {
    nearest(planes, speed, wanted).unwrap_or_else(|(first, best)| safest(planes, firm, speed, (first, best)))
}

#[inline(never)]
fn safest(planes: &[HalfPlane], firm: usize, speed: f32, (first, mut best): (usize, Vec2)) -> Vec2 {
    /// Being nearest to a point this many m/s off is as good as being furthest in its direction.
    const FAR: f32 = 1e4;
    let (mut worst, mut rivals) = (0.0, [HalfPlane::default(); CAPACITY]);
    rivals[..firm].copy_from_slice(&planes[..firm]);
    for (index, plane) in planes.iter().enumerate().skip(first.max(firm)) {
        if plane.shortfall(best) <= worst {
            continue;
        }
        // The answer is now where this shortfall is the worst of all, and as small as it can be there.
        let mut count = firm;
        for other in &planes[firm..index] {
            let difference = other.normal - plane.normal;
            let length = difference.length();
            let scale = 1.0 / length;
            rivals[count] =
                HalfPlane { normal: difference * scale, bound: (other.bound - plane.bound) * scale };
            count += usize::from(length > PARALLEL);
        }
        best = nearest(&rivals[..count], speed, plane.normal * FAR).unwrap_or(best);
        worst = plane.shortfall(best);
    }
    best
}
