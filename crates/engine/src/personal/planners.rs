//! The planners, on one floor as some people know and weigh it.

use std::sync::Arc;

use crowdsmith_geometry::Point;
use crowdsmith_navigation::{Costs, Ground};
use crowdsmith_paths::following::Miran;

use super::manner::Manner;

/// The working memory of all planners.
#[derive(Default)]
pub(super) struct Search;

pub(super) struct Request<'a> {
    pub from: Point,
    pub to: Point,
    pub manner: &'a Manner,
}

#[derive(Debug)]
pub(super) struct Chart;

impl Chart {
    pub fn shared<'a>(_: &Ground, _: &Costs, _: impl Iterator<Item = &'a Arc<Self>>) -> Arc<Self> {
        Arc::new(Self)
    }

    pub fn prepare(&self, _: &Manner, _: bool) {}

    pub fn irm(&self) -> Option<Miran> {
        None
    }

    /// Until the planners are in place, drawn routes are joined by a straight line and others use the shared map.
    pub fn plan(&self, request: &Request, _: &mut Search) -> Option<Vec<Point>> {
        (!request.manner.has_planner()).then(|| vec![request.from, request.to])
    }
}
