//! The part of a snapshot file that is the same in every release. `docs/snapshots.md` has it as a table.

use std::io::{self, Read, Write};

use crc32fast::Hasher;

use super::SnapshotError;

const MAGIC: &[u8] = b"CRWDSNAP";
const FORMAT: u32 = 1;

pub(super) struct Envelope {
    pub layout: u64,
    pub step: u64,
    pub state_hash: u64,
    /// The scene with its timed edits, as JSON.
    pub recording: Vec<u8>,
    pub state: Vec<u8>,
}

impl Envelope {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { layout, step, state_hash, recording, state } = self;
        let numbers =
            [*layout, *step, *state_hash, recording.len() as u64, state.len() as u64].map(u64::to_le_bytes);
        let mut checksum = Hasher::new();
        for part in [MAGIC, &FORMAT.to_le_bytes(), numbers.as_flattened(), recording, state] {
            checksum.update(part);
            out.write_all(part)?;
        }
        out.write_all(&checksum.finalize().to_le_bytes())
    }

    pub fn read(file: &mut dyn Read) -> Result<Self, SnapshotError> {
        let mut reader = Reader { file, checksum: Hasher::new(), offset: 0 };
        if reader.up_to(MAGIC.len() as u64)? != MAGIC {
            return Err(SnapshotError::Foreign);
        }
        let format = reader.number(4)? as u32;
        if format != FORMAT {
            return Err(SnapshotError::Format(format));
        }
        let [layout, step, state_hash] = [reader.number(8)?, reader.number(8)?, reader.number(8)?];
        let lengths = [reader.number(8)?, reader.number(8)?];
        let (recording, state) = (reader.exactly(lengths[0])?, reader.exactly(lengths[1])?);
        let checksum = reader.checksum.clone().finalize();
        if reader.number(4)? != u64::from(checksum) || !reader.up_to(1)?.is_empty() {
            return Err(SnapshotError::Damaged);
        }
        Ok(Self { layout, step, state_hash, recording, state })
    }
}

struct Reader<'a> {
    file: &'a mut dyn Read,
    checksum: Hasher,
    offset: u64,
}

impl Reader<'_> {
    /// Memory grows with what is there, and not with the length that a damaged header claims.
    fn up_to(&mut self, length: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.offset += (&mut self.file).take(length).read_to_end(&mut bytes)? as u64;
        self.checksum.update(&bytes);
        Ok(bytes)
    }

    fn exactly(&mut self, length: u64) -> Result<Vec<u8>, SnapshotError> {
        let bytes = self.up_to(length)?;
        if bytes.len() as u64 == length { Ok(bytes) } else { Err(SnapshotError::Truncated(self.offset)) }
    }

    /// The least significant byte comes first.
    fn number(&mut self, length: u64) -> Result<u64, SnapshotError> {
        Ok(self.exactly(length)?.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte)))
    }
}
