//! The value, from 0 to 31, by which a page colours each person.

use crowdsmith_engine::Person;
use crowdsmith_scene::ElementKind;
use rustc_hash::FxHashMap;

use super::Sight;
use crate::density::{self, DensityGrid};
use crate::protocol::{ColourBy, Scale};

const HIGHEST: u8 = 31;
/// In m/s.
const TOP_SPEED: f64 = 2.0;
const MOST_CELLS_ACROSS: usize = 512;
const KNOWLEDGE: [&str; 3] = ["Up to date", "Unaware of a change", "Unaware of several"];

pub enum Colouring<'a> {
    Source(Categories<'a>),
    Goal(Categories<'a>),
    Speed,
    Density(DensityGrid),
    Knowledge,
}

impl<'a> Colouring<'a> {
    pub fn new(colour_by: ColourBy, sight: &Sight<'a>) -> Self {
        let ids =
            |kinds: [ElementKind; 2]| kinds.into_iter().flat_map(|kind| sight.simulation.scene().ids(kind));
        match colour_by {
            ColourBy::Source => {
                Self::Source(Categories::new(ids([ElementKind::Crowd, ElementKind::Entrance]), "Others"))
            }
            ColourBy::Goal => {
                Self::Goal(Categories::new(ids([ElementKind::Exit, ElementKind::Area]), "Any exit"))
            }
            ColourBy::Speed => Self::Speed,
            ColourBy::Density => Self::Density(DensityGrid::new(
                sight.simulation,
                sight.floor,
                sight.bounds,
                MOST_CELLS_ACROSS,
            )),
            ColourBy::Knowledge => Self::Knowledge,
        }
    }

    #[inline]
    pub fn value(&self, person: &Person) -> u8 {
        let level = |share: f64| ((share * f64::from(HIGHEST) + 0.5) as u8).min(HIGHEST);
        match self {
            Self::Source(sources) => sources.value(Some(person.source())),
            Self::Goal(goals) => goals.value(person.goal()),
            Self::Speed => level(person.velocity().length() / TOP_SPEED),
            Self::Density(grid) => level(grid.at(person.position()) / density::MOST_SHOWN),
            Self::Knowledge => person.unknown_changes().min(KNOWLEDGE.len() - 1) as u8,
        }
    }

    pub fn scale(&self) -> Scale {
        let categories =
            |names: &[&str]| Scale::Categories { names: names.iter().map(|&name| name.into()).collect() };
        match self {
            Self::Source(known) | Self::Goal(known) => categories(&known.names),
            Self::Speed => Scale::Range { max: TOP_SPEED, unit: "m/s".into() },
            Self::Density(_) => Scale::Range { max: density::MOST_SHOWN, unit: density::UNIT.into() },
            Self::Knowledge => categories(&KNOWLEDGE),
        }
    }
}

/// As many ids as there are values for, and a last name for everybody else.
pub struct Categories<'a> {
    names: Vec<&'a str>,
    values: FxHashMap<&'a str, u8>,
}

impl<'a> Categories<'a> {
    fn new(mut ids: impl Iterator<Item = &'a str>, rest: &'a str) -> Self {
        let mut names: Vec<&str> = ids.by_ref().take(HIGHEST.into()).collect();
        let values = names.iter().copied().zip(0..).collect();
        names.push(if ids.next().is_some() { "Others" } else { rest });
        Self { names, values }
    }

    fn value(&self, id: Option<&str>) -> u8 {
        id.and_then(|id| self.values.get(id)).copied().unwrap_or(self.names.len() as u8 - 1)
    }
}
