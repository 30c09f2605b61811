//! What people believe about barriers and exits. Each distinct belief is kept once, however many hold it.

use std::collections::BTreeMap;
use std::sync::Arc;

use crowdsmith_navigation::Key;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// The state that a barrier or an exit was given by one change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Fact {
    /// Changes are numbered in order. The scene at time 0 is change 0.
    pub change: u32,
    pub is_shut: bool,
}

/// Names a set of facts that someone knows beyond what everybody does. The default is the empty set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Belief(u32);

type Facts = Arc<[(Key, Fact)]>;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Beliefs {
    /// What everybody knows. Whatever is missing is open.
    pub common: BTreeMap<Key, Fact>,
    /// Each in rising order of key.
    facts: Vec<Facts>,
    numbers: FxHashMap<Facts, Belief>,
}

impl Beliefs {
    pub fn new(common: BTreeMap<Key, Fact>) -> Self {
        Self {
            common,
            facts: vec![Arc::from([])],
            numbers: [(Arc::from([]), Belief(0))].into_iter().collect(),
        }
    }

    /// How many distinct beliefs there have been since they were last tidied.
    pub fn count(&self) -> usize {
        self.facts.len()
    }

    pub fn facts(&self, belief: Belief) -> &[(Key, Fact)] {
        &self.facts[belief.0 as usize]
    }

    /// The latest that someone knows about a key.
    pub fn about(&self, belief: Belief, key: Key) -> Option<Fact> {
        let facts = self.facts(belief);
        let own = facts.binary_search_by_key(&key, |&(key, _)| key).ok().map(|index| facts[index].1);
        own.max(self.common.get(&key).copied())
    }

    pub fn is_shut(&self, belief: Belief, key: Key) -> bool {
        self.about(belief, key).is_some_and(|fact| fact.is_shut)
    }

    /// All that someone takes to be shut, in rising order.
    pub fn shut(&self, belief: Belief) -> Vec<Key> {
        let keys = self.common.keys().chain(self.facts(belief).iter().map(|(key, _)| key));
        let mut shut: Vec<Key> = keys.copied().filter(|&key| self.is_shut(belief, key)).collect();
        shut.sort_unstable();
        shut.dedup();
        shut
    }

    /// The belief of someone who learns these facts too. Newer facts replace older ones.
    pub fn with(&mut self, belief: Belief, news: &[(Key, Fact)]) -> Belief {
        let mut facts: Vec<(Key, Fact)> = self.facts(belief).iter().chain(news).copied().collect();
        facts.retain(|(key, fact)| Some(fact) > self.common.get(key));
        facts.sort_unstable_by_key(|&(key, fact)| (key, std::cmp::Reverse(fact)));
        facts.dedup_by_key(|(key, _)| *key);
        self.numbers.get(&facts[..]).copied().unwrap_or_else(|| {
            let (belief, facts) = (Belief(self.facts.len() as u32), Facts::from(facts));
            self.facts.push(Arc::clone(&facts));
            self.numbers.insert(facts, belief);
            belief
        })
    }

    /// Whether the teller knows anything that the listener does not.
    pub fn has_news(&self, teller: Belief, listener: Belief) -> bool {
        teller != listener
            && self.facts(teller).iter().any(|&(key, fact)| Some(fact) > self.about(listener, key))
    }

    /// Keeps only the beliefs that are held, without the facts that have become common, and renumbers them.
    pub fn tidy<'a>(&mut self, held: impl Iterator<Item = &'a mut Belief>) {
        let earlier = std::mem::replace(self, Self::new(self.common.clone()));
        let mut renumbered = vec![None; earlier.count()];
        for belief in held {
            *belief = *renumbered[belief.0 as usize]
                .get_or_insert_with(|| self.with(Belief(0), earlier.facts(*belief)));
        }
    }

    /// The keys that anybody may take to be shut.
    pub fn shut_for_anybody(&self) -> impl Iterator<Item = Key> + '_ {
        let facts = self
            .common
            .iter()
            .map(|(&key, &fact)| (key, fact))
            .chain(self.facts.iter().flat_map(|facts| facts.iter().copied()));
        facts.filter(|(_, fact)| fact.is_shut).map(|(key, _)| key)
    }
}
