//! Reads a function from a table as people keep it: CSV, other text, xlsx or ods.
//!
//! ```
//! use mip_formulary::table::Options;
//!
//! let file = "unit,mw,cost\nA,0,0\nA,100,2400\nB,10,300\nB,70,1000\n";
//! let table = Options::new().r#where("unit", "A").read_from(file.as_bytes())?;
//! assert_eq!(table.function.eval(&[50.0])?, [1200.0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`read`] takes a file that needs no [`Options`]. What could be read in two ways is an [`Error`],
//! whose [`Remedy`]s are the options that settle it. [`Triangulation`] joins points that are
//! already in memory.

// The stages, each of which knows only those before it:
//
//     bytes ─ cells ─▶ Sheet ─ blocks ─▶ Block ─ layout ─▶ Frame ─ points ─▶ Points ─ domain ─▶ Piecewise
mod blocks;
mod cells;
mod domain;
mod layout;
mod points;

mod error;
mod options;
mod remedy;
mod stages;
mod text;
mod triangulation;
mod warning;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use self::cells::Position;
pub use self::error::{Error, ErrorKind};
use self::layout::Head;
pub use self::options::{Decimal, Delimiter, Domain, Duplicates, Layout, Options, Values};
pub use self::remedy::{Remedy, Setting};
pub use self::triangulation::Triangulation;
pub use self::warning::{Warning, WarningKind};
use crate::Piecewise;

type Result<T, E = Error> = std::result::Result<T, E>;

/// The most points in a table.
const MAX_POINTS: usize = 1_000_000;

/// The most fields in a file, and the most values taken from them.
const MAX_FIELDS: usize = 16_000_000;

/// A table that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table {
    /// The function that it gives.
    pub function: Piecewise,
    /// How its inputs were triangulated, or `None` for a curve.
    pub domain: Option<Domain>,
    /// The table's name for each input and then each output, or `x1`, `z1` and so on.
    pub labels: Vec<String>,
    /// One line on how the table was understood.
    pub summary: String,
    /// What may not have been meant as it was read, the function's own warnings included.
    pub warnings: Vec<Warning>,
    inputs: Vec<Head>,
}

impl Table {
    /// Which of the function's inputs, from 0, a column's name or number stands for.
    ///
    /// # Errors
    ///
    /// No input has that name or number, or several have.
    ///
    /// ```
    /// let file = "site,head,flow,power\nA,50,10,4\nA,50,20,9\nA,60,10,5\nA,60,20,11\n";
    /// let table = mip_formulary::table::Options::new().read_from(file.as_bytes())?;
    /// assert_eq!((table.input("head")?, table.input("3")?), (0, 1));
    /// # Ok::<(), mip_formulary::table::Error>(())
    /// ```
    pub fn input(&self, column: &str) -> Result<usize> {
        points::Names::of_inputs(&self.inputs).find(column)
    }
}

/// Reads a file under the default [`Options`].
///
/// # Errors
///
/// As for [`Options::read`].
///
/// ```no_run
/// let pump = mip_formulary::table::read("pump.csv")?.function;
/// # Ok::<(), mip_formulary::table::Error>(())
/// ```
pub fn read(path: impl AsRef<Path>) -> Result<Table> {
    Options::new().read(path)
}

impl Options {
    /// Reads a file. Its contents say whether it is text or a workbook.
    ///
    /// # Errors
    ///
    /// The file cannot be read, is past a limit, holds no function, or could be read in two ways:
    /// see [`ErrorKind`]. The error names the file, the place and the cause.
    ///
    /// ```no_run
    /// use mip_formulary::table::Options;
    ///
    /// let turbine = Options::new().inputs(["wind"]).outputs([2, 4]).read("turbine.xlsx")?.function;
    /// # Ok::<(), mip_formulary::table::Error>(())
    /// ```
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Table> {
        let file = File::open(&path).map_err(Error::io);
        file.and_then(|file| self.read_from(file)).map_err(|error| error.in_file(path.as_ref()))
    }

    /// Reads a file's contents, from memory or from a stream. The [module](self) has an example.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn read_from(&self, source: impl Read) -> Result<Table> {
        let sheet = cells::read(&text::read_limited(source).map_err(Error::io)?, self)?;
        stages::read(&sheet, self)
    }
}

/// The end of a message that gives only the first of `count` cases.
fn and_more(count: usize) -> String {
    if count > 1 { format!(" (and {} more like it)", count - 1) } else { String::new() }
}

/// Such as `1 gap` or `2 gaps`.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first few of some items, for a message.
fn list(items: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 30;
    let rest = if items.len() > SHOWN { ", …" } else { "" };
    items.take(SHOWN).collect::<Vec<_>>().join(", ") + rest
}
