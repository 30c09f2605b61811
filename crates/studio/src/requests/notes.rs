//! What lies on the plan but is no part of the scene.

use crowdsmith_geometry::{Point, Polygon};
use crowdsmith_scene::limits;
use serde::Deserialize;

use super::{Handle, Turn};
use crate::protocol::{Gauge, GaugeKind, Placement, Refused, Xy};
use crate::refusal::{Outcome, require};
use crate::session::Session;
use crate::viewer::ViewerId;

const MOST_GAUGES: usize = 32;
const MOST_POINTS: usize = 1000;
/// In m².
const LEAST_AREA: f64 = 0.01;

/// Replaces all gauges, as one undo step. Those that stay the same keep their readings.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct SetGauges {
    pub gauges: Vec<Gauge>,
}

impl Handle for SetGauges {
    const TURN: Turn = Turn::InOrder;

    fn handle(self, session: &mut Session, _: ViewerId) -> Outcome {
        require(self.gauges.len() <= MOST_GAUGES, "at most 32 lines and areas can be measured at once")?;
        for (index, gauge) in self.gauges.iter().enumerate() {
            require(
                self.gauges[..index].iter().all(|other| other.id != gauge.id),
                "two measurements have the same name",
            )?;
            check(gauge)?;
        }
        session.work.set_gauges(self.gauges);
        Ok(())
    }
}

/// Moves or scales the picture that was uploaded.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct PlaceBackground {
    pub placement: Placement,
}

impl Handle for PlaceBackground {
    const TURN: Turn = Turn::AtOnce;

    fn handle(self, session: &mut Session, _: ViewerId) -> Outcome {
        let Placement { origin, metres_per_pixel, opacity } = self.placement;
        require(is_in_reach(&origin), "the picture lies too far out")?;
        require((1e-6..=1e4).contains(&metres_per_pixel), "a pixel must be from 0.001 mm to 10 km wide")?;
        require((0.0..=1.0).contains(&opacity), "the opacity must be from 0 to 1")?;
        let picture =
            session.work.picture.as_mut().ok_or_else(|| Refused::invalid("there is no picture to place"))?;
        picture.placement = Some(self.placement);
        Ok(())
    }
}

/// Takes the picture away.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "object"))]
pub struct RemoveBackground {}

impl Handle for RemoveBackground {
    const TURN: Turn = Turn::AtOnce;

    fn handle(self, session: &mut Session, _: ViewerId) -> Outcome {
        session.work.picture = None;
        Ok(())
    }
}

fn check(gauge: &Gauge) -> Outcome {
    require((2..=MOST_POINTS).contains(&gauge.points.len()), "a measurement needs from 2 to 1,000 points")?;
    require(gauge.points.iter().all(is_in_reach), "the measurement lies too far out")?;
    let area = || Polygon::new(gauge.points.iter().copied().map(Point::from).collect()).area();
    require(
        gauge.kind == GaugeKind::Flow || area() >= LEAST_AREA,
        "density needs an area of at least 0.01 m²",
    )
}

fn is_in_reach(point: &Xy) -> bool {
    point.iter().all(|value| value.abs() <= limits::COORDINATE)
}
