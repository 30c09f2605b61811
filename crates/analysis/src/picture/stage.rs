//! What all the frames of a picture share.

use std::collections::BTreeSet;
use std::path::Path;

use crowdsmith_geometry::{Bounds, Flight, Point, Polygon};
use crowdsmith_scene::{Connection, ElementKind, Scene, Shape, Time};

use super::canvas::Canvas;
use super::captions::counted;
use super::colouring::Colouring;
use super::colours::{PAPER, UNKNOWN};
use super::layout::{Grid, Layout};
use super::legend::{Key, Swatch};
use super::panel::Panel;
use super::people::Figure;
use super::recording::Recording;
use super::{ColourBy, PictureError, PictureOptions, legend, map, refuse, ties};

/// More floors than this would each be too small to read.
const MOST_PANELS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Medium {
    Png,
    Gif,
}

impl Medium {
    pub fn of(out: &Path) -> Result<Self, PictureError> {
        match out.extension().map(|extension| extension.to_ascii_lowercase()) {
            Some(extension) if extension == "png" => Ok(Self::Png),
            Some(extension) if extension == "gif" => Ok(Self::Gif),
            _ => refuse(format!("the name of a picture ends in .png or .gif, unlike {}", out.display())),
        }
    }
}

pub(super) struct Stage<'a> {
    pub layout: Layout,
    /// The maps and the legend, under an empty header.
    pub backdrop: Canvas,
    pub colouring: Colouring,
    pub title: String,
    /// The scene's clock at time 0, in seconds since midnight.
    pub start: Option<f64>,
    panels: Vec<Panel<'a>>,
    hides_floors: bool,
}

impl<'a> Stage<'a> {
    /// Shows the map at so many seconds, or else as a plan.
    pub fn new(
        scene: &'a Scene,
        seconds: Option<f64>,
        colouring: Colouring,
        options: &PictureOptions,
        medium: Medium,
        head_count: usize,
    ) -> Result<Self, PictureError> {
        let mut floors = chosen_floors(scene, &options.floor)?;
        floors.truncate(MOST_PANELS);
        floors.sort_by(|&one, &other| scene.floor_height(other).total_cmp(&scene.floor_height(one)));
        // Ground that an edit adds is in view from the start.
        let last = seconds.map(|_| scene.at(f64::INFINITY));
        let ids: Vec<_> = floors.iter().map(|&floor| scene.floors[floor].id.as_str()).collect();
        let plan = last.iter().fold(extent(scene, &ids), |plan, last| plan.union(extent(last, &ids)));
        if !plan.size().is_finite() {
            return refuse(format!("floor {:?} has no ground to draw", ids[0]));
        }
        let Grid { whole: layout, panels, heading } = Grid::new(plan, floors.len(), options, medium);
        let mut backdrop = Canvas::new(layout.width, layout.height)?;
        let panel = |(&floor, layout)| Panel::new(scene, floor, layout, medium, head_count);
        let panels = floors.iter().zip(panels).map(panel).collect::<Result<Vec<_>, _>>()?;
        if panels.len() > 1 {
            panels.iter().for_each(|panel| panel.draw_heading(&mut backdrop, scene, heading));
        }

        let hides_floors = floors.len() < scene.floors.len();
        let part = hides_floors.then(|| match ids[..] {
            [id] => id.to_owned(),
            _ => format!("{} of {} floors", ids.len(), scene.floors.len()),
        });
        let title = [scene.name.clone(), part].into_iter().flatten().collect::<Vec<_>>().join(" · ");
        let start = scene.start.map(|_| -scene.seconds(Time::Clock(0)));
        let mut stage = Self { layout, backdrop, colouring, title, start, panels, hides_floors };
        stage.show(seconds);
        Ok(stage)
    }

    /// Brings the backdrop to so many seconds, or else makes it a plan.
    pub fn show(&mut self, seconds: Option<f64>) {
        let Self { layout, backdrop, colouring, panels, .. } = self;
        let mut has_changed = false;
        panels.iter_mut().for_each(|panel| has_changed |= panel.show(backdrop, colouring, seconds));
        if !has_changed {
            return;
        }
        let mut seen = BTreeSet::new();
        let keys = panels.iter().flat_map(|panel| &panel.keys);
        let mut keys: Vec<_> = keys.filter(|key| seen.insert((&key.label, key.colour))).cloned().collect();
        // The legend leaves out its last keys when it is full, and tints matter least.
        keys.sort_by_key(|key| key.swatch == Swatch::Patch);
        backdrop.rectangle(Point::new(0.0, layout.height.into()), layout.map.max, PAPER);
        legend::draw(backdrop, layout, &panels[0].scenery.scene, colouring, &keys);
    }

