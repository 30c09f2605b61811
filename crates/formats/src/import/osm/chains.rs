//! Ways joined end to end, and the stretches of them whose nodes are in the file.

use crowdsmith_geometry::{Bounds, Point};
use rustc_hash::FxHashMap;

use super::border;
use super::data::Id;
use super::sheet::Sheet;

/// How far past the edge a completed line reaches, in metres, so that clipping finds the crossing.
pub(super) const OVERSHOOT: f64 = 1.0;

/// Rings and open stretches, in metres.
#[derive(Default)]
pub(super) struct Outlines {
    /// None repeats its first point.
    pub rings: Vec<Vec<Point>>,
    /// Each has at least two points.
    pub stretches: Vec<Vec<Point>>,
    /// Whether anything is open or missing.
    pub is_broken: bool,
}

impl Outlines {
    /// Joins the ways where they share an end. Those that are `directed` are never turned round.
    pub(super) fn of(ways: &[&[Id]], directed: bool, sheet: &Sheet) -> Self {
        let mut outlines = Self::default();
        for chain in join(ways, directed) {
            let mut places: Vec<Option<Point>> = chain.iter().map(|&node| sheet.place(node)).collect();
            if is_closed(&chain) {
                places.pop();
                let Some(missing) = places.iter().position(Option::is_none) else {
                    outlines.rings.push(places.into_iter().flatten().collect());
                    continue;
                };
                places.rotate_left(missing);
            }
            outlines.is_broken = true;
            for known in places.split(Option::is_none) {
                let mut stretch: Vec<Point> = known.iter().flatten().copied().collect();
                stretch.dedup();
                outlines.stretches.extend((stretch.len() >= 2).then_some(stretch));
            }
        }
        outlines
    }

    pub(super) fn bounds(&self) -> Bounds {
        Bounds::around(self.rings.iter().chain(&self.stretches).flatten().copied())
    }
}

pub(super) fn is_closed(nodes: &[Id]) -> bool {
    nodes.len() > 2 && nodes.first() == nodes.last()
}

fn join(ways: &[&[Id]], directed: bool) -> Vec<Vec<Id>> {
    let (closed, open): (Vec<&[Id]>, Vec<&[Id]>) =
        ways.iter().filter(|way| way.len() >= 2).partition(|way| is_closed(way));
    let mut chains: Vec<Vec<Id>> = closed.into_iter().map(<[Id]>::to_vec).collect();
    // The ways at each node, by whether they start there.
    let mut at_node: FxHashMap<(Id, bool), Vec<usize>> = FxHashMap::default();
    for (index, way) in open.iter().enumerate() {
        at_node.entry((way[0], true)).or_default().push(index);
        at_node.entry((way[way.len() - 1], false)).or_default().push(index);
    }
    let mut is_used = vec![false; open.len()];
    for first in 0..open.len() {
        if std::mem::replace(&mut is_used[first], true) {
            continue;
        }
        let mut chain = open[first].to_vec();
        for forwards in [true, false] {
            while !is_closed(&chain) {
                let tip = chain[chain.len() - 1];
                let mut take = |starts: bool| {
                    let ways = at_node.get_mut(&(tip, starts))?;
                    std::iter::from_fn(|| ways.pop()).find(|&way| !is_used[way]).map(|way| (way, starts))
                };
                let Some((way, starts)) =
                    take(forwards).or_else(|| if directed { None } else { take(!forwards) })
                else {
                    break;
                };
                is_used[way] = true;
                let nodes = open[way].iter();
                if starts { chain.extend(nodes.skip(1)) } else { chain.extend(nodes.rev().skip(1)) }
            }
            chain.reverse();
        }
        chains.push(chain);
    }
    chains
}

/// Carries both ends of a stretch out over the edge of `cover`, in the direction that `heading` gives for an
/// end and the way the stretch runs there. Gives nothing if that is farther than `limit` metres.
pub(super) fn carry_to_edge(
    mut stretch: Vec<Point>,
    cover: Bounds,
    limit: f64,
    heading: impl Fn(Point, Point) -> Point,
) -> Option<Vec<Point>> {
    for _ in 0..2 {
        if let [.., before, end] = stretch[..]
            && cover.contains(end)
        {
            let direction = heading(end, (end - before).normalize_or(Point::X));
            let distance =
                Some(border::reach(cover, end, direction)).filter(|&distance| distance <= limit)?;
            stretch.push(end + direction * (distance + OVERSHOOT));
        }
        stretch.reverse();
    }
    Some(stretch)
}
