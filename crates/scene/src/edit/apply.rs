//! Makes an edit, checks what it can have spoilt, and takes it back if it has.

use std::borrow::Cow;
use std::mem;

use super::parts::Search;
use crate::validate::{Affected, is_in_reach, no_such};
use crate::wording::quoted;
use crate::{Edit, Element, ElementKind, Fault, Part, Place, Point, Scene, Settings, Shape, limits};

impl Scene {
    /// Makes an edit to a valid scene, and gives the edit that restores it exactly.
    ///
    /// An edit that would make the scene invalid gives its errors and changes nothing. Only what the edit can
    /// affect is checked, and [`edits`](Self::edits) is neither checked nor changed. An edit of a person
    /// leaves the scene as it is, so its inverse is an empty batch.
    ///
    /// ```
    /// # use crowdsmith_scene::*;
    /// let hall = Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [20.0, 10.0]));
    /// let mut scene = Scene::new().with_floor(hall);
    /// let undo = scene.apply(&Edit::add(Barrier::new("fence", [[5.0, 0.0], [5.0, 4.0]]))).unwrap();
    /// assert_eq!(undo, Edit::remove(ElementKind::Barrier, "fence"));
    /// assert!(scene.apply(&Edit::remove(ElementKind::Floor, "ground")).is_err());
    /// ```
    pub fn apply(&mut self, edit: &Edit) -> Result<Edit, Vec<Fault>> {
        let mut change = Change::new(self);
        let faults = match change.make(edit, 0) {
            Ok(()) => change.scene.errors_in(&change.affected),
            Err(fault) => vec![fault],
        };
        let mut undo = change.undo;
        undo.reverse();
        let is_single = undo.len() == 1 && !matches!(edit, Edit::Batch(_));
        let inverse = if is_single { undo.remove(0) } else { Edit::Batch(undo) };
        if faults.is_empty() {
            return Ok(inverse);
        }
        let restored = Change::new(self).make(&inverse, 0);
        debug_assert_eq!(restored, Ok(()));
        Err(faults)
    }

    /// A valid scene as it is at so many seconds since time 0, with the timed edits up to then made.
    pub fn at(&self, seconds: f64) -> Cow<'_, Self> {
        let mut scene = Cow::Borrowed(self);
        for timed in self.edits.iter().take_while(|timed| self.seconds(timed.at) <= seconds) {
            if scene.to_mut().apply(&timed.edit).is_err() {
                break;
            }
        }
        scene
    }
}

/// An edit under way. Each step is made whole or not at all, and ids stay unique throughout.
struct Change<'scene, 'edit> {
    scene: &'scene mut Scene,
    affected: Affected<'edit>,
    /// The inverses of the steps so far, to be made from the last to the first.
    undo: Vec<Edit>,
}

type Outcome<T = ()> = Result<T, Fault>;

impl<'scene, 'edit> Change<'scene, 'edit> {
    fn new(scene: &'scene mut Scene) -> Self {
        Self { scene, affected: Affected::default(), undo: Vec::new() }
    }

    fn make(&mut self, edit: &'edit Edit, depth: usize) -> Outcome {
        match edit {
            Edit::Add { element, index } => self.add(element, *index),
            Edit::Replace { element } => self.replace(element),
            Edit::Move { kind, id, by } => self.shift(*kind, id, *by),
            Edit::Remove { kind, id } => self.remove(*kind, id),
            Edit::Rename { kind, id, to } => self.rename(*kind, id, to),
            Edit::AddShape { floor, part, index, shape } => self.add_shape(floor, *part, *index, shape),
            Edit::ReplaceShape { floor, part, index, shape } => {
                self.swap_shape(floor, *part, *index, Some(shape))
            }
            Edit::RemoveShape { floor, part, index } => self.swap_shape(floor, *part, *index, None),
            Edit::Set(settings) => {
                self.set(settings);
                Ok(())
            }
            Edit::Batch(_) if depth == limits::NESTING => {
                Err(Fault::error(Place::root(), format!("more than {depth} batches lie inside each other")))
            }
            Edit::Batch(edits) => edits.iter().try_for_each(|edit| self.make(edit, depth + 1)),
            Edit::AddPerson { .. }
            | Edit::RemovePerson { .. }
            | Edit::MovePerson { .. }
            | Edit::Redirect { .. } => {
                self.affected.people.push(edit);
                Ok(())
            }
        }
    }

