//! What lies on the plan but is no part of the scene: gauges, and a picture to trace.

use std::fs;
use std::io;
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::fingerprint;
use super::store::{make_private_folder, read_json, remove, write, write_json};
use crate::protocol::{Gauge, Placement, Refused};
use crate::refusal::Outcome;

pub const MOST_PICTURE_BYTES: usize = 32 << 20;

const NOTES: &str = "notes.json";
const PICTURE: &str = "background";

#[derive(Clone)]
pub struct Picture {
    pub bytes: Arc<[u8]>,
    pub media_type: &'static str,
    pub fingerprint: u64,
    pub placement: Option<Placement>,
}

impl Picture {
    /// Takes only formats that cannot hold a script, and tells them by their content.
    pub fn new(bytes: &[u8]) -> Outcome<Self> {
        let media_type = match bytes {
            [0x89, b'P', b'N', b'G', ..] => "image/png",
            [0xff, 0xd8, 0xff, ..] => "image/jpeg",
            [b'G', b'I', b'F', b'8', ..] => "image/gif",
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => "image/webp",
            _ => return Err(Refused::invalid("a background must be a PNG, JPEG, WebP or GIF picture")),
        };
        Ok(Self { bytes: bytes.into(), media_type, fingerprint: fingerprint(bytes), placement: None })
    }
}

#[derive(Clone, Default)]
pub struct Notes {
    pub gauges: Vec<Gauge>,
    pub picture: Option<Picture>,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
struct Written {
    gauges: Vec<Gauge>,
    /// The picture's fingerprint.
    picture: Option<u64>,
    placement: Option<Placement>,
}

impl Notes {
    pub(super) fn read(folder: &Path) -> Self {
        let Written { gauges, picture, placement } = read_json(&folder.join(NOTES)).unwrap_or_default();
        let picture = picture.and_then(|_| Picture::new(&fs::read(folder.join(PICTURE)).ok()?).ok());
        Self { gauges, picture: picture.map(|picture| Picture { placement, ..picture }) }
    }

    /// Writes what differs from the folder's.
    pub(super) fn write(&self, folder: &Path) -> io::Result<()> {
        let earlier: Written = read_json(&folder.join(NOTES)).unwrap_or_default();
        let picture = self.picture.as_ref();
        let written = Written {
            gauges: self.gauges.clone(),
            picture: picture.map(|picture| picture.fingerprint),
            placement: picture.and_then(|picture| picture.placement),
        };
        if written == earlier {
            return Ok(());
        }
        make_private_folder(folder)?;
        match picture {
            Some(picture) if written.picture != earlier.picture => {
                write(&folder.join(PICTURE), &picture.bytes)?
            }
            Some(_) => (),
            None => remove(&folder.join(PICTURE))?,
        }
        match written == Written::default() {
            true => remove(&folder.join(NOTES)),
            false => write_json(&folder.join(NOTES), &written),
        }
    }
}
