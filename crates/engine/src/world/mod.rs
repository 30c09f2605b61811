//! The scene at one moment, in the form that a run needs: meshes, walls and numbered elements.

mod closures;
mod connections;
mod exits;
mod joins;
mod kinds;
mod lanes;
mod layers;
mod passages;
mod shafts;
mod shapes;
mod sight;
mod terrain;
mod venues;

use std::sync::Arc;

use crowdsmith_geometry::{Bounds, Point, Polygon};
use crowdsmith_navigation::{Atlas, Costs, Goal, Key, Lane, Passage, Ranked, Sheet};
use crowdsmith_scene::{Fault, Place, Scene, Shape};
use serde::{Deserialize, Serialize};

use crate::names::{Name, Names};
use crate::step::{Model, Reach};
use crate::timetable::Clock;
use crate::units::REACH_OF_POSITIONS;
use crate::walls::Walls;
pub(crate) use closures::{Closure, Closures, Outline, Role};
pub(crate) use connections::{Connector, Mouth, PAST_THE_SILL, Speeds};
pub(crate) use kinds::{Kind, Kinds};
pub(crate) use layers::{LayerPlan, Walkable};
pub(crate) use shafts::{Shaft, Stop};
use shapes::Shapes;
use terrain::Terrain;
pub(crate) use venues::{Layout, QueueLayout, Venue, Venues};

/// What someone heads for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Target {
    #[default]
    AnyExit,
    Exit(Name),
    Area(Name),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct World {
    /// The scene's coordinates of the point from which the engine measures.
    pub origin: Point,
    pub names: Names,
    pub model: Model,
    pub reach: Reach,
    /// The floors, then the connections, then the lifts' cars.
    pub layers: Vec<LayerPlan>,
    /// One for each floor, in metres.
    pub heights: Vec<f64>,
    pub connectors: Vec<Connector>,
    pub shafts: Vec<Shaft>,
    /// One for each layer.
    #[serde(skip)]
    pub walls: Vec<Walls>,
    pub closures: Closures,
    pub venues: Venues,
    pub kinds: Kinds,
    /// The step at which the timeline next changes any of this.
    pub next_change: Option<u64>,
    terrain: Terrain,
    #[serde(with = "crate::snapshot::shared")]
    lanes: Arc<Ranked<Lane>>,
    shapes: Shapes,
}

impl World {
    /// The scene at time 0. It must have passed validation.
    pub fn new(scene: &Scene, model: Model) -> Result<Self, Fault> {
        let bounds =
            Bounds::around(scene.floors.iter().flat_map(|floor| &floor.walkable).flat_map(Shape::points));
        let mut world =
            Self::empty(if bounds.is_empty() { Point::ZERO } else { bounds.centre().round() }, model);
        world.check_reach(scene)?;
        world.update(scene, 0);
        Ok(world)
    }

    fn empty(origin: Point, model: Model) -> Self {
        Self {
            origin,
            names: Names::default(),
            model,
            reach: Reach::new(&model, 0.0, 0.0),
            layers: Vec::new(),
            heights: Vec::new(),
            connectors: Vec::new(),
            shafts: Vec::new(),
            walls: Vec::new(),
            closures: Closures::new(),
            venues: Venues::new(),
            kinds: Kinds::default(),
            next_change: None,
            terrain: Terrain::default(),
            lanes: Arc::default(),
            shapes: Shapes::default(),
        }
    }

    /// Refuses ground that positions cannot express.
    pub fn check_reach(&self, scene: &Scene) -> Result<(), Fault> {
        let is_too_far = |point: Point| (point - self.origin).abs().max_element() > REACH_OF_POSITIONS;
        let Some(index) = scene
            .floors
            .iter()
            .position(|floor| floor.walkable.iter().flat_map(Shape::points).any(is_too_far))
        else {
            return Ok(());
        };
        let message = format!(
            "floor {:?} reaches more than {REACH_OF_POSITIONS} m from where the run began",
            scene.floors[index].id
        );
        Err(Fault::error(Place::root().key("floors").index(index), message))
    }

    /// Catches up with the scene as it is at a step, redoing only what has changed.
    pub fn update(&mut self, scene: &Scene, step: u64) {
        self.kinds.update(scene, &mut self.names);
        let flights = connections::flights(scene);
        let walkable = layers::walkable(&self.layers, scene, &flights, self.origin);
        self.heights = (0..scene.floors.len()).map(|floor| scene.floor_height(floor)).collect();
        let (mut shapes, mut clock) =
            (self.shapes.revision(scene, self.origin, walkable.len()), Clock::new(scene, step));
        let earlier = std::mem::take(&mut self.closures);
        self.connectors = connections::connectors(
            scene,
            flights,
            (&mut self.closures, &mut self.names),
            &mut shapes,
            &mut clock,
        );
        self.shafts =
            shafts::shafts(scene, &walkable, (&mut self.closures, &mut self.names), &mut shapes, &mut clock);
        self.closures.extend(closures::barriers(
            scene,
            (&earlier, &self.connectors),
            &mut self.names,
            &mut shapes,
            &mut clock,
        ));
        self.closures.extend(exits::exits(scene, &walkable, &mut self.names, &mut shapes, &mut clock));
        self.venues =
            venues::venues(scene, &self.venues, &walkable, &mut self.names, &mut shapes, &mut clock);
        self.lanes = Arc::new(lanes::lanes(scene, &mut shapes, &mut clock));
        self.terrain.update(scene, &self.kinds, &mut shapes, &mut clock);
        self.next_change = clock.next_change;
        self.layers = layers::meshed(
            std::mem::take(&mut self.layers),
            walkable,
            shapes.finish(),
            self.kinds.largest_radius,
        );
        self.update_walls();
    }

