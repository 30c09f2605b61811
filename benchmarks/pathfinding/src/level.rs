//! The ground and the queries, which are the same for every planner.

use std::error::Error;
use std::fs;

use crowdsmith_geometry::{Layers, Point, Polygon, union};
use polyanya::{Mesh, PolyanyaFile, Triangulation};

/// The plots along each side of the synthetic level, and their width in metres.
const PLOTS: (u32, f64) = (24, 10.0);

pub struct Trip {
    pub ends: [Point; 2],
    /// The published length, if there is one.
    pub optimum: Option<f64>,
}

pub struct Level {
    pub mesh: Mesh,
    pub trips: Vec<Trip>,
}

impl Level {
    /// Reads a Polyanya mesh, and its queries from the same name with `.scen` added.
    pub fn load(path: &str) -> Result<Self, Box<dyn Error>> {
        let read =
            |path: &str| fs::read_to_string(path).map_err(|cause| format!("cannot read {path}: {cause}"));
        let trip = |line: &str| -> Result<Trip, Box<dyn Error>> {
            let numbers: Vec<f64> =
                line.split_whitespace().skip(4).map(str::parse).collect::<Result<_, _>>()?;
            let [from_x, from_y, to_x, to_y, optimum] = numbers[..] else {
                return Err(format!("{path}.scen has a line without nine fields").into());
            };
            Ok(Trip { ends: [Point::new(from_x, from_y), Point::new(to_x, to_y)], optimum: Some(optimum) })
        };
        let trips = read(&format!("{path}.scen"))?.lines().skip(1).map(trip).collect::<Result<_, _>>()?;
        Ok(Self { mesh: PolyanyaFile::from_bytes(read(path)?.as_bytes()).try_into()?, trips })
    }

    /// A building at a random angle on each plot, and trips between the plots' corners.
    pub fn synthetic(trips: usize) -> Self {
        let mut state = 1_u64;
        let mut random = move || {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (state >> 11) as f64 / (1_u64 << 53) as f64
        };
        let (count, width) = (f64::from(PLOTS.0), PLOTS.1);
        let outline = Polygon::rectangle(Point::splat(-1.0), Point::splat(count * width + 1.0));
        let mut triangulation =
            Triangulation::from_outer_edges(&Vec::from_iter(outline.points().map(single)));
        for plot in 0..PLOTS.0 * PLOTS.0 {
            let centre = (Point::new((plot % PLOTS.0).into(), (plot / PLOTS.0).into()) + 0.5) * width;
            let (half, turn) =
                (Point::new(3.0 + random(), 1.5 + random()), Point::from_angle(6.0 * random()));
            let building = Polygon::rectangle(-half, half).map(|corner| centre + turn.rotate(corner));
            triangulation.add_obstacle(building.points().map(single));
        }
        let mut end = || (Point::new(random(), random()) * count).round() * width;
        let trips = (0..trips).map(|_| Trip { ends: [end(), end()], optimum: None }).collect();
        Self { mesh: triangulation.as_navmesh(), trips }
    }

    /// The outline of the mesh, which Crowdsmith triangulates for itself.
    pub fn ground(&self) -> Layers {
        let layer = &self.mesh.layers[0];
        let point =
            |&vertex: &u32| Point::from(layer.vertices[vertex as usize].coords.to_array().map(f64::from));
        let faces = layer.polygons.iter().map(|face| Polygon::new(face.vertices.iter().map(point).collect()));
        Layers::flat(union(&Vec::from_iter(faces)))
    }
}

/// A point in polyanya's precision, and in its version of `glam`.
pub fn single<T: From<[f32; 2]>>(point: Point) -> T {
    [point.x as f32, point.y as f32].into()
}
