//! Copies of the run to go back to, kept evenly spaced within a budget.

use super::Moment;

const BUDGET: usize = 512 << 20;
const MOST: usize = 256;
const FIRST_INTERVAL: u64 = 20;

// The engine does not tell its size, so these are estimates in bytes. Copies share the ground and the route maps,
// but an edit or a jam replaces some of them.
const FOR_A_PERSON: usize = 256;
const FOR_A_CORNER: usize = 1000;

pub struct Snapshots {
    /// In order of time, with their sizes. The first is the start, before any cue, and is always kept.
    kept: Vec<(Moment, usize)>,
    /// In steps.
    interval: u64,
    budget: usize,
}

impl Snapshots {
    pub fn new(start: Moment) -> Self {
        Self { kept: vec![(start, 0)], interval: FIRST_INTERVAL, budget: BUDGET }
    }

    /// Keeps a copy if one is due.
    pub fn offer(&mut self, moment: &Moment) {
        let (simulation, step) = (&moment.simulation, moment.step());
        if !step.is_multiple_of(self.interval) || self.at_or_before(step).step() == step {
            return;
        }
        let corners: usize = simulation.walkable().flatten().map(|polygon| polygon.points().count()).sum();
        let size = simulation.people().len() * FOR_A_PERSON + corners * FOR_A_CORNER;
        self.kept.insert(self.count_up_to(step), (moment.clone(), size));
        while self.kept.len() > MOST || self.kept.iter().map(|(_, size)| size).sum::<usize>() > self.budget {
            self.interval *= 2;
            self.kept.retain(|(moment, _)| moment.step().is_multiple_of(self.interval));
        }
    }

    pub fn at_or_before(&self, step: u64) -> &Moment {
        &self.kept[self.count_up_to(step) - 1].0
    }

    /// The start must be among those kept.
    pub fn retain(&mut self, is_kept: impl Fn(&Moment) -> bool) {
        self.kept.retain(|(moment, _)| is_kept(moment));
    }

    fn count_up_to(&self, step: u64) -> usize {
        self.kept.partition_point(|(moment, _)| moment.step() <= step)
    }
}

#[test]
fn snapshots_thin_out_evenly_within_their_budget() {
    use crowdsmith_scene::{Floor, Scene, Shape};
    let floor = Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [9.0, 9.0]));
    let mut moment = Moment::start(&super::Plan::new(Scene::new().with_floor(floor))).unwrap();
    let mut snapshots = Snapshots { budget: 5 * 4 * FOR_A_CORNER, ..Snapshots::new(moment.clone()) };
    for _ in 0..400 {
        moment.simulation.step();
        snapshots.offer(&moment);
    }
    let steps: Vec<u64> = snapshots.kept.iter().map(|(moment, _)| moment.step()).collect();
    assert_eq!(steps, [0, 80, 160, 240, 320, 400]);
}
