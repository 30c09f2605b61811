//! Which part of the Earth is imported, and where its nodes lie in metres.

use crowdsmith_geometry::{Bounds, Point};
use crowdsmith_scene::limits;

use super::data::{Id, MapData};
use super::projection::Projection;
use crate::import::{BoundingBox, Refusal};

/// How far round the frame, in degrees, shores are followed to learn which side of them the frame is on.
const SURROUNDINGS: f64 = 0.1;

/// The shortest side of a map, in metres.
const LEAST_SIZE: f64 = 1.0;

pub(super) struct Sheet<'a> {
    pub map: &'a MapData,
    pub projection: Projection,
    /// The outline of the ground.
    pub frame: Bounds,
    /// What the file covers of the frame and its surroundings. Missing nodes lie beyond it.
    pub cover: Bounds,
    /// Whether ways were cut at the file's bounds, rather than kept whole.
    pub is_cropped: bool,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(
        map: &'a MapData,
        bbox: Option<BoundingBox>,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Refusal> {
        if map.nodes.is_empty() {
            return Err(Refusal::new(
                "the map has no nodes; an Overpass query must ask for them, as with `out geom`",
            ));
        }
        let extent = Bounds::around(map.nodes.values().copied());
        // Some tools claim the whole world, or leave the bounds of another file.
        let stated = map
            .bounds
            .filter(|&bounds| bounds.intersects(&extent) && (bbox.is_some() || fit(bounds).is_ok()));
        let covered = stated.unwrap_or(extent);
        let degrees = match bbox {
            Some(bbox) => chosen(bbox, covered, stated.is_some(), warnings)?,
            None => covered,
        };
        let (projection, frame) = fit(degrees)?;
        let cover = projection.rectangle_within(degrees.grown(SURROUNDINGS).intersection(covered));
        let is_cropped = covered.grown(1e-6).union(extent) == covered.grown(1e-6);
        Ok(Self {
            map,
            projection,
            frame,
            cover: cover.map_or(frame, |cover| cover.union(frame)),
            is_cropped,
        })
    }

    pub(super) fn place(&self, node: Id) -> Option<Point> {
        self.projection.project(*self.map.nodes.get(&node)?)
    }
}

fn chosen(
    bbox: BoundingBox,
    covered: Bounds,
    is_stated: bool,
    warnings: &mut Vec<String>,
) -> Result<Bounds, Refusal> {
    let (shared, map) = (bbox.degrees.intersection(covered), BoundingBox { degrees: covered });
    if shared.is_empty() {
        return Err(Refusal::new(format!(
            "the bounding box {bbox} is outside the map, which covers {map} (WEST,SOUTH,EAST,NORTH)"
        )));
    }
    if !is_stated {
        return Ok(bbox.degrees);
    }
    if shared.grown(1e-4).union(bbox.degrees) != shared.grown(1e-4) {
        warnings.push(format!("the bounding box was trimmed to the map, which covers {map}"));
    }
    Ok(shared)
}

fn fit(degrees: Bounds) -> Result<(Projection, Bounds), Refusal> {
    let projection = Projection::about((degrees.centre() * 1e7).round() / 1e7);
    let bbox = BoundingBox { degrees };
    match projection.rectangle_within(degrees).filter(|frame| frame.size().max_element() <= limits::EXTENT) {
        None => Err(Refusal::new(format!(
            "the area {bbox} is more than {} km across; choose a part of it with --bbox WEST,SOUTH,EAST,NORTH",
            limits::EXTENT / 1000.0
        ))),
        Some(frame) if frame.size().min_element() < LEAST_SIZE => {
            Err(Refusal::new(format!("the area {bbox} is less than {LEAST_SIZE} m across")))
        }
        Some(frame) => Ok((projection, frame)),
    }
}
