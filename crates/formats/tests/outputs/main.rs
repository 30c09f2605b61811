//! A run's files, written and read back.

mod atomic;
#[cfg(unix)]
mod disasters;
mod record;
mod trajectories;

use std::path::Path;

use crowdsmith_formats::{FloorGround, Sample, TrajectoryFormat, TrajectoryWriter};
use crowdsmith_geometry::{Point, Polygon};

/// A synthetic frame at map-sized coordinates, in order of id.
fn crowd(frame: u32, people: u32) -> Vec<Sample> {
    let sample = |id: u32| Sample {
        id: 3 * id,
        floor: (id % 2) as u16,
        height: f64::from(id % 2) * 4.2,
        position: Point::new(385_000.0 + f64::from(id) / 7.0, 6_672_000.0 + f64::from(frame) / 3.0),
        heading: [0.6, -0.8],
    };
    (0..people).map(sample).collect()
}

fn start(folder: &Path, format: TrajectoryFormat, fps: f64) -> TrajectoryWriter {
    let square = |x: f64| Polygon::rectangle(Point::new(x, -1.0), Point::new(x + 4.0, 3.0));
    let floors = [
        FloorGround { id: "ground", walkable: &[square(0.0), square(6.5)] },
        FloorGround { id: "it's \"up\"", walkable: &[square(0.0)] },
    ];
    TrajectoryWriter::create(folder, format, fps, &floors).unwrap()
}

fn files_in(folder: &Path) -> Vec<String> {
    let entries = std::fs::read_dir(folder).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}
