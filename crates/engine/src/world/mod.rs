//! The scene in the form that a run needs: meshes, walls and numbered elements.

mod exits;
mod floors;
mod shapes;
mod terrain;

use std::collections::BTreeMap;

use crowdsmith_geometry::{Bounds, Point, Polygon};
use crowdsmith_navigation::{Costs, Goal};
use crowdsmith_scene::{Fault, Place, ResolvedProfile, Scene, Shape};

use crate::names::{Name, Names};
use crate::step::{Model, Reach};
use crate::units::REACH_OF_POSITIONS;
use crate::walls::Walls;
use exits::Exits;
pub(crate) use floors::FloorPlan;
use shapes::Shapes;
use terrain::Terrain;

/// What someone heads for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Target {
    #[default]
    AnyExit,
    Exit(Name),
}

/// A profile that somebody has or will have.
#[derive(Clone, Debug)]
pub(crate) struct Kind {
    pub profile: ResolvedProfile,
    /// The first profile with the same radius and weights. They share their route maps.
    pub mover: Name,
}

#[derive(Clone, Debug)]
pub(crate) struct World {
    /// The scene's coordinates of the point from which the engine measures.
    pub origin: Point,
    pub names: Names,
    pub model: Model,
    pub reach: Reach,
    pub floors: Vec<FloorPlan>,
    /// One for each floor.
    pub walls: Vec<Walls>,
    pub exits: Exits,
    kinds: BTreeMap<Name, Kind>,
    terrain: Terrain,
    shapes: Shapes,
    /// The largest radius and speed so far. They never shrink, since such people may still be inside.
    extremes: (f64, f64),
}

impl World {
    /// The scene must have passed validation.
    pub fn new(scene: &Scene, model: Model) -> Result<Self, Fault> {
        let bounds =
            Bounds::around(scene.floors.iter().flat_map(|floor| &floor.walkable).flat_map(Shape::points));
        let mut world = Self {
            origin: if bounds.is_empty() { Point::ZERO } else { bounds.centre().round() },
            names: Names::default(),
            model,
            reach: Reach::new(&model, 0.0, 0.0),
            floors: Vec::new(),
            walls: Vec::new(),
            exits: Exits::default(),
            kinds: BTreeMap::new(),
            terrain: Terrain::default(),
            shapes: Shapes::default(),
            extremes: (0.0, 0.0),
        };
        world.update(scene, &[])?;
        Ok(world)
    }

    /// Catches up with the scene, redoing only what has changed. `also` are profiles that no source names.
    pub fn update(&mut self, scene: &Scene, also: &[&str]) -> Result<(), Fault> {
        for (index, floor) in scene.floors.iter().enumerate() {
            if floor
                .walkable
                .iter()
                .flat_map(Shape::points)
                .any(|point| (point - self.origin).abs().max_element() > REACH_OF_POSITIONS)
            {
                let message = format!(
                    "floor \"{}\" reaches more than {REACH_OF_POSITIONS} m from the middle of the scene",
                    floor.id
                );
                return Err(Fault::error(Place::root().key("floors").index(index), message));
            }
        }
        self.update_kinds(scene, also);
        let outlines = floors::outlines(&self.floors, scene, self.origin);
        let mut shapes = self.shapes.revision(scene, self.origin, outlines.len());
        self.exits = Exits::new(scene, &mut self.names, &mut shapes, &outlines);
        self.terrain.update(scene, &self.kinds, &mut shapes);
        let patches = shapes.finish();
        self.floors = floors::meshed(std::mem::take(&mut self.floors), outlines, patches, self.extremes.0);

        let reach = Reach::new(&self.model, self.extremes.0 as f32, self.extremes.1 as f32);
        let mut earlier = std::mem::take(&mut self.walls).into_iter();
        let walls = |floor: &FloorPlan| {
            let kept =
                earlier.next().filter(|walls| walls.serves(floor.ground.walls(), f64::from(reach.wall)));
            kept.unwrap_or_else(|| Walls::new(floor.ground.walls(), f64::from(reach.wall)))
        };
        (self.walls, self.reach) = (self.floors.iter().map(walls).collect(), reach);
        Ok(())
    }

    /// A profile that a source names or that was given to [`World::update`].
    pub fn kind(&self, profile: Name) -> &Kind {
        &self.kinds[&profile]
    }

    pub fn find_kind(&self, id: &str) -> Option<Name> {
        self.names.find(id).filter(|name| self.kinds.contains_key(name))
    }

    /// In metres.
    pub fn largest_radius(&self) -> f64 {
        self.extremes.0
    }

    pub fn anyone_avoids_jams(&self) -> bool {
        self.kinds.values().any(|kind| kind.profile.avoids_jams)
    }

    /// Polygons of the scene in the engine's coordinates.
    pub fn local(&self, shape: &Shape) -> Vec<Polygon> {
        shapes::local(shape.polygons(), self.origin)
    }

    /// The areas on a floor at which a way to the target ends.
    pub fn goals(&self, floor: u16, target: Target) -> Vec<Goal> {
        self.exits.keys(floor, target).map(Goal::from).collect()
    }

    /// What decides the best way for those who move like this profile.
    pub fn costs(&self, mover: Name) -> Costs {
        Costs {
            radius: self.kind(mover).profile.radius,
            terrain: self.terrain.weights(mover),
            ..Costs::default()
        }
    }

    fn update_kinds(&mut self, scene: &Scene, also: &[&str]) {
        let asked = scene
            .crowds
            .iter()
            .map(|crowd| &crowd.profile)
            .chain(scene.entrances.iter().map(|entrance| &entrance.profile));
        let mut ids: Vec<String> =
            asked.flat_map(|profile| scene.population(profile)).map(|(id, _)| id).collect();
        ids.extend(
            also.iter()
                .map(|&id| id.to_owned())
                .chain(self.kinds.values().map(|kind| kind.profile.id.clone())),
        );
        ids.sort_unstable();
        ids.dedup();
        // A profile that has left the scene stays as it was, for those who have it.
        for profile in ids.iter().filter_map(|id| scene.resolve_profile(id)) {
            self.extremes =
                (self.extremes.0.max(profile.radius), self.extremes.1.max(profile.speed.greatest()));
            let name = self.names.intern(&profile.id);
            self.kinds.insert(name, Kind { profile, mover: name });
        }
        let mut movers: Vec<(Name, ResolvedProfile)> = Vec::new();
        for (&name, kind) in &mut self.kinds {
            let moves_alike = |(_, other): &&(Name, ResolvedProfile)| {
                (other.radius, &other.weights) == (kind.profile.radius, &kind.profile.weights)
            };
            match movers.iter().find(moves_alike) {
                Some(&(mover, _)) => kind.mover = mover,
                None => movers.push((name, kind.profile.clone())),
            }
        }
    }
}
