//! Solve times of our formulations and their rivals, with HiGHS on one thread.
//!
//! `cargo bench --features highs --bench solve [-- --help]`

mod cases;
mod report;
mod results;
mod rivals;
mod solvers;

use std::path::PathBuf;
use std::sync::Mutex;

use anyhow::{Result, ensure};
use clap::Parser;

use crate::cases::{Case, Family};
use crate::results::{Results, Run};
use crate::rivals::Method;
use crate::solvers::Solver;

/// Solves each case by each method, and prints tables. A run that is in the results file is not
/// made again, so delete that file after a change to the library.
#[derive(Parser)]
struct Arguments {
    /// Only the smallest cases on one seed, from scratch, to show that the benchmark works.
    #[arg(long)]
    tiny: bool,
    #[arg(long, value_delimiter = ',')]
    families: Vec<Family>,
    #[arg(long, value_delimiter = ',')]
    sizes: Vec<usize>,
    #[arg(long, value_delimiter = ',')]
    methods: Vec<Method>,
    #[arg(long, default_value = "highs")]
    solver: Solver,
    /// The published figures start at 0, and tuning starts at 100.
    #[arg(long, default_value_t = 0)]
    first_seed: u64,
    /// How many seeds [default: 10, or 3 on 32×32 grids].
    #[arg(long)]
    seeds: Option<u64>,
    /// Seconds for each solve [default: 40, or 100 on 32×32 grids].
    #[arg(long)]
    limit: Option<f64>,
    /// Solves at a time. With 0, only the runs so far are reported.
    #[arg(long, default_value_t = 2)]
    jobs: usize,
    /// Where the results file and the plot go.
    #[arg(long, default_value = concat!(env!("CARGO_TARGET_TMPDIR"), "/solve"))]
    out: PathBuf,
    /// Passed by cargo.
    #[arg(long, hide = true)]
    bench: bool,
}

/// A case, a method and a seed.
type Job = (Case, Method, u64);

impl Arguments {
    fn jobs(&self) -> Vec<Job> {
        fn is_wanted<T: PartialEq>(wanted: &[T], item: &T) -> bool {
            wanted.is_empty() || wanted.contains(item)
        }
        let mut jobs = Vec::new();
        for case in if self.tiny { Case::tiny() } else { Case::all() } {
            if !is_wanted(&self.families, &case.family) || !is_wanted(&self.sizes, &case.size) {
                continue;
            }
            let usual = if case.is_largest_grid() { 3 } else { 10 };
            let seeds = if self.tiny { 1 } else { self.seeds.unwrap_or(usual) };
            // The methods take turns, so a slow spell of the machine falls on all alike.
            for seed in self.first_seed..self.first_seed + seeds {
                let methods = case.methods().filter(|method| is_wanted(&self.methods, method));
                jobs.extend(methods.map(|method| (case, method, seed)));
            }
        }
        jobs
    }

    fn limit(&self, case: Case) -> f64 {
        self.limit.unwrap_or(if case.is_largest_grid() { 100.0 } else { 40.0 })
    }
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let scratch = tempfile::tempdir()?;
    let folder = if arguments.tiny { scratch.path() } else { &arguments.out };
    std::fs::create_dir_all(folder)?;
    let stem = folder.join(results::name(&arguments.solver));
    let results = Mutex::new(Results::open(&stem.with_extension("csv"))?);

    let jobs = arguments.jobs();
    let queue = Mutex::new(jobs.iter().copied());
    let work = || -> Result<()> {
        loop {
            let Some(job) = queue.lock().unwrap().next() else { return Ok(()) };
            let (case, method, seed) = job;
            if results.lock().unwrap().needs(job, arguments.limit(case)) {
                let problem = case.model(seed, method)?;
                let outcome = arguments.solver.solve(problem, arguments.limit(case))?;
                let run = Run { job, outcome };
                eprintln!("{run}");
                results.lock().unwrap().add(run)?;
            }
        }
    };
    std::thread::scope(|scope| {
        let workers: Vec<_> = (0..arguments.jobs).map(|_| scope.spawn(work)).collect();
        workers.into_iter().try_for_each(|worker| worker.join().unwrap())
    })?;

    let results = results.into_inner().unwrap();
    let runs: Vec<Run> = jobs.iter().filter_map(|&job| results.find(job)).collect();
    ensure!(runs.iter().any(|run| run.outcome.optimum.is_some()), "nothing was solved");
    report::tables(&runs);
    std::fs::write(stem.with_extension("svg"), report::plot(&runs)?)?;
    report::check_agreement(&runs)
}