    /// Draws another legend for a picture without people: these keys, and then the map's.
    pub fn draw_legend(&self, canvas: &mut Canvas, keys: impl Iterator<Item = Key>) {
        let (layout, panel) = (&self.layout, &self.panels[0]);
        canvas.rectangle(Point::new(0.0, layout.height.into()), layout.map.max, PAPER);
        legend::draw_keys(canvas, layout, &panel.scenery.scene, &Vec::from_iter(keys), &panel.keys);
    }

    /// The panel that shows a floor.
    pub fn panel(&self, floor: usize) -> Option<&Panel<'a>> {
        self.panels.iter().find(|panel| panel.floor == floor)
    }

    /// Draws the people whom a scene puts at given positions.
    pub fn draw_placed_people(&self, canvas: &mut Canvas, scene: &Scene) {
        for crowd in &scene.crowds {
            let Some(panel) = scene.floor_index(&crowd.floor).and_then(|floor| self.panel(floor)) else {
                continue;
            };
            let colour = self.colouring.of_source(&crowd.id).unwrap_or(UNKNOWN);
            let radius =
                self.colouring.radius_of(scene.population(&crowd.profile).first().map_or("", |(id, _)| id));
            for &position in &crowd.positions {
                panel.stamp.draw(canvas, &Figure { position, heading: None, radius, colour });
            }
        }
        self.raise_names(canvas);
    }

    /// Crowds gather at exits, and would hide their names.
    pub fn raise_names(&self, canvas: &mut Canvas) {
        self.panels
            .iter()
            .flat_map(|panel| &panel.names)
            .for_each(|&name| canvas.copy_pill(&self.backdrop, name));
    }

    /// A head count in words.
    pub fn counted(&self, people: usize) -> String {
        let place = if self.panels.len() == 1 { " on this floor" } else { " on these floors" };
        counted(people) + if self.hides_floors { place } else { "" }
    }

    /// Draws the moving obstacles and the people of one frame, and returns how many are on the floors shown.
    pub fn draw_frame(
        &self,
        canvas: &mut Canvas,
        recording: &mut Recording,
        index: u32,
    ) -> Result<usize, PictureError> {
        let (frame, speeds) = match self.colouring.by {
            ColourBy::Speed => recording.with_speeds(index)?,
            _ => (recording.frame(index)?, Vec::new()),
        };
        for Panel { layout, scenery, .. } in &self.panels {
            map::draw_moving(canvas, layout, &scenery.scene, scenery.floor(), recording.time(index));
        }
        self.panels.iter().for_each(|panel| ties::draw(canvas, panel, &frame, &self.colouring));
        let mut here = 0;
        for (place, sample) in frame.samples.iter().enumerate() {
            if let Some(panel) = self.panel(sample.floor.into()) {
                let (colour, radius) =
                    self.colouring.of_person(sample.id, speeds.get(place).copied().flatten());
                let figure =
                    Figure { position: sample.position, heading: Some(sample.heading), radius, colour };
                panel.stamp.draw(canvas, &figure);
                here += 1;
            }
        }
        self.raise_names(canvas);
        Ok(here)
    }
}

/// The floor of this id, or else all of them. There is at least one.
pub(crate) fn chosen_floors(scene: &Scene, id: &Option<String>) -> Result<Vec<usize>, PictureError> {
    match (id, scene.floor_index(id)) {
        (Some(_), Some(floor)) => Ok(vec![floor]),
        (None, Some(_)) => Ok((0..scene.floors.len()).collect()),
        (Some(id), None) => {
            let ids = scene.ids(ElementKind::Floor).join(", ");
            refuse(format!("the scene has no floor {id:?}; its floors are {ids}"))
        }
        (None, None) => refuse("the scene has no floor"),
    }
}

/// What the floors of these ids and their connections cover.
pub(crate) fn extent(scene: &Scene, ids: &[&str]) -> Bounds {
    let is_shown = |id: &String| ids.contains(&id.as_str());
    let shapes = scene.floors.iter().filter(|floor| is_shown(&floor.id)).flat_map(|floor| &floor.walkable);
    let connections = scene.connections.iter().filter(|one| is_shown(&one.from) || is_shown(&one.to));
    let flights: Vec<_> = connections.filter_map(Connection::flight).collect();
    let strips = flights.iter().flat_map(Flight::footprint).flat_map(Polygon::points);
    Bounds::around(shapes.flat_map(Shape::points).chain(strips))
}
