//! What a page wants to know of the ground. Each question goes to a surveyor again when it or the ground changes.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Outbox, Sight, Stage};
use crate::overlays::{Drawer, Overlay};
use crate::protocol::Xy;
use crate::survey::{FlowQuery, FlowQuestion, Moment, Outlook, ProbeQuery};

#[derive(Default)]
pub struct Questions {
    pub probe: Option<ProbeQuery>,
    pub eye: Option<Xy>,
    pub flow: FlowQuery,
    studied: Option<(Moment, FlowQuestion)>,
    probed: Option<(Moment, ProbeQuery)>,
    surveyed: BTreeMap<Overlay, (Moment, Outlook)>,
}

impl Questions {
    pub fn ask_for_path(&mut self, stage: &Stage, outbox: &Arc<Outbox>) {
        let question = self.probe.clone().map(|query| (Moment::of(stage.simulation), query));
        if question != self.probed {
            self.probed.clone_from(&question);
            question.into_iter().for_each(|(moment, query)| stage.surveyors.probe(moment, query, outbox));
        }
    }

    pub fn ask_for_flow(&mut self, sight: &Sight, overlays: &[Overlay], outbox: &Arc<Outbox>) {
        let mut overlays = overlays.to_vec();
        overlays.retain(|overlay| matches!(overlay.drawer(), Drawer::Flow(_)));
        overlays.sort();
        overlays.dedup();
        let outlook = Outlook { floor: sight.floor, bounds: sight.bounds, eye: None };
        let question = (!overlays.is_empty()).then(|| {
            (Moment::of(sight.simulation), FlowQuestion { query: self.flow.clone(), overlays, outlook })
        });
        if question != self.studied {
            self.studied.clone_from(&question);
            question
                .into_iter()
                .for_each(|(moment, question)| sight.stage.surveyors.study(moment, question, outbox));
        }
    }

    pub fn ask_for_overlays(&mut self, sight: &Sight, overlays: &[Overlay], outbox: &Arc<Outbox>) {
        self.surveyed.retain(|overlay, _| overlays.contains(overlay));
        for &overlay in overlays.iter().filter(|overlay| matches!(overlay.drawer(), Drawer::Survey(_))) {
            let eye = self.eye.filter(|_| overlay == Overlay::Visibility).map(Into::into);
            let question =
                (Moment::of(sight.simulation), Outlook { floor: sight.floor, bounds: sight.bounds, eye });
            if self.surveyed.get(&overlay) != Some(&question) {
                self.surveyed.insert(overlay, question.clone());
                sight.stage.surveyors.draw(question.0, overlay, question.1, outbox);
            }
        }
    }
}
