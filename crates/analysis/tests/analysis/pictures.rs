//! Pictures of small synthetic runs, decoded and inspected.

use std::fs;
use std::path::Path;

use crowdsmith_analysis::{ColourBy, PictureOptions, render_run, render_scene};
use crowdsmith_formats::{Ended, Outcome, RunRecord, Sample, TrajectoryFormat, TrajectoryWriter, Visitor};
use crowdsmith_geometry::{Bounds, Point};
use crowdsmith_scene::{
    Active, Area, Barrier, Connection, ConnectionKind, Crowd, Edit, Exit, Floor, FlowLine, Lift,
    MovingObstacle, Part, Profile, Queue, Region, Route, Scene, Shape, TimedEdit, Waypoint,
};
use tempfile::TempDir;

const GROUND: [u8; 3] = [0xfb, 0xfa, 0xf6];
const STANDING: [u8; 3] = [0xf5, 0x9a, 0x1e];
const BRISK: [u8; 3] = [0x15, 0x2a, 0x66];
const FIRST: [u8; 3] = [0x00, 0x72, 0xb2];
const SECOND: [u8; 3] = [0xd5, 0x5e, 0x00];

/// With `options()`, the 20 by 10 m hall has 48 pixels a metre under a header of 46.
fn options() -> PictureOptions {
    let mut options = PictureOptions::default();
    options.width = Some(960);
    options.floor = Some("ground".into());
    options.view = Some(Bounds { min: Point::ZERO, max: Point::new(20.0, 10.0) });
    options
}

fn with(change: impl FnOnce(&mut PictureOptions)) -> PictureOptions {
    let mut options = options();
    change(&mut options);
    options
}

fn hall() -> Scene {
    let floor = |id| Floor::new(id).with_walkable(Shape::rectangle([0.0, 0.0], [20.0, 10.0]));
    let ground = floor("ground").with_obstacle(Shape::rectangle([9.0, 8.0], [11.0, 9.0]));
    Scene::new()
        .with_floor(ground.with_obstacle(Shape::rectangle([15.0, 7.0], [15.0001, 9.0])))
        .with_floor(floor("roof"))
        .with_profile(Profile::new("wide").with_radius(0.5))
        .with_exit(Exit::new("west", Shape::rectangle([0.0, 0.0], [0.5, 10.0])))
        .with_exit(Exit::new("east", Shape::rectangle([19.5, 0.0], [20.0, 10.0])))
        .with_crowd(Crowd::at("walker", [[2.0, 2.0]]))
        .with_crowd(Crowd::at("watcher", [[5.0, 6.0]]).with_profile("wide"))
}

/// For 8 s one person walks east at 1.5 m/s and one stands, while a third stands on the roof.
fn run(format: TrajectoryFormat) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let mut record = RunRecord::create(&folder, &hall()).unwrap();
    let mut writer = TrajectoryWriter::create(&folder, format, 10.0, &[]).unwrap();
    let at =
        |id, floor, x, y| Sample { id, floor, position: Point::new(x, y), height: 0.0, heading: [1.0, 0.0] };
    for index in 0..=80 {
        let walked = 0.15 * f64::from(index);
        writer.write(index, [at(0, 0, 2.0 + walked, 2.0), at(1, 0, 5.0, 6.0), at(2, 1, 12.0, 5.0)]).unwrap();
    }
    writer.finish().unwrap();
    record
        .left(Visitor { id: 0, source: "walker", profile: "adult", ..Visitor::default() }, 8.0, "east")
        .unwrap();
    record
        .left(Visitor { id: 1, source: "watcher", profile: "wide", ..Visitor::default() }, 8.0, "west")
        .unwrap();
    let ended = Ended::TimeLimit;
    record
        .finish(Outcome {
            ended,
            simulated_seconds: 8.0,
            walkable_area: 398.0,
            state_hash: 0,
            not_entered: 0,
        })
        .unwrap();
    folder
}

#[derive(Clone, PartialEq)]
struct Image(Vec<u8>);

impl Image {
    fn load(path: &Path) -> Self {
        Self(tiny_skia::Pixmap::load_png(path).unwrap().take())
    }

    fn at(&self, x: f64, y: f64) -> [u8; 3] {
        let place = 4 * ((46.0 + 48.0 * (10.0 - y)) as usize * 960 + (48.0 * x) as usize);
        self.0[place..place + 3].try_into().unwrap()
    }

