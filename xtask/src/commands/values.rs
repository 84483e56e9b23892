//! The diagonals that a table's values call for, in builds with and without the table reader.

use std::path::Path;

use anyhow::Result;

use crate::diagonals::Diagonals;

/// How the values choose a square's diagonal.
#[derive(Clone, Copy)]
pub enum Rule {
    Upper,
    Lower,
    BestFit,
}

/// How to read a table.
#[derive(Default, PartialEq, clap::Args)]
#[cfg_attr(
    not(feature = "table"),
    command(
        after_help = "With --pattern, --diagonals also takes the table options of `formulary model`."
    )
)]
pub struct Values {
    #[cfg(feature = "table")]
    #[command(flatten)]
    flags: crate::table::TableFlags,
}

impl Values {
    #[cfg(feature = "table")]
    pub fn diagonals(&self, path: &Path, rule: Rule) -> Result<Diagonals> {
        use mip_formulary::{Diagonal, Pattern};

        let pattern = match rule {
            Rule::Upper => Pattern::Upper,
            Rule::Lower => Pattern::Lower,
            Rule::BestFit => Pattern::BestFit,
        };
        let function = self.flags.load(path, pattern)?;
        let (Some(diagonals), Some([_, second])) = (function.diagonals(), function.axes()) else {
            anyhow::bail!("the table is not a grid of two inputs");
        };
        let n = second.len() - 1;
        Ok(Diagonals::from_fn(diagonals.len() / n, n, |i, j| {
            diagonals[i * n + j] == Diagonal::Falling
        }))
    }

    #[cfg(not(feature = "table"))]
    pub fn diagonals(&self, _: &Path, _: Rule) -> Result<Diagonals> {
        Err(crate::features::Lacks::Table.into())
    }
}
