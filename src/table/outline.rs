//! Finds the data of a sheet, and what stands above it, among titles and notes.

use anyhow::{Context, Result, bail};

use super::Delimiter;
use super::numbers::Kind;
use super::sheet::{Field, Row, Sheet};

pub struct Outline<'a> {
    /// The rows above the data, comments included.
    pub above: Vec<Row<'a>>,
    /// The rows of data. There is at least one.
    pub data: Vec<Row<'a>>,
    /// The columns in which most rows of numbers have one. There is at least one.
    pub core: Vec<usize>,
    /// Whether an empty field leaves no trace, so that a field's column is only its count.
    pub is_space_separated: bool,
}

impl<'a> Outline<'a> {
    pub fn find(sheet: &'a Sheet, warnings: &mut Vec<String>) -> Result<Self> {
        let rows: Vec<Row<'a>> = sheet.rows().collect();
        let core = core_columns(&rows)?;
        let in_core = |row: Row<'a>| {
            row.fields().filter(|field| core.binary_search(&field.at.column).is_ok())
        };
        let count = |row: Row<'a>, test: fn(Kind) -> bool| {
            in_core(row).filter(|field| test(field.kind)).count()
        };
        let has_text = |row| count(row, |kind| kind == Kind::Text) > 0;
        // A row that starts with a number is data even if the rest is wrong: better an error than a
        // point silently lost. The same goes for a mistyped first number, if numbers follow it.
        let is_data = |row: Row<'a>| match row.get(core[0]).kind {
            _ if row.is_comment() => false,
            Kind::Number | Kind::Typed => true,
            Kind::Garbled => {
                count(row, Kind::is_number) > 0 || count(row, Kind::is_value) == core.len().max(2)
            }
            Kind::Blank => count(row, Kind::is_value) > 0 && !has_text(row),
            Kind::Text => false,
        };

        let is_full =
            |&row: &Row<'a>| is_data(row) && count(row, Kind::is_value) >= core.len().min(2);
        let start =
            rows.iter().position(is_full).context("found no row that starts with a number")?;
        let before = rows[..start]
            .iter()
            .rposition(|&row| !row.is_comment() && !is_data(row))
            .map_or(0, |last| last + 1);
        let first = before + rows[before..].iter().position(|&row| is_data(row)).unwrap_or(0);
        let last = rows.iter().rposition(|&row| is_data(row)).unwrap_or(start);

        let above = rows[..first].to_vec();
        let texts = |row: Row<'a>| in_core(row).map(|field| field.text);
        let (mut data, mut skipped) = (Vec::new(), Vec::new());
        for (index, &row) in
            rows.iter().enumerate().skip(first).filter(|(_, row)| !row.is_comment())
        {
            let Some(lead) = in_core(row).find(|field| field.kind != Kind::Blank) else {
                // A number in a sparse column still needs its inputs.
                let sparse = row.fields().any(|field| {
                    field.kind.is_number() && field.at.column <= core[core.len() - 1] + 1
                });
                data.extend((sparse && index < last).then_some(row));
                continue;
            };
            if is_data(row) {
                data.push(row);
            } else if above.iter().rev().take(3).any(|&header| texts(header).eq(texts(row))) {
                // The header again, as on each printed page.
            } else if index < last && count(row, Kind::is_number) > 0 {
                bail!(
                    "{}: {:?} is not a number; mend it, or start the line with # to skip it",
                    lead.at,
                    lead.text
                );
            } else if index < last
                && in_core(row).count() >= core.len().max(2)
                && sheet.delimiter != Some(Delimiter::Space)
            {
                bail!(
                    "{}: {:?} starts what looks like a second table; keep one table in a file, or start the line with #",
                    lead.at,
                    lead.text
                );
            } else {
                skipped.push(lead);
            }
        }
        if let Some(first) = skipped.first() {
            warnings.push(format!(
                "{}: {:?} is not data, so the line is skipped{}",
                first.at,
                first.text,
                and_more(skipped.len())
            ));
        }
        Ok(Self {
            above,
            data,
            core,
            is_space_separated: sheet.delimiter == Some(Delimiter::Space),
        })
    }

    /// The nearest rows above the data that are not comments, nearest first.
    pub fn headers(&self) -> impl Iterator<Item = Row<'a>> {
        self.above.iter().rev().copied().filter(|row| !row.is_comment())
    }

    /// The first number of the data in a column.
    pub fn first_number(&self, column: usize) -> Option<Field<'a>> {
        self.data.iter().map(|row| row.get(column)).find(|field| field.kind.is_number())
    }
}

/// The end of a warning that gives only the first of `count` cases.
pub fn and_more(count: usize) -> String {
    if count > 1 { format!(" (and {} more like it)", count - 1) } else { String::new() }
}

fn core_columns(rows: &[Row<'_>]) -> Result<Vec<usize>> {
    let (mut counts, mut total) = (Vec::new(), 0);
    for row in rows.iter().filter(|row| !row.is_comment() && row.numbers() > 0) {
        let values = row.fields().filter(|field| field.kind.is_value());
        if values.clone().count() >= 2 {
            total += 1;
            for field in values {
                counts.resize(counts.len().max(field.at.column + 1), [0, 0]);
                counts[field.at.column][0] += 1;
                counts[field.at.column][1] += usize::from(field.kind.is_number());
            }
        }
    }
    // A column of dates or of codes before the numbers is not where a row of data starts.
    let core = (0..counts.len())
        .filter(|&column| 2 * counts[column][0] > total)
        .skip_while(|&column| counts[column][1] == 0);
    let core: Vec<usize> = core.collect();
    match rows.iter().find(|row| !row.is_comment()).and_then(|row| row.fields().next()) {
        _ if !core.is_empty() => Ok(core),
        Some(first) => bail!(
            "{}: found no rows of two or more numbers from {:?} on; if the fields are split wrongly, pass --delimiter",
            first.at,
            first.text
        ),
        None => bail!("the table is empty"),
    }
}