    /// Just behind a person's centre, clear of the arrowhead.
    fn person(&self, x: f64, y: f64) -> [u8; 3] {
        self.at(x - 0.12, y)
    }
}

fn png(folder: &TempDir, options: &PictureOptions) -> Image {
    let out = folder.path().join("picture.PNG");
    render_run(folder, &out, options).unwrap();
    Image::load(&out)
}

#[test]
fn a_moment_shows_people_true_to_place_size_and_speed() {
    let [image, from_csv, from_parquet] =
        TrajectoryFormat::ALL.map(|format| png(&run(format), &with(|options| options.time = Some(4.0))));
    assert!(image == from_csv && image == from_parquet);
    assert_eq!((image.person(8.0, 2.0), image.person(5.0, 6.0)), (BRISK, STANDING));
    assert_eq!((image.at(5.0, 6.42), image.at(5.0, 6.55)), (STANDING, GROUND), "a radius of 0.5 m");
    assert!(image.at(5.15, 6.0)[2] > 200, "the arrowhead points east");
    assert_eq!(image.person(12.0, 5.0), GROUND, "nobody from another floor");
    assert!(image.at(10.0, 8.5)[0] < 0xb0, "an obstacle is solid");
    assert!(image.at(15.0, 8.0)[0] < 0xb0, "a hair-thin wall shows");
    assert!(image.at(19.75, 1.0)[1] > image.at(19.75, 1.0)[0] + 30, "an exit is green");
}

#[test]
fn floors_and_colourings_can_be_chosen() {
    let folder = run(TrajectoryFormat::Csv);
    let roof = png(&folder, &with(|options| options.floor = Some("roof".into())));
    assert_eq!(
        [roof.person(12.0, 5.0), roof.person(5.0, 6.0), roof.at(10.0, 8.5)],
        [STANDING, GROUND, GROUND]
    );
    for (by, expected) in [(ColourBy::Source, [FIRST, SECOND]), (ColourBy::Exit, [SECOND, FIRST])] {
        let image = png(&folder, &with(|options| options.colour_by = by));
        assert_eq!([image.person(5.0, 2.0), image.person(5.0, 6.0)], expected);
    }
}

#[test]
fn all_floors_are_shown_unless_one_is_chosen() {
    let folder = run(TrajectoryFormat::Csv);
    let image = png(&folder, &with(|options| (options.floor, options.height) = (None, Some(1116))));
    // Each floor has 480 pixels under a heading of 24, and the roof comes first.
    let (roof, ground) = (-0.5, -11.0);
    assert_eq!([image.person(12.0, 5.0 + roof), image.person(5.0, 6.0 + roof)], [STANDING, GROUND]);
    assert_eq!([image.person(12.0, 5.0 + ground), image.person(5.0, 6.0 + ground)], [GROUND, STANDING]);
}

#[test]
fn a_tower_fits_a_picture_of_any_size() {
    let (folder, mut tower) = (tempfile::tempdir().unwrap(), hall());
    let storey = |number: u32| {
        Floor::new(number.to_string()).with_walkable(Shape::rectangle([0.0, 0.0], [20.0, 10.0]))
    };
    tower.floors.extend((2..30).map(storey));
    for (width, height) in
        [(Some(240), Some(240)), (Some(2000), Some(240)), (Some(240), None), (None, Some(240))]
    {
        let mut options = PictureOptions::default();
        (options.width, options.height) = (width, height);
        let rendered = render_scene(&tower, folder.path().join("tower.png"), &options).unwrap();
        assert_eq!(
            (rendered.width, rendered.height),
            (width.unwrap_or(rendered.width), height.unwrap_or(rendered.height))
        );
    }
}

