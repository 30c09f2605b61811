//! The routes, the minimum cut and the signs of a flow on the map.

use std::path::Path;

use crowdsmith_geometry::{Bounds, Point, Segment};
use crowdsmith_planning::{FlowReport, FlowViews, Opening, Sign};
use crowdsmith_scene::Scene;

use super::canvas::{Canvas, blend, circle, pill, segments_path};
use super::captions::Caption;
use super::colouring::Colouring;
use super::colours::{BARRIER, CATEGORIES, Colour, ENTRANCE, EXIT, FLOW, GROUND, INK, PAPER};
use super::layout::Layout;
use super::legend::{Key, Swatch};
use super::stage::{Medium, Stage};
use super::text::Font;
use super::{PictureError, PictureOptions, Rendered, refuse, save};

/// The field is shown in so many bands.
const BANDS: f32 = 20.0;
/// With more openings than this, their widths are not written.
const MOST_LABELS: usize = 40;

/// Something that a picture of a flow can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum FlowLayer {
    /// The harmonic field, from 0 at the sources to 1 at the exits.
    Field,
    /// Lines that follow the field's gradient.
    Flowlines,
    /// The Reeb graph of the field.
    Graph,
    /// The routes, thicker for more flow.
    Routes,
    /// The minimum cut, with the width of each opening.
    Cut,
    /// Where signs belong, and which way they point.
    Signs,
}

impl FlowLayer {
    fn key(self) -> Key {
        let (label, swatch, colour) = match self {
            Self::Field => ("harmonic field", Swatch::Patch, GROUND.mixed(ENTRANCE, 0.35)),
            Self::Flowlines => ("flowlines", Swatch::Patch, FLOW),
            Self::Graph => ("Reeb graph", Swatch::Disc, INK),
            Self::Routes => ("routes", Swatch::Patch, CATEGORIES[0]),
            Self::Cut => ("minimum cut", Swatch::Patch, BARRIER),
            Self::Signs => ("signs", Swatch::Disc, EXIT),
        };
        Key { label: label.into(), swatch, colour }
    }
}

/// Draws layers of a flow on the map as it is at so many seconds. `views` is called only if a layer needs it.
pub fn render_flow<'a>(
    (scene, seconds): (&Scene, f64),
    report: &FlowReport,
    views: impl Fn() -> &'a FlowViews,
    layers: &[FlowLayer],
    out: &Path,
    options: &PictureOptions,
) -> Result<Rendered, PictureError> {
    if Medium::of(out).ok() != Some(Medium::Png) {
        return refuse(format!("the name of a picture of a flow ends in .png, unlike {}", out.display()));
    } else if options.trails || options.time.is_some() {
        return refuse("a picture of a flow shows the moment for which it was planned, and no other times");
    }
    options.check(Medium::Png)?;
    let mut layers = layers.to_vec();
    layers.sort();
    layers.dedup();
    let stage = Stage::new(scene, Some(seconds), Colouring::of_scene(scene), options, Medium::Png, 0)?;
    let mut canvas = stage.backdrop.clone();
    // Lines and signs would make the names of exits unreadable, and those would hide the cut.
    let (marks, lines): (Vec<_>, Vec<_>) = layers.iter().copied().partition(|&layer| layer == FlowLayer::Cut);
    let draw = |canvas: &mut Canvas, layers: &[FlowLayer]| {
        for panel in (0..scene.floors.len()).filter_map(|floor| stage.panel(floor)) {
            let mut pen = Pen { canvas, floor: panel.floor, layout: &panel.layout, names: &panel.names };
            for layer in layers {
                match layer {
                    FlowLayer::Field => pen.field(views()),
                    FlowLayer::Flowlines => pen.flowlines(views()),
                    FlowLayer::Graph => pen.graph(views()),
                    FlowLayer::Routes => pen.routes(report),
                    FlowLayer::Cut => pen.cut(&report.min_cut),
                    FlowLayer::Signs => report.signs.iter().for_each(|sign| pen.sign(sign)),
                }
            }
        }
    };
    draw(&mut canvas, &lines);
    stage.raise_names(&mut canvas);
    draw(&mut canvas, &marks);
    stage.draw_legend(&mut canvas, layers.iter().map(|layer| layer.key()));
    let mut detail = format!("{:.1} persons a second", report.rate);
    detail.extend(report.clearance_time.map(|time| format!(", clear in about {time:.0} s")));
    Caption { headline: format!("Capacity {:.1} m", report.capacity), detail, progress: None }
        .draw(&mut canvas, &stage);
    save(out, &stage, &canvas.to_png()?, [seconds; 2], 1)
}

struct Pen<'a> {
    canvas: &'a mut Canvas,
    floor: usize,
    layout: &'a Layout,
    /// Where the names of exits and entrances lie.
    names: &'a [Bounds],
}

