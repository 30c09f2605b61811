//! OpenStreetMap, as XML or PBF.
//!
//! A file is read into [`MapData`] and projected on a [`Sheet`]. Tags give its ways and relations their roles
//! as lines and areas, from which come the obstacles, the regions and the exits.

mod areas;
mod barriers;
mod border;
mod chains;
mod cuts;
mod data;
mod exits;
mod index;
mod lines;
mod names;
mod obstacles;
mod pbf;
pub(super) mod projection;
mod regions;
mod roles;
mod sea;
mod sheet;
mod tags;
mod xml;

use crowdsmith_geometry::{Bounds, Polygon, difference, intersection, union};
use crowdsmith_scene::{Floor, Origin, Scene, Shape};

use self::data::MapData;
use self::lines::StreetSample;
use self::obstacles::Obstacles;
use self::sheet::Sheet;
use super::{ImportOptions, Imported, Refusal, counted, text_of};

/// How many buildings, streets and other features one scene may be made from.
const MOST_FEATURES: usize = 500_000;

const CREDIT: &str = "Map data © OpenStreetMap contributors, under the Open Database License (ODbL).";

/// Downloads are often misnamed, so the contents decide between XML and PBF.
pub(super) fn read(bytes: &[u8], options: &ImportOptions) -> Result<Imported, Refusal> {
    if pbf::is_pbf(bytes) {
        return convert(&pbf::read(bytes)?, options, Vec::new());
    }
    if [&b"\x1f\x8b"[..], b"BZh", b"PK\x03\x04"].iter().any(|mark| bytes.starts_with(mark)) {
        return Err(Refusal::new("the file is compressed; unpack it first"));
    }
    let (text, mut warnings) = text_of(bytes);
    if !text.trim_start().starts_with('<') {
        return Err(Refusal::new("this is neither OpenStreetMap XML nor PBF"));
    }
    let map = xml::read(&text, &mut warnings)?;
    drop(text);
    convert(&map, options, warnings)
}

fn convert(map: &MapData, options: &ImportOptions, mut warnings: Vec<String>) -> Result<Imported, Refusal> {
    let sheet = Sheet::new(map, options.bbox, &mut warnings)?;
    let frame = sheet.frame;
    let mut incomplete = Incomplete::default();
    let lines = lines::collect(&sheet, &mut incomplete);
    let streets = StreetSample::of(&lines, frame);
    let areas = areas::collect(&sheet, &streets, &mut incomplete);
    if lines.len() + areas.len() > MOST_FEATURES {
        return Err(Refusal::new(format!(
            "the map has more than {MOST_FEATURES} buildings, streets and other features; choose a part of it with --bbox"
        )));
    }
    let sea = sea::find(&sheet, &streets, &mut incomplete, &mut warnings);
    let obstacles = Obstacles::new(&areas, &lines, sea, frame);
    if difference(&[border::outline(frame)], &obstacles.water.concat()).is_empty() {
        return Err(Refusal::new("there is only water in this part of the map"));
    }

    let mut floor = Floor::new("ground").with_walkable(border::outline(frame));
    floor.obstacles = obstacles.shapes().cloned().map(Shape::from).collect();
    let origin = Origin::new(sheet.projection.origin.x, sheet.projection.origin.y);
    let mut scene = Scene::new().with_description(CREDIT).with_origin(origin).with_floor(floor);
    scene.regions = regions::collect(&obstacles.water, &areas, &lines, frame);
    scene.exits = exits::propose(&lines, &obstacles, frame);

    warnings.extend(incomplete.warning());
    if scene.exits.is_empty() {
        warnings.push("no street leaves the map, so the scene has no exits".into());
    }
    Ok(Imported { notes: notes(&scene, &obstacles, &sheet), scene, warnings })
}

fn notes(scene: &Scene, obstacles: &Obstacles, sheet: &Sheet) -> Vec<String> {
    let (size, origin) = (sheet.frame.size(), sheet.projection.origin);
    vec![
        format!("{:.0} by {:.0} m about longitude {}, latitude {}", size.x, size.y, origin.x, origin.y),
        format!(
            "{}, {}, {} and {}",
            counted(obstacles.buildings.len(), "building"),
            counted(obstacles.water.len(), "water area"),
            counted(obstacles.barriers.len(), "barrier"),
            counted(obstacles.track_beds.len(), "track bed"),
        ),
        format!("{} and {}", counted(scene.regions.len(), "region"), counted(scene.exits.len(), "exit")),
    ]
}

/// Counts the ways and multipolygons in the frame that have a role, but lack nodes or fail to close.
#[derive(Default)]
struct Incomplete {
    used: usize,
    skipped: usize,
}

impl Incomplete {
    fn count(&mut self, is_used: bool) {
        *if is_used { &mut self.used } else { &mut self.skipped } += 1;
    }

    fn warning(&self) -> Option<String> {
        let Self { used, skipped } = self;
        (used + skipped > 0).then(|| {
            format!("{}: {skipped} skipped, {used} used in part", counted(used + skipped, "incomplete way"))
        })
    }
}

fn area_of(polygons: &[Polygon]) -> f64 {
    polygons.iter().map(Polygon::area).sum()
}

/// The part of a shape that is in the frame, to the centimetre and repaired.
fn within(frame: Bounds, shape: Vec<Polygon>) -> Vec<Polygon> {
    let is_inside = frame.union(index::bounds_of(&shape)) == frame;
    let shape = if is_inside { shape } else { intersection(&shape, &[border::outline(frame)]) };
    let rounded: Vec<Polygon> = shape.iter().map(|polygon| polygon.map(projection::rounded)).collect();
    union(&rounded)
}
