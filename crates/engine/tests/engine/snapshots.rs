//! A simulation that is saved and read back carries on as the original does.

use crowdsmith_engine::{NewPerson, Simulation, SnapshotError};
use crowdsmith_geometry::Point;
use crowdsmith_scene::{
    Active, Area, Barrier, Crowd, Edit, ElementKind, Entrance, Exit, FlowLine, Knowledge, Part, Profile,
    Queue, Region, Scene, Settings, Shape, Storyboard, TimedEdit,
};
use proptest::prelude::*;

use crate::common::{self, advance, rectangle, seeded, with_obstacles};

fn hall(length: f64, width: f64, obstacles: impl IntoIterator<Item = Shape>) -> Scene {
    with_obstacles(common::hall(length, width), obstacles)
}

fn saved(simulation: &Simulation) -> Vec<u8> {
    let mut file = Vec::new();
    simulation.write_snapshot(&mut file).unwrap();
    file
}

fn resumed(simulation: &Simulation) -> Simulation {
    let (resumed, replayed) = Simulation::read_snapshot(&mut &saved(simulation)[..]).unwrap();
    assert_eq!(replayed, None);
    resumed
}

#[track_caller]
fn assert_in_step(one: &mut Simulation, other: &mut Simulation, steps: u32) {
    for _ in 0..steps {
        one.step();
        other.step();
        let seen = |run: &Simulation| (run.steps(), run.state_hash(), run.ending(), run.not_entered());
        assert_eq!(seen(one), seen(other));
    }
}

/// A hall with a crowd, an entrance, a queue, a timed edit and one that is refused.
fn fair(obstacles: Vec<Shape>) -> Scene {
    let queue = Queue::new([[0.5, 10.0], [0.5, 14.0]], 2.0);
    let mut scene = hall(40.0, 36.0, obstacles)
        .with_profile(Profile::new("adult").with_weight("grass", 3.0))
        .with_crowd(Crowd::new("all", rectangle(2.0, 2.0, 34.0, 34.0), 40))
        .with_area(Area::new("desk", rectangle(0.0, 14.5, 1.0, 15.5)).with_queue(queue))
        .with_entrance(Entrance::new("door", rectangle(0.0, 7.0, 1.0, 9.0), 1.0))
        .with_storyboard(Storyboard::new("tickets", "door").with_stop("desk"));
    scene.edits.push(TimedEdit::new(0.5, Edit::redirect(9999, "east")));
    scene.edits.push(TimedEdit::new(6.0, Edit::add(Barrier::new("late", [[37.0, 8.0], [37.0, 28.0]]))));
    scene
}

fn knowledge() -> Knowledge {
    Knowledge::new().with_sight(6.0).with_word_of_mouth(2.0).with_announce_after(5.0)
}

fn point() -> impl Strategy<Value = Point> {
    (2.0..30.0, 2.0..30.0).prop_map(Point::from)
}

fn square() -> impl Strategy<Value = Shape> {
    (point(), 1.0..4.0_f64).prop_map(|(corner, side)| Shape::rectangle(corner, corner + side))
}

