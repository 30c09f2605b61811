//! The open and closed sets of an A* search, which cost nothing to clear.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::ground::NONE;

/// The best known way to a node.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Label {
    pub cost: f64,
    /// The node before, or [`NONE`] for the start.
    pub from: u32,
    /// What the search wants to remember of the last step.
    pub step: u32,
}

#[derive(Debug, Default)]
pub(super) struct Frontier {
    labels: Vec<Label>,
    /// Equal to `search` for an open node, and one more for a closed one.
    stamps: Vec<u32>,
    search: u32,
    /// Positive numbers sort as their bits do.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Frontier {
    pub fn begin(&mut self, nodes: usize) {
        if self.search >= u32::MAX - 4 {
            self.stamps.fill(0);
            self.search = 0;
        }
        self.search += 2;
        self.queue.clear();
        self.make_room(nodes);
    }

    #[inline]
    pub fn make_room(&mut self, nodes: usize) {
        if self.labels.len() < nodes {
            self.labels.resize(nodes, Label::default());
            self.stamps.resize(nodes, 0);
        }
    }

    #[inline]
    pub fn label(&self, node: u32) -> Label {
        self.labels[node as usize]
    }

    #[inline]
    pub fn is_closed(&self, node: u32) -> bool {
        self.stamps[node as usize] > self.search
    }

    /// Keeps the label if it is the node's best so far. `remaining` estimates the cost from there on.
    #[inline]
    pub fn offer(&mut self, node: u32, label: Label, remaining: impl FnOnce() -> f64) {
        let (index, stamp) = (node as usize, self.stamps[node as usize]);
        if stamp < self.search || (stamp == self.search && label.cost < self.labels[index].cost) {
            (self.labels[index], self.stamps[index]) = (label, self.search);
            self.queue.push(Reverse(((label.cost + remaining()).to_bits(), node)));
        }
    }

    /// Closes the most promising open node.
    #[inline]
    pub fn pop(&mut self) -> Option<u32> {
        loop {
            let Reverse((_, node)) = self.queue.pop()?;
            if !self.is_closed(node) {
                self.stamps[node as usize] += 1;
                return Some(node);
            }
        }
    }

    /// The nodes from the start to this one.
    pub fn chain(&self, last: u32) -> Vec<u32> {
        let before = |&node: &u32| Some(self.label(node).from).filter(|&from| from != NONE);
        let mut nodes: Vec<u32> = std::iter::successors(Some(last), before).collect();
        nodes.reverse();
        nodes
    }
}
