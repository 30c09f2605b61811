//! The one folder in which pages may read and write.

use std::path::{Component, Path, PathBuf};
use std::{env, fs, io};

use crowdsmith_formats::write_atomically;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::fingerprint;
use crate::protocol::{Cause, Refused};
use crate::refusal::{Outcome, require};

/// For a scene or a plan that a page uploads.
pub const MOST_SCENE_BYTES: usize = 256 << 20;

/// A file in the folder, as the studio last read or wrote it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SceneFile {
    pub name: String,
    fingerprint: u64,
}

impl SceneFile {
    pub fn new(name: &str, bytes: &[u8]) -> Self {
        Self { name: name.into(), fingerprint: fingerprint(bytes) }
    }
}

/// Its path has no links in it.
pub struct Folder(PathBuf);

impl Folder {
    /// The folder of a file and the file's name in it. For no file, or a pipe, it is the working folder.
    pub fn of(file: Option<&Path>) -> io::Result<(Self, Option<String>)> {
        let file = file.and_then(|file| fs::canonicalize(file).ok()).filter(|file| file.is_file());
        match file.as_ref().and_then(|file| file.parent().zip(file.file_name())) {
            Some((folder, name)) => Ok((Self(folder.into()), name.to_str().map(Into::into))),
            None => Ok((Self(fs::canonicalize(env::current_dir()?)?), None)),
        }
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn read(&self, name: &str) -> Outcome<Vec<u8>> {
        let path = self.resolve(name)?;
        let unreadable = |cause| Refused::invalid(format!("{name} cannot be read: {cause}"));
        let size = fs::metadata(&path).map_err(unreadable)?.len();
        require(size <= crowdsmith_scene::limits::FILE_SIZE, &format!("{name} is larger than 1 GiB"))?;
        fs::read(path).map_err(unreadable)
    }

    /// Writes a file whole or not at all. Unless told to overwrite, it replaces only the content that is `known`.
    pub fn write(
        &self,
        name: &str,
        text: &str,
        known: Option<&SceneFile>,
        overwrite: bool,
    ) -> Outcome<SceneFile> {
        let path = self.resolve(name)?;
        if !overwrite && path.exists() {
            let (bytes, known) = (self.read(name)?, known.filter(|known| known.name == name));
            let objection = match known {
                None => Some("exists already"),
                Some(known) if known.fingerprint != fingerprint(&bytes) => {
                    Some("has changed on disk since it was opened")
                }
                Some(_) => has_comments(&bytes).then_some("has comments, which saving over it would drop"),
            };
            objection.map_or(Ok(()), |objection| {
                Err(Refused::new(Cause::Conflict, format!("{name} {objection}")))
            })?;
        }
        write_atomically(path, |file| file.write_all(text.as_bytes())).map_err(Refused::failed)?;
        Ok(SceneFile::new(name, text.as_bytes()))
    }

    /// Where a name really leads, which is a plain file inside the folder or the place for a new one.
    fn resolve(&self, name: &str) -> Outcome<PathBuf> {
        let outside = || {
            Refused::new(
                Cause::Forbidden,
                format!("{name} is outside the scene's folder, {}", self.0.display()),
            )
        };
        if !Path::new(name).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
        {
            return Err(outside());
        }
        require(!name.contains(char::is_control), "a file's name cannot hold control characters")?;
        // Part by part, so that the answer tells nothing of what lies beyond a link that leads out.
        let mut path = self.0.clone();
        for part in Path::new(name).components() {
            require(path.is_dir(), &format!("the folder for {name} does not exist"))?;
            path.push(part);
            if path.symlink_metadata().is_ok() {
                path = fs::canonicalize(&path)
                    .ok()
                    .filter(|real| real.starts_with(&self.0))
                    .ok_or_else(outside)?;
            }
        }
        require(path.is_file() || !path.exists(), &format!("{name} is not a plain file"))?;
        Ok(path)
    }
}

fn has_comments(bytes: &[u8]) -> bool {
    let has_marks = || bytes.windows(2).any(|pair| pair == b"//" || pair == b"/*");
    has_marks() && serde_json::from_slice::<IgnoredAny>(bytes).is_err()
}
