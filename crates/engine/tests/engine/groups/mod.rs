//! People who come in groups.

mod journeys;
mod walking;

use std::collections::BTreeMap;

use crate::common::*;
use crowdsmith_engine::{Activity, Person, PersonId, Simulation};
use crowdsmith_geometry::Point;
use crowdsmith_scene::*;
use proptest::prelude::{prop_assert, proptest};

/// A group of these people, whose profiles are named after their places in the list.
fn with_group(scene: Scene, members: &[([f64; 2], Profile)]) -> Scene {
    let shares = Shares::from_iter((0..members.len()).map(|index| (index.to_string(), 1.0)));
    let crowd = Crowd::at("group", members.iter().map(|member| member.0)).with_profile(shares);
    let mut scene = scene.with_crowd(crowd.with_groups(members.len() as u32));
    for (index, (_, profile)) in members.iter().enumerate() {
        scene.profiles.push(profile.clone());
        scene.profiles.last_mut().unwrap().id = index.to_string();
    }
    // Profiles are drawn, so this finds a seed that deals them out in order.
    let is_in_order = |scene: &Scene| {
        let simulation = Simulation::new(scene.clone()).unwrap();
        let mut group = simulation.people().filter(|person| person.source() == "group");
        group.all(|person| {
            members[person.profile().parse::<usize>().unwrap()].0 == person.position().to_array()
        })
    };
    (1..200).map(|seed| scene.clone().with_seed(seed)).find(is_in_order).unwrap()
}

fn at_speed(speed: f64) -> Profile {
    Profile::new("").with_speed(speed)
}

fn pair(positions: [[f64; 2]; 2]) -> Crowd {
    Crowd::at("pair", positions).with_groups(2)
}

fn person(simulation: &Simulation, id: u32) -> Person<'_> {
    simulation.person(PersonId(id)).unwrap()
}

fn by_group(simulation: &Simulation) -> BTreeMap<u32, Vec<Person<'_>>> {
    let mut groups = BTreeMap::<u32, Vec<Person>>::new();
    for person in simulation.people() {
        person.group().into_iter().for_each(|group| groups.entry(group).or_default().push(person));
    }
    groups
}

/// The greatest distance between two of them.
fn span(members: &[Person]) -> f64 {
    let distances =
        members.iter().flat_map(|one| members.iter().map(|other| one.position().distance(other.position())));
    distances.fold(0.0, f64::max)
}

/// Runs to the end, and returns the trips of each group's members. Everyone must leave.
fn run_groups(scene: Scene, mut watch: impl FnMut(&mut Simulation)) -> Vec<Vec<Trip>> {
    let mut group_of = BTreeMap::new();
    let trips = run_watching(&mut Simulation::new(scene).unwrap(), |simulation| {
        watch(simulation);
        group_of.extend(simulation.people().filter_map(|person| Some((person.id(), person.group()?))));
    });
    cleared(&Vec::from_iter(trips.values().cloned()));
    let mut groups = BTreeMap::<u32, Vec<Trip>>::new();
    group_of.into_iter().for_each(|(id, group)| groups.entry(group).or_default().push(trips[&id].clone()));
    groups.into_values().collect()
}

/// The seconds between the first and the last of them to leave.
fn straggle(trips: &[Trip]) -> f64 {
    cleared(trips) - trips.iter().map(|trip| trip.end.as_ref().unwrap().0).fold(f64::INFINITY, f64::min)
}

fn is_unanimous<T: PartialEq>(mut values: impl Iterator<Item = T>) -> bool {
    values.next().is_none_or(|first| values.all(|value| value == first))
}

#[test]
fn a_crowd_has_its_shares_of_sizes_and_companions_start_together() {
    for (count, widest) in [(200, 3.0), (2000, 4.0)] {
        let crowd = Crowd::new("crowd", rectangle(0.0, 0.0, 30.0, 30.0), count);
        let scene = with_obstacles(hall(60.0, 30.0), [rectangle(15.0, 0.0, 15.1, 25.0)]);
        let simulation =
            Simulation::new(scene.with_crowd(crowd.with_groups([(1, 25.0), (2, 50.0), (3, 25.0)]))).unwrap();
        assert_eq!(simulation.people().len(), count as usize);
        assert_sound(&simulation);
        let groups = by_group(&simulation);
        let of_size = |size| groups.values().filter(|group| group.len() == size).count() as u32;
        assert!(of_size(2).abs_diff(count / 4) <= 4 && of_size(3).abs_diff(count / 8) <= 4);
        let scattered = groups.values().filter(|group| span(group) > widest).count();
        assert!(scattered <= groups.len() / 100, "{scattered} of {}", groups.len());
    }
}

#[test]
fn an_entrance_counts_people_and_lets_each_group_in_at_once() {
    let entrance = Entrance::new("in", rectangle(0.0, 0.0, 3.0, 10.0), 0.5).with_count(20).with_groups(3);
    let groups = run_groups(hall(20.0, 10.0).with_entrance(entrance), |_| {});
    assert_eq!(Vec::from_iter(groups.iter().map(Vec::len)), [3, 3, 3, 3, 3, 3, 2]);
    for (group, index) in groups.iter().zip(0..) {
        assert!(group.iter().all(|trip| (trip.start - 6.0 * f64::from(index)).abs() < 0.25));
        assert!(group.iter().all(|trip| trip.points[0].distance(group[0].points[0]) < 1.7));
    }
}