impl Pen<'_> {
    /// `width` is in units of the layout.
    fn segments(&mut self, segments: impl Iterator<Item = Segment>, colour: Colour, width: f64) {
        let layout = self.layout;
        let pixels = segments.map(|leg| Segment::new(layout.pixel(leg.from), layout.pixel(leg.to)));
        self.canvas.stroke(&segments_path(pixels, layout.map), colour, width * layout.unit);
    }

    /// With round joints.
    fn line(&mut self, points: &[Point], colour: Colour, width: f64) {
        self.segments(points.array_windows().map(|&[from, to]| Segment::new(from, to)), colour, width);
        points.iter().filter(|_| width > 1.5).for_each(|&point| self.dot(point, colour, width / 2.0));
    }

    fn dot(&mut self, point: Point, colour: Colour, radius: f64) {
        let centre = self.layout.pixel(point);
        if self.layout.map.contains(centre) {
            self.canvas.fill(&circle(centre, radius * self.layout.unit), colour, 1.0);
        }
    }

    fn field(&mut self, views: &FlowViews) {
        let (layout, stride) = (self.layout, self.canvas.width());
        let [[left, top], [columns, rows]] =
            [layout.map.min, layout.map.size()].map(|pixels| [pixels.x as usize, pixels.y as usize]);
        let values =
            views.sample_field(self.floor, |point| layout.pixel(point) - layout.map.min, [columns, rows]);
        for (place, value) in values.into_iter().enumerate().filter(|(_, value)| !value.is_nan()) {
            let band = (value * BANDS).floor().clamp(0.0, BANDS - 1.0);
            let pixel =
                &mut self.canvas.pixels_mut()[(top + place / columns) * stride + left + place % columns];
            blend(pixel, ENTRANCE.mixed(EXIT, band / BANDS), 0.18 + 0.1 * (band % 2.0));
        }
    }

    fn flowlines(&mut self, views: &FlowViews) {
        views.flowlines_on(self.floor).iter().for_each(|line| self.line(line, FLOW, 0.6));
    }

    fn graph(&mut self, views: &FlowViews) {
        self.segments(views.edges_on(self.floor), INK, 0.9);
        views.nodes_on(self.floor).for_each(|node| self.dot(node, INK, 2.0));
    }

    fn routes(&mut self, report: &FlowReport) {
        let widest = report.routes.iter().map(|route| route.width).fold(f64::MIN_POSITIVE, f64::max);
        for (route, &colour) in report.routes.iter().zip(CATEGORIES.iter().cycle()) {
            for line in route.lines_on(self.floor) {
                self.line(&line, colour, 1.2 + 3.8 * route.width / widest);
            }
        }
    }

    fn cut(&mut self, openings: &[Opening]) {
        let here: Vec<_> = openings.iter().filter(|opening| opening.floor == self.floor).collect();
        for (colour, width) in [(PAPER, 6.5), (BARRIER, 3.5)] {
            here.iter().for_each(|opening| self.line(&opening.points, colour, width));
        }
        let (unit, map) = (self.layout.unit, self.layout.map);
        let font = Font::bold(10.5 * unit, PAPER);
        for opening in here.iter().filter(|_| here.len() <= MOST_LABELS) {
            let (text, middle) = (format!("{:.1} m", opening.width), self.layout.pixel(opening.middle()));
            let half = Point::new(font.width(&text) / 2.0 + 6.0 * unit, 8.0 * unit);
            let beside = |side: [f64; 2]| {
                let offset = Point::new(half.x + 8.0 * unit, 16.0 * unit) * Point::from(side);
                (middle + offset).min(map.max - half).max(map.min + half)
            };
            let is_free = |&centre: &Point| {
                !self
                    .names
                    .iter()
                    .any(|name| name.intersects(&Bounds { min: centre - half, max: centre + half }))
            };
            let places = [[1.0, -1.0], [1.0, 1.0], [-1.0, -1.0], [-1.0, 1.0]].map(beside);
            let centre = places.into_iter().find(is_free).unwrap_or(places[0]);
            if map.contains(middle) {
                self.canvas.fill(&pill(Bounds { min: centre - half, max: centre + half }), BARRIER, 1.0);
                font.draw(self.canvas, centre - Point::X * font.width(&text) / 2.0, &text);
            }
        }
    }

    fn sign(&mut self, sign: &Sign) {
        if sign.floor != self.floor {
            return;
        }
        self.dot(sign.at, PAPER, 7.5);
        self.dot(sign.at, EXIT, 6.5);
        let step = sign.towards * self.layout.unit / self.layout.scale;
        let at = |ahead: f64, left: f64| sign.at + step * ahead + step.perp() * left;
        self.line(&[at(-3.8, 0.0), at(3.5, 0.0)], PAPER, 1.4);
        self.line(&[at(0.8, 3.0), at(3.8, 0.0), at(0.8, -3.0)], PAPER, 1.4);
    }
}
