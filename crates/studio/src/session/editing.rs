//! Changes that can be taken back.

use std::collections::VecDeque;

use crowdsmith_scene::Edit;

use super::Work;
use super::history::{Reversal, Step};
use crate::protocol::{Gauge, Refused};
use crate::refusal::Outcome;
use crate::timeline::holds;
use crate::timeline::parts::{is_of_whole_run, parts};

#[derive(Clone, Copy)]
pub enum Direction {
    Undo,
    Redo,
}

impl Work {
    pub fn edit(&mut self, edit: &Edit, from_start: bool, label: String, gesture: Option<String>) -> Outcome {
        let reversal = self.make(edit, from_start)?;
        self.history.record(label, gesture, reversal);
        Ok(())
    }

    pub fn set_gauges(&mut self, gauges: Vec<Gauge>) {
        let reversal = self.swap_gauges(gauges);
        self.history.record("Change measurements".into(), None, reversal);
    }

    pub fn retrace(&mut self, direction: Direction) -> Outcome {
        let step = self.stacks(direction).0.back().cloned();
        let step =
            step.ok_or_else(|| Refused::invalid("there is no step left to take back or make again"))?;
        let reversal = self.reverse(step.reversal)?;
        let (from, to) = self.stacks(direction);
        from.pop_back();
        to.push_back(Step::new(step.label, reversal));
        self.history.gesture = None;
        Ok(())
    }

    fn stacks(&mut self, direction: Direction) -> (&mut VecDeque<Step>, &mut VecDeque<Step>) {
        match direction {
            Direction::Undo => (&mut self.history.undo, &mut self.history.redo),
            Direction::Redo => (&mut self.history.redo, &mut self.history.undo),
        }
    }

    fn make(&mut self, edit: &Edit, from_start: bool) -> Outcome<Reversal> {
        let timeline = &mut self.timeline;
        if (from_start || timeline.is_at_start() || parts(edit).into_iter().any(is_of_whole_run))
            && let Some(plan) = timeline.amended(edit)?
        {
            return timeline.adopt(plan).map(Reversal::Plan);
        }
        let (inverse, cue) = timeline.apply(edit)?;
        Ok(Reversal::Edit { inverse: inverse.into(), cues: vec![cue] })
    }

    fn reverse(&mut self, reversal: Reversal) -> Outcome<Reversal> {
        let (inverse, cues) = match reversal {
            Reversal::Plan(plan) => return self.timeline.adopt(plan).map(Reversal::Plan),
            Reversal::Gauges(gauges) => return Ok(self.swap_gauges(gauges)),
            Reversal::Edit { inverse, cues } => (inverse, cues),
        };
        // An edit that nobody has walked by yet can go without a trace. So must one whose inverse no longer fits.
        let plan = self.timeline.plan();
        let is_listed = cues.iter().all(|cue| holds(&plan.cues, cue));
        let is_ahead = |cue| plan.step_of(cue) >= self.timeline.present();
        let is_fresh = cues.first().is_some_and(|cue| is_ahead(cue));
        let is_under_way = cues.last().is_some_and(|cue| plan.step_of(cue) > self.timeline.present());
        if !(is_listed && (is_fresh || is_under_way)) {
            let outcome = self.make(&inverse, false);
            if outcome.is_ok() || !is_listed {
                return outcome;
            }
        }
        self.timeline.adopt(self.timeline.plan().without(&cues)).map(Reversal::Plan)
    }

    fn swap_gauges(&mut self, gauges: Vec<Gauge>) -> Reversal {
        let earlier = self.tally.gauges();
        self.tally.set_gauges(gauges);
        Reversal::Gauges(earlier)
    }
}
