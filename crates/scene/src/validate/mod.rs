//! Finds the faults that show in the document itself. Those that need the ground are the engine's to find.

/// Does the same with each of a scene's lists of elements, which a closure cannot, since their types differ.
macro_rules! for_each_list {
    ($scene:ident, |$list:ident| $action:expr) => {
        for_each_list!($scene, $list, $action; floors connections lifts regions profiles exits crowds entrances);
        for_each_list!($scene, $list, $action; barriers flow_lines routes areas signals storyboards moving_obstacles);
        for_each_list!($scene, $list, $action; flow_plans games);
    };
    ($scene:ident, $list:ident, $action:expr; $($field:ident)*) => {$(
        let $list = &$scene.$field;
        $action;
    )*};
}

mod affected;
mod checker;
mod connections;
mod elements;
mod flights;
mod flow_plans;
mod games;
mod journeys;
mod sources;
mod strokes;
mod timed;
mod times;
mod values;

use crowdsmith_geometry::Bounds;

pub(crate) use self::affected::Affected;
use self::checker::Checker;
pub(crate) use self::checker::no_such;
use self::values::has_area;
pub(crate) use self::values::is_in_reach;
use crate::wording::Subject;
use crate::{FORMAT, Fault, Place, Scene, Shape, limits};

impl Scene {
    /// Every fault and doubt in the document. The scene can be run if none is an error.
    pub fn validate(&self) -> Vec<Fault> {
        let mut checker = Checker::new(self);
        checker.settings();
        for_each_list!(self, |elements| checker.elements(elements));
        checker.flights();
        checker.extent();
        checker.headcount();
        checker.storyboard_shares();
        checker.timed_edits();
        checker.faults
    }
}

impl Checker<'_> {
    fn settings(&mut self) {
        let (scene, root) = (self.scene, Subject::scene());
        if scene.format != FORMAT {
            self.error(root.key("format"), format!("`format` must be {FORMAT}, not {}", scene.format));
        }
        self.optional_number(&root, "duration", scene.duration, &limits::TIME, " s");
        if let Some(start) = scene.start {
            self.number(&root, root.key("start"), start.reading(), &limits::TIME, " s after midnight");
        }
        if let Some(knowledge) = scene.knowledge {
            for (key, number, range, unit) in [
                ("sight", knowledge.sight, &limits::SIGHT, " m"),
                ("announce_after", knowledge.announce_after, &limits::TIME, " s"),
                ("word_of_mouth", knowledge.word_of_mouth, &limits::WORD_OF_MOUTH, " m"),
            ] {
                if let Some(number) = number {
                    self.number(&root, root.key("knowledge").key(key), number, range, unit);
                }
            }
        }
        if let Some(origin) = scene.origin {
            self.number(&root, root.key("origin").key("longitude"), origin.longitude, &(-180.0..=180.0), "°");
            self.number(&root, root.key("origin").key("latitude"), origin.latitude, &(-90.0..=90.0), "°");
        }
        if scene.floors.is_empty() {
            self.error(root.key("floors"), "the scene needs at least one floor");
        }
    }

    /// Only what is walkable counts, since whatever lies beyond it is cut off.
    fn extent(&mut self) {
        let shapes =
            self.scene.floors.iter().flat_map(|floor| &floor.walkable).filter(|shape| has_area(shape));
        let bounds = Bounds::around(shapes.flat_map(Shape::points).filter(|&point| is_in_reach(point)));
        let (across, place) = (bounds.size().max_element(), Place::root().key("floors"));
        if across > limits::EXTENT {
            let (across, most) = ((across / 100.0).ceil() / 10.0, limits::EXTENT / 1000.0);
            let message = format!("the ground is {across} km across, and may be at most {most} km");
            self.faults
                .push(Fault::error(place, message).with_help("coordinates are metres, not millimetres"));
        } else if !bounds.is_empty() && across < 1.0 {
            let fault = Fault::warning(place, "the ground is less than a metre across");
            self.faults.push(fault.with_help("coordinates are metres, not degrees"));
        }
    }

    fn headcount(&mut self) {
        let scene = self.scene;
        let most = f64::from(limits::PEOPLE);
        let crowds = scene.crowds.iter().map(|crowd| crowd.size() as f64);
        let entrances = scene.entrances.iter().map(|entrance| sources::headcount(entrance, scene));
        // A source that is over the limit alone has a fault of its own.
        let people: f64 = crowds.chain(entrances).filter(|&people| people <= most).sum();
        let place = Place::root().key(if scene.crowds.is_empty() { "entrances" } else { "crowds" });
        if people > most {
            self.error(
                place,
                format!("the scene has {people:.0} people in all, and may have at most {most}"),
            );
        } else if people > 0.0 && scene.exits.is_empty() {
            self.warning(place, "the scene has people but no exit, so nobody can leave");
        }
    }
}
