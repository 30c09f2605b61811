//! Maximum flow at least cost, by successive shortest paths with potentials (Edmonds and Karp, 1972).
//!
//! Later paths may undo earlier ones, so the liking for short ways loses no flow.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Less room than this, in metres, is none. Paths could otherwise undo each other through a sliver without end.
const TRICKLE: f64 = 1e-4;

/// Costs that differ by less than this are the same.
const TIE: f64 = 1e-7;

/// The node that all flow ends at.
pub(crate) const SINK: usize = 0;

/// Competing sources are topped up in turn, to a level that grows by this factor.
const GROWTH: f64 = 1.08;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub nodes: [usize; 2],
    /// From the first node to the second, and back.
    pub capacities: [f64; 2],
    pub cost: f64,
    /// Negative if it runs back.
    pub flow: f64,
}

impl Link {
    /// How much more can go in a direction at one price, and that price.
    fn offer(&self, direction: usize) -> (f64, f64) {
        let flow = if direction == 0 { self.flow } else { -self.flow };
        if flow < -TRICKLE { (-flow, -self.cost) } else { (self.capacities[direction] - flow, self.cost) }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Source {
    pub node: usize,
    pub limit: f64,
    pub demand: f64,
    pub sent: f64,
}

#[derive(Clone, Debug, Default)]
struct Node {
    /// Twice a link's number, plus the direction in which it leaves this node.
    arcs: Vec<usize>,
    potential: f64,
    /// Once no more can go from a node to the sink, none ever can.
    is_blocked: bool,
    /// The number of the last search that came here, with its distance and the arc that it came by.
    visit: (usize, f64, usize),
}

#[derive(Debug)]
pub(crate) struct Network {
    nodes: Vec<Node>,
    pub links: Vec<Link>,
    pub sources: Vec<Source>,
    searches: usize,
    /// How many nodes the searches have settled since the potentials were last exact.
    work: usize,
}

impl Network {
    pub fn new() -> Self {
        Self {
            nodes: vec![Node::default()],
            links: Vec::new(),
            sources: Vec::new(),
            searches: 0,
            work: usize::MAX,
        }
    }

    pub fn add_node(&mut self) -> usize {
        self.nodes.push(Node::default());
        self.nodes.len() - 1
    }

    pub fn add_link(&mut self, nodes: [usize; 2], capacities: [f64; 2], cost: f64) -> usize {
        let index = self.links.len();
        (0..2).for_each(|direction| self.nodes[nodes[direction]].arcs.push(2 * index + direction));
        self.links.push(Link { nodes, capacities, cost, flow: 0.0 });
        index
    }

    /// Sends all that can go. A source that is once blocked stays so, which makes the total a maximum.
    pub fn fill(&mut self) {
        let mut active: Vec<usize> = (0..self.sources.len()).collect();
        let mut level = 0.1;
        while !active.is_empty() {
            let greatest = active.iter().map(|&index| self.sources[index].demand).fold(0.0, f64::max);
            let is_alone = active.len() == 1;
            active.retain(|&index| {
                let Source { limit, demand, .. } = self.sources[index];
                let share = if greatest > 0.0 { demand / greatest } else { 1.0 };
                let target = if is_alone { limit } else { limit.min(level * share) };
                self.top_up(index, target) && target < limit
            });
            level *= GROWTH;
        }
    }

    /// Says whether the source reached its target.
    fn top_up(&mut self, index: usize, target: f64) -> bool {
        while target - self.sources[index].sent > TRICKLE {
            let Some(path) = self.cheapest_path(self.sources[index].node) else { return false };
            let room = path.iter().map(|&arc| self.links[arc / 2].offer(arc % 2).0);
            let amount = room.fold(target - self.sources[index].sent, f64::min);
            path.iter()
                .for_each(|&arc| self.links[arc / 2].flow += if arc % 2 == 0 { amount } else { -amount });
            self.sources[index].sent += amount;
        }
        true
    }

    /// Makes the potentials the exact costs to the sink, so that searches head straight for it.
    fn survey(&mut self) {
        let mut distances = vec![f64::INFINITY; self.nodes.len()];
        distances[SINK] = 0.0;
        let mut open = BinaryHeap::from([Reverse((0_u64, SINK))]);
        while let Some(Reverse((bits, node))) = open.pop() {
            if bits != distances[node].to_bits() {
                continue;
            }
            for &arc in &self.nodes[node].arcs {
                let Some(cost) = self.reduced_cost(arc ^ 1) else { continue };
                let (before, further) = (self.links[arc / 2].nodes[1 - arc % 2], distances[node] + cost);
                if further < distances[before] {
                    distances[before] = further;
                    open.push(Reverse((further.to_bits(), before)));
                }
            }
        }
        for (node, distance) in self.nodes.iter_mut().zip(distances) {
            node.is_blocked = distance.is_infinite();
            node.potential -= if node.is_blocked { 0.0 } else { distance };
        }
        self.work = 0;
    }

    /// The price of an arc that has room, less the fall in potential along it.
    fn reduced_cost(&self, arc: usize) -> Option<f64> {
        let link = &self.links[arc / 2];
        let ((room, price), [from, to]) =
            (link.offer(arc % 2), [arc % 2, 1 - arc % 2].map(|end| &self.nodes[link.nodes[end]]));
        (room > TRICKLE && !from.is_blocked && !to.is_blocked)
            .then(|| price + from.potential - to.potential)
            .map(|cost| if cost < TIE { 0.0 } else { cost })
    }

    fn cheapest_path(&mut self, source: usize) -> Option<Vec<usize>> {
        if self.work > self.nodes.len() {
            self.survey();
        }
        self.searches += 1;
        self.nodes[source].visit = (self.searches, 0.0, 0);
        // Distances are never negative, so their bits are in their order.
        // Of equally cheap paths, that with the fewest links is found, which bounds how many are needed.
        let mut open = BinaryHeap::from([Reverse((0_u64, 0_u32, source))]);
        let mut settled = Vec::new();
        loop {
            let Reverse((bits, hops, node)) = open.pop()?;
            let distance = f64::from_bits(bits);
            if node == SINK {
                break;
            } else if distance > self.nodes[node].visit.1 {
                continue;
            }
            settled.push(node);
            self.work += 1;
            for place in 0..self.nodes[node].arcs.len() {
                let arc = self.nodes[node].arcs[place];
                let Some(cost) = self.reduced_cost(arc) else { continue };
                let (beyond, further) = (self.links[arc / 2].nodes[1 - arc % 2], distance + cost);
                let visit = &mut self.nodes[beyond].visit;
                if visit.0 != self.searches || further < visit.1 {
                    *visit = (self.searches, further, arc);
                    open.push(Reverse((further.to_bits(), hops + 1, beyond)));
                }
            }
        }
        let whole = self.nodes[SINK].visit.1;
        settled.into_iter().for_each(|node| self.nodes[node].potential += self.nodes[node].visit.1 - whole);
        let (mut path, mut node) = (Vec::new(), SINK);
        while node != source {
            let arc = self.nodes[node].visit.2;
            path.push(arc);
            node = self.links[arc / 2].nodes[arc % 2];
        }
        Some(path)
    }

    /// For each node, whether more could be sent to it. The minimum cut is where that changes.
    pub fn reachable(&self) -> Vec<bool> {
        let mut is_reached = vec![false; self.nodes.len()];
        let unspent = self.sources.iter().filter(|source| source.limit - source.sent > TRICKLE);
        let mut open: Vec<usize> = unspent.map(|source| source.node).collect();
        while let Some(node) = open.pop() {
            if !std::mem::replace(&mut is_reached[node], true) {
                let arcs = self.nodes[node]
                    .arcs
                    .iter()
                    .filter(|&&arc| self.links[arc / 2].offer(arc % 2).0 > TRICKLE);
                open.extend(arcs.map(|&arc| self.links[arc / 2].nodes[1 - arc % 2]));
            }
        }
        is_reached
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shortest_path_is_undone_when_it_blocks_two_others() {
        let mut network = Network::new();
        let [source, near, far] = [(); 3].map(|()| network.add_node());
        for (nodes, cost) in [
            ([source, near], 1.0),
            ([near, far], 1.0),
            ([far, SINK], 1.0),
            ([source, far], 9.0),
            ([near, SINK], 9.0),
        ] {
            network.add_link(nodes, [1.0; 2], cost);
        }
        network.sources.push(Source { node: source, limit: f64::INFINITY, demand: 1.0, sent: 0.0 });
        network.fill();
        assert_eq!((network.sources[0].sent, network.links[1].flow), (2.0, 0.0));
    }
}
