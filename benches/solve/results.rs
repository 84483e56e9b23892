//! The results file, to which each run is appended as it ends.

use std::fmt;
use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::Job;
use crate::cases::Case;
use crate::solvers::Outcome;

const HEADER: &str = "family,size,method,seed,seconds,nodes,optimum\n";

#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub job: Job,
    pub outcome: Outcome,
}

/// The name of a value on the command line.
pub fn name(value: &impl ValueEnum) -> String {
    value.to_possible_value().expect("no value is hidden").get_name().to_owned()
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ((Case { family, size }, method, seed), outcome) = (self.job, self.outcome);
        write!(f, "{},{size},{},{seed},", name(&family), name(&method))?;
        write!(f, "{:.3},{},", outcome.seconds, outcome.nodes)?;
        outcome.optimum.map_or(Ok(()), |optimum| write!(f, "{optimum}"))
    }
}

impl Run {
    fn parse(line: &str) -> Option<Self> {
        let [family, size, method, seed, seconds, nodes, optimum] =
            line.split(',').collect::<Vec<_>>().try_into().ok()?;
        let case =
            Case { family: ValueEnum::from_str(family, false).ok()?, size: size.parse().ok()? };
        let optimum = if optimum.is_empty() { None } else { Some(optimum.parse().ok()?) };
        Some(Self {
            job: (case, ValueEnum::from_str(method, false).ok()?, seed.parse().ok()?),
            outcome: Outcome {
                seconds: seconds.parse().ok()?,
                nodes: nodes.parse().ok()?,
                optimum,
            },
        })
    }
}

pub struct Results {
    file: File,
    runs: Vec<Run>,
}

impl Results {
    pub fn open(path: &Path) -> Result<Self> {
        let mut file = File::options().read(true).append(true).create(true).open(path)?;
        let mut text = String::new();
        file.read_to_string(&mut text)?;
        // An interruption may have cut the last line short.
        text.truncate(text.rfind('\n').map_or(0, |end| end + 1));
        file.set_len(text.len() as u64)?;
        if text.is_empty() {
            file.write_all(HEADER.as_bytes())?;
        }
        let parse = |line| Run::parse(line).with_context(|| format!("{}: {line}", path.display()));
        Ok(Self { file, runs: text.lines().skip(1).map(parse).collect::<Result<_>>()? })
    }

    pub fn add(&mut self, run: Run) -> Result<()> {
        self.runs.push(run);
        Ok(self.file.write_all(format!("{run}\n").as_bytes())?)
    }

    pub fn find(&self, job: Job) -> Option<Run> {
        self.runs.iter().rfind(|run| run.job == job).copied()
    }

    /// Whether a job is still to be done. A method is dropped from a family once it has timed out
    /// twice on this size or a smaller one, and never finished there.
    pub fn needs(&self, job: Job, limit: f64) -> bool {
        let (Case { family, size }, method, _) = job;
        let is_hopeless = |size| {
            let runs = || {
                self.runs
                    .iter()
                    .filter(|run| (run.job.0, run.job.1) == (Case { family, size }, method))
            };
            runs().count() >= 2 && runs().all(|run| run.outcome.optimum.is_none())
        };
        let is_done = |run: Run| run.outcome.optimum.is_some() || run.outcome.seconds >= limit;
        !self.find(job).is_some_and(is_done) && !(1..=size).any(is_hopeless)
    }
}
