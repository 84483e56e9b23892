//! The CPLEX LP format.

use std::fmt::{self, Write};

use super::{ModelFile, Number};

/// A line is broken once it is this long. One more term keeps it under the readers' 255.
const WRAP: usize = 100;

pub(super) fn write(file: &ModelFile<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let formulation = file.formulation;
    file.write_comments(f, '\\')?;
    // GLPK needs a term in the objective.
    writeln!(f, "Minimize\n obj: 0 {}\nSubject To", file.column_name(0))?;
    let mut line = Line { f, text: String::new() };
    for (index, row) in formulation.rows().enumerate() {
        line.push(format_args!(" {}:", file.row_name(index)))?;
        for (column, coefficient) in row.terms() {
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
    for (index, column) in formulation.columns().enumerate() {
        let name = file.column_name(index);
        match (column.lower(), column.upper()) {
            (f64::NEG_INFINITY, f64::INFINITY) => writeln!(line.f, " {name} free")?,
            (lower, f64::INFINITY) => writeln!(line.f, " {} <= {name} <= +inf", Number(lower))?,
            (lower, upper) => {
                writeln!(line.f, " {} <= {name} <= {}", Number(lower), Number(upper))?
            }
        }
    }
    if formulation.size().integers() > 0 {
        writeln!(line.f, "Generals")?;
        for (index, _) in
            formulation.columns().enumerate().filter(|(_, column)| column.is_integer())
        {
            line.push(format_args!(" {}", file.column_name(index)))?;
        }
        line.end()?;
    }
    if let Some(set) = formulation.sos2_set() {
        writeln!(line.f, "SOS")?;
        line.push(format_args!(" {}: S2::", file.set_name()))?;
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
