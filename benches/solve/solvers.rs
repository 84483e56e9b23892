//! Runs a solver on one thread, to a relative gap of 10⁻⁴.

#![allow(unsafe_code, reason = "the highs crate neither reads the node count nor writes files")]

use std::ffi::{CString, c_char, c_int, c_void};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
use highs::{HighsModelStatus, Model, RowProblem, Sense};

pub const GAP: f64 = 1e-4;

unsafe extern "C" {
    fn Highs_getInt64InfoValue(highs: *const c_void, name: *const c_char, to: *mut i64) -> c_int;
    fn Highs_writeModel(highs: *mut c_void, path: *const c_char) -> c_int;
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Solver {
    Highs,
    /// Needs the command `cbc`.
    Cbc,
}

#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    /// The limit, if that ran out.
    pub seconds: f64,
    pub nodes: i64,
    /// `None` if the time ran out.
    pub optimum: Option<f64>,
}

impl Solver {
    pub fn solve(self, problem: RowProblem, limit: f64) -> Result<Outcome> {
        let model = problem.optimise(Sense::Minimise);
        let start = Instant::now();
        let (nodes, optimum) = match self {
            Self::Highs => highs(model, limit),
            Self::Cbc => cbc(model, limit),
        }?;
        let seconds = if optimum.is_some() { start.elapsed().as_secs_f64() } else { limit };
        Ok(Outcome { seconds, nodes, optimum })
    }
}

fn highs(mut model: Model, limit: f64) -> Result<(i64, Option<f64>)> {
    model.set_option("threads", 1);
    model.set_option("time_limit", limit);
    model.set_option("mip_rel_gap", GAP);
    let solved = model.solve();
    let mut nodes = 0;
    // SAFETY: the solver, the name and the target all outlive the call.
    let status =
        unsafe { Highs_getInt64InfoValue(solved.as_ptr(), c"mip_node_count".as_ptr(), &mut nodes) };
    ensure!(status >= 0, "HiGHS gave no node count");
    match solved.status() {
        HighsModelStatus::Optimal => Ok((nodes, Some(solved.objective_value()))),
        HighsModelStatus::ReachedTimeLimit => Ok((nodes, None)),
        status => bail!("HiGHS ended with {status:?}"),
    }
}

fn cbc(mut model: Model, limit: f64) -> Result<(i64, Option<f64>)> {
    let file = tempfile::Builder::new().suffix(".mps").tempfile()?;
    let path = CString::new(file.path().as_os_str().as_encoded_bytes())?;
    // SAFETY: the solver and the path both outlive the call.
    let status = unsafe { Highs_writeModel(model.as_mut_ptr(), path.as_ptr()) };
    ensure!(status >= 0, "HiGHS could not write {path:?}");
    let settings = ["sec", &limit.to_string(), "ratio", &GAP.to_string(), "solve"];
    let output = Command::new("cbc").arg(file.path()).args(settings).output().context("cbc")?;
    let log = String::from_utf8_lossy(&output.stdout);
    let figure = |label: &str| {
        let word = log.split_once(label).and_then(|(_, rest)| rest.split_whitespace().next());
        word.with_context(|| format!("CBC printed no {label:?}:\n{log}"))
    };
    let optimum = match figure("Result - ")? {
        "Optimal" => Some(figure("Objective value:")?.parse()?),
        "Stopped" => None,
        _ => bail!("CBC found no optimum:\n{log}"),
    };
    Ok((figure("Enumerated nodes:")?.parse()?, optimum))
}
