use crowdsmith_scene::{Active, Count, Entrance, MovingObstacle, Point, Rate, Signal, Time, Waypoint};

use crate::{assert_error, assert_warning, room, square};

const EVER: f64 = f64::INFINITY;

fn clock(text: &str) -> Time {
    text.parse().unwrap()
}

#[test]
fn clock_times_count_from_the_start() {
    let scene = room().with_start(clock("07:00"));
    let times = [clock("7:30"), clock("07:30:15"), clock("31:00"), clock("06:59"), 12.5.into()];
    assert_eq!(times.map(|time| scene.seconds(time)), [1800.0, 1815.0, 86_400.0, -60.0, 12.5]);
    assert_eq!(room().seconds(clock("00:01")), 60.0);
    assert_eq!(serde_json::to_string(&times).unwrap(), r#"["07:30","07:30:15","31:00","06:59",12.5]"#);
    for text in
        ["", "30", "7:5", "07:60", "07:30:60", "-1:00", "+1:00", "1:+5", "1:00:00:00", "99999:00", "7.30"]
    {
        assert!(text.parse::<Time>().is_err(), "{text}");
    }
}

#[test]
fn windows_are_sorted_merged_and_clipped() {
    let scene = room().with_start(clock("07:00"));
    let ends = |active| scene.windows(&active).iter().map(|span| (span.start, span.end)).collect::<Vec<_>>();
    let active = Active::since(90.0)
        .and_between(20.0, 30.0)
        .and_between(clock("06:00"), 5.0)
        .and_between(10.0, 20.0)
        .and_between(12.0, 14.0)
        .and_between(50.0, 50.0)
        .and_between(clock("05:00"), clock("05:30"));
    assert_eq!(ends(Some(active.clone())), [(0.0, 5.0), (10.0, 30.0), (90.0, EVER)]);
    assert_eq!((ends(None), ends(Some(Active::never()))), (vec![(0.0, EVER)], vec![]));
    let is_active = |seconds| scene.is_active(&Some(active.clone()), seconds);
    assert_eq!([0.0, 5.0, 10.0, 50.0, 1e6].map(is_active), [true, false, true, false, true]);
}

#[test]
fn windows_end_after_they_begin() {
    let signal = |active| room().with_signal(Signal::new("bell").with_active(active));
    assert_error(signal(Active::between(clock("22:00"), clock("02:00"))), r#"of the next day as "26:00""#);
    assert_error(signal(Active::between(9.0, 3.0)), "signals[0].active[0][1]");
    assert_error(signal(Active::since(f64::NAN)), "must be within 30 days");
    assert_warning(
        signal(Active::since(clock("07:30"))).with_duration(600.0),
        "starts at 00:00 and lasts 600 s",
    );
    assert_error(room().with_start(-1.0), "start");
    assert_eq!(signal(Active::never()).validate(), []);
}

#[test]
fn a_rate_brings_the_area_under_its_curve() {
    let ramp = Rate::curve([(clock("00:10"), 0.0), (clock("00:20"), 2e4), (clock("00:20"), 1e4)]);
    assert_eq!((ramp.points(&room()), ramp.peak()), (vec![(600.0, 0.0), (1200.0, 2e4), (1200.0, 1e4)], 2e4));
    let door = Entrance::new("door", square(1.0), ramp);
    assert_error(room().with_duration(2000.0).with_entrance(door.clone()), "brings 14000000 people");
    assert_error(
        room().with_entrance(door.clone().with_active(Active::between(900.0, 1800.0))),
        "brings 10500000",
    );
    assert_eq!(room().with_duration(1500.0).with_entrance(door).validate(), []);
}

#[test]
fn rates_and_counts_are_in_order() {
    let curve = |points: &[(f64, f64)]| {
        room().with_entrance(Entrance::new("door", square(1.0), Rate::curve(points.to_vec())))
    };
    assert_error(curve(&[]), "at least one [time, rate]");
    assert_error(curve(&[(5.0, 1.0), (4.0, 1.0)]), "entrances[0].rate[1][0]");
    assert_error(curve(&[(5.0, -1.0)]), "entrances[0].rate[0][1]");

    let door = |counts: &[(f64, f64)]| {
        Entrance::counted("door", square(1.0), counts.iter().map(|&(from, until)| Count::new(from, until, 7)))
    };
    assert_error(room().with_entrance(door(&[(0.0, 9.0), (8.0, 20.0)])), "entrances[0].counts[1][0]");
    assert_error(room().with_entrance(door(&[(9.0, 9.0)])), "must end later than it begins");
    assert_error(room().with_entrance(door(&[(0.0, 9.0)]).with_count(3)), r#"both "counts" and "count""#);
    assert_warning(
        room().with_duration(9.0).with_entrance(door(&[(0.0, 9.0), (9.0, 20.0)])),
        "7 of the people",
    );
}

fn cart(path: &[[f64; 3]]) -> MovingObstacle {
    MovingObstacle::new("cart", 4.0, 2.0, path.iter().map(|&[time, x, y]| Waypoint::new(time, [x, y])))
}

#[test]
fn a_moving_obstacle_faces_along_its_path() {
    let cart =
        cart(&[[5.0, 0.0, 0.0], [10.0, 0.0, 0.0], [20.0, 0.0, 10.0], [25.0, 0.0, 10.0], [30.0, -10.0, 10.0]]);
    let at = |cart: &MovingObstacle, seconds| {
        cart.pose(&room(), seconds)
            .map(|pose| [pose.centre, pose.heading, pose.velocity].map(|point| point.to_array()))
    };
    assert_eq!((at(&cart, 4.9), at(&cart, 30.1)), (None, None));
    assert_eq!(at(&cart, 5.0), Some([[0.0, 0.0], [0.0, 1.0], [0.0, 0.0]]));
    assert_eq!(at(&cart, 15.0), Some([[0.0, 5.0], [0.0, 1.0], [0.0, 1.0]]));
    assert_eq!(at(&cart, 22.0), Some([[0.0, 10.0], [0.0, 1.0], [0.0, 0.0]]));
    assert_eq!(at(&cart, 30.0), Some([[-10.0, 10.0], [-1.0, 0.0], [-2.0, 0.0]]));
    let corners = cart.corners(cart.pose(&room(), 15.0).unwrap());
    assert_eq!(corners, [[1.0, 7.0], [-1.0, 7.0], [-1.0, 3.0], [1.0, 3.0]].map(Point::from));

    let shuttle = cart.clone().with_repeat(true).with_active(Active::between(0.0, 70.0));
    assert_eq!([at(&shuttle, 4.0), at(&shuttle, 65.0), at(&shuttle, 90.0)], [None, at(&cart, 15.0), None]);
}

#[test]
fn a_moving_obstacle_keeps_to_a_speed() {
    let scene = |path: &[[f64; 3]]| room().with_moving_obstacle(cart(path));
    assert_eq!(scene(&[[0.1, 0.0, 0.0], [0.3, 6.0, 0.0]]).validate(), []);
    assert_error(scene(&[[0.0, 0.0, 0.0], [1.0, 31.0, 0.0]]), "goes at 31 m/s until 1 s");
    assert_error(scene(&[[1.0, 0.0, 0.0], [1.0, 0.0, 0.0]]), "their times must rise");
    assert_error(scene(&[[1.0, 0.0, 0.0], [0.0, 0.0, 0.0]]), "path[1][0]");
    assert_error(scene(&[[1.0, 0.0, 0.0]]), "at least two waypoints");
}
