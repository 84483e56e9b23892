//! The second stage: finds the tables of a sheet, and which of them are wanted.

mod axes;
mod beside;
mod heading;
mod runs;
mod stacked;

use std::collections::BTreeMap;

pub use self::axes::Axes;
pub use self::heading::Key;
use self::runs::HEADING_ROWS;
use super::cells::{Kind, Row};
use super::{Error, ErrorKind, Options, Remedy, Result, Setting};

/// One table of a sheet.
pub struct Block<'a> {
    /// Its heading, and then its data and any notes.
    pub rows: Vec<Row<'a>>,
    /// How many of the rows are above the data.
    pub above: usize,
    /// How many columns of the sheet are left of it, where it stands beside another.
    pub offset: usize,
    /// The axes of a matrix that has none of its own.
    pub axes: Option<Axes<'a>>,
    /// The number above it, where that is its first input.
    pub key: Option<Key<'a>>,
}

impl<'a> Block<'a> {
    fn new(rows: Vec<Row<'a>>, above: usize) -> Self {
        Self { rows, above, offset: 0, axes: None, key: None }
    }

    pub fn heading(&self) -> &[Row<'a>] {
        &self.rows[..self.above]
    }

    /// Its title, which is what a neighbour lacks, and its place.
    fn describe(&self, neighbour: &Self) -> String {
        let is_title = |row: &&Row<'_>| {
            row.numbers().nth(1).is_none()
                && !neighbour
                    .heading()
                    .iter()
                    .rev()
                    .take(HEADING_ROWS)
                    .any(|other| other.reads_as(**row))
        };
        let start = self.rows[self.above.min(self.rows.len() - 1)].first().at;
        let titles = self.heading().iter().rev().filter(is_title);
        // A header has a field for each column, and a title may have only one.
        match titles.min_by_key(|row| row.fields().len() > 1 && !row.sheet().is_space_separated()) {
            Some(title) => format!("{:?} ({start})", title.label()),
            None => format!("the one from {start}"),
        }
    }

    /// Takes the header of the first block, if it has none and that is all that it lacks.
    fn inherit_header(&mut self, first: &Self) {
        let is_header = |row: &&Row<'_>| !row.is_comment() && row.fields().len() > 1;
        if self.offset == first.offset
            && !self.heading().iter().any(|row| is_header(&row))
            && let Some(&header) = first.heading().iter().rev().take(HEADING_ROWS).find(is_header)
        {
            self.rows.insert(self.above, header);
            self.above += 1;
        }
    }
}

/// The block that is asked for, or the only one, or all where each has a number above it.
pub fn choose<'a>(rows: Vec<Row<'a>>, options: &Options) -> Result<Vec<Block<'a>>> {
    let mut blocks = match axes::split(&rows)? {
        Some(blocks) => blocks,
        None => split(rows, options)?,
    };
    let count = blocks.len();
    let is_numbered = count > 1 && heading::take_keys(&mut blocks);
    if count > 1 && !is_numbered && options.block.is_none() {
        return Err(ask(&blocks));
    }
    if let [first, rest @ ..] = &mut blocks[..] {
        rest.iter_mut().for_each(|block| block.inherit_header(first));
    }
    match options.block {
        None => Ok(blocks),
        Some(number) if (1..=count).contains(&number) => {
            Ok(vec![Block { key: None, ..blocks.swap_remove(number - 1) }])
        }
        Some(number) => Err(Error::invalid_option(format!(
            "there is no block {number}: they count from 1, and the file has {count}"
        ))),
    }
}

/// The error for two or more blocks that are not one function.
pub fn ask(blocks: &[Block<'_>]) -> Error {
    let remedy = |(index, block): (usize, &Block<'_>)| {
        let title = block.describe(&blocks[usize::from(index == 0)]);
        Remedy::choice([Setting::Block(index + 1)], format!("for {title}"))
    };
    let message = format!("a second table starts here, of {} in all", blocks.len());
    let error = Error::new(ErrorKind::SeveralFunctions, message);
    error.at(blocks[1].rows[0].first().at).offering(blocks.iter().enumerate().map(remedy))
}

pub fn has_axes_above(rows: &[Row<'_>]) -> bool {
    !matches!(axes::split(rows), Ok(None))
}

/// Cuts between columns, then between rows, and then between the columns of each part, since a
/// wide table may lie across a gap between two others. The blocks come in reading order.
fn split<'a>(rows: Vec<Row<'a>>, options: &Options) -> Result<Vec<Block<'a>>> {
    let mut placed = Vec::new();
    for strip in beside::split(Block::new(rows, 0), options)? {
        for (level, band) in stacked::split(strip, options).into_iter().enumerate() {
            let parts = beside::split(band, options)?;
            placed.extend(parts.into_iter().map(|block| (level, block)));
        }
    }
    placed.sort_by_key(|&(level, _)| level);
    Ok(placed.into_iter().map(|(_, block)| block).collect())
}

/// The columns in which most rows of values have one.
pub fn core_columns(rows: &[Row<'_>]) -> Vec<usize> {
    #[derive(Default)]
    struct Tally {
        values: usize,
        numbers: usize,
    }
    let (mut tallies, mut total) = (BTreeMap::<usize, Tally>::new(), 0);
    let mut first = None;
    // In a small matrix, the top and a row of totals could outvote the side.
    let is_total = |row: &Row<'_>| row.first().text.to_lowercase().starts_with("total");
    let rows = &rows[..rows.len() - usize::from(rows.last().is_some_and(is_total))];
    for &row in rows.iter().filter(|row| row.is_numeric()) {
        total += 1;
        first.get_or_insert(row);
        for field in row.values() {
            let tally = tallies.entry(field.column).or_default();
            tally.values += 1;
            tally.numbers += usize::from(field.kind.is_number() || field.kind == Kind::Formula);
        }
    }
    // A column of dates or of codes before the numbers is not where a row of data starts, unless
    // it is the side of a matrix, whose top row has no such value.
    let is_label = |column: usize, tally: &Tally| {
        tally.numbers == 0 && first.is_some_and(|row| row.get(column).kind.is_value())
    };
    let core = tallies.iter().filter(|(_, tally)| 2 * tally.values > total);
    core.skip_while(|&(&column, tally)| is_label(column, tally))
        .map(|(&column, _)| column)
        .collect()
}
