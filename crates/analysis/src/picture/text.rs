//! Single lines of text in Noto Sans, which is built in so that every machine draws the same picture.

use std::sync::LazyLock;

use crowdsmith_geometry::Point;
use tiny_skia::PathBuilder;
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use super::canvas::Canvas;
use super::colours::Colour;

static REGULAR: LazyLock<Face> = LazyLock::new(|| built_in(notosans::REGULAR_TTF));
static BOLD: LazyLock<Face> = LazyLock::new(|| built_in(notosans::BOLD_TTF));

/// The height of capitals and digits, as a share of the size.
const CAPITAL_HEIGHT: f64 = 0.714;

fn built_in(font: &'static [u8]) -> Face<'static> {
    Face::parse(font, 0).expect("the built-in font is whole")
}

#[derive(Clone, Copy)]
pub(super) struct Font {
    face: &'static Face<'static>,
    /// In pixels.
    size: f64,
    colour: Colour,
}

impl Font {
    pub fn regular(size: f64, colour: Colour) -> Self {
        Self { face: &REGULAR, size, colour }
    }

    pub fn bold(size: f64, colour: Colour) -> Self {
        Self { face: &BOLD, size, colour }
    }

    /// In pixels.
    pub fn width(&self, text: &str) -> f64 {
        text.chars().map(|letter| self.advance(letter)).sum()
    }

    /// The text, cut short with an ellipsis if it is wider than `room` pixels.
    pub fn fitted(&self, text: &str, room: f64) -> String {
        if self.width(text) <= room {
            return text.into();
        }
        let mut used = self.advance('…');
        let fits = |&letter: &char| {
            used += self.advance(letter);
            used <= room
        };
        let start: String = text.chars().take_while(fits).collect();
        if start.is_empty() { start } else { format!("{}…", start.trim_end()) }
    }

    /// Draws from `left`, with capitals centred on its height, and returns where the text ends.
    pub fn draw(&self, canvas: &mut Canvas, left: Point, text: &str) -> f64 {
        let origin = Point::new(left.x, left.y + CAPITAL_HEIGHT * self.size / 2.0).round();
        let mut pen = Pen { path: PathBuilder::new(), origin, scale: self.scale() };
        for letter in text.chars() {
            self.face.outline_glyph(self.glyph(letter), &mut pen);
            pen.origin.x += self.advance(letter);
        }
        canvas.fill(&pen.path.finish(), self.colour, 1.0);
        pen.origin.x
    }

    /// Draws up to `right`, and returns where the text begins.
    pub fn draw_ending_at(&self, canvas: &mut Canvas, right: Point, text: &str) -> f64 {
        let left = right.x - self.width(text);
        self.draw(canvas, right.with_x(left), text);
        left
    }

    fn glyph(&self, letter: char) -> GlyphId {
        self.face.glyph_index(if letter.is_control() { ' ' } else { letter }).unwrap_or_default()
    }

    fn advance(&self, letter: char) -> f64 {
        f64::from(self.face.glyph_hor_advance(self.glyph(letter)).unwrap_or(0)) * self.scale()
    }

    fn scale(&self) -> f64 {
        self.size / f64::from(self.face.units_per_em())
    }
}

struct Pen {
    path: PathBuilder,
    origin: Point,
    scale: f64,
}

impl Pen {
    fn place(&self, x: f32, y: f32) -> [f32; 2] {
        (self.origin + Point::new(x.into(), (-y).into()) * self.scale).to_array().map(|value| value as f32)
    }
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        let [x, y] = self.place(x, y);
        self.path.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let [x, y] = self.place(x, y);
        self.path.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let ([x1, y1], [x, y]) = (self.place(x1, y1), self.place(x, y));
        self.path.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let ([x1, y1], [x2, y2], [x, y]) = (self.place(x1, y1), self.place(x2, y2), self.place(x, y));
        self.path.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
