//! Model files. The writers keep to what HiGHS, CBC and GLPK all read alike.

mod json;
mod lp;
mod mps;

use std::fmt;

use crate::names::named;
use crate::{Error, Formulation};

/// CBC takes names of up to 100 characters, which leaves this many for a prefix.
const MAX_PREFIX: usize = 80;

/// A kind of model file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The CPLEX LP format.
    Lp,
    /// Free MPS.
    Mps,
    /// The versioned JSON form that `docs/command-line.md` describes.
    Json,
}

named!(Format { Lp = "lp", Mps = "mps", Json = "json" });

/// A formulation as the text of a file, with an objective of zero. Display it to get the text.
///
/// Every number is written with the fewest digits that read back exactly.
///
/// ```
/// use mip_formulary::{Format, Options, Piecewise};
///
/// let formulation = Piecewise::curve(&[1.0, 2.0, 4.0], &[3.0, 7.0, 2.0])?.formulate(&Options::new())?;
/// let text = formulation.file(Format::Lp).prefix("pump_")?.comment("Head against flow").to_string();
/// assert!(text.contains(" 1 <= pump_x1 <= 4\n"));
/// # Ok::<(), mip_formulary::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ModelFile<'a> {
    formulation: &'a Formulation,
    format: Format,
    prefix: String,
    comments: Vec<String>,
}

impl Formulation {
    /// The formulation as a file. The example of [`ModelFile`] writes one.
    pub fn file(&self, format: Format) -> ModelFile<'_> {
        ModelFile { formulation: self, format, prefix: String::new(), comments: Vec::new() }
    }
}

impl ModelFile<'_> {
    /// Starts the name of every column and row with `prefix`, so that several blocks can share
    /// a model.
    ///
    /// # Errors
    ///
    /// Some solver would misread the names. A prefix is up to 80 letters, digits and `_`, and
    /// does not start with a digit, `e`, `inf` or `nan`.
    pub fn prefix(self, prefix: &str) -> Result<Self, Error> {
        let lower = prefix.to_ascii_lowercase();
        let reason = if !prefix.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
            "may have only letters, digits and _"
        } else if lower.starts_with(|c: char| c.is_ascii_digit())
            || ["e", "inf", "nan"].iter().any(|start| lower.starts_with(start))
        {
            "starts like a number (a digit, e, inf or nan), which LP readers misread; put _ or another letter first"
        } else if prefix.len() > MAX_PREFIX {
            "is longer than 80 characters"
        } else {
            return Ok(Self { prefix: prefix.to_owned(), ..self });
        };
        Err(Error::Prefix { prefix: prefix.to_owned(), reason })
    }

    /// Adds a comment. Whatever the text holds, it stays a comment.
    pub fn comment(mut self, text: &str) -> Self {
        self.comments.push(text.to_owned());
        self
    }

    fn column_name(&self, column: usize) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            write!(f, "{}{}", self.prefix, self.formulation.column(column).role())
        })
    }

    fn row_name(&self, row: usize) -> impl fmt::Display {
        fmt::from_fn(move |f| write!(f, "{}r{}", self.prefix, row + 1))
    }

    /// Xpress reserves the name `sos`.
    fn set_name(&self) -> impl fmt::Display {
        fmt::from_fn(move |f| write!(f, "{}set1", self.prefix))
    }

    /// Writes the comments in short lines that each start with `mark` and a space.
    fn write_comments(&self, f: &mut fmt::Formatter<'_>, mark: char) -> fmt::Result {
        for comment in &self.comments {
            let mut line = String::new();
            for c in comment.chars() {
                if line.len() >= 200 {
                    writeln!(f, "{mark} {}", std::mem::take(&mut line))?;
                }
                line.push(if c.is_control() || c.is_whitespace() { ' ' } else { c });
            }
            writeln!(f, "{mark} {line}")?;
        }
        Ok(())
    }
}

impl fmt::Display for ModelFile<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.format {
            Format::Lp => lp::write(self, f),
            Format::Mps => mps::write(self, f),
            Format::Json => json::write(self, f),
        }
    }
}

/// A number in the fewest digits that read back exactly.
struct Number(f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.abs() {
            0.0 => f.write_str("0"),
            1e-5..1e15 => write!(f, "{}", self.0),
            _ => write!(f, "{:e}", self.0),
        }
    }
}
