//! The footer: what people's colours mean and the scale bar, then the map's keys and its credit.

use crowdsmith_geometry::Point;
use crowdsmith_scene::Scene;

use super::ColourBy;
use super::canvas::{Canvas, circle, diamond};
use super::colouring::Colouring;
use super::colours::{CATEGORIES, Colour, FAINT_INK, FAR_WALL, INK, SPEED_STEP, SPEEDS};
use super::layout::Layout;
use super::text::Font;

/// One entry of the legend.
#[derive(Clone)]
pub(super) struct Key {
    pub label: String,
    pub swatch: Swatch,
    pub colour: Colour,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Swatch {
    Disc,
    Ring,
    Diamond,
    Patch,
}

impl Swatch {
    /// `size` is its width in pixels.
    pub fn draw(self, canvas: &mut Canvas, centre: Point, size: f64, colour: Colour) {
        match self {
            Self::Disc => canvas.fill(&circle(centre, size / 2.0), colour, 1.0),
            Self::Ring => canvas.stroke(&circle(centre, 0.39 * size), colour, 0.22 * size),
            Self::Diamond => canvas.fill(&diamond(centre, 0.65 * size), colour, 1.0),
            Self::Patch => {
                canvas.rectangle(centre - size / 2.0 - 1.0, centre + size / 2.0 + 1.0, FAR_WALL);
                canvas.rectangle(centre - size / 2.0, centre + size / 2.0, colour);
            }
        }
    }
}

pub(super) fn draw(
    canvas: &mut Canvas,
    layout: &Layout,
    scene: &Scene,
    colouring: &Colouring,
    map_keys: &[Key],
) {
    let (unit, mut upper) = (layout.unit, draw_frame(canvas, layout, scene, map_keys));
    match colouring.by {
        ColourBy::Speed => upper.speeds(canvas),
        ColourBy::Source => upper.categories(canvas, "From", "sources", &colouring.keys),
        ColourBy::Exit => upper.categories(canvas, "To", "exits", &colouring.keys),
        ColourBy::Model => upper.categories(canvas, "Model", "models", &colouring.keys),
        ColourBy::Group => {
            upper.ramp(canvas, &CATEGORIES, (8.0 * unit).round());
            upper.word(canvas, "groups; colours repeat", 14.0);
            upper.keys(canvas, &colouring.keys);
        }
    }
}

/// The legend of a picture that has keys of its own in place of people's colours.
pub(super) fn draw_keys(canvas: &mut Canvas, layout: &Layout, scene: &Scene, keys: &[Key], map_keys: &[Key]) {
    draw_frame(canvas, layout, scene, map_keys).keys(canvas, keys);
}

/// Draws the scale bar and the lower row, and gives what is left of the upper.
fn draw_frame(canvas: &mut Canvas, layout: &Layout, scene: &Scene, map_keys: &[Key]) -> Row {
    let (unit, [left, right]) = (layout.unit, layout.text_span());
    let font = Font::regular(11.0 * unit, FAINT_INK);
    let row = |depth: f64| Row { x: left, y: layout.map.max.y + depth * unit, right, unit, font };
    let mut upper = Row { font: Font::regular(12.5 * unit, INK), ..row(20.0) };
    upper.scale_bar(canvas, layout.scale);
    let mut lower = row(45.0);
    if let Some(credit) = credit(scene) {
        lower.right = lower.font.draw_ending_at(canvas, Point::new(right, lower.y), credit) - 12.0 * unit;
    }
    lower.keys(canvas, map_keys);
    upper
}

/// The notice that the licence of the scene's map asks for.
pub(crate) fn credit(scene: &Scene) -> Option<&'static str> {
    let credited =
        scene.description.as_ref().is_some_and(|text| text.to_lowercase().contains("openstreetmap"));
    (scene.origin.is_some() && credited).then_some("© OpenStreetMap contributors")
}

/// The part of a line that is still free, in pixels.
struct Row {
    x: f64,
    y: f64,
    right: f64,
    unit: f64,
    font: Font,
}

impl Row {
    fn word(&mut self, canvas: &mut Canvas, text: &str, gap: f64) {
        let text = self.font.fitted(text, self.right - self.x);
        self.x = self.font.draw(canvas, Point::new(self.x, self.y), &text) + gap * self.unit;
    }

