//! Water, streets and open spaces as regions.

use crowdsmith_geometry::{Bounds, Polygon};
use crowdsmith_scene::Region;

use super::areas::Area;
use super::lines::Line;
use super::names::UniqueIds;
use super::roles::{AreaRole, LineRole, Surface};
use super::within;

/// A region for each element, named after its kind and id, with the finer kinds after the broader.
/// Water, which is an obstacle as well, comes first and is numbered, since the sea is no element.
pub(super) fn collect(water: &[Vec<Polygon>], areas: &[Area], lines: &[Line], frame: Bounds) -> Vec<Region> {
    let of_areas = areas.iter().filter_map(|area| match area.role {
        AreaRole::Ground(surface) => Some((surface, area.element.clone(), area.polygons.clone())),
        _ => None,
    });
    let of_lines = lines.iter().filter_map(|line| match line.role {
        LineRole::Street(surface) => Some((surface, format!("w{}", line.way), line.band(0.0))),
        _ => None,
    });
    let mut found: Vec<_> = of_areas.chain(of_lines).collect();
    found.sort_by_key(|&(surface, ..)| surface);

    let mut ids = UniqueIds::default();
    let region = |(surface, element, shape): (Surface, String, _)| {
        let shape = within(frame, shape);
        (!shape.is_empty())
            .then(|| Region::new(ids.claim(&format!("{} {element}", surface.name())), shape, surface.name()))
    };
    let water = (1..)
        .zip(water)
        .map(|(number, shape)| Region::new(format!("water-{number}"), shape.clone(), "water"));
    water.chain(found.into_iter().filter_map(region)).collect()
}
