//! `study`: the paper's size results, recomputed.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;

use super::{Limits, store};
use crate::study;

/// Reproduce the paper's size results, as Markdown tables and SVG figures
#[derive(clap::Args)]
pub struct Study {
    /// The folder for the figures
    #[arg(long, value_name = "DIR", default_value = "target/study")]
    out: PathBuf,
    /// The seed of the samples and searches
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Take a fiftieth of the samples, and search only the smallest cases
    #[arg(long)]
    quick: bool,
}

impl Study {
    pub(super) fn run(self, limits: Limits, out: &mut dyn Write) -> Result<()> {
        let report = limits.job("study", |budget| study::run(self.seed, self.quick, budget))?;
        let figures: Vec<_> =
            report.figures.into_iter().map(|(name, svg)| (self.out.join(name), svg)).collect();
        store::compare_or_write(&figures, false, "cargo xtask study")?;
        figures.iter().for_each(|(path, _)| eprintln!("wrote {}", path.display()));
        Ok(out.write_all(report.tables.as_bytes())?)
    }
}
