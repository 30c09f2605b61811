//! From a profile's `model` and `model_parameters` to something that can be run, or to what is wrong with them.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_avoidance::{Model, Parameter, Perception};
use crowdsmith_scene::{Fault, Place, ResolvedProfile, WalkingModel};

use crate::plugins::{self, CustomModel, Plugins};

/// A walking model other than the default.
#[derive(Clone)]
pub(crate) enum Avoider {
    Published(Model),
    Plugin(Arc<dyn CustomModel>, Perception, BTreeMap<String, f64>),
}

impl std::fmt::Debug for Avoider {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_tuple("Avoider").field(&self.perception()).finish()
    }
}

fn published(model: &WalkingModel) -> Option<Model> {
    Some(match model {
        WalkingModel::SocialForce => Model::SocialForce(Default::default()),
        WalkingModel::Moussaid => Model::Moussaid(Default::default()),
        WalkingModel::Karamouzas => Model::Karamouzas(Default::default()),
        WalkingModel::Orca => Model::Orca(Default::default()),
        WalkingModel::Reynolds => Model::Reynolds(Default::default()),
        _ => return None,
    })
}

/// The name, the default, the least and the greatest value of each parameter of a built-in model.
pub fn model_parameters(model: &WalkingModel) -> Vec<(&'static str, f64, f64, f64)> {
    let row = |Parameter { name, range: [least, greatest], value, .. }: Parameter<'_>| {
        (name, (f64::from(*value) * 1e4).round() / 1e4, least, greatest)
    };
    published(model)
        .map_or_else(Vec::new, |mut model| model.parameters().all().into_iter().map(row).collect())
}

impl Avoider {
    /// `None` for the default model. `place` is the profile's.
    pub fn of(profile: &ResolvedProfile, plugins: &Plugins, place: &Place) -> Result<Option<Self>, Fault> {
        let ResolvedProfile { id, model: chosen, model_parameters: given, .. } = profile;
        let refuse = |name: &str, complaint: String| {
            let message = format!("profile {id:?} gives the model {:?} {complaint}", chosen.name());
            Fault::error(place.key("model_parameters").key(name), message)
        };
        let unknown = |name: &str, known: Vec<&str>| {
            let help = match known.is_empty() {
                true => "that model has no parameters".to_owned(),
                false => format!("its parameters are {}", known.join(", ")),
            };
            refuse(name, format!("the unknown parameter {name:?}")).with_help(help)
        };
        if let WalkingModel::Plugin(name) = chosen {
            let model = plugins::named(&plugins.models, name, (id, place, "model"))?;
            let mut values =
                BTreeMap::from_iter(model.parameters().iter().map(|&(name, value)| (name.to_owned(), value)));
            if let Some(name) = given.keys().find(|&name| !values.contains_key(name)) {
                return Err(unknown(name, values.keys().map(String::as_str).collect()));
            }
            values.extend(given.clone());
            return Ok(Some(Self::Plugin(Arc::clone(model), plugins::perception(&**model), values)));
        }
        let mut model = published(chosen);
        let mut all = model.as_mut().map(|model| model.parameters().all()).unwrap_or_default();
        for (name, &value) in given {
            let Some(parameter) = all.iter_mut().find(|parameter| parameter.name == name) else {
                return Err(unknown(name, all.iter().map(|parameter| parameter.name).collect()));
            };
            let ([least, greatest], is_whole) = (parameter.range, parameter.is_whole);
            if !(least..=greatest).contains(&value) || (is_whole && value.fract() != 0.0) {
                let kind = if is_whole { "a whole number " } else { "" };
                return Err(refuse(
                    name,
                    format!("{value} for {name:?}, which must be {kind}from {least} to {greatest}"),
                ));
            }
            *parameter.value = value as f32;
        }
        Ok(model.map(Self::Published))
    }

    #[inline]
    pub fn perception(&self) -> Perception {
        match self {
            Self::Published(model) => model.perception(),
            Self::Plugin(_, perception, _) => *perception,
        }
    }
}
