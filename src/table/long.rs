//! Tables with a row for each point: which columns are the inputs and the outputs.

use std::collections::{BTreeMap, HashSet};

use anyhow::{Context, Result, bail, ensure};

use super::numbers::Kind;
use super::outline::Outline;
use super::records::{Selection, Series};
use super::sheet::Row;
use super::{MAX_FIELDS, MAX_POINTS, TableOptions};

const NOTE_NAMES: [&str; 9] =
    ["note", "notes", "comment", "comments", "remark", "remarks", "source", "label", "description"];
const INDEX_NAMES: [&str; 11] =
    ["", "#", "id", "idx", "index", "no", "no.", "nr", "row", "point", "unnamed: 0"];
const UNITS: &str = "- % ° °c °f k w kw mw gw wh kwh mwh m mm km m/s m3/s m³/s m3/h m³/h l/s kg t kg/s kg/h bar pa kpa mpa psi rpm nm n kn v a hz s min h pu ft deg";

#[derive(Default)]
struct Column {
    name: Option<String>,
    numbers: usize,
    garbled: usize,
    texts: usize,
}

pub fn select<'a>(
    outline: &Outline<'a>,
    options: &TableOptions,
    warnings: &mut Vec<String>,
) -> Result<Selection<'a>> {
    let columns = columns(outline, options)?;
    let (mut inputs, mut outputs) = (
        resolve("--inputs", &options.inputs, &columns)?,
        resolve("--outputs", &options.outputs, &columns)?,
    );
    let is_explicit = !inputs.is_empty() && !outputs.is_empty();
    let usable = usable_columns(outline, &columns, is_explicit, warnings)?;
    let marked = |word: &str| {
        usable.iter().copied().filter(|column| has_mark(&columns[column], word)).collect::<Vec<_>>()
    };
    if inputs.is_empty() && outputs.is_empty() {
        (inputs, outputs) = (marked("input"), marked("output"));
    }
    if outputs.is_empty() {
        outputs.extend(usable.iter().rfind(|column| !inputs.contains(column)));
    }
    if inputs.is_empty() {
        inputs.extend(usable.iter().filter(|column| !outputs.contains(column)));
    }
    let start = outline.data[0].get(outline.core[0]).at;
    ensure!(
        !inputs.is_empty() && !outputs.is_empty(),
        "{start}: a table needs a column of numbers for an input and one for an output"
    );
    let chosen = [&inputs[..], &outputs].concat();
    let mut seen = HashSet::new();
    if let Some(twice) = chosen.iter().find(|&&column| !seen.insert(column)) {
        bail!("column {twice} is chosen twice in --inputs and --outputs");
    }
    ensure!(outline.data.len() <= MAX_POINTS, "the table is past the limit of {MAX_POINTS} points");
    ensure!(
        chosen.len() * outline.data.len() <= MAX_FIELDS,
        "the table is past the limit of {MAX_FIELDS} values"
    );
    if outline.is_space_separated {
        check_short_rows(outline)?;
    }

    let list = |columns: &[usize]| {
        columns.iter().take(8).map(usize::to_string).collect::<Vec<_>>().join(",")
    };
    let hint = match &usable[..] {
        [first, rest @ ..] if rest.len() > 1 && !is_explicit => {
            format!(
                "; to choose other columns, pass for example --inputs {first} --outputs {}",
                list(rest)
            )
        }
        _ => String::new(),
    };
    let series = |&column: &usize| Series {
        name: columns[&column].name.clone(),
        place: format!("column {column}"),
        fields: outline.data.iter().map(|row| row.get(column)).collect(),
    };
    Ok(Selection {
        series: chosen.iter().map(series).collect(),
        inputs: inputs.len(),
        is_matrix: false,
        hint,
    })
}

