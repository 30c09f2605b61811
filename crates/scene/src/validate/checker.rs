//! Gathers faults, and checks what all elements have: ids, and references to other ids.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::profiles::IMO_PASSENGERS;
use crate::wording::{Subject, did_you_mean, listed, nearest, quoted};
use crate::{Fault, Place, Profile, Scene, Shares, limits};

/// How many pairs of names are compared for suggestions, lest thousands of faults among thousands of ids take minutes.
const COMPARISONS: usize = 200_000;

/// An item of one of the scene's lists.
pub(super) trait Element {
    /// The key of the list.
    const LIST: &'static str;
    /// What messages call one.
    const NOUN: &'static str;

    fn id(&self) -> &str;

    /// Checks everything but the id.
    fn check(&self, checker: &mut Checker, subject: &Subject);
}

/// What a reference leads to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Target {
    Floor,
    Exit,
    Profile,
    ProfileOrMix,
    RegionKind,
    Crowd,
}

impl Target {
    const ALL: [Self; 6] =
        [Self::Floor, Self::Exit, Self::Profile, Self::ProfileOrMix, Self::RegionKind, Self::Crowd];

    fn noun(self) -> &'static str {
        match self {
            Self::Floor => "floor",
            Self::Exit => "exit",
            Self::Profile | Self::ProfileOrMix => "profile",
            Self::RegionKind => "region kind",
            Self::Crowd => "crowd",
        }
    }

    /// The names there are, each once, in the order of the file.
    fn names(self, scene: &Scene) -> Vec<&str> {
        let profiles = scene.profiles.iter().chain(Profile::built_in()).map(Element::id);
        let mut names: Vec<_> = match self {
            Self::Floor => scene.floors.iter().map(Element::id).collect(),
            Self::Exit => scene.exits.iter().map(Element::id).collect(),
            Self::Profile => profiles.collect(),
            Self::ProfileOrMix => profiles.chain([IMO_PASSENGERS]).collect(),
            Self::RegionKind => scene.regions.iter().map(|region| region.kind.as_str()).collect(),
            Self::Crowd => scene.crowds.iter().map(Element::id).collect(),
        };
        let mut seen = FxHashSet::default();
        names.retain(|name| seen.insert(*name));
        names
    }
}

pub(super) struct Checker<'a> {
    pub scene: &'a Scene,
    pub faults: Vec<Fault>,
    /// The scene's own profiles; of two with one id, the first.
    pub profiles: FxHashMap<&'a str, &'a Profile>,
    names: FxHashMap<Target, Vec<&'a str>>,
    known: FxHashSet<(Target, &'a str)>,
    comparisons_left: usize,
}

impl<'a> Checker<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        let names = Target::ALL.map(|target| (target, target.names(scene)));
        Self {
            scene,
            faults: Vec::new(),
            profiles: scene.profiles.iter().rev().map(|profile| (profile.id(), profile)).collect(),
            known: names
                .iter()
                .flat_map(|(target, names)| names.iter().map(|&name| (*target, name)))
                .collect(),
            names: names.into_iter().collect(),
            comparisons_left: COMPARISONS,
        }
    }

    pub fn error(&mut self, place: Place, message: impl Into<String>) {
        self.faults.push(Fault::error(place, message));
    }

    pub fn warning(&mut self, place: Place, message: impl Into<String>) {
        self.faults.push(Fault::warning(place, message));
    }

    pub fn elements<E: Element>(&mut self, elements: &[E]) {
        let list = Place::root().key(E::LIST);
        let mut firsts = FxHashMap::default();
        for (index, element) in elements.iter().enumerate() {
            let subject = Subject::element(list.index(index), E::NOUN, Some(element.id()));
            let first = *firsts.entry(element.id()).or_insert(index);
            if element.id().trim().is_empty() {
                self.error(subject.key("id"), format!("{} has an empty id", subject.name));
            } else if first != index {
                let message = format!("two {} have the id {}", E::LIST, quoted(element.id()));
                let help = format!("the first is {}", list.index(first));
                self.faults.push(Fault::error(subject.key("id"), message).with_help(help));
            }
            element.check(self, &subject);
        }
    }

    pub fn knows(&self, target: Target, name: &str) -> bool {
        self.known.contains(&(target, name))
    }

    /// The name that was probably meant, or else those there are.
    pub fn alternatives(&mut self, target: Target, name: &str) -> String {
        let names = &self.names[&target];
        let is_affordable = self.comparisons_left > 0;
        self.comparisons_left = self.comparisons_left.saturating_sub(names.len());
        match is_affordable.then(|| nearest(name, names.iter().copied())).flatten() {
            Some(meant) => did_you_mean(meant),
            None if names.is_empty() => format!("the scene has no {}s", target.noun()),
            None => format!("the {}s are {}", target.noun(), listed(names.iter().copied())),
        }
    }

    pub fn reference(&mut self, subject: &Subject, place: Place, target: Target, id: &str) {
        if !self.knows(target, id) {
            let message =
                format!("{} names the {} {}, which does not exist", subject.name, target.noun(), quoted(id));
            let help = self.alternatives(target, id);
            self.faults.push(Fault::error(place, message).with_help(help));
        }
    }

    pub fn floor(&mut self, subject: &Subject, floor: &Option<String>) {
        if let Some(id) = floor {
            self.reference(subject, subject.key("floor"), Target::Floor, id);
        }
    }

    pub fn shares(&mut self, subject: &Subject, key: &str, target: Target, shares: &Option<Shares>) {
        let Some(shares) = shares else { return };
        let place = subject.key(key);
        if let Some(id) = shares.single() {
            return self.reference(subject, place, target, id);
        }
        for (id, share) in shares.iter() {
            self.reference(subject, place.key(id), target, id);
            self.number(subject, place.key(id), share, &limits::SHARE, "");
        }
        if shares.iter().all(|(_, share)| share == 0.0) {
            let message =
                format!("{} needs at least one {} with a share above 0", subject.part(&place), target.noun());
            self.error(place, message);
        }
    }
}
