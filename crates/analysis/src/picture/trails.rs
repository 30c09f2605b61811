//! Everyone's way in one picture. The more people pass a place, the stronger its colour.

use crowdsmith_geometry::{Bounds, Point, Segment};

use super::PictureError;
use super::canvas::{Canvas, blend};
use super::captions::Caption;
use super::colours::Colour;
use super::panel::Panel;
use super::recording::{Recording, matched};
use super::stage::Stage;

/// Frames are skipped while a brisk walker, in m/s, covers less than a stride, in pixels.
const BRISK: f64 = 1.5;
const STRIDE: f64 = 2.0;
/// Anyone quicker than this, in m/s, was moved rather than walking, and leaves no trail.
const JUMP: f64 = 15.0;

pub(super) fn draw(
    stage: &Stage,
    recording: &mut Recording,
    [first, last]: [u32; 2],
) -> Result<Canvas, PictureError> {
    let mut canvas = lay(stage, recording, [first, last])?;
    // Somebody who never moves leaves no trail, and matters most.
    let inside = stage.draw_frame(&mut canvas, recording, last)?;
    let [from, until] =
        [first, last].map(|index| stage.clock(recording.time(index), recording.duration(), false));
    let detail = match inside {
        0 => "Trails".into(),
        people => format!("Trails, and {} at the end", stage.counted(people)),
    };
    Caption { headline: format!("{from} – {until}"), detail, progress: None }.draw(&mut canvas, stage);
    Ok(canvas)
}

/// The backdrop with the trails on it.
pub(super) fn lay(
    stage: &Stage,
    recording: &mut Recording,
    [first, last]: [u32; 2],
) -> Result<Canvas, PictureError> {
    let layout = &stage.layout;
    let mut exposure = Exposure::new(layout.map);
    let skip = (STRIDE / layout.scale / BRISK * recording.fps()).max(1.0) as u32;
    let mut before = recording.frame(first)?;
    while before.index < last {
        let frame = recording.frame(before.index.saturating_add(skip).min(last))?;
        let seconds = recording.time(frame.index - before.index);
        for (sample, earlier) in matched(&frame, &before) {
            let (Some(earlier), Some(Panel { layout, .. })) = (earlier, stage.panel(sample.floor.into()))
            else {
                continue;
            };
            let speed = sample.position.distance(earlier.position) / seconds;
            let stride = Segment::new(layout.pixel(earlier.position), layout.pixel(sample.position));
            if let Some(stride) = stride.clipped(layout.map).filter(|_| speed < JUMP) {
                exposure.add(stride, stage.colouring.of_person(sample.id, Some(speed)).0);
            }
        }
        before = frame;
    }
    let mut canvas = stage.backdrop.clone();
    exposure.develop(&mut canvas);
    Ok(canvas)
}

/// For each pixel of the map: red, green and blue weighted by the length walked in it, then that length.
struct Exposure {
    map: Bounds,
    width: usize,
    sums: Vec<[f32; 4]>,
}

impl Exposure {
    fn new(map: Bounds) -> Self {
        let width = map.size().x as usize;
        Self { map, width, sums: vec![[0.0; 4]; width * map.size().y as usize] }
    }

    fn add(&mut self, stride: Segment, Colour([red, green, blue]): Colour) {
        let length = stride.length();
        let dabs = (1.5 * length).ceil().min(1e5);
        let ink = [red.into(), green.into(), blue.into(), 1.0].map(|part: f32| part * (length / dabs) as f32);
        for dab in 0..dabs as u32 {
            self.dab(stride.at((f64::from(dab) + 0.5) / dabs), ink);
        }
    }

    /// Shares the ink among the four nearest pixels.
    #[inline]
    fn dab(&mut self, pixel: Point, ink: [f32; 4]) {
        let place = pixel - self.map.min - 0.5;
        if place.cmplt(Point::ZERO).any() || place.cmpge(self.map.size() - 1.0).any() {
            return;
        }
        let (x, y) = (place.x as usize, place.y as usize);
        let (right, down) = ((place.x - x as f64) as f32, (place.y - y as f64) as f32);
        for (row, row_share) in [(y, 1.0 - down), (y + 1, down)] {
            for (column, share) in [(x, row_share * (1.0 - right)), (x + 1, row_share * right)] {
                let sums = &mut self.sums[row * self.width + column];
                *sums = [0, 1, 2, 3].map(|part| sums[part] + ink[part] * share);
            }
        }
    }

    /// Opacity follows the logarithm of the traffic, so that a lone walker shows beside a main street.
    fn develop(&self, canvas: &mut Canvas) {
        let busy = self.busy_traffic();
        let lone = (0.95 * busy.powf(-0.25)).max(0.22);
        let pixels = &mut canvas.pixels_mut()[self.map.min.y as usize * self.width..];
        for (pixel, &[red, green, blue, traffic]) in pixels.iter_mut().zip(&self.sums) {
            if traffic > 0.0 {
                let crowded = (traffic.ln() / busy.ln()).clamp(0.0, 1.0);
                let colour = Colour([red, green, blue].map(|sum| (sum / traffic).round() as u8));
                blend(pixel, colour, lone * (1.4 * traffic).min(1.0) + (1.0 - lone) * crowded);
            }
        }
    }

    /// What only one walked pixel in fifty exceeds.
    fn busy_traffic(&self) -> f32 {
        let mut traffic: Vec<f32> =
            self.sums.iter().map(|sums| sums[3]).filter(|&length| length > 0.0).collect();
        if traffic.is_empty() {
            return 2.0;
        }
        let rank = traffic.len() / 50;
        traffic.select_nth_unstable_by(rank, |one, other| other.total_cmp(one)).1.max(2.0)
    }
}
