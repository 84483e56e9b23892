//! Which records count.

use std::collections::HashSet;

use super::names::Names;
use super::roles::{self, Roles};
use crate::table::cells::{Field, Kind, parse};
use crate::table::layout::{Column, Content, Frame};
use crate::table::options::Condition;
use crate::table::{Decimal, Error, Options, Result, Warning, WarningKind, list};

/// The columns as `--where` knows them.
pub fn names<'a>(frame: &'a Frame<'_>) -> Names<'a> {
    Names::new(frame.columns.iter().map(|column| &column.head), |head| Some(head.key))
}

/// Repeats a label or an input that is written only on the first row of its group.
pub fn fill_dittos(frame: &mut Frame<'_>, options: &Options, warnings: &mut Vec<Warning>) {
    let outputs = roles::names(frame).find_all(&options.outputs).unwrap_or_default();
    for (index, column) in frame.columns.iter_mut().enumerate() {
        let Column { head, content, fields, has_dittos } = column;
        let starts_filled = fields.first().is_some_and(|first| first.kind != Kind::Blank);
        if !*has_dittos || !starts_filled || outputs.contains(&index) {
            continue;
        }
        if let Some(blank) = fields.iter().find(|field| field.text.is_empty())
            && *content == Content::Numbers
        {
            let message = format!("a blank in {} is read as the value above it", head.describe());
            warnings.push(Warning::new(WarningKind::Blank, message).at(blank.at));
        }
        for record in 1..fields.len() {
            if fields[record].text.is_empty() {
                fields[record] = fields[record - 1];
            }
        }
    }
}

/// Keeps the records that meet each `--where`, and drops its column.
pub fn apply_conditions(frame: &mut Frame<'_>, options: &Options) -> Result<()> {
    let names = names(frame);
    let columns = options.conditions.iter().map(|condition| names.find(&condition.column));
    let columns: Vec<usize> = columns.collect::<Result<_>>()?;
    let mut used = HashSet::new();
    for (&index, Condition { value, .. }) in columns.iter().zip(&options.conditions) {
        let Column { head, fields, .. } = &frame.columns[index];
        if !used.insert(index) {
            let message = format!("--where is given twice for {}", head.describe());
            return Err(Error::invalid_option(message));
        }
        let Some(is_kept) = matches(fields, value.trim(), options.decimal) else {
            let mut seen = HashSet::new();
            let known =
                fields.iter().filter(|field| !field.text.is_empty() && seen.insert(field.text));
            let known = list(
                known.map(|field| format!("{:?}", field.label())).collect::<Vec<_>>().into_iter(),
            );
            let message = format!("no row has {value:?} in {}; there are {known}", head.describe());
            return Err(Error::invalid_option(message));
        };
        frame.retain(&is_kept);
    }
    let columns = std::mem::take(&mut frame.columns).into_iter().enumerate();
    frame.columns =
        columns.filter(|(index, _)| !used.contains(index)).map(|(_, column)| column).collect();
    Ok(())
}

/// Which fields have the text or the number, or else the text in another case. `None` if none has.
fn matches(fields: &[Field<'_>], wanted: &str, decimal: Option<Decimal>) -> Option<Vec<bool>> {
    let value = |field: Field<'_>| match decimal {
        Some(decimal) if field.kind == Kind::Number => parse(field.text, decimal),
        _ => field.estimate(),
    };
    // As the table spells it, or else as a number on the command line.
    let spelled = fields.iter().find(|field| field.text == wanted);
    let number = spelled.map_or_else(|| wanted.parse().ok(), |&field| value(field));
    let is_number = |field: Field<'_>| {
        number.zip(value(field)).is_some_and(|(a, b)| super::merge::is_same(a, b))
    };
    let lower = wanted.to_lowercase();
    let tests: [&dyn Fn(Field<'_>) -> bool; 2] = [
        &|field| {
            if field.kind.is_number() {
                is_number(field)
            } else {
                field.text == wanted || field.label() == wanted
            }
        },
        &|field| field.label().to_lowercase() == lower,
    ];
    let marks =
        tests.into_iter().map(|test| fields.iter().map(|&field| test(field)).collect::<Vec<_>>());
    marks.into_iter().find(|marks| marks.contains(&true))
}

/// Drops the rows that hold only columns that were not chosen.
pub fn drop_blank_records(frame: &mut Frame<'_>, roles: &Roles) {
    let is_used = |record: usize| {
        roles.all().any(|column| frame.columns[column].fields[record].kind != Kind::Blank)
    };
    let is_kept: Vec<bool> = (0..frame.len()).map(is_used).collect();
    for record in 1..frame.len() {
        frame.follows_blank[record] |= !is_kept[record - 1];
    }
    frame.retain(&is_kept);
}
