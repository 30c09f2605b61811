//! What an edit is about.

use crowdsmith_scene::{Edit, ElementKind};

/// The edits that a batch consists of, in order.
pub fn parts(edit: &Edit) -> Vec<&Edit> {
    match edit {
        Edit::Batch(edits) => edits.iter().flat_map(parts).collect(),
        _ => vec![edit],
    }
}

pub fn element_of(part: &Edit) -> Option<(ElementKind, &str)> {
    match part {
        Edit::Add { element, .. } | Edit::Replace { element } => Some((element.kind(), element.id())),
        Edit::Move { kind, id, .. } | Edit::Remove { kind, id } | Edit::Rename { kind, id, .. } => {
            Some((*kind, id))
        }
        _ => None,
    }
}

pub fn is_of_shape(part: &Edit) -> bool {
    matches!(part, Edit::AddShape { .. } | Edit::ReplaceShape { .. } | Edit::RemoveShape { .. })
}

pub fn is_of_person(part: &Edit) -> bool {
    matches!(
        part,
        Edit::AddPerson { .. } | Edit::RemovePerson { .. } | Edit::MovePerson { .. } | Edit::Redirect { .. }
    )
}

/// Whether it sets something that makes sense only for a whole run.
pub fn is_of_whole_run(part: &Edit) -> bool {
    matches!(part, Edit::Set(new) if new.seed.is_some() || new.start.is_some() || new.duration.is_some())
}

/// Its key in a scene file.
pub fn verb_of(part: &Edit) -> &'static str {
    match part {
        Edit::Add { .. } => "add",
        Edit::Replace { .. } => "replace",
        Edit::Move { .. } => "move",
        Edit::Remove { .. } => "remove",
        Edit::Rename { .. } => "rename",
        Edit::AddShape { .. } => "add_shape",
        Edit::ReplaceShape { .. } => "replace_shape",
        Edit::RemoveShape { .. } => "remove_shape",
        Edit::Set(_) => "set",
        Edit::AddPerson { .. } => "add_person",
        Edit::RemovePerson { .. } => "remove_person",
        Edit::MovePerson { .. } => "move_person",
        Edit::Redirect { .. } => "redirect",
        _ => "edit",
    }
}
