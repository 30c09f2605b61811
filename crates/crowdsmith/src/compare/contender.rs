//! One row of a comparison: a model, with or without Stream.

use std::fmt;

use super::CompareOptions;
use crate::{Edit, Element, ElementKind, Error, ErrorKind, Profile, Scene};
use crowdsmith_scene::WalkingModel;

const AS_WRITTEN: &str = "scene";
const WITH_STREAM: &str = "+stream";

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Contender {
    /// `None` keeps the profiles' own.
    model: Option<WalkingModel>,
    with_stream: bool,
}

impl Contender {
    pub fn built_in() -> Vec<String> {
        WalkingModel::ALL.iter().map(|model| model.name().to_owned()).collect()
    }

    /// Those that the options name, each once.
    pub fn list(options: &CompareOptions) -> Result<Vec<Self>, Error> {
        let mut list = Vec::new();
        for name in &options.models {
            let named = Self::named(name)?;
            let twin = options.also_with_stream.then(|| Self { with_stream: true, ..named.clone() });
            for contender in [named].into_iter().chain(twin) {
                if !list.contains(&contender) {
                    list.push(contender);
                }
            }
        }
        match list.is_empty() {
            true => Err(Error::new(ErrorKind::Argument, "there are no models to compare")),
            false => Ok(list),
        }
    }

    fn named(name: &str) -> Result<Self, Error> {
        let plain = name.trim().to_lowercase().replace('-', "_").replace('ï', "i");
        let (model, with_stream) =
            plain.strip_suffix(WITH_STREAM).map_or((&*plain, false), |model| (model, true));
        match WalkingModel::ALL.iter().find(|known| known.name() == model) {
            None if model != AS_WRITTEN => {
                let message = format!(
                    "there is no model {name:?}; the models are {} and {AS_WRITTEN}, each with or without {WITH_STREAM}",
                    Self::built_in().join(", ")
                );
                Err(Error::new(ErrorKind::Argument, message))
            }
            model => Ok(Self { model: model.cloned(), with_stream }),
        }
    }

    /// Makes everyone walk this way, also under the profiles that timed edits bring.
    pub fn impose_on(&self, scene: &mut Scene) {
        if self.model.is_none() && !self.with_stream {
            return;
        }
        let mut written = Scene::new();
        written.profiles.clone_from(&scene.profiles);
        let missing = roots().filter(|root| written.profiles.iter().all(|own| own.id != root.id));
        scene.profiles.extend(missing.map(|root| Profile::new(&root.id)));
        scene.profiles.iter_mut().for_each(|profile| self.impose_on_profile(profile, &written));
        scene.edits.iter_mut().for_each(|timed| self.impose_on_edit(&mut timed.edit, &written));
    }

    fn impose_on_profile(&self, profile: &mut Profile, written: &Scene) {
        if let Some(model) = &self.model {
            let inherited =
                || Some(written.resolve_profile(profile.base.as_ref().unwrap_or(&profile.id))?.model);
            // Parameters belong to the model that they were written for.
            if profile.model.clone().or_else(inherited).as_ref() != Some(model) {
                profile.model_parameters.clear();
            }
            profile.model = Some(model.clone());
        }
        profile.stream = Some(self.with_stream);
    }

    fn impose_on_edit(&self, edit: &mut Edit, written: &Scene) {
        let is_root = |id: &str| roots().any(|root| root.id == id);
        // The roots are now in the scene from start to end, so they can only be replaced.
        match edit {
            Edit::Add { element: element @ Element::Profile(_), .. } if is_root(element.id()) => {
                *edit = Edit::Replace { element: element.clone() };
            }
            Edit::Remove { kind: ElementKind::Profile, id } if is_root(id) => {
                *edit = Edit::Replace { element: Profile::new(id.as_str()).into() };
            }
            _ => {}
        }
        match edit {
            Edit::Batch(parts) => parts.iter_mut().for_each(|part| self.impose_on_edit(part, written)),
            Edit::Add { element: Element::Profile(profile), .. }
            | Edit::Replace { element: Element::Profile(profile) } => {
                self.impose_on_profile(profile, written)
            }
            _ => {}
        }
    }
}

/// The built-in profiles from which all others inherit.
fn roots() -> impl Iterator<Item = &'static Profile> {
    Profile::built_in().iter().filter(|profile| profile.base.is_none())
}

impl fmt::Display for Contender {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.model.as_ref().map_or(AS_WRITTEN, WalkingModel::name))?;
        out.write_str(if self.with_stream { WITH_STREAM } else { "" })
    }
}
