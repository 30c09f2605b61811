//! Writes a synthetic crowd, to be timed from outside: `write_speed FOLDER FORMAT [PEOPLE] [FRAMES]`.

use std::error::Error;

use crowdsmith_formats::{FloorGround, Sample, TrajectoryFormat, TrajectoryWriter};
use crowdsmith_geometry::{Point, Polygon};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [folder, format, sizes @ ..] = arguments.as_slice() else {
        return Err("usage: write_speed FOLDER sqlite|csv|parquet [PEOPLE] [FRAMES]".into());
    };
    let format = TrajectoryFormat::ALL.into_iter().find(|known| known.file_name().ends_with(format));
    let size = |place: usize, default: u32| sizes.get(place).map_or(Ok(default), |size| size.parse());
    let (people, frames) = (size(0, 10_000)?, size(1, 300)?);

    let walkable = [Polygon::rectangle(Point::ZERO, Point::splat(1000.0))];
    let floors = [FloorGround { id: "ground", walkable: &walkable }];
    let mut writer = TrajectoryWriter::create(folder, format.ok_or("unknown format")?, 10.0, &floors)?;
    let mut crowd: Vec<Sample> = (0..people).map(person).collect();
    // A simulation keeps people in order of place, which has nothing to do with their ids.
    crowd.sort_by(|one, other| one.position.x.total_cmp(&other.position.x));
    for index in 0..frames {
        for sample in &mut crowd {
            sample.position += Point::from(sample.heading.map(f64::from)) * 0.134;
        }
        writer.write(index, crowd.iter().copied())?;
    }
    Ok(writer.finish()?)
}

fn person(id: u32) -> Sample {
    let turn = f64::from(id);
    let position = Point::new(libm::sin(turn * turn), libm::cos(3.0 * turn)) * 400.0 + 500.0;
    Sample { id, floor: 0, position, height: 0.0, heading: [libm::cos(turn) as f32, libm::sin(turn) as f32] }
}