    pub fn update_walls(&mut self) {
        let top_speed = self
            .connectors
            .iter()
            .map(|connector| connector.belt.unwrap_or(self.kinds.top_speed_on_stairs))
            .fold(self.kinds.top_speed, f64::max);
        self.reach = Reach::new(&self.model, self.kinds.largest_radius as f32, top_speed as f32);
        let (mut earlier, reach) = (std::mem::take(&mut self.walls).into_iter(), f64::from(self.reach.wall));
        for ((floor, plan), joins) in (0..).zip(&self.layers).zip(self.joins(reach)) {
            let kept = earlier.next().filter(|walls| walls.serves(plan.ground.walls(), &joins, self.reach));
            let mut walls = kept.unwrap_or_else(|| Walls::new(plan.ground.walls(), joins, self.reach));
            walls.carries = self.connector(floor).is_some_and(|connector| connector.belt.is_some());
            let standing = self.closures.values().filter(|closure| {
                closure.layer == floor && closure.is_shut && matches!(closure.role, Role::Barrier(_))
            });
            walls.set_barriers(standing.map(|closure| Arc::clone(&closure.outline)).collect());
            self.walls.push(walls);
        }
    }

    /// The connection that a layer is.
    #[inline]
    pub fn connector(&self, layer: u16) -> Option<&Connector> {
        self.connectors.get(usize::from(layer).checked_sub(self.heights.len())?)
    }

    /// The number of the lift whose car a layer is.
    #[inline]
    pub fn shaft_number(&self, layer: u16) -> Option<usize> {
        usize::from(layer).checked_sub(self.heights.len() + self.connectors.len())
    }

    /// Whether anything leads from floor to floor.
    pub fn is_joined(&self) -> bool {
        self.layers.len() > self.heights.len()
    }

    /// The numbers of all layers.
    pub fn layer_numbers(&self) -> std::ops::Range<u16> {
        0..self.layers.len() as u16
    }

    /// Of the meshes of all layers.
    pub fn triangle_count(&self) -> usize {
        self.layers.iter().map(|layer| layer.ground.mesh().triangles().len()).sum()
    }

    pub fn has_speed_factors(&self) -> bool {
        self.terrain.has_speed_factors()
    }

    /// What the ground at a point does to the speed of a profile. `guess` is a triangle nearby, or any number.
    pub fn speed_factor(&self, profile: Name, layer: u16, guess: u32, point: Point) -> f64 {
        let mesh = self.layers[usize::from(layer)].ground.mesh();
        let factor =
            || self.terrain.speed_factors(profile)?.topmost(mesh.cover(mesh.locate_from(guess, point)?));
        factor().map_or(1.0, |(_, factor)| factor)
    }

    /// A profile that somebody has or may get.
    pub fn kind(&self, profile: Name) -> &Kind {
        self.kinds.get(profile)
    }

    /// In metres.
    pub fn largest_radius(&self) -> f64 {
        self.kinds.largest_radius
    }

    /// Polygons of the scene in the engine's coordinates.
    pub fn local(&self, shape: &Shape) -> Vec<Polygon> {
        shapes::local(shape.polygons(), self.origin)
    }

    /// The barriers, exits, mouths and doors that are really shut, in rising order.
    pub fn shut(&self) -> Vec<Key> {
        self.closures.iter().filter(|(_, closure)| closure.is_shut).map(|(&key, _)| key).collect()
    }

    /// The barriers among them.
    pub fn standing_barriers(&self) -> Vec<Key> {
        self.shut().into_iter().filter(|key| matches!(self.closures[key].role, Role::Barrier(_))).collect()
    }

    /// The areas on a floor at which a way to the target ends, for someone who takes these to be shut.
    pub fn goals(&self, floor: u16, target: Target, shut: &[Key]) -> Vec<Goal> {
        let keys = match target {
            Target::AnyExit => exits::wanted(&self.closures, floor, None, shut),
            Target::Exit(name) => exits::wanted(&self.closures, floor, Some(name), shut),
            Target::Area(name) => Vec::from_iter(
                self.venues.get(&name).filter(|venue| venue.floor == floor).map(|venue| venue.layout.key),
            ),
        };
        keys.into_iter().map(Goal::from).collect()
    }

    /// The ways to a target from every layer, for a walker with these costs and these passages.
    pub fn atlas(&self, target: Target, costs: impl Fn(u16) -> Costs, passages: Vec<Passage>) -> Atlas {
        let sheet = |layer: u16| Sheet {
            mesh: Arc::clone(self.layers[usize::from(layer)].ground.mesh()),
            goals: self.goals(layer, target, &[]),
            costs: costs(layer),
        };
        Atlas::new(self.layer_numbers().map(sheet).collect(), passages)
    }

    /// What decides the best way on a floor for those who move like this profile and take these to be shut.
    pub fn costs(&self, floor: u16, mover: Name, shut: &[Key]) -> Costs {
        let patches = self.layers[usize::from(floor)].ground.patches();
        Costs {
            radius: self.kind(mover).profile.radius,
            closed: shut
                .iter()
                .copied()
                .filter(|key| patches.get(key).is_some_and(|patch| patch.is_barrier))
                .collect(),
            terrain: self.terrain.weights(mover),
            lanes: Arc::clone(&self.lanes),
            tolls: Vec::new(),
        }
    }
}