/// Every column that has a name or a field in the data.
fn columns(outline: &Outline<'_>, options: &TableOptions) -> Result<BTreeMap<usize, Column>> {
    let mut columns: BTreeMap<usize, Column> = BTreeMap::new();
    for field in outline.data.iter().flat_map(|row| row.fields()) {
        let column = columns.entry(field.at.column).or_default();
        column.numbers += usize::from(field.kind.is_number());
        column.garbled += usize::from(field.kind == Kind::Garbled);
        column.texts += usize::from(field.kind == Kind::Text);
    }
    let covers = |row: &Row<'_>| {
        let named = outline.core.iter().filter(|&&column| !row.get(column).text.is_empty()).count();
        let width = row.fields().count();
        if outline.is_space_separated || row.is_comment() {
            named + 1 >= outline.core.len().max(3)
                && (!outline.is_space_separated || width == outline.data[0].fields().count())
        } else {
            named >= outline.core.len().min(2)
                || row.get(outline.core[0]).text.is_empty() && named > 0
        }
    };
    let mut headers = outline.headers().take(4).filter(covers);
    let (header, units) = match (headers.next(), headers.next()) {
        (Some(units), Some(names)) if is_units(units) => (Some(names), Some(units)),
        (Some(last), Some(_))
            if last.numbers() > 0
                && options.layout.is_none()
                && last.get(outline.core[0]).kind == Kind::Text =>
        {
            let field = last.get(outline.core[0]);
            bail!(
                "{}: {:?} is not a number; if this line is the header, pass --layout long",
                field.at,
                field.text
            );
        }
        (last, _) => (
            last.or(outline.above.last().copied().filter(|row| row.numbers() == 0 && covers(row))),
            None,
        ),
    };
    for field in header.iter().flat_map(|row| row.fields()) {
        let unit =
            units.map(|row| row.get(field.at.column).label()).filter(|unit| !unit.is_empty());
        let unit = unit.map_or(String::new(), |unit| {
            format!(" [{}]", unit.trim_matches(['(', ')', '[', ']']))
        });
        columns.entry(field.at.column).or_default().name = Some(field.label() + &unit);
    }
    Ok(columns)
}

fn is_units(row: Row<'_>) -> bool {
    let is_unit = |text: &str| {
        text.starts_with(['(', '[']) || UNITS.split(' ').any(|unit| unit == text.to_lowercase())
    };
    2 * row.fields().filter(|field| is_unit(field.text)).count() >= row.fields().count()
}

/// The columns that hold data, as opposed to labels, notes and row numbers.
fn usable_columns(
    outline: &Outline<'_>,
    columns: &BTreeMap<usize, Column>,
    is_explicit: bool,
    warnings: &mut Vec<String>,
) -> Result<Vec<usize>> {
    let has_header = columns.values().any(|column| column.name.is_some());
    let is_named = |column: &Column, names: &[&str]| {
        names.contains(&column.name.as_deref().unwrap_or("").to_lowercase().as_str())
    };
    let counts_rows = |index: usize| {
        let first = usize::from(outline.data[0].get(index).text == "1");
        (first..).zip(&outline.data).all(|(count, row)| row.get(index).text.parse() == Ok(count))
    };
    let mut usable: Vec<usize> = Vec::new();
    for (&index, column) in columns {
        let is_numeric = column.numbers > 0 || column.garbled > column.texts;
        let is_core = outline.core.binary_search(&index).is_ok();
        let adjoins = usable.last() == Some(&(index - 1));
        if has_header
            && usable.is_empty()
            && outline.core.len() > 2
            && is_named(column, &INDEX_NAMES)
            && counts_rows(index)
        {
            warnings.extend(
                (!is_explicit)
                    .then(|| format!("column {index} only numbers the rows, so it is left out")),
            );
        } else if column.name.is_some() {
            usable.extend((is_numeric && !is_named(column, &NOTE_NAMES)).then_some(index));
        } else if !has_header {
            usable.extend((is_core || adjoins && column.numbers > column.texts).then_some(index));
        } else if is_core && usable.is_empty() {
            usable.push(index);
        } else if (is_core || adjoins)
            && let Some(stray) = outline.first_number(index)
        {
            // Commas inside unquoted numbers push fields past the header.
            let message = format!("{}: the number {:?} is under no header", stray.at, stray.text);
            ensure!(
                is_explicit,
                "{message}; name the column, quote any numbers that have commas, or choose with --inputs and --outputs"
            );
            warnings.push(message + ", so it is left out");
        }
    }
    Ok(usable)
}

