//! The tests. Each is a constant beside the function that runs it, and a line in the list below.

mod bottlenecks;
mod corners;
mod counterflow;
mod densities;
mod exits;
mod individuals;
mod rooms;
mod stairs;

use crowdsmith_scene::Fault;
use serde::Serialize;

use super::Check;
use super::bench::Bench;
use crate::page::{Plan, Plot};

static TESTS: [Test; 37] = [
    individuals::RIMEA_1,
    stairs::RIMEA_2,
    stairs::RIMEA_3,
    densities::RIMEA_4,
    individuals::RIMEA_5,
    corners::RIMEA_6,
    individuals::RIMEA_7,
    rooms::RIMEA_8,
    exits::RIMEA_9,
    rooms::RIMEA_10,
    exits::RIMEA_11,
    bottlenecks::RIMEA_12A,
    bottlenecks::RIMEA_12B,
    bottlenecks::RIMEA_12C,
    bottlenecks::RIMEA_12D,
    stairs::RIMEA_13,
    stairs::RIMEA_14,
    corners::RIMEA_15,
    densities::RIMEA_16,
    individuals::IMO_1,
    stairs::IMO_2,
    stairs::IMO_3,
    exits::IMO_4,
    individuals::IMO_5,
    corners::IMO_6,
    individuals::IMO_7,
    counterflow::IMO_8,
    exits::IMO_9,
    rooms::IMO_10,
    stairs::IMO_11,
    densities::IMO_12,
    bottlenecks::BOTTLENECK,
    densities::WEIDMANN,
    densities::CORRIDOR,
    densities::SINGLE_FILE,
    counterflow::LANES,
    corners::BEND,
];

/// The colours of plots.
const SIMULATED: usize = 0;
const PUBLISHED: usize = 1;
const NEUTRAL: usize = 6;

/// This project's tolerances round a laboratory's speed, in m/s, and round its flow, as a share.
const SPEED_TOLERANCE: f64 = 0.18;
const FLOW_TOLERANCE: f64 = 0.15;

/// Where a test comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Group {
    /// RiMEA's guideline, restated from secondary sources.
    Rimea,
    /// The IMO's circular, restated from secondary sources.
    Imo,
    /// A comparison with published measurements.
    Published,
}

impl Group {
    /// A heading for its tests.
    pub fn title(self) -> &'static str {
        match self {
            Self::Rimea => "RiMEA 4.1.1, restated",
            Self::Imo => "IMO MSC.1/Circ.1533, restated",
            Self::Published => "Published measurements",
        }
    }
}

/// One test of a guideline, or one comparison.
#[derive(Debug, Serialize)]
pub struct Test {
    /// Such as "rimea-4".
    pub id: &'static str,
    /// Where it comes from.
    pub group: Group,
    /// A few words.
    pub title: &'static str,
    /// What its source asks.
    pub asks: &'static str,
    /// How it is run here, with every departure from the source.
    pub setup: &'static str,
    #[serde(skip)]
    pub(super) run: fn(&Bench) -> Found,
}

impl Test {
    /// In the order of the report.
    pub fn all() -> impl ExactSizeIterator<Item = &'static Self> {
        TESTS.iter()
    }
}

type Found = Result<Findings, Fault>;

#[derive(Default)]
pub(super) struct Findings {
    pub checks: Vec<Check>,
    /// As HTML.
    pub figures: String,
}

impl Findings {
    fn new(checks: impl IntoIterator<Item = Check>) -> Self {
        Self { checks: checks.into_iter().collect(), figures: String::new() }
    }

    fn with_plan(self, plan: Plan) -> Self {
        Self { figures: self.figures + &plan.to_html(), ..self }
    }

    fn with_plot(self, plot: Plot) -> Self {
        Self { figures: self.figures + &plot.to_html(), ..self }
    }
}

/// Each item of a list with the one after it.
fn successive<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().zip(items.iter().skip(1))
}
