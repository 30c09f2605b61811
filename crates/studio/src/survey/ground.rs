//! The ground at one moment, and its corridor map.

use std::cell::OnceCell;
use std::sync::Arc;

use crowdsmith_corridor::{Axis, AxisLine, CorridorMap};
use crowdsmith_engine::Simulation;
use crowdsmith_geometry::{Bounds, Point};
use crowdsmith_planning::Site;
use crowdsmith_scene::Scene;

/// How far a drawn medial axis may stray from its curves, in metres.
const TOLERANCE: f64 = 0.01;

/// The scene at a time. Two are equal if no edit and no window of time lies between them.
#[derive(Clone)]
pub struct Moment {
    pub(super) scene: Arc<Scene>,
    pub(super) time: f64,
    revision: u64,
}

impl PartialEq for Moment {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.scene, &other.scene) && self.revision == other.revision
    }
}

impl Moment {
    pub fn of(simulation: &Simulation) -> Self {
        Self {
            scene: Arc::clone(simulation.scene()),
            time: simulation.time(),
            revision: simulation.revision(),
        }
    }
}

/// What a page looks at.
#[derive(Clone, Copy, PartialEq)]
pub struct Outlook {
    pub floor: usize,
    pub bounds: Bounds,
    pub eye: Option<Point>,
}

/// The ground of a moment, with the barriers that then stand. Each part is worked out when it is first needed.
pub struct Survey {
    moment: Moment,
    pub site: Site,
    axis: OnceCell<Axis>,
    axis_lines: OnceCell<Vec<AxisLine>>,
}

impl Survey {
    /// The one that was kept, if the ground has not changed since.
    pub fn of<'a>(moment: &Moment, kept: &'a mut Option<Self>) -> &'a Self {
        kept.take_if(|survey| survey.moment != *moment);
        kept.get_or_insert_with(|| Self {
            moment: moment.clone(),
            site: Site::new(&moment.scene, moment.time),
            axis: OnceCell::new(),
            axis_lines: OnceCell::new(),
        })
    }

    /// The floors whose plans show a layer: itself, or those at the ends of a connection.
    pub fn floors_of(&self, layer: u32) -> [usize; 2] {
        let scene = self.site.scene();
        let connection = self.site.connection(layer).and_then(|index| scene.connections.get(index));
        connection.and_then(|connection| scene.floors_of(connection)).unwrap_or([layer as usize; 2])
    }

    pub fn map(&self) -> &CorridorMap {
        self.site.planners().corridor_map()
    }

    pub fn axis(&self) -> &Axis {
        self.axis.get_or_init(|| self.map().axis())
    }

    pub fn axis_lines(&self) -> &[AxisLine] {
        self.axis_lines.get_or_init(|| self.map().axis_lines(TOLERANCE))
    }
}
