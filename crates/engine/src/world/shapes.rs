//! Gives the shapes of a scene their keys in the mesh. A shape keeps its key for as long as it is unchanged.

use std::collections::BTreeMap;

use crowdsmith_geometry::{Point, Polygon};
use crowdsmith_navigation::{Key, Patch};
use crowdsmith_scene::Scene;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::random::mix;

pub(super) fn local(polygons: &[Polygon], origin: Point) -> Vec<Polygon> {
    polygons.iter().map(|polygon| polygon.map(|point| point - origin)).collect()
}

/// What a patch is made from, boiled down to 128 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Recipe([u64; 2]);

impl Recipe {
    pub fn new(role: &str, id: &str) -> Self {
        Self([0, 1]).with_numbers(role.bytes().chain([0]).chain(id.bytes()).map(f64::from))
    }

    pub fn with_numbers(self, numbers: impl IntoIterator<Item = f64>) -> Self {
        let add = |Self([one, other]): Self, bits: u64| {
            Self([mix(one ^ bits), mix(other.wrapping_add(bits).wrapping_add(1))])
        };
        add(numbers.into_iter().map(f64::to_bits).fold(self, add), u64::MAX)
    }

    pub fn with_points(self, points: &[Point]) -> Self {
        self.with_numbers(points.iter().flat_map(Point::to_array))
    }

    pub fn with_polygons(self, polygons: &[Polygon]) -> Self {
        let add = |recipe: Self, polygon: &Polygon| {
            polygon.rings.iter().fold(recipe.with_numbers([]), |recipe, ring| recipe.with_points(ring))
        };
        polygons.iter().fold(self, add)
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Shapes {
    known: FxHashMap<Recipe, (Key, Patch)>,
    next_key: u32,
}

/// Collects the shapes that the scene has now.
pub(super) struct Revision<'a> {
    shapes: &'a mut Shapes,
    earlier: FxHashMap<Recipe, (Key, Patch)>,
    scene: &'a Scene,
    origin: Point,
    patches: Vec<BTreeMap<Key, Patch>>,
}

impl Shapes {
    pub fn revision<'a>(&'a mut self, scene: &'a Scene, origin: Point, layers: usize) -> Revision<'a> {
        let patches = vec![BTreeMap::new(); layers];
        Revision { earlier: std::mem::take(&mut self.known), shapes: self, scene, origin, patches }
    }
}

impl Revision<'_> {
    pub fn floor(&self, floor: &Option<String>) -> u16 {
        self.scene.floor_index(floor).unwrap_or(0) as u16
    }

    pub fn origin(&self) -> Point {
        self.origin
    }

    /// A patch that has been added.
    pub fn patch(&self, floor: u16, key: Key) -> &Patch {
        &self.patches[usize::from(floor)][&key]
    }

    /// Puts a patch on a floor. `make` is given the engine's origin, and is called only for a new recipe.
    pub fn add(&mut self, floor: u16, recipe: Recipe, make: impl FnOnce(Point) -> Patch) -> Key {
        let recipe = recipe.with_numbers([f64::from(floor)]);
        let (key, patch) = self.shapes.known.entry(recipe).or_insert_with(|| {
            self.earlier.remove(&recipe).unwrap_or_else(|| {
                self.shapes.next_key += 1;
                (Key(self.shapes.next_key), make(self.origin))
            })
        });
        self.patches[usize::from(floor)].insert(*key, patch.clone());
        *key
    }

    /// Each floor's patches.
    pub fn finish(self) -> Vec<BTreeMap<Key, Patch>> {
        self.patches
    }
}
