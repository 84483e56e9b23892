//! Tables one above another.
//!
//! Blank lines, comments and titles break the data into runs. A run starts a new table if it is
//! headed as the first was, or if it covers inputs that the table above already has. So pages,
//! remarks and the scans of a grid leave a table whole.

use std::collections::HashSet;
use std::ops::Range;

use super::heading::template;
use super::{Block, core_columns};
use crate::table::Options;
use crate::table::cells::{Field, Kind, Row, is_monotone};

/// Only this many rows above a run count as its heading.
pub const HEADING_ROWS: usize = 8;

/// Rows of data with nothing between them, as indices.
struct Run {
    heading: Range<usize>,
    data: Range<usize>,
}

struct Stack<'a, 'b> {
    rows: &'b [Row<'a>],
    /// The columns of the data. The first holds the first input.
    core: Vec<usize>,
}

/// The parts of a block from top to bottom.
pub fn split<'a>(block: Block<'a>, options: &Options) -> Vec<Block<'a>> {
    let stack = Stack { rows: &block.rows, core: core_columns(&block.rows) };
    let runs = stack.runs();
    if runs.len() < 2 {
        return vec![Block { above: runs.first().map_or(0, |run| run.data.start), ..block }];
    }
    // A choice among duplicates says that the runs are measurements of one function.
    let may_overlap = options.duplicates.is_some() && options.block.is_none();
    let mut starts = vec![true];
    let (mut opening, mut reach) = (&runs[0], stack.reach(&runs[0]));
    for (previous, run) in runs.iter().zip(&runs[1..]) {
        let own = stack.reach(run);
        let overlaps = reach.zip(own).is_some_and(|(a, b)| a.low < b.high && b.low < a.high);
        let is_apart = stack.is_told_apart(previous, run);
        let is_new = stack.has_new_header(opening, run)
            || !is_apart && stack.is_titled_like(opening, run)
            || !may_overlap && (stack.starts_again(opening, run) || !is_apart && overlaps);
        starts.push(is_new);
        (opening, reach) = if is_new { (run, own) } else { (opening, Reach::union(reach, own)) };
    }

    // A heading that starts one table starts one wherever it stands.
    let templates = |run| stack.heading(run).iter().map(|&row| template(row)).collect::<Vec<_>>();
    let later = runs.iter().zip(&starts).skip(1);
    let known: HashSet<_> =
        later.filter(|(_, is_new)| **is_new).map(|(run, _)| templates(run)).collect();
    let is_known = |run| {
        let has_number = |row: &Row<'_>| row.label().contains(|c: char| c.is_ascii_digit());
        !known.is_empty()
            && stack.heading(run).iter().any(has_number)
            && known.contains(&templates(run))
    };
    let firsts: Vec<&Run> = runs
        .iter()
        .zip(starts)
        .filter(|&(run, is_new)| is_new || is_known(run))
        .map(|(run, _)| run)
        .collect();

    let ends = firsts[1..].iter().map(|run| run.heading.start).chain([block.rows.len()]);
    let part = |(run, end): (&&Run, usize)| {
        let rows = block.rows[run.heading.start..end].to_vec();
        Block { offset: block.offset, ..Block::new(rows, run.heading.len()) }
    };
    firsts.iter().zip(ends).map(part).collect()
}

