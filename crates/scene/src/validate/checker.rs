//! Gathers faults, and checks what all elements have: ids, and references to other ids.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::element::Listed;
use crate::profiles::IMO_PASSENGERS;
use crate::wording::{Subject, did_you_mean, listed, nearest, quoted};
use crate::{ElementKind, Fault, Place, Profile, Scene, Shares, limits};

/// How many pairs of names are compared for suggestions, lest thousands of faults among thousands of ids take minutes.
const COMPARISONS: usize = 200_000;

pub(super) trait Checked: Listed {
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
    Source,
    Area,
    Queue,
    Signal,
    Route,
    FlowPlan,
}

impl Target {
    fn noun(self) -> &'static str {
        match self {
            Self::Floor => "floor",
            Self::Exit => "exit",
            Self::Profile | Self::ProfileOrMix => "profile",
            Self::RegionKind => "region kind",
            Self::Crowd => "crowd",
            Self::Source => "entrance or crowd",
            Self::Area | Self::Queue => "area",
            Self::Signal => "signal",
            Self::Route => "route",
            Self::FlowPlan => "flow plan",
        }
    }

    fn plural(self) -> String {
        if self == Self::Source { "entrances or crowds".to_owned() } else { format!("{}s", self.noun()) }
    }

    fn names(self, scene: &Scene) -> Names<'_> {
        let profiles = scene.profiles.iter().chain(Profile::built_in()).map(Listed::id);
        let mut in_order = match self {
            Self::Floor => scene.ids(ElementKind::Floor),
            Self::Exit => scene.ids(ElementKind::Exit),
            Self::Profile => profiles.collect(),
            Self::ProfileOrMix => profiles.chain([IMO_PASSENGERS]).collect(),
            Self::RegionKind => scene.regions.iter().map(|region| region.kind.as_str()).collect(),
            Self::Crowd => scene.ids(ElementKind::Crowd),
            Self::Source => [scene.ids(ElementKind::Entrance), scene.ids(ElementKind::Crowd)].concat(),
            Self::Area => scene.ids(ElementKind::Area),
            Self::Queue => scene.areas.iter().filter(|area| area.queue.is_some()).map(Listed::id).collect(),
            Self::Route => scene.ids(ElementKind::Route),
            Self::FlowPlan => scene.ids(ElementKind::FlowPlan),
            Self::Signal => scene.ids(ElementKind::Signal),
        };
        let mut known = FxHashSet::default();
        in_order.retain(|name| known.insert(*name));
        Names { in_order, known }
    }
}

/// The names there are of a target, each once.
struct Names<'a> {
    in_order: Vec<&'a str>,
    known: FxHashSet<&'a str>,
}

fn alternatives(plural: &str, names: &[&str], meant: Option<&str>) -> String {
    match meant {
        Some(meant) => did_you_mean(meant),
        None if names.is_empty() => format!("the scene has no {plural}"),
        None => format!("the {plural} are {}", listed(names.iter().copied())),
    }
}

/// The fault of an edit whose element is not there.
pub(crate) fn no_such(scene: &Scene, kind: ElementKind, id: &str) -> Fault {
    let ids = scene.ids(kind);
    let help = alternatives(&format!("{kind}s"), &ids, nearest(id, ids.iter().copied()));
    Fault::error(kind.list(), format!("there is no {kind} {}", quoted(id))).with_help(help)
}

pub(super) struct Checker<'a> {
    pub scene: &'a Scene,
    pub faults: Vec<Fault>,
    /// The scene's own profiles; of two with one id, the first.
    pub profiles: FxHashMap<&'a str, &'a Profile>,
    /// Gathered when first asked for, since the check of an edit needs few of them.
    names: FxHashMap<Target, Names<'a>>,
    comparisons_left: usize,
}

impl<'a> Checker<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        Self {
            scene,
            faults: Vec::new(),
            profiles: scene.profiles.iter().rev().map(|profile| (profile.id(), profile)).collect(),
            names: FxHashMap::default(),
            comparisons_left: COMPARISONS,
        }
    }

    pub fn error(&mut self, place: Place, message: impl Into<String>) {
        self.faults.push(Fault::error(place, message));
    }

    pub fn warning(&mut self, place: Place, message: impl Into<String>) {
        self.faults.push(Fault::warning(place, message));
    }

    pub fn elements<E: Checked>(&mut self, elements: &[E]) {
        let list = E::KIND.list();
        let mut firsts = FxHashMap::default();
        for (index, element) in elements.iter().enumerate() {
            let first = *firsts.entry(element.id()).or_insert(index);
            if first != index && !element.id().trim().is_empty() {
                let message = format!("two {}s have the id {}", E::KIND, quoted(element.id()));
                let help = format!("the first is {}", list.index(first));
                self.faults.push(Fault::error(list.index(index).key("id"), message).with_help(help));
            }
            self.element(index, element);
        }
    }

    /// Checks everything but whether another of its kind has its id.
    pub fn element(&mut self, index: usize, element: &impl Checked) {
        let subject = Subject::listed(index, element);
        if element.id().trim().is_empty() {
            self.error(subject.key("id"), format!("{} has an empty id", subject.name));
        }
        element.check(self, &subject);
    }

    fn names(&mut self, target: Target) -> &Names<'a> {
        self.names.entry(target).or_insert_with(|| target.names(self.scene))
    }

    pub fn knows(&mut self, target: Target, name: &str) -> bool {
        self.names(target).known.contains(name)
    }

    /// The name that was probably meant, or else those there are.
    pub fn alternatives(&mut self, target: Target, name: &str) -> String {
        let is_affordable = self.comparisons_left > 0;
        self.comparisons_left = self.comparisons_left.saturating_sub(self.names(target).in_order.len());
        let names = &self.names(target).in_order;
        let meant = is_affordable.then(|| nearest(name, names.iter().copied())).flatten();
        alternatives(&target.plural(), names, meant)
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

    pub fn route(&mut self, subject: &Subject, route: &Option<String>) {
        if let Some(id) = route {
            self.reference(subject, subject.key("route"), Target::Route, id);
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
