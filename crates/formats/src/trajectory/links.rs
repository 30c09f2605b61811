//! Hairlines that join separate pieces of ground, because PedPy accepts only a single polygon.

use crowdsmith_geometry::{Point, Polygon};
use rstar::{PointDistance, RTree};

/// Too thin to change a measured density, and far above rounding at map-sized coordinates.
const HALF_WIDTH: f64 = 0.5e-4;

/// Thin strips whose union with the pieces is connected: each piece is tied to the nearest larger one.
pub(super) fn links<'a>(pieces: impl IntoIterator<Item = &'a Polygon>) -> Vec<Polygon> {
    let mut pieces: Vec<_> = pieces.into_iter().map(|piece| (piece.area(), piece)).collect();
    pieces.sort_by(|one, other| other.0.total_cmp(&one.0));
    let [(_, largest), rest @ ..] = pieces.as_slice() else { return Vec::new() };
    if rest.is_empty() {
        return Vec::new();
    }
    let mut joined = RTree::bulk_load(corners(largest).collect());
    let mut strips = Vec::new();
    for (_, piece) in rest {
        let nearest = corners(piece)
            .filter_map(|corner| Some((corner, *joined.nearest_neighbor(corner)?)))
            .min_by(|one, other| one.0.distance_2(&one.1).total_cmp(&other.0.distance_2(&other.1)));
        strips.extend(nearest.map(|(from, to)| strip(from.into(), to.into())));
        corners(piece).for_each(|corner| joined.insert(corner));
    }
    strips
}

fn corners(piece: &Polygon) -> impl Iterator<Item = [f64; 2]> + '_ {
    piece.points().filter(|point| point.is_finite()).map(|point| point.to_array())
}

/// Holds both ends strictly inside, so it overlaps both pieces rather than touching them.
fn strip(from: Point, to: Point) -> Polygon {
    let along = (to - from).normalize_or(Point::X) * HALF_WIDTH;
    let across = along.perp();
    Polygon::new(vec![from - along - across, to + along - across, to + along + across, from - along + across])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square(x: f64, y: f64, side: f64) -> Polygon {
        Polygon::rectangle(Point::new(x, y), Point::new(x + side, y + side))
    }

    #[test]
    fn one_piece_needs_no_link() {
        assert!(links([&square(0.0, 0.0, 1.0)]).is_empty());
    }

    #[test]
    fn pieces_apart_or_touching_at_a_corner_are_tied_by_their_nearest_corners() {
        let strips = links(&[square(12.0, 0.0, 1.0), square(0.0, 0.0, 10.0), square(-2.0, -2.0, 2.0)]);
        assert_eq!(strips.len(), 2);
        assert!(strips[0].contains(Point::ZERO));
        assert!(strips[1].contains(Point::new(10.0, 0.0)) && strips[1].contains(Point::new(12.0, 0.0)));
        assert!(strips.iter().map(Polygon::area).sum::<f64>() < 3e-4);
    }
}
