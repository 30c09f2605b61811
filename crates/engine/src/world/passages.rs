//! Connections and lifts as ways from floor to floor, with what each costs one kind of walker.

use crowdsmith_navigation::{Key, Passage, Portal, SQUEEZE_MARGIN};
use crowdsmith_scene::{Conveyance, ResolvedProfile};

use super::World;
use super::connections::{Connector, Mouth, Speeds};
use super::shafts::{Shaft, Stop};

/// The seconds reckoned for getting into a lift and out of it.
const BOARDING_TIME: f64 = 6.0;

/// The places in a car from which the way on is looked up.
const LANDINGS: usize = 3;

impl World {
    /// For people of a profile who take these to be shut. Without a profile, for a walker with no width to whom
    /// everything is open and costs only its length.
    pub fn passages(&self, profile: Option<&ResolvedProfile>, shut: &[Key]) -> Vec<Passage> {
        let traveller = Traveller { profile, shut };
        let flights = self.connectors.iter().map(|connector| traveller.flight(connector));
        flights.chain(self.shafts.iter().map(|shaft| traveller.lift(shaft))).collect()
    }

    /// Whether people of a profile who take these to be shut may go through a mouth or a lift's door.
    pub fn admits(&self, portal: Key, profile: &ResolvedProfile, shut: &[Key]) -> bool {
        let mut passages = self.passages(Some(profile), shut);
        passages
            .iter_mut()
            .flat_map(Passage::portals_mut)
            .all(|other| other.goal.key != portal || other.is_open)
    }
}

struct Traveller<'a> {
    profile: Option<&'a ResolvedProfile>,
    shut: &'a [Key],
}

impl Traveller<'_> {
    fn flight(&self, connector: &Connector) -> Passage {
        let conveyance = connector.kind.conveyance();
        let fits =
            |profile: &ResolvedProfile| connector.flight.width() >= 2.0 * profile.radius + SQUEEZE_MARGIN;
        let is_usable = self.profile.is_none_or(fits) && conveyance.is_none_or(|means| self.uses(means));
        let portal = |mouth: &Mouth, is_open: bool| Portal {
            layer: mouth.layer,
            goal: mouth.key.into(),
            landings: mouth.landings(),
            is_open: is_open && self.is_open(mouth.key),
        };
        let slowness = |profile: &ResolvedProfile, entry: usize| {
            let speeds = Speeds::of(profile, 0.5);
            f64::from(speeds.level / connector.speed(speeds, entry))
        };
        let weight = conveyance.map_or(1.0, |means| self.weight(means));
        Passage::Flight {
            outer: [0, 1]
                .map(|end| portal(&connector.outer[end], is_usable && (end == 0 || !connector.is_one_way))),
            inner: [0, 1].map(|end| portal(&connector.inner[end], end == 1 || connector.belt.is_none())),
            weights: [0, 1]
                .map(|entry| weight * self.profile.map_or(1.0, |profile| slowness(profile, entry))),
        }
    }

    fn lift(&self, shaft: &Shaft) -> Passage {
        let a_second =
            self.profile.map_or(1.0, |profile| profile.speed.quantile(0.5)) * self.weight(Conveyance::Lift);
        let portal = |stop: &Stop| Portal {
            layer: stop.floor,
            goal: stop.key.into(),
            landings: stop.places.iter().take(LANDINGS).copied().collect(),
            is_open: self.uses(Conveyance::Lift) && self.is_open(stop.key),
        };
        Passage::Lift {
            stops: shaft.stops.iter().map(portal).collect(),
            levels: shaft.stops.iter().map(|stop| stop.height / shaft.speed * a_second).collect(),
            // On average the car is half the shaft away.
            boarding: (shaft.travel_time() / 2.0 + 1.5 * shaft.door_time + BOARDING_TIME) * a_second,
        }
    }

    fn is_open(&self, key: Key) -> bool {
        self.shut.binary_search(&key).is_err()
    }

    fn uses(&self, means: Conveyance) -> bool {
        self.profile.is_none_or(|profile| !profile.never_uses.contains(&means))
    }

    fn weight(&self, means: Conveyance) -> f64 {
        self.profile.and_then(|profile| profile.weights.get(means.word())).unwrap_or(1.0)
    }
}

impl Speeds {
    /// Whoever is quick on the level is quick on stairs too, so all are drawn at one share between 0 and 1.
    pub fn of(profile: &ResolvedProfile, share: f64) -> Self {
        let [level, up, down] =
            [profile.speed, profile.stairs_up, profile.stairs_down].map(|speed| speed.quantile(share) as f32);
        Self { level, up, down }
    }
}
