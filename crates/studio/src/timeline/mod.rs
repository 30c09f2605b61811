//! A run that can be edited, wound back and taken up again.

pub mod parts;
mod plan;
mod snapshots;

use std::mem;
use std::sync::Arc;

use crowdsmith_engine::{Ending, Simulation};
use crowdsmith_scene::{Edit, Scene, TimedEdit};

pub use self::plan::{Cue, Plan, holds, step_at, time_of};
use self::snapshots::Snapshots;
use crate::protocol::Ended;
use crate::refusal::Outcome;

/// The run at one time.
#[derive(Clone)]
pub struct Moment {
    simulation: Simulation,
    /// How many cues have had their turn.
    played: usize,
    /// Those of them that could not be made.
    left_out: Vec<Arc<Cue>>,
}

impl Moment {
    fn start(plan: &Plan) -> Outcome<Self> {
        Ok(Self { simulation: Simulation::new(Arc::clone(&plan.start))?, played: 0, left_out: Vec::new() })
    }

    fn step(&self) -> u64 {
        self.simulation.steps()
    }
}

pub struct Timeline {
    plan: Plan,
    now: Moment,
    snapshots: Snapshots,
    /// The step that is being hurried to.
    target: Option<u64>,
    furthest: u64,
    /// Rises whenever the plan changes.
    pub revision: u64,
    /// Rises whenever time jumps.
    pub jumps: u16,
    /// Why cues were left out, for someone to take and show.
    pub complaints: Vec<String>,
}

impl Timeline {
    pub fn new(plan: Plan) -> Outcome<Self> {
        let now = Moment::start(&plan)?;
        let snapshots = Snapshots::new(now.clone());
        let mut timeline = Self {
            plan,
            now,
            snapshots,
            target: None,
            furthest: 0,
            revision: 0,
            jumps: 0,
            complaints: Vec::new(),
        };
        timeline.play_cues();
        Ok(timeline)
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    pub fn simulation(&self) -> &Simulation {
        &self.now.simulation
    }

    pub fn target(&self) -> Option<u64> {
        self.target
    }

    /// The step that the user takes to be the present, even if the engine is still on its way there.
    pub fn present(&self) -> u64 {
        self.target.unwrap_or(self.now.step())
    }

    pub fn furthest(&self) -> u64 {
        self.furthest
    }

    pub fn recording(&self) -> Scene {
        self.plan.recording(&self.now.left_out)
    }

    /// As the engine would judge it, if it knew of the cues to come.
    pub fn ended(&self) -> Option<Ended> {
        let simulation = self.simulation();
        match simulation.ending()? {
            _ if self.now.step() >= step_at(simulation.scene().time_limit()) => Some(Ended::TimeLimit),
            _ if self.now.played < self.plan.cues.len() => None,
            Ending::NobodyCanLeave => Some(Ended::NobodyCanLeave),
            _ => Some(Ended::EveryoneLeft),
        }
    }

    /// Takes a step. The run must not have ended.
    pub fn advance(&mut self) {
        self.now.simulation.step();
        self.play_cues();
        self.snapshots.offer(&self.now);
        self.furthest = self.furthest.max(self.now.step());
        self.check_target();
    }

    /// Jumps as near to a step as a snapshot allows. Advancing covers the rest.
    pub fn seek(&mut self, step: u64) {
        if step < self.now.step() || self.snapshots.at_or_before(step).step() > self.now.step() {
            self.restore(step);
        }
        self.jumps = self.jumps.wrapping_add(1);
        self.target = Some(step);
        self.check_target();
    }

    pub fn stop_seeking(&mut self) {
        self.target = None;
    }

    /// Gives up a simulation that may be spoilt for the last snapshot.
    pub fn fall_back(&mut self) {
        self.target = None;
        self.jumps = self.jumps.wrapping_add(1);
        self.now = self.snapshots.at_or_before(self.now.step().saturating_sub(1)).clone();
    }

    /// Whether nothing has happened yet, so that an edit belongs in the starting scene.
    pub fn is_at_start(&self) -> bool {
        self.now.step() == 0
    }

    /// Makes an edit now. Gives its inverse and its cue.
    pub fn apply(&mut self, edit: &Edit) -> Outcome<(Edit, Arc<Cue>)> {
        let inverse = self.now.simulation.apply(edit)?;
        let cue =
            Arc::new(Cue { timed: TimedEdit::new(self.simulation().time(), edit.clone()), is_drawn: true });
        let (index, step) = (self.now.played, self.now.step());
        self.plan.cues.insert(index, Arc::clone(&cue));
        self.now.played += 1;
        self.snapshots.retain(|moment| moment.played <= index && moment.step() <= step);
        self.revision += 1;
        Ok((inverse, cue))
    }

    /// The plan in which an edit has held from the start, if there is one.
    pub fn amended(&self, edit: &Edit) -> Outcome<Option<Plan>> {
        let mut after = Scene::clone(self.simulation().scene());
        after.apply(edit)?;
        Ok(self.plan.amended(edit, &after, self.now.played))
    }

    /// The plan that starts with all that was drawn.
    pub fn folded(&self) -> Plan {
        let drawn_in_vain = Vec::from_iter(self.now.left_out.iter().filter(|cue| cue.is_drawn).cloned());
        self.plan.without(&drawn_in_vain).folded().unwrap_or_else(|| Plan {
            start: Arc::clone(self.simulation().scene()),
            cues: self.plan.cues[self.now.played..].to_vec(),
        })
    }

    /// Takes another plan, and seeks the present in it. Gives the plan that it had.
    pub fn adopt(&mut self, plan: Plan) -> Outcome<Plan> {
        let (present, is_same_start) = (self.present(), Arc::ptr_eq(&plan.start, &self.plan.start));
        if !is_same_start {
            self.snapshots = Snapshots::new(Moment::start(&plan)?);
        }
        let shared =
            self.plan.cues.iter().zip(&plan.cues).take_while(|(old, new)| Arc::ptr_eq(old, new)).count();
        let parting = plan.cues.get(shared).map_or(u64::MAX, |cue| plan.step_of(cue));
        let still_holds = |moment: &Moment| moment.played <= shared && moment.step() <= parting;
        self.snapshots.retain(still_holds);
        let earlier = mem::replace(&mut self.plan, plan);
        self.revision += 1;
        if is_same_start && still_holds(&self.now) {
            self.play_cues();
        } else {
            self.restore(present);
            self.seek(present);
        }
        Ok(earlier)
    }

    /// Takes another plan, and goes to its start.
    pub fn restart(&mut self, plan: Plan) -> Outcome {
        self.adopt(plan)?;
        self.seek(0);
        self.furthest = 0;
        Ok(())
    }

    fn restore(&mut self, step: u64) {
        self.now = self.snapshots.at_or_before(step).clone();
        self.play_cues();
    }

    fn check_target(&mut self) {
        self.target.take_if(|&mut target| target <= self.now.step());
        if self.target.is_some() && self.ended().is_some() {
            self.target = None;
        }
    }

    /// Makes the cues that are due.
    pub fn play_cues(&mut self) {
        let (plan, now) = (&self.plan, &mut self.now);
        while let Some(cue) = plan.cues.get(now.played).filter(|cue| plan.step_of(cue) <= now.step()) {
            now.played += 1;
            if let Some(fault) = now.simulation.apply(&cue.timed.edit).err().iter().flatten().next() {
                self.complaints.push(format!("The edit at {} was left out: {}", cue.timed.at, fault.message));
                now.left_out.push(Arc::clone(cue));
            }
        }
    }
}
