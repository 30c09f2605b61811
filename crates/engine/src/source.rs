//! What crowds and entrances have in common: drawing one person after another.

use crowdsmith_scene::{Distribution, GroupSizes, Scene, Shares};
use serde::{Deserialize, Serialize};

use crate::groups::Party;
use crate::names::{Name, Names};
use crate::people::Newcomer;
use crate::random::{Lottery, Purpose, Random, fingerprint};
use crate::routes::Errand;
use crate::units::step_at;
use crate::world::{Target, World};

/// Draws depend only on the seed, the source's id and a person's number in it. Changing one source therefore
/// leaves the people of the others as they were.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Source {
    pub name: Name,
    pub floor: u16,
    pub random: Random,
    profiles: Lottery<Name>,
    targets: Lottery<Target>,
    /// Of its groups. Empty if everyone comes alone.
    sizes: Lottery<u32>,
    /// Takes the place of the profiles' own.
    #[serde(with = "crate::snapshot::json")]
    delay: Option<Distribution>,
}

/// The keys of a scene's element that make a source.
#[derive(Clone, Copy)]
pub(crate) struct SourceKeys<'a> {
    pub id: &'a str,
    pub floor: &'a Option<String>,
    pub to: &'a Option<Shares>,
    pub profile: &'a Option<Shares>,
    pub groups: &'a Option<GroupSizes>,
    pub delay: Option<Distribution>,
}

impl<'a> From<&'a crowdsmith_scene::Crowd> for SourceKeys<'a> {
    fn from(crowd: &'a crowdsmith_scene::Crowd) -> Self {
        Self {
            id: &crowd.id,
            floor: &crowd.floor,
            to: &crowd.to,
            profile: &crowd.profile,
            groups: &crowd.groups,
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
            groups: &entrance.groups,
            delay: Some(0.0.into()),
        }
    }
}

/// Sorted by id, since a tool that sorts the file's keys must not change who draws what.
fn named(mut shares: Vec<(String, f64)>, names: &mut Names) -> impl Iterator<Item = (Name, f64)> {
    shares.sort_by(|one, other| one.0.cmp(&other.0));
    shares.into_iter().map(|(id, share)| (names.intern(&id), share))
}

/// The exits of a `to` with their shares. Empty if there is none.
pub(crate) fn targets(to: &Option<Shares>, names: &mut Names) -> Lottery<Target> {
    let shares = to.iter().flat_map(Shares::iter).map(|(id, share)| (id.to_owned(), share));
    named(shares.collect(), names).map(|(name, share)| (Target::Exit(name), share)).collect()
}

impl Source {
    pub fn new(keys: SourceKeys, scene: &Scene, world: &mut World) -> Self {
        let names = &mut world.names;
        let mut sizes = Vec::from_iter(keys.groups.iter().flat_map(GroupSizes::iter));
        sizes.sort_by_key(|&(size, _)| size);
        Self {
            name: names.intern(keys.id),
            floor: scene.floor_index(keys.floor).unwrap_or(0) as u16,
            random: Random::new(scene.seed).about(fingerprint(keys.id)),
            profiles: named(scene.population(keys.profile), names).collect(),
            targets: if keys.to.is_some() {
                targets(keys.to, names)
            } else {
                [(Target::AnyExit, 1.0)].into_iter().collect()
            },
            sizes: sizes.into_iter().collect(),
            delay: keys.delay,
        }
    }

    /// The exit at a share between 0 and 1.
    pub fn exit(&self, share: f64) -> Target {
        self.targets.pick(share).copied().unwrap_or_default()
    }

    pub fn has_groups(&self) -> bool {
        self.sizes.options().any(|&size| size > 1)
    }

    /// The party that comes after this one, of at most so many. The first comes after the default.
    pub fn party_after(&self, earlier: Party, most: u64) -> Party {
        let ordinal = earlier.ordinal + u64::from(earlier.size > 0);
        let size = self.sizes.pick(self.random.even_share(Purpose::PartySize, ordinal)).copied().unwrap_or(1);
        Party { ordinal, first: earlier.numbers().end, size: most.clamp(1, size.into()) as u32 }
    }

    /// The parties in which so many people come. The last may be cut short.
    pub fn parties(&self, people: usize) -> impl Iterator<Item = Party> + '_ {
        let next = move |earlier: &Party| {
            let left = people as u64 - earlier.numbers().end;
            (left > 0).then(|| self.party_after(*earlier, left))
        };
        std::iter::successors(next(&Party::default()), next)
    }

    /// The person with this number, who is of this party.
    pub fn draw(&self, number: u64, party: Party, world: &World) -> Newcomer {
        let common = self.random.about(party.first);
        let delay = |number: u64| {
            let delay = self.delay.unwrap_or_else(|| world.kind(self.profile(number)).profile.delay);
            step_at(delay.quantile(common.for_purpose(Purpose::Delay).share()))
        };
        Newcomer {
            source: self.name,
            profile: self.profile(number),
            exit: self.exit(self.random.even_share(Purpose::Exit, party.ordinal)),
            story: self.random.even_share(Purpose::Story, party.ordinal),
            random: self.random.about(number),
            party,
            common,
            delay: party.numbers().map(delay).max().unwrap_or(0),
        }
    }

    pub fn profile(&self, number: u64) -> Name {
        self.profiles.pick(self.random.even_share(Purpose::Profile, number)).copied().unwrap_or_default()
    }

    /// Every errand that one of its people may have.
    pub fn errands(&self, world: &World) -> Vec<Errand> {
        let with_mover = |&profile: &Name| {
            self.targets.options().map(move |&target| Errand { target, mover: world.kind(profile).mover })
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
