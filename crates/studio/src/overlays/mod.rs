//! What the server can draw over the plan. An overlay is a module with `draw`, and a line in the list below.

use crowdsmith_geometry::{Point, Polygon};
use serde::{Deserialize, Serialize};

use crate::protocol::{Drawing, Xy};
use crate::survey::{Outlook, Study, Survey};
use crate::viewer::Sight;

// Declared outside the macro, or rustfmt would not find them.
mod density;
mod flow;
mod ground;
mod medial_axis;
mod mesh;
mod routes;
mod visibility;

/// How an overlay is drawn.
pub enum Drawer {
    /// Between two steps of the run, so it must be quick.
    Run(fn(&Sight) -> Drawing),
    /// From the corridor map, on a thread of its own.
    Survey(fn(&Survey, &Outlook) -> Drawing),
    /// From the plan of the flow, on another.
    Flow(fn(&Study, &Outlook) -> Drawing),
}

macro_rules! drawing_function {
    ($module:ident) => {
        $module::draw
    };
    ($module:ident $part:ident) => {
        $module::$part
    };
}

macro_rules! overlays {
    ($($variant:ident => $drawer:ident($module:ident $(::$part:ident)?),)*) => {
        /// Something that the server can draw over the plan.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        #[cfg_attr(test, derive(ts_rs::TS))]
        #[serde(rename_all = "snake_case")]
        pub enum Overlay {
            $($variant,)*
        }

        impl Overlay {
            pub fn drawer(self) -> Drawer {
                match self {
                    $(Self::$variant => Drawer::$drawer(drawing_function!($module $($part)?)),)*
                }
            }
        }
    };
}

overlays! {
    Ground => Run(ground),
    Mesh => Run(mesh),
    Routes => Run(routes),
    Density => Run(density),
    MedialAxis => Survey(medial_axis),
    Visibility => Survey(visibility),
    // They are sent in this order, so those that need no field come first.
    MinimumCut => Flow(flow::cut),
    FlowRoutes => Flow(flow::routes),
    Signs => Flow(flow::signs),
    FlowField => Flow(flow::field),
    Flowlines => Flow(flow::flowlines),
    ReebGraph => Flow(flow::graph),
}

/// To the millimetre, which halves its text.
pub fn rounded(point: Point) -> Xy {
    ((point * 1000.0).round() / 1000.0).to_array()
}

fn rings_of(polygon: &Polygon) -> Vec<Vec<Xy>> {
    polygon.rings.iter().map(|ring| ring.iter().copied().map(rounded).collect()).collect()
}
