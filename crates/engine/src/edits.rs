//! Changing the scene between steps, and keeping the record by which a run is replayed.

use std::collections::BTreeSet;
use std::sync::Arc;

use crowdsmith_scene::{Crowd, Edit, Element, ElementKind, Fault, Place, Scene, TimedEdit};
use serde::{Deserialize, Serialize};

use crate::crowds;
use crate::direct::PersonError;
use crate::entrances::Inlet;
use crate::relayering::successors;
use crate::renaming::Renaming;
use crate::simulation::Simulation;
use crate::units::{step_at, time_of};

/// The edits of a run: those made so far, and those of the scene that are still to come.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Script {
    /// The scene at time 0, with its own timed edits.
    #[serde(with = "crate::snapshot::scene")]
    pub start: Arc<Scene>,
    /// How many of those have had their turn.
    pub played: usize,
    #[serde(with = "crate::snapshot::json")]
    pub made: Vec<Arc<TimedEdit>>,
    /// Why some of them could not be made when their turn came.
    pub refusals: Vec<Fault>,
}

impl Script {
    pub fn new(start: Arc<Scene>) -> Self {
        Self { start, played: 0, made: Vec::new(), refusals: Vec::new() }
    }

    pub fn next(&self) -> Option<&TimedEdit> {
        self.start.edits.get(self.played)
    }
}

/// The edits that a batch consists of, in order.
fn parts(edit: &Edit) -> Vec<&Edit> {
    match edit {
        Edit::Batch(edits) => edits.iter().flat_map(parts).collect(),
        _ => vec![edit],
    }
}

fn touches_only_people(edit: &Edit) -> bool {
    matches!(
        edit,
        Edit::AddPerson { .. } | Edit::RemovePerson { .. } | Edit::MovePerson { .. } | Edit::Redirect { .. }
    )
}

impl Simulation {
    /// Makes an edit now, and returns the edit that undoes it.
    ///
    /// Undoing restores the scene. People stay where they have got to, and a crowd that was removed starts afresh.
    ///
    /// # Errors
    /// Every reason why the edit cannot be made. The simulation is then as it was.
    pub fn apply(&mut self, edit: &Edit) -> Result<Edit, Vec<Fault>> {
        let parts = parts(edit);
        let inverse = match parts[..] {
            [only] if touches_only_people(only) => self.direct(only).map_err(PersonError::into_faults)?,
            _ if !parts.iter().copied().any(touches_only_people) => self.change_scene(edit)?,
            // The scene changes first, so that a person can be sent to an exit that the same batch adds.
            _ => {
                let mut trial = self.clone();
                let mut inverses = vec![trial.change_scene(edit)?];
                for part in parts.into_iter().filter(|part| touches_only_people(part)) {
                    inverses.insert(1, trial.direct(part).map_err(PersonError::into_faults)?);
                }
                *self = trial;
                Edit::Batch(inverses)
            }
        };
        self.note(edit.clone());
        Ok(inverse)
    }

    /// The scene that repeats this run: as it was at time 0, with every edit at its time.
    pub fn recording(&self) -> Scene {
        let start = &self.script.start;
        let mut recording = Scene::clone(start);
        recording.edits = self.script.made.iter().map(|edit| TimedEdit::clone(edit)).collect();
        // An edit that is still to come is kept unless one made since has taken away what it needs.
        let mut future = Scene::clone(&self.scene);
        let to_come =
            start.edits[self.script.played..].iter().filter(|timed| future.apply(&timed.edit).is_ok());
        recording.edits.extend(to_come.cloned());
        recording
    }

    /// Gives the scene another duration, as if it had had that from the start. It is no edit of the run.
    pub fn set_duration(&mut self, seconds: f64) -> Result<(), Vec<Fault>> {
        let start = Scene::clone(&self.script.start).with_duration(seconds);
        let errors = Vec::from_iter(start.validate().into_iter().filter(Fault::is_error));
        if !errors.is_empty() {
            return Err(errors);
        }
        self.script.start = Arc::new(start);
        Arc::make_mut(&mut self.scene).duration = Some(seconds);
        Ok(())
    }

    /// The scene's timed edits that could not be made when their turn came, and why.
    pub fn refusals(&self) -> &[Fault] {
        &self.script.refusals
    }

    pub(crate) fn note(&mut self, edit: Edit) {
        self.script.made.push(Arc::new(TimedEdit::new(time_of(self.step), edit)));
    }

    /// Makes the scene's own edits that are due.
    pub(crate) fn play_script(&mut self) {
        let start = Arc::clone(&self.script.start);
        while let Some(timed) =
            start.edits.get(self.script.played).filter(|timed| step_at(start.seconds(timed.at)) <= self.step)
        {
            let place = Place::root().key("edits").index(self.script.played);
            self.script.played += 1;
            for fault in self.apply(&timed.edit).err().unwrap_or_default() {
                self.script.refusals.push(Fault::warning(
                    place.clone(),
                    format!("the edit at {} s was left out: {}", self.time(), fault.message),
                ));
            }
        }
    }

    fn change_scene(&mut self, edit: &Edit) -> Result<Edit, Vec<Fault>> {
        let inverse = Arc::make_mut(&mut self.scene).apply(edit)?;
        if let Err(faults) = self.adopt_scene(&parts(edit), &parts(&inverse)) {
            Arc::make_mut(&mut self.scene).apply(&inverse)?;
            return Err(faults);
        }
        Ok(inverse)
    }

