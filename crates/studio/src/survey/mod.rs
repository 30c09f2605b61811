//! Questions about the ground that may take long, and so are answered beside the run: paths, the corridor map
//! and the flow.

mod flow;
mod ground;
mod probe;
mod worker;

use std::io;
use std::sync::Arc;

use crowdsmith_planning::Scratch;

use self::flow::Studies;
pub use self::flow::{FlowQuery, Study};
pub use self::ground::{Moment, Outlook, Survey};
pub use self::probe::{ProbeAnswer, ProbeQuery};
use self::worker::Worker;
use crate::overlays::{Drawer, Overlay};
use crate::protocol::{Level, Notice, OverlayState, ServerMessage};
use crate::viewer::Outbox;

struct Job<Question> {
    moment: Moment,
    question: Question,
    outbox: Arc<Outbox>,
}

/// A page, by the address of its outbox, which its waiting jobs keep in use.
type Asker = usize;

/// All of a page's overlays of the flow, so that one plan serves them and a drag starves none.
#[derive(Clone, PartialEq)]
pub struct FlowQuestion {
    pub query: FlowQuery,
    pub overlays: Vec<Overlay>,
    pub outlook: Outlook,
}

/// Three threads, so that a slow planner does not hold up the overlays.
pub struct Surveyors {
    paths: Worker<Asker, Job<ProbeQuery>>,
    overlays: Worker<(Asker, Overlay), Job<(Overlay, Outlook)>>,
    flows: Worker<Asker, Job<FlowQuestion>>,
}

impl Surveyors {
    pub fn start() -> io::Result<Self> {
        Ok(Self {
            paths: Worker::start("probe", find_path, fail_at_path)?,
            overlays: Worker::start("survey", draw_overlay, fail_at_overlay)?,
            flows: Worker::start("flow", draw_flow, fail_at_flow)?,
        })
    }

    pub fn probe(&self, moment: Moment, question: ProbeQuery, outbox: &Arc<Outbox>) {
        self.paths.order(Arc::as_ptr(outbox).addr(), Job { moment, question, outbox: Arc::clone(outbox) });
    }

    pub fn study(&self, moment: Moment, question: FlowQuestion, outbox: &Arc<Outbox>) {
        self.flows.order(Arc::as_ptr(outbox).addr(), Job { moment, question, outbox: Arc::clone(outbox) });
    }

    pub fn draw(&self, moment: Moment, overlay: Overlay, outlook: Outlook, outbox: &Arc<Outbox>) {
        let job = Job { moment, question: (overlay, outlook), outbox: Arc::clone(outbox) };
        self.overlays.order((Arc::as_ptr(outbox).addr(), overlay), job);
    }
}

fn find_path(
    (kept, scratch): &mut (Option<Survey>, Scratch),
    Job { moment, question, outbox }: &Job<ProbeQuery>,
) {
    let outcome = probe::path(Survey::of(moment, kept), question, scratch);
    outbox.send(ServerMessage::Probe(ProbeAnswer::to(question, outcome)));
}

fn fail_at_path(Job { question, outbox, .. }: &Job<ProbeQuery>) {
    outbox.send(ServerMessage::Probe(ProbeAnswer::to(question, Err("The planner failed at this.".into()))));
}

fn draw_overlay(kept: &mut Option<Survey>, job: &Job<(Overlay, Outlook)>) {
    let (overlay, outlook) = job.question;
    let Drawer::Survey(draw) = overlay.drawer() else { return };
    let drawing = Arc::new(draw(Survey::of(&job.moment, kept), &outlook));
    job.outbox.send(ServerMessage::Overlay(OverlayState { overlay, floor: outlook.floor, drawing }));
}

fn fail_at_overlay(job: &Job<(Overlay, Outlook)>) {
    let message = "The corridor map failed at this ground, so its overlays are not shown.".into();
    job.outbox.send(ServerMessage::Notice(Notice { level: Level::Warning, message }));
}

fn draw_flow(studies: &mut Studies, Job { moment, question, outbox }: &Job<FlowQuestion>) {
    let (study, outlook) = (studies.of(moment, &question.query), &question.outlook);
    for &overlay in &question.overlays {
        let Drawer::Flow(draw) = overlay.drawer() else { continue };
        let drawing = Arc::new(draw(study, outlook));
        outbox.send(ServerMessage::Overlay(OverlayState { overlay, floor: outlook.floor, drawing }));
    }
}

fn fail_at_flow(job: &Job<FlowQuestion>) {
    let message = "The flow planner failed at this ground, so its overlays are out of date.".into();
    job.outbox.send(ServerMessage::Notice(Notice { level: Level::Warning, message }));
}
