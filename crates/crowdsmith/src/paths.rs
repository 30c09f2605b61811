//! One person's way between two places, without a run.

use std::fs::File;
use std::io::Read;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::{fmt, mem};

use crowdsmith_geometry::Spot;
use crowdsmith_planning::{Itinerary, Scratch, Site, Traveller, Tuning};
use crowdsmith_scene::limits;

use crate::{
    Diagnostic, Error, ErrorKind, PictureOptions, Planner, Point, Rendered, ResolvedProfile, Scene, Side,
    Time,
};

/// The radius of a body in a query, which may be a point or a vehicle, in metres.
const RADIUS: RangeInclusive<f64> = 0.0..=1000.0;
const EPSILON: RangeInclusive<f64> = 0.01..=0.5;
const CELL: RangeInclusive<f64> = 0.01..=1000.0;

/// Who travels, when, and by which planner. What is left out comes from the profile.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PathOptions {
    /// The id of the profile. The default is "adult".
    pub profile: Option<String>,
    /// The radius of the body, from 0 to 1,000 m.
    pub radius: Option<f64>,
    /// The planner. The shared one stands for the weighted one where the profile's weights matter, and
    /// otherwise for the shortest. Without one, a `clearance` or a `side` chooses the corridor planner.
    pub planner: Option<Planner>,
    /// The metres that the corridor planner keeps between the body and walls where there is room.
    pub clearance: Option<f64>,
    /// The side that the corridor planner keeps to.
    pub side: Option<Side>,
    /// From 0.01 to 0.5, the default, for the Steiner and pruning planners. The smaller, the more points.
    pub epsilon: Option<f64>,
    /// The side of a cell in metres, for the grid and pruning planners. The default suits the ground.
    pub cell: Option<f64>,
    /// The moment whose barriers, regions, connections and lifts count. The default is time 0.
    pub at: Option<Time>,
}

/// Where a path starts or ends. A pair of numbers or a [`Point`] converts to one on the first floor.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PathEnd {
    /// Where in the plan, in metres.
    pub point: Point,
    /// The id of its floor. The default is the first.
    pub floor: Option<String>,
}

impl PathEnd {
    /// A point on the floor of this id.
    pub fn on(floor: impl Into<String>, point: impl Into<Point>) -> Self {
        Self { point: point.into(), floor: Some(floor.into()) }
    }
}

impl From<Point> for PathEnd {
    fn from(point: Point) -> Self {
        Self { point, floor: None }
    }
}

impl From<[f64; 2]> for PathEnd {
    fn from(point: [f64; 2]) -> Self {
        Point::from(point).into()
    }
}

/// A path that was found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlannedPath {
    /// The sum of length times weight, and the cost of any rides in lifts.
    pub cost: f64,
    /// Its length in the plan, in metres.
    pub length: f64,
    /// Its ends and its bends, and where it enters and leaves connections and lifts.
    pub points: Vec<Point>,
    /// For each point, the index of its floor, which on a connection is that of the nearer end.
    pub floors: Vec<usize>,
    /// For each point, its height in metres.
    pub heights: Vec<f64>,
    /// The ids of the connections and lifts that it takes, in order.
    pub via: Vec<String>,
}

/// Plans paths in a scene. What one query prepares is kept for the next.
///
/// ```
/// use crowdsmith::{Floor, PathOptions, Paths, Scene, Shape};
///
/// let floor = Floor::new("ground")
///     .with_walkable(Shape::rectangle([0.0, 0.0], [20.0, 10.0]))
///     .with_obstacle(Shape::rectangle([5.0, 0.0], [10.0, 5.0]));
/// let mut options = PathOptions::default();
/// options.radius = Some(0.0);
/// let paths = Paths::new(&Scene::new().with_floor(floor), &options)?;
/// let path = paths.find([2.0, 1.0], [13.0, 1.0])?.expect("there is a way round");
/// assert_eq!(path.length, 15.0);
/// # Ok::<(), crowdsmith::Error>(())
/// ```
pub struct Paths {
    site: Site,
    traveller: Traveller,
    seconds: f64,
    scratch: Mutex<Scratch>,
}