/// Edits of all that the state refers to: meshes, costs, names, bodies and knowledge. Many are refused.
fn edit() -> impl Strategy<Value = Edit> {
    use ElementKind as Kind;
    let id = || (0..3_u8).prop_map(|number| number.to_string());
    let line = || prop::collection::vec(point(), 2..5);
    let kind =
        || prop::sample::select(vec![Kind::Barrier, Kind::FlowLine, Kind::Exit, Kind::Area, Kind::Entrance]);
    let timed = |from: f64| Active::between(from, from + 4.0);
    prop_oneof![
        4 => (id(), line(), 0.01..1.0).prop_map(|(id, line, width)| Edit::add(Barrier::new(id, line).with_width(width))),
        1 => (id(), line(), 0.0..15.0).prop_map(move |(id, line, from)| Edit::replace(Barrier::new(id, line).with_active(timed(from)))),
        1 => (id(), line()).prop_map(|(id, line)| Edit::add(FlowLine::new(id, line))),
        1 => (id(), square()).prop_map(|(id, shape)| Edit::add(Exit::new(id, shape))),
        1 => (id(), square()).prop_map(|(id, shape)| Edit::add(Region::new(id, shape, "grass"))),
        1 => (id(), square()).prop_map(|(id, shape)| Edit::add(Area::new(id, shape).with_share(30.0).with_dwell(1.0))),
        1 => (id(), square()).prop_map(|(id, shape)| Edit::add(Entrance::new(id, shape, 3.0))),
        1 => square().prop_map(|shape| Edit::add_shape(Part::Obstacle, shape)),
        1 => (0.15..0.35).prop_map(|radius| Edit::replace(Profile::new("adult").with_weight("grass", 2.0).with_radius(radius))),
        1 => any::<bool>().prop_map(|is_slow| Edit::Set(Settings::new().with_knowledge(is_slow.then(knowledge)))),
        2 => (kind(), id(), point()).prop_map(|(kind, id, by)| Edit::move_by(kind, id, by / 10.0)),
        2 => (kind(), id()).prop_map(|(kind, id)| Edit::remove(kind, id)),
        1 => (kind(), id(), id()).prop_map(|(kind, id, to)| Edit::rename(kind, id, to)),
    ]
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_snapshot_at_any_step_resumes_bit_for_bit(
        obstacles in prop::collection::vec(square(), 0..20),
        before in prop::collection::vec((0..16_u32, edit()), 0..20),
        pause in prop_oneof![Just(0), 0..60_u32],
        after in prop::collection::vec((0..16_u32, edit()), 0..8),
        is_news_slow: bool,
    ) {
        let mut scene = fair(obstacles);
        scene.knowledge = is_news_slow.then(knowledge);
        let mut live = Simulation::new(scene).unwrap();
        let mut undos = Vec::new();
        for (steps, edit) in &before {
            advance(&mut live, *steps);
            _ = live.add_person(&NewPerson::at([f64::from(*steps) + 2.0, 1.0]));
            undos.extend(live.apply(edit));
        }
        advance(&mut live, pause);
        let mut copy = resumed(&live);
        let undos = undos.into_iter().rev().map(|undo| (3, undo));
        for (steps, edit) in after.into_iter().chain(undos) {
            prop_assert_eq!(live.apply(&edit), copy.apply(&edit));
            assert_in_step(&mut live, &mut copy, steps);
        }
        assert_in_step(&mut live, &mut copy, 100);
        prop_assert_eq!((live.recording(), live.refusals()), (copy.recording(), copy.refusals()));
        prop_assert!(live.exit_uses().eq(copy.exit_uses()));
    }
}

#[test]
fn a_snapshot_resumes_while_maps_are_half_built() {
    let corner = |index: u32| (f64::from(index % 120) * 3.0 + 10.0, f64::from(index / 120) * 3.0 + 1.0);
    let pillars = (0..4800).map(corner).map(|(x, y)| rectangle(x, y + x / 600.0, x + 1.0, y + 1.0));
    let scene =
        hall(380.0, 120.0, pillars).with_crowd(Crowd::new("all", rectangle(0.0, 50.0, 9.0, 70.0), 40));
    let mut live = Simulation::new(scene).unwrap();
    let route = |run: &Simulation| run.people().min_by_key(|person| person.id()).unwrap().route();
    live.apply(&Edit::add(Barrier::new("fence", [[9.5, 0.0], [9.5, 100.0]]))).unwrap();
    // A new outline starts the map afresh. A new area changes the mesh, but the map carries on with the old one.
    let block = Edit::add_shape(Part::Obstacle, rectangle(373.0, 5.0, 374.0, 6.0));
    let lawn = Edit::add(Area::new("lawn", rectangle(2.0, 55.0, 5.0, 58.0)));
    let mut copies = Vec::new();
    for edit in [Edit::add_person([1.0, 1.0]), block, lawn] {
        copies.iter_mut().chain([&mut live]).for_each(|run| _ = run.apply(&edit).unwrap());
        assert!(live.is_rerouting());
        copies.push(resumed(&live));
        copies.iter_mut().chain([&mut live]).for_each(Simulation::step);
    }
    while live.is_rerouting() {
        copies.iter_mut().chain([&mut live]).for_each(Simulation::step);
        assert!(
            copies
                .iter()
                .all(|copy| (copy.is_rerouting(), route(copy)) == (live.is_rerouting(), route(&live)))
        );
    }
    assert!(live.steps() > 3 && route(&live).iter().any(|point| point.y > 99.0));
    for mut copy in copies {
        let mut live = live.clone();
        assert_in_step(&mut live, &mut copy, 20);
        for run in [&mut live, &mut copy] {
            run.apply(&Edit::remove(ElementKind::Barrier, "fence")).unwrap();
        }
        assert_in_step(&mut live, &mut copy, 10);
    }
}