#[test]
fn connections_lifts_and_routes_show_on_their_floors() {
    let folder = run(TrajectoryFormat::Csv);
    let stairs =
        Connection::new("stairs", ConnectionKind::Stairs, "ground", "roof", [[6.0, 4.0], [11.8, 4.0]]);
    let scene = hall()
        .with_connection(stairs.with_active(Active::between(0.0, 4.0)))
        .with_lift(Lift::new("lift", Shape::rectangle([16.0, 1.0], [18.0, 3.0]), ["ground", "roof"]))
        .with_route(Route::new("tour", [[2.0, 9.0], [7.0, 9.0]]));
    fs::write(folder.path().join("scene.json"), scene.to_json()).unwrap();
    let at = |floor: &str, time| {
        png(&folder, &with(|options| (options.floor, options.time) = (Some(floor.into()), Some(time))))
    };
    let (below, above, shut) = (at("ground", 1.0), at("roof", 1.0), at("ground", 5.0));
    for image in [&below, &above] {
        assert_eq!(image.at(6.15, 4.6), [0xf0, 0xd9, 0xcf]);
        assert!(image.at(6.29, 4.6)[0] < 0xe0 && image.at(16.3, 2.0) != GROUND, "a tread, and the lift");
    }
    assert_eq!([below.at(3.0, 9.0) != GROUND, above.at(3.0, 9.0) != GROUND], [true, false]);
    assert_eq!([&below, &shut].map(|image| image.at(6.0, 4.6) == [0xc1, 0x12, 0x1f]), [false, true]);
}

#[test]
fn sources_and_exits_that_edits_add_or_rename_have_colours() {
    let (folder, mut scene) = (run(TrajectoryFormat::Csv), hall());
    let (watcher, east) = (scene.crowds.remove(1), scene.exits.remove(1));
    scene.exits[0].id = "gate".into();
    let rename = Edit::rename(crowdsmith_scene::ElementKind::Exit, "gate", "west");
    scene.edits.push(TimedEdit::new(0.0, Edit::batch([Edit::add(watcher), Edit::add(east), rename])));
    fs::write(folder.path().join("scene.json"), scene.to_json()).unwrap();
    for (by, expected) in [(ColourBy::Source, [FIRST, SECOND]), (ColourBy::Exit, [SECOND, FIRST])] {
        let image = png(&folder, &with(|options| options.colour_by = by));
        assert_eq!([image.person(5.0, 2.0), image.person(5.0, 6.0)], expected);
    }
}

#[test]
fn trails_cover_their_span_and_show_who_stood_still() {
    let span = |options: &mut PictureOptions| {
        (options.trails, options.from, options.until) = (true, Some(2.0), Some(6.0))
    };
    let image = png(&run(TrajectoryFormat::Parquet), &with(span));
    assert_eq!([4.5, 5.5, 10.5, 11.5].map(|x| image.at(x, 2.0) != GROUND), [false, true, true, false]);
    assert_eq!(image.person(5.0, 6.0), STANDING);
}

#[test]
fn the_name_of_an_exit_lies_over_people_and_trails() {
    let folder = run(TrajectoryFormat::Csv);
    let name = |image: Image| [0.2, 0.3, 0.4, 0.5, 0.6, 0.7].map(|x| image.at(x, 5.0));
    let clear = name(png(&folder, &options()));
    let mut writer = TrajectoryWriter::create(&folder, TrajectoryFormat::Csv, 10.0, &[]).unwrap();
    for index in 0..=80 {
        let position = Point::new(0.4, 1.0 + 0.1 * f64::from(index));
        writer
            .write(index, [Sample { id: 0, floor: 0, position, height: 0.0, heading: [0.0, 1.0] }])
            .unwrap();
    }
    writer.finish().unwrap();
    let passing = png(&folder, &with(|options| options.time = Some(4.0)));
    assert_eq!(name(passing), clear);
    assert_eq!(name(png(&folder, &with(|options| options.trails = true))), clear);
}

/// The last picture of an animation, and the delays of all.
fn played(out: &Path) -> (Image, Vec<u16>) {
    let mut decoding = gif::DecodeOptions::new();
    decoding.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = decoding.read_info(fs::File::open(out).unwrap()).unwrap();
    let (mut screen, mut delays) = (Image(vec![0; 4 * 960 * 588]), Vec::new());
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        let (left, top, width) = (usize::from(frame.left), usize::from(frame.top), usize::from(frame.width));
        for (place, pixel) in frame.buffer.chunks(4).enumerate().filter(|(_, pixel)| pixel[3] > 0) {
            screen.0[4 * ((top + place / width) * 960 + left + place % width)..][..4].copy_from_slice(pixel);
        }
        delays.push(frame.delay);
    }
    (screen, delays)
}

