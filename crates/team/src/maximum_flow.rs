//! Maximum flow in a small, dense graph, by the shortest augmenting paths of Edmonds and Karp (1972).

/// For each node that can be reached from `source`, the one before it on a path with the fewest links.
pub(crate) fn search(
    nodes: usize,
    source: usize,
    is_open: impl Fn(usize, usize) -> bool,
) -> Vec<Option<usize>> {
    let (mut before, mut queue, mut done) = (vec![None; nodes], vec![source], 0);
    while let Some(&from) = queue.get(done) {
        done += 1;
        for (to, earlier) in before.iter_mut().enumerate() {
            if to != source && earlier.is_none() && is_open(from, to) {
                *earlier = Some(from);
                queue.push(to);
            }
        }
    }
    before
}

/// The links of the path that a search found to a node, the last first.
pub(crate) fn path(before: &[Option<usize>], end: usize) -> impl Iterator<Item = (usize, usize)> + '_ {
    let link_to = |to: usize| before[to].map(|from| (from, to));
    std::iter::successors(link_to(end), move |&(from, _)| link_to(from))
}

/// Returns the flow, and leaves what is spare in `capacities`, which has a row for each node.
pub(crate) fn maximum_flow(capacities: &mut [f64], nodes: usize, source: usize, sink: usize) -> f64 {
    let mut flow = 0.0;
    loop {
        // Each round leaves its narrowest link at exactly zero, so no tolerance is needed.
        let before = search(nodes, source, |from, to| capacities[from * nodes + to] > 0.0);
        let spare = path(&before, sink).map(|(from, to)| capacities[from * nodes + to]);
        let Some(more) = spare.reduce(f64::min) else { return flow };
        for (from, to) in path(&before, sink) {
            capacities[from * nodes + to] -= more;
            capacities[to * nodes + from] += more;
        }
        flow += more;
    }
}
