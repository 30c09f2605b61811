//! Numbered boxes on layers, and a search through them from near to far.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crowdsmith_geometry::{Bounds, Point};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, ParentNode, RTree, RTreeNode, RTreeObject};

type Item = GeomWithData<Rectangle<[f64; 2]>, u32>;

#[derive(Clone, Debug)]
pub(crate) struct Trees(Vec<RTree<Item>>);

/// Steers [`Trees::explore`].
pub(crate) trait Explorer {
    /// The square of the distance to a box. Nearer boxes come first.
    fn rank(&self, bounds: Bounds) -> f64;

    /// The rank past which nothing matters any more.
    fn limit(&self) -> f64;

    /// Whether any of the box is in the direction that matters. This is asked before it joins the queue.
    fn faces(&self, _bounds: Bounds) -> bool {
        true
    }

    /// Whether anything in the box could still matter, when its turn comes.
    fn wants(&self, _bounds: Bounds) -> bool {
        true
    }

    /// Takes in an item, and may name another layer to explore as well.
    fn visit(&mut self, id: u32) -> Option<u32>;
}

/// Orders a heap so that the lowest rank comes out first.
pub(crate) struct Ranked<T>(pub f64, pub T);

impl<T> Ord for Ranked<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        // Ranks are never negative, so their bits are in the same order as they are.
        other.0.to_bits().cmp(&self.0.to_bits())
    }
}

impl<T> PartialOrd for Ranked<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Ranked<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Ranked<T> {}

impl Trees {
    /// Takes the layer, the box and the number of each item.
    pub fn new(layer_count: usize, items: impl IntoIterator<Item = (u32, Bounds, u32)>) -> Self {
        let mut layers = vec![Vec::new(); layer_count];
        for (layer, bounds, id) in items {
            layers[layer as usize].push(item(bounds, id));
        }
        Self(layers.into_iter().map(RTree::bulk_load).collect())
    }

    pub fn layer_count(&self) -> u32 {
        self.0.len() as u32
    }

    pub fn insert(&mut self, layer: u32, bounds: Bounds, id: u32) {
        self.0[layer as usize].insert(item(bounds, id));
    }

    pub fn remove(&mut self, layer: u32, bounds: Bounds, id: u32) {
        self.0[layer as usize].remove(&item(bounds, id));
    }

    /// The items whose boxes meet `bounds`, in order of number.
    pub fn meeting(&self, layer: u32, bounds: Bounds) -> Vec<u32> {
        let mut found = Vec::new();
        self.any(layer, &|other| other.intersects(&bounds), &mut |id| {
            found.push(id);
            false
        });
        found.sort_unstable();
        found
    }

    /// Whether an item passes `test`, of those that lie in boxes that are wanted.
    pub fn any(
        &self,
        layer: u32,
        wants: &impl Fn(Bounds) -> bool,
        test: &mut impl FnMut(u32) -> bool,
    ) -> bool {
        self.0.get(layer as usize).is_some_and(|tree| any_under(tree.root(), wants, test))
    }

    pub fn explore(&self, layer: u32, explorer: &mut impl Explorer) {
        let Some(tree) = self.0.get(layer as usize) else { return };
        let mut heap = BinaryHeap::with_capacity(64);
        let mut other_layers = Vec::new();
        enqueue(&mut heap, tree.root(), explorer);
        while let Some(Ranked(rank, node)) = heap.pop() {
            if rank > explorer.limit() {
                break;
            }
            if !explorer.wants(bounds_of(node)) {
                continue;
            }
            match node {
                RTreeNode::Parent(parent) => enqueue(&mut heap, parent, explorer),
                RTreeNode::Leaf(item) => {
                    let beyond = explorer.visit(item.data);
                    if let Some(next) = beyond.filter(|next| *next != layer && !other_layers.contains(next)) {
                        other_layers.push(next);
                        enqueue(&mut heap, self.0[next as usize].root(), explorer);
                    }
                }
            }
        }
    }
}

/// The square of the distance between two boxes.
#[inline]
pub(crate) fn gap_squared(one: Bounds, other: Bounds) -> f64 {
    (one.min - other.max).max(other.min - one.max).max(Point::ZERO).length_squared()
}

#[inline]
pub(crate) fn box_at(point: Point) -> Bounds {
    Bounds { min: point, max: point }
}

fn enqueue<'a>(
    heap: &mut BinaryHeap<Ranked<&'a RTreeNode<Item>>>,
    parent: &'a ParentNode<Item>,
    explorer: &impl Explorer,
) {
    for child in parent.children() {
        let bounds = bounds_of(child);
        let rank = explorer.rank(bounds);
        if rank <= explorer.limit() && explorer.faces(bounds) {
            heap.push(Ranked(rank, child));
        }
    }
}

fn any_under(
    parent: &ParentNode<Item>,
    wants: &impl Fn(Bounds) -> bool,
    test: &mut impl FnMut(u32) -> bool,
) -> bool {
    parent.children().iter().filter(|child| wants(bounds_of(child))).any(|child| match child {
        RTreeNode::Parent(parent) => any_under(parent, wants, test),
        RTreeNode::Leaf(item) => test(item.data),
    })
}

fn item(bounds: Bounds, id: u32) -> Item {
    Item::new(Rectangle::from_aabb(AABB::from_corners(bounds.min.to_array(), bounds.max.to_array())), id)
}

#[inline]
fn bounds_of(node: &RTreeNode<Item>) -> Bounds {
    let envelope = node.envelope();
    Bounds { min: envelope.lower().into(), max: envelope.upper().into() }
}
