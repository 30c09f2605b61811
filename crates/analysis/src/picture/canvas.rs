//! An opaque picture, and shapes on it in pixels.

use crowdsmith_geometry::{Bounds, Point, Segment};
use tiny_skia::{FillRule, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, Transform};

use super::PictureError;
use super::colours::{Colour, PAPER};

#[derive(Clone)]
pub(super) struct Canvas {
    pixmap: Pixmap,
}

impl Canvas {
    pub fn new(width: u32, height: u32) -> Result<Self, PictureError> {
        let pixmap = Pixmap::new(width, height).ok_or_else(|| PictureError::encoding("it has no size"))?;
        let mut canvas = Self { pixmap };
        canvas.clear(PAPER);
        Ok(canvas)
    }

    pub fn clear(&mut self, Colour([red, green, blue]): Colour) {
        self.pixmap.fill(tiny_skia::Color::from_rgba8(red, green, blue, 255));
    }

    pub fn width(&self) -> usize {
        self.pixmap.width() as usize
    }

    /// Red, green, blue and 255, row by row.
    pub fn pixels(&self) -> &[[u8; 4]] {
        self.pixmap.data().as_chunks().0
    }

    pub fn pixels_mut(&mut self) -> &mut [[u8; 4]] {
        self.pixmap.data_mut().as_chunks_mut().0
    }

    /// Fills by the non-zero rule, so holes must run against their outlines.
    pub fn fill(&mut self, path: &Option<Path>, colour: Colour, opacity: f32) {
        if let Some(path) = path {
            self.pixmap.fill_path(
                path,
                &paint(colour, opacity),
                FillRule::Winding,
                Transform::identity(),
                None,
            );
        }
    }

    pub fn stroke(&mut self, path: &Option<Path>, colour: Colour, width: f64) {
        let stroke = Stroke { width: width as f32, line_join: LineJoin::Round, ..Stroke::default() };
        if let Some(path) = path {
            self.pixmap.stroke_path(path, &paint(colour, 1.0), &stroke, Transform::identity(), None);
        }
    }

    /// A rectangle on whole pixels, so that its edges are sharp.
    pub fn rectangle(&mut self, one: Point, other: Point, colour: Colour) {
        let size = Point::new(self.pixmap.width().into(), self.pixmap.height().into());
        let Bounds { min, max } =
            Bounds::around([one, other].map(|corner| corner.round().clamp(Point::ZERO, size)));
        let (Colour([red, green, blue]), width) = (colour, self.width());
        for row in self.pixels_mut().chunks_mut(width).take(max.y as usize).skip(min.y as usize) {
            row[min.x as usize..max.x as usize].fill([red, green, blue, 255]);
        }
    }

    /// Copies the whole of a canvas that fits within this one at `corner`.
    pub fn paste(&mut self, part: &Self, corner: Point) {
        let (width, left) = (self.width(), corner.x as usize);
        let rows = self.pixels_mut().chunks_mut(width).skip(corner.y as usize);
        for (row, part) in rows.zip(part.pixels().chunks(part.width())) {
            row[left..left + part.len()].copy_from_slice(part);
        }
    }

    /// The first so many rows.
    pub fn top(&self, height: u32) -> Result<Self, PictureError> {
        let mut top = Self::new(self.pixmap.width(), height)?;
        top.paste(self, Point::ZERO);
        Ok(top)
    }

    /// Copies the inside of a [`pill`] from a canvas of the same size.
    pub fn copy_pill(&mut self, from: &Self, bounds: Bounds) {
        let (width, radius) = (self.width(), bounds.size().y / 2.0);
        let spine = bounds.grown(-radius);
        for y in bounds.min.y as usize..(bounds.max.y.ceil() as usize).min(self.pixmap.height() as usize) {
            for x in bounds.min.x as usize..(bounds.max.x.ceil() as usize).min(width) {
                let middle = Point::new(x as f64, y as f64) + 0.5;
                let depth = radius - middle.distance(middle.max(spine.min).min(spine.max));
                let [red, green, blue, _] = from.pixels()[y * width + x];
                let opacity = (depth + 0.5).clamp(0.0, 1.0) as f32;
                blend(&mut self.pixels_mut()[y * width + x], Colour([red, green, blue]), opacity);
            }
        }
    }

