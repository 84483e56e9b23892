//! `verify`: recomputes every entry of a catalog.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::Limits;
use crate::files::{self, EntryFile};
use crate::hull::Budget;
use crate::verify;

/// Check every entry: each row valid and a facet, none missing, names and sizes right
#[derive(clap::Args)]
pub struct Verify {
    /// The catalog folder
    #[arg(long, value_name = "DIR", default_value = "catalog")]
    catalog: PathBuf,
    /// Also recompute each entry that is small enough with other code
    #[arg(long)]
    with: Option<Peer>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Peer {
    /// cddlib in exact arithmetic, the paper's route; needs the cargo feature `cdd`
    Cdd,
}

impl Verify {
    pub(super) fn run(self, limits: Limits, out: &mut dyn Write) -> Result<()> {
        ensure!(
            self.with.is_none() || cfg!(feature = "cdd"),
            "this build has no cddlib; install libcdd-dev and run `cargo run --release -p mip-formulary-xtask --features cdd -- verify --with cdd`"
        );
        let paths = files::list(&self.catalog, |_| true)?;
        ensure!(!paths.is_empty(), "{}: there are no entries to verify", self.catalog.display());
        let mut failures = 0;
        let mut report = Vec::new();
        for path in &paths {
            match self.check(path, limits) {
                Ok(note) => writeln!(report, "ok {}{note}", path.display())?,
                Err(error) => {
                    eprintln!("error: {error:#}");
                    failures += 1;
                }
            }
        }
        // The verdict outranks a closed pipe.
        let written = out.write_all(&report);
        ensure!(failures == 0, "{failures} of {} entries are wrong", paths.len());
        written?;
        Ok(writeln!(out, "{} entries verified", paths.len())?)
    }

    fn check(&self, path: &Path, limits: Limits) -> Result<&'static str> {
        let entry = files::read(path)?;
        limits.job(path.display(), |budget| {
            verify::entry(&entry, budget)?;
            if self.with.is_some() { compare_with_cdd(&entry, budget) } else { Ok("") }
        })
    }
}

#[cfg(feature = "cdd")]
fn compare_with_cdd(entry: &EntryFile, budget: &Budget) -> Result<&'static str> {
    use crate::embedding::{Embedding, stated_inequalities};
    use crate::hull::general::Description;

    // cddlib takes seconds at these sizes, and hours not far beyond.
    const MAX_NUMBERS: usize = 20_000;
    const MAX_FACETS: usize = 2_000;
    let small = Budget { max_numbers: MAX_NUMBERS, ..budget.clone() };
    let generators = Embedding::of_entry(entry)
        .generators(&small)
        .ok()
        .filter(|_| entry.facets.len() <= MAX_FACETS);
    let Some(generators) = generators else { return Ok(" (skipped by cdd: too large)") };
    let Description { linear, conic } = stated_inequalities(entry);
    let (ours, theirs) = (Description::new(linear, conic), crate::cdd::facets(&generators)?);
    ensure!(
        ours == theirs,
        "cddlib disagrees: it finds {} equations and {} facets, and the file has {} and {}",
        theirs.linear.len(),
        theirs.conic.len(),
        ours.linear.len(),
        ours.conic.len()
    );
    Ok(" (cdd agrees)")
}

#[cfg(not(feature = "cdd"))]
fn compare_with_cdd(_: &EntryFile, _: &Budget) -> Result<&'static str> {
    unreachable!("`run` refuses --with in this build")
}
