//! What a plan's route maps are made from.

use std::sync::Arc;

use crowdsmith_geometry::Polygon;
use crowdsmith_navigation::{AtlasBuilder, Costs, Goal, Ground, Key, Passage, Sheet};
use serde::{Deserialize, Serialize};

use crate::routes::Errand;
use crate::tolls::Tolls;
use crate::world::World;

/// All that an atlas depends on. It is rebuilt only when this changes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Basis {
    pub layers: Vec<LayerBasis>,
    passages: Vec<Passage>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct LayerBasis {
    #[serde(with = "crate::snapshot::shared")]
    pub outline: Arc<[Polygon]>,
    goals: Vec<Goal>,
    #[serde(with = "crate::snapshot::StoredCosts")]
    pub costs: Costs,
}

impl Basis {
    /// For an errand that takes `heeded`, or else what really is, to be shut.
    pub fn new(world: &World, Errand { target, mover }: Errand, heeded: Option<&[Key]>) -> Self {
        let shut = heeded.map_or_else(|| world.shut(), <[Key]>::to_vec);
        let layer = |layer: u16| LayerBasis {
            outline: Arc::clone(world.layers[usize::from(layer)].ground.polygons()),
            goals: world.goals(layer, target, &shut),
            costs: world.costs(layer, mover, &shut),
        };
        let passages = world.passages(Some(&world.kind(mover).profile), &shut);
        Self { layers: world.layer_numbers().map(layer).collect(), passages }
    }

    pub fn is_same(&self, other: &Self) -> bool {
        let is_same = |(one, other): (&LayerBasis, &LayerBasis)| {
            Arc::ptr_eq(&one.outline, &other.outline) && one.goals == other.goals && one.costs == other.costs
        };
        self.layers.len() == other.layers.len()
            && self.layers.iter().zip(&other.layers).all(is_same)
            && self.passages == other.passages
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Meshed(#[serde(with = "crate::snapshot::ground")] pub Arc<Ground>);

/// What one atlas was made from, besides its plan's tolls. The ground and the basis may both have changed since.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Recipe {
    pub grounds: Vec<Meshed>,
    pub basis: Basis,
}

impl Recipe {
    pub fn new(world: &World, basis: Basis) -> Self {
        Self { grounds: world.layers.iter().map(|layer| Meshed(Arc::clone(&layer.ground))).collect(), basis }
    }

    pub fn start(&self, tolls: Option<&Tolls>) -> AtlasBuilder {
        let Basis { layers, mut passages } = self.basis.clone();
        let sheet = |(layer, Meshed(ground)): (LayerBasis, &Meshed)| Sheet {
            mesh: Arc::clone(ground.mesh()),
            goals: layer.goals,
            costs: layer.costs,
        };
        let mut sheets: Vec<Sheet> = layers.into_iter().zip(&self.grounds).map(sheet).collect();
        if let Some(tolls) = tolls {
            tolls.charge(&mut sheets, &mut passages);
        }
        AtlasBuilder::new(sheets, passages)
    }
}