impl<'a> Stack<'a, '_> {
    fn runs(&self) -> Vec<Run> {
        let Some(&side) = self.core.first() else { return Vec::new() };
        let first = self.rows.iter().find(|row| row.has_values());
        let has_blank_corner = first.is_some_and(|row| row.get(side).kind == Kind::Blank);
        let is_full = |row: Row<'_>| match row.get(side).kind {
            Kind::Text => false,
            Kind::Blank => row.has_values() && !has_blank_corner,
            Kind::Garbled => row.is_numeric(),
            _ => row.has_values(),
        };
        let Some(start) = self.rows.iter().position(|&row| is_full(row)) else { return Vec::new() };
        // A number on its own is a point with no output, unless one like it heads the first run.
        let heading = self.rows[..start].iter().rev().take(HEADING_ROWS);
        let titles: HashSet<_> = heading.map(|&row| template(row)).collect();
        let is_point = |row: Row<'_>| {
            !row.is_comment() && row.get(side).kind.is_number() && !titles.contains(&template(row))
        };

        let mut runs = vec![Run { heading: 0..start, data: start..start + 1 }];
        for (index, &row) in self.rows.iter().enumerate().skip(start + 1) {
            if is_full(row) || is_point(row) {
                let last = runs.len() - 1;
                let end = runs[last].data.end;
                if end == index && !row.follows_blank() {
                    runs[last].data.end += 1;
                } else {
                    runs.push(Run { heading: end..index, data: index..index + 1 });
                }
            }
        }
        runs
    }

    fn heading(&self, run: &Run) -> &[Row<'a>] {
        let rows = &self.rows[run.heading.clone()];
        &rows[rows.len().saturating_sub(HEADING_ROWS)..]
    }

    fn data(&self, run: &Run) -> &[Row<'a>] {
        &self.rows[run.data.clone()]
    }

    /// The rows of a heading that say something, nearest first.
    fn titles(&self, run: &Run) -> impl Iterator<Item = Row<'a>> + Clone {
        let rows = self.heading(run).iter().rev().copied();
        rows.filter(|&row| !row.is_comment() && filled(row) > 0)
    }

    fn is_repeated(&self, opening: &Run, row: Row<'_>) -> bool {
        let is_page = row.first().text.to_lowercase().starts_with("page");
        is_page || self.heading(opening).iter().any(|&known| known.reads_as(row))
    }

    /// Whether a run has other names over its columns, or another top of a matrix.
    fn has_new_header(&self, opening: &Run, run: &Run) -> bool {
        let is_matrix = self.titles(opening).any(Row::has_values);
        let is_header = |row: Row<'_>| {
            let is_named = |&column: &usize| row.get(column).kind == Kind::Text;
            is_matrix && row.has_values()
                || self.core.len() > 1
                    && self.core.iter().all(is_named)
                    && !row.sheet().is_space_separated()
        };
        self.titles(run).any(|row| is_header(row) && !self.is_repeated(opening, row))
    }

    /// Whether a run has a heading of the same build as the table above, but in other words.
    fn is_titled_like(&self, opening: &Run, run: &Run) -> bool {
        let resemble = |a: Row<'_>, b: Row<'_>| {
            // Between spaces, a remark of several words looks like any title or header.
            let same_start = a.first().text == b.first().text || template(a) == template(b);
            let same_build = (filled(a) > 1) == (filled(b) > 1);
            a.values().count().min(2) == b.values().count().min(2)
                && if a.sheet().is_space_separated() { same_start } else { same_build }
        };
        let mut above = self.titles(opening);
        self.titles(run).all(|row| above.next().is_some_and(|known| resemble(row, known)))
            && self.titles(run).any(|row| !self.is_repeated(opening, row))
    }

    /// Whether a run starts at the same point as the table above, with another value.
    fn starts_again(&self, opening: &Run, run: &Run) -> bool {
        let (a, b) = (self.data(opening)[0], self.data(run)[0]);
        let same = |column: &usize| a.get(*column).text == b.get(*column).text;
        let Some((last, inputs)) = self.core.split_last() else { return false };
        let same_labels =
            a.fields().take_while(|field| field.column < *last).all(|f| same(&f.column));
        inputs.len() > 1
            && run.data.len() > 1
            && inputs.iter().all(same)
            && same_labels
            && !same(last)
    }

    /// Whether a column has one value throughout a run, and another throughout the next.
    fn is_told_apart(&self, previous: &Run, run: &Run) -> bool {
        let (above, below) = (self.data(previous), self.data(run));
        let is_constant = |rows: &[Row<'_>], field: Field<'_>| {
            let is_ditto = |text: &str| text.is_empty() && field.column < self.core[0];
            let texts = rows.iter().map(|row| row.get(field.column).text);
            !field.text.is_empty()
                && texts.into_iter().all(|text| text == field.text || is_ditto(text))
        };
        let tells = |field: Field<'_>| {
            let other = above[0].get(field.column);
            other.text != field.text && is_constant(below, field) && is_constant(above, other)
        };
        above.len().max(below.len()) > 1
            && below[0].fields().len() > 2
            && below[0].fields().any(tells)
    }

    /// The range of a run's first column, if that is sorted as a curve's input or a matrix's side.
    fn reach(&self, run: &Run) -> Option<Reach> {
        let side = |skip| self.data(run)[skip..].iter().map(|row| row.get(self.core[0]));
        let values = |skip| side(skip).filter_map(Field::estimate);
        let skip = if self.core.len() > 2 {
            // The corner of a matrix may be any number.
            (0..2).find(|&skip| is_monotone(side(skip)))?
        } else {
            (values(0).is_sorted() || values(0).rev().is_sorted()).then_some(0)?
        };
        let (first, last) = (values(skip).next()?, values(skip).next_back()?);
        (first != last).then(|| Reach { low: first.min(last), high: first.max(last) })
    }
}

#[derive(Clone, Copy)]
struct Reach {
    low: f64,
    high: f64,
}

impl Reach {
    fn union(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        a.into_iter()
            .chain(b)
            .reduce(|a, b| Self { low: a.low.min(b.low), high: a.high.max(b.high) })
    }
}

fn filled(row: Row<'_>) -> usize {
    row.fields().filter(|field| field.kind != Kind::Blank).count()
}
