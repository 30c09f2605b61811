//! The mesh covers exactly the ground, labels exactly its figures, and survives edits.

use std::sync::Arc;

use crowdsmith_geometry::{Edge, Figure, Mesh, Point, Polygon, Segment, free_space, intersection, union};
use proptest::prelude::*;

/// Half the corners are on whole metres, so that shapes often touch and line up.
fn point() -> impl Strategy<Value = Point> {
    (0.0..100.0_f64, 0.0..100.0_f64, any::<bool>())
        .prop_map(|(x, y, round)| if round { Point::new(x, y).round() } else { Point::new(x, y) })
}

fn shape(size: f64) -> impl Strategy<Value = Polygon> {
    (point(), prop::collection::vec(point(), 3..6)).prop_map(move |(at, corners)| {
        Polygon::new(corners.iter().map(|&corner| at + corner * size / 100.0).collect())
    })
}

fn ground() -> impl Strategy<Value = Arc<[Polygon]>> {
    prop::collection::vec(shape(6.25), 0..250).prop_map(|obstacles| {
        free_space([&Polygon::rectangle(Point::ZERO, Point::splat(100.0))], &obstacles).into()
    })
}

fn figures() -> impl Strategy<Value = Vec<(u32, Figure)>> {
    let area = shape(50.0).prop_map(|shape| Figure::Area(union([&shape]).into()));
    let seam = (point(), point()).prop_map(|(from, to)| Figure::Seam(vec![Segment::new(from, to)]));
    prop::collection::vec(prop_oneof![area, seam], 0..8).prop_map(|figures| (0..).zip(figures).collect())
}

fn area(polygons: &[Polygon]) -> f64 {
    polygons.iter().map(Polygon::area).sum()
}

fn triangles(mesh: &Mesh<u32>) -> impl Iterator<Item = u32> + use<> {
    0..mesh.triangles().len() as u32
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn triangles_cover_the_ground_and_its_figures(ground in ground(), figures in figures()) {
        let mesh = Mesh::new(&ground, &figures);
        prop_assert!((mesh.triangles().iter().map(|triangle| triangle.area()).sum::<f64>() - area(&ground)).abs() < 0.01);
        for (label, figure) in &figures {
            let Figure::Area(polygons) = figure else { continue };
            let covered: f64 = triangles(&mesh).filter(|&index| mesh.cover(index).contains(label)).map(|index| mesh.triangle(index).area()).sum();
            prop_assert!((covered - area(&intersection(&ground, polygons))).abs() < 0.01);
        }
    }

    #[test]
    fn only_walls_lack_a_neighbour(ground in ground(), figures in figures()) {
        let mesh = Mesh::new(&ground, &figures);
        let mut open = 0.0;
        for edge in triangles(&mesh).flat_map(Edge::all) {
            match mesh.twin(edge) {
                Some(twin) => prop_assert_eq!((mesh.twin(twin), mesh.start(twin)), (Some(edge), mesh.start(edge.next()))),
                None => open += mesh.segment(edge).length(),
            }
        }
        prop_assert!((open - ground.iter().flat_map(Polygon::edges).map(|edge| edge.length()).sum::<f64>()).abs() < 0.05);
    }

    #[test]
    fn points_are_found_where_they_are(ground in ground(), points in prop::collection::vec((0.0..100.0, 0.0..100.0), 50)) {
        let mesh = Mesh::<u32>::new(&ground, &[]);
        for point in points.into_iter().map(Point::from) {
            prop_assert_eq!(mesh.locate(point).is_some(), ground.iter().any(|polygon| polygon.contains(point)));
            prop_assert_eq!(mesh.locate_from(7, point), mesh.locate(point));
        }
    }

    #[test]
    fn edits_give_the_mesh_of_a_fresh_build(ground in ground(), figures in figures()) {
        let (first, second) = figures.split_at(figures.len() / 2);
        let grown = Mesh::new(&ground, first).edited(|_| false, second);
        let (whole, rest) = (Mesh::new(&ground, &figures), Mesh::new(&ground, second));
        prop_assert_eq!(grown.triangles(), whole.triangles());
        let shrunk = grown.edited(|label| (label as usize) < first.len(), &[]);
        prop_assert_eq!(shrunk.triangles(), rest.triangles());
    }
}

#[test]
fn a_small_edit_redoes_one_tile_of_many() {
    let block = |index: i32| {
        let corner = Point::new(f64::from(index % 30), f64::from(index / 30)) * 10.0 + 2.0;
        Polygon::rectangle(corner, corner + 6.0)
    };
    let blocks: Vec<Polygon> = (0..900).map(block).collect();
    let mesh =
        Mesh::new(&free_space([&Polygon::rectangle(Point::ZERO, Point::splat(300.0))], &blocks).into(), &[]);
    let fence = Figure::Seam(vec![Segment::new(Point::new(8.0, 5.0), Point::new(12.0, 5.0))]);
    assert_eq!(mesh.edited(|_| false, &[(1, fence)]).tiles_differing_from(&mesh), 1);
    assert!(Mesh::<u32>::new(&Arc::from([]), &[]).triangles().is_empty());
}
