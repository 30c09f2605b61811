//! Maximum flow at least cost, by successive shortest paths with potentials (Edmonds and Karp, 1972).
//!
//! Later paths may undo earlier ones, so the liking for short ways loses no flow. On a large network the cheapest
//! paths come to be thousands of slivers, so after a while wide ones are taken first (capacity scaling). The flow is still
//! the greatest, but its ways may be a little longer than they need be.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Less room than this, in metres, is none. Paths could otherwise undo each other through a sliver without end.
const TRICKLE: f64 = 1e-4;

/// Costs that differ by less than this are the same.
const TIE: f64 = 1e-7;

/// The node that all flow ends at.
pub(crate) const SINK: usize = 0;

/// Competing sources are topped up in turn, to a level that grows by this factor: with patience, and without.
const GROWTH: [f64; 2] = [1.08, 1.4];

/// Paths are the very cheapest until the searches have settled so many nodes.
const PATIENCE: usize = 100_000;

/// Then they must be this many metres wide, and narrower by this factor whenever there is no such path. Each that is
/// found wins half of that back, since undoing flow opens wide ways again.
const WIDE: f64 = 1.0;
const NARROWING: f64 = 6.0;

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
    /// The same since the start.
    all_work: usize,
}

impl Network {
    pub fn new() -> Self {
        Self {
            nodes: vec![Node::default()],
            links: Vec::new(),
            sources: Vec::new(),
            searches: 0,
            work: usize::MAX,
            all_work: 0,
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
        let (mut level, mut widths) = (0.1, vec![WIDE; self.sources.len()]);
        while !active.is_empty() {
            let greatest = active.iter().map(|&index| self.sources[index].demand).fold(0.0, f64::max);
            let is_alone = active.len() == 1;
            active.retain(|&index| {
                let Source { limit, demand, .. } = self.sources[index];
                let share = if greatest > 0.0 { demand / greatest } else { 1.0 };
                let target = if is_alone { limit } else { limit.min(level * share) };
                self.top_up(index, target, &mut widths[index]) && target < limit
            });
            level *= GROWTH[usize::from(self.all_work > PATIENCE)];
        }
        if self.all_work > PATIENCE {
            self.cancel_cycles();
        }
    }

    /// Says whether the source reached its target. `width` is the least that is asked of its next path.
    fn top_up(&mut self, index: usize, target: f64, width: &mut f64) -> bool {
        while target - self.sources[index].sent > TRICKLE {
            let wanted =
                if self.all_work > PATIENCE { width.min(target - self.sources[index].sent) } else { 0.0 };
            let Some(path) = self.cheapest_path(self.sources[index].node, wanted) else {
                if wanted <= TRICKLE {
                    return false;
                }
                *width = wanted / NARROWING;
                continue;
            };
            let room = path.iter().map(|&arc| self.links[arc / 2].offer(arc % 2).0);
            let amount = room.fold(target - self.sources[index].sent, f64::min);
            path.iter()
                .for_each(|&arc| self.links[arc / 2].flow += if arc % 2 == 0 { amount } else { -amount });
            self.sources[index].sent += amount;
            *width = WIDE.min(*width * NARROWING.sqrt());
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
            .then_some(price + from.potential - to.potential)
            .map(|cost| if cost < TIE { 0.0 } else { cost })
    }

    fn cheapest_path(&mut self, source: usize, width: f64) -> Option<Vec<usize>> {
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
            (self.work, self.all_work) = (self.work + 1, self.all_work + 1);
            for place in 0..self.nodes[node].arcs.len() {
                let arc = self.nodes[node].arcs[place];
                let is_wide = self.links[arc / 2].offer(arc % 2).0 >= width;
                let Some(cost) = self.reduced_cost(arc).filter(|_| is_wide) else { continue };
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

    /// Takes away whatever runs in a circle, which a flow that is not the cheapest may do.
    fn cancel_cycles(&mut self) {
        let flow =
            |links: &[Link], arc: usize| links[arc / 2].flow * if arc.is_multiple_of(2) { 1.0 } else { -1.0 };
        // How many of each node's arcs lead to no cycle, and where on the path it is left.
        let (mut cleared, mut places) = (vec![0; self.nodes.len()], vec![None; self.nodes.len()]);
        for first in 0..self.nodes.len() {
            let (mut path, mut node) = (Vec::<usize>::new(), first);
            loop {
                let Some(&arc) = self.nodes[node].arcs.get(cleared[node]) else {
                    let Some(back) = path.pop() else { break };
                    node = self.links[back / 2].nodes[back % 2];
                    (cleared[node], places[node]) = (cleared[node] + 1, None);
                    continue;
                };
                if flow(&self.links, arc) <= 0.0 {
                    cleared[node] += 1;
                    continue;
                }
                places[node] = Some(path.len());
                path.push(arc);
                node = self.links[arc / 2].nodes[1 - arc % 2];
                if let Some(start) = places[node] {
                    let least =
                        path[start..].iter().map(|&arc| flow(&self.links, arc)).fold(f64::INFINITY, f64::min);
                    for arc in path.drain(start..) {
                        let link = &mut self.links[arc / 2];
                        link.flow -= least.copysign(link.flow);
                        places[link.nodes[arc % 2]] = None;
                    }
                }
            }
        }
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
    fn a_circle_is_taken_out_of_a_flow() {
        let mut network = Network::new();
        let [one, other, third] = [(); 3].map(|()| network.add_node());
        for (nodes, flow) in
            [([one, other], 3.0), ([third, other], -1.0), ([third, one], 1.0), ([other, SINK], 2.0)]
        {
            let link = network.add_link(nodes, [9.0; 2], 1.0);
            network.links[link].flow = flow;
        }
        network.cancel_cycles();
        assert_eq!(Vec::from_iter(network.links.iter().map(|link| link.flow)), [2.0, 0.0, 0.0, 2.0]);
    }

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
