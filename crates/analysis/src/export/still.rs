//! What is exported: a scene at one moment, with its people.

use std::borrow::Cow;
use std::path::Path;

use crowdsmith_engine::{Person, Simulation};
use crowdsmith_formats::{SCENE_FILE, Sample};
use crowdsmith_geometry::Point;
use crowdsmith_scene::{Active, Crowd, Scene, Time};

use crate::picture::{Colouring, Recording, refuse};
use crate::{ColourBy, PictureError};

/// A scene as a plan, or as it is at one moment of a run.
pub struct Still<'a> {
    /// With the edits made that are due.
    pub(super) scene: Cow<'a, Scene>,
    /// `None` for a plan, which has every element whenever it exists.
    pub(super) seconds: Option<f64>,
    /// In order of id.
    pub(super) people: Vec<Body>,
}

pub(super) struct Body {
    /// Someone in a plan has none yet.
    pub id: Option<u32>,
    pub floor: usize,
    pub position: Point,
    pub height: f64,
    pub radius: f64,
    pub heading: Option<Point>,
    /// In m/s.
    pub speed: Option<f64>,
}

impl<'a> Still<'a> {
    /// A valid scene that has not been run, with the people whom it puts at given positions.
    pub fn of_scene(scene: &'a Scene) -> Self {
        let colouring = Colouring::of_scene(scene);
        let placed = |crowd: &'a Crowd| {
            let floor = scene.floor_index(&crowd.floor).unwrap_or(0);
            let radius =
                colouring.radius_of(scene.population(&crowd.profile).first().map_or("", |(id, _)| id));
            let height = scene.floor_height(floor);
            crowd.positions.iter().map(move |&position| Body {
                id: None,
                floor,
                position,
                height,
                radius,
                heading: None,
                speed: None,
            })
        };
        Self {
            scene: Cow::Borrowed(scene),
            seconds: None,
            people: scene.crowds.iter().flat_map(placed).collect(),
        }
    }

    /// A simulation as it is now.
    pub fn of_simulation(simulation: &'a Simulation) -> Self {
        let body = |person: Person| Body {
            id: Some(person.id().0),
            floor: person.floor(),
            position: person.position(),
            height: person.height(),
            radius: person.radius(),
            heading: Some(person.heading()),
            speed: Some(person.velocity().length()),
        };
        let mut people: Vec<_> = simulation.people().map(body).collect();
        people.sort_unstable_by_key(|body| body.id);
        Self { scene: Cow::Borrowed(simulation.scene()), seconds: Some(simulation.time()), people }
    }

    /// The frame of the run in `folder` that is nearest to a time, or else the one that a picture would show.
    pub fn of_run(folder: impl AsRef<Path>, at: Option<Time>) -> Result<Self, PictureError> {
        let folder = folder.as_ref();
        let mut recording = Recording::open(folder)?;
        let scene = Scene::load(folder.join(SCENE_FILE))?;
        if let Some(at) = at.filter(|&at| scene.seconds(at) < 0.0 || scene.seconds(at).is_nan()) {
            return refuse(format!("{at} is before the scene's start"));
        }
        let [index, _] = recording.moment(at.map(|at| scene.seconds(at)))?;
        let (colouring, seconds) =
            (Colouring::of_run(folder, &scene, ColourBy::Speed)?, recording.time(index));
        let (frame, speeds) = recording.with_speeds(index)?;
        let body = |(sample, speed): (&Sample, Option<f64>)| Body {
            id: Some(sample.id),
            floor: sample.floor.into(),
            position: sample.position,
            height: sample.height,
            radius: colouring.of_person(sample.id, speed).1,
            heading: Some(sample.heading.map(f64::from).into()),
            speed,
        };
        let people =
            frame.samples.iter().zip(speeds).map(body).filter(|body| body.position.is_finite()).collect();
        Ok(Self { scene: Cow::Owned(scene.at(seconds).into_owned()), seconds: Some(seconds), people })
    }

    /// Whether an element with these windows is there.
    pub(super) fn has(&self, active: &Option<Active>) -> bool {
        self.seconds.is_none_or(|seconds| self.scene.is_active(active, seconds))
    }
}
