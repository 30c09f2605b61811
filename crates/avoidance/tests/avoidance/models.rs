use crowdsmith_avoidance::*;

use crate::*;

/// Walking along x at the preferred 1.34 m/s.
fn walking(neighbours: &[Neighbour]) -> Situation<'_> {
    let (velocity, preferred) = (Vec2::X * 1.34, Vec2::X * 1.34);
    Situation {
        radius: RADIUS,
        velocity,
        preferred,
        free_speed: 1.34,
        straight_run: 50.0,
        neighbours,
        ..Situation::default()
    }
}

fn wall(from: [f32; 2], to: [f32; 2]) -> Wall {
    let (direction, length) = (Vec2::from(to) - Vec2::from(from)).normalize_and_length();
    Wall { from: from.into(), direction, length }
}

#[test]
fn the_cosine_cap_ends_a_ray_nearest_to_the_goal() {
    let capped = Moussaid::default();
    assert_near(capped.squared_cost(f32::INFINITY, 0.5).sqrt(), 8.660, 1e-3);
    assert_near(Moussaid { cosine_cap: 0.0, ..capped }.squared_cost(f32::INFINITY, 0.5).sqrt(), 10.0, 1e-3);
}

#[test]
fn vision_takes_the_first_ray_past_someone_and_keeps_right() {
    let desired = Moussaid::default().desired(&walking(&[person([5.0, 0.0], Vec2::ZERO)]));
    assert!((5.51..7.51).contains(&-degrees(desired)), "{desired}");
    assert_near(desired.length(), 1.34, 1e-4);
}

#[test]
fn a_short_free_run_limits_the_speed() {
    let model = Moussaid { field_of_view: 20.0, ray_spacing: 30.0, ..Moussaid::default() };
    assert_near(model.desired(&walking(&[person([0.78, 0.0], Vec2::ZERO)])).x, 0.6, 1e-4);
}

#[test]
fn soft_bodies_relax_and_push() {
    let drive = Moussaid::default().drive(&walking(&[]));
    let after = (0..(0.5 / SUBSTEP).round() as u32)
        .fold(Vec2::ZERO, |velocity, _| drive.advance(velocity, Vec2::ZERO));
    assert_near(after.x / 1.34, 0.632, 1e-3);
    let pushed = drive.advance(drive.settled, Vec2::Y * (2.0 * RADIUS - 0.4)).y / SUBSTEP;
    assert_near(pushed, 5.208, 1e-3);
    assert_near(pushed * 76.8, 400.0, 0.1);
}

#[test]
fn a_companion_straight_behind_slows_a_soft_body() {
    let drive = Moussaid::default().drive(&Situation { braking: 90.0 / 76.8, ..walking(&[]) });
    assert_near(drive.settled.x / 1.34, 0.414, 1e-3);
}

#[test]
fn a_social_force_acts_at_a_distance_and_half_as_much_from_behind() {
    let push =
        |x: f32| (SocialForce::default().velocity(&walking(&[person([x, 0.0], Vec2::ZERO)])).x - 1.34) / STEP;
    let expected = 2.1 / 0.3 * (-1.0_f32 / 0.3).exp();
    assert_near(push(1.0), -expected, 1e-4);
    assert_near(push(-1.0), expected / 2.0, 1e-4);
}

#[test]
fn a_shared_corner_and_a_wall_in_pieces_count_once() {
    let corner = [wall([3.0, 1.0], [1.0, 1.0]), wall([1.0, 1.0], [1.0, 3.0])];
    let pieces = [wall([-2.0, -1.0], [0.5, -1.0]), wall([0.5, -1.0], [2.0, -1.0])];
    assert_eq!(Vec::from_iter(nearest_points(&[corner, pieces].concat(), 5.0)), [Vec2::ONE, Vec2::NEG_Y]);
}

#[test]
fn karamouzas_turns_early_for_personal_space_and_never_for_a_distant_collision() {
    let turn =
        |x: f32, y: f32| degrees(Karamouzas::default().velocity(&walking(&[person([x, y], Vec2::ZERO)])));
    assert!((-30.0..-0.5).contains(&turn(6.0, 0.6)), "{}", turn(6.0, 0.6));
    assert_eq!([turn(6.0, 0.8), turn(12.0, 0.0)], [0.0; 2]);
}

#[test]
fn karamouzas_does_not_creep_towards_an_exit_at_a_wall() {
    let (walls, model) =
        ([wall([0.7, -5.0], [0.7, 5.0])], Karamouzas { relaxation: STEP, ..Karamouzas::default() });
    let velocity = model.velocity(&Situation { walls: &walls, straight_run: 0.7, ..walking(&[]) });
    assert!(velocity.x > 0.7, "{velocity}");
}

#[test]
fn two_who_do_their_halves_of_orca_just_miss() {
    let offset = Vec2::new(3.0, 0.2);
    let model = Orca::default();
    let one = model.velocity(&walking(&[person(offset, [-1.34, 0.0])]));
    // The other sees the same, turned half round.
    let closing = (one - -one).normalize();
    assert_near(closing.perp_dot(offset), 2.0 * RADIUS, 1e-3);
}

#[test]
fn orca_keeps_off_a_wall_even_when_nothing_is_safe() {
    let walls = [wall([-5.0, -0.24], [5.0, -0.24])];
    let pressing =
        [person([0.0, 0.3], [0.0, -1.0]), person([0.3, 0.1], [-1.0, 0.0]), person([-0.3, 0.1], [1.0, 0.0])];
    let velocity = Orca::default().velocity(&Situation { walls: &walls, ..walking(&pressing) });
    assert!(velocity.y > -1e-4 && velocity.length() < 1.35, "{velocity}");
    let ahead = [wall([0.54, -5.0], [0.54, 5.0])];
    assert_near(Orca::default().velocity(&Situation { walls: &ahead, ..walking(&[]) }).x, 0.6, 1e-4);
}

#[test]
fn steering_never_exceeds_its_force_and_can_flock() {
    let model = Reynolds::default();
    assert_near(model.velocity(&Situation { velocity: Vec2::ZERO, ..walking(&[]) }).x, 0.3, 1e-5);
    let threat = [person([0.5, 0.0], [-2.0, 0.0])];
    assert!(model.velocity(&walking(&threat)).distance(Vec2::X * 1.34) <= 0.3 + 1e-5);
    let mate = [person([0.0, 3.0], [1.34, 0.0])];
    assert_eq!(model.velocity(&walking(&mate)).y, 0.0);
    assert!(Reynolds { cohesion: 0.5, ..model }.velocity(&walking(&mate)).y > 0.1);
}
