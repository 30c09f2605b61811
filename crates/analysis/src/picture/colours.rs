//! Every colour of a picture. The map is pale and dull so that people are not.

use std::collections::BTreeMap;

use crowdsmith_scene::ConnectionKind;

/// An opaque colour in sRGB.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Colour(pub [u8; 3]);

impl Colour {
    const fn hex(code: u32) -> Self {
        Self([(code >> 16) as u8, (code >> 8) as u8, code as u8])
    }

    /// A share of the way to another colour.
    #[inline]
    pub fn mixed(self, other: Self, share: f32) -> Self {
        let mix =
            |one: u8, other: u8| (f32::from(one) + (f32::from(other) - f32::from(one)) * share + 0.5) as u8;
        let (one, other) = (self.0, other.0);
        Self([mix(one[0], other[0]), mix(one[1], other[1]), mix(one[2], other[2])])
    }

    /// The edge of something in this colour.
    pub fn rim(self) -> Self {
        self.mixed(INK, 0.45)
    }
}

pub(crate) const PAPER: Colour = Colour::hex(0xffffff);
pub(crate) const INK: Colour = Colour::hex(0x1f2730);
pub(crate) const FAINT_INK: Colour = Colour::hex(0x5f6b77);
/// Beyond the plan.
pub(crate) const SURROUND: Colour = Colour::hex(0xe9ecef);
pub(crate) const GROUND: Colour = Colour::hex(0xfbfaf6);
/// Obstacles from afar, where they are most of the picture, and from near by.
pub(crate) const FAR_SOLID: Colour = Colour::hex(0xcfd3d8);
pub(crate) const NEAR_SOLID: Colour = Colour::hex(0x9aa3ad);
pub(crate) const FAR_WALL: Colour = Colour::hex(0xa3abb4);
pub(crate) const NEAR_WALL: Colour = Colour::hex(0x46515d);
pub(crate) const WATER: Colour = Colour::hex(0xbcd8ea);
pub(crate) const EXIT: Colour = Colour::hex(0x008a63);
pub(crate) const ENTRANCE: Colour = Colour::hex(0x1f78b4);
pub(crate) const BARRIER: Colour = Colour::hex(0xc1121f);
pub(crate) const FLOW: Colour = Colour::hex(0x1b9aaa);
pub(crate) const AREA: Colour = Colour::hex(0x9a7b1c);
pub(crate) const VEHICLE: Colour = Colour::hex(0x37424e);
pub(crate) const LIFT: Colour = Colour::hex(0x6a5acd);
pub(crate) const ROUTE: Colour = Colour::hex(0xb0459b);
pub(crate) const MEDIAL_AXIS: Colour = Colour::hex(0x0072b2);
/// Somebody whose speed, source or exit is not known.
pub(crate) const UNKNOWN: Colour = Colour::hex(0x7b828a);

/// From standing to brisk. The steps darken steadily, so their order survives any colour blindness.
pub(crate) const SPEEDS: [Colour; 8] = [
    Colour::hex(0xf59a1e),
    Colour::hex(0xef7a35),
    Colour::hex(0xe05a4f),
    Colour::hex(0xc7416c),
    Colour::hex(0xa23386),
    Colour::hex(0x733596),
    Colour::hex(0x3d3a96),
    Colour::hex(0x152a66),
];
/// The width of each step of [`SPEEDS`], in m/s.
pub(crate) const SPEED_STEP: f64 = 0.2;

#[inline]
pub(crate) fn of_speed(speed: f64) -> Colour {
    SPEEDS[((speed / SPEED_STEP) as usize).min(SPEEDS.len() - 1)]
}

/// Okabe and Ito's palette for colour-blind readers, without the yellow, which is lost on pale ground.
pub(crate) const CATEGORIES: [Colour; 7] = [
    Colour::hex(0x0072b2),
    Colour::hex(0xd55e00),
    Colour::hex(0x009e73),
    Colour::hex(0xcc79a7),
    Colour::hex(0xe69f00),
    Colour::hex(0x56b4e9),
    Colour::hex(0x222222),
];

pub(crate) fn connection_tint(kind: ConnectionKind) -> Colour {
    Colour::hex(match kind {
        ConnectionKind::Stairs => 0xf0d9cf,
        ConnectionKind::Escalator => 0xd3e2f2,
        ConnectionKind::Ramp => 0xe6ead0,
        _ => 0xefede6,
    })
}

/// Gives each kind of region its tint. It must be asked about all regions of a scene, in order.
#[derive(Default)]
pub(crate) struct Tints<'a>(BTreeMap<&'a str, Colour>);

impl<'a> Tints<'a> {
    pub fn of(&mut self, kind: &'a str) -> Colour {
        let next = OTHER_TINTS[self.0.len() % OTHER_TINTS.len()];
        customary_tint(kind).unwrap_or_else(|| *self.0.entry(kind).or_insert(next))
    }
}

/// The tint of the kinds of region that maps have a custom for.
fn customary_tint(kind: &str) -> Option<Colour> {
    Some(Colour::hex(match kind.to_lowercase().as_str() {
        "grass" | "lawn" | "park" | "garden" | "meadow" => 0xdfecd3,
        "wood" | "forest" | "scrub" => 0xcde0c3,
        "water" | "puddle" | "pond" => return Some(WATER),
        "road" | "street" | "parking" => 0xebeae8,
        "footway" | "pavement" | "sidewalk" | "path" | "pedestrian" | "square" | "plaza" => 0xf8f0de,
        "crossing" => 0xf4e6bd,
        "steps" | "stairs" => 0xf0d9cf,
        "cycleway" => 0xe3e8f4,
        "rail" | "railway" => 0xe4dfe6,
        "trail" | "track" | "sand" | "beach" | "gravel" => 0xf1e8cc,
        _ => return None,
    }))
}

/// Tints for other kinds, in order of appearance.
const OTHER_TINTS: [Colour; 5] = [
    Colour::hex(0xe8e2f1),
    Colour::hex(0xd9ecea),
    Colour::hex(0xf6e3e5),
    Colour::hex(0xeeeccd),
    Colour::hex(0xdde6f3),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quicker_is_always_darker() {
        let luminance = |colour: Colour| -> f32 {
            let linear = colour.0.map(|channel| (f32::from(channel) / 255.0).powf(2.2));
            0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]
        };
        assert!(SPEEDS.map(luminance).is_sorted_by(|slower, quicker| *slower > 1.15 * quicker));
    }
}
