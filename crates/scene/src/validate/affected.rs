//! Checks only what an edit of a valid scene can have spoilt.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::checker::{Checked, Checker, Target};
use super::elements::check_walkable;
use crate::wording::Subject;
use crate::{Edit, ElementKind, Fault, Place, Scene};

#[derive(Default)]
pub(crate) struct Affected<'a> {
    /// The ids of what was added, changed or removed, and of what names something that was.
    elements: BTreeMap<ElementKind, FxHashSet<String>>,
    /// Whether some floor's walkable shapes changed.
    pub walkable: bool,
    /// Whether the clock at time 0 changed, which may put any two times out of order.
    pub start: bool,
    /// Whether the duration changed, and with it how many people entrances bring.
    pub duration: bool,
    /// The edits of people, which name things in the scene.
    pub people: Vec<&'a Edit>,
}

impl Affected<'_> {
    pub fn note(&mut self, kind: ElementKind, id: &str) {
        self.elements.entry(kind).or_default().insert(id.to_owned());
        // A clash of ids between the two is found at the entrance.
        if kind == ElementKind::Crowd {
            self.note(ElementKind::Entrance, id);
        }
    }

    fn has(&self, kind: ElementKind) -> bool {
        self.elements.contains_key(&kind)
    }

    fn check<E: Checked>(&self, checker: &mut Checker, elements: &[E]) {
        let ids = self.elements.get(&E::KIND);
        let is_all = match E::KIND {
            ElementKind::Floor | ElementKind::Crowd => false,
            // One profile can close a circle of others, or lengthen their lineage.
            ElementKind::Profile => ids.is_some(),
            ElementKind::Entrance => self.start || self.duration,
            ElementKind::Game => self.has(ElementKind::Crowd),
            _ => self.start,
        };
        if is_all || ids.is_some() {
            for (index, element) in elements.iter().enumerate() {
                if is_all || ids.is_some_and(|ids| ids.contains(element.id())) {
                    checker.element(index, element);
                }
            }
        }
    }

    fn spares_floor(&self, id: &str) -> bool {
        self.elements.get(&ElementKind::Floor).is_none_or(|ids| !ids.contains(id))
    }
}

impl Scene {
    /// The errors that [`validate`](Self::validate) would find, if all that is not affected is sound.
    pub(crate) fn errors_in(&self, affected: &Affected) -> Vec<Fault> {
        let mut checker = Checker::new(self);
        checker.settings();
        for_each_list!(self, |elements| affected.check(&mut checker, elements));
        if affected.walkable {
            for (index, floor) in
                self.floors.iter().enumerate().filter(|(_, floor)| affected.spares_floor(&floor.id))
            {
                check_walkable(floor, &mut checker, &Subject::listed(index, floor));
            }
        }
        if [ElementKind::Floor, ElementKind::Connection, ElementKind::Lift]
            .into_iter()
            .any(|kind| affected.has(kind))
        {
            checker.flights();
        }
        if affected.walkable || affected.has(ElementKind::Floor) {
            checker.extent();
        }
        if affected.start || affected.duration || affected.has(ElementKind::Entrance) {
            checker.headcount();
        }
        if affected.start || affected.has(ElementKind::Storyboard) {
            checker.storyboard_shares();
        }
        affected.people.iter().for_each(|edit| checker.person(edit));
        checker.faults.retain(Fault::is_error);
        checker.faults
    }
}

impl Checker<'_> {
    /// Whether the person is there, and whether the position is walkable, is the engine's to find.
    fn person(&mut self, edit: &Edit) {
        let subject = Subject { place: Place::root(), name: "the edit".to_owned() };
        let (position, floor, profile, to) = match edit {
            Edit::AddPerson { position, floor, profile, to } => (Some(*position), floor, profile, to),
            Edit::MovePerson { position, floor, .. } => (Some(*position), floor, &None, &None),
            Edit::Redirect { to, .. } => (None, &None, &None, to),
            _ => return,
        };
        self.points(&subject, position.into_iter(), |_| Place::root());
        for (target, id) in [(Target::Floor, floor), (Target::ProfileOrMix, profile), (Target::Exit, to)] {
            id.iter().for_each(|id| self.reference(&subject, Place::root(), target, id));
        }
    }
}
