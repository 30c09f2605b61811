//! A starting scene and the edits that are made on the way: all that a run depends on.

use std::mem;
use std::sync::Arc;

use crowdsmith_engine::STEPS_PER_SECOND;
use crowdsmith_scene::{Edit, ElementKind, Scene, Shape, TimedEdit};
use serde::{Deserialize, Serialize};

use super::parts::{element_of, is_of_person, is_of_shape, parts, verb_of};
use crate::protocol::Mark;

/// The first step that starts at or after a time, as the engine counts it.
pub fn step_at(time: f64) -> u64 {
    (time * f64::from(STEPS_PER_SECOND) - 1e-6).ceil() as u64
}

pub fn time_of(step: u64) -> f64 {
    step as f64 / f64::from(STEPS_PER_SECOND)
}

/// A timed edit. It is known by its address, since two may be equal.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Cue {
    pub timed: TimedEdit,
    /// Whether it was made in the studio, and did not come with the file.
    pub is_drawn: bool,
}

pub fn holds(cues: &[Arc<Cue>], cue: &Arc<Cue>) -> bool {
    cues.iter().any(|other| Arc::ptr_eq(other, cue))
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plan {
    /// It has no edits of its own. The studio makes them, so that a snapshot can go on with other ones.
    pub start: Arc<Scene>,
    /// In order of time.
    pub cues: Vec<Arc<Cue>>,
}

impl PartialEq for Plan {
    fn eq(&self, other: &Self) -> bool {
        self.cues.len() == other.cues.len()
            && (Arc::ptr_eq(&self.start, &other.start) || self.start == other.start)
            && self.cues.iter().zip(&other.cues).all(|(one, other)| Arc::ptr_eq(one, other))
    }
}

impl Plan {
    pub fn new(mut scene: Scene) -> Self {
        let cues =
            mem::take(&mut scene.edits).into_iter().map(|timed| Arc::new(Cue { timed, is_drawn: false }));
        Self { cues: cues.collect(), start: Arc::new(scene) }
    }

    pub fn step_of(&self, cue: &Cue) -> u64 {
        step_at(self.start.seconds(cue.timed.at))
    }

    /// The scene file. Cues that cannot be made are left out, or it would not be valid.
    pub fn recording(&self, left_out: &[Arc<Cue>]) -> Scene {
        let (mut recording, mut trial) = (Scene::clone(&self.start), Scene::clone(&self.start));
        let made =
            self.cues.iter().filter(|cue| !holds(left_out, cue) && trial.apply(&cue.timed.edit).is_ok());
        recording.edits = made.map(|cue| cue.timed.clone()).collect();
        recording
    }

    pub fn marks(&self) -> Vec<Mark> {
        let mut marks = Vec::new();
        for cue in &self.cues {
            marks.extend(parts(&cue.timed.edit).into_iter().map(|part| {
                let (kind, id) = element_of(part).map(|(kind, id)| (kind, id.to_owned())).unzip();
                Mark { time: time_of(self.step_of(cue)), verb: verb_of(part).into(), kind, id }
            }));
        }
        marks
    }

    pub fn without(&self, cues: &[Arc<Cue>]) -> Self {
        let mut plan = self.clone();
        plan.cues.retain(|cue| !holds(cues, cue));
        plan
    }

    /// With all that was drawn in the starting scene, or `None` if some of it needs a cue of the file.
    pub fn folded(&self) -> Option<Self> {
        let mut plan = self.clone();
        plan.cues.retain(|cue| !cue.is_drawn);
        for cue in self.cues.iter().filter(|cue| cue.is_drawn) {
            Arc::make_mut(&mut plan.start).apply(&cue.timed.edit).ok()?;
        }
        Some(plan)
    }

    /// As if `edit`, which leads to the scene `after` once `played` cues are made, had held from the start.
    /// `None` if it depends on something that happens only during the run.
    pub fn amended(&self, edit: &Edit, after: &Scene, played: usize) -> Option<Self> {
        let (changes, (past, future)) = (parts(edit), self.cues.split_at(played));
        let earlier: Vec<&Edit> = past.iter().flat_map(|cue| parts(&cue.timed.edit)).collect();
        // Shapes are known by their places in a list, which the cues may have shifted.
        let is_ambiguous =
            changes.iter().copied().any(is_of_shape) && earlier.iter().copied().any(is_of_shape);
        if is_ambiguous || changes.iter().copied().any(is_of_person) {
            return None;
        }
        let mut lifted: Vec<(ElementKind, &str)> = changes.iter().copied().filter_map(element_of).collect();
        lifted.retain(|&element| earlier.iter().any(|part| element_of(part) == Some(element)));
        lifted.sort_unstable();
        lifted.dedup();
        let is_lifted = |part: &Edit| element_of(part).is_some_and(|element| lifted.contains(&element));
        if changes.iter().chain(&earlier).any(|part| matches!(part, Edit::Rename { .. }) && is_lifted(part)) {
            return None;
        }

        let as_it_ends = |&(kind, id): &(ElementKind, &str)| match (
            self.start.index_of(kind, id),
            after.element(kind, id),
        ) {
            (Some(_), Some(element)) => Some(Edit::replace(element)),
            (None, Some(element)) => Some(Edit::add(element)),
            (Some(_), None) => Some(Edit::remove(kind, id)),
            (None, None) => None,
        };
        let others = changes.iter().copied().filter(|part| !is_lifted(part)).cloned();
        let mut start = Scene::clone(&self.start);
        start.apply(&Edit::batch(lifted.iter().filter_map(as_it_ends).chain(others))).ok()?;
        let mut cues: Vec<_> = past.iter().filter_map(|cue| stripped(cue, is_lifted)).collect();
        cues.extend_from_slice(future);
        // Moving the clock's start moves the cues that are timed by the clock.
        cues.sort_by_key(|cue| step_at(start.seconds(cue.timed.at)));
        Some(Self { start: Arc::new(start), cues })
    }

    /// Roughly the bytes that a copy of the starting scene takes.
    pub fn weight(&self) -> usize {
        let scene = &self.start;
        let ground = scene.floors.iter().flat_map(|floor| floor.walkable.iter().chain(&floor.obstacles));
        let corners = ground.chain(scene.regions.iter().map(|region| &region.shape)).flat_map(Shape::points);
        let people = scene.crowds.iter().map(|crowd| crowd.positions.len());
        let arrivals = scene.entrances.iter().map(|entrance| entrance.arrivals.len());
        24 * (corners.count() + people.chain(arrivals).sum::<usize>())
    }
}

/// What is left of a cue without some of its parts.
fn stripped(cue: &Arc<Cue>, is_unwanted: impl Fn(&Edit) -> bool) -> Option<Arc<Cue>> {
    let (unwanted, kept): (Vec<_>, Vec<_>) =
        parts(&cue.timed.edit).into_iter().partition(|part| is_unwanted(part));
    if unwanted.is_empty() {
        return Some(Arc::clone(cue));
    }
    let timed = TimedEdit::new(cue.timed.at, Edit::batch(kept.iter().copied().cloned()));
    (!kept.is_empty()).then(|| Arc::new(Cue { timed, is_drawn: cue.is_drawn }))
}
