//! `model`, `eval` and `plot`: what can be made of a table.

use std::path::PathBuf;

use anyhow::{Context, Result};
use mip_formulary::{Bound, Format, Method, Options};

use crate::source::Source;
use crate::{output, picture};

/// Write a table's function as a block of a mixed-integer model, on x1, x2, … and z1, …
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  formulary model pump.csv -o pump.lp
  formulary model boiler.csv --inputs load --outputs fuel --bound ge --switch --prefix boiler_
  formulary model motor.xlsx --pattern best-fit --format json")]
pub struct Model {
    /// lp, mps or json [default: by the output's extension, or lp]
    #[arg(long)]
    format: Option<Format>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// eq for z = f(x), ge for z ≥ f(x), or le for z ≤ f(x)
    #[arg(long, default_value_t)]
    bound: Bound,
    /// Add a binary `on`; at 0 the inputs and the function are 0
    #[arg(long)]
    switch: bool,
    /// logarithmic, zigzag, unary, incremental, multiple-choice, disaggregated-binary, disaggregated-unary or native-sos2 [default: the fastest for the table's shape]
    #[arg(long, value_name = "NAME")]
    method: Option<Method>,
    /// Start every name with this, so that several blocks can share a model
    #[arg(long, value_name = "TEXT", default_value = "")]
    prefix: String,
    #[command(flatten)]
    source: Source,
}

impl Model {
    pub fn run(self) -> Result<()> {
        self.source.check_is_not(self.output.as_deref())?;
        let table = self.source.load()?;
        let options = Options::new().bound(self.bound).switch(self.switch);
        let options = self.method.into_iter().fold(options, Options::method);
        let formulation = table.function.formulate(&options).with_context(|| self.source.name())?;
        // Those of the function have been told already.
        for warning in &formulation.warnings()[table.function.warnings().len()..] {
            output::tell(format_args!("{}: warning: {warning}", self.source.name()));
        }
        let by_extension =
            || self.output.as_ref()?.extension()?.to_str()?.to_lowercase().parse().ok();
        let mut file = formulation
            .file(self.format.or_else(by_extension).unwrap_or(Format::Lp))
            .prefix(&self.prefix)?;
        for (column, label) in formulation.columns().zip(&table.labels) {
            file = file.comment(&format!("{}{}: {label}", self.prefix, column.role()));
        }
        output::write(self.output.as_deref(), file.comment(&formulation.size().to_string()))
    }
}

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
        let table = self.source.load()?;
        output::write(
            Some(&self.output),
            picture::function(&table.function, &table.labels)
                .with_context(|| self.source.name())?,
        )
    }
}
