use crowdsmith_corridor::{Annotation, CorridorMap, RouteOptions};
use crowdsmith_geometry::{Point, Spot};
use proptest::prelude::*;

use crate::ground::*;

/// Leaves out the branches into corners so flat that rounding to micrometres makes or unmakes them.
fn firm_length(map: &CorridorMap) -> f64 {
    let is_firm = |note: &Annotation| note.left.distance(note.right) > 1e-3;
    map.axis().edges.iter().filter(|edge| edge.annotations.iter().any(is_firm)).map(|edge| edge.length).sum()
}

#[track_caller]
fn assert_alike(one: &CorridorMap, other: &CorridorMap, points: &[Point]) {
    assert_near(firm_length(one), firm_length(other), 1e-2);
    for spot in points.iter().map(|&point| Spot::new(0, point)) {
        assert_near(one.clearance(spot).unwrap_or(-1.0), other.clearance(spot).unwrap_or(-1.0), 1e-5);
        assert_near(one.visibility(spot, None).area(), other.visibility(spot, None).area(), 1e-2);
        let options = RouteOptions { radius: 0.21, ..RouteOptions::default() };
        let [here, there] =
            [one, other].map(|map| map.route(spot, Spot::new(0, points[0]), &options).is_some());
        assert_eq!(here, there);
    }
}

#[test]
fn an_insertion_matches_a_fresh_build_and_a_removal_restores_the_map() {
    let (pillar, crate_) =
        (rectangle(4.0, 4.0, 6.0, 6.0), polygon(&[[10.0, 9.0], [13.0, 10.0], [11.0, 14.0]]));
    let original = CorridorMap::new(&hall(std::slice::from_ref(&pillar)));
    let summary = |map: &CorridorMap| {
        let vertices = map.axis().vertices.into_iter();
        let mut points: Vec<_> =
            vertices.map(|vertex| (vertex.point * 1e7).round().to_array().map(|part| part as i64)).collect();
        points.sort_unstable();
        (points, (axis_length(map) * 1e7).round())
    };
    let mut map = original.clone();
    let id = map.insert(0, &crate_).unwrap();
    assert_eq!(summary(&map), summary(&CorridorMap::new(&hall(&[pillar, crate_]))));
    assert_ne!(summary(&map), summary(&original));
    assert!(map.remove(id) && !map.remove(id));
    assert_eq!(summary(&map), summary(&original));
}

#[test]
fn a_barrier_from_wall_to_wall_parts_a_room() {
    let mut map = CorridorMap::new(&hall(&[]));
    let is_open =
        |map: &CorridorMap| map.route(at(2.0, 2.0), at(18.0, 2.0), &RouteOptions::default()).is_some();
    let barrier = polygon(&[[9.0, -1.0], [9.2, -1.0], [12.2, 10.0], [9.2, 21.0], [9.0, 21.0], [12.0, 10.0]]);
    let id = map.insert(0, &barrier).unwrap();
    assert!(!is_open(&map));
    map.remove(id);
    assert!(is_open(&map));
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_run_of_updates_matches_a_fresh_build(
        fixed in obstacles(),
        moved in prop::collection::vec((obstacle(), any::<bool>()), 1..10),
        points in prop::collection::vec(point(), 10),
    ) {
        let mut map = CorridorMap::new(&hall(&fixed));
        let ids: Vec<_> = moved.iter().map(|(obstacle, _)| map.insert(0, obstacle).unwrap()).collect();
        let fresh = |keeps: &dyn Fn(bool) -> bool| {
            let kept = moved.iter().filter(|(_, stays)| keeps(*stays)).map(|(obstacle, _)| obstacle);
            CorridorMap::new(&hall(&fixed.iter().chain(kept).cloned().collect::<Vec<_>>()))
        };
        assert_alike(&map, &fresh(&|_| true), &points);
        for (&id, _) in ids.iter().zip(&moved).filter(|(_, (_, stays))| !stays) {
            map.remove(id);
        }
        assert_alike(&map, &fresh(&|stays| stays), &points);
    }

    #[test]
    fn removals_restore_a_building(
        layers in cluttered_building(),
        moved in prop::collection::vec((obstacle(), 0..4_u32), 1..10),
        points in prop::collection::vec(point(), 10),
    ) {
        let original = CorridorMap::new(&layers);
        let (mut map, mut backwards) = (original.clone(), original.clone());
        let ids: Vec<_> = moved.iter().map(|(obstacle, layer)| map.insert(*layer, obstacle).unwrap()).collect();
        for (obstacle, layer) in moved.iter().rev() {
            backwards.insert(*layer, obstacle);
        }
        assert_alike(&map, &backwards, &points);
        for id in ids {
            map.remove(id);
        }
        assert_alike(&map, &original, &points);
    }
}
