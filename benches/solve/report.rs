//! The default's lead over the other methods, and the check that all agree.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use anyhow::{Result, ensure};
use mip_formulary::Solver;

use crate::cases::Case;
use crate::methods::Method;
use crate::results::{Run, name};
use crate::solvers::GAP;

/// CBC reports hundredths of a second.
const RESOLUTION: f64 = 0.01;

/// Student's t for a 95% interval, from 1 degree of freedom. Later ones take the last.
const STUDENT: [f64; 12] = [12.71, 4.3, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23, 2.2, 2.18];

/// Another method's time over the default's, on the instances that both ran.
pub struct Lead {
    pub method: Method,
    logarithms: Vec<f64>,
    /// The runs of the other method that were stopped, and so count as faster than they are.
    stopped: usize,
}

impl Lead {
    /// The geometric mean.
    pub fn ratio(&self) -> f64 {
        (self.logarithms.iter().sum::<f64>() / self.logarithms.len() as f64).exp()
    }

    pub fn interval(&self) -> Option<[f64; 2]> {
        let (count, mean) = (self.logarithms.len(), self.ratio().ln());
        let student = STUDENT[count.checked_sub(2)?.min(STUDENT.len() - 1)];
        let squares: f64 = self.logarithms.iter().map(|value| (value - mean).powi(2)).sum();
        let half = student * (squares / (count * (count - 1)) as f64).sqrt();
        Some([mean - half, mean + half].map(f64::exp))
    }
}

impl fmt::Display for Lead {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} {}{:.2}",
            name(&self.method),
            if self.stopped > 0 { "≥" } else { "" },
            self.ratio()
        )?;
        self.interval().map_or(Ok(()), |[low, high]| write!(f, " ({low:.2}–{high:.2})"))
    }
}

/// One case in one solver.
pub struct Comparison {
    pub solver: Solver,
    pub case: Case,
    /// The runs of the default.
    own: Vec<Run>,
    /// Over each other method of ours.
    pub ours: Vec<Lead>,
    pub best_rival: Option<Lead>,
}

pub fn compare(runs: &[Run], solvers: &[Solver]) -> Vec<Comparison> {
    let cases: BTreeSet<Case> = runs.iter().map(|run| run.job.case).collect();
    let pairs = cases.iter().flat_map(|&case| solvers.iter().map(move |&solver| (solver, case)));
    let comparison = |(solver, case): (Solver, Case)| {
        let mut by_method = BTreeMap::<Method, Vec<Run>>::new();
        for &run in runs.iter().filter(|run| (run.job.solver, run.job.case) == (solver, case)) {
            by_method.entry(run.job.method).or_default().push(run);
        }
        let own = by_method.remove(&Method::Default)?;
        let lead = |(method, others): (Method, Vec<Run>)| {
            let logarithm = |run: &Run| run.outcome.seconds.max(RESOLUTION).ln();
            let paired = |other: &Run| {
                Some(
                    logarithm(other)
                        - logarithm(own.iter().find(|run| run.job.seed == other.job.seed)?),
                )
            };
            let stopped = others.iter().filter(|run| run.outcome.optimum.is_none()).count();
            Lead { method, logarithms: others.iter().filter_map(paired).collect(), stopped }
        };
        let (rivals, ours): (Vec<_>, _) =
            by_method.into_iter().map(lead).partition(|lead| lead.method.is_rival());
        let best_rival = rivals.into_iter().min_by(|a, b| a.ratio().total_cmp(&b.ratio()));
        Some(Comparison { solver, case, own, ours, best_rival })
    };
    pairs.filter_map(comparison).collect()
}

pub fn print(comparisons: &[Comparison]) {
    println!(
        "| family | size | solver | default: seconds (stopped/runs) | lead over ours | over the best rival |"
    );
    println!("|---|--:|---|--:|---|---|");
    for Comparison { solver, case, own, ours, best_rival } in comparisons {
        let logarithms = own.iter().map(|run| run.outcome.seconds.max(RESOLUTION).ln());
        let seconds = (logarithms.sum::<f64>() / own.len() as f64).exp();
        let stopped = own.iter().filter(|run| run.outcome.optimum.is_none()).count();
        let ours: Vec<String> = ours.iter().map(Lead::to_string).collect();
        let rival = best_rival.as_ref().map_or("–".into(), Lead::to_string);
        let (family, size, runs, ours) =
            (name(&case.family), case.size, own.len(), ours.join(", "));
        println!(
            "| {family} | {size} | {solver} | {seconds:.2} ({stopped}/{runs}) | {ours} | {rival} |"
        );
    }
}

/// Two optima may differ by the gap, and by what feasibility tolerances add.
pub fn check_agreement(runs: &[Run]) -> Result<()> {
    let (mut firsts, mut compared, mut disputes) = (BTreeMap::new(), 0, Vec::new());
    for run in runs {
        let Some(optimum) = run.outcome.optimum else { continue };
        let instance = (run.job.case, run.job.seed);
        let &mut (first, expected) = firsts.entry(instance).or_insert((run, optimum));
        if (optimum - expected).abs() > 2.0 * GAP * expected.abs() {
            disputes.push(format!("{first}\n{run}"));
        }
        compared += 1;
    }
    ensure!(disputes.is_empty(), "runs disagree on the optimum:\n{}", disputes.join("\n\n"));
    println!("\nAll {compared} finished runs agree on the optima of {} instances.", firsts.len());
    Ok(())
}
