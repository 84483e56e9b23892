//! `cargo xtask`: generates, verifies and searches the catalog.

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use anyhow::Result;
use formulary_xtask::commands::Command;
use formulary_xtask::features::Lacks;

fn main() -> ExitCode {
    let outcome = run().map(|()| ExitCode::SUCCESS).or_else(|error| {
        let is_closed_pipe = |error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe;
        if error.downcast_ref().is_some_and(is_closed_pipe) {
            return Ok(ExitCode::SUCCESS);
        }
        error.downcast::<Lacks>()?.hand_over()
    });
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}

fn run() -> Result<()> {
    let command = Command::from_arguments()?;
    let mut out = BufWriter::new(io::stdout().lock());
    let result = command.run(&mut out);
    let flushed = out.flush();
    result.and(flushed.map_err(Into::into))
}
