//! Puts questions to HiGHS, CBC and SCIP through LP files.
//!
//! It needs `cbc`, and a `python3` with highspy and PySCIPOpt, which `.ci/run` installs.

#![allow(dead_code, reason = "each test program uses a part")]

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Solver {
    Highs,
    Cbc,
    Scip,
}

pub const SOLVERS: [Solver; 3] = [Solver::Highs, Solver::Cbc, Solver::Scip];

/// An LP file, to which a test adds rows and an objective as a user would.
#[derive(Clone, Debug)]
pub struct Question(pub String);

/// The least objective, or the solver's word for why there is none.
pub type Answer = Result<f64, String>;

impl Question {
    pub fn new(file: impl Display) -> Self {
        Self(file.to_string())
    }

    pub fn with_row(&self, row: impl Display) -> Self {
        Self(self.0.replacen("\nBounds\n", &format!("\n t{}: {row}\nBounds\n", self.0.len()), 1))
    }

    /// Fixes a variable by its bounds, in place of those it had.
    pub fn with_bounds(&self, name: &str, value: f64) -> Self {
        let is_its_own = |line: &str| {
            line.contains(&format!(" <= {name} <= ")) || line == format!(" {name} free")
        };
        let fixed = format!(" {value:e} <= {name} <= {value:e}");
        let lines = self.0.lines().map(|line| if is_its_own(line) { &fixed } else { line });
        Self(lines.flat_map(|line| [line, "\n"]).collect())
    }

    pub fn minimising(&self, objective: impl Display) -> Self {
        let (before, rest) = self.0.split_once(" obj:").unwrap();
        Self(format!("{before} obj: {objective}\n{}", rest.split_once('\n').unwrap().1))
    }
}

impl Solver {
    /// Answers many questions at once, since Python is slow to start.
    pub fn answer(self, questions: &[Question]) -> Vec<Answer> {
        let folder = tempfile::tempdir().unwrap();
        let files: Vec<PathBuf> =
            (0..questions.len()).map(|index| folder.path().join(format!("{index}.lp"))).collect();
        files.iter().zip(questions).for_each(|(file, text)| std::fs::write(file, &text.0).unwrap());
        let name = match self {
            Self::Cbc => return files.iter().map(|file| by_cbc(file)).collect(),
            Self::Highs => "highs",
            Self::Scip => "scip",
        };
        let script = ["-c", include_str!("solve.py"), name];
        let output = Command::new("python3").args(script).args(&files).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let text = String::from_utf8(output.stdout).unwrap();
        let results = text.lines().filter_map(|line| line.strip_prefix("result "));
        let answers: Vec<Answer> =
            results.map(|line| line.parse().map_err(|_| line.into())).collect();
        assert_eq!(answers.len(), questions.len());
        answers
    }
}

fn by_cbc(file: &Path) -> Answer {
    let (text, binary) = (file.with_extension("txt"), file.with_extension("bin"));
    let mut command = Command::new("cbc");
    command.arg(file).args(["solve", "solution"]).arg(&text).arg("saveSolution").arg(&binary);
    command.output().expect("cbc");
    let report = std::fs::read_to_string(text).unwrap_or_default().to_lowercase();
    if !report.starts_with("optimal") {
        return Err(report.split(" - ").next().unwrap().into());
    }
    // The text has eight digits. The binary form has two counts, and then the objective in full.
    Ok(f64::from_ne_bytes(std::fs::read(binary).unwrap()[8..16].try_into().unwrap()))
}

/// Asserts that every solver finds each least objective, or no solution where it is `None`.
#[track_caller]
pub fn assert_optima(cases: &[(Question, Option<f64>)]) {
    let questions: Vec<Question> = cases.iter().map(|(question, _)| question.clone()).collect();
    for solver in SOLVERS {
        for (answer, (question, expected)) in solver.answer(&questions).into_iter().zip(cases) {
            let agrees = match (&answer, expected) {
                (Ok(found), Some(right)) => (found - right).abs() <= 1e-3 + 1e-9 * right.abs(),
                (Err(status), None) => status.contains("infeasible"),
                _ => false,
            };
            assert!(agrees, "{solver:?} found {answer:?}, not {expected:?}, in\n{}", question.0);
        }
    }
}
