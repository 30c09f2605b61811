//! What a plan is asked for.

use crowdsmith_geometry::{Layers, Polygon};

/// Where people come from, or where they go.
#[derive(Clone, Debug, PartialEq)]
pub struct Terminal {
    /// The layer that it lies on.
    pub layer: u32,
    /// Its area, which may reach beyond the ground. Where areas overlap, a goal wins, and then the later one.
    pub polygons: Vec<Polygon>,
    /// The most that it gives or takes, as a width in metres.
    pub limit: Option<f64>,
    /// Starts that compete for a passage share it in proportion to this, such as their numbers of people.
    pub demand: f64,
}

impl Terminal {
    /// An area without a limit, and with a demand of 1.
    pub fn new(layer: u32, polygons: Vec<Polygon>) -> Self {
        Self { layer, polygons, limit: None, demand: 1.0 }
    }
}

/// Ground that is slow, or that people would rather avoid.
#[derive(Clone, Debug, PartialEq)]
pub struct Terrain {
    /// The layer that it lies on.
    pub layer: u32,
    /// Its area, which may reach beyond the ground. Where areas overlap, the later one wins.
    pub polygons: Vec<Polygon>,
    /// What a metre of it costs, where plain ground costs 1. Infinity forbids it.
    pub weight: f64,
    /// The share of their speed that people keep on it, and so the share of its width that counts.
    pub speed: f64,
}

/// The ground, and the one stream that is to cross it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Problem {
    /// The ground, with barriers cut out.
    pub layers: Layers,
    /// Where people come from.
    pub starts: Vec<Terminal>,
    /// Where they go. Anybody may take any goal.
    pub goals: Vec<Terminal>,
    /// Ground that is not plain.
    pub terrain: Vec<Terrain>,
    /// For each join, whether it is shut from its first layer to its second, and back. Missing ones are open.
    pub shut: Vec<[bool; 2]>,
    /// A body's diameter in metres. Narrower gaps are closed, and guide paths keep half of it from walls.
    pub diameter: f64,
    /// The Reeb graph has two to this power bands. `None` raises it from 6 until every obstacle shows.
    pub resolution: Option<u32>,
}