    fn find(&self, kind: ElementKind, id: &str) -> Outcome<usize> {
        self.scene.index_of(kind, id).ok_or_else(|| no_such(self.scene, kind, id))
    }

    fn require_free(&self, kind: ElementKind, id: &str) -> Outcome {
        let Some(index) = self.scene.index_of(kind, id) else { return Ok(()) };
        let message = format!("another {kind} already has the id {}", quoted(id));
        Err(Fault::error(kind.list().index(index).key("id"), message))
    }

    fn add(&mut self, element: &Element, index: Option<usize>) -> Outcome {
        let (kind, id) = (element.kind(), element.id());
        self.require_free(kind, id)?;
        let index = insertion(index, self.scene.count(kind), || kind.list())?;
        self.scene.insert(index, element.clone());
        self.affected.note(kind, id);
        self.undo.push(Edit::remove(kind, id));
        Ok(())
    }

    fn replace(&mut self, element: &Element) -> Outcome {
        let (kind, id) = (element.kind(), element.id());
        let index = self.find(kind, id)?;
        self.undo.push(Edit::replace(self.scene.swap(index, element.clone())));
        self.affected.note(kind, id);
        // Storyboards count on some areas having a queue.
        if kind == ElementKind::Area {
            self.note_referrers(kind, id);
        }
        Ok(())
    }

    fn shift(&mut self, kind: ElementKind, id: &str, by: Point) -> Outcome {
        let index = self.find(kind, id)?;
        let refusal = |cause| {
            Fault::error(kind.list().index(index), format!("{kind} {} cannot be moved{cause}", quoted(id)))
        };
        if !is_in_reach(by / 2.0) {
            return Err(refusal(" that far"));
        }
        let before = self.scene.copy(kind, index);
        if !self.scene.parts(kind, index).shift(by) {
            return Err(refusal(", since it has no place on the plan"));
        }
        self.affected.note(kind, id);
        // Moving back would round differently.
        self.undo.push(Edit::replace(before));
        Ok(())
    }

    fn remove(&mut self, kind: ElementKind, id: &str) -> Outcome {
        let index = self.find(kind, id)?;
        self.undo.push(Edit::Add { element: self.scene.take(kind, index), index: Some(index) });
        self.affected.note(kind, id);
        self.note_referrers(kind, id);
        Ok(())
    }

    fn rename(&mut self, kind: ElementKind, id: &str, to: &str) -> Outcome {
        let index = self.find(kind, id)?;
        if id == to {
            return Ok(());
        }
        self.require_free(kind, to)?;
        // The new name may be in use already, for a built-in profile, and renaming back would take those along.
        for (kind, index) in self.note_referrers(kind, to) {
            self.undo.push(Edit::replace(self.scene.copy(kind, index)));
        }
        self.referrers(kind, id, Some(to));
        to.clone_into(self.scene.id_mut(kind, index));
        self.affected.note(kind, to);
        self.undo.push(Edit::rename(kind, to, id));
        Ok(())
    }

    /// The kind and index of each element that names this one, whose references are renamed if asked.
    fn referrers(&mut self, kind: ElementKind, id: &str, new_id: Option<&str>) -> Vec<(ElementKind, usize)> {
        use ElementKind::{Barrier, Connection, FlowLine, Lift, MovingObstacle, Region, Storyboard};
        let mut referrers = Vec::new();
        if matches!(kind, Barrier | Connection | FlowLine | Lift | MovingObstacle | Region | Storyboard) {
            return referrers;
        }
        for &list in ElementKind::ALL {
            let indices = 0..self.scene.count(list);
            let refers =
                |&index: &usize| Search::new(kind, id, new_id).through(self.scene.parts(list, index));
            referrers.extend(indices.filter(refers).map(|index| (list, index)));
        }
        referrers
    }