#[test]
fn a_snapshot_resumes_while_people_divert_round_a_jam() {
    let wall = [[0.0, 4.5], [5.5, 18.5], [19.5, 24.0]].map(|[low, high]| rectangle(12.0, low, 12.3, high));
    let scene = hall(20.0, 24.0, wall)
        .with_profile(Profile::new("adult").with_avoids_jams(true))
        .with_crowd(Crowd::new("crowd", rectangle(0.0, 0.0, 11.0, 10.0), 300));
    let mut live = Simulation::new(scene).unwrap();
    let mut copy = resumed(&live);
    // This stride meets the surveys of jams just before, at and just after them.
    for _ in 0..52 {
        assert_in_step(&mut live, &mut copy, 7);
        copy = resumed(&copy);
    }
    assert!(live.people().any(|person| person.position().y > 14.0), "nobody took the far door");
}

fn small_run() -> Simulation {
    let mut simulation =
        Simulation::new(hall(9.0, 3.0, []).with_crowd(Crowd::at("one", [[1.0, 1.0]]))).unwrap();
    advance(&mut simulation, 10);
    simulation.add_person(&NewPerson::at([2.0, 2.0])).unwrap();
    advance(&mut simulation, 10);
    simulation
}

#[test]
fn every_cut_and_every_changed_byte_is_refused() {
    let file = saved(&small_run());
    let error = |bytes: &[u8]| Simulation::read_snapshot(&mut &*bytes).err().unwrap();
    for place in 0..file.len() {
        let cut = error(&file[..place]);
        assert!(place < 8 || matches!(cut, SnapshotError::Truncated(length) if length == place as u64));
        let mut changed = file.clone();
        changed[place] ^= 0x80;
        assert!(place < 52 || matches!(error(&changed), SnapshotError::Damaged));
        assert!(Simulation::read_snapshot(&mut &changed[..]).is_err());
    }
    assert!(matches!(error(&[&file[..], b"\n"].concat()), SnapshotError::Damaged));
    assert!(matches!(error(br#"{ "floors": [] }"#), SnapshotError::Foreign));
}

/// Put together as the manual describes, so this also fails if the format ever changes.
fn of_another_release(recording: &str, step: u64, state_hash: u64) -> Vec<u8> {
    let numbers = [7, step, state_hash, recording.len() as u64, 5].map(u64::to_le_bytes);
    let file = [b"CRWDSNAP\x01\0\0\0", numbers.as_flattened(), recording.as_bytes(), b"state"].concat();
    [&file[..], &crc32fast::hash(&file).to_le_bytes()].concat()
}

#[test]
fn a_snapshot_of_another_layout_is_replayed() {
    let mut live = small_run();
    let recording = live.recording().to_json();
    let open = |recording, hash| Simulation::read_snapshot(&mut &of_another_release(recording, 20, hash)[..]);
    assert!(!open(&recording, 1).unwrap().1.unwrap().is_same);
    assert!(matches!(open("{", 1), Err(SnapshotError::Unplayable(_))));
    let (mut copy, replayed) = open(&recording, live.state_hash()).unwrap();
    assert!(replayed.unwrap().is_same);
    assert_in_step(&mut live, &mut copy, 20);
}
