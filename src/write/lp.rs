//! The CPLEX LP format.

use std::fmt::{self, Write};

use super::{ModelFile, Number};

/// A line is broken once it is this long. One more term keeps it under the readers' 255.
const WRAP: usize = 100;

pub(super) fn write(file: &ModelFile<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    file.write_comments(f, '\\')?;
    // GLPK needs a term in the objective.
    let term = file.columns().next().map(|_| format!(" 0 {}", file.column_name(0)));
    writeln!(f, "Minimize\n obj:{}\nSubject To", term.unwrap_or_default())?;
    let mut line = Line { f, text: String::new() };
    for (index, row) in file.rows().enumerate() {
        line.push(format_args!(" {}:", file.row_name(index)))?;
        // Two ports of one name can cancel, and a row needs a term.
        let placeholder = row.columns().is_empty().then_some((0, 0.0));
        for (column, coefficient) in row.terms().chain(placeholder) {
            let (sign, name) =
                (if coefficient < 0.0 { '-' } else { '+' }, file.column_name(column));
            match coefficient.abs() {
                1.0 => line.push(format_args!(" {sign} {name}"))?,
                size => line.push(format_args!(" {sign} {} {name}", Number(size)))?,
            }
        }
        line.push(format_args!(" {} {}", row.sense(), Number(row.rhs())))?;
        line.end()?;
    }

    writeln!(line.f, "Bounds")?;
    for (index, column) in file.columns().enumerate() {
        let name = file.column_name(index);
        match (column.lower(), column.upper()) {
            (f64::NEG_INFINITY, f64::INFINITY) => writeln!(line.f, " {name} free")?,
            (lower, f64::INFINITY) => writeln!(line.f, " {} <= {name} <= +inf", Number(lower))?,
            (lower, upper) => {
                writeln!(line.f, " {} <= {name} <= {}", Number(lower), Number(upper))?
            }
        }
    }
    if file.columns().any(|column| column.is_integer()) {
        writeln!(line.f, "Generals")?;
        for (index, _) in file.columns().enumerate().filter(|(_, column)| column.is_integer()) {
            line.push(format_args!(" {}", file.column_name(index)))?;
        }
        line.end()?;
    }
    for (index, (name, set)) in file.sos2_sets().enumerate() {
        line.f.write_str(if index == 0 { "SOS\n" } else { "" })?;
        line.push(format_args!(" {name}: S2::"))?;
        for (position, column) in (1..).zip(set) {
            line.push(format_args!(" {}:{position}", file.column_name(column)))?;
        }
        line.end()?;
    }
    writeln!(line.f, "End")
}

struct Line<'a, 'b> {
    f: &'a mut fmt::Formatter<'b>,
    text: String,
}

impl Line<'_, '_> {
    fn push(&mut self, piece: fmt::Arguments<'_>) -> fmt::Result {
        if self.text.len() >= WRAP {
            self.end()?;
            self.text.push_str("  ");
        }
        self.text.write_fmt(piece)
    }

    fn end(&mut self) -> fmt::Result {
        writeln!(self.f, "{}", self.text)?;
        self.text.clear();
        Ok(())
    }
}
