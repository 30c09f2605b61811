//! Where things go in a picture. Pixels count right and down from its top left corner.

use crowdsmith_geometry::{Bounds, Point};

use super::PictureOptions;
use super::options::SIDE;
use super::stage::Medium;

/// Lengths of text and marks are given for a picture this wide, and scale with it.
const REFERENCE_WIDTH: f64 = 960.0;
const HEADER: f64 = 46.0;
const FOOTER: f64 = 62.0;
/// Around a whole floor, so that marks on its edge are not cut.
const MARGIN: f64 = 16.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub width: u32,
    pub height: u32,
    /// Pixels in one unit of text and marks.
    pub unit: f64,
    /// The pixels between the header and the footer.
    pub map: Bounds,
    /// Pixels in a metre.
    pub scale: f64,
    centre: Point,
}

impl Layout {
    /// Fits the view that was asked for, or else the whole `plan`.
    pub fn new(plan: Bounds, options: &PictureOptions, medium: Medium) -> Self {
        let view = options.view.unwrap_or(plan);
        let size = view.size().max(Point::splat(0.1));
        let margin = if options.view.is_some() { 0.0 } else { 2.0 * MARGIN };
        let (width, height, unit) = picture_size(size, margin, options, medium);
        let map = Bounds {
            min: Point::new(0.0, (HEADER * unit).round()),
            max: Point::new(width, height - (FOOTER * unit).round()),
        };
        let scale = ((map.size() - margin * unit) / size).min_element();
        Self { width: width as u32, height: height as u32, unit, map, scale, centre: view.centre() }
    }

    /// Where a point of the plan is drawn.
    #[inline]
    pub fn pixel(&self, point: Point) -> Point {
        self.map.centre() + (point - self.centre) * Point::new(self.scale, -self.scale)
    }

    /// Where a rectangle of the plan is drawn.
    pub fn pixels(&self, bounds: Bounds) -> Bounds {
        Bounds::around([self.pixel(bounds.min), self.pixel(bounds.max)])
    }

    /// The left and right ends of a line of text.
    pub fn text_span(&self) -> [f64; 2] {
        [MARGIN * self.unit, f64::from(self.width) - MARGIN * self.unit]
    }
}

/// The width, the height and the unit. A side that was not given follows the shape of the view.
fn picture_size(view: Point, margin: f64, options: &PictureOptions, medium: Medium) -> (f64, f64, f64) {
    let usual = match medium {
        Medium::Png => 1440.0,
        Medium::Gif => 960.0,
    };
    let (width, height) = (options.width.map(f64::from), options.height.map(f64::from));
    let unit_for = |side: f64| (side / REFERENCE_WIDTH).max(0.7);
    let unit = match (width, height) {
        (Some(width), Some(height)) => unit_for(width.min(2.5 * height)),
        _ => unit_for(width.or(height).unwrap_or(usual)),
    };
    let trim = Point::new(margin, margin + HEADER + FOOTER) * unit;
    let width_for = |height: f64| (height - trim.y) * view.x / view.y + trim.x;
    let height_for = |width: f64| (width - trim.x) * view.y / view.x + trim.y;
    let (width, height) = match (width, height) {
        (Some(width), Some(height)) => (width, height),
        (Some(width), None) => (width, height_for(width).clamp(0.25 * width, 2.0 * width)),
        (None, Some(height)) => (width_for(height).clamp(0.7 * height, 4.0 * height), height),
        (None, None) => {
            let tallest = 1.2 * usual;
            (width_for(tallest).clamp(0.7 * usual, usual), height_for(usual).clamp(0.25 * usual, tallest))
        }
    };
    let side = |side: f64| side.round().clamp(f64::from(*SIDE.start()), f64::from(*SIDE.end()));
    (side(width), side(height), unit)
}
