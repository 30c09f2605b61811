//! Checks grid A* against the published costs of Sturtevant's Moving AI benchmarks.
//!
//! Usage: `grid_costs FOLDER`, which holds pairs of files `NAME.map` and `NAME.map.scen`. Each map is turned
//! into polygons, meshed and rasterised again, as a scene would be.

use std::error::Error;
use std::path::Path;
use std::sync::Arc;

use crowdsmith_geometry::{Layers, Point, Polygon, Spot, union};
use crowdsmith_paths::Surface;
use crowdsmith_paths::weighted::{Scratch, Weighted};

/// The costs are published to six significant digits.
const TOLERANCE: f64 = 1e-5;

fn ground(map: &str) -> Vec<Polygon> {
    let mut runs = Vec::new();
    for (row, line) in map.lines().skip_while(|line| line.trim() != "map").skip(1).enumerate() {
        let is_free = |cell: &u8| b".GS".contains(cell);
        let mut column = 0.0;
        for run in line.as_bytes().chunk_by(|one, other| is_free(one) == is_free(other)) {
            let corner = Point::new(column, row as f64);
            column += run.len() as f64;
            if is_free(&run[0]) {
                runs.push(Polygon::rectangle(corner, Point::new(column, corner.y + 1.0)));
            }
        }
    }
    union(&runs)
}

/// How many of a map's costs are reproduced, and how many there are.
fn check(queries: &Path) -> Result<(usize, usize), Box<dyn Error>> {
    let layers = Layers::flat(ground(&std::fs::read_to_string(queries.with_extension(""))?));
    let terrain = Weighted::new(Arc::new(Surface::new(&layers, &[]))).terrain(&[], 0.0)?;
    let (mut scratch, mut matched, mut count) = (Scratch::default(), 0, 0);
    for line in std::fs::read_to_string(queries)?.lines().skip(1).filter(|line| !line.trim().is_empty()) {
        let numbers: Vec<f64> = line.split_whitespace().skip(4).map(str::parse).collect::<Result<_, _>>()?;
        let [from_x, from_y, to_x, to_y, published] = numbers[..] else {
            return Err(format!("this line does not have nine columns: {line}").into());
        };
        let centre = |x: f64, y: f64| Spot::new(0, Point::new(x, y) + 0.5);
        let cost = terrain.grid_cost(centre(from_x, from_y), centre(to_x, to_y), 1.0, &mut scratch)?;
        matched += usize::from(cost.is_some_and(|cost| (cost - published).abs() <= TOLERANCE * published));
        count += 1;
    }
    Ok((matched, count))
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args().nth(1).ok_or("usage: grid_costs FOLDER")?;
    let entries = std::fs::read_dir(&folder).map_err(|error| format!("{folder}: {error}"))?;
    let mut files: Vec<_> = entries.map(|entry| entry.map(|entry| entry.path())).collect::<Result<_, _>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "scen"));
    files.sort();
    let mut is_right = !files.is_empty();
    for file in files {
        let (matched, count) = check(&file).map_err(|error| format!("{}: {error}", file.display()))?;
        println!("{}: {matched} of {count} costs reproduced", file.display());
        is_right &= matched == count;
    }
    if is_right { Ok(()) } else { Err(format!("{folder} has no .scen file, or a cost that differs").into()) }
}