impl Paths {
    /// Refuses a scene that is at fault, and options that are out of range or do not suit the planner.
    pub fn new(scene: &Scene, options: &PathOptions) -> Result<Self, Error> {
        let errors: Vec<_> = scene.validate().into_iter().filter(|fault| fault.is_error()).collect();
        if !errors.is_empty() {
            return Err(Error::of_faults(errors));
        }
        let seconds = options.at.map_or(0.0, |time| scene.seconds(time));
        options.check_ranges(seconds)?;
        let site = Site::new(scene, seconds);
        let tuning = Tuning { cell: options.cell, epsilon: options.epsilon };
        let traveller = site.traveller(&options.profile_in(site.scene())?, tuning);
        options.check_use(&traveller.planner)?;
        Ok(Self { site, traveller, seconds, scratch: Mutex::default() })
    }

    /// The scene at the moment of the queries, whose floors [`PlannedPath::floors`] counts.
    pub fn scene(&self) -> &Scene {
        self.site.scene()
    }

    /// The planner that answers.
    pub fn planner(&self) -> Planner {
        self.traveller.planner.clone()
    }

    /// The radius of the body, in metres.
    pub fn radius(&self) -> f64 {
        self.traveller.radius
    }

    /// Whether an end is on walkable ground, its walls included.
    pub fn is_walkable(&self, end: &PathEnd) -> bool {
        self.spot(end).is_ok_and(|spot| spot.is_some())
    }

    /// The path, or `None` if there is none or an end is not walkable.
    pub fn find(
        &self,
        from: impl Into<PathEnd>,
        to: impl Into<PathEnd>,
    ) -> Result<Option<PlannedPath>, Error> {
        let Some([from, to]) = self.spots(&[from.into(), to.into()])? else { return Ok(None) };
        // It is taken out for the search, so that other threads need not wait.
        let kept = || self.scratch.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scratch = mem::take(&mut *kept());
        let itinerary = self.site.itinerary(&self.traveller, from, to, &mut scratch).map_err(refusal)?;
        *kept() = scratch;
        Ok(itinerary.map(|itinerary| self.planned(&itinerary)))
    }

    /// As [`find`](Self::find) for each start and goal, on all threads.
    pub fn find_all(&self, queries: &[[PathEnd; 2]]) -> Result<Vec<Option<PlannedPath>>, Error> {
        let spots: Vec<_> = queries.iter().map(|ends| self.spots(ends)).collect::<Result<_, _>>()?;
        let itineraries = self.site.itineraries(&self.traveller, &spots).map_err(refusal)?;
        Ok(itineraries.into_iter().map(|itinerary| Some(self.planned(&itinerary?))).collect())
    }

    /// Reads a CSV file with the columns `from_x`, `from_y`, `to_x` and `to_y`, and perhaps `from_floor` and
    /// `to_floor`.
    pub fn read_queries(&self, file: impl AsRef<Path>) -> Result<Vec<[PathEnd; 2]>, Error> {
        let (file, scene) = (file.as_ref(), self.scene());
        let queries = read_table(file).and_then(|bytes| scene.read_queries(bytes));
        let refuse = |cause| Error::input(vec![Diagnostic::error(cause).in_file(&file.to_string_lossy())]);
        let end = |(floor, point): (usize, Point)| PathEnd {
            point,
            floor: (floor > 0).then(|| scene.floors[floor].id.clone()),
        };
        Ok(queries.map_err(refuse)?.into_iter().map(|ends| ends.map(end)).collect())
    }

