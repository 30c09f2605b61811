//! Games, played by people with bodies.

use crowdsmith_engine::{Activity, Ending, Outcome, PersonId, Score, Simulation};
use crowdsmith_geometry::Point;
use crowdsmith_scene::{Barrier, Crowd, Edit, Entrance, Game, Passing, Profile, Scene};
use serde_json::json;

use crate::common::{advance, assert_sound, hall, rectangle, run_watching};

fn game() -> Game {
    Game::new("match", [[2.0, 2.0], [46.0, 38.0]], [[46.0, 16.0], [46.0, 24.0]], "reds", "blues")
        .with_attacks(3)
}

/// The attackers are people 1 to 4, and the defenders 5 to 7.
fn scene(game: Game) -> Scene {
    hall(50.0, 40.0)
        .with_profile(Profile::new("player").with_speed(5.0).with_time_gap(0.2))
        .with_crowd(
            Crowd::at("reds", [[5.0, 20.0], [12.0, 8.0], [12.0, 32.0], [18.0, 20.0]]).with_profile("player"),
        )
        .with_crowd(Crowd::new("blues", rectangle(28.0, 8.0, 40.0, 32.0), 3).with_profile("player"))
        .with_game(game)
}

/// In the middle of the first attack.
fn under_way() -> Simulation {
    let mut simulation = Simulation::new(scene(game())).unwrap();
    advance(&mut simulation, 20);
    assert_eq!(simulation.games().next().unwrap().passes().len(), 6 + 4);
    simulation
}

fn edit(simulation: &mut Simulation, edit: serde_json::Value) -> Edit {
    simulation.apply(&serde_json::from_value(edit).unwrap()).unwrap()
}

fn score(simulation: &Simulation) -> Score {
    simulation.games().next().unwrap().score()
}

fn playing(simulation: &Simulation) -> usize {
    simulation.people().filter(|person| person.activity() == Activity::Playing).count()
}

fn finish(simulation: &mut Simulation) {
    run_watching(simulation, |now| assert_sound(now));
    assert_eq!(simulation.ending(), Some(Ending::EveryoneLeft));
}

#[test]
fn players_keep_their_bodies_among_passers_by_restart_from_their_places_and_then_leave() {
    let walkers = Entrance::new("walkers", rectangle(0.5, 10.0, 1.5, 30.0), 2.0).with_count(40);
    let mut simulation = Simulation::new(scene(game()).with_entrance(walkers)).unwrap();
    let (mut kick_offs, mut was_on) = (Vec::new(), false);
    run_watching(&mut simulation, |now| {
        assert_sound(now);
        let game = now.games().next().unwrap();
        let is_on = !game.passes().is_empty();
        kick_offs.extend(game.ball().filter(|_| is_on && !was_on));
        was_on = is_on;
        assert_eq!(playing(now), if game.is_over() { 0 } else { 7 });
    });
    assert!(kick_offs.len() == 3 && kick_offs.iter().all(|at| at.distance(Point::new(5.0, 20.0)) < 1.0));
    assert_eq!((score(&simulation).attacks, simulation.arrived()), (3, 47));
}

#[test]
fn a_game_carries_on_alike_from_a_snapshot_at_any_moment() {
    let mut whole = Simulation::new(scene(game().with_passing(Passing::Random))).unwrap();
    let mut resumed = whole.clone();
    while whole.ending().is_none() {
        let mut file = Vec::new();
        resumed.write_snapshot(&mut file).unwrap();
        let (read, replayed) = Simulation::read_snapshot(&mut &file[..]).unwrap();
        resumed = read;
        [&mut whole, &mut resumed].into_iter().for_each(|simulation| advance(simulation, 17));
        assert_eq!(
            (resumed.state_hash(), score(&resumed), replayed),
            (whole.state_hash(), score(&whole), None)
        );
    }
}

#[test]
fn a_game_goes_on_without_those_who_are_removed_or_sent_off() {
    let mut simulation = under_way();
    simulation.remove_person(PersonId(1)).unwrap();
    simulation.redirect(PersonId(5), None).unwrap();
    simulation.move_person(PersonId(2), None, Point::new(3.0, 3.0)).unwrap();
    assert!(simulation.games().all(|game| game.passes().is_empty()));
    advance(&mut simulation, 1);
    edit(&mut simulation, json!({ "replace": { "game": game().with_sight(5.0) } }));
    assert_eq!(playing(&simulation), 5);
    finish(&mut simulation);
    assert_eq!(score(&simulation).attacks, 3);

    let mut replay = Simulation::new(simulation.recording()).unwrap();
    finish(&mut replay);
    assert_eq!((replay.state_hash(), score(&replay)), (simulation.state_hash(), score(&simulation)));
}

#[test]
fn a_game_without_attackers_is_over() {
    let mut simulation = under_way();
    (1..=4).for_each(|id| simulation.remove_person(PersonId(id)).unwrap());
    finish(&mut simulation);
    assert_eq!(score(&simulation), Score::default());
}

#[test]
fn a_game_keeps_its_score_when_renamed_or_moved_and_frees_its_players_when_removed() {
    let mut simulation = under_way();
    while score(&simulation).attacks == 0 {
        simulation.step();
    }
    let before = score(&simulation);
    edit(&mut simulation, json!({ "rename": { "kind": "game", "id": "match", "to": "final" } }));
    edit(&mut simulation, json!({ "rename": { "kind": "crowd", "id": "reds", "to": "whites" } }));
    edit(&mut simulation, json!({ "move": { "kind": "game", "id": "final", "by": [0, 1] } }));
    assert_eq!((score(&simulation), playing(&simulation)), (before, 7));
    let undo = edit(&mut simulation, json!({ "remove": { "kind": "game", "id": "final" } }));
    assert_eq!((simulation.games().len(), playing(&simulation)), (0, 0));
    simulation.apply(&undo).unwrap();
    assert_eq!(playing(&simulation), 7);
    finish(&mut simulation);
}

#[test]
fn the_ball_does_not_go_through_a_fence() {
    let fence = Barrier::new("fence", [[45.8, 0.0], [45.8, 40.0]]);
    let mut scene = scene(game().with_range(60.0).with_attacks(1)).with_barrier(fence);
    scene.crowds[1].count = Some(0);
    let mut simulation = Simulation::new(scene).unwrap();
    advance(&mut simulation, 100);
    assert_eq!(simulation.games().next().unwrap().outcome(), Some(Outcome::Out));
}
