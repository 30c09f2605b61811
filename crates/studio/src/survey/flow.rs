//! The flow from the sources to the exits, planned again whenever the ground or a drag changes it.

use std::sync::Arc;

use crowdsmith_planning::{Assumptions, Evacuation};
use crowdsmith_scene::{Edit, Scene};

use super::Moment;

/// Which flow a page looks at.
#[derive(Clone, Default, PartialEq)]
pub struct FlowQuery {
    pub plan: Option<String>,
    /// An edit that has not been made, such as that of a drag.
    pub trial: Option<Arc<Edit>>,
}

/// A flow, or why there is none.
pub type Study = Result<Evacuation, String>;

/// The last study, which serves all overlays.
#[derive(Default)]
pub struct Studies(Option<(Moment, FlowQuery, Study)>);

impl Studies {
    pub fn of(&mut self, moment: &Moment, query: &FlowQuery) -> &Study {
        self.0.take_if(|(then, asked, _)| then != moment || asked != query);
        &self.0.get_or_insert_with(|| (moment.clone(), query.clone(), study(moment, query))).2
    }
}

fn study(moment: &Moment, query: &FlowQuery) -> Study {
    let tried = query.trial.as_ref().and_then(|edit| {
        let mut scene = Scene::clone(&moment.scene);
        scene.apply(edit).is_ok().then_some(scene)
    });
    let assumptions = Assumptions { plan: query.plan.clone(), ..Assumptions::default() };
    Evacuation::new(tried.as_ref().unwrap_or(&moment.scene), moment.time, assumptions)
}
