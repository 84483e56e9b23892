//! Tables with the first input down the side and the second along the top.

use anyhow::{Context, Result, bail, ensure};

use super::numbers::{self, Kind};
use super::outline::Outline;
use super::records::{Selection, Series};
use super::sheet::{Field, Row};
use super::{Decimal, Layout, MAX_POINTS};

/// A table is a matrix if a row of numbers with no number in its corner heads it.
pub fn detect(outline: &Outline<'_>) -> Result<Layout> {
    let side = outline.core[0];
    let (top, body) = top_and_body(outline);
    let corner = top.get(side);
    let breakpoints = breakpoints(top, side);
    if breakpoints.iter().filter(|field| field.kind.is_number()).count() < 2 {
        return Ok(Layout::Long);
    }
    let is_full_header =
        |row: Row<'_>| outline.core.iter().all(|&column| row.get(column).kind == Kind::Text);
    let header =
        outline.headers().find(|row| row.line() < top.line()).filter(|&row| is_full_header(row));
    let could_be_axes = is_monotone(breakpoints.iter().copied())
        && is_monotone(body.iter().map(|row| row.get(side)));
    match (corner.kind.is_number(), header) {
        (false, None) => Ok(Layout::Matrix),
        (false, Some(_)) if could_be_axes => {
            bail!(
                "{}: this is either the corner of a matrix or a point's missing input; pass --layout matrix, or mend it",
                corner.at
            )
        }
        (true, None) if could_be_axes => bail!(
            "{}: {:?} is either the corner of a matrix or the input of a first point; pass --layout matrix or --layout long",
            corner.at,
            corner.text
        ),
        _ => Ok(Layout::Long),
    }
}

pub fn select<'a>(outline: &Outline<'a>, warnings: &mut Vec<String>) -> Result<Selection<'a>> {
    let side = outline.core[0];
    let (top, body) = top_and_body(outline);
    let across = breakpoints(top, side);
    let last = across
        .last()
        .with_context(|| {
            format!(
                "{}: a matrix needs the second input's values along its top",
                top.get(side + 1).at
            )
        })?
        .at
        .column;
    ensure!(
        body.len().saturating_mul(across.len()) <= MAX_POINTS,
        "the table is past the limit of {MAX_POINTS} points"
    );
    for row in body {
        let is_stray = |field: &Field<'_>| {
            field.kind.is_number()
                && (side + 1..=last + 1).contains(&field.at.column)
                && top.get(field.at.column).text.is_empty()
        };
        if let Some(stray) = row.fields().find(is_stray) {
            bail!(
                "{}: the number {:?} is under no value of the second input; if this is not a matrix, pass --layout long",
                stray.at,
                stray.text
            );
        }
        let end = row.get(last);
        ensure!(
            !outline.is_space_separated || !end.text.is_empty(),
            "{}: a value is missing, and spaces do not show which; write NA in its place",
            end.at
        );
    }
    if let Some(extra) = top.fields().find(|field| {
        field.at.column > last && outline.core.binary_search(&field.at.column).is_ok()
    }) {
        warnings.push(format!(
            "{}: {:?} is not a value of the second input, so its column is left out",
            extra.at, extra.text
        ));
    }

    let corner = Some(top.get(side)).filter(|corner| corner.kind == Kind::Text).map(Field::label);
    let (first, second) = match corner.as_deref().and_then(|corner| corner.split_once('\\')) {
        Some((first, second)) => (Some(first.trim().to_owned()), Some(second.trim().to_owned())),
        None => (corner, None),
    };
    let series = |name, place: String, field: &dyn Fn(Row<'a>, Field<'a>) -> Field<'a>| Series {
        name,
        place,
        fields: body
            .iter()
            .flat_map(|&row| across.iter().map(move |&breakpoint| field(row, breakpoint)))
            .collect(),
    };
    let series = vec![
        series(first, format!("column {side}"), &|row, _| row.get(side)),
        series(second, format!("line {}", top.line()), &|_, breakpoint| breakpoint),
        series(None, "the body".into(), &|row, breakpoint| row.get(breakpoint.at.column)),
    ];
    Ok(Selection {
        series,
        inputs: 2,
        is_matrix: true,
        hint: "; if this is not a matrix, pass --layout long".into(),
    })
}

/// The top row is above the data if its corner is text, and otherwise the first row of the data.
fn top_and_body<'a, 'b>(outline: &'b Outline<'a>) -> (Row<'a>, &'b [Row<'a>]) {
    let side = outline.core[0];
    let spans_data = |row: &Row<'_>| {
        let across = breakpoints(*row, side);
        across.len() >= 2
            && across.len() + 2 >= outline.core.len()
            && outline.data[0].get(side).kind.is_value()
    };
    match outline.headers().next().filter(spans_data) {
        Some(top) => (top, &outline.data),
        None => (outline.data[0], &outline.data[1..]),
    }
}

/// The fields right of the corner, up to the last that is a value, less a unit that all share.
fn breakpoints(top: Row<'_>, side: usize) -> Vec<Field<'_>> {
    let mut fields: Vec<_> = top.fields().filter(|field| field.at.column > side).collect();
    // `10 m/s` or `T=20`.
    fn parts(text: &str) -> [&str; 3] {
        let start = text.find('=').map_or(0, |equals| equals + 1);
        let end = text[start..]
            .find(|c: char| !c.is_ascii_digit() && !"+-., ".contains(c))
            .map_or(text.len(), |end| start + end);
        [&text[..start], text[start..end].trim(), &text[end..]]
    }
    let affixes = |text| [parts(text)[0], parts(text)[2]];
    let has_unit =
        |field: &Field<'_>| !field.kind.is_number() && Kind::of(parts(field.text)[1]).is_number();
    if fields.iter().all(|field| has_unit(field) && affixes(field.text) == affixes(fields[0].text))
    {
        fields
            .iter_mut()
            .for_each(|field| (field.text, field.kind) = (parts(field.text)[1], Kind::Number));
    }
    fields.truncate(
        fields.iter().rposition(|field| field.kind.is_value()).map_or(0, |last| last + 1),
    );
    fields
}

fn is_monotone<'a>(fields: impl Iterator<Item = Field<'a>>) -> bool {
    let read = |field: Field<'_>| {
        numbers::parse(
            field.text,
            if field.text.contains('.') { Decimal::Point } else { Decimal::Comma },
        )
    };
    let values: Vec<_> = fields.filter_map(read).collect();
    values.len() >= 2 && (values.is_sorted_by(|a, b| a < b) || values.is_sorted_by(|a, b| a > b))
}
