//! `hull`: any V-representation to its H-representation.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;

use super::{Limits, read_text};
use crate::cdd_text::{self, Ext};
use crate::hull::general;

/// Print the equations and facets of the hull of any points and rays, exactly
#[derive(clap::Args)]
pub struct Hull {
    /// A V-representation in the format of cddlib and lrs
    #[arg(value_name = "FILE.ext")]
    file: PathBuf,
}

impl Hull {
    pub(super) fn run(self, limits: Limits, out: &mut dyn Write) -> Result<()> {
        let (columns, description) = limits.job(self.file.display(), |budget| {
            let Ext { generators, warnings } = cdd_text::read_ext(&read_text(&self.file)?)?;
            for warning in warnings {
                eprintln!("warning: {}: {warning}", self.file.display());
            }
            Ok((generators[0].len(), general::facets(generators, budget)?))
        })?;
        Ok(cdd_text::write_ine(out, &description, columns)?)
    }
}
