//! What others can see of each person, in packed arrays for the vector kernels.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::units::{STEP, Spot, UNIT};

/// Metres in one unit of a packed radius.
pub(crate) const RADIUS_UNIT: f32 = 1.0 / (1 << 13) as f32;

/// Metres in one unit of the way that someone has walked. The count comes round after 1,048 km.
pub(crate) const WALKED_UNIT: f32 = 1.0 / (1 << 12) as f32;

pub(crate) fn metres_walked(units: i32) -> f64 {
    f64::from(units.cast_unsigned()) * f64::from(WALKED_UNIT)
}

/// The length of a packed unit direction.
pub(crate) const INTENT_SCALE: f32 = 127.0;

/// The last step's move in units of position: x in the low half, y in the high.
#[inline(always)]
pub(crate) fn pack_stride(from: Spot, to: Spot) -> i32 {
    let part = |from: i32, to: i32| to.wrapping_sub(from).clamp(-0x7FFF, 0x7FFF);
    (part(from.x, to.x) & 0xFFFF) | (part(from.y, to.y) << 16)
}

/// The radius in the high half, and the direction that a person wants to go in the low bytes.
#[inline(always)]
pub(crate) fn pack_look(radius_units: i32, intent: Vec2) -> i32 {
    let packed = Spot::default().moved(intent * (INTENT_SCALE * UNIT));
    (radius_units << 16) | ((packed.y & 0xFF) << 8) | (packed.x & 0xFF)
}

/// Rounded up, so that bodies are never closer than their stated radii.
pub(crate) fn radius_units(radius: f64) -> i32 {
    (radius / f64::from(RADIUS_UNIT)).ceil() as i32
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Bodies {
    pub x: Vec<i32>,
    pub y: Vec<i32>,
    pub stride: Vec<i32>,
    pub look: Vec<i32>,
    /// Kept here because it is cheapest to add to beside the stride.
    pub walked: Vec<i32>,
    pub layer: Vec<u16>,
}

impl Bodies {
    pub fn len(&self) -> usize {
        self.layer.len()
    }

    #[inline(always)]
    pub fn spot(&self, index: usize) -> Spot {
        Spot { x: self.x[index], y: self.y[index] }
    }

    /// In m/s.
    #[inline(always)]
    pub fn velocity(&self, index: usize) -> Vec2 {
        let stride = self.stride[index];
        Vec2::new(((stride << 16) >> 16) as f32, (stride >> 16) as f32) * (UNIT / STEP)
    }

    /// In metres.
    #[inline(always)]
    pub fn radius(&self, index: usize) -> f32 {
        (self.look[index] >> 16) as f32 * RADIUS_UNIT
    }

    /// The direction that they want to go, or zero if they want to stand.
    pub fn intent(&self, index: usize) -> Vec2 {
        Vec2::new(f32::from(self.look[index] as i8), f32::from((self.look[index] >> 8) as i8)) / INTENT_SCALE
    }

    pub fn place(&mut self, index: usize, spot: Spot, stride: i32) {
        (self.x[index], self.y[index], self.stride[index]) = (spot.x, spot.y, stride);
    }

    pub fn push(&mut self, layer: u16, spot: Spot, radius: f64) {
        self.x.push(spot.x);
        self.y.push(spot.y);
        self.stride.push(0);
        self.look.push(pack_look(radius_units(radius), Vec2::ZERO));
        self.walked.push(0);
        self.layer.push(layer);
    }

    pub fn swap_remove(&mut self, index: usize) {
        for values in [&mut self.x, &mut self.y, &mut self.stride, &mut self.look, &mut self.walked] {
            values.swap_remove(index);
        }
        self.layer.swap_remove(index);
    }

    /// Holds `count` bodies, with `padding` more values after them for vectors that read past the end.
    pub fn resize(&mut self, count: usize, padding: usize) {
        for values in [&mut self.x, &mut self.y, &mut self.stride, &mut self.look, &mut self.walked] {
            values.resize(count + padding, 0);
        }
        self.layer.resize(count, 0);
    }
}
