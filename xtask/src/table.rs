//! Reads a table of values, under the same flags as the `formulary` command.

#[path = "../../src/bin/formulary/flags.rs"]
mod flags;

use std::path::Path;

use anyhow::Result;
use mip_formulary::{Pattern, Piecewise};

use self::flags::ReadingFlags;

/// How to read a table.
#[derive(Default, PartialEq, clap::Args)]
pub struct TableFlags {
    #[command(flatten)]
    flags: ReadingFlags,
}

impl TableFlags {
    /// The table's function. How it was read goes to standard error.
    pub fn load(&self, path: &Path, pattern: Pattern) -> Result<Piecewise> {
        let table = self.flags.load(path, Some(pattern))?;
        flags::messages(&table).for_each(|message| eprintln!("{}: {message}", path.display()));
        Ok(table.function)
    }
}
