//! The table that a command works on.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use mip_formulary::Pattern;
use mip_formulary::table::Table;

use crate::flags::{self, ReadingFlags};
use crate::output;

#[derive(clap::Args)]
pub struct Source {
    /// A CSV, TSV, text, xlsx or ods file, or - for standard input
    table: PathBuf,
    /// A surface's diagonals: union-jack (the default), modified-union-jack, k1, upper, lower or best-fit
    #[arg(long)]
    pattern: Option<Pattern>,
    #[command(flatten)]
    flags: ReadingFlags,
}

impl Source {
    pub fn name(&self) -> String {
        if self.table == Path::new("-") {
            "standard input".into()
        } else {
            self.table.display().to_string()
        }
    }

    pub fn load(&self) -> Result<Table> {
        let table =
            self.flags.load(&self.table, self.pattern.clone()).with_context(|| self.name())?;
        flags::messages(&table)
            .for_each(|message| output::tell(format_args!("{}: {message}", self.name())));
        Ok(table)
    }

    pub fn check_is_not(&self, output: Option<&Path>) -> Result<()> {
        let table = self.table.canonicalize().ok().filter(|table| table.is_file());
        let is_table =
            table.is_some() && output.and_then(|output| output.canonicalize().ok()) == table;
        ensure!(
            !is_table,
            "{}: the output would replace the table; choose another file",
            self.name()
        );
        Ok(())
    }
}
