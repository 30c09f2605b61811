//! One person, for the page that picked them.

use crowdsmith_engine::{Mistake, Person, Reason, Simulation};
use crowdsmith_scene::ElementKind;

use crate::overlays::rounded;
use crate::protocol::PersonReport;

pub fn report(person: &Person, for_routes: &Simulation) -> PersonReport {
    let explanation = for_routes.person(person.id()).unwrap_or(*person).explain();
    let mut remarks: Vec<String> = explanation.mistakes.iter().map(remark).collect();
    remarks.extend(explanation.is_avoiding_a_jam.then(|| "Has left the direct way to avoid a jam.".into()));
    PersonReport {
        id: person.id().0,
        floor: person.floor(),
        position: rounded(person.position()),
        radius: person.radius(),
        speed: person.velocity().length(),
        free_speed: person.free_speed(),
        source: person.source().into(),
        profile: person.profile().into(),
        start_time: person.start_time(),
        goal: explanation.goal,
        later_stops: explanation.later_stops,
        route: explanation.route.into_iter().map(rounded).collect(),
        doing: match explanation.reason {
            Reason::Walking => "is walking".into(),
            reason => reason.to_string(),
        },
        remarks,
        behind: explanation.behind.map(|other| other.0),
    }
}

fn remark(Mistake { id, kind, believed_shut, .. }: &Mistake) -> String {
    match (*kind != ElementKind::Barrier, believed_shut) {
        (true, true) => format!("Does not know that the {kind} “{id}” has opened."),
        (true, false) => format!("Does not know that the {kind} “{id}” is shut."),
        (false, true) => format!("Does not know that the barrier “{id}” has gone."),
        (false, false) => format!("Does not know of the barrier “{id}”."),
    }
}
