//! The lines by which a group is drawn.

use crowdsmith_geometry::Point;

/// Calls `tie` with each pair of members along the shortest tree that joins them all, by Prim's method.
pub fn span_group<T>(members: &[T], position: impl Fn(&T) -> Point, mut tie: impl FnMut(&T, &T)) {
    let Some((mut newest, rest)) = members.split_first() else { return };
    // Each of those not joined yet, with the nearest who is and the square of the distance between them.
    let mut loose: Vec<_> = rest.iter().map(|member| (member, newest, f64::INFINITY)).collect();
    loop {
        for (member, nearest, least) in &mut loose {
            let squared = position(member).distance_squared(position(newest));
            if squared < *least {
                (*nearest, *least) = (newest, squared);
            }
        }
        let next = (0..loose.len()).min_by(|&one, &other| loose[one].2.total_cmp(&loose[other].2));
        let Some((member, nearest, _)) = next.map(|next| loose.swap_remove(next)) else { return };
        tie(nearest, member);
        newest = member;
    }
}
