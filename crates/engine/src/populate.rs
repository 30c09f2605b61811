//! Fills a plan with people who can all get out.

use crowdsmith_geometry::Point;
use crowdsmith_navigation::{Costs, RouteMap};
use crowdsmith_scene::{Crowd, Edit, ElementKind, Fault, Place, Scene, limits};
use rayon::prelude::*;

use crate::proposals::propose_exits;
use crate::random::{Purpose, Random};
use crate::scatter::{Occupancy, Scatter};
use crate::site::Site;
use crate::step::Model;
use crate::units::Spot;
use crate::world::{Target, World};

/// Positions are whole millimetres, which keeps the scene's file short.
const MILLIMETRE: f64 = 1e-3;

/// People are listed in bands this many metres wide.
const BAND: f64 = 16.0;

/// The other places tried for someone who ends up just off the ground that they were meant for.
const SECOND_TRIES: usize = 200;

/// Replaces the scene's crowds and entrances with `count` default adults, scattered evenly over the ground
/// from which they can reach an exit. A scene without exits is given some by [`propose_exits`].
///
/// Each floor gets one crowd with stated positions, which the scene's seed decides. Storyboards go with the
/// crowds and entrances that they belong to, and so do the timed edits of all these and of single people.
///
/// # Errors
/// The scene's faults, or one that says why the people do not fit.
pub fn populate(scene: Scene, count: u32) -> Result<Scene, Vec<Fault>> {
    let refusal = |message: String| Fault::error(Place::root(), message);
    if count > limits::PEOPLE {
        return Err(vec![refusal(format!("a scene holds at most {} people, not {count}", limits::PEOPLE))]);
    }
    let mut scene = propose_exits(emptied(scene))?;
    let world = world_for_adults(&scene)?;
    let costs =
        Costs { radius: world.largest_radius(), closed: world.standing_barriers(), ..Costs::default() };
    let adult = world.kinds.iter().next().map(|(_, kind)| &kind.profile);
    let atlas = world.atlas(Target::AnyExit, |_| costs.clone(), world.passages(adult, &world.shut()));
    let floors = 0..world.heights.len() as u16;
    let grounds: Vec<OpenGround> =
        floors.filter_map(|floor| Some(OpenGround::new(&world, floor, atlas.map(floor)?))).collect();
    let area: f64 = grounds.iter().map(|ground| ground.site.area()).sum();
    if area == 0.0 && count > 0 {
        let fault = Fault::error(Place::root().key("exits"), "no exit can be reached from any ground");
        return Err(vec![fault.with_help("an exit must overlap walkable ground, and leave some of it free")]);
    }

    let (mut area_so_far, mut placed) = (0.0, 0);
    for (index, ground) in grounds.iter().enumerate() {
        area_so_far += ground.site.area();
        let share = (f64::from(count) * area_so_far / area).round() as usize - placed;
        if share == 0 {
            continue;
        }
        placed += share;
        let random = Random::new(scene.seed).for_purpose(Purpose::Place).about(index as u64);
        let positions = ground.scatter(share, random).map_err(|fitting| {
            let fitting = (fitting as f64 * area / ground.site.area()) as u64;
            let message = format!(
                "{count} people do not fit: the {area:.0} m² from which an exit can be reached have room for about {fitting}"
            );
            vec![refusal(message).with_help("ask for fewer people")]
        })?;
        let floor = &scene.floors[index].id;
        scene.crowds.push(match grounds.len() {
            1 => Crowd::at("everyone", positions),
            _ => Crowd::at(format!("everyone on {floor}"), positions).with_floor(floor),
        });
    }
    Ok(scene)
}

fn emptied(mut scene: Scene) -> Scene {
    (scene.crowds, scene.entrances, scene.storyboards) = (Vec::new(), Vec::new(), Vec::new());
    scene.edits.retain_mut(|timed| keep_to_the_ground(&mut timed.edit));
    scene
}

