//! The colour and size of each person.

use std::collections::BTreeMap;
use std::path::Path;

use crowdsmith_formats::{AgentLabels, read_agent_labels};
use crowdsmith_scene::{Edit, ElementKind, Profile, Scene};

use super::colours::{CATEGORIES, Colour, SPEEDS, UNKNOWN, of_speed};
use super::legend::{Key, Swatch};
use super::{ColourBy, PictureError};

pub(crate) struct Colouring {
    pub by: ColourBy,
    /// Whether the scene has not been run, so that crowds are shown as areas.
    pub is_plan: bool,
    /// The sources or exits, in the order of the legend.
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
        if by != ColourBy::Speed || profiles.any(Option::is_some) || !scene.edits.is_empty() {
            colouring.people =
                read_agent_labels(folder)?.iter().map(|labels| colouring.look(labels)).collect();
        }
        if by != ColourBy::Speed && colouring.people.iter().any(|look| look.colour == UNKNOWN) {
            let label = if by == ColourBy::Exit { "did not leave" } else { "other" };
            colouring.keys.push(Key { label: label.into(), swatch: Swatch::Disc, colour: UNKNOWN });
        }
        Ok(colouring)
    }

    fn new(scene: &Scene, by: ColourBy) -> Self {
        let radii = radii(scene);
        let usual_radius =
            scene.population(&None).first().and_then(|(id, _)| radii.get(id)).copied().unwrap_or(0.2);
        let (keys, colours, people) = Default::default();
        let mut colouring = Self { by, is_plan: false, keys, colours, radii, usual_radius, people };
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
        let name = if self.by == ColourBy::Exit { labels.exit.as_deref() } else { Some(&*labels.source) };
        let colour = name.and_then(|name| self.colours.get(name)).copied().unwrap_or(UNKNOWN);
        Look { id: labels.id, radius: self.radius_of(&labels.profile) as f32, colour }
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

    /// Somebody's colour, and their radius in metres.
    #[inline]
    pub fn of_person(&self, id: u32, speed: Option<f64>) -> (Colour, f64) {
        // Ids usually count up from 0 without a gap.
        let look = self.people.get(id as usize).filter(|look| look.id == id).or_else(|| {
            self.people.binary_search_by_key(&id, |look| look.id).ok().map(|place| &self.people[place])
        });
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
        ColourBy::Speed => &[],
        ColourBy::Exit => &[ElementKind::Exit],
        ColourBy::Source => &[ElementKind::Crowd, ElementKind::Entrance],
    }
}

fn radii(scene: &Scene) -> BTreeMap<String, f64> {
    let profiles = Profile::built_in().iter().chain(&scene.profiles);
    let resolved = profiles.filter_map(|profile| scene.resolve_profile(&profile.id));
    resolved.map(|profile| (profile.id, profile.radius)).collect()
}
