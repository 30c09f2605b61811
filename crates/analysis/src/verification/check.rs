//! One measured quantity, and what is demanded of it.

use serde::Serialize;

use super::Samples;

/// How a check or a test came out. The greatest of a test's checks is its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// Nothing is demanded.
    Reported,
    /// What is demanded holds.
    Pass,
    /// It does not, or a run did not get far enough to tell.
    Fail,
}

impl Verdict {
    /// One word in lower case.
    pub fn word(self) -> &'static str {
        match self {
            Self::Reported => "reported",
            Self::Pass => "pass",
            Self::Fail => "fail",
        }
    }
}

/// The values that pass.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Demand {
    /// These two and all between.
    Between(f64, f64),
    /// This and all below.
    AtMost(f64),
    /// This and all above.
    AtLeast(f64),
    /// All above this.
    Above(f64),
}

impl Demand {
    pub(super) fn near(value: f64, tolerance: f64) -> Self {
        Self::Between(value - tolerance, value + tolerance)
    }

    fn admits(self, value: f64) -> bool {
        match self {
            Self::Between(least, greatest) => (least..=greatest).contains(&value),
            Self::AtMost(greatest) => value <= greatest,
            Self::AtLeast(least) => value >= least,
            Self::Above(bound) => value > bound,
        }
    }
}

/// A unit's symbol, and the decimals that are shown.
#[derive(Clone, Copy)]
pub(super) struct Unit(pub &'static str, pub usize);

pub(super) const SECONDS: Unit = Unit("s", 1);
pub(super) const METRES: Unit = Unit("m", 2);
pub(super) const SPEED: Unit = Unit("m/s", 2);
pub(super) const DENSITY: Unit = Unit("P/m²", 2);
pub(super) const FLOW: Unit = Unit("P/s", 2);
pub(super) const SPECIFIC_FLOW: Unit = Unit("P/(m s)", 2);
pub(super) const PERCENT: Unit = Unit("%", 1);
pub(super) const COUNT: Unit = Unit("", 0);
pub(super) const RATIO: Unit = Unit("", 2);

/// One measured quantity, and what is demanded of it.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Check {
    /// What was measured.
    pub quantity: String,
    /// Its unit, if it has one. P stands for persons.
    pub unit: &'static str,
    /// One for each seed.
    pub values: Samples,
    /// What passes, or `None` if it is only reported.
    pub demand: Option<Demand>,
    /// Whether every seed must pass, and not only their mean.
    pub in_every_run: bool,
    /// Whether the limits are this project's, because the source gives no number.
    pub has_own_limits: bool,
    /// How it came out.
    pub verdict: Verdict,
    #[serde(skip)]
    decimals: usize,
}

impl Check {
    /// A quantity that is only reported, unless it could not be measured.
    pub(super) fn new(quantity: impl Into<String>, Unit(unit, decimals): Unit, values: &Samples) -> Self {
        Self {
            quantity: quantity.into(),
            unit,
            values: values.clone(),
            demand: None,
            in_every_run: false,
            has_own_limits: false,
            verdict: if values.mean().is_finite() { Verdict::Reported } else { Verdict::Fail },
            decimals,
        }
    }

    pub(super) fn on_average(self, demand: Demand) -> Self {
        let holds = demand.admits(self.values.mean());
        self.judged(demand, holds)
    }

    pub(super) fn always(self, demand: Demand) -> Self {
        let holds = [0.0, 1.0].iter().all(|&end| demand.admits(self.values.quantile(end)));
        Self { in_every_run: true, ..self.judged(demand, holds) }
    }

    pub(super) fn by_own_limits(self) -> Self {
        Self { has_own_limits: true, ..self }
    }

    fn judged(self, demand: Demand, holds: bool) -> Self {
        Self { demand: Some(demand), verdict: if holds { Verdict::Pass } else { Verdict::Fail }, ..self }
    }

    /// The demand in words, such as "26.0 to 34.0 s".
    pub fn demanded(&self) -> String {
        let Some(demand) = self.demand else { return String::new() };
        self.with_unit(match demand {
            Demand::Between(least, greatest) => {
                format!("{} to {}", self.figure(least), self.figure(greatest))
            }
            Demand::AtMost(0.0) => return "none".to_owned(),
            Demand::AtMost(greatest) => format!("at most {}", self.figure(greatest)),
            Demand::AtLeast(least) => format!("at least {}", self.figure(least)),
            Demand::Above(bound) => format!("above {bound}"),
        })
    }

    /// The mean and the standard deviation, such as "30.1 ± 0.2 s".
    pub fn measured(&self) -> String {
        match (self.values.mean(), self.values.deviation()) {
            (mean, _) if !mean.is_finite() => "unfinished".to_owned(),
            (mean, deviation) if deviation.is_nan() || self.range().is_empty() => {
                self.with_unit(self.figure(mean))
            }
            (mean, deviation) => {
                self.with_unit(format!("{} ± {}", self.figure(mean), self.figure(deviation)))
            }
        }
    }

    /// The least and the greatest value, or nothing if they read the same.
    pub(super) fn range(&self) -> String {
        let [least, greatest] = [0.0, 1.0].map(|end| self.figure(self.values.quantile(end)));
        if least == greatest { String::new() } else { format!("{least} to {greatest}") }
    }

    fn figure(&self, value: f64) -> String {
        let digits = format!("{:.*}", self.decimals, value.abs());
        if value < 0.0 && digits.contains(|digit| ('1'..='9').contains(&digit)) {
            format!("−{digits}")
        } else {
            digits
        }
    }

    fn with_unit(&self, figures: String) -> String {
        if self.unit.is_empty() { figures } else { format!("{figures} {}", self.unit) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(values: &[f64]) -> Check {
        Check::new("Flow", FLOW, &values.iter().copied().collect())
    }

    #[test]
    fn a_ceiling_for_every_run_is_not_met_by_the_mean() {
        let (flows, ceiling) = (check(&[1.2, 1.4]), Demand::AtMost(1.33));
        assert_eq!(flows.clone().on_average(ceiling).verdict, Verdict::Pass);
        let strict = flows.always(ceiling);
        assert_eq!(strict.verdict, Verdict::Fail);
        assert_eq!([strict.demanded(), strict.measured()], ["at most 1.33 P/s", "1.30 ± 0.14 P/s"]);
    }

    #[test]
    fn what_could_not_be_measured_fails() {
        let unfinished = check(&[1.0, f64::NAN]);
        assert_eq!((unfinished.verdict, unfinished.measured().as_str()), (Verdict::Fail, "unfinished"));
        assert_eq!(unfinished.clone().always(Demand::AtLeast(0.0)).verdict, Verdict::Fail);
        assert_eq!(unfinished.on_average(Demand::AtMost(9.0)).verdict, Verdict::Fail);
    }
}
