//! Free MPS.

use std::fmt;

use super::{ModelFile, Number};
use crate::Bound;

pub(super) fn write(file: &ModelFile<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let formulation = file.formulation;
    file.write_comments(f, '*')?;
    // Without FREE, CBC guesses between the fixed and the free form.
    writeln!(f, "NAME {}block FREE\nROWS\n N obj", file.prefix)?;
    for (index, row) in formulation.rows().enumerate() {
        let kind = match row.bound() {
            Bound::Eq => 'E',
            Bound::Ge => 'G',
            Bound::Le => 'L',
        };
        writeln!(f, " {kind} {}", file.row_name(index))?;
    }

    writeln!(f, "COLUMNS")?;
    let mut by_column = vec![Vec::new(); formulation.size().variables()];
    for (index, row) in formulation.rows().enumerate() {
        row.terms().for_each(|(column, coefficient)| by_column[column].push((index, coefficient)));
    }
    let mut among_integers = false;
    for (index, (column, entries)) in formulation.columns().zip(by_column).enumerate() {
        if column.is_integer() != among_integers {
            among_integers = column.is_integer();
            writeln!(f, " MARKER 'MARKER' '{}'", if among_integers { "INTORG" } else { "INTEND" })?;
        }
        let name = file.column_name(index).to_string();
        if entries.is_empty() {
            writeln!(f, " {name} obj 0")?;
        }
        for (row, coefficient) in entries {
            writeln!(f, " {name} {} {}", file.row_name(row), Number(coefficient))?;
        }
    }
    if among_integers {
        writeln!(f, " MARKER 'MARKER' 'INTEND'")?;
    }

    writeln!(f, "RHS")?;
    for (index, row) in formulation.rows().enumerate().filter(|(_, row)| row.rhs() != 0.0) {
        writeln!(f, " RHS {} {}", file.row_name(index), Number(row.rhs()))?;
    }
    // Readers differ on what an unstated bound is, so both are always stated.
    writeln!(f, "BOUNDS")?;
    for (index, column) in formulation.columns().enumerate() {
        let name = file.column_name(index);
        match (column.lower(), column.upper()) {
            (f64::NEG_INFINITY, f64::INFINITY) => writeln!(f, " FR BND {name}")?,
            (f64::NEG_INFINITY, upper) => {
                writeln!(f, " MI BND {name}\n UP BND {name} {}", Number(upper))?
            }
            (lower, f64::INFINITY) => {
                writeln!(f, " LO BND {name} {}\n PL BND {name}", Number(lower))?
            }
            (lower, upper) => {
                writeln!(f, " LO BND {name} {}\n UP BND {name} {}", Number(lower), Number(upper))?
            }
        }
    }
    if let Some(set) = formulation.sos2_set() {
        writeln!(f, "SOS\n S2 SOS {}sos 1", file.prefix)?;
        for (position, column) in (1..).zip(set) {
            writeln!(f, " {} {position}", file.column_name(column))?;
        }
    }
    writeln!(f, "ENDATA")
}
