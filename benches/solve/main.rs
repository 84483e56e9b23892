//! Solve times of our formulations and their rivals, in HiGHS, SCIP and CBC.
//!
//! `cargo bench --bench solve [-- --help]`. It needs `cbc`, and a `python3` with highspy and
//! PySCIPOpt.

mod cases;
mod methods;
mod models;
mod plot;
mod problem;
mod public;
mod report;
mod results;
mod rivals;
mod solvers;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::sync::Mutex;

use anyhow::{Result, ensure};
use clap::{Parser, ValueEnum};
use mip_formulary::Solver;

use crate::cases::{Case, Family};
use crate::methods::Method;
use crate::models::Model;
use crate::results::{Results, Run};

/// Solves each case by each method, and prints the default's lead. A model that is in the results
/// file is not solved again, so a run can be interrupted, and resumed after a change.
#[derive(Parser)]
struct Arguments {
    /// Only the smallest cases on one seed, from scratch, to show that the benchmark works.
    #[arg(long)]
    tiny: bool,
    #[arg(long, value_delimiter = ',')]
    families: Vec<Family>,
    #[arg(long, value_delimiter = ',')]
    sizes: Vec<usize>,
    /// [default: the default, the released default and the rivals]
    #[arg(long, value_delimiter = ',')]
    methods: Vec<Method>,
    #[arg(long = "solver", value_delimiter = ',', default_value = "highs,scip,cbc")]
    solvers: Vec<Solver>,
    /// The folder of Huchette and Vielma's instances. Without it they are left out.
    #[arg(long, value_name = "DIR")]
    instances: Option<PathBuf>,
    /// Seeds below 1000 are for tuning. The public instances are taken in their own order, from 1.
    #[arg(long, default_value_t = 1000)]
    first_seed: u64,
    #[arg(long, default_value_t = 10)]
    seeds: u64,
    /// CPU seconds for each solve.
    #[arg(long, default_value_t = 20.0)]
    limit: f64,
    /// A rival is stopped at this many times the default's time, and counts as having taken that.
    #[arg(long, default_value_t = 2.0)]
    cap: f64,
    /// Instances at a time. With 0, only the runs so far are reported.
    #[arg(long, default_value_t = 2)]
    jobs: usize,
    /// Where the results file and the plot go.
    #[arg(long, default_value = concat!(env!("CARGO_TARGET_TMPDIR"), "/solve"))]
    out: PathBuf,
    /// Passed by cargo.
    #[arg(long, hide = true)]
    bench: bool,
}

/// A rival gets at least this many seconds, whatever the cap.
const LEAST_LIMIT: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Job {
    solver: Solver,
    case: Case,
    method: Method,
    seed: u64,
}

impl Arguments {
    /// The jobs of each instance, the default first. They run back to back, so that a slow spell
    /// of the machine falls on all alike.
    fn instances(&self) -> Vec<Vec<Job>> {
        fn is_wanted<T: PartialEq>(wanted: &[T], item: &T) -> bool {
            wanted.is_empty() || wanted.contains(item)
        }
        let mut cases = if self.tiny { Case::tiny() } else { Case::all() };
        cases.retain(|case| {
            is_wanted(&self.families, &case.family) && is_wanted(&self.sizes, &case.size)
        });
        let mut methods = Method::value_variants().to_vec();
        methods.retain(|&method| match self.methods[..] {
            [] => self.tiny || method <= Method::Released || method.is_rival(),
            _ => self.methods.contains(&method),
        });
        let mut instances = Vec::new();
        for round in 0..if self.tiny { 1 } else { self.seeds } {
            for &case in &cases {
                let seed = round + if case.family.is_public() { 1 } else { self.first_seed };
                let is_there = |all: &PathBuf| public::folder(all, case, seed).exists();
                if case.family.is_public() && !self.instances.as_ref().is_some_and(is_there) {
                    continue;
                }
                for &solver in &self.solvers {
                    let allowed =
                        methods.iter().filter(|&&method| case.family.allows(method, solver));
                    instances
                        .push(allowed.map(|&method| Job { solver, case, method, seed }).collect());
                }
            }
        }
        instances
    }

    fn run(&self, job: Job, results: &Mutex<Results>) -> Result<()> {
        let results = || results.lock().expect("no worker panics");
        let mut limit = self.limit;
        if job.method.is_rival() && !self.tiny {
            if results().is_hopeless(job) {
                return Ok(());
            }
            let default = results().find(Job { method: Method::Default, ..job });
            limit = default
                .map_or(limit, |run| (self.cap * run.outcome.seconds).max(LEAST_LIMIT).min(limit));
        }
        let text = Model::build(job, self.instances.as_deref())?.to_string();
        let mut digest = DefaultHasher::new();
        text.hash(&mut digest);
        let model = digest.finish() as u32;
        let known = results().known(job, model, limit);
        let outcome = known.map_or_else(|| solvers::solve(job.solver, &text, limit), Ok)?;
        let run = Run { job, model, outcome };
        eprintln!("{run}");
        results().add(run)
    }
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let scratch = tempfile::tempdir()?;
    let folder = if arguments.tiny { scratch.path() } else { &arguments.out };
    std::fs::create_dir_all(folder)?;
    let results = Mutex::new(Results::open(&folder.join("solve.csv"))?);

    let instances = arguments.instances();
    let queue = Mutex::new(instances.iter());
    let work = || -> Result<()> {
        loop {
            let Some(jobs) = queue.lock().expect("no worker panics").next() else { return Ok(()) };
            jobs.iter().try_for_each(|&job| arguments.run(job, &results))?;
        }
    };
    std::thread::scope(|scope| {
        let workers: Vec<_> = (0..arguments.jobs).map(|_| scope.spawn(work)).collect();
        workers.into_iter().try_for_each(|worker| worker.join().expect("no worker panics"))
    })?;

    let results = results.into_inner()?;
    let runs: Vec<Run> = instances.iter().flatten().filter_map(|&job| results.find(job)).collect();
    ensure!(runs.iter().any(|run| run.outcome.gap < 1.0), "no run found a solution");
    let comparisons = report::compare(&runs, &arguments.solvers);
    report::print(&comparisons, &arguments.solvers);
    std::fs::write(folder.join("solve.svg"), plot::leads(&comparisons, &arguments.solvers)?)?;
    report::check_agreement(&runs)
}
