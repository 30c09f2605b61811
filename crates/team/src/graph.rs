//! The graph of all passes and shots, and what it is worth to the attackers.

use crowdsmith_geometry::{Point, Segment};

use crate::maximum_flow::{maximum_flow, path, search};
use crate::{Pitch, Rules};

/// A pass or a shot that could be made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    /// The numbers of its nodes, the lower first.
    pub ends: [usize; 2],
    /// Where it runs.
    pub line: Segment,
    /// What it is worth.
    pub value: f64,
    /// Whether it is worth enough to be tried.
    pub is_usable: bool,
}

/// Joins each attacker to each other and to the goal. The nodes are the attackers in order, and then the goal.
#[derive(Clone, Debug)]
pub struct PassGraph {
    nodes: Vec<Point>,
    /// A row for each node.
    values: Vec<f64>,
    threshold: f64,
}

impl PassGraph {
    /// Values every link. The keeper is not among the defenders, since every shot passes them.
    pub fn new(pitch: &Pitch, rules: &Rules, attackers: &[Point], defenders: &[Point]) -> Self {
        let nodes = [attackers, &[pitch.target()]].concat();
        let (count, outwards) = (nodes.len(), pitch.outwards());
        let mut values = vec![0.0; count * count];
        for (from, to) in pairs(count) {
            let line = Segment::new(nodes[from], nodes[to]);
            let squareness = match to == attackers.len() {
                true => (-line.span()).normalize_or(outwards).dot(outwards).max(0.0),
                false => 1.0,
            };
            let value = squareness * rules.pass_value(line, defenders);
            (values[from * count + to], values[to * count + from]) = (value, value);
        }
        Self { nodes, values, threshold: rules.threshold() }
    }

    /// The goal's node, which is also the number of attackers.
    pub fn goal(&self) -> usize {
        self.nodes.len() - 1
    }

    /// What the pass or shot between two nodes is worth.
    pub fn value(&self, from: usize, to: usize) -> f64 {
        self.values[from * self.nodes.len() + to]
    }

    /// Whether that is enough for it to be tried.
    pub fn is_usable(&self, from: usize, to: usize) -> bool {
        self.value(from, to) > self.threshold
    }

    /// Every pass and shot.
    pub fn links(&self) -> impl Iterator<Item = Link> + '_ {
        pairs(self.nodes.len()).map(|(from, to)| Link {
            ends: [from, to],
            line: Segment::new(self.nodes[from], self.nodes[to]),
            value: self.value(from, to),
            is_usable: self.is_usable(from, to),
        })
    }

    /// What the position is worth with the ball at this attacker: the maximum flow from there to the goal.
    pub fn flow(&self, carrier: usize) -> f64 {
        maximum_flow(&mut self.values.clone(), self.nodes.len(), carrier, self.goal())
    }

    /// How much of that flow runs along each of the [`links`](Self::links), in either direction.
    pub fn link_flows(&self, carrier: usize) -> Vec<f64> {
        let (mut spare, count) = (self.values.clone(), self.nodes.len());
        maximum_flow(&mut spare, count, carrier, self.goal());
        pairs(count).map(|(from, to)| (self.value(from, to) - spare[from * count + to]).abs()).collect()
    }

    /// The first node on a chain of the fewest usable links from an attacker to the goal.
    pub fn start_of_chain(&self, carrier: usize) -> Option<usize> {
        let before = search(self.nodes.len(), carrier, |from, to| self.is_usable(from, to));
        path(&before, self.goal()).last().map(|(_, to)| to)
    }
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |from| (from + 1..count).map(move |to| (from, to)))
}