    fn speeds(&mut self, canvas: &mut Canvas) {
        let top = format!("{:.1}+ m/s", SPEED_STEP * (SPEEDS.len() - 1) as f64);
        if self.right - self.x > 260.0 * self.unit {
            self.word(canvas, "Speed", 12.0);
        }
        self.word(canvas, "0", 6.0);
        let room = self.right - self.x - self.font.width(&top) - 8.0 * self.unit;
        self.ramp(canvas, &SPEEDS, (room / SPEEDS.len() as f64).clamp(1.0, 16.0 * self.unit).floor());
        self.word(canvas, &top, 0.0);
    }

    fn ramp(&mut self, canvas: &mut Canvas, colours: &[Colour], step: f64) {
        for &colour in colours {
            let corner = Point::new(self.x, self.y - 5.0 * self.unit);
            canvas.rectangle(corner, corner + Point::new(step, 10.0 * self.unit), colour);
            self.x += step;
        }
        self.x += 6.0 * self.unit;
    }

    fn categories(&mut self, canvas: &mut Canvas, heading: &str, plural: &str, keys: &[Key]) {
        let (named, other): (Vec<_>, Vec<_>) = keys.iter().partition(|key| CATEGORIES.contains(&key.colour));
        if !keys.is_empty() {
            self.word(canvas, heading, 12.0);
        }
        if named.len() <= CATEGORIES.len() {
            return self.keys(canvas, keys);
        }
        self.ramp(canvas, &CATEGORIES, (8.0 * self.unit).round());
        self.word(canvas, &format!("{} {plural}; colours repeat", named.len()), 14.0);
        other.into_iter().for_each(|key| self.keys(canvas, std::slice::from_ref(key)));
    }

    /// As many as fit, and a count of the rest.
    fn keys(&mut self, canvas: &mut Canvas, keys: &[Key]) {
        let size = (9.0 * self.unit).round();
        for (place, key) in keys.iter().enumerate() {
            let label = self.font.fitted(&key.label, 130.0 * self.unit);
            let reserve = if place + 1 < keys.len() { 64.0 } else { 0.0 };
            if self.x + size + self.font.width(&label) + (5.0 + reserve) * self.unit > self.right {
                return self.word(canvas, &format!("+{} more", keys.len() - place), 0.0);
            }
            key.swatch.draw(canvas, Point::new(self.x + size / 2.0, self.y), size, key.colour);
            self.x += size + 5.0 * self.unit;
            self.word(canvas, &label, 14.0);
        }
    }

    /// Takes the right end of the row. `scale` is in pixels a metre.
    fn scale_bar(&mut self, canvas: &mut Canvas, scale: f64) {
        let metres = round_length((130.0 * self.unit).min((self.right - self.x) / 5.0) / scale);
        let (left, right) = ((self.right - metres * scale).round(), self.right.round());
        let (foot, thickness) = ((self.y + 4.0 * self.unit).round(), (1.4 * self.unit).round());
        canvas.rectangle(Point::new(left, foot - thickness), Point::new(right, foot), INK);
        for x in [left, right - thickness] {
            canvas.rectangle(Point::new(x, foot - 8.0 * self.unit), Point::new(x + thickness, foot), INK);
        }
        let end = Point::new(left - 7.0 * self.unit, self.y);
        self.right = self.font.draw_ending_at(canvas, end, &length_label(metres)) - 14.0 * self.unit;
    }
}

/// The greatest length of 1, 2 or 5 times a power of ten that is within `most`.
fn round_length(most: f64) -> f64 {
    let power = 10f64.powf(most.log10().floor());
    [5.0, 2.0].map(|digit| digit * power).into_iter().find(|&length| length <= most).unwrap_or(power)
}

fn length_label(metres: f64) -> String {
    let (unit, size) = [("km", 1e3), ("m", 1.0), ("cm", 1e-2)]
        .into_iter()
        .find(|&(_, size)| metres > 0.99 * size)
        .unwrap_or(("mm", 1e-3));
    format!("{:.0} {unit}", metres / size)
}

#[cfg(test)]
mod tests {
    use crowdsmith_scene::Origin;

    use super::*;

    #[test]
    fn scale_bars_have_round_lengths() {
        let labels = [0.3, 1.0, 4.9, 180.0, 7000.0].map(|most| length_label(round_length(most)));
        assert_eq!(labels, ["20 cm", "1 m", "2 m", "100 m", "5 km"]);
    }

    #[test]
    fn only_maps_from_openstreetmap_are_credited() {
        let placed = Scene::new().with_origin(Origin::new(24.9, 60.2));
        assert_eq!(credit(&placed), None);
        assert!(credit(&placed.with_description("Map data © OpenStreetMap contributors")).is_some());
    }
}
