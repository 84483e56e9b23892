//! Sheets made from others: transposed, without hidden cells, or with merged cells filled in.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::{Field, Kind, Position, Row, Sheet};
use crate::table::{Error, MAX_FIELDS, Result, and_more};

/// Cells of a workbook that are shown as one.
pub struct Merge {
    pub first: Position,
    pub last: Position,
}

impl Sheet {
    /// Some of its rows as columns, less the comments and titles.
    pub fn transposed(&self, rows: &[Row<'_>]) -> Result<Self> {
        let mut turned = Self::new(format!("{}, transposed", self.name), self.delimiter);
        let start = rows.iter().position(|row| row.has_values()).unwrap_or(0);
        let mut cells = Vec::new();
        let mut above: Option<Row<'_>> = None;
        for (index, &row) in rows.iter().enumerate().filter(|(_, row)| !row.is_comment()) {
            let is_title = if index < start || self.is_space_separated() {
                !row.has_values()
            } else {
                row.fields().len() == 1
            };
            if is_title {
                above = None;
                continue;
            }
            match above.replace(row).filter(|_| !row.follows_blank()) {
                Some(above) if self.is_space_separated() => check_same_length(above, row)?,
                // An empty column keeps two tables apart, as the title or the blank line did.
                None if !cells.is_empty() => turned.lines_of_columns.push(row.line() - 1),
                _ => {}
            }
            turned.lines_of_columns.push(row.line());
            let column = turned.lines_of_columns.len();
            cells.extend(row.fields().map(|field| (Position::new(field.column, column), field)));
        }
        turned.filled_with(cells)
    }

    /// The hidden rows and columns that have a value, if any has.
    pub fn describe_hidden(&self) -> Option<String> {
        if self.hidden_rows.is_empty() && self.hidden_columns.is_empty() {
            return None;
        }
        let (mut rows, mut columns) = (Vec::new(), Vec::new());
        for field in self.rows().flat_map(Row::values) {
            rows.extend(Some(field.at.line()).filter(|line| covers(&self.hidden_rows, line)));
            columns.extend(Some(field.column).filter(|at| covers(&self.hidden_columns, at)));
        }
        let describe = |(what, mut places): (&str, Vec<usize>)| {
            places.sort_unstable();
            places.dedup();
            Some(format!("the hidden {what} {}{}", places.first()?, and_more(places.len())))
        };
        let parts = [("row", rows), ("column", columns)].into_iter().filter_map(describe);
        parts.reduce(|rows, columns| format!("{rows} and {columns}"))
    }

    pub fn without_hidden(&self) -> Result<Self> {
        let mut shown = Self::new(self.name.clone(), self.delimiter);
        for row in self.rows() {
            if !covers(&self.hidden_rows, &row.line()) {
                for field in row.fields().filter(|at| !covers(&self.hidden_columns, &at.column)) {
                    shown.push(field.at, field.text, Some(field.kind))?;
                }
            }
            shown.occupy(row.line());
            if row.is_comment() {
                shown.comment_out(row.line());
            }
        }
        Ok(shown)
    }

    /// Repeats each merged cell down its rows. Across columns it is repeated only as a value in
    /// the body of a table: anywhere else it is a title, or just a wide cell.
    pub(super) fn with_merges(self, merges: &[Merge]) -> Result<Self> {
        if merges.is_empty() {
            return Ok(self);
        }
        let fields = self.rows().flat_map(Row::fields);
        let mut cells: Vec<_> = fields.map(|field| (field.at, field)).collect();
        let numeric: HashSet<usize> =
            self.rows().flat_map(Row::numbers).map(|at| at.column).collect();
        let (mut area, mut shared_header) = (0_usize, None);
        for Merge { first, last } in merges {
            let Some(row) = self.row(first.line()) else { continue };
            let field = row.get(first.column());
            let below = |column| self.row(last.line() + 1).map(|row| row.get(column).kind);
            let is_in_body = field.kind.is_number()
                && row.values().next().is_some_and(|value| value.column < field.column)
                && self.row(first.line().saturating_sub(1)).is_some_and(Row::has_values)
                && below(first.column()) != Some(Kind::Text);
            let ends = [first.column(), last.column()];
            let heads_numbers = ends[0] < ends[1]
                && ends.iter().all(|&end| below(end).is_some_and(Kind::is_number));
            if heads_numbers && !is_in_body && row.fields().len() > 1 {
                shared_header.get_or_insert(*first);
            }
            let right = if is_in_body { last.column() } else { first.column() };
            let (lines, columns) = (first.line()..last.line() + 1, first.column()..right + 1);
            area = area.saturating_add(lines.len().saturating_mul(columns.len()));
            Error::check_limit(area, MAX_FIELDS, "merged cells")?;
            // A line that has nothing else only makes the cell taller.
            for line in lines.filter(|&line| !field.text.is_empty() && self.row(line).is_some()) {
                let filled =
                    columns.clone().filter(|at| *at == field.column || numeric.contains(at));
                cells.extend(filled.map(|column| (Position::new(line, column), field)));
            }
        }
        let mut filled = Self::new(self.name.clone(), None).filled_with(cells)?;
        (filled.hidden_rows, filled.hidden_columns) = (self.hidden_rows, self.hidden_columns);
        filled.shared_header = shared_header;
        Ok(filled)
    }

    /// Adds cells given in any order. Of two in one place, the later counts.
    fn filled_with(mut self, mut cells: Vec<(Position, Field<'_>)>) -> Result<Self> {
        cells.sort_by_key(|&(at, _)| at);
        for same in cells.chunk_by(|a, b| a.0 == b.0) {
            let (at, field) = same[same.len() - 1];
            self.push_cell(at, field.text, Some(field.kind))?;
        }
        Ok(self)
    }

    /// Adds a workbook's cell, where only `# ` in the first column starts a comment.
    pub(super) fn push_cell(&mut self, at: Position, text: &str, kind: Option<Kind>) -> Result<()> {
        self.push(at, text, kind)?;
        if at.column() == 1 && text.starts_with("# ") {
            self.comment_out(at.line());
        }
        Ok(())
    }
}

/// Whether one of some ascending ranges has a place.
fn covers(ranges: &[RangeInclusive<usize>], place: &usize) -> bool {
    let next = ranges.partition_point(|range| range.end() < place);
    ranges.get(next).is_some_and(|range| range.contains(place))
}

fn check_same_length(above: Row<'_>, row: Row<'_>) -> Result<()> {
    let (short, long) =
        if row.last().column < above.last().column { (row, above) } else { (above, row) };
    if short.last().column == long.last().column {
        return Ok(());
    }
    Err(short.get(long.last().column).missing_between_spaces())
}
