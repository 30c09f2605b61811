//! `--fps`.

use crowdsmith_formats::{Frame, Sample};

use crate::{Desk, ROOM};

/// People come and go throughout.
fn frames_at(fps: &str) -> Vec<Frame> {
    let entrance =
        r#""entrances": [{ "id": "door", "rate": 3, "shape": [[5, 0], [7, 0], [7, 6], [5, 6]] }], "crowds""#;
    let desk = Desk::with(ROOM.replace(r#""crowds""#, entrance));
    desk.succeeds(&format!("run room.json --duration 10 --fps {fps}"));
    desk.frames("out")
}

#[test]
fn a_rate_that_divides_takes_every_nth_step() {
    let steps = frames_at("10");
    for (fps, nth) in [("5", 2), ("1", 10), ("0.2", 50), ("3.3333333333333335", 3), ("0.001", 10_000)] {
        let expected: Vec<_> = steps.iter().step_by(nth).map(|frame| &frame.samples).collect();
        assert!(frames_at(fps).iter().map(|frame| &frame.samples).eq(expected), "at {fps} fps");
    }
}

#[test]
fn any_other_rate_is_interpolated() {
    let steps = frames_at("10");
    for fps in [3, 7, 25, 30] {
        let frames = frames_at(&fps.to_string());
        assert_eq!(frames.len(), 10 * fps + 1);
        for (index, frame) in frames.iter().enumerate() {
            let (before, after) = (&steps[index * 10 / fps], &steps[(index * 10).div_ceil(fps)]);
            let share = (index * 10 % fps) as f64 / fps as f64;
            let between = |from: &Sample| {
                let to = after.samples.iter().find(|to| to.id == from.id)?;
                Some((from.id, from.position * (1.0 - share) + to.position * share))
            };
            let expected: Vec<_> = before.samples.iter().filter_map(between).collect();
            assert!(
                !expected.is_empty() && expected.len() == frame.samples.len(),
                "frame {index} at {fps} fps"
            );
            for (sample, (id, position)) in frame.samples.iter().zip(expected) {
                assert!(
                    sample.id == id && sample.position.distance(position) < 1e-9,
                    "frame {index} at {fps} fps"
                );
            }
        }
    }
}

#[test]
fn heights_rise_steadily_up_a_stair_also_between_steps() {
    let desk = Desk::with(
        r#"{
          "floors": [
            { "id": "ground", "walkable": [[[0, 0], [2, 0], [2, 2], [0, 2]]] },
            { "id": "upper", "height": 4, "walkable": [[[10, 0], [12, 0], [12, 2], [10, 2]]] }
          ],
          "connections": [{ "id": "stairs", "from": "ground", "to": "upper", "line": [[2, 1], [10, 1]] }],
          "exits": [{ "id": "top", "floor": "upper", "shape": [[11, 0], [12, 0], [12, 2], [11, 2]] }],
          "crowds": [{ "id": "one", "positions": [[1, 1]] }]
        }"#,
    );
    desk.succeeds("run room.json --fps 25");
    let samples: Vec<Sample> = desk.frames("out").into_iter().flat_map(|frame| frame.samples).collect();
    assert!(samples.is_sorted_by_key(|sample| sample.floor) && samples.last().unwrap().floor == 1);
    for Sample { position, height, .. } in samples {
        assert!((height - (position.x / 2.0 - 1.0).clamp(0.0, 4.0)).abs() < 0.03, "{height} at {position}");
    }
}
