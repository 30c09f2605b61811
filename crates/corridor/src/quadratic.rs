/// A polynomial written about an origin of its own, so that a steep one keeps its digits far from zero.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Quadratic {
    pub origin: f64,
    pub square: f64,
    pub linear: f64,
    pub constant: f64,
}

impl Quadratic {
    #[inline]
    pub fn at(&self, parameter: f64) -> f64 {
        let offset = parameter - self.origin;
        (self.square * offset + self.linear) * offset + self.constant
    }

    /// Where the two are equal. A root that does not exist is not finite.
    #[inline]
    pub fn meetings(&self, other: &Self) -> [f64; 2] {
        let steepness = |curve: &Self| curve.square.abs() + curve.linear.abs();
        let (steep, gentle) = if steepness(self) >= steepness(other) { (self, other) } else { (other, self) };
        let square = steep.square - gentle.square;
        let linear = steep.linear - gentle.linear - 2.0 * gentle.square * (steep.origin - gentle.origin);
        let constant = steep.constant - gentle.at(steep.origin);
        let half = -0.5 * (linear + (linear * linear - 4.0 * square * constant).sqrt().copysign(linear));
        [steep.origin + half / square, steep.origin + constant / half]
    }
}
