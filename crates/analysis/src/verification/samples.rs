//! A quantity that was measured several times.

use serde::Serialize;

use crate::page::Reading;

/// The values of one quantity. One that could not be measured is NaN, and so is then every statistic.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Samples(Vec<f64>);

impl FromIterator<f64> for Samples {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        Self(values.into_iter().collect())
    }
}

impl Samples {
    /// In the order in which they were measured.
    pub fn values(&self) -> &[f64] {
        &self.0
    }

    /// Their mean.
    pub fn mean(&self) -> f64 {
        self.0.iter().sum::<f64>() / self.0.len() as f64
    }

    /// The standard deviation of a sample, which takes two values.
    pub fn deviation(&self) -> f64 {
        let mean = self.mean();
        let squares: f64 = self.0.iter().map(|value| (value - mean).powi(2)).sum();
        if self.0.len() < 2 { f64::NAN } else { (squares / (self.0.len() - 1) as f64).sqrt() }
    }

    /// The value below which this share lies: 0 gives the least, and 1 the greatest.
    pub fn quantile(&self, share: f64) -> f64 {
        if self.mean().is_nan() {
            return f64::NAN;
        }
        let sorted = self.sorted();
        let rank = share.clamp(0.0, 1.0) * (sorted.len() - 1) as f64;
        let (below, above) = (sorted[rank.floor() as usize], sorted[rank.ceil() as usize]);
        below + (above - below) * rank.fract()
    }

    pub(super) fn sorted(&self) -> Vec<f64> {
        let mut sorted = self.0.clone();
        sorted.sort_by(f64::total_cmp);
        sorted
    }

    pub(super) fn map(&self, change: impl Fn(f64) -> f64) -> Self {
        self.0.iter().copied().map(change).collect()
    }

    /// Joins each value to the one of the same seed in `other`.
    pub(super) fn paired(&self, other: &Self, join: impl Fn(f64, f64) -> f64) -> Self {
        self.0.iter().zip(&other.0).map(|(&one, &other)| join(one, other)).collect()
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        self.paired(other, |one, other| one - other)
    }

    /// The mean and the range, for a plot.
    pub(super) fn at(&self, x: f64) -> Reading {
        Reading { x, y: self.mean(), range: [self.quantile(0.0), self.quantile(1.0)] }
    }
}

#[test]
fn statistics_have_their_known_values() {
    let samples = Samples::from_iter([4.0, 1.0, 7.0]);
    assert_eq!((samples.mean(), samples.deviation()), (4.0, 3.0));
    assert_eq!([0.0, 0.25, 1.0].map(|share| samples.quantile(share)), [1.0, 2.5, 7.0]);
    for broken in [Samples::default(), Samples::from_iter([1.0, f64::NAN])] {
        assert!(broken.mean().is_nan() && broken.deviation().is_nan() && broken.quantile(0.0).is_nan());
    }
}
