//! What a study of a scene's flow finds, in the scene's own terms.

use crowdsmith_flow::design::SignKind;
use crowdsmith_geometry::{Point, Polyline};

/// How many people a scene can pass, what limits that, and what would help.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FlowReport {
    /// The maximum flow from the sources to the exits, as a width of plain ground in metres.
    pub capacity: f64,
    /// The persons a second that a metre of width is taken to pass.
    pub specific_flow: f64,
    /// The capacity in persons a second.
    pub rate: f64,
    /// The people in the crowds. Entrances are not counted.
    pub people: usize,
    /// The estimated seconds until the crowds have left, if there are any and all have a way out.
    pub clearance_time: Option<f64>,
    /// The openings that limit the flow. Their capacities add up to the scene's.
    pub min_cut: Vec<Opening>,
    /// Shortest first. No two cross.
    pub routes: Vec<FlowRoute>,
    /// Where signs belong.
    pub signs: Vec<Sign>,
    /// Sentences on sources that are cut off, or whose people must divide.
    pub warnings: Vec<String>,
}

/// One piece of the minimum cut.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Opening {
    /// The line across it.
    pub points: Vec<Point>,
    /// The index of its floor, which on a connection is that of the nearer end.
    pub floor: usize,
    /// The length of that line, in metres.
    pub width: f64,
    /// The width of plain ground that passes as many, in metres. On stairs and slow ground it is less.
    pub capacity: f64,
    /// The id of the connection that it lies on, or of the exit or source whose edge it is.
    pub element: Option<String>,
}

impl Opening {
    /// Half-way across it.
    pub fn middle(&self) -> Point {
        let line = Polyline::new(self.points.iter().copied());
        line.at(line.length() / 2.0)
    }
}

/// A part of the flow that keeps together from a source to an exit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FlowRoute {
    /// The id of its crowd or entrance.
    pub from: String,
    /// The id of its exit.
    pub to: String,
    /// Its share of the capacity, in metres.
    pub width: f64,
    /// In metres, from the edge of the source to that of the exit.
    pub length: f64,
    /// Its centre line.
    pub points: Vec<Point>,
    /// For each point, the index of its floor.
    pub floors: Vec<usize>,
}

impl FlowRoute {
    /// The parts of its centre line that lie on a floor, or lead to it.
    pub fn lines_on(&self, floor: usize) -> Vec<Vec<Point>> {
        let places: Vec<_> = self.floors.iter().copied().zip(self.points.iter().copied()).collect();
        lines_on(&places, floor)
    }
}

/// The parts of a line, whose points have the index of their floor, with an end on this one.
pub(super) fn lines_on(places: &[(usize, Point)], floor: usize) -> Vec<Vec<Point>> {
    let parts = places.chunk_by(|from, to| from.0 == floor || to.0 == floor);
    parts.filter(|part| part.len() > 1).map(|part| part.iter().map(|place| place.1).collect()).collect()
}

/// A place where a sign belongs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sign {
    /// Why.
    pub kind: SignKind,
    /// Where on a route.
    pub at: Point,
    /// The index of its floor.
    pub floor: usize,
    /// The unit vector along which it sends people.
    pub towards: Point,
    /// At a turn, the point of the wall that people face as they come up to it, if that is in sight.
    pub wall: Option<Point>,
}

/// What came of widening one opening and planning again.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Widening {
    /// The index of the opening in the minimum cut.
    pub opening: usize,
    /// The metres added to its width.
    pub by: f64,
    /// The metres of capacity gained.
    pub gain: f64,
    /// Whether the cut then lies elsewhere, so that more width here gains no more.
    pub moves_cut: bool,
    /// The clearance time afterwards, in seconds.
    pub clearance_time: Option<f64>,
}
