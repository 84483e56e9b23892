//! Reads the chosen fields as numbers, under one decimal mark for the whole table.

use anyhow::{Context, Result, bail, ensure};

use super::numbers::{Kind, parse};
use super::sheet::{Field, Position};
use super::{Decimal, Delimiter};
use crate::Role;
use crate::limits::HUGE;

/// An input or an output, with its field in each record.
pub struct Series<'a> {
    pub name: Option<String>,
    /// Where it is in the file.
    pub place: String,
    pub fields: Vec<Field<'a>>,
}

/// The inputs and then the outputs of a table. A record is a row, or one value of a matrix.
pub struct Selection<'a> {
    pub series: Vec<Series<'a>>,
    pub inputs: usize,
    pub is_matrix: bool,
    /// Ends a message that another choice of columns or layout might settle.
    pub hint: String,
}

pub struct Records<'a> {
    pub selection: Selection<'a>,
    /// For each series its values, with NaN for a blank output.
    pub values: Vec<Vec<f64>>,
    decimal: Decimal,
}

impl<'a> Selection<'a> {
    pub fn read(
        mut self,
        delimiter: Option<Delimiter>,
        given: Option<Decimal>,
    ) -> Result<Records<'a>> {
        // A row may hold only columns that were not chosen.
        let records = 0..self.series[0].fields.len();
        let is_used: Vec<_> = records
            .map(|record| {
                self.series.iter().any(|series| series.fields[record].kind != Kind::Blank)
            })
            .collect();
        for series in &mut self.series {
            let mut is_used = is_used.iter();
            series.fields.retain(|_| is_used.next() == Some(&true));
        }
        let decimal = given.map_or_else(|| self.decimal(delimiter), Ok)?;
        let mut values = Vec::new();
        for (index, series) in self.series.iter().enumerate() {
            let read = |field: &Field<'_>| match field.kind {
                Kind::Blank if index >= self.inputs => Ok(f64::NAN),
                Kind::Blank => {
                    bail!("{}: an input is blank, and only an output may be{}", field.at, self.hint)
                }
                _ => {
                    number(*field, decimal).map_err(|error| anyhow::anyhow!("{error}{}", self.hint))
                }
            };
            values.push(series.fields.iter().map(read).collect::<Result<_>>()?);
        }
        Ok(Records { selection: self, values, decimal })
    }

    /// The mark that some number proves, where no other number proves the opposite.
    fn decimal(&self, delimiter: Option<Delimiter>) -> Result<Decimal> {
        let (mut point, mut comma, mut open) = (None, None, None);
        for series in &self.series {
            let texts = series.fields.iter().filter(|field| field.kind == Kind::Number);
            // `1.250` is a decimal unless the file looks European, or its column has such as `750`.
            let has_hundreds = texts.clone().any(|field| {
                field.text.len() == 3 && field.text.bytes().all(|byte| byte.is_ascii_digit())
            });
            let doubts_points = delimiter == Some(Delimiter::Semicolon) || has_hundreds;
            for field in
                texts.filter(|field| field.text.contains(['.', ',']) || !field.text.is_ascii())
            {
                match (parse(field.text, Decimal::Point), parse(field.text, Decimal::Comma)) {
                    (Some(_), None) => point = point.or(Some(field)),
                    (None, Some(_)) => comma = comma.or(Some(field)),
                    (Some(a), Some(b)) if a != b && (doubts_points || a.abs() > b.abs()) => {
                        open = open.or(Some((field, a, b)))
                    }
                    _ => {}
                }
            }
        }
        match (point, comma, open) {
            (Some(point), Some(comma), _) => bail!(
                "{}: {:?} has a decimal comma, but {:?} at {} has a decimal point; make them agree, or pass --decimal to find the odd ones",
                comma.at,
                comma.text,
                point.text,
                point.at
            ),
            (None, None, Some((field, a, b))) => {
                bail!(
                    "{}: {:?} could be {a} or {b}; pass --decimal point for the first, or --decimal comma for the second",
                    field.at,
                    field.text
                )
            }
            (_, Some(_), _) => Ok(Decimal::Comma),
            _ => Ok(Decimal::Point),
        }
    }
}

fn number(field: Field<'_>, decimal: Decimal) -> Result<f64> {
    let Field { at, text, kind } = field;
    ensure!(
        kind.is_number(),
        "{at}: {text:?} is not a finite number; give the bare number, or leave it blank if it is missing"
    );
    let mark = if kind == Kind::Typed { Decimal::Point } else { decimal };
    let value = parse(text, mark)
        .with_context(|| format!("{at}: {text:?} is not a number under the --decimal given"))?;
    ensure!(
        value.abs() < HUGE,
        "{at}: {text:?} is too large, since solvers refuse {HUGE:e} or more; use larger units"
    );
    // Adding zero turns −0 into 0, so that the two sort together.
    Ok(value + 0.0)
}

impl Records<'_> {
    pub fn inputs(&self) -> usize {
        self.selection.inputs
    }

    pub fn position(&self, series: usize, record: usize) -> Position {
        self.selection.series[series].fields[record].at
    }

    fn role(&self, series: usize) -> Role {
        series.checked_sub(self.inputs()).map_or(Role::Input(series), Role::Output)
    }

    pub fn labels(&self) -> Vec<String> {
        let label = |(index, series): (usize, &Series<'_>)| {
            series.name.clone().unwrap_or_else(|| self.role(index).to_string())
        };
        self.selection.series.iter().enumerate().map(label).collect()
    }

    pub fn describe(&self, series: usize) -> String {
        let Series { name, place, .. } = &self.selection.series[series];
        name.as_ref().map_or(place.clone(), |name| format!("{name:?} ({place})"))
    }

    pub fn describe_roles(&self) -> String {
        let roles = (0..self.values.len())
            .map(|series| format!("{} = {}", self.role(series), self.describe(series)));
        roles.collect::<Vec<_>>().join(", ")
    }

    pub fn describe_source(&self, kind: &str) -> String {
        let layout = if self.selection.is_matrix { "a matrix" } else { "long form" };
        format!(
            "{layout} in {kind}{}",
            if self.decimal == Decimal::Comma { " with decimal commas" } else { "" }
        )
    }
}
