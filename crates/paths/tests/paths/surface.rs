use crowdsmith_geometry::{Point, Polygon, Segment, Spot, union};
use crowdsmith_paths::{Patch, Path, Shut, Surface};

use crate::grounds::{rectangle, room, spot, two_floors};

fn patch(layer: u32, kind: u32, polygon: Polygon) -> Patch {
    Patch { layer, kind, polygons: union([&polygon]).into() }
}

fn area(surface: &Surface, kind: u32) -> f64 {
    let triangles = (0..surface.triangle_count() as u32).filter(|&triangle| surface.kind(triangle) == kind);
    triangles.map(|triangle| surface.corners(triangle)).map(|[a, b, c]| (b - a).perp_dot(c - a) / 2.0).sum()
}

fn line(surface: &Surface, from: Spot, to: [f64; 2], weights: &[f64], shut: &Shut) -> Option<Path> {
    surface.trace(surface.locate(from).unwrap(), &[from.point, to.into()], weights, shut)
}

#[test]
fn the_later_patch_wins() {
    let patches =
        [patch(0, 1, rectangle(-5.0, -5.0, 10.0, 10.0)), patch(0, 2, rectangle(5.0, 5.0, 15.0, 15.0))];
    let surface = Surface::new(&room(&[rectangle(16.0, 1.0, 18.0, 3.0)]), &patches);
    assert_eq!([0, 1, 2].map(|kind| area(&surface, kind)), [221.0, 75.0, 100.0]);
    let cost = |from, to| line(&surface, from, to, &[1.0, 2.0, 5.0], &[]).unwrap().cost;
    assert!((cost(spot(0, 0.0, 7.0), [20.0, 7.0]) - 65.0).abs() < 1e-9);
    assert!((cost(spot(0, 0.0, 5.0), [20.0, 5.0]) - 30.0).abs() < 1e-9, "a border has the lesser weight");
}

#[test]
fn a_line_may_touch_walls_but_not_slip_between_them() {
    let surface =
        Surface::new(&room(&[rectangle(5.0, 5.0, 10.0, 10.0), rectangle(10.0, 10.0, 15.0, 15.0)]), &[]);
    assert!(line(&surface, spot(0, 0.0, 5.0), [20.0, 5.0], &[], &[]).is_some());
    assert!(line(&surface, spot(0, 0.0, 10.0), [10.0, 0.0], &[], &[]).is_some());
    assert!(line(&surface, spot(0, 6.0, 14.0), [14.0, 6.0], &[], &[]).is_none());
    assert!(line(&surface, spot(0, 0.0, 10.0), [20.0, 10.0], &[], &[]).is_none());
}

#[test]
fn a_join_that_patches_split_is_still_open_all_along() {
    let wedge = Polygon::new(vec![Point::new(3.0, 9.1), Point::new(9.3, 9.7), Point::new(9.1, 10.4)]);
    let surface =
        Surface::new(&two_floors(), &[patch(0, 1, wedge), patch(2, 2, rectangle(7.0, 9.5, 13.0, 10.7))]);
    for y in (1..20).map(|step| 9.0 + 0.1 * f64::from(step)) {
        let path = line(&surface, spot(0, 2.0, y), [18.0, y], &[], &[]).unwrap();
        assert_eq!(path.spots.iter().map(|spot| spot.layer).collect::<Vec<_>>(), [0, 2, 1, 1]);
        assert!(path.spots[1].point.distance(Point::new(8.0, y)) < 1e-5);
    }
}

#[test]
fn a_join_can_be_shut_one_way() {
    let surface = Surface::new(&two_floors(), &[]);
    assert!(line(&surface, spot(0, 2.0, 10.0), [18.0, 10.0], &[], &[[true, false]]).is_none());
    assert!(line(&surface, spot(1, 18.0, 10.0), [2.0, 10.0], &[], &[[true, false]]).is_some());
}

#[test]
fn clearance_is_measured_across_joins() {
    let surface = Surface::new(&two_floors(), &[]);
    let from = spot(0, 4.0, 10.25);
    let line = Segment::new(from.point, Point::new(16.0, 10.25));
    assert_eq!(surface.clearance(surface.locate(from).unwrap(), line, 3.0), 0.75);
}
