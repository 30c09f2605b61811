//! The mesh as a network of passages between junctions, and the greatest flow through it.

use crate::mesh::{Mesh, Role, sides};
use crate::network::{Network, SINK, Source};
use crate::{Problem, Terminal};

/// A flow through a mesh, in metres of width.
#[derive(Debug)]
pub(crate) struct Flow {
    pub total: f64,
    /// For each edge, what crosses it outwards.
    pub flux: Vec<f64>,
    /// For each edge of a start's outline, the part of its flux that sets out there. The rest is passing through.
    pub supply: Vec<f64>,
    /// The edges of the minimum cut, each with the flow leaving by it.
    pub cut: Vec<usize>,
}

impl Flow {
    pub fn new(problem: &Problem, mesh: &Mesh) -> Self {
        let mut passages = Passages::new(problem, mesh);
        passages.network.fill();
        let Passages { network, chains, supplies, .. } = &passages;
        let (zeros, is_reached) = (vec![0.0; mesh.twins.len()], network.reachable());
        let total = network.sources.iter().map(|source| source.sent).fold(0.0, |sum, sent| sum + sent);
        let mut flow = Self { total, flux: zeros.clone(), supply: zeros, cut: Vec::new() };
        supplies.iter().for_each(|&(link, edge)| flow.supply[edge] = network.links[link].flow);
        for (link, chain) in chains {
            let link = &network.links[*link];
            for &[edge, twin] in chain {
                (flow.flux[edge], flow.flux[twin]) = (link.flow, -link.flow);
            }
            if is_reached[link.nodes[0]] != is_reached[link.nodes[1]] && link.flow.abs() > 1e-6 {
                let narrowest = chain
                    .iter()
                    .min_by(|one, other| capacity(mesh, **one).total_cmp(&capacity(mesh, **other)));
                flow.cut.extend(narrowest.map(|pair| pair[usize::from(link.flow < 0.0)]));
            }
        }
        flow
    }
}

fn capacity(mesh: &Mesh, [edge, twin]: [usize; 2]) -> f64 {
    mesh.segment(edge).length() * mesh.ground(edge).speed.min(mesh.ground(twin).speed)
}

fn limit(terminal: &Terminal) -> f64 {
    terminal.limit.map_or(f64::INFINITY, |limit| limit.max(0.0))
}

struct Passages<'a> {
    mesh: &'a Mesh,
    network: Network,
    /// The mesh's twins, without those that lead into dead ends.
    twins: Vec<Option<usize>>,
    /// For each edge of a junction, start or goal, the node that it leaves from.
    ports: Vec<Option<usize>>,
    /// Links, each with the edges that it crosses and their twins.
    chains: Vec<(usize, Vec<[usize; 2]>)>,
    /// Links from starts, each with the edge of the outline that it feeds.
    supplies: Vec<(usize, usize)>,
}

impl<'a> Passages<'a> {
    fn new(problem: &Problem, mesh: &'a Mesh) -> Self {
        let mut network = Network::new();
        for start in &problem.starts {
            let demand = if start.demand.is_finite() { start.demand.max(0.0) } else { 1.0 };
            let source = Source { node: network.add_node(), limit: limit(start), demand, sent: 0.0 };
            network.sources.push(source);
        }
        let goals: Vec<usize> = problem.goals.iter().map(|_| network.add_node()).collect();
        for (&node, goal) in goals.iter().zip(&problem.goals) {
            network.add_link([node, SINK], [limit(goal), 0.0], 0.0);
        }
        let (twins, ports) = (without_dead_ends(mesh), vec![None; mesh.twins.len()]);
        let mut passages = Self { mesh, network, twins, ports, chains: Vec::new(), supplies: Vec::new() };
        (0..mesh.grounds.len()).for_each(|triangle| passages.add_junction(triangle, &goals));
        (0..mesh.twins.len()).for_each(|edge| _ = passages.add_chain(edge));
        passages
    }

    fn add_junction(&mut self, triangle: usize, goals: &[usize]) {
        let role = self.mesh.grounds[triangle].role;
        let node = match role {
            Role::Plain if sides(triangle).iter().any(|&edge| self.twins[edge].is_none()) => return,
            Role::Goal(goal) => goals[goal],
            _ => self.network.add_node(),
        };
        for edge in sides(triangle) {
            self.ports[edge] = Some(node);
            // A start feeds its outline and not its inside, which other starts' people may have to cross.
            if let Role::Start(start) = role
                && self.mesh.is_threshold(edge)
            {
                let (port, source) = (self.network.add_node(), self.network.sources[start].node);
                self.network.add_link([node, port], [f64::INFINITY; 2], self.cost_from_centre(edge));
                self.supplies.push((self.network.add_link([source, port], [f64::INFINITY, 0.0], 0.0), edge));
                self.ports[edge] = Some(port);
            }
        }
    }

    fn cost_from_centre(&self, edge: usize) -> f64 {
        self.mesh.centre(edge / 3).distance(self.mesh.segment(edge).at(0.5)) * self.mesh.ground(edge).weight
    }

    /// Follows the passage that begins at an edge to its other end, and links the two unless that end does.
    fn add_chain(&mut self, first: usize) -> Option<()> {
        let (mesh, from) = (self.mesh, self.ports[first]?);
        let (mut edge, mut chain, mut cost) = (first, Vec::new(), 1e-6);
        let (last, to) = loop {
            let twin = self.twins[edge]?;
            chain.push([edge, twin]);
            if let Some(port) = self.ports[twin] {
                break (twin, port);
            }
            edge = sides(twin / 3).into_iter().find(|&side| side != twin && self.twins[side].is_some())?;
            cost +=
                mesh.segment(twin).at(0.5).distance(mesh.segment(edge).at(0.5)) * mesh.ground(edge).weight;
        };
        if last < first || from == to {
            return None;
        }
        let is_port_on_edge = |edge: usize| mesh.role(edge) != Role::Plain && mesh.is_threshold(edge);
        cost += [first, last]
            .into_iter()
            .filter(|&edge| !is_port_on_edge(edge))
            .map(|edge| self.cost_from_centre(edge))
            .sum::<f64>();
        let width = chain.iter().map(|&pair| capacity(mesh, pair)).fold(f64::INFINITY, f64::min);
        let is_shut = |direction: usize| {
            chain.iter().any(|pair| mesh.is_shut[pair[direction]] || mesh.role(pair[direction]).is_goal())
        };
        let capacities = [0, 1].map(|direction| if is_shut(direction) { 0.0 } else { width });
        self.chains.push((self.network.add_link([from, to], capacities, cost), chain));
        Some(())
    }
}

fn without_dead_ends(mesh: &Mesh) -> Vec<Option<usize>> {
    let mut twins = mesh.twins.clone();
    for mut triangle in 0..mesh.grounds.len() {
        while mesh.grounds[triangle].role == Role::Plain {
            let mut ways = sides(triangle).into_iter().filter_map(|edge| Some((edge, twins[edge]?)));
            let (Some((edge, twin)), None) = (ways.next(), ways.next()) else { break };
            (twins[edge], twins[twin], triangle) = (None, None, twin / 3);
        }
    }
    twins
}
