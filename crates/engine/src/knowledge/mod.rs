//! Who knows of which change, and how they learn: by sight, by announcement and by word of mouth.

mod beliefs;
mod hearsay;
mod replanning;
mod sight;
mod viewshed;

use std::collections::{BTreeMap, VecDeque};

use crowdsmith_navigation::Key;
use serde::{Deserialize, Serialize};

use crate::people::People;
use crate::routes::Routes;
use crate::units::step_at;
use crate::world::{Role, World};
pub(crate) use beliefs::{Belief, Beliefs, Fact};
use sight::Sights;

/// The steps between one person's looks round, between their talks, and between their checks of the way ahead.
const LOOK_PERIOD: u64 = 4;
const TALK_PERIOD: u64 = 10;
const CHECK_PERIOD: u64 = 5 * LOOK_PERIOD;

/// The steps between clearings of the beliefs and the barriers that nobody holds any more.
const TIDY_PERIOD: u64 = 100;

/// Present only in a scene where news takes time to spread.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Knowledge {
    #[serde(with = "crate::snapshot::json")]
    settings: crowdsmith_scene::Knowledge,
    pub beliefs: Beliefs,
    /// How things really are. Whatever is missing is open.
    truth: BTreeMap<Key, Fact>,
    changes: u32,
    /// The changes that have not been announced, with the step at which they happened.
    unannounced: VecDeque<(u64, Key, Fact)>,
    /// Rises whenever common knowledge changes. Zero stands for a person who has just learned something.
    edition: u32,
    sights: Sights,
}

impl Knowledge {
    /// Everybody knows the world as it is now.
    pub fn new(settings: crowdsmith_scene::Knowledge, world: &World, routes: &mut Routes) -> Self {
        let truth: BTreeMap<Key, Fact> =
            world.shut().into_iter().map(|key| (key, Fact { change: 0, is_shut: true })).collect();
        let beliefs = Beliefs::new(truth.clone());
        let mut knowledge = Self {
            settings,
            beliefs,
            truth,
            changes: 0,
            unannounced: VecDeque::new(),
            edition: 0,
            sights: Sights::default(),
        };
        knowledge.publish(world, routes);
        knowledge
    }

    /// Notes what has opened or shut.
    pub fn update(
        &mut self,
        settings: crowdsmith_scene::Knowledge,
        step: u64,
        world: &World,
        routes: &mut Routes,
    ) {
        self.settings = settings;
        for (&key, closure) in &world.closures {
            if self.truth.get(&key).is_some_and(|fact| fact.is_shut) != closure.is_shut {
                self.changes += 1;
                let fact = Fact { change: self.changes, is_shut: closure.is_shut };
                self.truth.insert(key, fact);
                self.unannounced.push_back((step, key, fact));
            }
        }
        self.truth.retain(|key, _| world.closures.contains_key(key));
        self.announce(step, world, routes);
        self.sights = Sights::new(self, world);
    }

    /// Makes what a snapshot leaves out.
    pub fn rebuild(&mut self, world: &World) {
        self.sights.find_viewsheds(world, &BTreeMap::new());
    }

    /// Whether an announcement is still to come.
    pub fn has_news_pending(&self) -> bool {
        self.settings.announce_after.is_some() && !self.unannounced.is_empty()
    }

    /// The barriers and exits that someone is wrong about, each with whether they take it to be shut.
    pub fn mistakes(&self, belief: Belief) -> impl Iterator<Item = (Key, bool)> + '_ {
        let believed = self.sights.keys().map(move |key| (key, self.beliefs.is_shut(belief, key)));
        believed.filter(|&(key, is_shut)| self.truth.get(&key).is_some_and(|fact| fact.is_shut != is_shut))
    }

    /// Spreads the news for one step, and reroutes those whose way it changes.
    pub fn run(&mut self, step: u64, people: &mut People, world: &mut World, routes: &mut Routes) {
        if self.changes == 0 {
            return;
        }
        self.announce(step, world, routes);
        if step.is_multiple_of(TIDY_PERIOD) {
            self.tidy(people, world);
        }
        if let Some(range) = self
            .settings
            .word_of_mouth
            .filter(|_| step.is_multiple_of(TALK_PERIOD) && !self.sights.is_empty())
        {
            hearsay::spread(&mut self.beliefs, range, people, world);
        }
        if step.is_multiple_of(LOOK_PERIOD) {
            people.share_news(&mut self.beliefs);
        }
        for rank in 0..people.len() {
            let turn = u64::from(people.walkers[rank].slot) + step;
            if turn.is_multiple_of(LOOK_PERIOD) {
                self.look_round(rank, people, world);
                if people.record(rank).settled != self.edition || turn.is_multiple_of(CHECK_PERIOD) {
                    let is_settled = self.replan(rank, people, world, routes);
                    people.record_mut(rank).settled = if is_settled { self.edition } else { 0 };
                }
            }
        }
    }

    /// Whether everybody has taken in all that they know.
    pub fn is_settled(&self, people: &People) -> bool {
        self.changes == 0 || (0..people.len()).all(|rank| people.record(rank).settled == self.edition)
    }

    /// Whether people may disagree about it.
    fn is_contested(&self, key: Key) -> bool {
        self.truth.get(&key) > self.beliefs.common.get(&key)
    }

    fn announce(&mut self, step: u64, world: &World, routes: &mut Routes) {
        let Some(delay) = self.settings.announce_after.map(step_at) else {
            // Only the latest change of each could matter if announcements were switched on.
            self.unannounced.retain(|(_, key, fact)| self.truth.get(key) == Some(fact));
            return;
        };
        let due = self.unannounced.partition_point(|&(happened, ..)| happened.saturating_add(delay) <= step);
        if due > 0 {
            self.beliefs.common.extend(self.unannounced.drain(..due).map(|(_, key, fact)| (key, fact)));
            self.publish(world, routes);
        }
    }

    fn publish(&mut self, world: &World, routes: &mut Routes) {
        self.edition += 1;
        self.sights = Sights::new(self, world);
        routes.set_common_knowledge(Some(self.beliefs.shut(Belief::default())));
    }

    /// A barrier that has left the scene leaves the mesh at its next repair once nobody believes in it.
    fn tidy(&mut self, people: &mut People, world: &mut World) {
        self.beliefs.common.retain(|key, _| world.closures.contains_key(key));
        self.beliefs.tidy(people.records_mut().map(|record| &mut record.belief));
        let mut believed: Vec<Key> = self
            .beliefs
            .shut_for_anybody()
            .chain(self.unannounced.iter().filter(|news| news.2.is_shut).map(|news| news.1))
            .collect();
        believed.sort_unstable();
        world.closures.retain(|key, closure| {
            !matches!(closure.role, Role::Memory(_)) || believed.binary_search(key).is_ok()
        });
    }
}
