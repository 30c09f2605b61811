//! What all the frames of a picture share.

use std::path::Path;

use crowdsmith_geometry::{Bounds, Point};
use crowdsmith_scene::{Scene, Shape, Time};

use super::canvas::Canvas;
use super::captions::counted;
use super::colouring::Colouring;
use super::colours::{PAPER, UNKNOWN};
use super::layout::Layout;
use super::people::{Figure, Stamp};
use super::recording::Recording;
use super::scenery::Scenery;
use super::{ColourBy, PictureError, PictureOptions, legend, map, refuse};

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
    /// The map and the legend, under an empty header.
    pub backdrop: Canvas,
    pub colouring: Colouring,
    pub stamp: Stamp,
    pub floor: usize,
    pub title: String,
    /// The scene's clock at time 0, in seconds since midnight.
    pub start: Option<f64>,
    /// Where the names of exits, entrances and areas lie, in pixels.
    names: Vec<Bounds>,
    has_other_floors: bool,
    scenery: Scenery<'a>,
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
        let Some(floor) = scene.floor_index(&options.floor) else {
            let ids: Vec<_> = scene.floors.iter().map(|floor| floor.id.as_str()).collect();
            return match &options.floor {
                Some(id) => {
                    refuse(format!("the scene has no floor {id:?}; its floors are {}", ids.join(", ")))
                }
                None => refuse("the scene has no floor"),
            };
        };
        // Ground that an edit adds is in view from the start.
        let last = seconds.map(|_| scene.at(f64::INFINITY));
        let later =
            last.iter().flat_map(|last| &last.floors).filter(|later| later.id == scene.floors[floor].id);
        let shapes = later.chain([&scene.floors[floor]]).flat_map(|floor| &floor.walkable);
        let plan = Bounds::around(shapes.flat_map(Shape::points));
        if !plan.size().is_finite() {
            return refuse(format!("floor {:?} has no ground to draw", scene.floors[floor].id));
        }
        let layout = Layout::new(plan, options, medium);
        let (backdrop, scenery) = (Canvas::new(layout.width, layout.height)?, Scenery::new(scene, floor));

        let has_other_floors = scene.floors.len() > 1;
        let title = [scene.name.as_deref(), has_other_floors.then_some(scene.floors[floor].id.as_str())];
        let title = title.into_iter().flatten().collect::<Vec<_>>().join(" · ");
        let stamp = Stamp::new(layout, medium, head_count);
        let mut stage = Self {
            layout,
            backdrop,
            colouring,
            stamp,
            floor,
            title,
            start: scene.start.map(|_| -scene.seconds(Time::Clock(0))),
            names: Vec::new(),
            has_other_floors,
            scenery,
        };
        stage.show(seconds);
        Ok(stage)
    }

    /// Brings the backdrop to so many seconds, or else makes it a plan.
    pub fn show(&mut self, seconds: Option<f64>) {
        let Self { layout, backdrop, colouring, scenery, .. } = self;
        let Some((keys, names)) = scenery.draw(backdrop, layout, colouring, seconds) else { return };
        self.names = names;
        backdrop.rectangle(Point::ZERO, layout.map.max.with_y(layout.map.min.y), PAPER);
        backdrop.rectangle(Point::new(0.0, layout.height.into()), layout.map.max, PAPER);
        legend::draw(backdrop, layout, &scenery.scene, colouring, &keys);
    }

    /// Draws the people whom a scene puts at given positions.
    pub fn draw_placed_people(&self, canvas: &mut Canvas, scene: &Scene) {
        for crowd in scene.crowds.iter().filter(|crowd| scene.floor_index(&crowd.floor) == Some(self.floor)) {
            let colour = self.colouring.of_source(&crowd.id).unwrap_or(UNKNOWN);
            let radius =
                self.colouring.radius_of(scene.population(&crowd.profile).first().map_or("", |(id, _)| id));
            for &position in &crowd.positions {
                self.stamp.draw(canvas, &Figure { position, heading: None, radius, colour });
            }
        }
        self.raise_names(canvas);
    }

    /// Crowds gather at exits, and would hide their names.
    fn raise_names(&self, canvas: &mut Canvas) {
        self.names.iter().for_each(|&name| canvas.copy_pill(&self.backdrop, name));
    }

    /// A head count in words.
    pub fn counted(&self, people: usize) -> String {
        counted(people) + if self.has_other_floors { " on this floor" } else { "" }
    }

    /// Draws the moving obstacles and the people of one frame, and returns how many people are on the floor.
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
        map::draw_moving(
            canvas,
            &self.layout,
            &self.scenery.scene,
            self.scenery.floor(),
            recording.time(index),
        );
        let mut here = 0;
        for (place, sample) in frame.samples.iter().enumerate() {
            if usize::from(sample.floor) == self.floor {
                let (colour, radius) =
                    self.colouring.of_person(sample.id, speeds.get(place).copied().flatten());
                let figure =
                    Figure { position: sample.position, heading: Some(sample.heading), radius, colour };
                self.stamp.draw(canvas, &figure);
                here += 1;
            }
        }
        self.raise_names(canvas);
        Ok(here)
    }
}
