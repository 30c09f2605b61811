//! Telling the pages what has changed.

use std::cell::OnceCell;
use std::mem;
use std::sync::Arc;

use crowdsmith_engine::Simulation;
use crowdsmith_geometry::Bounds;
use crowdsmith_scene::{Profile, ResolvedProfile, Scene, Shape};

use super::{Session, Throttle};
use crate::disk::{Draft, Notes};
use crate::protocol::{
    Background, Car, Clock, DocumentState, Done, Hello, Level, ModelParameter, SceneState, ServerMessage,
    TypicalPerson,
};
use crate::timeline::time_of;
use crate::viewer::{Outbox, Stage, Viewer, ViewerId};

/// What the pages were last told.
pub struct Published {
    /// With the revision of the plan. Holding it makes the engine copy it at an edit, so its address tells a change.
    scene: Option<(Arc<Scene>, u64)>,
    /// Of all floors' ground.
    bounds: Bounds,
    document: Option<DocumentState>,
    clock: Throttle,
    figures: Throttle,
    draft: Throttle,
}

impl Published {
    pub fn new() -> Self {
        Self {
            scene: None,
            bounds: Bounds::EMPTY,
            document: None,
            clock: Throttle::every(95),
            figures: Throttle::every(500),
            draft: Throttle::every(1000),
        }
    }
}

impl Session {
    pub(super) fn welcome(&mut self, id: ViewerId, outbox: Arc<Outbox>) {
        let hello = Hello { version: env!("CARGO_PKG_VERSION").into(), gallery: self.gallery.clone() };
        for message in [
            ServerMessage::Hello(hello),
            self.scene_state(),
            ServerMessage::Document(self.document()),
            self.clock(),
        ] {
            outbox.send(message);
        }
        self.published.figures.hurry();
        // In the middle of a seek, the page was given a scene that the others have not seen.
        self.published.scene.take_if(|_| self.work.timeline.target().is_some());
        self.viewers.insert(id, Viewer::new(outbox));
    }

    pub(super) fn publish(&mut self) {
        self.viewers.retain(|_, viewer| !viewer.outbox.is_closed());
        // A short seek passes through times that nobody asked to see.
        let is_seeking = self.work.timeline.target().is_some();
        if is_seeking && !self.is_in_long_seek() {
            return;
        }
        self.publish_scene();
        if mem::take(&mut self.has_changed) {
            self.publish_change();
        }
        self.publish_time();
        self.publish_notices();
        let (simulation, epoch) = (self.work.timeline.simulation(), self.work.timeline.jumps);
        let stage = Stage {
            simulation,
            surveyors: &self.surveyors,
            bounds: self.published.bounds,
            epoch,
            version: self.version,
            is_still: !self.pace.is_playing && !is_seeking,
            rerouted: OnceCell::new(),
        };
        self.viewers.values_mut().for_each(|viewer| viewer.show(&stage));
        for (id, ticket) in self.answers.extract_if(.., |_| !is_seeking) {
            self.viewers
                .get(&id)
                .into_iter()
                .for_each(|viewer| viewer.outbox.send(ServerMessage::Done(Done { ticket })));
        }
    }

    pub(super) fn save_draft(&self) {
        let work = &self.work;
        self.autosave.keep(Draft {
            name: work.name.clone(),
            file: work.file.clone(),
            path: work.file.as_ref().map(|file| self.folder.path().join(&file.name)),
            plan: work.is_unsaved().then(|| work.timeline.plan().clone()),
            step: work.timeline.present(),
            is_playing: self.pace.is_playing,
            notes: Notes { gauges: work.tally.gauges(), picture: work.picture.clone() },
        });
    }

    fn broadcast(&self, message: &ServerMessage) {
        self.viewers.values().for_each(|viewer| viewer.outbox.send(message.clone()));
    }

    fn publish_scene(&mut self) {
        let (scene, revision) = (self.work.timeline.simulation().scene(), self.work.timeline.revision);
        if self
            .published
            .scene
            .as_ref()
            .is_some_and(|(told, then)| Arc::ptr_eq(told, scene) && *then == revision)
        {
            return;
        }
        let ground = scene.floors.iter().flat_map(|floor| &floor.walkable).flat_map(Shape::points);
        // Stairs may stand outside the floors that they join.
        let flights = scene.connections.iter().flat_map(|connection| {
            connection.line.iter().flat_map(|&point| [point - connection.width, point + connection.width])
        });
        self.published.bounds = Bounds::around(ground.chain(flights));
        self.published.scene = Some((Arc::clone(scene), revision));
        self.broadcast(&self.scene_state());
    }

