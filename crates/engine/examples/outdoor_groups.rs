//! Measures the spacing and speed of real pairs and threes, and of simulated ones in the same way.
//!
//! `cargo run --release -p crowdsmith-engine --example outdoor_groups -- FOLDER`
//!
//! Each folder in FOLDER is one site in the form of the ETH and UCY recordings: `obsmat.txt` has the columns
//! `frame id x z y vx vz vy`, and each line of `groups.txt` the ids of one group. The simulation is given the site's
//! rate of arrivals, its sizes of groups, and the speeds of those who walk alone there.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::Path;

use crowdsmith_engine::Simulation;
use crowdsmith_scene::{Distribution, Entrance, Exit, Floor, GroupSizes, Point, Profile, Scene, Shape};

/// The seconds between a recording's samples.
const INTERVAL: f64 = 0.4;

/// Slower than this many m/s, people stand.
const WALKING: f64 = 0.3;

/// The simulated pavement, and the part of it that is watched, in metres.
const LENGTH: f64 = 40.0;
const WIDTH: f64 = 8.0;
const WATCHED: std::ops::Range<f64> = 12.5..27.5;

/// Position and velocity by frame.
type Track = BTreeMap<u64, (Point, Point)>;

#[derive(Default)]
struct Recording {
    tracks: BTreeMap<u64, Track>,
    groups: Vec<Vec<u64>>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args().nth(1).ok_or("give the folder that holds the recordings")?;
    let entries = fs::read_dir(&folder).map_err(|error| format!("{folder}: {error}"))?;
    let mut sites = Vec::from_iter(entries.flatten().map(|entry| entry.path()).filter(|site| site.is_dir()));
    sites.sort();
    println!(
        "Measured, then simulated.\n\n| Site | Size | Groups | Speed, m/s | Spacing, m | Middle behind, m |"
    );
    println!("|{}", " --- |".repeat(6));
    for site in sites {
        let (name, real) = (site.file_name().unwrap_or_default().display(), Recording::read(&site)?);
        let simulated = Recording::simulate(real.scene())?;
        for size in 1..=3 {
            let [real, simulated] = [&real, &simulated].map(|recording| recording.measure(size));
            let cell = |index: usize| {
                let [real, ours] =
                    [&real, &simulated].map(|groups| mean(groups.iter().map(|group| group[index])));
                match (index, size) {
                    (0, _) | (1, 2..) => {
                        format!("{real:.2}, {ours:.2} ({:+.0} %)", 100.0 * (ours / real - 1.0))
                    }
                    (2, 3) => format!("{real:.2}, {ours:.2}"),
                    _ => String::new(),
                }
            };
            println!(
                "| {name} | {size} | {}, {} | {} |",
                real.len(),
                simulated.len(),
                [0, 1, 2].map(cell).join(" | ")
            );
        }
    }
    Ok(())
}

fn read_rows(path: &Path) -> Result<Vec<Vec<f64>>, String> {
    let text = fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let row = |(line, number): (&str, usize)| {
        let numbers: Result<Vec<f64>, _> = line.split_whitespace().map(str::parse).collect();
        numbers.map_err(|error| format!("{}:{number}: {error}", path.display()))
    };
    text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()).map(row).collect()
}

impl Recording {
    fn read(site: &Path) -> Result<Self, String> {
        let (mut recording, samples) = (Self::default(), site.join("obsmat.txt"));
        for row in read_rows(&samples)? {
            let [frame, id, x, _, y, east, _, north] = row[..] else {
                return Err(format!("{}: a row has {} columns, not 8", samples.display(), row.len()));
            };
            let sample = (Point::new(x, y), Point::new(east, north));
            recording.tracks.entry(id as u64).or_default().insert(frame as u64, sample);
        }
        for row in read_rows(&site.join("groups.txt"))? {
            let mut ids = Vec::from_iter(row.into_iter().map(|id| id as u64));
            ids.sort_unstable();
            ids.dedup();
            recording.groups.push(ids);
        }
        let is_alone = |id: &&u64| !recording.groups.iter().any(|group| group.contains(id));
        let alone = Vec::from_iter(recording.tracks.keys().filter(is_alone).map(|&id| vec![id]));
        recording.groups.extend(alone);
        Ok(recording)
    }

