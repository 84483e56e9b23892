//! Which columns are the inputs and which the outputs.

use std::collections::HashSet;

use super::names::Names;
use crate::table::cells::{Field, Kind};
use crate::table::layout::{Column, Content, Frame};
use crate::table::{Error, ErrorKind, Options, Remedy, Result, Setting};

/// More inputs than this are never suggested.
const MOST_INPUTS: usize = 4;

/// Indices of a frame's columns.
pub struct Roles {
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
    /// Whether the options or the header said which they are.
    is_stated: bool,
}

/// The columns as `--inputs` and `--outputs` know them.
pub fn names<'a>(frame: &'a Frame<'_>) -> Names<'a> {
    let heads = frame.columns.iter().map(|column| &column.head);
    Names::new(heads, |head| head.numbers.map(|[own, _]| own))
}

impl Roles {
    pub fn choose(frame: &Frame<'_>, options: &Options) -> Result<Self> {
        let names = names(frame);
        let (mut inputs, mut outputs) =
            (names.find_all(&options.inputs)?, names.find_all(&options.outputs)?);
        let numbers = holding(frame, Content::Numbers);
        if !options.chooses_columns() {
            let marked = |word| {
                numbers.iter().copied().filter(|&at| has_mark(&frame.columns[at], word)).collect()
            };
            (inputs, outputs) = (marked("input"), marked("output"));
        }
        let is_stated = !inputs.is_empty() && !outputs.is_empty();
        if outputs.is_empty() {
            outputs = holding(frame, Content::Body);
            outputs.extend(numbers.iter().rfind(|column| !inputs.contains(column)));
        }
        if inputs.is_empty() {
            let taken: HashSet<_> = outputs.iter().collect();
            inputs.extend(numbers.iter().filter(|column| !taken.contains(column)));
        }
        let mut axes = holding(frame, Content::Axis);
        axes.retain(|axis| !inputs.contains(axis));
        let roles = Self { inputs: [axes, inputs].concat(), outputs, is_stated };

        let mut seen = HashSet::new();
        if let Some(twice) = roles.all().find(|&column| !seen.insert(column)) {
            let column = frame.columns[twice].head.describe();
            return Err(Error::invalid_option(format!(
                "{column} is chosen twice as an input or an output"
            )));
        }
        if roles.inputs.is_empty() || roles.outputs.is_empty() {
            let mut fields = frame.columns.iter().filter_map(|column| column.fields.first());
            if let Some(date) = fields.clone().find(|field| field.kind == Kind::Date) {
                return Err(date.not_a_number());
            }
            let message = "a table needs a column of numbers for an input and one for an output";
            let error = Error::new(ErrorKind::Shape, message);
            return Err(fields.next().into_iter().fold(error, |error, field| error.at(field.at)));
        }
        Ok(roles)
    }

    /// The inputs and then the outputs.
    pub fn all(&self) -> impl Iterator<Item = usize> + Clone {
        self.inputs.iter().chain(&self.outputs).copied()
    }

    /// Takes as inputs the fewest first columns that tell the rows apart, and the rest as outputs.
    pub fn alternatives(&self, frame: &Frame<'_>, options: &Options) -> Vec<Remedy> {
        if self.is_stated || !options.inputs.is_empty() {
            return Vec::new();
        }
        let has_outputs = !options.outputs.is_empty();
        let mut columns = holding(frame, Content::Numbers);
        columns.retain(|column| {
            let fields = &frame.columns[*column].fields;
            let filled = fields.iter().filter(|field| field.kind.is_number()).count();
            let is_output = self.outputs.contains(column);
            let varies = fields.iter().any(|field| field.text != fields[0].text);
            2 * filled > fields.len() && if is_output { !has_outputs } else { varies }
        });
        let most = (columns.len() + usize::from(has_outputs)).saturating_sub(1).min(MOST_INPUTS);
        let axes = holding(frame, Content::Axis);
        let Some(fewest) =
            (1..=most).find(|&count| tell_apart(frame, &[&axes, &columns[..count]].concat()))
        else {
            return Vec::new();
        };
        // Any column of scattered points tells them apart, but a curve's is sorted.
        let first = frame.columns[columns[0]].fields.iter().copied().filter_map(Field::estimate);
        let is_sorted = first.clone().is_sorted() || first.rev().is_sorted();
        let counts =
            if fewest == 1 && axes.is_empty() && !is_sorted { vec![2, 1] } else { vec![fewest] };

        let remedy = |count: usize| {
            let (inputs, outputs) = columns.split_at(count);
            let heads = |columns: &'_ [usize]| {
                columns.iter().map(|&at| frame.columns[at].head.clone()).collect::<Vec<_>>()
            };
            let numbers = |columns| {
                heads(columns)
                    .iter()
                    .filter_map(|head| Some(head.numbers?[0].to_string()))
                    .collect()
            };
            let mut settings = vec![Setting::Inputs(numbers(inputs))];
            settings.extend((!has_outputs).then(|| Setting::Outputs(numbers(outputs))));
            let names: Vec<String> = heads(inputs).iter().map(|head| head.describe()).collect();
            Remedy::guess(settings, format!("for a function of {}", names.join(" and ")))
        };
        let is_new =
            |&count: &usize| count <= most && self.inputs[axes.len()..] != columns[..count];
        counts.into_iter().filter(is_new).map(remedy).collect()
    }
}

fn holding(frame: &Frame<'_>, content: Content) -> Vec<usize> {
    (0..frame.columns.len()).filter(|&at| frame.columns[at].content == content).collect()
}

/// Whether the records differ in some columns, but for a few jumps or repeats.
fn tell_apart(frame: &Frame<'_>, columns: &[usize]) -> bool {
    let key = |record: usize| -> [&str; MOST_INPUTS + 1] {
        std::array::from_fn(|at| {
            columns.get(at).map_or("", |&at| frame.columns[at].fields[record].text)
        })
    };
    3 * (0..frame.len()).map(key).collect::<HashSet<_>>().len() > 2 * frame.len()
}

/// Whether the header says `(input)` or `(rpm, output)`.
fn has_mark(column: &Column<'_>, word: &str) -> bool {
    let name = column.head.name.as_deref().unwrap_or("");
    let brackets = name.split_once(['(', '[']).map_or("", |(_, rest)| rest);
    brackets.split([',', ';', ')', ']']).any(|part| part.trim().eq_ignore_ascii_case(word))
}
