use std::f64::consts::PI;

use crowdsmith_corridor::CorridorMap;
use crowdsmith_geometry::{Segment, Spot};
use proptest::prelude::*;

use crate::ground::*;

fn pillared_room() -> CorridorMap {
    CorridorMap::new(&room(rectangle(0.0, 0.0, 10.0, 10.0), &[rectangle(4.0, 4.0, 6.0, 6.0)]))
}

#[test]
fn a_disc_passes_a_tip_only_if_it_is_small_enough() {
    let map = CorridorMap::new(&spiked_room());
    assert!(map.sees(at(-3.0, 1.5), at(3.0, 1.5), 0.49));
    assert!(!map.sees(at(-3.0, 1.5), at(3.0, 1.5), 0.51));
}

#[test]
fn a_pillar_casts_a_shadow() {
    let view = pillared_room().visibility(at(5.0, 1.0), None);
    assert_near(view.area(), 76.0, 1e-9);
    assert_eq!(view.parts[0].polygon.rings[0].len(), 8);
}

#[test]
fn a_range_cuts_the_view_to_a_disc() {
    let map = pillared_room();
    assert_near(map.visibility(at(2.0, 2.0), Some(1.5)).area(), PI * 2.25, 2e-3);
    assert_near(map.visibility(at(5.0, 0.0), Some(3.0)).area(), PI * 4.5, 3e-3);
    assert_near(map.visibility(at(0.0, 0.0), Some(2.0)).area(), PI, 1e-3);
}

#[test]
fn sight_grazes_corners_but_does_not_pass_between_them() {
    let map = pillared_room();
    assert!(map.sees(at(1.0, 4.0), at(9.0, 4.0), 0.0));
    assert!(map.sees(at(2.0, 6.0), at(6.0, 2.0), 0.0));
    assert!(map.sees(at(0.0, 0.0), at(4.0, 4.0), 0.0));
    assert!(!map.sees(at(1.0, 1.0), at(9.0, 9.0), 0.0));
    assert!(!map.sees(at(4.0, 4.0), at(6.0, 6.0), 0.0));
    assert!(!map.sees(at(4.5, 5.0), at(5.5, 5.0), 0.0));
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn what_is_seen_is_what_can_be_walked_to(layers in any_ground(), points in prop::collection::vec(point(), 20), range in 1.0..15.0) {
        let (map, spots) = (CorridorMap::new(&layers), spots(&layers, &points));
        for &eye in spots.iter().take(8) {
            let (view, near_view) = (map.visibility(eye, None), map.visibility(eye, Some(range)));
            for &spot in &spots {
                let is_seen = walk(&layers, eye, spot.point) == spot;
                prop_assert_eq!(map.sees(eye, spot, 0.0), is_seen, "{:?} {:?}", eye, spot);
                prop_assert_eq!(view.contains(spot), is_seen, "{:?} {:?}", eye, spot);
                let distance = eye.point.distance(spot.point);
                if (distance - range).abs() > 0.01 {
                    prop_assert_eq!(near_view.contains(spot), is_seen && distance < range, "{:?} {:?}", eye, spot);
                }
            }
        }
    }

    #[test]
    fn a_disc_passes_where_there_is_clearance(layers in any_ground(), points in prop::collection::vec(point(), 6)) {
        let (map, spots) = (CorridorMap::new(&layers), spots(&layers, &points));
        for (&from, &to) in spots.iter().zip(spots.iter().skip(2)) {
            let to = walk(&layers, from, from.point.move_towards(to.point, 4.0));
            let line = Segment::new(from.point, to.point);
            let along = (0..=40).map(|step| -> Spot { walk(&layers, from, line.at(f64::from(step) / 40.0)) });
            let least = along.map(|spot| map.clearance(spot).unwrap()).fold(f64::INFINITY, f64::min);
            prop_assert!(!map.sees(from, to, least + 1e-4), "{:?} {:?}", from, to);
            prop_assert!(least < 0.06 || map.sees(from, to, least - 0.051), "{:?} {:?}", from, to);
        }
    }
}
