//! A scene's capacity, its bottleneck and its signs, without a run.

use std::fmt;
use std::ops::RangeInclusive;
use std::path::Path;

use crowdsmith_planning::{Assumptions, Evacuation};
use crowdsmith_scene::limits;

use crate::{Error, ErrorKind, FlowLayer, FlowReport, PictureOptions, Rendered, Scene, Time, Widening};

const SPECIFIC_FLOW: RangeInclusive<f64> = 0.1..=10.0;
const SIGHT: RangeInclusive<f64> = 1.0..=1000.0;

/// Whose flow is studied, when, and on what assumptions.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FlowOptions {
    /// The id of a flow plan. The default is the flow from all crowds and entrances to their exits.
    pub plan: Option<String>,
    /// The id of a profile whose body, speed and weights count, in place of the sources' own.
    pub profile: Option<String>,
    /// The moment whose barriers, regions and connections count. The default is time 0.
    pub at: Option<Time>,
    /// The persons a second that a metre of width passes, from 0.1 to 10. The default is 1.9.
    pub specific_flow: Option<f64>,
    /// How far a sign can be seen, from 1 to 1,000 m. The default is 30.
    pub sight: Option<f64>,
}

/// The greatest flow from a scene's sources to its exits.
///
/// ```
/// use crowdsmith::{Crowd, Exit, Floor, Flow, FlowOptions, Scene, Shape};
///
/// let floor = Floor::new("ground")
///     .with_walkable(Shape::rectangle([0.0, 0.0], [20.0, 10.0]))
///     .with_obstacle(Shape::rectangle([10.0, 0.0], [11.0, 8.0]));
/// let scene = Scene::new()
///     .with_floor(floor)
///     .with_exit(Exit::new("street", Shape::rectangle([19.0, 0.0], [20.0, 10.0])))
///     .with_crowd(Crowd::new("guests", Shape::rectangle([0.0, 0.0], [6.0, 10.0]), 100));
/// let flow = Flow::new(&scene, &FlowOptions::default())?;
/// assert!((flow.report().capacity - 2.0).abs() < 0.01);
/// # Ok::<(), crowdsmith::Error>(())
/// ```
pub struct Flow {
    evacuation: Evacuation,
    seconds: f64,
}

impl Flow {
    /// Refuses a scene that is at fault or has no source or no exit, and options that are out of range.
    pub fn new(scene: &Scene, options: &FlowOptions) -> Result<Self, Error> {
        let errors: Vec<_> = scene.validate().into_iter().filter(|fault| fault.is_error()).collect();
        if !errors.is_empty() {
            return Err(Error::of_faults(errors));
        }
        let (seconds, usual) = (options.at.map_or(0.0, |time| scene.seconds(time)), Assumptions::default());
        let assumptions = Assumptions {
            plan: options.plan.clone(),
            profile: options.profile.clone(),
            specific_flow: options.specific_flow.unwrap_or(usual.specific_flow),
            sight: options.sight.unwrap_or(usual.sight),
        };
        for (name, value, range, unit) in [
            ("the specific flow", assumptions.specific_flow, SPECIFIC_FLOW, "persons/(m s)"),
            ("the range of sight", assumptions.sight, SIGHT, "m"),
            ("the time since the scene's start", seconds, limits::TIME, "s"),
        ] {
            if !range.contains(&value) {
                let (least, most) = range.into_inner();
                return Err(refusal(format!("{name} must be from {least} to {most} {unit}, not {value:?}")));
            }
        }
        Ok(Self { evacuation: Evacuation::new(scene, seconds, assumptions).map_err(refusal)?, seconds })
    }

    /// The scene at the moment of the study, whose floors the report counts.
    pub fn scene(&self) -> &Scene {
        self.evacuation.scene()
    }

    /// The capacity, the minimum cut, the routes and the signs.
    pub fn report(&self) -> &FlowReport {
        self.evacuation.report()
    }

    /// Widens each of the `most` narrowest openings of the cut in turn, and plans again. The best comes first.
    pub fn widenings(&self, most: usize) -> Vec<Widening> {
        self.evacuation.widenings(most)
    }

    /// Draws these layers on the map as a PNG.
    pub fn render(
        &self,
        layers: &[FlowLayer],
        out: impl AsRef<Path>,
        options: &PictureOptions,
    ) -> Result<Rendered, Error> {
        let (moment, views) = ((self.scene(), self.seconds), || self.evacuation.views());
        Ok(crowdsmith_analysis::render_flow(moment, self.report(), views, layers, out.as_ref(), options)?)
    }
}

impl fmt::Debug for Flow {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Flow").field("capacity", &self.report().capacity).finish_non_exhaustive()
    }
}

fn refusal(cause: String) -> Error {
    Error::new(ErrorKind::Argument, cause)
}
