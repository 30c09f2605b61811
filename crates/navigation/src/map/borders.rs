//! Keeps a body off dear ground. The cheapest way of a point touches its corners and runs along its borders.

use crowdsmith_geometry::{Point, Segment};

use super::steer::PORTALS_AHEAD;
use super::{Bearing, Berth, Leg, NodeKind, Way, tangent};

/// Ground must be this many times as dear as other ground for a walker to mind the border between them.
pub(super) const MARKED: f64 = 1.3;

/// From a body to a corner of dear ground, in metres: alone, and what is added for the outermost of a crowd.
const BERTH: [f64; 2] = [0.25, 0.9];

/// People aim this many metres beyond a border that they are to cross.
const OVER_THE_BORDER: f64 = 0.5;

/// A way that turns by less than this sine goes straight on.
const STRAIGHT: f64 = 0.02;

/// The ground beside a point is tried this many metres from it.
const PROBE: f64 = 0.02;

/// Someone who follows a border aims at most this many metres along it, and not at all if less than that is left.
const ALONG_THE_BORDER: [f64; 2] = [3.0, 1.0];

impl Way<'_> {
    /// The point to head for in place of `aim`, if heading for that would graze dear ground beside the way.
    pub(super) fn place_beside_border(&self, aim: Bearing, berth: &Berth) -> Option<Point> {
        let (leg, start) = (self.legs().next()?, self.start());
        let ahead =
            Some(leg.line.length().min(ALONG_THE_BORDER[0])).filter(|&ahead| ahead > ALONG_THE_BORDER[1])?;
        let (onward, heading) =
            (leg.line.span().normalize_or_zero(), tangent(aim.point - start, aim.clearance));
        // How far each border, on the right and on the left, asks the walker to move over.
        let (mut shifts, mut is_grazed) = ([0.0_f64; 2], false);
        for portal in leg.portals().take(PORTALS_AHEAD) {
            for (side, corner, hand) in [(0, portal, -1.0), (1, portal.next(), 1.0)] {
                let offset = self.mesh().start(corner) - start;
                if self.map.corners[corner.index()].is_by_dear_ground
                    && (0.0..2.0 * ahead).contains(&onward.dot(offset))
                {
                    is_grazed |= heading.perp_dot(offset) * hand < berth.radius;
                    shifts[side] = shifts[side].max(berth.radius + BERTH[0] - onward.perp_dot(offset) * hand);
                }
            }
        }
        let place = start + onward * ahead + onward.perp() * (shifts[0] - shifts[1]);
        is_grazed.then(|| self.triangle_in_sight(place, berth)).flatten().map(|_| place)
    }
}

impl Leg<'_> {
    /// What to head for if this leg ends at a corner of dear ground, or where the way steps onto or off it.
    pub(super) fn heed_border(&self, berth: &Berth) -> Option<Bearing> {
        let NodeKind::Bend { corner, onward } = self.map.node_of(self.via).kind else { return None };
        if self.map.terms.is_uniform() {
            return None;
        }
        let end = self.line.to;
        let after = Leg {
            map: self.map,
            via: onward,
            line: Segment::new(end, self.map.node_of(onward).nearest(end)),
        };
        let (arriving, leaving) = (self.line.span().try_normalize()?, after.line.span().try_normalize()?);
        let (before, after) = (self.map.weight(self.triangle())?, self.map.weight(after.triangle())?);
        let weight_at =
            |offset: Point| self.map.weight(self.map.mesh().locate_from(corner.triangle(), end + offset)?);
        if before > MARKED * after || after > MARKED * before {
            // A way takes the shortest line over dear ground, so that line points across the border. Stepping off
            // is done on the move.
            let across = if before > after { arriving + 2.0 * leaving } else { leaving };
            return Some(Bearing { point: end + across * OVER_THE_BORDER, clearance: 0.0 });
        }
        let turn = arriving.perp_dot(leaving);
        let outward = (arriving - leaving).try_normalize().filter(|_| turn.abs() > STRAIGHT)?;
        weight_at(-outward * PROBE).filter(|&inside| inside > MARKED * before)?;
        let share = berth.spread * if turn > 0.0 { berth.side } else { 1.0 - berth.side };
        let wanted = berth.radius + BERTH[0] + share * BERTH[1];
        // On a narrow path, people keep to its middle.
        let has_room = |clearance: &f64| {
            weight_at(outward * 2.0 * *clearance).is_some_and(|beyond| beyond <= MARKED * before)
        };
        let clearance =
            [1.0, 0.6, 0.35].map(|part| part * wanted).into_iter().find(has_room).unwrap_or(0.2 * wanted);
        Some(Bearing { point: end, clearance: clearance.copysign(turn) })
    }
}
