//! Things found by where they are.

use crowdsmith_geometry::{Bounds, Polygon, difference};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

pub(super) struct Index<T> {
    items: Vec<T>,
    tree: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

impl<T> Index<T> {
    pub(super) fn new(items: impl IntoIterator<Item = T>, bounds: impl Fn(&T) -> Bounds) -> Self {
        let items: Vec<T> = items.into_iter().collect();
        let entry = |(bounds, index): (Bounds, usize)| {
            GeomWithData::new(Rectangle::from_corners(bounds.min.to_array(), bounds.max.to_array()), index)
        };
        let entries = items.iter().map(bounds).zip(0..).filter(|(bounds, _)| !bounds.is_empty()).map(entry);
        Self { tree: RTree::bulk_load(entries.collect()), items }
    }

    /// Those whose bounds meet `bounds`, in the order in which they were given.
    pub(super) fn near(&self, bounds: Bounds) -> impl Iterator<Item = &T> {
        let mut found: Vec<usize> = Vec::new();
        if !bounds.is_empty() {
            let window = AABB::from_corners(bounds.min.to_array(), bounds.max.to_array());
            found.extend(self.tree.locate_in_envelope_intersecting(window).map(|entry| entry.data));
        }
        found.sort_unstable();
        found.into_iter().map(|index| &self.items[index])
    }
}

impl Index<Polygon> {
    pub(super) fn of(polygons: impl IntoIterator<Item = Polygon>) -> Self {
        Self::new(polygons, Polygon::bounds)
    }

    /// What is left of `shape` outside these polygons.
    pub(super) fn cut_from(&self, shape: Vec<Polygon>) -> Vec<Polygon> {
        let near: Vec<Polygon> = self.near(bounds_of(&shape)).cloned().collect();
        if near.is_empty() { shape } else { difference(&shape, &near) }
    }
}

pub(super) fn bounds_of(shape: &[Polygon]) -> Bounds {
    Bounds::around(shape.iter().flat_map(Polygon::points))
}
