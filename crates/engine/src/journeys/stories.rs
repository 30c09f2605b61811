//! Draws the stops that a person will make, from a storyboard or from the areas' own shares.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_geometry::Point;
use crowdsmith_scene::{Scene, Stop};

use crate::names::{Name, Names};
use crate::people::Newcomer;
use crate::random::{Lottery, Purpose, Random, fingerprint};
use crate::source::targets;
use crate::timetable::Windows;
use crate::world::{Target, Venue, World};

/// The areas of one stop. Where there are several, the one with the shortest queue is taken.
pub(crate) type Halt = Arc<[Name]>;

#[derive(Clone, Debug)]
enum Beat {
    Halt(Halt),
    Branch(Lottery<Vec<Beat>>),
}

#[derive(Clone, Debug)]
struct Story {
    /// From 0 to 1.
    share: f64,
    windows: Windows,
    beats: Vec<Beat>,
    /// Empty if people keep the exit of their source.
    exits: Lottery<Target>,
}

/// The storyboards of each source.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stories(BTreeMap<Name, Vec<Story>>);

impl Stories {
    pub fn new(scene: &Scene, names: &mut Names) -> Self {
        let mut stories = BTreeMap::<Name, Vec<Story>>::new();
        for storyboard in &scene.storyboards {
            let story = Story {
                share: storyboard.share / 100.0,
                windows: Windows::new(scene, &storyboard.active),
                beats: beats(&storyboard.via, names),
                exits: targets(&storyboard.to, names),
            };
            stories.entry(names.intern(&storyboard.from)).or_default().push(story);
        }
        Self(stories)
    }

    /// The stops and the exit of someone who appears at this step, if a storyboard takes them.
    pub fn draw(&self, newcomer: &Newcomer, step: u64) -> Option<(Vec<Halt>, Target)> {
        let mut left = newcomer.story;
        let mut active = self.0.get(&newcomer.source)?.iter().filter(|story| story.windows.contains(step));
        let story = active.find(|story| {
            left -= story.share;
            left < 0.0
        })?;
        let (mut halts, mut random) = (Vec::new(), newcomer.random.for_purpose(Purpose::Story));
        unfold(&story.beats, &mut random, &mut halts);
        Some((halts, story.exits.pick(random.share()).copied().unwrap_or(newcomer.exit)))
    }
}

fn beats(stops: &[Stop], names: &mut Names) -> Vec<Beat> {
    let beat = |stop: &Stop| match stop {
        Stop::Area(area) => Some(Beat::Halt([names.intern(area)].into())),
        Stop::ShortestQueue(areas) => Some(Beat::Halt(areas.iter().map(|area| names.intern(area)).collect())),
        Stop::Branch(branches) => Some(Beat::Branch(
            branches.iter().map(|branch| (beats(&branch.via, names), branch.share)).collect(),
        )),
        _ => None,
    };
    stops.iter().filter_map(beat).collect()
}

fn unfold(beats: &[Beat], random: &mut Random, halts: &mut Vec<Halt>) {
    for beat in beats {
        match beat {
            Beat::Halt(halt) => halts.push(Arc::clone(halt)),
            Beat::Branch(branches) => {
                branches.pick(random.share()).into_iter().for_each(|beats| unfold(beats, random, halts))
            }
        }
    }
}

/// The share that an area must have for this person to visit it. It is theirs for good, so raising a share only
/// adds visitors.
pub(crate) fn reluctance(random: Random, area: &str) -> f64 {
    random.for_purpose(Purpose::Visit).about(fingerprint(area)).share()
}

/// The areas that someone without a storyboard visits, each time the nearest next.
pub(crate) fn casual_visits(world: &World, random: Random, floor: u16, mut position: Point) -> Vec<Halt> {
    let is_visited = |&(&name, venue): &(&Name, &Venue)| {
        venue.share > 0.0
            && (venue.floor == floor || world.is_joined())
            && reluctance(random, world.names.text(name)) < venue.share
    };
    let mut areas: Vec<(Name, Point)> =
        world.venues.iter().filter(is_visited).map(|(&name, venue)| (name, venue.layout.centre())).collect();
    let mut halts = Vec::new();
    while let Some(next) = (0..areas.len())
        .min_by(|&one, &other| areas[one].1.distance(position).total_cmp(&areas[other].1.distance(position)))
    {
        let (name, centre) = areas.remove(next);
        halts.push(Halt::from([name]));
        position = centre;
    }
    halts
}
