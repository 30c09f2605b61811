//! Where each kind of element keeps its points, and its references to other elements.

use crate::ElementKind as Kind;
use crate::{
    Area, Barrier, Connection, Crowd, Entrance, Exit, Floor, FlowLine, FlowPlan, Game, Lift, MovingObstacle,
    Point, Profile, Region, Route, Shape, Shares, Signal, Stop, Storyboard,
};

pub(crate) trait Parts {
    /// Shows the search every id that it names.
    fn references(&mut self, search: &mut Search);

    /// Moves all of its points, and says whether it is of a kind that has any.
    fn shift(&mut self, _by: Point) -> bool {
        false
    }
}

/// Looks for references to one element, and may rename them.
pub(crate) struct Search<'a> {
    kind: Kind,
    id: &'a str,
    new_id: Option<&'a str>,
    is_found: bool,
}

impl<'a> Search<'a> {
    pub fn new(kind: Kind, id: &'a str, new_id: Option<&'a str>) -> Self {
        Self { kind, id, new_id, is_found: false }
    }

    /// Says whether the element has such a reference.
    pub fn through(mut self, element: &mut dyn Parts) -> bool {
        element.references(&mut self);
        self.is_found
    }

    fn ids<'b>(&mut self, kind: Kind, ids: impl IntoIterator<Item = &'b mut String>) {
        for id in ids.into_iter().filter(|id| kind == self.kind && *id == self.id) {
            self.is_found = true;
            if let Some(new_id) = self.new_id {
                new_id.clone_into(id);
            }
        }
    }

    fn shares(&mut self, kind: Kind, shares: &mut Option<Shares>) {
        let Some(shares) = shares.as_mut().filter(|_| kind == self.kind) else { return };
        if shares.iter().any(|(id, _)| id == self.id) {
            self.is_found = true;
            if let Some(new_id) = self.new_id {
                *shares = shares
                    .iter()
                    .map(|(id, share)| (if id == self.id { new_id } else { id }, share))
                    .collect();
            }
        }
    }

    fn stops(&mut self, stops: &mut [Stop]) {
        for stop in stops {
            match stop {
                Stop::Area(id) => self.ids(Kind::Area, [id]),
                Stop::Branch(branches) => branches.iter_mut().for_each(|branch| self.stops(&mut branch.via)),
                Stop::ShortestQueue(ids) => self.ids(Kind::Area, ids),
            }
        }
    }
}

fn shift_points<'a>(points: impl IntoIterator<Item = &'a mut Point>, by: Point) -> bool {
    points.into_iter().for_each(|point| *point += by);
    true
}

fn shift_shapes<'a>(shapes: impl IntoIterator<Item = &'a mut Shape>, by: Point) -> bool {
    for shape in shapes {
        *shape =
            shape.polygons().iter().map(|polygon| polygon.map(|point| point + by)).collect::<Vec<_>>().into();
    }
    true
}

impl Parts for Floor {
    fn references(&mut self, _: &mut Search) {}

    fn shift(&mut self, by: Point) -> bool {
        shift_shapes(self.walkable.iter_mut().chain(&mut self.obstacles), by)
    }
}

impl Parts for Connection {
    fn references(&mut self, search: &mut Search) {
        search.ids(Kind::Floor, [&mut self.from, &mut self.to]);
    }

    fn shift(&mut self, by: Point) -> bool {
        shift_points(&mut self.line, by)
    }
}

impl Parts for Lift {
    fn references(&mut self, search: &mut Search) {
        search.ids(Kind::Floor, &mut self.floors);
    }

    fn shift(&mut self, by: Point) -> bool {
        shift_shapes([&mut self.shape], by)
    }
}

impl Parts for Region {
    fn references(&mut self, search: &mut Search) {
        search.ids(Kind::Floor, &mut self.floor);
    }

    fn shift(&mut self, by: Point) -> bool {
        shift_shapes([&mut self.shape], by)
    }
}