    fn note_referrers(&mut self, kind: ElementKind, id: &str) -> Vec<(ElementKind, usize)> {
        let referrers = self.referrers(kind, id, None);
        for &(kind, index) in &referrers {
            self.affected.note(kind, self.scene.id_mut(kind, index));
        }
        referrers
    }

    /// A floor's list of shapes and its place, noting what bringing a shape into it affects.
    fn shapes(
        &mut self,
        floor: &Option<String>,
        part: Part,
        new: Option<&Shape>,
    ) -> Outcome<(&mut Vec<Shape>, Place)> {
        let missing = || no_such(self.scene, ElementKind::Floor, floor.as_deref().unwrap_or_default());
        let index = self.scene.floor_index(floor).ok_or_else(missing)?;
        let (floor, place) = (&mut self.scene.floors[index], ElementKind::Floor.list().index(index));
        // A sound obstacle spoils nothing, which spares a look at all the others of a city.
        if new.is_some_and(|shape| !shape.points().all(is_in_reach)) {
            self.affected.note(ElementKind::Floor, &floor.id);
        }
        self.affected.walkable |= part == Part::Walkable;
        Ok(match part {
            Part::Walkable => (&mut floor.walkable, place.key("walkable")),
            Part::Obstacle => (&mut floor.obstacles, place.key("obstacles")),
        })
    }

    fn add_shape(
        &mut self,
        floor: &Option<String>,
        part: Part,
        index: Option<usize>,
        shape: &Shape,
    ) -> Outcome {
        let (shapes, place) = self.shapes(floor, part, Some(shape))?;
        let index = insertion(index, shapes.len(), || place)?;
        shapes.insert(index, shape.clone());
        self.undo.push(Edit::RemoveShape { floor: floor.clone(), part, index });
        Ok(())
    }

    /// Replaces a shape by another, or by none.
    fn swap_shape(
        &mut self,
        floor: &Option<String>,
        part: Part,
        index: usize,
        new: Option<&Shape>,
    ) -> Outcome {
        let ((shapes, place), floor) = (self.shapes(floor, part, new)?, floor.clone());
        if index >= shapes.len() {
            let message = format!("there is no shape {index} in `{place}`, which has {}", shapes.len());
            return Err(Fault::error(place, message).with_help("shapes are counted from 0"));
        }
        let inverse = match new {
            Some(new) => Edit::ReplaceShape {
                floor,
                part,
                index,
                shape: mem::replace(&mut shapes[index], new.clone()),
            },
            None => Edit::AddShape { floor, part, index: Some(index), shape: shapes.remove(index) },
        };
        self.undo.push(inverse);
        Ok(())
    }

    fn set(&mut self, settings: &Settings) {
        fn swap<T>(setting: &mut T, new: Option<T>) -> Option<T> {
            new.map(|new| mem::replace(setting, new))
        }
        let Settings { name, description, seed, start, duration, knowledge } = settings.clone();
        self.affected.start |= start.is_some();
        self.affected.duration |= duration.is_some();
        self.undo.push(Edit::Set(Settings {
            name: swap(&mut self.scene.name, name),
            description: swap(&mut self.scene.description, description),
            seed: swap(&mut self.scene.seed, seed),
            start: swap(&mut self.scene.start, start),
            duration: swap(&mut self.scene.duration, duration),
            knowledge: swap(&mut self.scene.knowledge, knowledge),
        }));
    }
}

/// Where something goes in a list of this length.
fn insertion(index: Option<usize>, length: usize, list: impl FnOnce() -> Place) -> Outcome<usize> {
    let index = index.unwrap_or(length);
    if index <= length {
        return Ok(index);
    }
    let list = list();
    let message = format!("the index in `{list}` must be from 0 to {length}, not {index}");
    Err(Fault::error(list, message))
}
