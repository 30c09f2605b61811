//! Plans in well-known text, in metres: polygons are the ground, and lines are thin walls.

use crowdsmith_geometry::{Bounds, Polygon, polygons_from_wkt, union};
use crowdsmith_scene::{Floor, Scene, Shape, limits};

use super::{ImportOptions, Imported, Refusal, counted, text_of};

/// A plan with less ground than this, in m², holds nobody and was not drawn in metres.
const LEAST_AREA: f64 = 0.1;

pub(super) fn read(bytes: &[u8], options: &ImportOptions) -> Result<Imported, Refusal> {
    let (text, mut warnings) = text_of(bytes);
    let polygons =
        polygons_from_wkt(&text).map_err(|error| Refusal::at(&text, error.offset, error.message))?;
    let is_line = |polygon: &Polygon| polygon.rings.first().is_none_or(|outline| outline.len() < 3);
    let (walls, ground): (Vec<_>, Vec<_>) = polygons.into_iter().partition(is_line);
    if ground.is_empty() {
        return Err(Refusal::new("there is no polygon to walk on; a plan needs a POLYGON or a MULTIPOLYGON"));
    }
    let area = area_of(&ground)?;
    let size = Bounds::around(ground.iter().flat_map(Polygon::points)).size();

    if options.bbox.is_some() {
        warnings.push("the bounding box was ignored, as a WKT plan has no place on Earth".into());
    }
    if ground.iter().map(Polygon::area).sum::<f64>() > 1.001 * area {
        warnings.push("polygons overlap, and all of them count as ground; draw an obstacle as a hole".into());
    }
    let holes = ground.iter().map(|polygon| polygon.rings.len() - 1).sum();
    let mut notes = vec![format!(
        "{} with {}: {area:.0} m² within {:.1} by {:.1} m",
        counted(ground.len(), "polygon"),
        counted(holes, "hole"),
        size.x,
        size.y
    )];
    if !walls.is_empty() {
        notes.push(format!("{} from lines", counted(walls.len(), "thin wall")));
    }

    let mut floor = Floor::new("ground");
    floor.walkable = ground.into_iter().map(Shape::from).collect();
    floor.obstacles = walls.into_iter().map(Shape::from).collect();
    Ok(Imported { scene: Scene::new().with_floor(floor), notes, warnings })
}

/// The area in m², if the plan's size is believable in metres.
fn area_of(ground: &[Polygon]) -> Result<f64, Refusal> {
    let bounds = Bounds::around(ground.iter().flat_map(Polygon::points));
    let (extent, reach) = (bounds.size().max_element(), bounds.min.abs().max(bounds.max.abs()).max_element());
    let doubt = if reach > limits::COORDINATE {
        format!("a coordinate is {reach:e} from zero, and the limit is {:e}", limits::COORDINATE)
    } else if extent > limits::EXTENT {
        format!("the plan is {extent:.0} m across, and the limit is {}", limits::EXTENT)
    } else {
        let area: f64 = union(ground).iter().map(Polygon::area).sum();
        if area >= LEAST_AREA {
            return Ok(area);
        }
        format!("the plan covers less than {LEAST_AREA} m²")
    };
    Err(Refusal::new(format!("{doubt}; coordinates must be in metres, not degrees or millimetres")))
}
