//! Keeps people attached to an element whose id changes during the run.

use crowdsmith_scene::{Edit, ElementKind};

use crate::entrances::Inlet;
use crate::lifts::Lifts;
use crate::names::Name;
use crate::people::People;
use crate::world::{Target, Venues, World};

pub(crate) struct Renaming {
    kind: ElementKind,
    from: Name,
    to: Name,
}

impl Renaming {
    pub fn of(edit: &Edit, world: &mut World) -> Option<Self> {
        let Edit::Rename { kind, id, to, .. } = edit else { return None };
        let renaming = Self { kind: *kind, from: world.names.find(id)?, to: world.names.intern(to) };
        // People keep a profile under its old name if no source has brought in the new one.
        (*kind != ElementKind::Profile || world.kinds.find(renaming.to).is_some()).then_some(renaming)
    }

    pub fn in_inlets(&self, inlets: &mut [Inlet]) {
        if self.kind == ElementKind::Entrance {
            inlets.iter_mut().for_each(|inlet| self.rename(&mut inlet.source.name));
        }
    }

    pub fn in_venues(&self, venues: &mut Venues) {
        if let Some(venue) = (self.kind == ElementKind::Area).then(|| venues.remove(&self.from)).flatten() {
            venues.insert(self.to, venue);
        }
    }

    pub fn in_lifts(&self, lifts: &mut Lifts) {
        if self.kind == ElementKind::Lift {
            lifts.rename(self.from, self.to);
        }
    }

    /// What an element of some kind is called afterwards.
    pub fn of_name(&self, kind: ElementKind, name: Name) -> Name {
        if (kind, name) == (self.kind, self.from) { self.to } else { name }
    }

    pub fn in_people(&self, people: &mut People) {
        for record in people.records_mut() {
            match self.kind {
                ElementKind::Crowd | ElementKind::Entrance => self.rename(&mut record.source),
                ElementKind::Profile => self.rename(&mut record.profile),
                _ => {}
            }
            for target in [&mut record.target, &mut record.exit] {
                if let (ElementKind::Exit, Target::Exit(name)) | (ElementKind::Area, Target::Area(name)) =
                    (self.kind, target)
                {
                    self.rename(name);
                }
            }
            for halt in record
                .itinerary
                .iter_mut()
                .flat_map(|itinerary| &mut itinerary.halts)
                .filter(|_| self.kind == ElementKind::Area)
            {
                std::sync::Arc::make_mut(halt).iter_mut().for_each(|area| self.rename(area));
            }
        }
    }

    fn rename(&self, name: &mut Name) {
        if *name == self.from {
            *name = self.to;
        }
    }
}
