//! What crowds and entrances have in common: drawing one person after another.

use crowdsmith_scene::{Distribution, Scene, Shares};

use crate::names::Name;
use crate::people::Newcomer;
use crate::random::{Lottery, Purpose, Random, fingerprint};
use crate::routes::Errand;
use crate::units::step_at;
use crate::world::{Target, World};

/// Draws depend only on the seed, the source's id and a person's number in it. Changing one source therefore
/// leaves the people of the others as they were.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub name: Name,
    pub floor: u16,
    pub random: Random,
    profiles: Lottery<Name>,
    targets: Lottery<Target>,
    /// Takes the place of the profiles' own.
    delay: Option<Distribution>,
}

/// The keys of a scene's element that make a source.
#[derive(Clone, Copy)]
pub(crate) struct SourceKeys<'a> {
    pub id: &'a str,
    pub floor: &'a Option<String>,
    pub to: &'a Option<Shares>,
    pub profile: &'a Option<Shares>,
    pub delay: Option<Distribution>,
}

impl<'a> From<&'a crowdsmith_scene::Crowd> for SourceKeys<'a> {
    fn from(crowd: &'a crowdsmith_scene::Crowd) -> Self {
        Self {
            id: &crowd.id,
            floor: &crowd.floor,
            to: &crowd.to,
            profile: &crowd.profile,
            delay: crowd.delay,
        }
    }
}

impl<'a> From<&'a crowdsmith_scene::Entrance> for SourceKeys<'a> {
    /// Someone who walks in has already set off.
    fn from(entrance: &'a crowdsmith_scene::Entrance) -> Self {
        Self {
            id: &entrance.id,
            floor: &entrance.floor,
            to: &entrance.to,
            profile: &entrance.profile,
            delay: Some(0.0.into()),
        }
    }
}

impl Source {
    pub fn new(keys: SourceKeys, scene: &Scene, world: &mut World) -> Self {
        let names = &mut world.names;
        // A tool that sorts the file's keys must not change who draws what.
        let mut named = |mut shares: Vec<(String, f64)>| {
            shares.sort_by(|one, other| one.0.cmp(&other.0));
            Vec::from_iter(shares.iter().map(|(id, share)| (names.intern(id), *share)))
        };
        let profiles = named(scene.population(keys.profile));
        let exits = keys
            .to
            .as_ref()
            .map(|exits| named(exits.iter().map(|(id, share)| (id.to_owned(), share)).collect()));
        Self {
            name: names.intern(keys.id),
            floor: scene.floor_index(keys.floor).unwrap_or(0) as u16,
            random: Random::new(scene.seed).about(fingerprint(keys.id)),
            profiles: profiles.into_iter().collect(),
            targets: match exits {
                Some(exits) => exits.into_iter().map(|(name, share)| (Target::Exit(name), share)).collect(),
                None => [(Target::AnyExit, 1.0)].into_iter().collect(),
            },
            delay: keys.delay,
        }
    }

    /// The person with this number.
    pub fn draw(&self, number: u64, world: &World) -> Newcomer {
        let random = self.random.about(number);
        let profile = self.profile(number);
        let delay = self.delay.unwrap_or_else(|| world.kind(profile).profile.delay);
        Newcomer {
            source: self.name,
            profile,
            target: self
                .targets
                .pick(self.random.even_share(Purpose::Exit, number))
                .copied()
                .unwrap_or_default(),
            random,
            delay: step_at(delay.quantile(random.for_purpose(Purpose::Delay).share())),
        }
    }

    pub fn profile(&self, number: u64) -> Name {
        self.profiles.pick(self.random.even_share(Purpose::Profile, number)).copied().unwrap_or_default()
    }

    /// Every errand that one of its people may have.
    pub fn errands(&self, world: &World) -> Vec<Errand> {
        let with_mover = |&profile: &Name| {
            self.targets.options().map(move |&target| Errand {
                floor: self.floor,
                target,
                mover: world.kind(profile).mover,
            })
        };
        let mut errands: Vec<Errand> = self.profiles.options().flat_map(with_mover).collect();
        errands.sort_unstable();
        errands.dedup();
        errands
    }

    /// The radius of its largest people, in metres.
    pub fn largest_radius(&self, world: &World) -> f64 {
        self.profiles.options().map(|&profile| world.kind(profile).profile.radius).fold(0.0, f64::max)
    }
}
