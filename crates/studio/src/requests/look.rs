//! What one page looks at.

use crowdsmith_engine::{Person, PersonId};
use crowdsmith_scene::Edit;
use serde::Deserialize;

use super::{Handle, Turn};
use crate::overlays::Overlay;
use crate::protocol::{ColourBy, Xy};
use crate::refusal::{Outcome, require};
use crate::session::Session;
use crate::survey::{FlowQuery, ProbeQuery};
use crate::viewer::{ViewerId, is_shown_on};

/// In metres. Far beyond any scene, and near enough for sums to stay exact.
const FURTHEST_VIEW: f64 = 1e12;

/// Says what this page shows. No frame or overlay comes before the first.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct View {
    /// The index of the floor.
    pub floor: usize,
    /// Whether frames hold the people of all floors.
    #[serde(default)]
    pub stacked: bool,
    /// The lower left corner. Leave a margin, so that panning uncovers no empty ground.
    pub min: Xy,
    /// The upper right corner.
    pub max: Xy,
    pub colour_by: ColourBy,
    pub overlays: Vec<Overlay>,
}

impl Handle for View {
    const TURN: Turn = Turn::Private;

    fn handle(self, session: &mut Session, viewer: ViewerId) -> Outcome {
        require(is_in_reach(self.min) && is_in_reach(self.max), "the view lies too far out")?;
        session.viewers.entry(viewer).and_modify(|viewer| viewer.look(self));
        Ok(())
    }
}

/// Asks for one frame, which comes as soon as it would differ from the last. Send it again after each frame.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "object"))]
pub struct NextFrame {}

impl Handle for NextFrame {
    const TURN: Turn = Turn::Private;

    fn handle(self, session: &mut Session, viewer: ViewerId) -> Outcome {
        session.viewers.entry(viewer).and_modify(|viewer| viewer.wants_frame = true);
        Ok(())
    }
}

/// Picks a person for this page to follow, on the floor of its view. With neither `at` nor `id`, nobody.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Pick {
    /// Whoever is nearest to this point.
    pub at: Option<Xy>,
    /// How far their body may be from it. The default is 0.5 m.
    pub reach: Option<f64>,
    pub id: Option<u32>,
}

impl Handle for Pick {
    const TURN: Turn = Turn::Private;

    fn handle(self, session: &mut Session, viewer: ViewerId) -> Outcome {
        let Some(viewer) = session.viewers.get_mut(&viewer) else { return Ok(()) };
        let simulation = session.work.timeline.simulation();
        let nearest = |at: Xy| {
            let gap = |person: &Person| person.position().distance(at.into()) - person.radius();
            let people = simulation.people();
            let near = people.filter(|person| {
                is_shown_on(person, viewer.floor(), simulation.scene())
                    && gap(person) <= self.reach.unwrap_or(0.5)
            });
            near.min_by(|one, other| gap(one).total_cmp(&gap(other))).map(|person| person.id())
        };
        let picked = self.id.map(PersonId).or_else(|| self.at.and_then(nearest));
        viewer.pick(picked);
        Ok(())
    }
}

/// Keeps this page told of the path between two places, until it asks for another or for none.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Probe {
    pub query: Option<ProbeQuery>,
}

impl Handle for Probe {
    const TURN: Turn = Turn::Private;

    fn handle(self, session: &mut Session, viewer: ViewerId) -> Outcome {
        let mut ends = self.query.iter().flat_map(|query| [query.from.at, query.to.at]);
        require(ends.all(is_in_reach), "the probe lies too far out")?;
        session.viewers.entry(viewer).and_modify(|viewer| viewer.questions.probe = self.query);
        Ok(())
    }
}

/// Sets the eye of the `visibility` overlay, on the floor of this page's view.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct SeeFrom {
    pub at: Option<Xy>,
}

impl Handle for SeeFrom {
    const TURN: Turn = Turn::Private;

    fn handle(self, session: &mut Session, viewer: ViewerId) -> Outcome {
        require(self.at.is_none_or(is_in_reach), "the eye lies too far out")?;
        session.viewers.entry(viewer).and_modify(|viewer| viewer.questions.eye = self.at);
        Ok(())
    }
}

/// Says which flow this page's overlays of the flow show.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct StudyFlow {
    /// The id of a flow plan. The default is the flow from all crowds and entrances.
    pub plan: Option<String>,
    /// They show the scene as this edit would leave it, though it is not made. One that is at fault is ignored.
    #[cfg_attr(test, ts(optional, type = "Edit"))]
    pub trial: Option<Box<Edit>>,
}

impl Handle for StudyFlow {
    const TURN: Turn = Turn::Private;

    fn handle(self, session: &mut Session, viewer: ViewerId) -> Outcome {
        let query = FlowQuery { plan: self.plan, trial: self.trial.map(Into::into) };
        session.viewers.entry(viewer).and_modify(|viewer| viewer.questions.flow = query);
        Ok(())
    }
}

fn is_in_reach(point: Xy) -> bool {
    point.iter().all(|value| value.abs() < FURTHEST_VIEW)
}
