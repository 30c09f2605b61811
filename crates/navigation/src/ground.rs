//! One floor's walkable ground and the shapes that lie on it.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_geometry::{Bounds, Figure, Gap, Mesh, Polygon, Segment, Wall, WallTree};
use serde::{Deserialize, Serialize};

use crate::{Feature, Key, Narrows};

/// Gaps up to this much wider than the widest body are marked too, so that people aim for their middle.
const SNUG: f64 = 0.25;

/// A shape on the ground. Its polygons are clean.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Patch {
    /// Where it lies.
    pub polygons: Arc<[Polygon]>,
    /// Whether it can be shut, so that it narrows the passages beside it.
    pub is_barrier: bool,
}

impl Patch {
    /// A shape that people walk over, such as an exit.
    pub fn open(polygons: Vec<Polygon>) -> Self {
        Self { polygons: polygons.into(), is_barrier: false }
    }

    /// A shape that can be shut.
    pub fn barrier(polygons: Vec<Polygon>) -> Self {
        Self { polygons: polygons.into(), is_barrier: true }
    }

    /// A shape with a cost of its own. Routes cross its outline only at corners, so it gets one at least every
    /// `spacing` metres.
    pub fn costed(polygons: &[Polygon], spacing: f64) -> Self {
        let divided = |edge: Segment| {
            let parts = (edge.length() / spacing).ceil().max(1.0);
            (0..parts as usize).map(move |part| edge.at(part as f64 / parts))
        };
        let ring = |ring: &Vec<_>| Polygon::new(ring.clone()).edges().flat_map(divided).collect();
        Self::open(
            polygons
                .iter()
                .map(|polygon| Polygon { rings: polygon.rings.iter().map(ring).collect() })
                .collect(),
        )
    }

    /// The smallest upright rectangle that holds it.
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.polygons.iter().flat_map(Polygon::points))
    }
}

/// The mesh of one floor. It holds every patch, shut or not, and serves every radius up to a stated one.
#[derive(Clone, Debug)]
pub struct Ground {
    polygons: Arc<[Polygon]>,
    walls: Arc<WallTree>,
    patches: BTreeMap<Key, Patch>,
    barrier_walls: BTreeMap<Key, (Bounds, Arc<WallTree>)>,
    largest_radius: f64,
    mesh: Arc<Mesh<Feature>>,
}

impl Ground {
    /// Meshes clean polygons, for bodies up to `largest_radius` metres.
    pub fn new(polygons: Arc<[Polygon]>, patches: BTreeMap<Key, Patch>, largest_radius: f64) -> Self {
        let mut ground = Self {
            walls: Arc::new(WallTree::new([].into_iter())),
            polygons: Arc::from([]),
            patches: BTreeMap::new(),
            barrier_walls: BTreeMap::new(),
            largest_radius,
            mesh: Arc::new(Mesh::new(&Arc::from([]), &[])),
        };
        ground.reshape(polygons, patches, largest_radius);
        ground
    }

    /// Takes a new outline or largest radius. Parts of the mesh that come out the same are kept.
    pub fn reshape(&mut self, polygons: Arc<[Polygon]>, patches: BTreeMap<Key, Patch>, largest_radius: f64) {
        self.walls = Arc::new(WallTree::new(Wall::enclosing(&polygons)));
        (self.polygons, self.largest_radius) = (polygons, largest_radius);
        self.patches.clear();
        self.barrier_walls.clear();
        let mut figures = seams(self.walls.gaps(self.widest_gap()), [None, None]);
        for (key, patch) in patches {
            self.admit(key, patch, &mut figures);
        }
        self.mesh = Arc::new(self.mesh.rebuilt(&self.polygons, &figures));
    }

    /// Makes these the patches on the ground, repairing the mesh only where they differ from the present ones.
    pub fn set_patches(&mut self, patches: BTreeMap<Key, Patch>) {
        let removed: Vec<Key> =
            self.patches.keys().filter(|key| !patches.contains_key(key)).copied().collect();
        for key in &removed {
            self.patches.remove(key);
            self.barrier_walls.remove(key);
        }
        let mut figures = Vec::new();
        for (key, patch) in patches {
            if !self.patches.contains_key(&key) {
                self.admit(key, patch, &mut figures);
            }
        }
        if !(removed.is_empty() && figures.is_empty()) {
            let is_removed = |feature: Feature| feature.keys().any(|key| removed.binary_search(&key).is_ok());
            self.mesh = Arc::new(self.mesh.edited(is_removed, &figures));
        }
    }

    /// The walkable ground, barriers aside.
    pub fn polygons(&self) -> &Arc<[Polygon]> {
        &self.polygons
    }

    /// The walls round the ground, barriers aside.
    pub fn walls(&self) -> &Arc<WallTree> {
        &self.walls
    }

    /// The shapes on it.
    pub fn patches(&self) -> &BTreeMap<Key, Patch> {
        &self.patches
    }

    /// The largest radius that its mesh serves, in metres.
    pub fn largest_radius(&self) -> f64 {
        self.largest_radius
    }

    /// Its mesh.
    #[inline]
    pub fn mesh(&self) -> &Arc<Mesh<Feature>> {
        &self.mesh
    }

    fn widest_gap(&self) -> f64 {
        2.0 * self.largest_radius + SNUG
    }

    /// Records a patch, and adds its figure and those of the gaps that it makes.
    fn admit(&mut self, key: Key, patch: Patch, figures: &mut Vec<(Feature, Figure)>) {
        figures.push((Feature::Area(key), Figure::Area(Arc::clone(&patch.polygons))));
        if patch.is_barrier {
            let widest = self.widest_gap();
            let walls = WallTree::new(Wall::surrounding(&patch.polygons));
            figures.extend(seams(
                walls.gaps(widest).chain(self.walls.gaps_to(&walls, widest)),
                [None, Some(key)],
            ));
            let reach = patch.bounds().grown(widest);
            for (&other, (_, others)) in
                self.barrier_walls.iter().filter(|(_, (bounds, _))| bounds.intersects(&reach))
            {
                figures.extend(seams(
                    others.gaps_to(&walls, widest),
                    [Some(other.min(key)), Some(other.max(key))],
                ));
            }
            self.barrier_walls.insert(key, (patch.bounds(), Arc::new(walls)));
        }
        self.patches.insert(key, patch);
    }
}

/// One figure for all the gaps of each width.
fn seams(gaps: impl Iterator<Item = Gap>, barriers: [Option<Key>; 2]) -> Vec<(Feature, Figure)> {
    let mut by_width = BTreeMap::<u32, Vec<Segment>>::new();
    for gap in gaps {
        by_width.entry((gap.width * 1e6).round() as u32).or_default().push(gap.seam);
    }
    let figure =
        |(micrometres, seams)| (Feature::Gap(Narrows { micrometres, barriers }), Figure::Seam(seams));
    by_width.into_iter().map(figure).collect()
}
