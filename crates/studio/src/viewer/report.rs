//! One person, for the page that picked them.

use crowdsmith_engine::{Mistake, Person, Reason, Simulation};
use crowdsmith_scene::{ElementKind, ResolvedProfile};

use crate::overlays::rounded;
use crate::protocol::{GroupReport, PersonReport};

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
        model: for_routes.scene().resolve_profile(person.profile()).as_ref().map(model_name),
        group: group(person, for_routes),
        distance: person.distance(),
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

/// As `crowdsmith compare` names it.
pub fn model_name(profile: &ResolvedProfile) -> String {
    format!("{}{}", profile.model.name(), if profile.motivation.is_some() { "+stream" } else { "" })
}

fn group(person: &Person, simulation: &Simulation) -> Option<GroupReport> {
    let number = person.group()?;
    let others =
        simulation.people().filter(|other| other.group() == Some(number) && other.id() != person.id());
    let mut companions: Vec<u32> = others.map(|other| other.id().0).collect();
    companions.sort_unstable();
    let state = person.sociality().map(|now| match now {
        now if now.is_totally_social => "all see each other",
        now if now.is_partially_social => "each has a partner",
        now if now.is_coherent => "within sight",
        _ => "scattered",
    });
    Some(GroupReport { number, companions, state: state.map(String::from) })
}

fn remark(Mistake { id, kind, believed_shut, .. }: &Mistake) -> String {
    match (*kind != ElementKind::Barrier, believed_shut) {
        (true, true) => format!("Does not know that the {kind} “{id}” has opened."),
        (true, false) => format!("Does not know that the {kind} “{id}” is shut."),
        (false, true) => format!("Does not know that the barrier “{id}” has gone."),
        (false, false) => format!("Does not know of the barrier “{id}”."),
    }
}
