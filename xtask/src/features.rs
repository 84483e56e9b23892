//! Lets a lean build hand a command over to a build that has the feature for it.
//!
//! `cargo xtask` builds without the default features, so that `generate` does not wait for
//! plotters and the table reader to compile. An installed generator has them.

use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result};

/// Whether this build lacks a default feature, as the one behind `cargo xtask` does.
const IS_LEAN: bool = !cfg!(all(feature = "study", feature = "table"));

/// A command needs a cargo feature that this build lacks. It has done nothing yet.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Lacks {
    /// `study`.
    #[error("this build cannot draw figures; build the generator with `--features study`")]
    Study,
    /// `generate --diagonals TABLE --pattern NAME`.
    #[error("this build cannot read tables; build the generator with `--features table`")]
    Table,
    /// `verify --with cdd`.
    #[error(
        "this build has no cddlib; install libcdd-dev, and then run `cargo xtask verify --with cdd` in a checkout, or install the generator again with `--features cdd`"
    )]
    Cdd,
}

impl Lacks {
    /// Has cargo build the generator with the feature, and run it on this process's arguments.
    /// Only a lean build does so, while its source is still there.
    pub fn hand_over(self) -> Result<ExitCode> {
        let manifest = Path::new(env!("CARGO_MANIFEST_PATH"));
        if !IS_LEAN || !manifest.exists() {
            return Err(self.into());
        }
        let feature = match self {
            Self::Study => "study",
            Self::Table => "table",
            Self::Cdd => "cdd",
        };
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo.arg("--config").arg(manifest.with_file_name("../.cargo/config.toml"));
        cargo.args(["run-lean-xtask", "--features", feature, "--manifest-path"]).arg(manifest);
        replace_process(cargo).with_context(|| format!("cannot run cargo, and {self}"))
    }
}

#[cfg(unix)]
fn replace_process(mut cargo: Command) -> std::io::Result<ExitCode> {
    use std::os::unix::process::CommandExt;
    Err(cargo.arg("--").args(std::env::args_os().skip(1)).exec())
}

#[cfg(not(unix))]
fn replace_process(mut cargo: Command) -> std::io::Result<ExitCode> {
    // Cargo cannot replace this program's file while it runs.
    cargo.arg("--target-dir").arg(std::env::current_exe()?.with_file_name("full"));
    let status = cargo.arg("--").args(std::env::args_os().skip(1)).status()?;
    Ok(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
