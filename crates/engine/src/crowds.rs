//! Puts a scene's crowds on the ground.

use crowdsmith_geometry::Point;
use crowdsmith_scene::{Crowd, Fault, Place, Scene};

use crate::bodies::Bodies;
use crate::groups::huddle;
use crate::random::Purpose;
use crate::scatter::{Occupancy, Scatter};
use crate::site::{Site, footing};
use crate::source::Source;
use crate::units::Spot;
use crate::world::World;

/// A crowd with a spot for each of its people.
pub(crate) struct PlacedCrowd {
    /// Its place in the scene's list.
    pub index: usize,
    pub source: Source,
    pub spots: Vec<Spot>,
}

/// Places the crowds with these indices among the people who are there already.
pub(crate) fn place(
    scene: &Scene,
    indices: &[usize],
    world: &mut World,
    (present, ranks): (&Bodies, impl Iterator<Item = usize>),
) -> Result<Vec<PlacedCrowd>, Vec<Fault>> {
    let mut faults = Vec::new();
    let mut crowds: Vec<PlacedCrowd> = Vec::new();
    for &index in indices {
        let crowd = &scene.crowds[index];
        let source = Source::new(crowd.into(), scene, world);
        let owner = || (format!("crowd \"{}\"", crowd.id), place_of(index).key("positions"));
        let spots = footings(world, source.floor, crowd.positions.iter().copied(), owner)
            .map_err(|fault| faults.push(fault));
        crowds.push(PlacedCrowd { index, source, spots: spots.unwrap_or_default() });
    }
    // People with stated positions are there first, wherever their crowd is in the list.
    if indices.iter().any(|&index| scene.crowds[index].shape.is_some()) {
        let mut occupancy = Occupancy::new(world.largest_radius());
        for rank in ranks {
            occupancy.insert(
                present.layer[rank],
                present.spot(rank).point(),
                f64::from(present.radius(rank)),
            );
        }
        for PlacedCrowd { source, spots, .. } in &crowds {
            let radius = source.largest_radius(world);
            spots.iter().for_each(|spot| occupancy.insert(source.floor, spot.point(), radius));
        }
        for placed in &mut crowds {
            faults.extend(scatter(&scene.crowds[placed.index], placed, world, &mut occupancy).err());
        }
    }
    if faults.is_empty() { Ok(crowds) } else { Err(faults) }
}

pub(crate) fn place_of(index: usize) -> Place {
    Place::root().key("crowds").index(index)
}

/// The spots for points of the scene. `owner` gives the name and the place of their list, for a fault.
pub(crate) fn footings(
    world: &World,
    floor: u16,
    points: impl Iterator<Item = Point>,
    owner: impl FnOnce() -> (String, Place),
) -> Result<Vec<Spot>, Fault> {
    let (mut guess, mut first_stray, mut strays) = (0, None, 0);
    let mut spots = Vec::with_capacity(points.size_hint().0);
    for (index, point) in points.enumerate() {
        match footing(world, floor, point - world.origin, &mut guess) {
            Some(spot) => spots.push(spot),
            None => (first_stray, strays) = (first_stray.or(Some((index, point))), strays + 1),
        }
    }
    let Some((index, point)) = first_stray else { return Ok(spots) };
    let (name, place) = owner();
    let others =
        if strays > 1 { format!(", nor are {} more of its people", strays - 1) } else { String::new() };
    let message =
        format!("{name} has someone at ({}, {}), which is not on walkable ground{others}", point.x, point.y);
    Err(Fault::error(place.index(index), message)
        .with_help("move the point inside the floor's walkable shapes and outside its obstacles"))
}

fn scatter(
    crowd: &Crowd,
    placed: &mut PlacedCrowd,
    world: &World,
    occupancy: &mut Occupancy,
) -> Result<(), Fault> {
    let Some(shape) = crowd.shape.as_ref().filter(|_| crowd.size() > 0) else { return Ok(()) };
    let (source, count) = (&placed.source, crowd.size());
    let polygons = world.local(shape);
    let site = Site::new(&world.layers[usize::from(source.floor)].walkable.local, source.floor, &polygons);
    if site.area() == 0.0 {
        return Err(Fault::error(
            place_of(placed.index).key("shape"),
            format!("crowd \"{}\" has no walkable ground under it", crowd.id),
        ));
    }
    let scatter = Scatter {
        world,
        site: &site,
        count,
        radius: source.largest_radius(world),
        random: source.random.for_purpose(Purpose::Place),
    };
    let Scatter { radius, random, .. } = scatter;
    let mut points = scatter.place(occupancy).map_err(|fitting| {
        let message = format!("crowd \"{}\" does not fit: its {:.1} m² of ground have room for about {fitting} people, not {count}", crowd.id, site.area());
        Fault::error(place_of(placed.index).key("count"), message).with_help("lower the count or enlarge the shape")
    })?;
    if source.has_groups() {
        huddle(&mut points, source.parties(count), (world, source.floor, radius), random.about(1), |place| {
            let is_free = occupancy.has_room(source.floor, place, radius, 0.0)
                && polygons.iter().any(|polygon| polygon.contains(place));
            if is_free {
                occupancy.insert(source.floor, place, radius);
            }
            is_free
        });
    }
    placed.spots = points.into_iter().map(Spot::nearest).collect();
    Ok(())
}
