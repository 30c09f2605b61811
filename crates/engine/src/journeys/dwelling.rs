//! Staying in an area: strolling about, or finding a place to stand.

use crowdsmith_geometry::{Point, Segment};

use super::Phase;
use crate::groups::beside;
use crate::names::Name;
use crate::random::{Purpose, Random};
use crate::simulation::Simulation;
use crate::units::{Spot, step_at};
use crate::walker::{Gait, Walker};
use crate::world::{Layout, World};

/// The places tried for a stroll before someone stays where they are.
const TRIES: usize = 8;

/// The seconds for which a stroller pauses at each place.
const PAUSE: [f64; 2] = [1.0, 6.0];

/// The share of the free speed by which the time to reach a place is reckoned, allowing for others in the way.
const RECKONED_PACE: f64 = 0.5;

/// The steps between looks at a signal. They differ from person to person, so a crowd does not start as one.
const LOOK_AT_SIGNAL: [f64; 2] = [2.0, 10.0];

/// Companions find a new place when theirs is more than this many metres from the body of the one whom they keep to.
const WITH_THE_HOST: f64 = 0.6;

impl Simulation {
    /// The steps for which someone dwells or is served in an area.
    pub(super) fn stay(&self, rank: usize, area: Name) -> u64 {
        let share = self.people.record(rank).random.for_purpose(Purpose::Stay).about(self.step).share();
        self.world.venues.get(&area).map_or(0, |venue| step_at(venue.stay.quantile(share)))
    }

    /// Lets someone go on if their time is up, or else gives them something to do until their next alarm.
    pub(super) fn dwell(&mut self, rank: usize, area: Name, has_just_come: bool) {
        let record = self.people.record(rank);
        let (Phase::Dwelling { until }, Some(venue)) = (record.phase, self.world.venues.get(&area)) else {
            return self.go_on(rank);
        };
        let until = u64::from(until).max(venue.until);
        if self.step >= until && !venue.is_holding {
            // A stop that takes no time is only a point on the way.
            if has_just_come || !self.people.stays_for_companions(rank, self.step - until) {
                return self.go_on_together(rank);
            }
        }
        let mut random = record.random.for_purpose(Purpose::Stroll).about(self.step);
        let between = |[least, most]: [f64; 2], random: &mut Random| least + (most - least) * random.share();
        let mut rests_until = record.rests_until;
        let (position, radius) = (self.people.position(rank), self.people.bodies.radius(rank));
        let host = self.people.host(rank).map(|host| match self.people.walkers[host] {
            Walker { gait: Gait::Standing, .. } => self.people.position(host),
            Walker { aim, .. } => aim.point(),
        });
        let walker = &mut self.people.walkers[rank];
        if let Some(host) = host {
            if has_just_come || walker.aim.point().distance(host) > WITH_THE_HOST + 2.0 * f64::from(radius) {
                let floor = venue.layout.site.floor;
                let place = beside(&self.world, (floor, host), radius.into(), &mut random).find(|&place| {
                    venue.layout.site.contains(place)
                        && self.world.is_walkable(floor, Segment::new(position, place))
                });
                let gait = if venue.wanders { Gait::Strolling } else { Gait::Approaching };
                walker.approach(Spot::nearest(place.unwrap_or(position)), gait);
            }
        } else if has_just_come || (venue.wanders && self.step >= u64::from(rests_until)) {
            let place =
                place_in_sight(&self.world, &venue.layout, position, radius, &mut random).unwrap_or(position);
            walker.approach(
                Spot::nearest(place),
                if venue.wanders { Gait::Strolling } else { Gait::Approaching },
            );
            let seconds = place.distance(position) / (RECKONED_PACE * f64::from(walker.free_speed))
                + between(PAUSE, &mut random);
            rests_until = (self.step + step_at(seconds)) as u32;
        } else if self.step >= u64::from(rests_until) {
            // Whoever has not reached their place by now makes do with where they are.
            walker.stand_until(0);
        }
        let next_look = self.step + between(LOOK_AT_SIGNAL, &mut random) as u64;
        walker.set_alarm(if until > self.step { next_look.min(until) } else { next_look });
        self.people.record_mut(rank).rests_until = rests_until;
    }
}

/// A place in an area to which a body can walk straight without leaving the area.
fn place_in_sight(
    world: &World,
    layout: &Layout,
    from: Point,
    radius: f32,
    random: &mut Random,
) -> Option<Point> {
    let floor = layout.site.floor;
    let is_inside = |point: Point| layout.polygons.iter().any(|polygon| polygon.contains(point));
    (0..TRIES).filter_map(|_| layout.site.sample(random)).find(|&place| {
        let line = Segment::new(from, place);
        world.walls[usize::from(floor)].clearance(Spot::nearest(place)) >= radius
            && [0.25, 0.5, 0.75].into_iter().all(|share| is_inside(line.at(share)))
            && world.is_walkable(floor, line)
    })
}
