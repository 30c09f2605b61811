use std::path::Path;

use super::{COLUMNS, Frame, Sink};
use crate::disk::GrowingFile;
use crate::error::Attempt;

/// Prints each number with the fewest digits that read back to the same bits.
pub(super) struct CsvSink {
    file: GrowingFile,
    fps: f64,
}

impl CsvSink {
    pub fn create(path: &Path, fps: f64) -> Attempt<Self> {
        Ok(Self { file: GrowingFile::create(path, &(COLUMNS.join(",") + "\n"))?, fps })
    }
}

impl Sink for CsvSink {
    fn write(&mut self, frame: &Frame) -> Attempt<()> {
        let (mut integer, mut float) = (itoa::Buffer::new(), zmij::Buffer::new());
        let start = format!("{},{}", frame.index, float.format(f64::from(frame.index) / self.fps));
        // Most people are at the same height as the one before.
        let mut height = (0.0_f64, "0.0".to_owned());
        for sample in &frame.samples {
            let row = &mut self.file.pending;
            row.extend_from_slice(start.as_bytes());
            let mut field = |text: &str| {
                row.push(b',');
                row.extend_from_slice(text.as_bytes());
            };
            field(integer.format(sample.id));
            field(integer.format(sample.floor));
            field(float.format(sample.position.x));
            field(float.format(sample.position.y));
            field(float.format(sample.heading[0]));
            field(float.format(sample.heading[1]));
            if sample.height.to_bits() != height.0.to_bits() {
                height.0 = sample.height;
                float.format(sample.height).clone_into(&mut height.1);
            }
            field(&height.1);
            row.push(b'\n');
            self.file.spill()?;
        }
        Ok(self.file.end_record()?)
    }

    fn checkpoint(&mut self) -> Attempt<()> {
        Ok(self.file.flush()?)
    }

    fn close(mut self: Box<Self>) -> Attempt<()> {
        self.checkpoint()
    }
}
