//! The scenes that the default adult is fitted to, and what was measured in them.

use std::error::Error;
use std::path::Path;

use crowdsmith_geometry::{Bounds, Point, Polygon, Segment, offset, polygons_from_wkt};
use crowdsmith_scene::{Arrival, Crowd, Entrance, Exit, Floor, Scene, Shape};

use crate::tracks::{Line, Tracks, mean};

/// A figure to reach, and the miss that counts as one unit of error.
pub struct Target {
    pub name: &'static str,
    pub value: f64,
    pub tolerance: f64,
}

type Measure = Box<dyn Fn(&Tracks) -> Vec<f64> + Sync>;

pub struct Trial {
    pub name: String,
    pub scene: Scene,
    pub targets: Vec<Target>,
    /// A figure for each target.
    pub measure: Measure,
    /// Left out of the fit, to show how well it carries over.
    pub is_held_out: bool,
}

fn trial(
    name: impl Into<String>,
    scene: Scene,
    (what, value, tolerance): (&'static str, f64, f64),
    measure: impl Fn(&Tracks) -> f64 + Sync + 'static,
) -> Trial {
    let targets = vec![Target { name: what, value, tolerance }];
    Trial {
        name: name.into(),
        scene,
        targets,
        measure: Box::new(move |tracks| vec![measure(tracks)]),
        is_held_out: false,
    }
}

fn rectangle([left, bottom, right, top]: [f64; 4]) -> Shape {
    Shape::rectangle([left, bottom], [right, top])
}

fn bounds(corners: [f64; 4]) -> Bounds {
    rectangle(corners).bounds()
}

fn scene(ground: impl IntoIterator<Item = Shape>, exits: &[[f64; 4]]) -> Scene {
    let floor = ground.into_iter().fold(Floor::new("ground"), Floor::with_walkable);
    let exits = exits.iter().enumerate().map(|(index, &exit)| Exit::new(index.to_string(), rectangle(exit)));
    exits.fold(Scene::new().with_floor(floor).with_duration(300.0), Scene::with_exit)
}

/// Two rooms with a passage between them, and an exit at the back of each.
fn two_rooms(width: f64, length: f64) -> Scene {
    let ground = [
        [-12.0, -6.0, 0.0, 6.0],
        [0.0, -width / 2.0, length, width / 2.0],
        [length, -6.0, length + 6.0, 6.0],
    ];
    scene(ground.map(rectangle), &[[length + 5.0, -6.0, length + 6.0, 6.0], [-12.0, -6.0, -11.0, 6.0]])
}

fn crowd(corners: [f64; 4], count: u32, exit: &str) -> Crowd {
    Crowd::new(exit, rectangle(corners), count).heading_to(exit)
}

/// The nearest point that is `margin` from the walls. Recorded heads lean over them.
fn with_room(ground: &[Polygon], margin: f64) -> impl Fn(Point) -> Point + use<> {
    let inner = offset(ground, -margin);
    move |point| {
        let nearest = inner.iter().flat_map(Polygon::edges).map(|edge: Segment| edge.nearest(point));
        let nearest = nearest.min_by(|one, other| one.distance(point).total_cmp(&other.distance(point)));
        nearest.filter(|_| !inner.iter().any(|piece| piece.contains(point))).unwrap_or(point)
    }
}

/// People appear when and where they were recorded, and head for the exit that they ended nearest to.
fn replay(
    name: &str,
    real: &Tracks,
    ground: Vec<Polygon>,
    exits: &[[f64; 4]],
    line: Line,
    area: [f64; 4],
) -> Trial {
    let (roomy, mut scene) = (with_room(&ground, 0.25), scene([Shape::from(ground)], exits));
    let mut arrivals = vec![Vec::new(); exits.len()];
    for track in &real.people {
        let distance = |&exit: &usize| {
            (bounds(exits[exit]).centre().distance(track.points[track.points.len() - 1]) * 1e3) as u64
        };
        arrivals[(0..exits.len()).min_by_key(distance).unwrap_or(0)]
            .push(Arrival::new(track.first_frame as f64 / real.fps, roomy(track.points[0])));
    }
    for (exit, arrivals) in arrivals.into_iter().enumerate() {
        scene = scene.with_entrance(
            Entrance::scheduled(exit.to_string(), arrivals).heading_to(exit.to_string().as_str()),
        );
    }
    let measure = move |tracks: &Tracks| {
        let (flow, span) = tracks.steady_flow(line);
        vec![flow, mean(tracks.velocities(bounds(area), span).map(Point::length))]
    };
    let measured = measure(real);
    let targets = vec![
        Target { name: "flow", value: measured[0], tolerance: 0.05 * measured[0] },
        Target { name: "speed", value: measured[1], tolerance: 0.07 },
    ];
    Trial { name: name.to_owned(), scene, targets, measure: Box::new(measure), is_held_out: false }
}

/// Laboratory runs from the Pedestrian Dynamics Data Archive, each with its ground in a WKT file beside it.
pub fn recorded(folder: &Path) -> Result<Vec<Trial>, Box<dyn Error>> {
    let load = |name: &str, unit: f64, fps: f64| -> Result<(Tracks, Vec<Polygon>), Box<dyn Error>> {
        let tracks = Tracks::read(&folder.join(format!("{name}.txt")), unit, fps)?;
        Ok((tracks, polygons_from_wkt(&std::fs::read_to_string(folder.join(format!("{name}.wkt")))?)?))
    };
    let (across_x, across_y) = (|level| Line { axis: 0, level }, |level| Line { axis: 1, level });
    let mut trials = Vec::new();
    for run in ["uo-050-180-180", "uo-100-180-180", "uo-145-180-180", "uo-180-180-180", "uo-180-180-070"] {
        let (real, ground) = load(&format!("unidirectional/{run}"), 0.01, 16.0)?;
        trials.push(replay(
            run,
            &real,
            ground,
            &[[-1.0, -6.5, 2.8, -6.0]],
            across_y(0.0),
            [0.0, -2.0, 1.8, 0.0],
        ));
    }
    let (real, _) = load("bidirectional/bi_corr_400_b_03", 0.01, 25.0)?;
    let (ground, exits) = (
        rectangle([-7.0, 0.0, 6.0, 4.0]).polygons().to_vec(),
        [[-7.0, 0.0, -6.2, 4.0], [5.2, 0.0, 6.0, 4.0]],
    );
    trials.push(replay("counterflow", &real, ground, &exits, across_x(0.0), [-2.0, 0.0, 2.0, 4.0]));
    let (real, ground) = load("corner/corner-300", 1.0, 16.0)?;
    trials.push(replay(
        "corner",
        &real,
        ground,
        &[[-3.0, 4.2, 0.0, 5.0]],
        across_x(2.0),
        [1.0, -3.0, 3.0, 0.0],
    ));

    let (real, ground) = load("bottleneck/040_c_56_h-", 1.0, 25.0)?;
    let roomy = with_room(&ground, 0.2);
    let pen = crowdsmith_geometry::intersection(
        &ground,
        &[rectangle([-2.8, -0.3, 2.8, 6.7]), rectangle([-3.5, -2.0, 3.5, -0.3])]
            .map(|shape| shape.polygons()[0].clone()),
    );
    let gate = scene([Shape::from(pen)], &[[-3.5, -2.0, 3.5, -1.6]])
        .with_crowd(Crowd::at("pen", real.people.iter().map(|track| roomy(track.points[0]))));
    trials.push(trial(
        "0.5 m gate",
        gate,
        ("flow", real.steady_flow(across_y(-0.5)).0, 0.11),
        move |tracks| tracks.steady_flow(across_y(-0.5)).0,
    ));

    let (real, ground) = load("bottleneck/ao-300", 1.0, 16.0)?;
    let wide = replay(
        "3 m bottleneck",
        &real,
        ground,
        &[[-2.25, 5.5, 4.0, 6.25]],
        across_y(0.0),
        [-0.6, -0.53, 2.4, 0.53],
    );
    let (real, _) = load("unidirectional/traj_UNI_CORR_500_01", 1.0, 25.0)?;
    let ground = rectangle([-7.0, 0.0, 6.0, 5.0]).polygons().to_vec();
    let free = replay(
        "5 m corridor",
        &real,
        ground,
        &[[-7.0, 0.0, -6.2, 5.0]],
        across_x(0.0),
        [-2.0, 0.0, 2.0, 5.0],
    );
    trials.extend([wide, free].map(|trial| Trial { is_held_out: true, ..trial }));
    Ok(trials)
}

/// The mean speed in the middle of a corridor that is filled evenly, before its ends are felt there.
fn filled_corridor(name: String, width: f64, crowd: Crowd, speed: f64) -> Trial {
    let scene = scene([rectangle([0.0, 0.0, 70.0, width])], &[[69.0, 0.0, 70.0, width]])
        .with_crowd(crowd)
        .with_duration(10.0);
    trial(name, scene, ("speed", speed, 0.05 + 0.08 * speed), move |tracks| {
        mean(tracks.velocities(bounds([13.0, 0.0, 24.0, width]), [50, 100]).map(|velocity| velocity.x))
    })
}

/// Published figures, and things that any crowd manages.
pub fn published() -> Vec<Trial> {
    let mut trials = Vec::new();
    // The middle of five series, which rise from about 1.85 to 2.3 persons/(m s) with the width.
    for (width, flow) in [(0.8, 2.0), (1.2, 2.05), (2.0, 2.1), (3.0, 2.15), (5.0, 2.15)] {
        let scene = two_rooms(width, 1.0).with_crowd(crowd([-9.0, -4.5, -0.5, 4.5], 180, "0"));
        let targets = vec![
            Target { name: "flow/width", value: flow, tolerance: 0.1 },
            Target { name: "about-turns", value: 0.0, tolerance: 0.5 },
        ];
        let measure = move |tracks: &Tracks| {
            vec![tracks.steady_flow(Line { axis: 0, level: 0.5 }).0 / width, tracks.about_turns()]
        };
        trials.push(Trial {
            name: format!("{width} m door"),
            scene,
            targets,
            measure: Box::new(measure),
            is_held_out: false,
        });
    }
    // Between the oval of Paetzke et al. and the medians that RiMEA gives.
    for (density, speed) in [(1.07, 0.62), (1.6, 0.3), (2.1, 0.14)] {
        let positions = (0..(40.0 * density) as u32).map(|index| [0.3 + f64::from(index) / density, 0.2]);
        trials.push(filled_corridor(
            format!("single file at {density} /m"),
            0.4,
            Crowd::at("file", positions),
            speed,
        ));
    }
    // Between Weidmann's curve and the faster crowds of the Jülich corridors.
    for (density, speed) in [(1.5, 0.95), (2.0, 0.72), (3.0, 0.4), (4.5, 0.15)] {
        trials.push(filled_corridor(
            format!("corridor at {density} /m²"),
            3.0,
            crowd([0.0, 0.0, 36.0, 3.0], (108.0 * density) as u32, "0"),
            speed,
        ));
    }
    for (width, length, count, seconds) in [(1.6, 0.2, 50, 30.0), (2.0, 10.0, 100, 60.0)] {
        let crowds = [
            crowd([-10.0, -6.0, -3.0, 6.0], count, "0"),
            crowd([length + 0.5, -6.0, length + 4.8, 6.0], count, "1"),
        ];
        let scene = crowds.into_iter().fold(two_rooms(width, length), Scene::with_crowd).with_duration(170.0);
        let late = move |tracks: &Tracks| {
            (tracks.mean_seconds() - seconds).max(0.0) + if tracks.remaining > 0 { seconds } else { 0.0 }
        };
        trials.push(trial(
            format!("both ways through {width} m"),
            scene,
            ("seconds late", 0.0, 0.4 * seconds),
            late,
        ));
    }
    trials
}
