//! The constants of the default walking model. `docs/model.md` gives its equations.

/// How people choose a heading and a speed among others. Radius, free speed and time gap belong to a profile.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Model {
    /// The room left beside a body when passing it, in metres.
    pub margin: f32,
    /// The room left to the person straight ahead at a standstill, in metres.
    pub standstill_gap: f32,
    /// The free distance gained by only brushing someone who is touching, in metres.
    pub brush_near: f32,
    /// What is added to that for someone far off, in metres.
    pub brush_far: f32,
    /// The cosine of the widest angle from a body at which it still blocks a heading.
    pub widest_block: f32,
    /// The share of the speed of someone moving away that a follower adds to their own.
    pub trust: f32,
    /// The share of the speed of someone approaching that a walker takes off their own.
    pub caution: f32,
    /// Someone crossing ahead is placed where they will be after this many seconds for each metre between.
    pub foresight: f32,
    /// The density ahead, in persons/m², that halves the speed of a walker whose own way is clear.
    pub crowding: f32,
    /// People ahead count towards that density up to this many metres away.
    pub crowding_range: f32,
    /// The share of the free speed given up in a busy counterflow.
    pub wariness: f32,
    /// The seconds kept to a wall ahead.
    pub wall_time: f32,
    /// What a turn of one radian from the route costs, in m/s of progress.
    pub straightness: f32,
    /// What keeping the last heading is worth, in m/s of progress.
    pub persistence: f32,
    /// What a radian to the right is worth when someone comes the other way, in m/s of progress.
    pub keep_right: f32,
    /// The share of the free speed lost in a step at right angles to the route.
    pub sidestep: f32,
    /// The metres that someone who is blocked, but has nobody to wait for, edges on in one time gap.
    pub shuffle: f32,
    /// The seconds that a change of velocity takes.
    pub relaxation: f32,
}

impl Default for Model {
    fn default() -> Self {
        Self {
            margin: 0.08,
            standstill_gap: 0.17,
            brush_near: 0.03,
            brush_far: 0.17,
            widest_block: 0.58,
            trust: 0.42,
            caution: 0.8,
            foresight: 0.75,
            crowding: 4.0,
            crowding_range: 1.75,
            wariness: 0.12,
            wall_time: 0.35,
            straightness: 0.055,
            persistence: 0.04,
            keep_right: 0.22,
            sidestep: 0.33,
            shuffle: 0.25,
            relaxation: 0.17,
        }
    }
}

/// People choose a velocity at every second step, about as often as they react, and keep it in between.
pub(super) const STEPS_PER_DECISION: u64 = 2;
pub(super) const DECISION_TIME: f32 = STEPS_PER_DECISION as f32 * crate::units::STEP;

/// People notice others in a disc that is centred this many metres ahead of them.
pub(super) const SIGHT_AHEAD: f32 = 0.9;

/// The radius of that disc in metres, unless large or fast bodies need more to notice their contacts.
pub(super) const SIGHT_RADIUS: f32 = 1.6;

/// Centres never come closer than this share of the sum of the radii. Shoulders turn, but no further.
pub(crate) const HARD_CORE: f32 = 0.75;

/// Nobody is pushed faster than this, in m/s.
pub(super) const EASING_SPEED: f32 = 1.0;
