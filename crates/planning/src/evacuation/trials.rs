//! What widening an opening gains, found by widening it and planning again.

use crowdsmith_flow::design::widened;
use crowdsmith_flow::{CutPiece, Plan};
use crowdsmith_geometry::{Bounds, Polygon, Segment, union};
use crowdsmith_scene::{Scene, Shape};
use rayon::prelude::*;

use super::{Evacuation, Widening, clearance, middle, touches, unlimited};

/// The most that an opening is widened, in metres.
const WIDEST: f64 = 3.0;
/// Gains that differ by less than this are the same, in metres.
const RESOLUTION: f64 = 0.02;
/// An exit is stretched by laying copies of it so many metres apart.
const STRETCH_STEP: f64 = 0.25;

impl Evacuation {
    /// Tries the `most` narrowest openings of the cut. The greatest gain comes first, and of equals the narrowest.
    pub fn widenings(&self, most: usize) -> Vec<Widening> {
        let cut = &self.plan.cut;
        let mut narrowest: Vec<_> = (0..cut.len()).filter(|&opening| cut[opening].capacity > 0.0).collect();
        narrowest.sort_by(|&one, &other| cut[one].width.total_cmp(&cut[other].width));
        narrowest.truncate(most);
        let mut trials: Vec<_> = narrowest.into_par_iter().map(|opening| self.widening(opening)).collect();
        trials.sort_by_key(|trial| -(trial.gain / RESOLUTION).round() as i64);
        trials
    }

    /// Capacity grows with the width until the cut moves, so one generous trial shows how much width is of use.
    fn widening(&self, opening: usize) -> Widening {
        let (piece, generous) = (&self.plan.cut[opening], self.trial(opening, WIDEST));
        let useful = generous.gain * piece.width / piece.capacity;
        match useful {
            _ if generous.gain < RESOLUTION => Widening {
                opening,
                by: 0.0,
                gain: 0.0,
                moves_cut: true,
                clearance_time: self.report.clearance_time,
            },
            _ if useful > WIDEST - RESOLUTION => generous,
            _ => {
                let exact = self.trial(opening, useful);
                let is_enough = exact.gain > generous.gain - RESOLUTION;
                Widening { moves_cut: true, ..if is_enough { exact } else { generous } }
            }
        }
    }

    fn trial(&self, opening: usize, by: f64) -> Widening {
        let scene = self.with_wider(&self.plan.cut[opening], by);
        let stream = unlimited(&scene, self.seconds, &self.assumptions);
        let plan = Plan::new(&stream.problem);
        let clearance_time = clearance::time(&scene, &stream, &plan, self.assumptions.specific_flow);
        Widening { opening, by, gain: plan.capacity - self.plan.capacity, moves_cut: false, clearance_time }
    }

    fn with_wider(&self, piece: &CutPiece, by: f64) -> Scene {
        let (mut scene, spot) = (self.scene.clone(), middle(piece));
        let Some((first, last)) = piece.points.first().zip(piece.points.last()) else { return scene };
        let (layer, chord) = (spot.layer as usize, Segment::new(first.point, last.point));
        if let Some(index) = layer.checked_sub(scene.floors.len()) {
            scene.connections[index].width += by;
            return scene;
        }
        let mut goals = self.stream.problem.goals.iter().zip(&self.stream.exits);
        let exit = goals.find(|(goal, _)| touches(goal, spot));
        if let Some((goal, id)) = exit {
            let shape = Shape::from(stretched(&goal.polygons, chord, by));
            scene.exits.iter_mut().filter(|exit| exit.id == *id).for_each(|exit| exit.shape = shape.clone());
        }
        if piece.points.len() == 2 || exit.is_none() {
            // The layer has the floor's obstacles and barriers cut out already.
            let ground = &self.stream.problem.layers.polygons[layer];
            let bounds = Bounds::around(ground.iter().flat_map(Polygon::points));
            let cleared = widened(&self.walls, spot.layer, chord, by, bounds);
            scene.floors[layer].walkable = vec![Shape::from(union(ground.iter().chain([&cleared])))];
            scene.floors[layer].obstacles.clear();
            scene.barriers.retain(|barrier| self.scene.floor_index(&barrier.floor) != Some(layer));
        }
        scene
    }
}

/// An area made so many metres longer in the direction of a chord.
fn stretched(area: &[Polygon], chord: Segment, by: f64) -> Vec<Polygon> {
    let (way, steps) = (chord.span().normalize_or_zero(), (by / STRETCH_STEP).ceil().max(1.0));
    let offsets = (0..=steps as u32).map(|step| way * by * (f64::from(step) / steps - 0.5));
    let copies =
        offsets.flat_map(|offset| area.iter().map(move |polygon| polygon.map(|point| point + offset)));
    union(&Vec::from_iter(copies))
}