    fn publish_change(&mut self) {
        self.version += 1;
        self.work.tally.record(self.work.timeline.simulation());
        let document = self.document();
        if self.published.document.as_ref() != Some(&document) {
            self.published.document = Some(document.clone());
            self.broadcast(&ServerMessage::Document(document));
        }
        let Published { clock, figures, draft, .. } = &mut self.published;
        [clock, figures, draft].into_iter().for_each(Throttle::hurry);
    }

    fn publish_time(&mut self) {
        if self.published.draft.run(self.version, || ()).is_some() {
            self.save_draft();
        }
        if self.viewers.is_empty() {
            return;
        }
        if self.published.clock.run(self.version, || ()).is_some() {
            self.broadcast(&self.clock());
        }
        let figures = || self.work.tally.figures(self.work.timeline.simulation());
        if let Some(figures) = self.published.figures.run(self.version, figures) {
            self.broadcast(&ServerMessage::Figures(figures));
        }
    }

    fn publish_notices(&mut self) {
        for complaint in
            mem::take(&mut self.work.timeline.complaints).into_iter().chain(self.autosave.complaint())
        {
            self.tell(Level::Warning, complaint);
        }
        if !self.viewers.is_empty() {
            mem::take(&mut self.notices)
                .into_iter()
                .for_each(|notice| self.broadcast(&ServerMessage::Notice(notice)));
        }
    }

    fn scene_state(&self) -> ServerMessage {
        let timeline = &self.work.timeline;
        let scene = Arc::clone(timeline.simulation().scene());
        let (marks, profiles) = (timeline.plan().marks(), typical_people(&scene));
        ServerMessage::Scene(SceneState { opening: self.openings, scene, marks, profiles })
    }

    fn document(&self) -> DocumentState {
        let work = &self.work;
        DocumentState {
            file: work.file.as_ref().map(|file| file.name.clone()),
            suggested_file: work.file_name(),
            folder: self.folder.path().display().to_string(),
            unsaved: work.is_unsaved(),
            recovered: work.is_recovered,
            undo: work.history.undo.back().map(|step| step.label.clone()),
            redo: work.history.redo.back().map(|step| step.label.clone()),
            background: work.picture.as_ref().map(|picture| Background {
                url: format!("background?{:016x}", picture.fingerprint),
                placement: picture.placement,
            }),
            gauges: work.tally.gauges(),
        }
    }

    fn clock(&self) -> ServerMessage {
        let (timeline, simulation) = (&self.work.timeline, self.work.timeline.simulation());
        let (count, ended) = (|people: u64| u32::try_from(people).unwrap_or(u32::MAX), timeline.ended());
        ServerMessage::Clock(Clock {
            time: simulation.time(),
            furthest: time_of(timeline.furthest()),
            limit: simulation.scene().time_limit(),
            playing: self.pace.is_playing,
            speed: self.pace.speed(),
            speed_reached: if self.pace.is_playing && ended.is_none() { self.pace.reached() } else { 0.0 },
            seeking: timeline.target().map(time_of),
            ended,
            inside: count(simulation.people().len() as u64),
            on_floors: head_counts(simulation),
            arrived: count(simulation.arrived()),
            to_come: count(simulation.not_entered()),
            games: simulation.games().map(Into::into).collect(),
            lift_cars: simulation
                .lift_cars()
                .map(|car| Car { height: car.height, is_open: car.is_open })
                .collect(),
        })
    }
}

fn head_counts(simulation: &Simulation) -> Vec<u32> {
    let mut counts = vec![0; simulation.scene().floors.len()];
    match &mut counts[..] {
        [only] => *only = simulation.people().len() as u32,
        counts => simulation.people().for_each(|person| counts[person.floor()] += 1),
    }
    counts
}

fn model_parameters(profile: &ResolvedProfile) -> Vec<ModelParameter> {
    let parameters = crowdsmith_engine::model_parameters(&profile.model).into_iter();
    let value = |name: &str, default| profile.model_parameters.get(name).copied().unwrap_or(default);
    parameters
        .map(|(name, default, ..)| ModelParameter { name: name.into(), value: value(name, default) })
        .collect()
}

fn typical_people(scene: &Scene) -> Vec<TypicalPerson> {
    let built_in =
        Profile::built_in().iter().filter(|one| scene.profiles.iter().all(|other| other.id != one.id));
    let resolved =
        scene.profiles.iter().chain(built_in).filter_map(|profile| scene.resolve_profile(&profile.id));
    resolved
        .map(|profile| TypicalPerson {
            radius: profile.radius,
            speed: profile.speed.mean(),
            stairs_up: profile.stairs_up.mean(),
            stairs_down: profile.stairs_down.mean(),
            time_gap: profile.time_gap,
            delay: profile.delay.mean(),
            model_parameters: model_parameters(&profile),
            id: profile.id,
        })
        .collect()
}
