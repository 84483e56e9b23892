//! `eval` and `plot`: a look at a table's function.

use std::path::PathBuf;

use anyhow::{Context, Result};
use mip_formulary::plot;

use crate::output;
use crate::source::Source;

/// Print the outputs at a point, one a line, as the model has them
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  formulary eval pump.csv --at 50\n  formulary eval motor.xlsx --at 3000,450 --pattern upper"
)]
pub struct Eval {
    /// The inputs, with decimal points, separated by commas
    #[arg(long, required = true, value_name = "X1,X2,…", value_delimiter = ',', allow_hyphen_values = true, value_parser = coordinate)]
    at: Vec<f64>,
    #[command(flatten)]
    source: Source,
}

fn coordinate(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite()).ok_or("not a finite number")
}

impl Eval {
    pub fn run(self) -> Result<()> {
        let values = self
            .source
            .load()?
            .function
            .eval(&self.at)
            .with_context(|| format!("{}: --at", self.source.name()))?;
        output::write(None, values.iter().map(|value| format!("{value}\n")).collect::<String>())
    }
}

/// Draw a curve, or a surface as a heat map with its triangles
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  formulary plot pump.csv -o pump.svg\n  formulary plot motor.xlsx --pattern best-fit -o motor.svg"
)]
pub struct Plot {
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE.svg")]
    output: PathBuf,
    #[command(flatten)]
    source: Source,
}

impl Plot {
    pub fn run(self) -> Result<()> {
        self.source.check_is_not(Some(&self.output))?;
        let picture = match self.source.load_with_original()? {
            (table, Some(original)) => plot::comparison(&original, &table.function, &table.labels),
            (table, None) => plot::function(&table.function, &table.labels),
        };
        output::write(Some(&self.output), picture.with_context(|| self.source.name())?)
    }
}
