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
/// Above each of several floors, and between those that are side by side.
const HEADING: f64 = 24.0;
const GUTTER: f64 = 6.0;
/// The width of a screen or a page over its height.
const SCREEN_SHAPE: f64 = 1.25;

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

/// How a picture is divided among floors, which all show the same view at the same scale.
pub(super) struct Grid {
    /// Its map is all that lies between the header and the footer.
    pub whole: Layout,
    /// In reading order.
    pub panels: Vec<Layout>,
    /// The pixels above each panel that are kept for its heading.
    pub heading: f64,
}

impl Grid {
    /// Fits the view that was asked for, or else the whole `plan`, so many times.
    pub fn new(plan: Bounds, floors: usize, options: &PictureOptions, medium: Medium) -> Self {
        let with = |columns| Self::with_columns(plan, floors, columns, options, medium);
        // Where the size is free, a picture is judged by the scale at which it fits a screen.
        let merit = |Self { whole, .. }: &Self| match options.width.and(options.height) {
            Some(_) => whole.scale,
            None => whole.scale / f64::from(whole.width).max(SCREEN_SHAPE * f64::from(whole.height)),
        };
        (2..=floors)
            .map(with)
            .fold(with(1), |best, next| if merit(&next) > merit(&best) { next } else { best })
    }

    fn with_columns(
        plan: Bounds,
        floors: usize,
        columns: usize,
        options: &PictureOptions,
        medium: Medium,
    ) -> Self {
        let view = options.view.unwrap_or(plan);
        let size = view.size().max(Point::splat(0.1));
        let cells = Point::new(columns as f64, floors.div_ceil(columns) as f64);
        let margin = if options.view.is_some() { 0.0 } else { 2.0 * MARGIN };
        let trim = if floors > 1 { Point::new(GUTTER, HEADING) } else { Point::ZERO };
        let (width, height, unit) = picture_size(size * cells, (trim + margin) * cells, options, medium);
        let map = Bounds {
            min: Point::new(0.0, (HEADER * unit).round()),
            max: Point::new(width, height - (FOOTER * unit).round()),
        };
        let trim = (trim * unit).min(map.size() / cells / 3.0).round();
        let pitch = ((map.size() + trim.with_y(0.0)) / cells).floor();
        let room = pitch - trim;
        let scale = ((room - margin * unit).max(room / 2.0) / size).min_element();
        let whole =
            Layout { width: width as u32, height: height as u32, unit, map, scale, centre: view.centre() };
        let panel = |place: usize| {
            let min = map.min
                + pitch * Point::new((place % columns) as f64, (place / columns) as f64)
                + trim.with_x(0.0);
            whole.with_map(Bounds { min, max: min + room })
        };
        Self { whole, panels: (0..floors).map(panel).collect(), heading: trim.y }
    }
}

impl Layout {
    /// The same view and scale in other pixels.
    pub fn with_map(self, map: Bounds) -> Self {
        Self { map, ..self }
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
fn picture_size(view: Point, margins: Point, options: &PictureOptions, medium: Medium) -> (f64, f64, f64) {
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
    let trim = (margins + Point::new(0.0, HEADER + FOOTER)) * unit;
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
