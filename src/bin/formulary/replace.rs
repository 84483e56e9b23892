//! Replaces a file atomically. The generator compiles this file too.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

const PREFIX: &str = ".tmp";
const RANDOM_LETTERS: usize = 6;

/// New contents for a file, complete on disk beside it. Dropping this leaves the file as it was.
pub struct Replacement {
    /// `None` for a device or pipe, which has been written already.
    staged: Option<(TempPath, PathBuf)>,
}

impl Replacement {
    /// Writes the new contents to a temporary file.
    pub fn stage(
        target: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Self> {
        let fill = |file: &fs::File| {
            let mut buffered = BufWriter::with_capacity(1 << 16, file);
            write(&mut buffered)?;
            buffered.flush()
        };
        let existing = fs::metadata(target).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            fill(&fs::File::options().write(true).open(target)?)?;
            return Ok(Self { staged: None });
        }
        // Replace what a link points to, not the link.
        let target = fs::canonicalize(target).unwrap_or_else(|_| target.to_owned());
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
        // Opened like any new file, so that it gets the usual permissions rather than private ones.
        let create = |path: &Path| fs::File::create_new(path);
        let file = tempfile::Builder::new()
            .prefix(PREFIX)
            .rand_bytes(RANDOM_LETTERS)
            .make_in(folder.unwrap_or(".".as_ref()), create)?;
        if let Some(metadata) = existing {
            file.as_file().set_permissions(metadata.permissions())?;
        }
        fill(file.as_file())?;
        Ok(Self { staged: Some((file.into_temp_path(), target)) })
    }

    /// Whether a file is named as the temporary ones are, which a killed process leaves behind.
    #[allow(dead_code, reason = "only the generator needs it")]
    pub fn is_temporary(path: &Path) -> bool {
        let random = path.file_name().and_then(|name| name.to_str()?.strip_prefix(PREFIX));
        random.is_some_and(|random| {
            random.len() == RANDOM_LETTERS && random.bytes().all(|c| c.is_ascii_alphanumeric())
        })
    }

    /// Puts the new contents in place.
    pub fn commit(self) -> io::Result<()> {
        self.staged.map_or(Ok(()), |(file, target)| Ok(file.persist(target)?))
    }
}