    /// A pavement with this recording's traffic in both directions.
    fn scene(&self) -> Scene {
        let speeds = Vec::from_iter(self.measure(1).into_iter().map(|[speed, ..]| speed));
        let usual = mean(speeds.iter().copied());
        let spread = mean(speeds.iter().map(|speed| (speed - usual).powi(2))).sqrt();
        let frames = std::collections::BTreeSet::from_iter(self.tracks.values().flat_map(Track::keys));
        let rate = self.tracks.len() as f64 / (frames.len() as f64 * INTERVAL) / 2.0;
        let sizes = GroupSizes::from_iter(self.groups.iter().map(|group| (group.len() as u32, 1.0)));
        let across = |from: f64, to: f64| Shape::rectangle([from, 0.0], [to, WIDTH]);
        let entrance =
            |id, shape, to| Entrance::new(id, shape, rate).heading_to(to).with_groups(sizes.clone());
        Scene::new()
            .with_floor(Floor::new("pavement").with_walkable(across(0.0, LENGTH)))
            .with_profile(Profile::new("adult").with_speed(Distribution::normal(usual, spread)))
            .with_exit(Exit::new("west", across(0.0, 0.5)))
            .with_exit(Exit::new("east", across(LENGTH - 0.5, LENGTH)))
            .with_entrance(entrance("eastbound", across(1.0, 3.0), "east"))
            .with_entrance(entrance("westbound", across(LENGTH - 3.0, LENGTH - 1.0), "west"))
            .with_duration(7200.0)
    }

    fn simulate(scene: Scene) -> Result<Self, String> {
        let mut simulation = Simulation::new(scene).map_err(|faults| faults[0].to_string())?;
        let (mut tracks, mut groups) = (BTreeMap::<u64, Track>::new(), BTreeMap::<_, Vec<u64>>::new());
        while simulation.ending().is_none() {
            (0..4).for_each(|_| simulation.step());
            for person in simulation.people() {
                let id = u64::from(person.id().0);
                let track = tracks.entry(id).or_insert_with(|| {
                    groups.entry(person.group().ok_or(id)).or_default().push(id);
                    Track::new()
                });
                if WATCHED.contains(&person.position().x) {
                    track.insert(simulation.steps(), (person.position(), person.velocity()));
                }
            }
        }
        Ok(Self { tracks, groups: groups.into_values().collect() })
    }

    /// For each group of a size, the means of its [`bearing`] while all of it is seen to walk.
    fn measure(&self, size: usize) -> Vec<[f64; 3]> {
        let of_group = |group: &Vec<u64>| {
            let all_at = |frame| {
                group.iter().map(|id| self.tracks.get(id)?.get(frame).copied()).collect::<Option<_>>()
            };
            let samples =
                Vec::from_iter(self.tracks.get(&group[0])?.keys().filter_map(all_at).filter_map(bearing));
            (!samples.is_empty())
                .then(|| [0, 1, 2].map(|index| mean(samples.iter().map(|sample| sample[index]))))
        };
        self.groups.iter().filter(|group| group.len() == size).filter_map(of_group).collect()
    }
}

/// A group's speed, the distance between neighbours from left to right, and how far the middle is behind the ends.
fn bearing(mut members: Vec<(Point, Point)>) -> Option<[f64; 3]> {
    let velocity = members.iter().map(|member| member.1).sum::<Point>() / members.len() as f64;
    let forward = velocity.normalize_or_zero();
    members.sort_by(|one, other| forward.perp_dot(one.0).total_cmp(&forward.perp_dot(other.0)));
    let spacing = mean(members.windows(2).map(|pair| pair[0].0.distance(pair[1].0)));
    let behind =
        forward.dot(members[0].0.midpoint(members[members.len() - 1].0) - members[members.len() / 2].0);
    (velocity.length() > WALKING).then_some([velocity.length(), spacing, behind])
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}
