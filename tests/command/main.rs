//! From a table, through `formulary model`, to the optimum in HiGHS, CBC and SCIP.

#![cfg(all(feature = "cli", feature = "highs"))]

mod options;
#[path = "../solvers/mod.rs"]
mod solvers;
mod units;

use std::process::Command;

use crate::solvers::Question;

/// What `formulary model` printed.
struct Model {
    file: Question,
    warnings: Vec<String>,
}

/// Runs `formulary model` among the fixtures.
fn model(arguments: &str) -> Model {
    let mut command = Command::new(env!("CARGO_BIN_EXE_formulary"));
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures"));
    let output = command.arg("model").args(arguments.split(' ')).output().unwrap();
    let messages = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{messages}");
    let warnings = messages.lines().filter(|line| line.contains("warning: "));
    Model {
        file: Question(String::from_utf8(output.stdout).unwrap()),
        warnings: warnings.map(String::from).collect(),
    }
}

/// The questions whether `z1` can be less than `least` or more than `greatest`.
fn output_range(file: &Question, [least, greatest]: [f64; 2]) -> [(Question, Option<f64>); 2] {
    [(file.minimising("z1"), Some(least)), (file.minimising("- z1"), Some(-greatest))]
}