/// Whether the header says `(input)` or `(rpm, output)`.
fn has_mark(column: &Column, word: &str) -> bool {
    let brackets = column
        .name
        .as_deref()
        .and_then(|name| name.split_once(['(', '[']))
        .map_or("", |(_, rest)| rest);
    brackets.split([',', ';', ')', ']']).any(|part| part.trim().eq_ignore_ascii_case(word))
}

/// The columns that an option's comma-separated names and numbers stand for.
fn resolve(flag: &str, lists: &[String], columns: &BTreeMap<usize, Column>) -> Result<Vec<usize>> {
    let named = |wanted: &str| {
        let bare = |name: &str| name.split(['(', '[']).next().unwrap_or(name).trim().to_lowercase();
        let tests: [&dyn Fn(&str) -> bool; 3] = [
            &|name| name == wanted,
            &|name| name.to_lowercase() == wanted.to_lowercase(),
            &|name| bare(name) == wanted.to_lowercase(),
        ];
        let matching = |test: &dyn Fn(&str) -> bool| {
            columns
                .iter()
                .filter(|(_, column)| column.name.as_deref().is_some_and(test))
                .map(|(&index, _)| index)
                .collect::<Vec<_>>()
        };
        tests.into_iter().map(matching).find(|found| !found.is_empty()).unwrap_or_default()
    };
    let offer = || {
        let describe = |(index, column): (&usize, &Column)| {
            column.name.as_ref().map_or(index.to_string(), |name| format!("{index} {name:?}"))
        };
        columns.iter().take(30).map(describe).collect::<Vec<_>>().join(", ")
    };
    let mut resolved = Vec::new();
    for list in lists {
        // A name may have commas of its own, so take the longest run of pieces that is one.
        let pieces: Vec<_> = list.split(',').collect();
        let mut next = 0;
        while next < pieces.len() {
            let end = (next + 2..=pieces.len().min(next + 8))
                .rfind(|&end| !named(pieces[next..end].join(",").trim()).is_empty())
                .unwrap_or(next + 1);
            let wanted = pieces[next..end].join(",");
            let by_number =
                wanted.trim().parse().ok().filter(|number| columns.contains_key(number));
            let mut found = named(wanted.trim());
            found.extend(by_number.filter(|number| !found.contains(number)));
            // Where a header is itself a number, counting wins, or that column could not be chosen.
            ensure!(
                found.len() < 2 || by_number.is_some(),
                "{flag}: {wanted:?} could be any of the columns {found:?}; give its number"
            );
            resolved.push(by_number.or(found.pop()).with_context(|| {
                format!("{flag}: there is no column {wanted:?} with data; there are {}", offer())
            })?);
            next = end;
        }
    }
    Ok(resolved)
}

/// Between spaces, a short row does not say which value it lacks. It is the last if the others
/// are a curve's input, or coordinates that other rows have too.
fn check_short_rows(outline: &Outline<'_>) -> Result<()> {
    let width = outline.core[outline.core.len() - 1];
    let (full, short): (Vec<Row<'_>>, Vec<Row<'_>>) =
        outline.data.iter().partition(|row| !row.get(width).text.is_empty());
    if short.is_empty() || width <= 2 {
        return Ok(());
    }
    let known: HashSet<_> = full
        .iter()
        .flat_map(|row| row.fields())
        .map(|field| (field.at.column, field.text))
        .collect();
    match short
        .iter()
        .find(|row| !(1..width).all(|column| known.contains(&(column, row.get(column).text))))
    {
        Some(row) => bail!(
            "{}: a value is missing, and spaces do not show which; write NA in its place",
            row.get(width).at
        ),
        None => Ok(()),
    }
}
