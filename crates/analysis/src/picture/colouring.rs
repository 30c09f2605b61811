//! The colour and size of each person.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crowdsmith_formats::{AgentLabels, read_agent_labels};
use crowdsmith_scene::{Edit, ElementKind, Profile, Scene, WalkingModel};

use super::colours::{CATEGORIES, Colour, SPEEDS, UNKNOWN, of_speed};
use super::legend::{Key, Swatch};
use super::{ColourBy, PictureError};

pub(crate) struct Colouring {
    pub by: ColourBy,
    /// Whether the scene has not been run, so that crowds are shown as areas.
    pub is_plan: bool,
    pub has_groups: bool,
    /// The sources, exits or models, in the order of the legend.
    pub(super) keys: Vec<Key>,
    colours: BTreeMap<String, Colour>,
    /// In metres, by profile.
    radii: BTreeMap<String, f64>,
    usual_radius: f64,
    /// In order of id. Empty if everyone looks alike but for their speed.
    people: Vec<Look>,
}

#[derive(Clone, Copy)]
struct Look {
    id: u32,
    group: Option<u32>,
    radius: f32,
    colour: Colour,
}

impl Colouring {
    pub fn of_scene(scene: &Scene) -> Self {
        Self { is_plan: true, ..Self::new(scene, ColourBy::Source) }
    }

    pub fn of_run(folder: &Path, scene: &Scene, by: ColourBy) -> Result<Self, PictureError> {
        let mut colouring = Self::new(scene, by);
        scene.edits.iter().for_each(|timed| colouring.follow(&timed.edit));
        let last = scene.at(f64::INFINITY);
        colouring.radii.extend(radii(&last));
        let profiles = scene.crowds.iter().map(|crowd| &crowd.profile);
        let mut profiles = profiles.chain(scene.entrances.iter().map(|entrance| &entrance.profile));
        let has_groups = scene.crowds.iter().any(|crowd| crowd.groups.is_some())
            || scene.entrances.iter().any(|entrance| entrance.groups.is_some());
        if by != ColourBy::Speed || has_groups || profiles.any(Option::is_some) || !scene.edits.is_empty() {
            let everyone = read_agent_labels(folder)?;
            if by == ColourBy::Model {
                colouring.colour_models(&everyone, [scene, &last]);
            }
            colouring.people = everyone.iter().map(|labels| colouring.look(labels)).collect();
            colouring.has_groups = everyone.iter().any(|labels| labels.group.is_some());
        }
        if by != ColourBy::Speed && colouring.people.iter().any(|look| look.colour == UNKNOWN) {
            let label = match by {
                ColourBy::Exit => "did not leave",
                ColourBy::Group => "alone",
                _ => "other",
            };
            colouring.keys.push(Key { label: label.into(), swatch: Swatch::Disc, colour: UNKNOWN });
        }
        Ok(colouring)
    }

    fn new(scene: &Scene, by: ColourBy) -> Self {
        let radii = radii(scene);
        let usual_radius =
            scene.population(&None).first().and_then(|(id, _)| radii.get(id)).copied().unwrap_or(0.2);
        let (keys, colours, people) = Default::default();
        let mut colouring =
            Self { by, is_plan: false, has_groups: false, keys, colours, radii, usual_radius, people };
        coloured_kinds(by).iter().flat_map(|&kind| scene.ids(kind)).for_each(|id| colouring.admit(id));
        colouring
    }

    /// Gives a source or an exit the next colour, unless it has one.
    fn admit(&mut self, id: &str) {
        if !self.colours.contains_key(id) {
            let colour = CATEGORIES[self.keys.len() % CATEGORIES.len()];
            self.colours.insert(id.to_owned(), colour);
            self.keys.push(Key { label: id.to_owned(), swatch: Swatch::Disc, colour });
        }
    }

