//! Where lifts are boarded, and how long they take.

use crowdsmith_geometry::{Layers, Point, Spot, union};
use crowdsmith_paths::Surface;
use crowdsmith_scene::{Lift, Scene};

/// The middle of a lift's car on one of its floors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Landing {
    pub lift: usize,
    pub spot: Spot,
    pub island: u32,
}

/// Those of the lifts in service, in the order of the lifts.
pub(crate) fn landings(scene: &Scene, seconds: f64, surface: &Surface) -> Vec<Landing> {
    let mut landings = Vec::new();
    for (index, lift) in
        scene.lifts.iter().enumerate().filter(|(_, lift)| scene.is_active(&lift.active, seconds))
    {
        let points = points_inside(lift);
        for floor in lift.floors.iter().filter_map(|id| scene.floors.iter().position(|floor| floor.id == *id))
        {
            landings.extend(points.iter().map(|&point| Spot::new(floor as u32, point)).find_map(|spot| {
                Some(Landing { lift: index, spot, island: surface.island(surface.locate(spot)?) })
            }));
        }
    }
    landings
}

/// The middle first, and then others in case that is not walkable.
fn points_inside(lift: &Lift) -> Vec<Point> {
    let car = Surface::new(&Layers::flat(union(lift.shape.polygons())), &[]);
    let middle =
        Some(lift.shape.bounds().centre()).filter(|&middle| car.locate(Spot::new(0, middle)).is_some());
    let centres =
        (0..car.triangle_count() as u32).map(|triangle| car.corners(triangle).iter().sum::<Point>() / 3.0);
    middle.into_iter().chain(centres).collect()
}

/// The seconds of a ride without waiting and without other stops.
pub(crate) fn ride_time(scene: &Scene, from: &Landing, to: &Landing) -> f64 {
    let (lift, height) =
        (&scene.lifts[from.lift], |landing: &Landing| scene.floor_height(landing.spot.layer as usize));
    (height(from) - height(to)).abs() / lift.speed + 2.0 * lift.door_time
}