    /// Catches up with an edited scene. All that can fail is tried on copies before anything is changed.
    fn adopt_scene(&mut self, parts: &[&Edit], inverse: &[&Edit]) -> Result<(), Vec<Fault>> {
        let scene = Arc::clone(&self.scene);
        self.world
            .check_reach(&scene)
            .and_then(|()| self.check_floors(parts))
            .map_err(|fault| vec![fault])?;
        self.plugins.check(&scene)?;
        let mut world = self.world.clone();
        world.update(&scene, self.step);
        let renames: Vec<_> = parts.iter().filter_map(|part| Renaming::of(part, &mut world)).collect();
        let mut earlier = self.inlets.clone();
        renames.iter().for_each(|rename| rename.in_inlets(&mut earlier));
        let inlets = (0..scene.entrances.len())
            .map(|index| Inlet::new(&scene, index, &mut world, self.step + 1, &earlier));
        let inlets = inlets.collect::<Result<Vec<Inlet>, Fault>>().map_err(|fault| vec![fault])?;

        let (replaced, redirected) = changed_crowds(&scene, parts, inverse);
        let leaving: Vec<_> = replaced.iter().filter_map(|id| world.names.find(id)).collect();
        let is_leaving = |rank: usize| leaving.contains(&self.people.record(rank).source);
        let indices: Vec<usize> = (0..scene.crowds.len())
            .filter(|&index| replaced.contains(scene.crowds[index].id.as_str()))
            .collect();
        let staying = (0..self.people.len()).filter(|&rank| !is_leaving(rank));
        let placed = crowds::place(&scene, &indices, &mut world, (&self.people.bodies, staying.clone()))?;
        let successors = successors(&self.world, &world, &renames);
        let is_relayered = !successors.iter().copied().eq((0..world.layers.len() as u16).map(Some));
        let refuges = self.refuges(&world, &successors, staying).map_err(|fault| vec![fault])?;
        let leavers: Vec<usize> =
            (0..self.people.len()).rev().filter(|&rank| !leaving.is_empty() && is_leaving(rank)).collect();

        for (rank, layer, spot) in refuges {
            self.people.bodies.place(rank, spot, 0);
            self.people.enter_layer(rank, layer, &world);
        }
        leavers.into_iter().for_each(|rank| _ = self.people.remove(rank));
        for rename in &renames {
            rename.in_people(&mut self.people);
            rename.in_venues(&mut self.world.venues);
            rename.in_lifts(&mut self.lifts);
            self.games.rename(rename);
        }
        self.inlets = inlets;
        self.enter(world);
        if is_relayered {
            // The old maps are filed under the old numbers, so nobody can keep to them meanwhile.
            self.advance_routes(usize::MAX);
        }
        if !renames.is_empty() {
            self.replan_everyone();
        }
        redirected.into_iter().for_each(|crowd| self.redirect_crowd(crowd));
        self.add_crowds(placed);
        self.cast_games();
        Ok(())
    }

    /// People and routes refer to floors by their place in the list, so only the last can come or go.
    fn check_floors(&self, parts: &[&Edit]) -> Result<(), Fault> {
        let (before, after) = (&self.world.layers[..self.world.heights.len()], &self.scene.floors);
        let is_renamed = |id: &str| {
            parts.iter().any(
                |part| matches!(part, Edit::Rename { kind: ElementKind::Floor, id: from, .. } if from == id),
            )
        };
        let keeps_place = before.iter().zip(after).all(|(before, after)| {
            before.walkable.source.id == after.id || is_renamed(&before.walkable.source.id)
        });
        let loses_people = after.len() < before.len()
            && self
                .people
                .bodies
                .layer
                .iter()
                .any(|&floor| (after.len()..before.len()).contains(&usize::from(floor)));
        match keeps_place && !loses_people {
            true => Ok(()),
            false => Err(Fault::error(
                Place::root().key("floors"),
                "during a run a floor can be added only at the end of the list, and removed only from there and while it is empty",
            )),
        }
    }
}

/// The ids of the crowds whose people are to be replaced, and the crowds that only have new exits.
fn changed_crowds<'a>(
    scene: &'a Scene,
    parts: &[&'a Edit],
    inverse: &[&Edit],
) -> (BTreeSet<&'a str>, Vec<&'a Crowd>) {
    let crowd_id = |part: &&'a Edit| match part {
        Edit::Add { element: Element::Crowd(crowd), .. }
        | Edit::Replace { element: Element::Crowd(crowd), .. } => Some(crowd.id.as_str()),
        Edit::Move { kind: ElementKind::Crowd, id, .. }
        | Edit::Remove { kind: ElementKind::Crowd, id, .. } => Some(id.as_str()),
        _ => None,
    };
    let mut replaced: BTreeSet<&str> = parts.iter().filter_map(crowd_id).collect();
    let mut redirected = Vec::new();
    for part in inverse {
        let Edit::Replace { element: Element::Crowd(before), .. } = part else { continue };
        let Some(crowd) = scene.crowds.iter().find(|crowd| crowd.id == before.id) else { continue };
        let mut but_for_exits = before.clone();
        but_for_exits.to.clone_from(&crowd.to);
        if but_for_exits == *crowd && replaced.remove(crowd.id.as_str()) && before.to != crowd.to {
            redirected.push(crowd);
        }
    }
    (replaced, redirected)
}