/// Takes out of an edit whatever concerns the scene's own people, and says whether anything is left.
fn keep_to_the_ground(edit: &mut Edit) -> bool {
    let kind = match edit {
        Edit::Batch(parts) => {
            parts.retain_mut(keep_to_the_ground);
            return !parts.is_empty();
        }
        Edit::Add { element, .. } | Edit::Replace { element } => element.kind(),
        Edit::Move { kind, .. } | Edit::Remove { kind, .. } | Edit::Rename { kind, .. } => *kind,
        Edit::AddPerson { .. }
        | Edit::RemovePerson { .. }
        | Edit::MovePerson { .. }
        | Edit::Redirect { .. } => {
            return false;
        }
        _ => return true,
    };
    !matches!(kind, ElementKind::Crowd | ElementKind::Entrance | ElementKind::Storyboard)
}

/// The scene's ground and exits. Its largest radius is that of the default adult.
pub(crate) fn world_for_adults(scene: &Scene) -> Result<World, Vec<Fault>> {
    let mut faults = scene.validate();
    faults.retain(Fault::is_error);
    if !faults.is_empty() {
        return Err(faults);
    }
    let plan = emptied(scene.clone()).with_crowd(Crowd::at("adults", Vec::<Point>::new()));
    World::new(&plan, Model::default()).map_err(|fault| vec![fault])
}

/// The part of a floor that is outside the exits and has a way to one.
struct OpenGround<'a> {
    world: &'a World,
    map: &'a RouteMap,
    site: Site,
}

impl<'a> OpenGround<'a> {
    fn new(world: &'a World, floor: u16, map: &'a RouteMap) -> Self {
        let open = (0..).zip(map.mesh().triangles()).filter(|&(number, _)| is_open(map, number));
        Self { world, site: Site::of_triangles(floor, open.map(|(_, triangle)| triangle)), map }
    }

    /// Positions in the scene's coordinates, or else the number of people that would fit.
    fn scatter(&self, count: usize, mut random: Random) -> Result<Vec<Point>, usize> {
        let (world, site) = (self.world, &self.site);
        let radius = world.largest_radius() + MILLIMETRE;
        let mut occupancy = Occupancy::new(radius);
        let mut points =
            Scatter { world, site, count, radius, random: random.about(0) }.place(&mut occupancy)?;
        // Neighbours in the list are then near each other, which makes all that reads it quicker.
        points.par_sort_by_key(|point| ((point.y / BAND).floor() as i32, Spot::nearest(*point).x));
        let walls = &world.walls[usize::from(site.floor)];
        // Rounding, or the jitter of a packed crowd, can take someone over the edge of an exit.
        let mut elsewhere = || {
            let tries = (0..SECOND_TRIES).filter_map(|_| site.sample(&mut random));
            let clear = tries.filter(|&point| f64::from(walls.clearance(Spot::nearest(point))) >= radius);
            let open: Vec<Point> = clear.filter(|&point| self.rounded(point).is_some()).collect();
            let free = |share: f64| {
                open.iter().copied().find(|&point| occupancy.has_room(site.floor, point, share * radius, 0.0))
            };
            let point = [1.0, 0.5, 0.0, -1.0].into_iter().find_map(free)?;
            occupancy.insert(site.floor, point, radius);
            self.rounded(point)
        };
        let positions: Vec<Point> =
            points.into_iter().filter_map(|point| self.rounded(point).or_else(&mut elsewhere)).collect();
        if positions.len() == count { Ok(positions) } else { Err(positions.len()) }
    }

    /// The nearest whole millimetres in the scene's coordinates, if they are on this ground.
    fn rounded(&self, point: Point) -> Option<Point> {
        let position = ((point + self.world.origin) * 1000.0).round() / 1000.0;
        let triangle = self.map.mesh().locate(position - self.world.origin)?;
        is_open(self.map, triangle).then_some(position)
    }
}

fn is_open(map: &RouteMap, triangle: u32) -> bool {
    map.reaches_from(triangle) && map.goal_at(triangle).is_none()
}