    /// Gives each profile in use the colour of its model, in the first of the scenes that has it.
    fn colour_models(&mut self, everyone: &[AgentLabels], scenes: [&Scene; 2]) {
        let profiles: BTreeSet<&str> = everyone.iter().map(|labels| &*labels.profile).collect();
        for id in profiles {
            let Some(profile) = scenes.iter().find_map(|scene| scene.resolve_profile(id)) else { continue };
            // Each model has the same colour in every picture, and plug-ins share the last.
            let place = WalkingModel::ALL.iter().position(|model| *model == profile.model);
            let (label, colour) = (profile.model.name(), CATEGORIES[place.unwrap_or(CATEGORIES.len() - 1)]);
            self.colours.insert(id.to_owned(), colour);
            if self.keys.iter().all(|key| key.label != label) {
                self.keys.push(Key { label: label.into(), swatch: Swatch::Disc, colour });
            }
        }
    }

    /// Colours what a timed edit adds. What it renames keeps its colour.
    fn follow(&mut self, edit: &Edit) {
        let kinds = coloured_kinds(self.by);
        match edit {
            Edit::Batch(parts) => parts.iter().for_each(|part| self.follow(part)),
            Edit::Add { element, .. } if kinds.contains(&element.kind()) => self.admit(element.id()),
            Edit::Rename { kind, id, to } if kinds.contains(kind) => {
                let colour = self.colours.get(id).copied().unwrap_or(UNKNOWN);
                self.colours.entry(to.clone()).or_insert(colour);
            }
            _ => {}
        }
    }

    fn look(&self, labels: &AgentLabels) -> Look {
        let named = |name: &str| self.colours.get(name).copied();
        let colour = match self.by {
            ColourBy::Exit => labels.exit.as_deref().and_then(named),
            ColourBy::Group => labels.group.map(|group| CATEGORIES[group as usize % CATEGORIES.len()]),
            ColourBy::Model => named(&labels.profile),
            ColourBy::Speed | ColourBy::Source => named(&labels.source),
        };
        let radius = self.radius_of(&labels.profile) as f32;
        Look { id: labels.id, group: labels.group, radius, colour: colour.unwrap_or(UNKNOWN) }
    }

    /// The exit's own colour, if people are coloured by exit.
    pub fn of_exit(&self, id: &str) -> Option<Colour> {
        self.colours.get(id).copied().filter(|_| self.by == ColourBy::Exit)
    }

    /// The crowd's or entrance's own colour, if people are coloured by source.
    pub fn of_source(&self, id: &str) -> Option<Colour> {
        self.colours.get(id).copied().filter(|_| self.by == ColourBy::Source)
    }

    /// In metres.
    pub fn radius_of(&self, profile: &str) -> f64 {
        self.radii.get(profile).copied().unwrap_or(self.usual_radius)
    }

    #[inline]
    fn look_of(&self, id: u32) -> Option<&Look> {
        // Ids usually count up without a gap.
        let usual_place = id.wrapping_sub(self.people.first()?.id) as usize;
        self.people.get(usual_place).filter(|look| look.id == id).or_else(|| {
            self.people.binary_search_by_key(&id, |look| look.id).ok().map(|place| &self.people[place])
        })
    }

    pub fn group_of(&self, id: u32) -> Option<u32> {
        self.look_of(id)?.group
    }

    /// Somebody's colour, and their radius in metres.
    #[inline]
    pub fn of_person(&self, id: u32, speed: Option<f64>) -> (Colour, f64) {
        let look = self.look_of(id);
        let colour = match self.by {
            ColourBy::Speed => speed.map(of_speed),
            _ => look.map(|look| look.colour),
        };
        (colour.unwrap_or(UNKNOWN), look.map_or(self.usual_radius, |look| look.radius.into()))
    }

    /// Every colour that a person can have.
    pub fn all(&self) -> impl Iterator<Item = Colour> {
        let colours = if self.by == ColourBy::Speed { &SPEEDS[..] } else { &CATEGORIES[..] };
        colours.iter().copied().chain([UNKNOWN])
    }
}

fn coloured_kinds(by: ColourBy) -> &'static [ElementKind] {
    match by {
        ColourBy::Speed | ColourBy::Group | ColourBy::Model => &[],
        ColourBy::Exit => &[ElementKind::Exit],
        ColourBy::Source => &[ElementKind::Crowd, ElementKind::Entrance],
    }
}

fn radii(scene: &Scene) -> BTreeMap<String, f64> {
    let profiles = Profile::built_in().iter().chain(&scene.profiles);
    let resolved = profiles.filter_map(|profile| scene.resolve_profile(&profile.id));
    resolved.map(|profile| (profile.id, profile.radius)).collect()
}
