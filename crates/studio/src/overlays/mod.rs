//! What the server can draw over the plan. An overlay is a module with `draw`, and a line in the list below.

use crowdsmith_geometry::Point;
use serde::{Deserialize, Serialize};

use crate::protocol::{Drawing, Xy};
use crate::viewer::Sight;

// Declared outside the macro, or rustfmt would not find them.
mod density;
mod ground;
mod mesh;
mod routes;

macro_rules! overlays {
    ($($variant:ident => $module:ident,)*) => {
        /// Something that the server can draw over the plan.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        #[cfg_attr(test, derive(ts_rs::TS))]
        #[serde(rename_all = "snake_case")]
        pub enum Overlay {
            $($variant,)*
        }

        impl Overlay {
            pub fn draw(self, sight: &Sight) -> Drawing {
                match self {
                    $(Self::$variant => $module::draw(sight),)*
                }
            }
        }
    };
}

overlays! {
    Ground => ground,
    Mesh => mesh,
    Routes => routes,
    Density => density,
}

/// To the millimetre, which halves its text.
pub fn rounded(point: Point) -> Xy {
    ((point * 1000.0).round() / 1000.0).to_array()
}
