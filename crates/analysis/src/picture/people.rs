//! Draws people straight into the pixels: an animation has millions of them, far too many for paths.

use crowdsmith_geometry::Point;

use super::canvas::{Canvas, blend};
use super::colours::{Colour, PAPER};
use super::layout::Layout;
use super::stage::Medium;

/// From this radius, in pixels, a person has a rim and an arrowhead.
const DETAILED: f32 = 3.5;

pub(super) struct Figure {
    /// In the plan.
    pub position: Point,
    pub heading: Option<[f32; 2]>,
    /// In metres.
    pub radius: f64,
    pub colour: Colour,
}

pub(super) struct Stamp {
    layout: Layout,
    /// In pixels.
    least_radius: f64,
    /// Dots on whole pixels do not shimmer as they move, and compress far better.
    sharp_dots: bool,
}

impl Stamp {
    /// The fewer people there are, the larger a dot must be for the eye to find it.
    pub fn new(layout: Layout, medium: Medium, head_count: usize) -> Self {
        let least_radius = (3.6 - 0.6 * (head_count.max(100) as f64).log10()).max(1.0) * layout.unit;
        Self { layout, least_radius: least_radius.max(1.0), sharp_dots: medium == Medium::Gif }
    }

    pub fn draw(&self, canvas: &mut Canvas, figure: &Figure) {
        let true_radius = figure.radius * self.layout.scale;
        let (mut centre, mut radius) =
            (self.layout.pixel(figure.position), true_radius.max(self.least_radius));
        let detailed = true_radius >= DETAILED.into();
        let sharp = self.sharp_dots && !detailed;
        if sharp {
            radius = (2.0 * radius).round() / 2.0;
            centre = (centre - radius).round() + radius;
        }
        let reach = if sharp { radius } else { radius + 0.5 };
        let from = (centre - reach).floor().max(self.layout.map.min);
        let until = (centre + reach).ceil().min(self.layout.map.max);
        if !(centre.is_finite() && from.cmplt(until).all()) {
            return;
        }
        let (width, radius) = (canvas.width(), radius as f32);
        let pixels = canvas.pixels_mut();
        for y in from.y as usize..until.y as usize {
            for x in from.x as usize..until.x as usize {
                // From the centre to the middle of the pixel, with y up as in the plan.
                let offset = [(x as f64 + 0.5 - centre.x) as f32, (centre.y - y as f64 - 0.5) as f32];
                let depth = radius - (offset[0] * offset[0] + offset[1] * offset[1]).sqrt();
                let opacity = if sharp { f32::from(depth >= 0.0) } else { coverage(depth) };
                if opacity > 0.0 {
                    let colour =
                        if detailed { body_colour(figure, offset, radius, depth) } else { figure.colour };
                    blend(&mut pixels[y * width + x], colour, opacity);
                }
            }
        }
    }
}

/// How much of a pixel lies in a shape when its middle is `depth` pixels inside.
#[inline]
fn coverage(depth: f32) -> f32 {
    (depth + 0.5).clamp(0.0, 1.0)
}

fn body_colour(figure: &Figure, [x, y]: [f32; 2], radius: f32, depth: f32) -> Colour {
    let colour = figure.colour.rim().mixed(figure.colour, coverage(depth - (0.08 * radius).max(0.6)));
    let Some([forward_x, forward_y]) = figure.heading else { return colour };
    let (ahead, aside) = (x * forward_x + y * forward_y, (y * forward_x - x * forward_y).abs());
    // An arrowhead: two slanting sides that meet at the tip, and a notched back.
    let inside_side = 0.5 * (0.72 * radius - ahead) - 0.87 * aside;
    let inside_back = 0.89 * (ahead + 0.05 * radius) + 0.45 * aside;
    colour.mixed(PAPER, 0.9 * coverage(inside_side.min(inside_back)))
}
