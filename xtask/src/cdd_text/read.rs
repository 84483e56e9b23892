//! Reads a V-representation, as cddlib and lrs read and write it.

use std::iter::Peekable;

use anyhow::{Context, Result, ensure};
use dashu_int::IBig;
use num_traits::Signed;

use super::remarks::{Line, Remarks, is_comment};
use crate::hull::Vector;
use crate::hull::echelon::to_lowest_terms;
use crate::rational;

/// What a file says.
pub struct Ext {
    /// Homogeneous points and rays, with at least one point. A line is two opposite rays.
    pub generators: Vec<Vector>,
    /// What its writer should know.
    pub warnings: Vec<String>,
}

/// Reads a file. Rays with no point start from the origin.
pub fn read_ext(text: &str) -> Result<Ext> {
    let mut lines = (1..).zip(text.lines()).map(|(number, text)| Line { number, text });
    let mut remarks = Remarks::default();
    let rest_of_begin = remarks.read_head(&mut lines)?;
    let mut body = [rest_of_begin].into_iter().chain(&mut lines).flat_map(Word::all_of).peekable();
    let mut generators = read_matrix(&mut body)?;
    // Whatever follows `end` on its line is a remark too.
    let end = body.next().context(NO_END)?;
    remarks.read_tail([end.rest].into_iter().chain(lines))?;

    let mut is_linear = vec![false; generators.len()];
    for &(line, row) in &remarks.linearity {
        let rows = generators.len();
        ensure!(
            (1..=rows).contains(&row),
            "line {line}: `linearity` names row {row}, but the rows are 1 to {rows}"
        );
        is_linear[row - 1] = true;
    }
    generators = with_lines(generators, &is_linear);
    if generators.iter().all(|generator| generator[0].is_zero()) {
        generators.push((0..generators[0].len()).map(|column| IBig::from(column == 0)).collect());
    }
    Ok(Ext { generators, warnings: remarks.warnings })
}

const NO_END: &str = "the file stops before `end`";

/// A word between `begin` and `end`.
struct Word<'a> {
    text: &'a str,
    /// What follows on its line.
    rest: Line<'a>,
}

impl<'a> Word<'a> {
    /// The words of a line, up to any comment.
    fn all_of(mut rest: Line<'a>) -> impl Iterator<Item = Self> {
        // lrs puts its cobases and slacks among the rows.
        let is_note =
            ["V#", "F#", "slack ineq"].iter().any(|note| rest.text.trim_start().starts_with(note));
        std::iter::from_fn(move || {
            let text = rest.take_word().filter(|_| !is_note)?;
            let word = Self { text, rest };
            (!is_comment(text) || word.is_unknown_count()).then_some(word)
        })
    }

    /// lrs writes its header, `***** 3 rational`, before it knows how many rows will follow.
    fn is_unknown_count(&self) -> bool {
        let mut rest = self.rest.text.split_whitespace();
        self.text.starts_with("**")
            && rest.next().is_some_and(|columns| columns.parse::<usize>().is_ok())
            && rest.next().is_some_and(is_number_type)
    }

    fn is_end(&self) -> bool {
        self.text.eq_ignore_ascii_case("end")
    }

    fn count(&self) -> Result<usize> {
        let Self { text, rest: Line { number, .. } } = self;
        text.parse()
            .ok()
            .with_context(|| format!("line {number}: expected a count, found {text:?}"))
    }
}

fn is_number_type(word: &str) -> bool {
    ["integer", "rational", "real"].iter().any(|kind| word.eq_ignore_ascii_case(kind))
}

/// Reads the header and the rows, and stops at `end`.
fn read_matrix<'a>(words: &mut Peekable<impl Iterator<Item = Word<'a>>>) -> Result<Vec<Vector>> {
    let first = words.next().context(NO_END)?;
    let rows = if first.is_unknown_count() { None } else { Some(first.count()?) };
    let columns = words.next().context(NO_END)?.count()?;
    let Word { text: kind, rest: Line { number: header, .. } } = words.next().context(NO_END)?;
    ensure!(
        is_number_type(kind),
        "line {header}: expected integer, rational or real, found {kind:?}"
    );
    ensure!(rows != Some(0) && columns > 0, "line {header}: a size of 0 has no hull");
    let shape = match rows {
        Some(rows) => format!("{rows} rows of {columns} numbers"),
        None => format!("rows of {columns} numbers"),
    };

    let mut generators = Vec::new();
    let mut last_line = 0;
    loop {
        let next = words.peek().context(NO_END)?;
        let (row, line) = (generators.len() + 1, next.rest.number);
        if rows.map_or(next.is_end(), |rows| row > rows) {
            ensure!(
                next.is_end(),
                "line {line}: expected `end` after {shape}, found {:?}",
                next.text
            );
            ensure!(row > 1, "line {line}: a size of 0 has no hull");
            return Ok(generators);
        }
        // With no count to check them against, only the lines show that a number has been lost.
        ensure!(
            rows.is_some() || line > last_line,
            "line {line}: row {row} starts in the middle of a line, but the header promises {shape}"
        );
        let mut vector = Vec::new();
        for column in 1..=columns {
            let word = words.next().context(NO_END)?;
            let line = word.rest.number;
            ensure!(
                !word.is_end(),
                "line {line}: `end` comes in row {row}, but the header promises {shape}"
            );
            let number = rational::parse(word.text)
                .with_context(|| format!("line {line}, number {column} of row {row}"))?;
            ensure!(
                column > 1 || !number.is_negative(),
                "line {line}: row {row} must start with 1 for a point or 0 for a ray"
            );
            vector.push(number);
            last_line = line;
        }
        generators.push(rational::to_integers(&vector));
    }
}

/// Lets the marked generators take either sign.
fn with_lines(mut generators: Vec<Vector>, is_linear: &[bool]) -> Vec<Vector> {
    // If a point's weight is free, the others need not sum to 1. They become directions from it.
    let free_point =
        (0..generators.len()).find(|&row| is_linear[row] && !generators[row][0].is_zero());
    let apex = free_point.map(|row| generators[row].clone());
    if let Some(apex) = &apex {
        for generator in &mut generators {
            let lead = generator[0].clone();
            generator.iter_mut().zip(apex).for_each(|(x, from)| *x = &*x * &apex[0] - from * &lead);
            to_lowest_terms(generator);
        }
    }
    let linear = generators.iter().zip(is_linear).filter(|(_, is_linear)| **is_linear);
    let opposites: Vec<Vector> = linear.map(|(ray, _)| ray.iter().map(|x| -x).collect()).collect();
    generators.into_iter().chain(opposites).chain(apex).collect()
}
