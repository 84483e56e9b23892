//! A file's non-empty fields, with their places.

use std::fmt;
use std::ops::Range;

use anyhow::{Result, ensure};

use super::numbers::Kind;
use super::{Delimiter, MAX_FIELDS, MAX_POINTS};

/// No header or number needs more characters than this, and the rest of a field is dropped.
const MAX_FIELD_LENGTH: usize = 400;

/// Room for titles and notes around the most points.
const MAX_ROWS: usize = MAX_POINTS + 1000;

#[derive(Default)]
pub struct Sheet {
    /// What the summary calls this kind of file.
    pub kind: String,
    /// `None` for a workbook.
    pub delimiter: Option<Delimiter>,
    text: String,
    fields: Vec<Stored>,
    rows: Vec<StoredRow>,
}

struct Stored {
    column: u32,
    text: Range<u32>,
    kind: Kind,
}

struct StoredRow {
    line: usize,
    fields: Range<usize>,
    is_comment: bool,
}

/// A place in a file, as its author would count: both from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub at: Position,
    pub text: &'a str,
    pub kind: Kind,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    sheet: &'a Sheet,
    stored: &'a StoredRow,
}

impl Sheet {
    pub fn new(kind: String, delimiter: Option<Delimiter>) -> Self {
        Self { kind, delimiter, ..Self::default() }
    }

    /// Adds a field, after all those before it in the file. One that is only padding is dropped.
    /// `kind` is given for a workbook's typed cells.
    pub fn push(
        &mut self,
        at: Position,
        text: &str,
        kind: Option<Kind>,
        is_comment: bool,
    ) -> Result<()> {
        let text = text.trim_matches(|c: char| {
            c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\0')
        });
        if text.is_empty() {
            return Ok(());
        }
        let kind = kind.unwrap_or_else(|| Kind::of(text));
        let kept = &text[..text.floor_char_boundary(MAX_FIELD_LENGTH)];
        let kind = if kept.len() < text.len() && kind.is_number() { Kind::Garbled } else { kind };
        ensure!(
            self.fields.len() < MAX_FIELDS && self.text.len() < 1 << 29,
            "{at}: the table is past the limit of {MAX_FIELDS} fields"
        );
        ensure!(
            at.column <= MAX_POINTS,
            "{at}: the table is past the limit of {MAX_POINTS} columns"
        );
        if self.rows.last().is_none_or(|row| row.line != at.line) {
            ensure!(
                self.rows.len() < MAX_ROWS,
                "{at}: the table is past the limit of {MAX_POINTS} points"
            );
            ensure!(
                self.rows.last().is_none_or(|row| row.line < at.line),
                "{at}: the rows are out of order"
            );
            self.rows.push(StoredRow {
                line: at.line,
                fields: self.fields.len()..self.fields.len(),
                is_comment,
            });
        } else {
            ensure!(
                self.fields.last().is_none_or(|field| (field.column as usize) < at.column),
                "{at}: the cells are out of order"
            );
        }
        let start = self.text.len() as u32;
        self.text.push_str(kept);
        self.fields.push(Stored {
            column: at.column as u32,
            text: start..self.text.len() as u32,
            kind,
        });
        self.rows.iter_mut().rev().take(1).for_each(|row| row.fields.end += 1);
        Ok(())
    }

    /// The rows that have a field.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.rows.iter().map(|stored| Row { sheet: self, stored })
    }
}

impl<'a> Row<'a> {
    pub fn line(self) -> usize {
        self.stored.line
    }

    pub fn is_comment(self) -> bool {
        self.stored.is_comment
    }

    fn field(self, stored: &Stored) -> Field<'a> {
        let text = &self.sheet.text[stored.text.start as usize..stored.text.end as usize];
        Field {
            at: Position { line: self.line(), column: stored.column as usize },
            text,
            kind: stored.kind,
        }
    }

    /// The fields that are not empty.
    pub fn fields(self) -> impl DoubleEndedIterator<Item = Field<'a>> + Clone {
        self.sheet.fields[self.stored.fields.clone()].iter().map(move |stored| self.field(stored))
    }

    /// The field in a column, which may be empty.
    pub fn get(self, column: usize) -> Field<'a> {
        let fields = &self.sheet.fields[self.stored.fields.clone()];
        match fields.binary_search_by_key(&column, |field| field.column as usize) {
            Ok(index) => self.field(&fields[index]),
            Err(_) => {
                Field { at: Position { line: self.line(), column }, text: "", kind: Kind::Blank }
            }
        }
    }

    pub fn numbers(self) -> usize {
        self.fields().filter(|field| field.kind.is_number()).count()
    }
}

impl Field<'_> {
    /// The text on one line, safe to print.
    pub fn label(self) -> String {
        self.text
            .split(|c: char| c.is_whitespace() || c.is_control())
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    }
}
