//! Random layouts against the exact minimum cut.

use crowdsmith_flow::Plan;
use crowdsmith_geometry::{Polygon, difference, offset, stroke};

use crate::layouts::*;

/// The shortest way from one side wall to the other, when solids and gaps narrower than a body are free.
fn exact_capacity(solids: &[Polygon], diameter: f64) -> f64 {
    let mut costs = vec![f64::INFINITY; solids.len()];
    let mut open: Vec<usize> = (0..solids.len()).collect();
    costs[0] = 0.0;
    while let Some(place) =
        (0..open.len()).min_by(|&one, &other| costs[open[one]].total_cmp(&costs[open[other]]))
    {
        let near = open.swap_remove(place);
        for &far in &open {
            let gap = distance(&solids[near], &solids[far]);
            costs[far] = costs[far].min(costs[near] + if gap < diameter { 0.0 } else { gap });
        }
    }
    costs[1]
}

#[test]
fn blocks_leave_the_exact_cut() {
    check_layouts(40, 25, [1.0, 5.0], 1.0);
}

#[test]
fn posts_leave_the_exact_cut() {
    check_layouts(8, 40, [0.2, 1.5], 0.5);
}

#[test]
fn blocks_too_close_to_pass_between_leave_the_exact_cut() {
    check_layouts(30, 40, [1.0, 5.0], 0.05);
}

fn check_layouts(seeds: u64, count: usize, sizes: [f64; 2], apart: f64) {
    for seed in 0..seeds {
        let solids = scattered(seed, count, sizes, apart);
        let problem = corridor(60.0, 20.0, &solids);
        println!("seed {seed}");
        let (plan, exact) = (planned(&problem), exact_capacity(&solids, problem.diameter));
        assert_near(plan.capacity, exact, 0.01 * exact);

        let lines =
            plan.cut.iter().map(|piece| &piece.points[..]).chain(plan.closed.iter().map(|gap| &gap[..]));
        let bands: Vec<Polygon> = lines
            .flat_map(|line| stroke(&line.iter().map(|spot| spot.point).collect::<Vec<_>>(), 0.01))
            .collect();
        let parts = difference(&problem.layers.polygons[0], &offset(&bands, 0.01));
        assert!(parts.iter().all(|part| part.bounds().size().x < 61.5), "the cut does not separate");
    }
}

#[test]
fn routes_between_several_areas_in_the_open_do_not_cross() {
    for seed in 0..40 {
        let mut problem = corridor(60.0, 20.0, &scattered(seed, 20, [1.0, 5.0], 0.6));
        let mut random = Random(seed + 1000);
        let mut anywhere = || {
            let (x, y) = (random.between(0.0, 56.0), random.between(0.0, 17.0));
            area([x, y, x + 4.0, y + 3.0])
        };
        problem.starts = vec![anywhere(), anywhere(), anywhere()];
        problem.goals = vec![anywhere(), anywhere()];
        println!("seed {seed}");
        let plan = planned(&problem);
        assert!(plan.capacity > 0.0);
        assert_eq!(plan.cut, Plan::new(&problem).cut);
    }
}
