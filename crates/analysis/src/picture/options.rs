use std::ops::RangeInclusive;

use crowdsmith_geometry::Bounds;

use super::stage::Medium;
use super::{PictureError, refuse};

/// The width and the height that a picture may have, in pixels.
pub(super) const SIDE: RangeInclusive<u32> = 240..=8000;

/// What people's colours show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColourBy {
    /// How fast they walk, so that queues stand out.
    #[default]
    Speed,
    /// The crowd or entrance they came from.
    Source,
    /// The exit they leave by.
    Exit,
    /// The group they came with.
    Group,
    /// The walking model of their profile.
    Model,
}

/// How to draw. Whatever is left out is chosen to suit the scene and the run.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PictureOptions {
    /// The picture's width, from 240 to 8,000 pixels.
    pub width: Option<u32>,
    /// The picture's height, from 240 to 8,000 pixels.
    pub height: Option<u32>,
    /// The id of the floor to show. The default is all of them, up to 16, side by side.
    pub floor: Option<String>,
    /// The part of the plan to show, in metres. The default is all of the ground.
    pub view: Option<Bounds>,
    /// What people's colours show.
    pub colour_by: ColourBy,
    /// Makes a PNG show the ways that people took, in place of a moment.
    pub trails: bool,
    /// The moment of a PNG, in seconds. The default is early in the run, while most people are inside.
    pub time: Option<f64>,
    /// When trails or an animation begin, in seconds.
    pub from: Option<f64>,
    /// When trails or an animation end, in seconds.
    pub until: Option<f64>,
    /// Simulated seconds in each second of an animation. The default keeps it within 30 seconds.
    pub playback_speed: Option<f64>,
}

impl PictureOptions {
    pub(super) fn check(&self, medium: Medium) -> Result<(), PictureError> {
        self.check_ranges()?;
        let spans = medium == Medium::Gif || self.trails;
        if medium == Medium::Gif && self.trails {
            refuse("trails are a still picture; give the file a name ending in .png")
        } else if spans && self.time.is_some() {
            refuse("trails and animations show a span of time; give `from` and `until` in place of `time`")
        } else if !spans && self.from.or(self.until).is_some() {
            refuse("`from` and `until` are for trails and animations; give `time` for a moment")
        } else if medium != Medium::Gif && self.playback_speed.is_some() {
            refuse("a playback speed is for an animation; give the file a name ending in .gif")
        } else {
            Ok(())
        }
    }

    fn check_ranges(&self) -> Result<(), PictureError> {
        for (name, side) in [("width", self.width), ("height", self.height)] {
            if let Some(side) = side.filter(|side| !SIDE.contains(side)) {
                let (least, most) = SIDE.into_inner();
                return refuse(format!("the {name} must be from {least} to {most} pixels, not {side}"));
            }
        }
        for (name, time) in [("time", self.time), ("from", self.from), ("until", self.until)] {
            if let Some(time) = time.filter(|time| time.is_nan() || *time < 0.0) {
                return refuse(format!("`{name}` must be 0 seconds or more, not {time}"));
            }
        }
        if let Some((from, until)) = self.from.zip(self.until).filter(|(from, until)| from > until) {
            return refuse(format!("`from` ({from} s) is after `until` ({until} s)"));
        }
        if let Some(speed) = self.playback_speed.filter(|speed| !(0.01..=1e6).contains(speed)) {
            return refuse(format!("the playback speed must be from 0.01 to 1000000, not {speed}"));
        }
        let fits = |side: &f64| (0.1..=1e7).contains(side);
        match self.view.map(|view| view.size()) {
            Some(size) if !size.to_array().iter().all(fits) => refuse(format!(
                "the view must be from 0.1 m to 10,000 km each way, not {} by {} m",
                size.x, size.y
            )),
            _ => Ok(()),
        }
    }
}
