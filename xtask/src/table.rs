//! Reads a table of values, under the same flags as the `formulary` command.

use std::path::Path;

use anyhow::Result;
use mip_formulary::table::TableOptions;
use mip_formulary::{Pattern, Piecewise};

/// How to read a table.
#[derive(Default, PartialEq, clap::Args)]
pub struct TableFlags {
    #[command(flatten)]
    options: TableOptions,
}

impl TableFlags {
    /// The table's function. How it was read goes to standard error.
    pub fn load(&self, path: &Path, pattern: Pattern) -> Result<Piecewise> {
        let table = self.options.load(path, Some(pattern))?;
        table.messages.iter().for_each(|message| eprintln!("{}: {message}", path.display()));
        Ok(table.function)
    }
}
