//! Undo and redo.

use std::collections::VecDeque;
use std::sync::Arc;

use crowdsmith_scene::Edit;

use crate::protocol::Gauge;
use crate::timeline::parts::parts;
use crate::timeline::{Cue, Plan};

const MOST_STEPS: usize = 1000;
/// For the copies of the starting scene that steps hold, in bytes.
const BUDGET: usize = 256 << 20;

/// What takes a change back.
#[derive(Clone)]
pub enum Reversal {
    /// Of edits during the run, which made these cues.
    Edit {
        inverse: Box<Edit>,
        cues: Vec<Arc<Cue>>,
    },
    Plan(Plan),
    Gauges(Vec<Gauge>),
}

#[derive(Clone)]
pub struct Step {
    pub label: String,
    pub reversal: Reversal,
    weight: usize,
}

impl Step {
    pub fn new(label: String, reversal: Reversal) -> Self {
        let weight = if let Reversal::Plan(plan) = &reversal { plan.weight() } else { 0 };
        Self { label, reversal, weight }
    }

    /// Makes it take back a later change too, if one reversal can do both.
    fn absorb(&mut self, later: &Reversal) -> bool {
        match (&mut self.reversal, later) {
            (Reversal::Plan(_), Reversal::Plan(_) | Reversal::Edit { .. }) => true,
            (Reversal::Edit { inverse, cues }, Reversal::Edit { inverse: first, cues: more }) => {
                **inverse = Edit::batch(parts(first).into_iter().chain(parts(inverse)).cloned());
                cues.extend_from_slice(more);
                true
            }
            _ => false,
        }
    }
}

#[derive(Default)]
pub struct History {
    pub undo: VecDeque<Step>,
    pub redo: VecDeque<Step>,
    /// The gesture of the last step, while it may go on.
    pub gesture: Option<String>,
}

impl History {
    pub fn record(&mut self, label: String, gesture: Option<String>, reversal: Reversal) {
        self.redo.clear();
        let goes_on = gesture.is_some() && gesture == self.gesture;
        self.gesture = gesture;
        if goes_on && self.undo.back_mut().is_some_and(|step| step.absorb(&reversal)) {
            return;
        }
        self.undo.push_back(Step::new(label, reversal));
        let is_heavy = |steps: &VecDeque<Step>| {
            steps.iter().rev().skip(1).map(|step| step.weight).sum::<usize>() > BUDGET
        };
        while self.undo.len() > MOST_STEPS || is_heavy(&self.undo) {
            self.undo.pop_front();
        }
    }
}
