//! Tries a scene's timed edits.

use super::checker::Checker;
use crate::fault::Step;
use crate::wording::Subject;
use crate::{Edit, Element, Fault, Place, Scene};

impl Checker<'_> {
    pub(super) fn timed_edits(&mut self) {
        let (scene, root) = (self.scene, Subject::scene());
        let place = |index| root.key("edits").index(index);
        let time = |index| place(index).key("at");
        let times = scene.edits.iter().map(|timed| timed.at);
        if self.in_order(&root, times.clone(), time)
            && let Some(first) = times.clone().next().filter(|&at| scene.seconds(at) < 0.0)
        {
            self.error(time(0), format!("the edit at {first} comes before the run starts"));
        }
        // An edit is checked against a scene that is sound, and the first that fails would mislead the rest.
        if scene.edits.is_empty() || self.faults.iter().any(Fault::is_error) {
            return;
        }
        let mut edited = scene.clone();
        for (index, timed) in scene.edits.iter().enumerate() {
            let Err(faults) = edited.apply(&timed.edit) else { continue };
            for mut fault in faults {
                let within = steps_within(&timed.edit, &fault.place, &edited);
                fault.place = place(index);
                fault.place.steps.extend(within);
                fault.message = format!("the edit at {} cannot be made: {}", timed.at, fault.message);
                self.faults.push(fault);
            }
            return;
        }
        if let Some(index) = times.clone().position(|at| scene.seconds(at) > scene.time_limit()) {
            let (end, all) = (scene.time_limit(), scene.edits.len());
            self.warning(
                time(index),
                format!("the run ends at {end} s, before {} of the {all} edits", all - index),
            );
        }
    }
}

/// The way from a refused edit to the value at fault, if the edit itself holds that value.
fn steps_within(edit: &Edit, place: &Place, before: &Scene) -> Vec<Step> {
    let in_element = |verb: &str, element: &Element, index: Option<usize>| {
        let rest = place.steps.strip_prefix(&element.kind().list().index(index?).steps[..])?;
        let keys = [verb.to_owned(), element.kind().noun().replace(' ', "_")].map(Step::Key);
        Some([&keys, rest].concat())
    };
    match edit {
        Edit::Add { element, index } => {
            in_element("add", element, index.or(Some(before.count(element.kind()))))
        }
        Edit::Replace { element } => {
            in_element("replace", element, before.index_of(element.kind(), element.id()))
        }
        _ => None,
    }
    .unwrap_or_default()
}
