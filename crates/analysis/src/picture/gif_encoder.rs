//! Turns pictures into a looping GIF with one palette, keeping only the pixels that change.

use std::cmp::Reverse;

use gif::{DisposalMethod, Encoder, Frame, Repeat};

use super::PictureError;
use super::canvas::Canvas;
use super::colours::{AREA, BARRIER, Colour, ENTRANCE, EXIT, FAINT_INK, FLOW, GROUND, INK, PAPER, VEHICLE};

/// The palette's last entry, which leaves the pixel of the frame before.
const UNCHANGED: u8 = 255;

pub(super) struct GifEncoder {
    encoder: Encoder<Vec<u8>>,
    palette: Palette,
    width: usize,
    /// The last picture as it was given, and as it is shown.
    given: Vec<[u8; 4]>,
    shown: Vec<u8>,
    changes: Vec<u8>,
    /// Delays are whole hundredths of a second; this is what their rounding has left over.
    owed: f64,
}

impl GifEncoder {
    /// The palette suits `backdrop` with people of these colours on it.
    pub fn new(backdrop: &Canvas, people: impl Iterator<Item = Colour>) -> Result<Self, PictureError> {
        let palette = Palette::new(backdrop, people);
        let mut entries: Vec<u8> = palette.colours.iter().flat_map(|colour| colour.0).collect();
        entries.resize(3 * 256, 0);
        let (width, pixels) = (backdrop.width(), backdrop.pixels().len());
        let mut encoder = Encoder::new(Vec::new(), width as u16, (pixels / width) as u16, &entries)
            .map_err(PictureError::encoding)?;
        encoder.set_repeat(Repeat::Infinite).map_err(PictureError::encoding)?;
        let (given, shown) = (vec![[0; 4]; pixels], vec![UNCHANGED; pixels]);
        Ok(Self { encoder, palette, width, given, changes: shown.clone(), shown, owed: 0.0 })
    }

    /// Adds a picture that stays for `seconds`.
    pub fn add(&mut self, canvas: &Canvas, seconds: f64) -> Result<(), PictureError> {
        let ([left, right], [top, bottom]) = self.find_changes(canvas);
        let rows = self.changes.chunks(self.width).take(bottom + 1).skip(top);
        // Browsers slow anything under two hundredths down to ten.
        let delay = (self.owed + 100.0 * seconds).round().clamp(2.0, u16::MAX.into());
        self.owed = (self.owed + 100.0 * seconds - delay).clamp(-1.0, 1.0);
        let frame = Frame {
            delay: delay as u16,
            dispose: DisposalMethod::Keep,
            transparent: Some(UNCHANGED),
            left: left as u16,
            top: top as u16,
            width: (right + 1 - left) as u16,
            height: (bottom + 1 - top) as u16,
            buffer: rows.map(|row| &row[left..=right]).collect::<Vec<_>>().concat().into(),
            ..Frame::default()
        };
        self.encoder.write_frame(&frame).map_err(PictureError::encoding)
    }

    pub fn finish(self) -> Result<Vec<u8>, PictureError> {
        self.encoder.into_inner().map_err(PictureError::encoding)
    }

    /// Fills `changes`, and returns the first and last column and row that have any.
    fn find_changes(&mut self, canvas: &Canvas) -> ([usize; 2], [usize; 2]) {
        self.changes.fill(UNCHANGED);
        let (mut columns, mut rows) = ([usize::MAX, 0], [usize::MAX, 0]);
        for (y, (row, given)) in
            canvas.pixels().chunks(self.width).zip(self.given.chunks_mut(self.width)).enumerate()
        {
            for x in 0..row.len() {
                if u32::from_ne_bytes(row[x]) == u32::from_ne_bytes(given[x]) {
                    continue;
                }
                given[x] = row[x];
                let (place, entry) = (y * self.width + x, self.palette.nearest(row[x]));
                if std::mem::replace(&mut self.shown[place], entry) != entry {
                    self.changes[place] = entry;
                    (columns, rows) = ([columns[0].min(x), columns[1].max(x)], [rows[0].min(y), y]);
                }
            }
        }
        ([columns[0].min(columns[1]), columns[1]], [rows[0].min(rows[1]), rows[1]])
    }
}

struct Palette {
    colours: Vec<Colour>,
    /// Recent answers of `nearest`, placed by a hash of the pixel.
    memory: Vec<(u32, u8)>,
}

impl Palette {
    fn new(backdrop: &Canvas, people: impl Iterator<Item = Colour>) -> Self {
        let text = (0..=8u8).map(|step| PAPER.mixed(INK, f32::from(step) / 8.0));
        let mut colours: Vec<_> = text.chain([FAINT_INK]).collect();
        for colour in people {
            let rim = colour.rim();
            colours.extend([colour, rim, colour.mixed(rim, 0.5)]);
            colours.extend([0.3, 0.6, 0.9].map(|share| colour.mixed(PAPER, share)));
            colours.extend([0.35, 0.7].map(|share| rim.mixed(GROUND, share)));
        }
        // What comes during the run is not in the backdrop yet.
        for colour in [BARRIER, FLOW, AREA, VEHICLE, EXIT, ENTRANCE] {
            colours.extend([0.16, 0.4, 0.7, 1.0].map(|share| GROUND.mixed(colour, share)));
        }
        // The commonest colours are flat areas and must be exact. The rest are edges, and need only be near.
        for (rank, colour) in by_frequency(backdrop).into_iter().enumerate() {
            let near = if rank < 24 { 0 } else { 48 };
            if colours.len() < UNCHANGED.into()
                && colours.iter().all(|&other| difference(colour, other) > near)
            {
                colours.push(colour);
            }
        }
        Self { colours, memory: vec![(0, 0); 1 << 16] }
    }

    #[inline]
    fn nearest(&mut self, pixel: [u8; 4]) -> u8 {
        let key = u32::from_le_bytes(pixel);
        let remembered = &mut self.memory[(key.wrapping_mul(0x9e37_79b1) >> 16) as usize];
        if remembered.0 != key {
            let colour = Colour([pixel[0], pixel[1], pixel[2]]);
            let entry = (0..self.colours.len()).min_by_key(|&entry| difference(colour, self.colours[entry]));
            *remembered = (key, entry.unwrap_or(0) as u8);
        }
        remembered.1
    }
}

fn by_frequency(canvas: &Canvas) -> Vec<Colour> {
    let mut pixels: Vec<u32> = canvas.pixels().iter().map(|&pixel| u32::from_le_bytes(pixel)).collect();
    pixels.sort_unstable();
    let mut runs: Vec<_> = pixels.chunk_by(u32::eq).collect();
    runs.sort_by_key(|run| Reverse(run.len()));
    runs.iter()
        .map(|run| run[0].to_le_bytes())
        .map(|[red, green, blue, _]| Colour([red, green, blue]))
        .collect()
}

/// The squared distance.
fn difference(one: Colour, other: Colour) -> u32 {
    one.0.into_iter().zip(other.0).map(|(one, other)| u32::from(one.abs_diff(other)).pow(2)).sum()
}
