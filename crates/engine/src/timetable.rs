//! When an element exists, in steps.

use std::ops::Range;

use crowdsmith_scene::{Active, Scene};
use serde::{Deserialize, Serialize};

use crate::units::step_at;

/// Sorted spans that do not overlap. One that never ends runs to `u64::MAX`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Windows(Vec<Range<u64>>);

impl Windows {
    pub fn new(scene: &Scene, active: &Option<Active>) -> Self {
        let spans =
            scene.windows(active).into_iter().map(|window| step_at(window.start)..step_at(window.end));
        Self(spans.filter(|span| !span.is_empty()).collect())
    }

    /// What is left of them from a step on.
    pub fn since(&self, step: u64) -> impl Iterator<Item = Range<u64>> + '_ {
        self.0[self.0.partition_point(|span| span.end <= step)..]
            .iter()
            .map(move |span| span.start.max(step)..span.end)
    }

    pub fn contains(&self, step: u64) -> bool {
        self.since(step).next().is_some_and(|span| span.start == step)
    }

    /// The first later step at which the element comes or goes.
    pub fn next_change(&self, step: u64) -> Option<u64> {
        self.since(step)
            .next()
            .map(|span| if span.start == step { span.end } else { span.start })
            .filter(|&next| next != u64::MAX)
    }
}

/// Tells what exists at one step, and notes when the answers will first change.
pub(crate) struct Clock<'a> {
    scene: &'a Scene,
    step: u64,
    pub next_change: Option<u64>,
}

impl<'a> Clock<'a> {
    pub fn new(scene: &'a Scene, step: u64) -> Self {
        Self { scene, step, next_change: None }
    }

    pub fn is_active(&mut self, active: &Option<Active>) -> bool {
        if active.is_none() {
            return true;
        }
        let windows = Windows::new(self.scene, active);
        self.next_change = self.next_change.into_iter().chain(windows.next_change(self.step)).min();
        windows.contains(self.step)
    }

    /// Whether the element exists now or will later.
    pub fn is_ever_active(&self, active: &Option<Active>) -> bool {
        Windows::new(self.scene, active).since(self.step).next().is_some()
    }
}
