//! Chooses the frames of an animation and draws them one at a time.
//!
//! Only recorded frames are shown: positions made up between them could cut through a wall.

use super::captions::Caption;
use super::gif_encoder::GifEncoder;
use super::recording::Recording;
use super::stage::Stage;
use super::{PictureError, refuse};

/// The default playback speed is the first of these that keeps the animation short and lively enough.
const ROUND_SPEEDS: [f64; 16] =
    [1.0, 2.0, 3.0, 5.0, 10.0, 15.0, 20.0, 30.0, 60.0, 120.0, 180.0, 300.0, 600.0, 1200.0, 1800.0, 3600.0];
/// In seconds of playback.
const USUAL_LENGTH: f64 = 30.0;
const PAUSE_AT_THE_END: f64 = 1.5;
/// Frames in a second of playback.
const SLOWEST_RATE: f64 = 5.0;
const QUICKEST_RATE: f64 = 12.5;
const MOST_FRAMES: u32 = 5000;

/// Returns the GIF and its number of frames.
pub(super) fn animate(
    stage: &mut Stage,
    recording: &mut Recording,
    [first, last]: [u32; 2],
    speed: Option<f64>,
) -> Result<(Vec<u8>, usize), PictureError> {
    let speed = speed.unwrap_or_else(|| usual_speed(recording.time(last - first), recording.fps()));
    let skip = (speed * recording.fps() / QUICKEST_RATE).ceil().max(1.0) as u32;
    let needed = (last - first).div_ceil(skip);
    if needed >= MOST_FRAMES {
        return refuse(format!(
            "at {speed} times real time the animation needs more than {MOST_FRAMES} frames; \
             play it faster or show a shorter span"
        ));
    }
    let indices: Vec<u32> = (first..last).step_by(skip as usize).chain([last]).collect();
    let pace = if speed == 1.0 { "real time".into() } else { format!("{speed}× real time") };
    let mut encoder = GifEncoder::new(&stage.backdrop, stage.colouring.all())?;
    let mut canvas = stage.backdrop.clone();
    for (place, &index) in indices.iter().enumerate() {
        stage.show(Some(recording.time(index)));
        canvas.pixels_mut().copy_from_slice(stage.backdrop.pixels());
        let people = stage.counted(stage.draw_frame(&mut canvas, recording, index)?);
        let caption = Caption {
            headline: stage.clock(recording.time(index), recording.duration(), skip < recording.fps() as u32),
            detail: format!("{pace} · {people}"),
            progress: Some(f64::from(index - first) / f64::from((last - first).max(1))),
        };
        caption.draw(&mut canvas, stage);
        let next = indices.get(place + 1);
        encoder.add(&canvas, next.map_or(PAUSE_AT_THE_END, |next| recording.time(next - index) / speed))?;
    }
    Ok((encoder.finish()?, indices.len()))
}

fn usual_speed(seconds: f64, fps: f64) -> f64 {
    let least = (seconds / USUAL_LENGTH).max(SLOWEST_RATE / fps);
    ROUND_SPEEDS.into_iter().find(|&speed| speed >= least).unwrap_or(least.ceil())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_room_plays_in_real_time_and_a_city_in_half_a_minute_at_most() {
        assert_eq!(usual_speed(30.0, 10.0), 1.0);
        assert_eq!(usual_speed(30.0, 1.0), 5.0);
        assert_eq!(usual_speed(2400.0, 1.0), 120.0);
        assert_eq!(usual_speed(300_000.0, 1.0), 10_000.0);
    }
}
