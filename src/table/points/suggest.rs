//! Guesses at the inputs and outputs of a table whose last column is not its only output.

use std::collections::HashSet;

use super::roles::Roles;
use crate::table::cells::Field;
use crate::table::layout::{Content, Frame};
use crate::table::{Options, Remedy, Setting};

const MOST_INPUTS: usize = 4;
const MOST_COLUMNS: usize = 100;

/// Takes as inputs the fewest first columns that tell the rows apart, and the rest as outputs.
pub fn other_columns(frame: &Frame<'_>, roles: &Roles, options: &Options) -> Vec<Remedy> {
    if roles.is_stated || !options.inputs.is_empty() || frame.columns.len() > MOST_COLUMNS {
        return Vec::new();
    }
    let has_outputs = !options.outputs.is_empty();
    let mut free = frame.holding(Content::Numbers);
    free.retain(|column| {
        let fields = &frame.columns[*column].fields;
        let filled = fields.iter().filter(|field| field.kind.is_number()).count();
        let varies = fields.iter().any(|field| field.text != fields[0].text);
        2 * filled > fields.len()
            && if roles.outputs.contains(column) { !has_outputs } else { varies }
    });
    let axes = frame.holding(Content::Axis);
    let inputs = |count: usize| [&axes, &free[..count]].concat();
    let most = free.len().saturating_sub(usize::from(!has_outputs)).min(MOST_INPUTS);
    let Some(fewest) = (1..=most).find(|&count| tell_apart(frame, &inputs(count))) else {
        return Vec::new();
    };
    // Any column of scattered points tells them apart, but a curve's is sorted.
    let first = frame.columns[free[0]].fields.iter().copied().filter_map(Field::estimate);
    let may_be_scattered =
        inputs(fewest).len() == 1 && !first.clone().is_sorted() && !first.rev().is_sorted();
    let counts = if may_be_scattered { vec![2, 1] } else { vec![fewest] };

    let head = |&column: &usize| &frame.columns[column].head;
    let numbers = |columns: &[usize]| {
        let numbers = columns.iter().filter_map(|column| head(column).numbers);
        numbers.map(|[own, _]| own.to_string()).collect()
    };
    let remedy = |count: usize| {
        // Choosing all columns would read only one of numbered blocks that stand side by side.
        let needs_inputs = axes.is_empty() || has_outputs;
        let mut settings =
            Vec::from_iter(needs_inputs.then(|| Setting::Inputs(numbers(&free[..count]))));
        settings.extend((!has_outputs).then(|| Setting::Outputs(numbers(&free[count..]))));
        let names: Vec<String> = inputs(count).iter().map(|at| head(at).describe()).collect();
        Remedy::guess(settings, format!("for a function of {}", names.join(" and ")))
    };
    let is_new = |&count: &usize| count <= most && inputs(count) != roles.inputs;
    counts.into_iter().filter(is_new).map(remedy).collect()
}

/// Whether the records differ in some columns, but for a few jumps or repeats.
fn tell_apart(frame: &Frame<'_>, columns: &[usize]) -> bool {
    let key = |record: usize| -> Vec<&str> {
        columns.iter().map(|&column| frame.columns[column].fields[record].text).collect()
    };
    3 * (0..frame.len()).map(key).collect::<HashSet<_>>().len() > 2 * frame.len()
}
