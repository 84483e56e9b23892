//! xlsx files.

use std::io::{self, Cursor, Read};

use anyhow::{Context, Result, bail, ensure};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::numbers::Kind;
use super::sheet::{Position, Sheet};
use super::text::MAX_BYTES;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// Reads the sheet that is asked for, or else the only visible one with rows of numbers.
pub fn read(bytes: &[u8], wanted: Option<&str>) -> Result<Sheet> {
    const UNREADABLE: &str = "this is a zip file, but not a readable xlsx workbook";
    let unpacked = unpacked_size(bytes).context(UNREADABLE)?;
    ensure!(
        unpacked <= MAX_BYTES,
        "unpacked, the workbook is larger than the limit of {} MiB",
        MAX_BYTES >> 20
    );
    let mut workbook = Xlsx::new(Cursor::new(bytes)).context(UNREADABLE)?;
    let names = workbook.sheet_names();
    if let Some(wanted) = wanted {
        let by_number = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let name = names.iter().find(|name| *name == wanted).or_else(by_number);
        return read_sheet(
            &mut workbook,
            name.with_context(|| format!("there is no sheet {wanted:?}, only {names:?}"))?,
        );
    }
    let mut found: Option<Sheet> = None;
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.visible != SheetVisible::Visible || sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let sheet = read_sheet(&mut workbook, &sheet.name)?;
        if sheet.rows().filter(|row| row.numbers() >= 2).nth(1).is_some()
            && let Some(first) = found.replace(sheet)
        {
            bail!(
                "{} is not the only one with numbers; choose among {names:?} with --sheet",
                first.kind
            );
        }
    }
    found.with_context(|| format!("none of the sheets {names:?} has two rows of numbers"))
}

/// Counts by unpacking, up to just past the limit, because the stated sizes can lie.
fn unpacked_size(bytes: &[u8]) -> Result<u64> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut total = 0;
    for index in 0..archive.len() {
        total +=
            io::copy(&mut archive.by_index(index)?.take(MAX_BYTES + 1 - total), &mut io::sink())?;
    }
    Ok(total)
}

/// Streams the cells, so that one far from the rest costs nothing.
fn read_sheet(workbook: &mut Workbook<'_>, name: &str) -> Result<Sheet> {
    let mut sheet = Sheet::new(format!("the sheet {name:?}"), None);
    let mut cells = workbook.worksheet_cells_reader(name).with_context(|| sheet.kind.clone())?;
    let mut comment_line = None;
    while let Some(cell) = cells.next_cell().with_context(|| sheet.kind.clone())? {
        let (row, column) = cell.get_position();
        let at = Position { line: row as usize + 1, column: column as usize + 1 };
        let shown;
        let (text, kind) = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::SharedString(text) => (*text, None),
            DataRef::String(text) => (text.as_str(), None),
            DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
                ("a date or time", Some(Kind::Garbled))
            }
            DataRef::Bool(value) => (if *value { "TRUE" } else { "FALSE" }, None),
            DataRef::Error(error) => {
                shown = error.to_string();
                (shown.as_str(), None)
            }
            DataRef::Int(number) => {
                shown = number.to_string();
                (shown.as_str(), Some(Kind::Typed))
            }
            DataRef::Float(number) => {
                shown = number.to_string();
                (shown.as_str(), Some(if number.is_finite() { Kind::Typed } else { Kind::Garbled }))
            }
        };
        if column == 0 && text.starts_with("# ") {
            comment_line = Some(at.line);
        }
        sheet.push(at, text, kind, comment_line == Some(at.line))?;
    }
    Ok(sheet)
}