#[test]
fn a_party_gets_through_an_entrance_that_holds_only_one() {
    let entrance = Entrance::new("in", rectangle(0.3, 0.3, 0.6, 0.6), 1.0).with_count(24).with_groups(12);
    let groups = run_groups(hall(20.0, 0.9).with_entrance(entrance), |_| {});
    assert_eq!(Vec::from_iter(groups.iter().map(Vec::len)), [12, 12]);
    assert!(cleared(&groups[1]) < 100.0, "{}", cleared(&groups[1]));
}

#[test]
fn listed_arrivals_form_groups_in_order_of_time() {
    let arrivals =
        [(9.0, 1.0), (0.0, 1.0), (2.0, 2.0), (9.0, 2.0)].map(|(time, y)| Arrival::new(time, [1.0, y]));
    let groups =
        run_groups(hall(40.0, 5.0).with_entrance(Entrance::scheduled("in", arrivals).with_groups(2)), |_| {});
    assert_eq!(Vec::from_iter(groups.iter().flatten().map(|trip| trip.start)), [0.0, 2.0, 9.0, 9.0]);
    assert!(groups.len() == 2 && groups.iter().all(|group| straggle(group) < 0.5));
}

#[test]
fn groups_of_one_change_nothing() {
    let hash = |crowd: Crowd| {
        let mut simulation = Simulation::new(hall(20.0, 10.0).with_crowd(crowd)).unwrap();
        advance(&mut simulation, 50);
        assert_eq!(simulation.group_metrics(), []);
        simulation.state_hash()
    };
    let crowd = Crowd::new("crowd", rectangle(0.0, 0.0, 8.0, 10.0), 50);
    assert_eq!(hash(crowd.clone().with_groups(1)), hash(crowd));
}

#[test]
fn threads_and_snapshots_leave_a_run_as_it_is() {
    let sizes = GroupSizes::from([(1, 1.0), (2, 6.0), (3, 2.0), (7, 0.3)]);
    let scene = with_obstacles(hall(60.0, 50.0), [rectangle(42.0, 5.0, 44.0, 45.0)])
        .with_profile(Profile::new("forced").with_model(WalkingModel::SocialForce).with_motivation(0.2))
        .with_crowd(Crowd::new("crowd", rectangle(0.0, 0.0, 40.0, 50.0), 1600).with_groups(sizes.clone()))
        .with_entrance(
            Entrance::new("in", rectangle(52.0, 0.0, 53.0, 1.0), 3.0)
                .with_groups(sizes)
                .with_profile("forced"),
        );
    let hash = |threads, pause| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let (mut simulation, mut file) = (Simulation::new(scene.clone()).unwrap(), Vec::new());
            advance(&mut simulation, pause);
            simulation.write_snapshot(&mut file).unwrap();
            let (mut simulation, _) = Simulation::read_snapshot(&mut &file[..]).unwrap();
            advance(&mut simulation, 100 - pause);
            (simulation.state_hash(), simulation.group_metrics())
        })
    };
    let expected = hash(1, 100);
    assert_eq!([hash(3, 31), hash(2, 64)], [expected.clone(), expected]);
}

#[test]
fn a_group_speeds_up_without_its_slowest_and_is_redirected_as_one() {
    let scene = hall(60.0, 10.0).with_exit(Exit::new("west", rectangle(0.0, 0.0, 0.5, 10.0)));
    let members = [([35.0, 4.0], at_speed(0.5)), ([35.0, 4.75], at_speed(1.2)), ([35.0, 5.5], at_speed(1.5))];
    let mut simulation = Simulation::new(with_group(scene, &members)).unwrap();
    advance(&mut simulation, 21);
    simulation.remove_person(PersonId(1)).unwrap();
    simulation.redirect(PersonId(3), Some("west")).unwrap();
    advance(&mut simulation, 80);
    assert!(simulation.people().all(|person| (person.velocity().x + 1.2).abs() < 0.06));
    let slower = Element::Profile(Profile::new("2").with_speed(0.8));
    simulation.apply(&Edit::replace(slower)).unwrap();
    advance(&mut simulation, 40);
    assert!(simulation.people().all(|person| (person.velocity().x + 0.8).abs() < 0.05));
    simulation.apply(&Edit::remove(ElementKind::Crowd, "group")).unwrap();
    advance(&mut simulation, 4);
    assert!(matches!(simulation.group_metrics()[..], [metrics] if (metrics.size, metrics.groups) == (3, 1)));
}

proptest! {
    #![proptest_config(seeded(12))]

    /// However companions are parted, by walls, moves or removals, whoever can leave alone leaves in a group too.
    #[test]
    fn nobody_waits_for_good(obstacles in obstacles(25), size in 2_u32..9, seed in 0_u64..1000) {
        let crowd = Crowd::new("crowd", rectangle(0.0, 0.0, 28.0, 30.0), 60).with_groups(size);
        let scene = with_obstacles(hall(34.0, 30.0), obstacles).with_crowd(crowd).with_seed(seed);
        let mut simulation = Simulation::new(scene).unwrap();
        run_watching(&mut simulation, |simulation| {
            let (step, id) = (simulation.steps(), PersonId((simulation.steps() / 7) as u32));
            match step % 21 {
                0 if step < 400 => _ = simulation.remove_person(id),
                7 if step < 400 => _ = simulation.move_person(id, None, Point::new(1.0, (step % 29) as f64)),
                _ => {}
            }
        });
        let mut reasons = simulation.reasons();
        prop_assert!(simulation.people().all(|person| reasons.of(&person).is_trapped()));
        prop_assert!(simulation.time() < 200.0, "{} s", simulation.time());
    }
}