/// A run in which a fence gives way to a rope, a pillar and a lane come, and a cart crosses.
fn changing_run() -> (TempDir, Scene) {
    let across = |x| [[x, 3.0], [x, 5.0]];
    let cart = [Waypoint::new(0.0, [2.0, 8.0]), Waypoint::new(8.0, [6.0, 8.0])];
    let kiosk = Area::new("kiosk", Shape::rectangle([16.0, 0.5], [19.0, 2.0]));
    let scene = hall()
        .with_barrier(Barrier::new("fence", across(8.0)).with_active(Active::between(0.0, 4.0)))
        .with_barrier(Barrier::new("upstairs", across(9.0)).with_floor("roof"))
        .with_flow_line(
            FlowLine::new("lane", [[11.0, 6.0], [9e7, 6.0]]).with_width(1.0).with_active(Active::since(4.0)),
        )
        .with_area(kiosk.with_queue(Queue::new([[12.0, 1.0], [16.0, 1.0]], 3.0)))
        .with_moving_obstacle(MovingObstacle::new("cart", 2.0, 1.0, cart))
        .with_edit(TimedEdit::new(4.0, Edit::add(Barrier::new("rope", across(10.0)))))
        .with_edit(TimedEdit::new(
            6.0,
            Edit::add_shape(Part::Obstacle, Shape::rectangle([12.0, 3.0], [13.0, 4.0])),
        ));
    let folder = run(TrajectoryFormat::Csv);
    fs::write(folder.path().join("scene.json"), scene.to_json()).unwrap();
    (folder, scene)
}

#[test]
fn the_scene_is_shown_as_it_is_at_the_time() {
    let (folder, scene) = changing_run();
    let things = [[8.0, 4.0], [9.0, 4.0], [10.0, 4.0], [12.5, 3.5], [17.0, 6.4], [2.0, 8.3], [6.5, 8.3]];
    let seen = |image: &Image| things.map(|[x, y]| u8::from(image.at(x, y) != GROUND));
    let at = |seconds| png(&folder, &with(|options| options.time = Some(seconds)));
    assert_eq!(seen(&at(1.0)), [1, 0, 0, 0, 0, 1, 0]);
    assert_eq!(seen(&at(4.0)), [0, 0, 1, 0, 1, 0, 0]);
    assert_eq!(seen(&at(8.0)), [0, 0, 1, 1, 1, 0, 1]);
    assert!(at(1.0).at(16.3, 0.7) != GROUND && at(1.0).at(13.0, 1.0) != GROUND, "an area and its queue");
    assert_eq!(seen(&png(&folder, &with(|options| options.trails = true))), seen(&at(8.0)));

    let out = folder.path().join("crowd.gif");
    render_run(&folder, &out, &with(|options| options.playback_speed = Some(10.0))).unwrap();
    let last = played(&out).0;
    assert_eq!((seen(&last), last.at(10.0, 4.0)), (seen(&at(8.0)), at(8.0).at(10.0, 4.0)));

    let out = folder.path().join("plan.png");
    render_scene(&scene, &out, &options()).unwrap();
    assert_eq!(seen(&Image::load(&out)), [1, 0, 0, 0, 1, 1, 0]);
}

#[test]
fn an_animation_keeps_time_and_leaves_no_ghosts() {
    let folder = run(TrajectoryFormat::Sqlite);
    let out = folder.path().join("crowd.gif");
    let rendered = render_run(&folder, &out, &with(|options| options.playback_speed = Some(3.0))).unwrap();
    assert_eq!((rendered.width, rendered.height, rendered.span), (960, 588, [0.0, 8.0]));

    let (screen, delays) = played(&out);
    assert_eq!(delays.len(), rendered.frames);
    assert_eq!(delays.iter().sum::<u16>(), 267 + 150, "8 s at three times the speed, and a pause");
    assert_eq!([screen.person(14.0, 2.0), screen.person(5.0, 6.0)], [BRISK, STANDING]);
    assert!((20..135).all(|step| screen.at(f64::from(step) / 10.0, 2.0) == GROUND));
    assert!(rendered.bytes < 100_000);
}

