//! The city, its crowd, and where to draw.

use std::error::Error;

use crowdsmith::{Document, Exit, Floor, Point, Polygon, Scene, Shape, Simulation};
use crowdsmith_geometry::Segment;

/// Half the side of an exit, in metres.
const EXIT_REACH: f64 = 4.0;

/// A stroke spans a street of up to this many metres, and runs a little into its walls.
const WIDEST_STREET: f64 = 40.0;
const OVERRUN: f64 = 0.3;

/// People all over a map, bound in equal shares for exits that lie far apart. A scene with crowds is left as it is.
pub fn scene(map: Option<&String>, people: u32, exits: usize) -> Result<Scene, Box<dyn Error>> {
    let mut document = match map {
        Some(map) => Document::open(map)?,
        None => Document::from_bytes("city.json", blocks(people).to_json())?,
    };
    if !document.scene().crowds.is_empty() {
        return Ok(document.into_scene());
    }
    let mut survey = document.clone();
    survey.populate(people.min(1000))?;
    document.scene_mut().exits = far_apart(&survey.start()?, exits);
    document.populate(people)?;
    let mut scene = document.into_scene();
    let shares = || scene.exits.iter().map(|exit| (exit.id.clone(), 1.0)).collect();
    scene.crowds.iter_mut().for_each(|crowd| crowd.to = Some(shares()));
    Ok(scene)
}

/// Blocks of 40 m between streets of 10 m, with about 20 m² of street for each person.
fn blocks(people: u32) -> Scene {
    let across = (f64::from(people) / 45.0).sqrt().ceil().max(4.0) as u32;
    let side = f64::from(across) * 50.0 + 10.0;
    let block = |number: u32| {
        let corner = Point::new(f64::from(number % across), f64::from(number / across)) * 50.0 + 10.0;
        Shape::rectangle(corner, corner + 40.0)
    };
    let ground = Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [side, side]));
    Scene::new().with_floor((0..across * across).map(block).fold(ground, Floor::with_obstacle))
}

/// Exits where people stand on the largest piece of ground, each as far as can be from those before it.
fn far_apart(survey: &Simulation, count: usize) -> Vec<Exit> {
    let largest = survey.walkable().flatten().max_by(|one, other| one.area().total_cmp(&other.area()));
    let places = survey.people().map(|person| person.position());
    let places: Vec<Point> =
        places.filter(|&place| largest.is_some_and(|piece| piece.contains(place))).collect();
    let mut chosen: Vec<Point> = Vec::new();
    for _ in 0..count {
        let room = |place: Point| chosen.iter().map(|other| other.distance(place)).fold(f64::MAX, f64::min);
        let farthest = places.iter().copied().max_by(|&one, &other| room(one).total_cmp(&room(other)));
        chosen.extend(farthest);
    }
    let exit = |(number, place): (usize, Point)| {
        Exit::new(format!("exit {}", number + 1), Shape::rectangle(place - EXIT_REACH, place + EXIT_REACH))
    };
    chosen.into_iter().enumerate().map(exit).collect()
}

/// A line from wall to wall across the way of somebody, who is another for each `number`.
pub fn across_a_street(simulation: &Simulation, number: usize) -> Option<[Point; 2]> {
    let ground = simulation.walkable().next()?;
    let to_wall = |from: Point, direction: Point| {
        let ray = Segment::new(from, from + direction * WIDEST_STREET);
        let walls = ground.iter().flat_map(Polygon::edges);
        let share = walls.filter_map(|wall| ray.crossing_share(&wall)).reduce(f64::min)?;
        Some(ray.at(share) + direction * OVERRUN)
    };
    // Multiples of the golden ratio spread evenly however many are taken.
    let first = ((number + 1) as f64 * 0.618_033_988_75).fract() * simulation.people().len() as f64;
    simulation.people().skip(first as usize).chain(simulation.people()).find_map(|person| {
        let (place, across) = (person.position(), person.heading().perp());
        let ends = [to_wall(place, across)?, to_wall(place, -across)?];
        (ends[0].distance(ends[1]) <= WIDEST_STREET).then_some(ends)
    })
}
