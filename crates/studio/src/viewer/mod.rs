//! One page: what it looks at, and what it has been sent.

mod colouring;
mod frames;
mod outbox;
mod questions;
mod report;
mod ties;

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_engine::{Person, PersonId, Simulation};
use crowdsmith_geometry::Bounds;
use crowdsmith_scene::Scene;

use self::colouring::Colouring;
pub use self::outbox::{Outbox, Parcel};
use self::questions::Questions;
use crate::overlays::{Drawer, Overlay};
use crate::protocol::{Legend, OverlayState, PersonState, ServerMessage};
use crate::requests::View;
use crate::session::Throttle;
use crate::survey::Surveyors;

pub type ViewerId = u64;

/// What there is to see.
pub struct Stage<'a> {
    pub simulation: &'a Simulation,
    pub surveyors: &'a Surveyors,
    /// Of all the ground.
    pub bounds: Bounds,
    /// Changes when time jumps.
    pub epoch: u16,
    /// Changes whenever the people may have.
    pub version: u64,
    /// Whether time stands still.
    pub is_still: bool,
    /// Worked out when it is first needed.
    pub rerouted: OnceCell<Simulation>,
}

impl Stage<'_> {
    /// The run to ask for routes. They are renewed only by stepping, so after an edit in a pause this is a copy
    /// that has gone a few steps ahead.
    pub fn for_routes(&self) -> &Simulation {
        const MOST_STEPS: u64 = 10;
        if !(self.is_still && self.simulation.is_rerouting()) {
            return self.simulation;
        }
        self.rerouted.get_or_init(|| {
            let mut ahead = self.simulation.clone();
            while ahead.is_rerouting() && ahead.steps() < self.simulation.steps() + MOST_STEPS {
                ahead.step();
            }
            ahead
        })
    }
}

/// The part of it that a page sees.
pub struct Sight<'a> {
    pub stage: &'a Stage<'a>,
    pub simulation: &'a Simulation,
    pub floor: usize,
    /// Whether it sees the people of the other floors too.
    pub is_stacked: bool,
    /// Never empty, and no larger than the ground.
    pub bounds: Bounds,
}

impl<'a> Sight<'a> {
    fn new(stage: &'a Stage<'a>, view: &View) -> Self {
        let asked = Bounds::around([view.min.into(), view.max.into()]);
        // Cutting a far view down to the ground makes positions in frames finer.
        let seen = asked.intersection(stage.bounds.grown(1.0));
        let bounds = if seen.is_empty() { Bounds::around([asked.min]) } else { seen };
        Self { stage, simulation: stage.simulation, floor: view.floor, is_stacked: view.stacked, bounds }
    }

    pub fn people(&self) -> impl Iterator<Item = Person<'a>> + use<'a> {
        let (floor, bounds, scene) = (self.floor, self.bounds, self.simulation.scene());
        let is_any = self.is_stacked || (floor == 0 && scene.floors.len() == 1);
        self.simulation.people().filter(move |person| {
            bounds.contains(person.position()) && (is_any || is_shown_on(person, floor, scene))
        })
    }
}

/// Whether someone is on a floor, or anywhere on a connection that leads to it.
pub fn is_shown_on(person: &Person, floor: usize, scene: &Scene) -> bool {
    let ends = || scene.floors_of(scene.connections.get(person.connection()?)?);
    person.floor() == floor || ends().is_some_and(|ends| ends.contains(&floor))
}

pub struct Viewer {
    pub outbox: Arc<Outbox>,
    pub wants_frame: bool,
    pub questions: Questions,
    view: Option<View>,
    /// The version that the last frame showed, unless the view has changed since.
    framed: Option<u64>,
    legend: Option<Legend>,
    overlays: BTreeMap<Overlay, (Throttle, Option<OverlayState>)>,
    /// Rises whenever the view changes.
    moves: u64,
    picked: Option<PersonId>,
    /// `None` while there is nobody to report on, and the page knows it.
    reports: Option<Throttle>,
}

impl Viewer {
    pub fn new(outbox: Arc<Outbox>) -> Self {
        let overlays = BTreeMap::new();
        Self {
            outbox,
            wants_frame: false,
            questions: Questions::default(),
            view: None,
            framed: None,
            legend: None,
            overlays,
            moves: 0,
            picked: None,
            reports: None,
        }
    }

    pub fn floor(&self) -> usize {
        self.view.as_ref().map_or(0, |view| view.floor)
    }

    pub fn look(&mut self, view: View) {
        self.overlays.retain(|overlay, _| view.overlays.contains(overlay));
        // A page drops its drawings when it changes floor.
        if view.floor != self.floor() {
            self.overlays.clear();
        }
        for &overlay in &view.overlays {
            self.overlays.entry(overlay).or_insert_with(|| (Throttle::every(250), None));
        }
        (self.view, self.framed, self.moves) = (Some(view), None, self.moves + 1);
    }

    pub fn pick(&mut self, person: Option<PersonId>) {
        (self.picked, self.reports) = (person, Some(Throttle::every(95)));
    }

    /// Drops all but the frames.
    pub fn simplify(&mut self) {
        self.overlays.clear();
        self.pick(None);
    }

    /// Sends whatever is due.
    pub fn show(&mut self, stage: &Stage) {
        self.show_person(stage);
        self.questions.ask_for_path(stage, &self.outbox);
        let Some(view) = &self.view else { return };
        let sight = Sight::new(stage, view);
        self.questions.ask_for_overlays(&sight, &view.overlays, &self.outbox);
        self.questions.ask_for_flow(&sight, &view.overlays, &self.outbox);
        if self.wants_frame && self.framed != Some(stage.version) {
            (self.wants_frame, self.framed) = (false, Some(stage.version));
            let earlier = self.legend.as_ref().filter(|legend| legend.colour_by == view.colour_by);
            let colouring = Colouring::new(view.colour_by, &sight, earlier.map(|legend| &legend.scale));
            let frame = frames::encode(stage, &sight, &colouring);
            let legend = Legend { colour_by: view.colour_by, scale: colouring.scale() };
            if self.legend.as_ref() != Some(&legend) {
                self.legend = Some(legend.clone());
                self.outbox.send(ServerMessage::Legend(legend));
            }
            self.outbox.put(Parcel::Frame(frame));
        }
        for (&overlay, (throttle, sent)) in &mut self.overlays {
            let Drawer::Run(draw) = overlay.drawer() else { continue };
            let state = || OverlayState { overlay, floor: sight.floor, drawing: Arc::new(draw(&sight)) };
            if let Some(state) =
                throttle.run(stage.version + self.moves, state).filter(|state| sent.as_ref() != Some(state))
            {
                *sent = Some(state.clone());
                self.outbox.send(ServerMessage::Overlay(state));
            }
        }
    }

    fn show_person(&mut self, stage: &Stage) {
        let report = || {
            self.picked
                .and_then(|id| stage.simulation.person(id))
                .map(|person| report::report(&person, stage.for_routes()))
        };
        let Some(person) = self.reports.as_mut().and_then(|throttle| throttle.run(stage.version, report))
        else {
            return;
        };
        if person.is_none() {
            (self.picked, self.reports) = (None, None);
        }
        self.outbox.send(ServerMessage::Person(PersonState { person }));
    }
}