#[test]
fn a_run_that_empties_between_two_frames_ends_empty() {
    let folder = run(TrajectoryFormat::Csv);
    fs::write(folder.path().join("summary.json"), r#"{"ended": "everyone_left", "simulated_seconds": 8.05}"#)
        .unwrap();
    let image = png(&folder, &with(|options| options.trails = true));
    assert!(image.person(5.0, 6.0) == GROUND && image.at(13.9, 2.0) != GROUND);
}

#[test]
fn the_usual_moment_is_before_most_have_left() {
    let folder = run(TrajectoryFormat::Csv);
    let mut writer = TrajectoryWriter::create(&folder, TrajectoryFormat::Csv, 1.0, &[]).unwrap();
    for index in 0..=160 {
        let ids = 0..if index < 15 { 10 } else { 1 };
        writer
            .write(
                index,
                ids.map(|id| Sample { id, floor: 0, position: Point::ONE, height: 0.0, heading: [1.0, 0.0] }),
            )
            .unwrap();
    }
    writer.finish().unwrap();
    assert_eq!(render_run(&folder, folder.path().join("a.png"), &options()).unwrap().span, [10.0; 2]);
}

#[test]
fn somebody_is_a_visible_dot_from_any_distance() {
    let folder = run(TrajectoryFormat::Csv);
    let centre = Point::new(5.0, 6.0);
    let view = Bounds { min: centre - Point::new(4000.0, 2000.0), max: centre + Point::new(4000.0, 2000.0) };
    assert_eq!(png(&folder, &with(|options| options.view = Some(view))).at(10.0, 5.0), STANDING);
}

#[test]
fn a_bare_scene_shows_its_crowds_at_any_size_and_zoom() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("plan.png");
    render_scene(&hall(), &out, &options()).unwrap();
    assert_eq!([Image::load(&out).at(2.0, 2.0), Image::load(&out).at(5.0, 6.0)], [FIRST, SECOND]);

    for (width, height) in [(240, 240), (3000, 240), (240, 3000)] {
        for (corner, side) in [(0.0, 0.1), (-5e6, 1e7), (1e9, 10.0)] {
            let view = Some(Bounds { min: Point::splat(corner), max: Point::splat(corner + side) });
            let options = with(|options| {
                (options.width, options.height, options.view) = (Some(width), Some(height), view)
            });
            let rendered = render_scene(&hall(), &out, &options).unwrap();
            assert_eq!((rendered.width, rendered.height), (width, height));
        }
    }
}

#[test]
fn regions_tint_the_ground_and_only_water_tints_an_obstacle() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("plan.png");
    let scene = hall()
        .with_region(Region::new("lawn", Shape::rectangle([8.0, 7.0], [10.0, 10.0]), "grass"))
        .with_region(Region::new("pond", Shape::rectangle([10.0, 8.0], [11.0, 9.0]), "water"));
    render_scene(&scene, &out, &options()).unwrap();
    let image = Image::load(&out);
    let expected = [[0xdf, 0xec, 0xd3], [0x9a, 0xa3, 0xad], [0xbc, 0xd8, 0xea]];
    assert_eq!([8.5, 9.5, 10.5].map(|x| image.at(x, 8.5)), expected);
}

#[test]
fn bad_requests_are_explained_and_write_nothing() {
    let folder = run(TrajectoryFormat::Csv);
    let cases = [
        ("a.jpg", options(), ".png or .gif"),
        ("a.png", with(|options| options.time = Some(99.0)), "end at 8 s"),
        ("a.png", with(|options| options.time = Some(f64::NAN)), "0 seconds or more"),
        ("a.png", with(|options| options.floor = Some("cellar".into())), "ground, roof"),
        ("a.png", with(|options| options.width = Some(100_000)), "240 to 8000"),
        ("a.png", with(|options| options.view = Some(Bounds::EMPTY)), "the view"),
        ("a.png", with(|options| options.from = Some(1.0)), "trails and animations"),
        ("a.gif", with(|options| options.trails = true), "still picture"),
        ("a.gif", with(|options| (options.from, options.until) = (Some(3.0), Some(2.0))), "is after"),
        ("a.gif", with(|options| options.playback_speed = Some(0.0)), "playback speed"),
    ];
    for (name, options, expected) in cases {
        let error = render_run(&folder, folder.path().join(name), &options).unwrap_err();
        assert!(error.is_bad_input() && error.to_string().contains(expected), "{error}");
        assert!(!folder.path().join(name).exists());
    }
    fs::remove_file(folder.path().join("trajectories.csv")).unwrap();
    let error = render_run(&folder, folder.path().join("a.png"), &options()).unwrap_err();
    assert!(error.to_string().contains("holds no trajectories"));
}