    pub fn to_png(&self) -> Result<Vec<u8>, PictureError> {
        self.pixmap.encode_png().map_err(PictureError::encoding)
    }
}

/// Lays a colour over a pixel.
#[inline]
pub(super) fn blend(pixel: &mut [u8; 4], colour: Colour, opacity: f32) {
    let Colour([red, green, blue]) = Colour([pixel[0], pixel[1], pixel[2]]).mixed(colour, opacity);
    *pixel = [red, green, blue, 255];
}

fn paint(Colour([red, green, blue]): Colour, opacity: f32) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, (255.0 * opacity) as u8);
    paint
}

pub(super) fn circle(centre: Point, radius: f64) -> Option<Path> {
    PathBuilder::from_circle(centre.x as f32, centre.y as f32, radius as f32)
}

pub(super) fn diamond(centre: Point, radius: f64) -> Option<Path> {
    let corners = [Point::X, Point::Y, -Point::X, -Point::Y].map(|way| centre + way * radius);
    rings_path([corners.to_vec()], Bounds::around(corners))
}

/// A rectangle whose ends are half circles.
pub(super) fn pill(bounds: Bounds) -> Option<Path> {
    let radius = bounds.size().y / 2.0;
    let (left, right) = (bounds.min + radius, bounds.max - radius);
    let mut path = PathBuilder::new();
    path.push_circle(left.x as f32, left.y as f32, radius as f32);
    path.push_circle(right.x as f32, right.y as f32, radius as f32);
    let middle =
        tiny_skia::Rect::from_ltrb(left.x as f32, bounds.min.y as f32, right.x as f32, bounds.max.y as f32);
    middle.into_iter().for_each(|middle| path.push_rect(middle));
    path.finish()
}

/// One path for many rings. They are cut to `window` first, as single precision fails far outside it.
pub(super) fn rings_path(rings: impl IntoIterator<Item = Vec<Point>>, window: Bounds) -> Option<Path> {
    let mut path = PathBuilder::new();
    for ring in rings {
        let ring = clipped(ring, window);
        let Some((first, rest)) = ring.split_first() else { continue };
        path.move_to(first.x as f32, first.y as f32);
        rest.iter().for_each(|point| path.line_to(point.x as f32, point.y as f32));
        path.close();
    }
    path.finish()
}

/// One path for many segments, cut to `window`.
pub(super) fn segments_path(segments: impl Iterator<Item = Segment>, window: Bounds) -> Option<Path> {
    let mut path = PathBuilder::new();
    for Segment { from, to } in segments.filter_map(|segment| segment.clipped(window)) {
        path.move_to(from.x as f32, from.y as f32);
        path.line_to(to.x as f32, to.y as f32);
    }
    path.finish()
}

/// Sutherland and Hodgman's clipping, one side of the window at a time.
fn clipped(mut ring: Vec<Point>, window: Bounds) -> Vec<Point> {
    for (axis, limit, sign) in
        [(0, window.min.x, 1.0), (0, window.max.x, -1.0), (1, window.min.y, 1.0), (1, window.max.y, -1.0)]
    {
        let depth = |point: Point| sign * (point[axis] - limit);
        if ring.iter().all(|&point| depth(point) >= 0.0) {
            continue;
        }
        let mut kept = Vec::new();
        for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            if depth(from) >= 0.0 {
                kept.push(from);
            }
            if (depth(from) >= 0.0) != (depth(to) >= 0.0) {
                kept.push(from.lerp(to, depth(from) / (depth(from) - depth(to))));
            }
        }
        ring = kept;
    }
    ring
}
