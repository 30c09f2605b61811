//! The value, from 0 to 31, by which a page colours each person.

use std::sync::atomic::{AtomicBool, Ordering};

use crowdsmith_engine::Person;
use crowdsmith_scene::{ElementKind, Profile, Scene};
use rustc_hash::FxHashMap;

use super::Sight;
use super::report::model_name;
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
    /// The names of the models in use, and the place among them of each profile's.
    Model(Vec<String>, FxHashMap<&'a str, u8>),
}

impl<'a> Colouring<'a> {
    pub fn new(colour_by: ColourBy, sight: &Sight<'a>, earlier: Option<&Scale>) -> Self {
        let listed = if let Some(Scale::Categories { names }) = earlier { &names[..] } else { &[] };
        let ids =
            |kinds: [ElementKind; 2]| kinds.into_iter().flat_map(|kind| sight.simulation.scene().ids(kind));
        match colour_by {
            ColourBy::Source => {
                Self::Source(Categories::new(ids([ElementKind::Entrance, ElementKind::Crowd]), listed))
            }
            ColourBy::Goal => {
                Self::Goal(Categories::new(ids([ElementKind::Exit, ElementKind::Area]), listed))
            }
            ColourBy::Speed => Self::Speed,
            ColourBy::Density => Self::Density(DensityGrid::new(
                sight.simulation,
                sight.floor,
                sight.bounds,
                MOST_CELLS_ACROSS,
            )),
            ColourBy::Knowledge => Self::Knowledge,
            ColourBy::Model => Self::by_model(sight.simulation.scene()),
        }
    }

    fn by_model(scene: &'a Scene) -> Self {
        let (mut names, mut values) = (Vec::<String>::new(), FxHashMap::default());
        for id in Profile::built_in().iter().chain(&scene.profiles).map(|profile| profile.id.as_str()) {
            let Some(profile) = scene.resolve_profile(id) else { continue };
            let name = model_name(&profile);
            let place = names.iter().position(|known| *known == name).unwrap_or(names.len());
            names.extend((place == names.len()).then_some(name));
            values.insert(id, place.min(HIGHEST.into()) as u8);
        }
        Self::Model(names, values)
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
            Self::Model(_, values) => values.get(person.profile()).copied().unwrap_or(HIGHEST),
        }
    }

    /// For the values that have been asked for.
    pub fn scale(&self) -> Scale {
        let categories =
            |names: &[&str]| Scale::Categories { names: names.iter().map(|&name| name.into()).collect() };
        match self {
            Self::Source(known) | Self::Goal(known) => categories(&known.names()),
            Self::Speed => Scale::Range { max: TOP_SPEED, unit: "m/s".into() },
            Self::Density(_) => Scale::Range { max: density::MOST_SHOWN, unit: density::UNIT.into() },
            Self::Knowledge => categories(&KNOWLEDGE),
            Self::Model(names, _) => Scale::Categories { names: names.clone() },
        }
    }
}

/// As many ids as there are values for, and a last value for everybody else.
pub struct Categories<'a> {
    names: Vec<&'a str>,
    values: FxHashMap<&'a str, u8>,
    /// Whether anybody has been given the last value.
    has_rest: AtomicBool,
}

impl<'a> Categories<'a> {
    /// Those that were `listed` before keep their order, so that drawing another does not change their colours.
    fn new(ids: impl Iterator<Item = &'a str>, listed: &[String]) -> Self {
        let mut names: Vec<&str> = ids.collect();
        names.sort_by_cached_key(|id| listed.iter().position(|name| name == id).unwrap_or(usize::MAX));
        names.truncate(HIGHEST.into());
        Self { values: names.iter().copied().zip(0..).collect(), names, has_rest: false.into() }
    }

    fn value(&self, id: Option<&str>) -> u8 {
        id.and_then(|id| self.values.get(id)).copied().unwrap_or_else(|| {
            self.has_rest.store(true, Ordering::Relaxed);
            self.names.len() as u8
        })
    }

    fn names(&self) -> Vec<&'a str> {
        self.names.iter().copied().chain(self.has_rest.load(Ordering::Relaxed).then_some("Others")).collect()
    }
}
