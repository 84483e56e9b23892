//! Runs a solver on one thread, to a relative gap of 10⁻⁴, and takes its CPU time.

use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail};
use mip_formulary::Solver;

pub const GAP: f64 = 1e-4;

/// The signal that ends `solve.py` at its limit.
const SIGPROF: i32 = 27;

#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    /// The limit, if that ran out.
    pub seconds: f64,
    pub nodes: u64,
    /// `None` if the time ran out.
    pub optimum: Option<f64>,
}

pub fn solve(solver: Solver, text: &str, limit: f64) -> Result<Outcome> {
    let file = tempfile::Builder::new().suffix(".lp").tempfile()?;
    std::fs::write(&file, text)?;
    let outcome = match solver {
        Solver::Cbc => by_cbc(file.path(), limit, text.contains("\nSOS\n")),
        _ => by_python(solver, file.path(), limit),
    }?;
    let out_of_time = Outcome { seconds: limit, nodes: 0, optimum: None };
    Ok(outcome.filter(|outcome| outcome.seconds <= limit).unwrap_or(out_of_time))
}

fn by_python(solver: Solver, file: &Path, limit: f64) -> Result<Option<Outcome>> {
    let mut command = Command::new("python3");
    command.args(["-c", include_str!("solve.py"), &solver.to_string()]).arg(file);
    command.args([limit, GAP].map(|number| number.to_string())).env("OPENBLAS_NUM_THREADS", "1");
    let output = command.output().context("python3")?;
    if output.status.signal() == Some(SIGPROF) {
        return Ok(None);
    }
    let log = String::from_utf8_lossy(&output.stdout);
    let result = log.lines().find_map(|line| line.strip_prefix("result ")).unwrap_or_default();
    let [seconds, nodes, optimum] = result.split(' ').collect::<Vec<_>>()[..] else {
        bail!("{solver} found no optimum:\n{}", String::from_utf8_lossy(&output.stderr));
    };
    let nodes = nodes.parse().unwrap_or(0);
    Ok(Some(Outcome { seconds: seconds.parse()?, nodes, optimum: Some(optimum.parse()?) }))
}

fn by_cbc(file: &Path, limit: f64, has_sets: bool) -> Result<Option<Outcome>> {
    let settings = ["sec", &limit.to_string(), "ratio", &GAP.to_string(), "solve"];
    // CBC 2.10 crashes in strong branching on SOS sets.
    let for_sets = ["strong", "0"].into_iter().filter(|_| has_sets);
    let output =
        Command::new("cbc").arg(file).args(for_sets).args(settings).output().context("cbc")?;
    let log = String::from_utf8_lossy(&output.stdout);
    let figure = |label: &str| {
        let word = log.split_once(label).and_then(|(_, rest)| rest.split_whitespace().next());
        word.with_context(|| format!("CBC printed no {label:?}:\n{log}"))
    };
    let seconds: f64 = figure("Total time (CPU seconds):")?.parse()?;
    // Stopped in its preprocessing, CBC can call a model infeasible.
    if seconds >= limit || figure("Result - ")? == "Stopped" {
        return Ok(None);
    }
    let (nodes, optimum) =
        (figure("Enumerated nodes:")?.parse()?, figure("Objective value:")?.parse()?);
    Ok(Some(Outcome { seconds, nodes, optimum: Some(optimum) }))
}
