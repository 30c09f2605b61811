//! Cutting things out of layers that are already joined.

use crate::flight::make_edge;
use crate::{Join, Layers, Polygon, Segment, difference};

/// How far the boolean operations may move a corner.
const ROUNDING: f64 = 5e-5;

/// What is left of a join counts only if it is this many metres wide.
const NARROWEST: f64 = 1e-3;

impl Layers {
    /// These layers without the obstacles, which are listed by layer, and for each join that is left, the number
    /// of the one that it is part of.
    pub fn obstructed(&self, obstacles: &[Vec<Polygon>]) -> (Self, Vec<usize>) {
        let is_cut = |layer: u32| obstacles.get(layer as usize).is_some_and(|here| !here.is_empty());
        let cut = |(ground, layer): (&[Polygon], u32)| match is_cut(layer) {
            true => difference(ground, &obstacles[layer as usize]),
            false => ground.to_vec(),
        };
        let mut polygons: Vec<Vec<Polygon>> =
            self.polygons.iter().map(|ground| &ground[..]).zip(0..).map(cut).collect();
        let (mut joins, mut origins) = (Vec::new(), Vec::new());
        for (origin, join) in self.joins.iter().enumerate() {
            let parts = match join.layers.into_iter().any(is_cut) {
                true => reopen(&mut polygons, join),
                false => vec![join.segment],
            };
            joins.extend(parts.into_iter().map(|segment| Join { segment, ..*join }));
            origins.resize(joins.len(), origin);
        }
        (Self { polygons: polygons.into_iter().map(Into::into).collect(), joins }, origins)
    }
}

/// The parts of a join that have ground on both sides, each made exactly one edge of either.
fn reopen(polygons: &mut [Vec<Polygon>], join: &Join) -> Vec<Segment> {
    let [near, far] = join.layers.map(|layer| layer as usize);
    let along = |part: &Segment| outline_along(&polygons[far], part.reversed());
    let parts = outline_along(&polygons[near], join.segment);
    let mut parts: Vec<Segment> = parts.iter().flat_map(along).map(|part| part.reversed()).collect();
    parts.retain(|part| {
        make_edge(&mut polygons[near], *part) && make_edge(&mut polygons[far], part.reversed())
    });
    parts
}

/// The parts of a segment along which an outline runs the same way, in order.
fn outline_along(polygons: &[Polygon], segment: Segment) -> Vec<Segment> {
    let overlap = |edge: Segment| {
        let end = |own, other| if edge.distance(own) <= ROUNDING { own } else { other };
        let part = Segment::new(end(segment.from, edge.from), end(segment.to, edge.to));
        let is_along = [part.from, part.to].iter().all(|&end| segment.distance(end) <= ROUNDING);
        (is_along && edge.span().dot(segment.span()) > 0.0 && part.span().dot(segment.span()) > 0.0)
            .then_some(part)
    };
    let mut parts: Vec<Segment> = polygons.iter().flat_map(Polygon::edges).filter_map(overlap).collect();
    parts.sort_by(|one, other| segment.nearest_share(one.from).total_cmp(&segment.nearest_share(other.from)));
    parts.dedup_by(|next, kept| {
        let carries_on = next.from == kept.to;
        if carries_on {
            kept.to = next.to;
        }
        carries_on
    });
    parts.retain(|part| part.length() >= NARROWEST);
    parts
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::{Flight, Point, joined, union};

    proptest! {
        /// The stairs are 2 m wide, and start in the room or on its wall.
        #[test]
        fn a_post_in_a_mouth_leaves_a_join_on_either_side(
            turn in 0.0..6.3_f64,
            x in prop::sample::select(vec![4.0, 10.0]),
        ) {
            let turned = |point: Point| Point::from_angle(turn).rotate(point);
            let block = |centre: Point, half: Point| Polygon::rectangle(centre - half, centre + half).map(turned);
            let stairs = Flight::new(&[Point::new(x, 5.0), Point::new(x + 3.0, 5.0)].map(turned), 2.0).unwrap();
            let floor = joined(union([&block(Point::splat(5.0), Point::splat(5.0))]), &[(&stairs, 0)]);
            let joins = vec![Join { layers: [0, 1], segment: stairs.ends()[0] }];
            let layers = Layers { polygons: vec![floor.into(), stairs.footprint().into()], joins };

            for (centre, half_width, expected) in [(5.0, 0.25, &[0.75, 0.75][..]), (5.0, 1.5, &[]), (1.0, 0.25, &[2.0])] {
                let post = block(Point::new(x, centre), Point::new(0.05, half_width));
                let (left, origins) = layers.obstructed(&[vec![post]]);
                prop_assert_eq!(origins, vec![0; expected.len()]);
                for (join, width) in left.joins.iter().zip(expected) {
                    prop_assert!((join.segment.length() - width).abs() < 1e-4);
                    for (polygons, edge) in left.polygons.iter().zip([join.segment, join.segment.reversed()]) {
                        prop_assert!(polygons.iter().flat_map(Polygon::edges).any(|other| other == edge));
                    }
                }
            }
        }
    }
}
