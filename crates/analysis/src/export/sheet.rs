//! Puts each floor on a page, true to a round scale. Pages count points, 72 to the inch, from their lower left corner.

use std::fmt;

use crowdsmith_geometry::{Bounds, Point, Polygon, Segment, intersection};

use super::Request;
use super::drawing::{Feature, Figure, Layer, Style};
use super::features::features;
use crate::page::{round_step, tick_label};
use crate::picture::colours::INK;
use crate::picture::{credit, extent};

const METRES_IN_A_POINT: f64 = 0.0254 / 72.0;
/// The plan's longer side is at most this many metres on paper, so that it fits a sheet of A3.
const LONGEST_SIDE: f64 = 0.39;
/// In points.
const MARGIN: f64 = 24.0;
const CAPTION: f64 = 36.0;
const LEAST_WIDTH: f64 = 360.0;
const LEAST_RADIUS: f64 = 0.5;
pub(super) const TEXT_SIZE: f64 = 8.0;

pub(super) struct Sheet {
    pub title: String,
    /// That of every page.
    pub size: Point,
    pub pages: Vec<Page>,
    /// The part of the plan that is on a page, in metres.
    view: Bounds,
    /// The N of 1:N.
    reduction: f64,
}

pub(super) struct Page {
    /// The floor's id.
    pub name: String,
    pub height: f64,
    /// In order of layer.
    pub features: Vec<Feature>,
}

impl Sheet {
    pub fn new(request: &Request) -> Self {
        let scene = &*request.still.scene;
        let ids: Vec<_> = request.floors.iter().map(|&floor| scene.floors[floor].id.as_str()).collect();
        let plan = extent(scene, &ids);
        let reduction = round_step((plan.size().max_element() / LONGEST_SIDE).max(1.0));
        let point = reduction * METRES_IN_A_POINT;
        let view = plan.grown(MARGIN * point);
        let size = (view.size() / point + Point::new(0.0, CAPTION)).max(Point::new(LEAST_WIDTH, 0.0)).ceil();
        let title = scene.name.clone().unwrap_or_default();
        let mut sheet = Self { title, size, pages: Vec::new(), view, reduction };
        for (&floor, features) in request.floors.iter().zip(features(request, point)) {
            let placed = features
                .into_iter()
                .filter_map(|feature| Some(Feature { figure: sheet.placed(feature.figure)?, ..feature }));
            let features = placed.chain(sheet.captions(request, floor)).collect();
            sheet.pages.push(Page {
                name: scene.floors[floor].id.clone(),
                height: scene.floor_height(floor),
                features,
            });
        }
        sheet
    }

    /// How to turn a page's coordinates back into the scene's, in words.
    pub fn description(&self) -> String {
        let corner = self.view.min - Point::Y * CAPTION / self.scale();
        format!(
            "Scale 1:{}. The lower left corner of each floor's page is at {}, {} m.",
            self.reduction,
            Number(corner.x),
            Number(corner.y)
        )
    }

    /// Points in a metre of the plan.
    fn scale(&self) -> f64 {
        1.0 / (self.reduction * METRES_IN_A_POINT)
    }

    /// What is in view of a figure, on the page.
    fn placed(&self, figure: Figure) -> Option<Figure> {
        let (view, scale) = (self.view, self.scale());
        let place = |point: Point| (point - view.min) * scale + Point::Y * CAPTION;
        Some(match figure {
            Figure::Area(mut polygons) => {
                if !polygons.iter().flat_map(Polygon::points).all(|point| view.contains(point)) {
                    polygons = intersection(&polygons, &[Polygon::rectangle(view.min, view.max)]);
                }
                (!polygons.is_empty())
                    .then(|| Figure::Area(polygons.iter().map(|polygon| polygon.map(place)).collect()))?
            }
            Figure::Lines(lines) => {
                let parts =
                    lines.into_iter().flat_map(|line| clipped(line, view)).filter(|line| line.len() > 1);
                let lines: Vec<_> = parts.map(|line| line.into_iter().map(place).collect()).collect();
                (!lines.is_empty()).then_some(Figure::Lines(lines))?
            }
            Figure::Disc { centre: at, .. } | Figure::Text { at, .. } if !view.contains(at) => return None,
            Figure::Disc { centre, radius } => {
                Figure::Disc { centre: place(centre), radius: (radius * scale).max(LEAST_RADIUS) }
            }
            Figure::Text { at, text, is_centred } => Figure::Text { at: place(at), text, is_centred },
        })
    }

    /// A line that says what the page shows, and under it a scale bar.
    fn captions(&self, request: &Request, floor: usize) -> [Feature; 3] {
        let (scene, metres) = (&request.still.scene, round_step(40.0 / self.scale()));
        let storey = format!("{} at {} m", scene.floors[floor].id, Number(scene.floor_height(floor)));
        let time = request.still.seconds.map(|seconds| format!("after {} s", Number(seconds)));
        let heading = [scene.name.clone(), (scene.floors.len() > 1).then_some(storey), time];
        let scale = format!("{} m at 1:{}", tick_label(metres, metres), self.reduction);
        let legend = [Some(scale), credit(scene).map(str::to_owned)];
        let (left, right) = (MARGIN, MARGIN + metres * self.scale());
        let bar = [(left, 17.0), (left, 13.0), (right, 13.0), (right, 17.0)].map(Point::from).to_vec();
        let text = |x, y, parts: &[Option<String>]| {
            let text = Vec::from_iter(parts.iter().flatten().map(String::as_str)).join(", ");
            (Figure::Text { at: Point::new(x, y), text, is_centred: false }, Style::filled(INK))
        };
        [
            text(left, 30.0, &heading),
            (Figure::Lines(vec![bar]), Style::stroked(INK, 0.6)),
            text(right + 6.0, 15.0, &legend),
        ]
        .map(|(figure, style)| Feature {
            layer: Layer::Captions,
            figure,
            style,
            id: None,
            facts: None,
        })
    }
}

fn clipped(line: Vec<Point>, view: Bounds) -> Vec<Vec<Point>> {
    if line.iter().all(|&point| view.contains(point)) {
        return vec![line];
    }
    let legs = line.array_windows().filter_map(|&[from, to]| Segment::new(from, to).clipped(view));
    legs.map(|leg| vec![leg.from, leg.to]).collect()
}

/// Prints to a thousandth, without trailing zeros.
pub(super) struct Number(pub f64);

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns -0 into 0.
        write!(out, "{}", (self.0 * 1e3).round() / 1e3 + 0.0)
    }
}

/// Text that stays text in XML, which has no way to write most control characters.
pub(super) fn xml_text(text: &str) -> String {
    let is_forbidden = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    // Ipe's own parser knows only the named entities.
    crate::page::escaped(&text.replace(is_forbidden, " ")).replace("&#39;", "&apos;")
}
