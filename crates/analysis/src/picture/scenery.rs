//! The map as it is at one moment. In an animation, only what has changed is drawn again.

use std::borrow::Cow;

use crowdsmith_geometry::Bounds;
use crowdsmith_scene::{Active, Scene};

use super::canvas::Canvas;
use super::colouring::Colouring;
use super::layout::Layout;
use super::legend::Key;
use super::map::{self, Ground, Moment};

pub(super) struct Scenery<'a> {
    original: &'a Scene,
    /// With the timed edits made that are due.
    pub scene: Cow<'a, Scene>,
    edits_made: usize,
    /// The floor's place in the original.
    floor: usize,
    /// The lower layers, which on a city take most of the time.
    ground: Option<Ground>,
    /// Which of the elements with windows exist, in the lower layers and in the upper.
    present: [Vec<bool>; 2],
}

impl<'a> Scenery<'a> {
    pub fn new(original: &'a Scene, floor: usize) -> Self {
        let scene = Cow::Borrowed(original);
        Self { original, scene, edits_made: 0, floor, ground: None, present: Default::default() }
    }

    /// Where the floor is in the edited scene. One that was renamed has kept its place.
    pub fn floor(&self) -> usize {
        let id = Some(self.original.floors[self.floor].id.clone());
        self.scene.floor_index(&id).unwrap_or(self.floor.min(self.scene.floors.len() - 1))
    }

    /// Draws the map at so many seconds, or else as a plan, and gives what [`map::draw`] does. It draws nothing
    /// and gives `None` if the map is as it was last drawn.
    pub fn draw(
        &mut self,
        canvas: &mut Canvas,
        layout: &Layout,
        colouring: &Colouring,
        seconds: Option<f64>,
    ) -> Option<(Vec<Key>, Vec<Bounds>)> {
        let has_changed = seconds.is_some_and(|seconds| self.go_to(seconds));
        if !has_changed && self.ground.is_some() {
            return None;
        }
        let moment = Moment { scene: &self.scene, floor: self.floor(), seconds };
        let ground =
            self.ground.get_or_insert_with(|| Ground::draw(canvas.clone(), layout, moment, colouring));
        Some(map::draw(canvas, ground, layout, moment, colouring))
    }

    /// Says whether anything has changed, and forgets the lower layers if they have.
    fn go_to(&mut self, seconds: f64) -> bool {
        let due = self.original.edits.partition_point(|timed| self.original.seconds(timed.at) <= seconds);
        let is_edited = due != self.edits_made;
        if is_edited {
            let scene = self.original.at(seconds);
            self.ground.take_if(|_| !has_same_ground(&scene, &self.scene));
            (self.scene, self.edits_made) = (scene, due);
        }
        let present = present(&self.scene, seconds);
        self.ground.take_if(|_| present[0] != self.present[0]);
        let has_changed = is_edited || present != self.present;
        self.present = present;
        has_changed
    }
}

fn has_same_ground(one: &Scene, other: &Scene) -> bool {
    (&one.floors, &one.connections, &one.regions, &one.exits, &one.entrances)
        == (&other.floors, &other.connections, &other.regions, &other.exits, &other.entrances)
}

fn present(scene: &Scene, seconds: f64) -> [Vec<bool>; 2] {
    let lower = (scene.regions.iter().map(|region| &region.active))
        .chain(scene.connections.iter().map(|connection| &connection.active))
        .chain(scene.exits.iter().map(|exit| &exit.active))
        .chain(scene.entrances.iter().map(|entrance| &entrance.active));
    let upper = (scene.barriers.iter().map(|barrier| &barrier.active))
        .chain(scene.flow_lines.iter().map(|lane| &lane.active))
        .chain(scene.lifts.iter().map(|lift| &lift.active))
        .chain(scene.areas.iter().map(|area| &area.active));
    let exists = |active: &Option<Active>| scene.is_active(active, seconds);
    [lower.map(exists).collect(), upper.map(exists).collect()]
}
