//! Reads the chosen fields as numbers, under one decimal mark for the whole table.

use super::roles::Roles;
use super::{Records, suggest};
use crate::limits::HUGE;
use crate::table::cells::{Field, Kind, parse};
use crate::table::layout::Frame;
use crate::table::{Decimal, Delimiter, Error, ErrorKind, Options, Remedy, Result, Setting};

pub fn read<'a>(
    frame: Frame<'a>,
    roles: Roles,
    delimiter: Option<Delimiter>,
    options: &Options,
) -> Result<Records<'a>> {
    let fields = |column: usize| &frame.columns[column].fields[..];
    let decimal =
        options.decimal.map_or_else(|| decimal(roles.all().map(fields), delimiter), Ok)?;
    let input = |&field: &Field<'_>| match field.kind {
        Kind::Blank => {
            let error =
                Error::new(ErrorKind::Missing, "an input is blank, and only an output may be");
            Err(error.at(field.at).offering(suggest::other_columns(&frame, &roles, options)))
        }
        _ => number(field, decimal),
    };
    let output = |&field: &Field<'_>| match field.kind {
        Kind::Blank => Ok(f64::NAN),
        _ => number(field, decimal),
    };
    let inputs = roles.inputs.iter().map(|&at| fields(at).iter().map(input).collect());
    let inputs = inputs.collect::<Result<_>>()?;
    let outputs = roles.outputs.iter().map(|&at| fields(at).iter().map(output).collect());
    let outputs = outputs.collect::<Result<_>>()?;
    Ok(Records { frame, roles, decimal, inputs, outputs })
}

/// A number that has a different value under each mark.
struct Doubt<'a> {
    field: Field<'a>,
    with_point: f64,
    with_comma: f64,
}

/// The mark that some number proves, where no other number proves the opposite.
fn decimal<'a>(
    columns: impl Iterator<Item = &'a [Field<'a>]>,
    delimiter: Option<Delimiter>,
) -> Result<Decimal> {
    let (mut point, mut comma, mut doubt) = (None, None, None);
    for column in columns {
        let texts = column.iter().copied().filter(|field| field.kind == Kind::Number);
        // `1.250` is a decimal unless the file looks European, or its column has such as `750`.
        let is_hundreds = |text: &str| text.len() == 3 && text.bytes().all(|b| b.is_ascii_digit());
        let doubts_points = delimiter == Some(Delimiter::Semicolon)
            || texts.clone().any(|field| is_hundreds(field.text));
        for field in texts {
            // Once a point is proved, only a comma can add anything.
            let marks: &[char] = if point.is_some() { &[','] } else { &['.', ','] };
            if !field.text.contains(marks) && field.text.is_ascii() {
                continue;
            }
            match (parse(field.text, Decimal::Point), parse(field.text, Decimal::Comma)) {
                (Some(_), None) => point = point.or(Some(field)),
                (None, Some(_)) => comma = comma.or(Some(field)),
                (Some(a), Some(b)) if a != b && (doubts_points || a.abs() > b.abs()) => {
                    doubt = doubt.or(Some(Doubt { field, with_point: a, with_comma: b }));
                }
                _ => {}
            }
        }
    }
    match (point, comma, doubt) {
        (Some(point), Some(comma), _) => {
            let message = format!(
                "{:?} has a decimal comma, but {:?} at {} has a decimal point; make them agree",
                comma.text, point.text, point.at
            );
            Err(Error::new(ErrorKind::Ambiguous, message).at(comma.at))
        }
        (None, None, Some(Doubt { field, with_point, with_comma })) => {
            let message = format!("{:?} could be {with_point} or {with_comma}", field.text);
            Err(Error::new(ErrorKind::Ambiguous, message).at(field.at).offering([
                Remedy::choice([Setting::Decimal(Decimal::Point)], "for the first"),
                Remedy::choice([Setting::Decimal(Decimal::Comma)], "for the second"),
            ]))
        }
        (_, Some(_), _) => Ok(Decimal::Comma),
        _ => Ok(Decimal::Point),
    }
}

fn number(field: Field<'_>, decimal: Decimal) -> Result<f64> {
    let Field { at, text, kind, .. } = field;
    if !kind.is_number() {
        return Err(field.not_a_number());
    }
    let message = match parse(text, if kind == Kind::Typed { Decimal::Point } else { decimal }) {
        // Adding zero turns −0 into 0, so that the two sort together.
        Some(value) if value.abs() < HUGE => return Ok(value + 0.0),
        Some(_) => format!(
            "{text:?} is too large, since solvers refuse {HUGE:e} or more; use larger units or, if it stands for an open end, give a nearer point in its place"
        ),
        None => format!("{text:?} is not a number with a decimal {decimal}"),
    };
    Err(Error::new(ErrorKind::NotANumber, message).at(at))
}
