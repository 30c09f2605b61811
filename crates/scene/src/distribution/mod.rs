//! Quantities that differ from person to person.

mod normal;
mod written;

/// How many standard deviations a bell reaches on a side that has no bound.
const REACH: f64 = 3.0;

/// How a speed or a delay is spread over people.
///
/// A bell without a `min` or a `max` ends three standard deviations out on that side (of the logarithm, for a
/// log-normal), and never below zero. Values beyond its ends are not drawn, so none pile up on them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Distribution {
    /// The same for everyone.
    Constant(f64),
    /// Equally likely anywhere in a range.
    Uniform {
        /// The least value.
        min: f64,
        /// The greatest value.
        max: f64,
    },
    /// A bell curve.
    Normal {
        /// The mean, before the ends are cut off.
        mean: f64,
        /// The standard deviation, before the ends are cut off.
        sd: f64,
        /// The least value.
        min: Option<f64>,
        /// The greatest value.
        max: Option<f64>,
    },
    /// A value whose logarithm follows a bell curve: most are small, and a few large.
    LogNormal {
        /// The mean of the value itself, before the ends are cut off.
        mean: f64,
        /// The standard deviation of the value itself, before the ends are cut off.
        sd: f64,
        /// The least value.
        min: Option<f64>,
        /// The greatest value.
        max: Option<f64>,
    },
}

impl From<f64> for Distribution {
    fn from(value: f64) -> Self {
        Self::Constant(value)
    }
}

impl Distribution {
    /// Equally likely anywhere from `min` to `max`.
    pub const fn uniform(min: f64, max: f64) -> Self {
        Self::Uniform { min, max }
    }

    /// A bell curve with this mean and standard deviation.
    pub const fn normal(mean: f64, sd: f64) -> Self {
        Self::Normal { mean, sd, min: None, max: None }
    }

    /// A log-normal with this mean and standard deviation of the value itself.
    pub const fn log_normal(mean: f64, sd: f64) -> Self {
        Self::LogNormal { mean, sd, min: None, max: None }
    }

    /// With these as its `min` and `max`. A constant stays as it is.
    #[must_use]
    pub const fn between(self, least: f64, greatest: f64) -> Self {
        let (min, max) = (Some(least), Some(greatest));
        match self {
            Self::Constant(_) => self,
            Self::Uniform { .. } => Self::uniform(least, greatest),
            Self::Normal { mean, sd, .. } => Self::Normal { mean, sd, min, max },
            Self::LogNormal { mean, sd, .. } => Self::LogNormal { mean, sd, min, max },
        }
    }

    /// The value that this share of people, from 0 to 1, lie below. A uniformly random share gives a draw.
    pub fn quantile(&self, share: f64) -> f64 {
        let Spread { least, greatest, bell } = self.spread();
        let value = match bell {
            None => least + share * (greatest - least),
            Some(bell) => {
                let [low, high] = [least, greatest].map(|end| normal::share_below(bell.score(end)));
                bell.value(normal::score_at(low + share * (high - low)))
            }
        };
        // Only rounding can leave the range.
        value.max(least).min(greatest)
    }

    /// The mean of what is drawn, which is not quite the `mean` of a bell whose ends are cut unevenly.
    pub fn mean(&self) -> f64 {
        let Spread { least, greatest, bell } = self.spread();
        let mean = bell.map_or((least + greatest) / 2.0, |bell| bell.mean_between(least, greatest));
        mean.max(least).min(greatest)
    }

    /// The least value that can be drawn.
    pub fn least(&self) -> f64 {
        self.spread().least
    }

    /// The greatest value that can be drawn.
    pub fn greatest(&self) -> f64 {
        self.spread().greatest
    }

    fn spread(&self) -> Spread {
        let flat = |least, greatest| Spread { least, greatest, bell: None };
        let (bell, min, max) = match *self {
            Self::Constant(value) => return flat(value, value),
            Self::Uniform { min, max } => return flat(min, max),
            Self::Normal { mean, sd, min, max } => {
                (Bell { centre: mean, width: sd, logarithmic: false }, min, max)
            }
            Self::LogNormal { mean, sd, min, max } => (Bell::of_logarithm(mean, sd), min, max),
        };
        if let (Self::Normal { mean, .. } | Self::LogNormal { mean, .. }, 0.0) = (*self, bell.width) {
            return flat(mean, mean);
        }
        let least = min.unwrap_or_else(|| bell.value(-REACH).max(0.0));
        let greatest = max.unwrap_or_else(|| bell.value(REACH));
        Spread { least, greatest, bell: Some(bell) }
    }

    /// The same with every value multiplied by a positive factor.
    pub(crate) fn scaled(self, factor: f64) -> Self {
        let scale = |value: f64| value * factor;
        match self {
            Self::Constant(value) => Self::Constant(scale(value)),
            Self::Uniform { min, max } => Self::Uniform { min: scale(min), max: scale(max) },
            Self::Normal { mean, sd, min, max } => {
                Self::Normal { mean: scale(mean), sd: scale(sd), min: min.map(scale), max: max.map(scale) }
            }
            Self::LogNormal { mean, sd, min, max } => {
                Self::LogNormal { mean: scale(mean), sd: scale(sd), min: min.map(scale), max: max.map(scale) }
            }
        }
    }
}

/// A range, over which values are spread evenly or by a bell.
struct Spread {
    least: f64,
    greatest: f64,
    bell: Option<Bell>,
}

/// The normal distribution of a value or of its logarithm.
#[derive(Clone, Copy)]
struct Bell {
    centre: f64,
    width: f64,
    logarithmic: bool,
}

impl Bell {
    fn of_logarithm(mean: f64, sd: f64) -> Self {
        let variance = libm::log1p((sd / mean) * (sd / mean));
        Self { centre: libm::log(mean) - variance / 2.0, width: variance.sqrt(), logarithmic: true }
    }

    /// How many standard deviations `value` lies above the centre.
    fn score(&self, value: f64) -> f64 {
        (if self.logarithmic { libm::log(value) } else { value } - self.centre) / self.width
    }

    fn value(&self, score: f64) -> f64 {
        let value = self.centre + score * self.width;
        if self.logarithmic { libm::exp(value) } else { value }
    }

    fn mean_between(&self, least: f64, greatest: f64) -> f64 {
        let (low, high) = (self.score(least), self.score(greatest));
        let share = |shift: f64| normal::share_below(high - shift) - normal::share_below(low - shift);
        if self.logarithmic {
            self.value(self.width / 2.0) * share(self.width) / share(0.0)
        } else {
            self.value((normal::density(low) - normal::density(high)) / share(0.0))
        }
    }
}
