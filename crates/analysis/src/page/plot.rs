//! A plot of one quantity against another.

use super::{colour, escaped, path, round_step, tick_label};

/// The size of the drawing, and the edges of the area that holds the data, in pixels.
const SIZE: [f64; 2] = [440.0, 280.0];
const LEFT: f64 = 50.0;
const RIGHT: f64 = 426.0;
const TOP: f64 = 10.0;
const BOTTOM: f64 = 238.0;

/// An axis has at most about this many intervals.
const INTERVALS: f64 = 7.0;

/// A value with the range round it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Reading {
    pub x: f64,
    pub y: f64,
    pub range: [f64; 2],
}

impl From<[f64; 2]> for Reading {
    fn from([x, y]: [f64; 2]) -> Self {
        Self { x, y, range: [y; 2] }
    }
}

/// How a series is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Line,
    Dashes,
    /// Dots with whiskers over their ranges.
    Dots,
    /// The same, with a line through them.
    JoinedDots,
    /// Open dots, which suit other people's measurements.
    Rings,
    /// The area that the ranges sweep.
    Band,
}

#[derive(Clone, Debug)]
struct Series {
    mark: Mark,
    colour: &'static str,
    label: String,
    readings: Vec<Reading>,
}

#[derive(Clone, Debug)]
pub(crate) struct Plot {
    caption: String,
    axis_titles: [String; 2],
    series: Vec<Series>,
}

impl Plot {
    pub fn new(caption: &str, x_title: &str, y_title: &str) -> Self {
        Self { caption: caption.into(), axis_titles: [x_title.into(), y_title.into()], series: Vec::new() }
    }

    /// Adds a series on top, in the palette's colour of that number. Without a label it is not in the legend.
    pub fn with(
        mut self,
        mark: Mark,
        colour_number: usize,
        label: &str,
        readings: impl IntoIterator<Item = impl Into<Reading>>,
    ) -> Self {
        let is_finite = |&Reading { x, y, range: [low, high] }: &Reading| (x + y + low + high).is_finite();
        let readings = readings.into_iter().map(Into::into).filter(is_finite).collect();
        self.series.push(Series { mark, colour: colour(colour_number), label: label.into(), readings });
        self
    }

    /// A `figure` element.
    pub fn to_html(&self) -> String {
        let readings = || self.series.iter().flat_map(|series| &series.readings);
        let across = Axis::new(readings().map(|reading| reading.x), [LEFT, RIGHT]);
        let up = Axis::new(readings().flat_map(|reading| reading.range), [BOTTOM, TOP]);
        let in_pixels = |reading: &Reading| Reading {
            x: across.pixel(reading.x),
            y: up.pixel(reading.y),
            range: reading.range.map(|end| up.pixel(end)),
        };
        let drawn = |series: &Series| series.draw(&Vec::from_iter(series.readings.iter().map(in_pixels)));
        let labelled = self.series.iter().filter(|series| !series.label.is_empty());
        format!(
            r#"<figure class="plot"><figcaption>{caption}</figcaption><svg viewBox="0 0 {} {}" role="img" aria-label="{caption}">{}{}</svg><ul class="legend">{}</ul></figure>"#,
            SIZE[0],
            SIZE[1],
            self.frame(&across, &up),
            self.series.iter().map(drawn).collect::<String>(),
            labelled.map(Series::legend_entry).collect::<String>(),
            caption = escaped(&self.caption),
        )
    }

