//! Keeping simulated time in step with the clock on the wall.

use std::time::{Duration, Instant};

use crate::timeline::time_of;

/// How far the run may fall behind and still make up for it. More would show as a rush after every hitch.
const MOST_LAG: Duration = Duration::from_millis(250);
const MEASURED_OVER: Duration = Duration::from_secs(1);

pub struct Pace {
    pub is_playing: bool,
    /// Simulated seconds a second. `None` is as fast as possible.
    speed: Option<f64>,
    due: Instant,
    /// When counting began, and the steps since.
    counted: (Instant, u64),
    reached: Option<f64>,
}

impl Pace {
    pub fn new() -> Self {
        Self {
            is_playing: true,
            speed: Some(1.0),
            due: Instant::now(),
            counted: (Instant::now(), 0),
            reached: None,
        }
    }

    pub fn speed(&self) -> Option<f64> {
        self.speed
    }

    pub fn set_speed(&mut self, speed: Option<f64>) {
        *self = Self { is_playing: self.is_playing, speed, ..Self::new() };
    }

    /// When the next step is to be taken.
    pub fn due(&self) -> Instant {
        self.due
    }

    /// Notes that time is not passing by play, so that no backlog builds up.
    pub fn rest(&mut self) {
        self.set_speed(self.speed);
    }

    pub fn note_step(&mut self) {
        let now = Instant::now();
        let interval = Duration::from_secs_f64(self.speed.map_or(0.0, |speed| time_of(1) / speed));
        self.due = (self.due + interval).max(now.checked_sub(MOST_LAG).unwrap_or(now));
        // Counting from the end of one step to the end of another leaves no part of a step over.
        match self.counted {
            (_, 0) => self.counted = (now, 1),
            (since, steps) if now - since >= MEASURED_OVER => {
                self.reached = Some(time_of(steps) / (now - since).as_secs_f64());
                self.counted = (now, 1);
            }
            _ => self.counted.1 += 1,
        }
    }

    /// Simulated seconds a second of late.
    pub fn reached(&self) -> f64 {
        match (self.reached, self.counted) {
            (Some(reached), _) => reached,
            (None, (_, 0)) => 0.0,
            (None, (since, steps)) => (time_of(steps) / since.elapsed().as_secs_f64().max(1e-3))
                .min(self.speed.unwrap_or(f64::INFINITY)),
        }
    }
}

/// Lets work on a changing state be done now and then, and never take more than a twentieth of the engine's time.
pub struct Throttle {
    period: Duration,
    next: Instant,
    /// The version of the session that it was last done for.
    version: Option<u64>,
}

impl Throttle {
    pub fn every(milliseconds: u64) -> Self {
        Self { period: Duration::from_millis(milliseconds), next: Instant::now(), version: None }
    }

    /// Makes it due at once.
    pub fn hurry(&mut self) {
        (self.next, self.version) = (Instant::now(), None);
    }

    pub fn run<T>(&mut self, version: u64, work: impl FnOnce() -> T) -> Option<T> {
        let began = Instant::now();
        if self.version == Some(version) || began < self.next {
            return None;
        }
        let result = work();
        (self.next, self.version) = (began + self.period.max(20 * began.elapsed()), Some(version));
        Some(result)
    }
}
