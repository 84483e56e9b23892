//! Reads a table as people save it.
//!
//! [`delimited`] and [`workbook`] turn a file into a [`sheet`] of fields. [`outline`] finds the
//! header and the data among titles and notes, [`long`] and [`matrix`] say which fields are inputs
//! and outputs, [`numbers`] reads those, and [`assemble`] makes the function. At every step, what
//! could be read in two ways is an error that names its place.

mod assemble;
mod delimited;
mod long;
mod matrix;
mod numbers;
mod outline;
mod records;
mod sheet;
mod text;
mod workbook;

use std::fs::File;
use std::path::Path;

use anyhow::{Result, bail, ensure};

use self::outline::Outline;
use self::text::{decode, read_limited};
use crate::{Pattern, Piecewise};

/// The most points in a table.
const MAX_POINTS: usize = 1_000_000;

/// The most fields in a file, and the most values taken from them.
const MAX_FIELDS: usize = 16_000_000;

/// How to read a table, where the file leaves a choice.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Reading the table")]
pub struct TableOptions {
    /// The input columns, by header or by number from 1 [default: all but the outputs]
    #[arg(long, value_name = "COL,…")]
    inputs: Vec<String>,
    /// The output columns [default: the last]
    #[arg(long, value_name = "COL,…")]
    outputs: Vec<String>,
    /// How the table is laid out [default: by its header]
    #[arg(long)]
    layout: Option<Layout>,
    /// The decimal mark, where a number such as 1,234 leaves it open
    #[arg(long)]
    decimal: Option<Decimal>,
    /// What separates the fields [default: whichever gives rows of numbers]
    #[arg(long)]
    delimiter: Option<Delimiter>,
    /// Which value counts where a point is given with different ones
    #[arg(long)]
    duplicates: Option<Duplicates>,
    /// The sheet of a workbook, by name or by number from 1
    #[arg(long)]
    sheet: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Layout {
    /// A row for each point
    Long,
    /// The first input down the side, the second along the top
    Matrix,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Decimal {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Delimiter {
    Tab,
    Semicolon,
    Bar,
    Space,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Duplicates {
    First,
    Last,
    Mean,
}

/// A table that has been read.
#[derive(Debug)]
pub struct Table {
    /// The function that it gives.
    pub function: Piecewise,
    /// The table's name for each input and then each output, or `x1`, `z1` and so on.
    pub labels: Vec<String>,
    /// One line on how the table was understood, and then any warnings.
    pub messages: Vec<String>,
}

impl TableOptions {
    /// Reads a file, or standard input for `-`.
    pub fn load(&self, path: &Path, pattern: Option<Pattern>) -> Result<Table> {
        let bytes = if path == "-" {
            read_limited(std::io::stdin())?
        } else {
            read_limited(File::open(path)?)?
        };
        self.read(&bytes, pattern)
    }

    /// Reads the contents of a file.
    pub fn read(&self, bytes: &[u8], pattern: Option<Pattern>) -> Result<Table> {
        let sheet = if bytes.starts_with(b"PK\x03\x04") {
            ensure!(self.delimiter.is_none(), "--delimiter does not apply to a workbook");
            workbook::read(bytes, self.sheet.as_deref())?
        } else if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            bail!("this is an old or encrypted Excel file; save it as xlsx or CSV");
        } else {
            ensure!(self.sheet.is_none(), "--sheet applies only to a workbook");
            delimited::read(&decode(bytes), self.delimiter)?
        };
        let mut warnings = Vec::new();
        let outline = Outline::find(&sheet, &mut warnings)?;
        let has_columns = !self.inputs.is_empty() || !self.outputs.is_empty();
        let layout = match self.layout {
            Some(Layout::Matrix) if has_columns => {
                bail!("--inputs and --outputs do not apply to --layout matrix")
            }
            Some(layout) => layout,
            None if has_columns => Layout::Long,
            None => matrix::detect(&outline)?,
        };
        let selection = match layout {
            Layout::Long => long::select(&outline, self, &mut warnings)?,
            Layout::Matrix => matrix::select(&outline, &mut warnings)?,
        };
        let records = selection.read(sheet.delimiter, self.decimal)?;
        let (function, shape) =
            assemble::function(&records, self.duplicates, pattern, &mut warnings)?;
        warnings.extend(function.warnings().iter().map(ToString::to_string));

        let summary = format!(
            "read {shape} from {}: {}",
            records.describe_source(&sheet.kind),
            records.describe_roles()
        );
        let messages = [summary]
            .into_iter()
            .chain(warnings.iter().map(|warning| format!("warning: {warning}")))
            .collect();
        Ok(Table { function, labels: records.labels(), messages })
    }
}