    fn frame(&self, across: &Axis, up: &Axis) -> String {
        let mut svg = String::new();
        for (x, label) in across.ticks() {
            svg += &format!(r#"<path class="grid" d="M{x:.1} {TOP}V{BOTTOM}"/>"#);
            svg += &format!(r#"<text x="{x:.1}" y="{}" text-anchor="middle">{label}</text>"#, BOTTOM + 17.0);
        }
        for (y, label) in up.ticks() {
            svg += &format!(r#"<path class="grid" d="M{LEFT} {y:.1}H{RIGHT}"/>"#);
            svg +=
                &format!(r#"<text x="{}" y="{:.1}" text-anchor="end">{label}</text>"#, LEFT - 7.0, y + 4.0);
        }
        let [x_title, y_title] = self.axis_titles.each_ref().map(|title| escaped(title));
        let middle = [(LEFT + RIGHT) / 2.0, (TOP + BOTTOM) / 2.0];
        svg + &format!(r#"<path class="axis" d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}"/>"#)
            + &format!(r#"<text class="title" x="{}" y="{}">{x_title}</text>"#, middle[0], SIZE[1] - 6.0)
            + &format!(
                r#"<text class="title" transform="translate(12 {})rotate(-90)">{y_title}</text>"#,
                middle[1]
            )
    }
}

impl Series {
    /// The readings are in pixels.
    fn draw(&self, readings: &[Reading]) -> String {
        let edge = |end: usize| readings.iter().map(move |reading| [reading.x, reading.range[end]]);
        let line = |class: &str| {
            format!(r#"<path class="{class}" d="{}"/>"#, path(readings.iter().map(|at| [at.x, at.y])))
        };
        let dots = |class: &str| {
            let dot = |&Reading { x, y, range: [low, high] }: &Reading| {
                let whisker = format!(r#"<path class="whisker" d="M{x:.1} {low:.1}V{high:.1}"/>"#);
                let whisker = if low == high { "" } else { &whisker };
                format!(r#"{whisker}<circle class="{class}" cx="{x:.1}" cy="{y:.1}" r="3.2"/>"#)
            };
            readings.iter().map(dot).collect::<String>()
        };
        let marks = match self.mark {
            Mark::Line => line("line"),
            Mark::Dashes => line("line dashes"),
            Mark::Dots => dots("dot"),
            Mark::JoinedDots => line("line") + &dots("dot"),
            Mark::Rings => dots("ring"),
            Mark::Band => format!(r#"<path class="band" d="{}"/>"#, path(edge(0).chain(edge(1).rev()))),
        };
        format!(r#"<g color="{}">{marks}</g>"#, self.colour)
    }

    fn legend_entry(&self) -> String {
        let at = |x: f64, reach: f64| Reading { x, y: 6.0, range: [6.0 - reach, 6.0 + reach] };
        let swatch = match self.mark {
            Mark::Line | Mark::Dashes | Mark::Band => self.draw(&[at(1.0, 5.0), at(19.0, 5.0)]),
            Mark::Dots | Mark::JoinedDots | Mark::Rings => self.draw(&[at(14.0, 0.0)]),
        };
        format!(
            r#"<li><svg viewBox="0 0 20 12" aria-hidden="true">{swatch}</svg>{}</li>"#,
            escaped(&self.label)
        )
    }
}

/// Runs from one round number to another, and includes zero.
struct Axis {
    step: f64,
    /// The first and the last tick, in steps.
    ends: [f64; 2],
    pixels: [f64; 2],
}

impl Axis {
    fn new(values: impl Iterator<Item = f64>, pixels: [f64; 2]) -> Self {
        let (least, greatest) =
            values.fold((0.0, 0.0), |(least, greatest), value| (value.min(least), value.max(greatest)));
        let greatest = if greatest - least < 1e-9 { 1.0 } else { greatest };
        let step = round_step((greatest - least) / INTERVALS);
        Self { step, ends: [(least / step + 0.15).floor(), (greatest / step - 0.15).ceil()], pixels }
    }

    fn pixel(&self, value: f64) -> f64 {
        let share = (value / self.step - self.ends[0]) / (self.ends[1] - self.ends[0]);
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, String)> + '_ {
        let values = (self.ends[0] as i32..=self.ends[1] as i32).map(|tick| f64::from(tick) * self.step);
        values.map(|value| (self.pixel(value), tick_label(value, self.step)))
    }
}
