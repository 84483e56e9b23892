//! `study`: the paper's size results, recomputed.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;

use super::Limits;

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
    #[cfg(feature = "study")]
    pub(super) fn run(self, limits: Limits, out: &mut dyn Write) -> Result<()> {
        use super::store::{self, Generated};

        let report =
            limits.job("study", |budget| crate::study::run(self.seed, self.quick, budget))?;
        let figure = |(name, text)| Generated { path: self.out.join(name), text };
        let figures: Vec<_> = report.figures.into_iter().map(figure).collect();
        store::write(&figures)?;
        figures.iter().for_each(|figure| eprintln!("wrote {}", figure.path.display()));
        Ok(out.write_all(report.tables.as_bytes())?)
    }

    #[cfg(not(feature = "study"))]
    pub(super) fn run(self, _: Limits, _: &mut dyn Write) -> Result<()> {
        Err(crate::features::Lacks::Study.into())
    }
}
