//! The layers that join floors: connections and lifts.

use crowdsmith_geometry::{Bounds, Polygon, Segment};
use crowdsmith_scene::{Active, ConnectionKind};

use super::{Map, path, window};
use crate::picture::canvas::segments_path;
use crate::picture::colours::{BARRIER, Colour, FAINT_INK, FAR_WALL, LIFT, NEAR_WALL, connection_tint};
use crate::picture::legend::Swatch;
use crate::symbols::{Opening, lift_cross};

/// Treads that are closer than this many units would merge into grey.
const CLOSEST_TREADS: f64 = 3.5;

impl Map<'_> {
    pub(super) fn connections(&mut self, openings: &[Opening]) {
        for opening in openings {
            let (connection, footprint) = (opening.connection, opening.flight.footprint());
            if !self.is_in_view(Bounds::around(footprint.iter().flat_map(Polygon::points))) {
                continue;
            }
            let tint = connection_tint(connection.kind);
            self.canvas.fill(&path(self.layout, footprint), tint, 1.0);
            self.segments(opening.treads(self.metres(CLOSEST_TREADS)), FAR_WALL, 0.8);
            self.segments(opening.sides(), NEAR_WALL, 0.5 + 1.1 * f64::from(self.nearness()));
            opening.arrow().iter().for_each(|line| self.track(line, FAINT_INK));
            if self.is_shut(&connection.active) {
                self.segments([opening.mouth()], BARRIER, 3.0);
                self.explain("shut", Swatch::Patch, BARRIER);
            }
            let label = match connection.kind {
                ConnectionKind::Level => "passage".to_owned(),
                kind => kind.to_string(),
            };
            self.explain(&label, Swatch::Patch, tint);
        }
    }

    pub(super) fn lifts(&mut self) {
        let id = &self.scene.floors[self.floor].id;
        for lift in self.scene.lifts.iter().filter(|lift| lift.floors.contains(id)) {
            if self.is_in_view(lift.shape.bounds()) {
                let (label, colour) =
                    if self.is_shut(&lift.active) { ("shut", BARRIER) } else { ("lift", LIFT) };
                self.tint(&lift.shape, colour, 0.14);
                self.segments(lift_cross(&lift.shape), colour, 0.8);
                self.explain(label, Swatch::Patch, colour);
            }
        }
    }

    fn is_shut(&self, active: &Option<Active>) -> bool {
        self.seconds.is_some_and(|seconds| !self.scene.is_active(active, seconds))
    }

    /// The width is in units.
    fn segments(&mut self, segments: impl IntoIterator<Item = Segment>, colour: Colour, width: f64) {
        let layout = self.layout;
        let in_pixels = segments
            .into_iter()
            .map(|segment| Segment::new(layout.pixel(segment.from), layout.pixel(segment.to)));
        self.canvas.stroke(&segments_path(in_pixels, window(layout)), colour, width * layout.unit);
    }
}
