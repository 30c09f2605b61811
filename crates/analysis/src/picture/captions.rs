//! The header: the clock, the head count and the title.

use crowdsmith_geometry::Point;

use super::canvas::Canvas;
use super::colours::{FAINT_INK, INK};
use super::stage::Stage;
use super::text::Font;

pub(super) struct Caption {
    pub headline: String,
    pub detail: String,
    /// How far an animation has come, from 0 to 1.
    pub progress: Option<f64>,
}

impl Caption {
    pub fn draw(&self, canvas: &mut Canvas, stage: &Stage) {
        let layout = &stage.layout;
        let (unit, [left, right], bottom) = (layout.unit, layout.text_span(), layout.map.min.y);
        let at = |x: f64| Point::new(x, bottom / 2.0);
        let x = Font::bold(20.0 * unit, INK).draw(canvas, at(left), &self.headline) + 14.0 * unit;
        let font = Font::regular(14.0 * unit, INK);
        let x = font.draw(canvas, at(x), &font.fitted(&self.detail, right - x));
        // In coarse steps, so that a long title does not twitch as the head count changes.
        let room = ((right - x) / (60.0 * unit) - 0.3).floor() * 60.0 * unit;
        let font = Font::regular(14.0 * unit, FAINT_INK);
        font.draw_ending_at(canvas, at(right), &font.fitted(&stage.title, room));
        if let Some(progress) = self.progress {
            let end = Point::new(progress * layout.map.max.x, bottom - 2.0 * unit);
            canvas.rectangle(Point::new(0.0, bottom), end, FAINT_INK);
        }
    }
}

impl Stage<'_> {
    /// A time as the scene's clock has it, if the scene has a start, and otherwise as the time that has passed.
    pub fn clock(&self, time: f64, duration: f64, tenths: bool) -> String {
        self.start.map_or_else(|| clock(time, duration, tenths), |start| time_of_day(start + time))
    }
}

/// Seconds since the first midnight. Hours from 24 on are those of later days, as in a scene.
fn time_of_day(time: f64) -> String {
    let seconds = (time * 10.0).round() as u64 / 10;
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// A time in the form that suits a run of this duration, both in seconds.
fn clock(time: f64, duration: f64, tenths: bool) -> String {
    let ticks = (time * 10.0).round() as u64;
    let seconds = ticks / 10;
    if duration >= 3600.0 {
        format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
    } else if tenths && duration < 600.0 {
        format!("{}:{:02}.{}", seconds / 60, seconds % 60, ticks % 10)
    } else {
        format!("{:02}:{:02}", seconds / 60, seconds % 60)
    }
}

/// "1 person", "20,000 people".
pub(super) fn counted(people: usize) -> String {
    let mut digits = people.to_string();
    for place in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(place, ',');
    }
    digits + if people == 1 { " person" } else { " people" }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_clock_suits_the_run() {
        assert_eq!(clock(59.96, 90.0, true), "1:00.0");
        assert_eq!(clock(125.0, 2400.0, true), "02:05");
        assert_eq!(clock(3725.0, 86400.0, true), "1:02:05");
        assert_eq!([27_015.4, 93_600.0].map(time_of_day), ["07:30:15", "26:00:00"]);
    }

    #[test]
    fn counts_are_grouped() {
        let counts = [0, 1, 999, 1000, 1_234_567].map(counted);
        assert_eq!(counts, ["0 people", "1 person", "999 people", "1,000 people", "1,234,567 people"]);
    }
}
