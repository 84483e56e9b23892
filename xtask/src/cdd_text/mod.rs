//! cddlib's text formats: `.ext` for points and rays, `.ine` for inequalities.

mod read;
mod remarks;

use std::io::{self, Write};

use dashu_int::IBig;
use rayon::prelude::*;

pub use self::read::{Ext, read_ext};
use crate::hull::Vector;
use crate::hull::general::Description;
use crate::rational::Rational;

/// Writes points and rays, of which there is at least one.
pub fn write_ext(out: &mut dyn Write, generators: &[Vector]) -> io::Result<()> {
    let fractional = |generator: &Vector| generator[0] > IBig::ONE;
    let kind = if generators.iter().any(fractional) { "rational" } else { "integer" };
    writeln!(out, "V-representation\nbegin\n {} {} {kind}", generators.len(), generators[0].len())?;
    for generator in generators {
        let text = if fractional(generator) {
            line(generator.iter().map(|entry| Rational::new(entry.clone(), generator[0].clone())))
        } else {
            line(generator.iter())
        };
        out.write_all(text.as_bytes())?;
    }
    writeln!(out, "end")
}

/// Writes equations and inequalities of `columns` numbers each.
pub fn write_ine(
    out: &mut dyn Write,
    Description { linear, conic }: &Description,
    columns: usize,
) -> io::Result<()> {
    writeln!(out, "H-representation")?;
    if !linear.is_empty() {
        write!(out, "linearity {}{}", linear.len(), line(1..=linear.len()))?;
    }
    writeln!(out, "begin\n {} {columns} integer", linear.len() + conic.len())?;
    for rows in [linear].into_iter().map(Vec::as_slice).chain(conic.chunks(4096)) {
        let lines: Vec<String> =
            rows.par_iter().with_min_len(256).map(|row| line(row.iter())).collect();
        lines.iter().try_for_each(|line| out.write_all(line.as_bytes()))?;
    }
    writeln!(out, "end")
}

fn line(numbers: impl Iterator<Item = impl std::fmt::Display>) -> String {
    use std::fmt::Write;
    let mut text = String::new();
    numbers.for_each(|number| write!(text, " {number}").expect("a string takes any text"));
    text + "\n"
}