    /// Draws paths on the map as a PNG.
    pub fn render<'a>(
        &self,
        paths: impl IntoIterator<Item = &'a PlannedPath>,
        out: impl AsRef<Path>,
        options: &PictureOptions,
    ) -> Result<Rendered, Error> {
        let paths = Vec::from_iter(paths);
        let caption = match paths[..] {
            [] => ["No path".to_owned(), String::new()],
            [path] => ["Path".to_owned(), format!("{:.1} m, at a cost of {:.1}", path.length, path.cost)],
            _ => [format!("{} paths", paths.len()), String::new()],
        };
        let line =
            |path: &&PlannedPath| path.floors.iter().copied().zip(path.points.iter().copied()).collect();
        let lines: Vec<_> = paths.iter().map(line).collect();
        Ok(crowdsmith_analysis::render_paths(
            self.scene(),
            self.seconds,
            &lines,
            caption,
            out.as_ref(),
            options,
        )?)
    }

    fn spot(&self, end: &PathEnd) -> Result<Option<Spot>, Error> {
        let floor = end.floor.as_ref().map_or(Ok(0), |id| self.scene().typed_floor(id)).map_err(refusal)?;
        Ok(self.site.spot(floor, end.point))
    }

    fn spots(&self, [from, to]: &[PathEnd; 2]) -> Result<Option<[Spot; 2]>, Error> {
        Ok(self.spot(from)?.zip(self.spot(to)?).map(Into::into))
    }

    fn planned(&self, itinerary: &Itinerary) -> PlannedPath {
        let stations = self.site.stations(itinerary);
        PlannedPath {
            cost: itinerary.cost,
            length: itinerary.length,
            points: stations.iter().map(|station| station.point).collect(),
            floors: stations.iter().map(|station| station.floor).collect(),
            heights: stations.iter().map(|station| station.height).collect(),
            via: self.site.via(itinerary).into_iter().map(str::to_owned).collect(),
        }
    }
}

impl fmt::Debug for Paths {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Paths").field("planner", &self.planner()).finish_non_exhaustive()
    }
}

impl PathOptions {
    fn check_ranges(&self, seconds: f64) -> Result<(), Error> {
        let values = [
            ("the radius", self.radius, RADIUS, " m"),
            ("the clearance", self.clearance, limits::CLEARANCE, " m"),
            ("epsilon", self.epsilon, EPSILON, ""),
            ("the side of a cell", self.cell, CELL, " m"),
            ("the time since the scene's start", Some(seconds), limits::TIME, " s"),
        ];
        for (name, value, range, unit) in values {
            if let Some(value) = value.filter(|value| !range.contains(value)) {
                let (least, most) = range.into_inner();
                return Err(refusal(format!("{name} must be from {least} to {most}{unit}, not {value:?}")));
            }
        }
        Ok(())
    }

    /// A setting that would be ignored is more likely a mistake than meant.
    fn check_use(&self, planner: &Planner) -> Result<(), Error> {
        let is_pruning =
            matches!(planner, Planner::TrianglePruning | Planner::EdgePruning | Planner::VertexPruning);
        if self.is_for_corridor() && *planner != Planner::Corridor {
            Err(refusal("a clearance and a side are only for the planner \"corridor\""))
        } else if self.epsilon.is_some() && !is_pruning && *planner != Planner::Steiner {
            Err(refusal("epsilon is only for the planner \"steiner\" and the pruning planners"))
        } else if self.cell.is_some() && !is_pruning && *planner != Planner::Grid {
            Err(refusal("the side of a cell is only for the planner \"grid\" and the pruning planners"))
        } else {
            Ok(())
        }
    }

    fn is_for_corridor(&self) -> bool {
        self.clearance.is_some() || self.side.is_some()
    }

    fn profile_in(&self, scene: &Scene) -> Result<ResolvedProfile, Error> {
        let mut profile = scene.typed_profile(self.profile.as_deref().unwrap_or("adult")).map_err(refusal)?;
        let implied = self.is_for_corridor().then_some(Planner::Corridor);
        profile.planner = self.planner.clone().or(implied).unwrap_or(profile.planner);
        profile.radius = self.radius.unwrap_or(profile.radius);
        profile.clearance = self.clearance.unwrap_or(profile.clearance);
        profile.side = self.side.or(profile.side);
        Ok(profile)
    }
}

fn refusal(cause: impl fmt::Display) -> Error {
    Error::new(ErrorKind::Argument, cause)
}

fn read_table(file: &Path) -> Result<Vec<u8>, String> {
    let (mut bytes, most) = (Vec::new(), limits::QUERIES_FILE_SIZE);
    let size = File::open(file).and_then(|file| file.take(most + 1).read_to_end(&mut bytes));
    match size.map_err(|cause| format!("it cannot be read: {cause}"))? as u64 <= most {
        true => Ok(bytes),
        false => Err(format!("a file of queries may take at most {} MiB; split it", most >> 20)),
    }
}
