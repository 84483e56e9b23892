//! cddlib's text formats: `.ext` for points and rays, `.ine` for inequalities.

use std::io::{self, Write};

use anyhow::{Context, Result, bail, ensure};
use dashu_int::IBig;
use num_traits::Signed;
use rayon::prelude::*;

use crate::hull::Vector;
use crate::hull::general::Description;
use crate::rational::{self, Rational};

/// Reads a V-representation as homogeneous generators. A line becomes two opposite rays, and
/// rays with no point start from the origin.
pub fn read_ext(text: &str) -> Result<Vec<Vector>> {
    let lines = (1_usize..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim_start().starts_with(['*', '%', '#']));
    let mut lines = lines.map(|(number, line)| (number, line.split_whitespace()));
    let mut linearity = Vec::new();
    let rest_of_begin = loop {
        let (line, mut words) = lines.next().context("there is no line `begin`")?;
        match words.next() {
            Some("begin") => break (line, words),
            Some("H-representation") => {
                bail!("line {line}: this is an H-representation; `hull` takes points and rays")
            }
            Some("linearity") => {
                let numbers = words.map(|word| count(line, word)).collect::<Result<Vec<_>>>()?;
                ensure!(
                    numbers.first() == Some(&numbers.len().saturating_sub(1)),
                    "line {line}: `linearity` takes a count, then that many rows"
                );
                linearity.extend(numbers[1..].iter().map(|&row| (line, row)));
            }
            _ => {}
        }
    };
    let mut words = [rest_of_begin]
        .into_iter()
        .chain(lines)
        .flat_map(|(line, words)| words.map(move |word| (line, word)));
    let mut next = || words.next().context("the file stops before `end`");
    let rows = next().and_then(|(line, word)| count(line, word))?;
    let columns = next().and_then(|(line, word)| count(line, word))?;
    let (line, kind) = next()?;
    ensure!(
        matches!(kind, "integer" | "rational" | "real"),
        "line {line}: expected integer, rational or real, found {kind:?}"
    );
    ensure!(rows > 0 && columns > 0, "line {line}: a size of 0 has no hull");

    let mut generators = Vec::new();
    for row in 1..=rows {
        let mut vector = Vec::new();
        for column in 1..=columns {
            let (line, word) = next()?;
            ensure!(
                word != "end",
                "line {line}: `end` comes in row {row}, but the header promises {rows} rows of {columns} numbers"
            );
            let number = rational::parse(word)
                .with_context(|| format!("line {line}, number {column} of row {row}"))?;
            ensure!(
                column > 1 || !number.is_negative(),
                "line {line}: row {row} must start with 1 for a point or 0 for a ray"
            );
            vector.push(number);
        }
        generators.push(rational::to_integers(&vector));
    }
    let (line, word) = next()?;
    ensure!(
        word == "end",
        "line {line}: expected `end` after {rows} rows of {columns} numbers, found {word:?}"
    );
    for (line, row) in linearity {
        ensure!(
            (1..=rows).contains(&row) && generators[row - 1][0].is_zero(),
            "line {line}: `linearity` names row {row}, which is not a ray"
        );
        generators.push(generators[row - 1].iter().map(|entry| -entry).collect());
    }
    if generators.iter().all(|generator| generator[0].is_zero()) {
        generators.push((0..columns).map(|column| IBig::from(column == 0)).collect());
    }
    Ok(generators)
}

fn count(line: usize, word: &str) -> Result<usize> {
    word.parse().ok().with_context(|| format!("line {line}: expected a count, found {word:?}"))
}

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
