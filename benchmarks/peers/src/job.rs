//! What a peer is asked to do. `bench/contenders.py` writes it.

use std::path::PathBuf;

use glam::Vec2;
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Job {
    /// Where each person starts, and the index of their exit.
    pub people: Vec<(Vec2, usize)>,
    pub exits: Vec<Rectangle>,
    /// Where a centre may be, as corners and anticlockwise cells.
    pub mesh: (Vec<Vec2>, Vec<Vec<usize>>),
    /// In metres.
    pub radius: f32,
    /// In m/s.
    pub speed: f32,
    pub threads: usize,
    /// Simulated seconds.
    pub duration: f32,
    /// No timed step begins once this many real seconds have been spent on them.
    pub budget: f64,
    /// A CSV file for everyone's position after each step.
    pub track: Option<PathBuf>,
}

#[derive(Clone, Copy, Deserialize)]
pub struct Rectangle {
    min: Vec2,
    max: Vec2,
}

impl Rectangle {
    pub fn contains(self, point: Vec2) -> bool {
        point.cmpge(self.min).all() && point.cmple(self.max).all()
    }

    /// The nearest point that is well inside, so that whoever heads for it does enter.
    pub fn target_from(self, point: Vec2) -> Vec2 {
        point.max(self.min + 0.5).min(self.max - 0.5)
    }
}