impl Parts for Profile {
    fn references(&mut self, search: &mut Search) {
        search.ids(Kind::Profile, &mut self.base);
    }
}

impl Parts for Exit {
    fn references(&mut self, search: &mut Search) {
        search.ids(Kind::Floor, &mut self.floor);
    }

    fn shift(&mut self, by: Point) -> bool {
        shift_shapes([&mut self.shape], by)
    }
}

impl Parts for Crowd {
    fn references(&mut self, search: &mut Search) {
        search.ids(Kind::Floor, &mut self.floor);
        search.shares(Kind::Exit, &mut self.to);
        search.shares(Kind::Profile, &mut self.profile);
        search.ids(Kind::Route, &mut self.route);
        search.ids(Kind::FlowPlan, &mut self.flow_plan);
    }

    fn shift(&mut self, by: Point) -> bool {
        shift_shapes(&mut self.shape, by);
        shift_points(&mut self.positions, by)
    }
}

impl Parts for Entrance {
    fn references(&mut self, search: &mut Search) {
        search.ids(Kind::Floor, &mut self.floor);
        search.shares(Kind::Exit, &mut self.to);
        search.shares(Kind::Profile, &mut self.profile);
        search.ids(Kind::Route, &mut self.route);
        search.ids(Kind::FlowPlan, &mut self.flow_plan);
    }

    fn shift(&mut self, by: Point) -> bool {
        shift_shapes(&mut self.shape, by);
        shift_points(self.arrivals.iter_mut().map(|arrival| &mut arrival.position), by)
    }
}

impl Parts for Barrier {
    fn references(&mut self, search: &mut Search) {
        search.ids(Kind::Floor, &mut self.floor);
    }

    fn shift(&mut self, by: Point) -> bool {
        shift_points(&mut self.line, by)
    }
}

impl Parts for FlowLine {
    fn references(&mut self, search: &mut Search) {
        search.ids(Kind::Floor, &mut self.floor);
    }

    fn shift(&mut self, by: Point) -> bool {
        shift_points(&mut self.line, by)
    }
}

impl Parts for Route {
    fn references(&mut self, search: &mut Search) {
        search.ids(Kind::Floor, &mut self.floor);
    }

    fn shift(&mut self, by: Point) -> bool {
        shift_points(&mut self.line, by)
    }
}

impl Parts for FlowPlan {
    fn references(&mut self, _: &mut Search) {}
}

impl Parts for Area {
    fn references(&mut self, search: &mut Search) {
        search.ids(Kind::Floor, &mut self.floor);
        search.ids(Kind::Signal, &mut self.signal);
    }

    fn shift(&mut self, by: Point) -> bool {
        shift_shapes([&mut self.shape], by);
        shift_points(self.queue.iter_mut().flat_map(|queue| &mut queue.line), by)
    }
}

impl Parts for Signal {
    fn references(&mut self, _: &mut Search) {}
}

impl Parts for Storyboard {
    fn references(&mut self, search: &mut Search) {
        search.ids(Kind::Crowd, [&mut self.from]);
        search.ids(Kind::Entrance, [&mut self.from]);
        search.stops(&mut self.via);
        search.shares(Kind::Exit, &mut self.to);
    }
}

impl Parts for MovingObstacle {
    fn references(&mut self, search: &mut Search) {
        search.ids(Kind::Floor, &mut self.floor);
    }

    fn shift(&mut self, by: Point) -> bool {
        shift_points(self.path.iter_mut().map(|waypoint| &mut waypoint.position), by)
    }
}

impl Parts for Game {
    fn references(&mut self, search: &mut Search) {
        search
            .ids(Kind::Crowd, [&mut self.attackers, &mut self.defenders].into_iter().chain(&mut self.keeper));
    }

    fn shift(&mut self, by: Point) -> bool {
        shift_points(self.pitch.iter_mut().chain(&mut self.goal), by)
    }
}
