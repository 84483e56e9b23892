//! The number above each of several blocks, which is their first input.

use std::collections::HashSet;

use super::Block;
use super::stacked::HEADING_ROWS;
use crate::table::cells::{Field, Kind, Row};

/// Stands for each number of a template.
const NUMBER: char = '\u{1}';

pub struct Key<'a> {
    pub number: Field<'a>,
    /// The words around it.
    pub name: Option<String>,
}

/// A row of a heading, taken apart.
struct Phrase<'a> {
    /// Its text, with a mark in place of each number.
    template: String,
    numbers: Vec<Field<'a>>,
}

/// A row's text without its numbers: the same for `speed = 900` and `speed = 1200`.
pub fn template(row: Row<'_>) -> String {
    Phrase::of(row).template
}

impl<'a> Phrase<'a> {
    fn of(row: Row<'a>) -> Self {
        let mut phrase = Self { template: String::new(), numbers: Vec::new() };
        for field in row.fields().take(16) {
            let mut rest = field.text;
            while let Some((before, text, after)) = next_number(rest, field.kind) {
                let kind = if text == field.text { field.kind } else { Kind::Number };
                phrase.numbers.push(Field { text, kind, ..field });
                phrase.template.extend(before.chars().chain([NUMBER]));
                rest = after;
            }
            phrase.template.extend(rest.chars().chain([' ']));
        }
        phrase
    }

    fn name(&self) -> Option<String> {
        let is_space = |c: char| c.is_whitespace() || c.is_control() || "=:#".contains(c);
        let words: Vec<_> = self.template.split(is_space).filter(|word| !word.is_empty()).collect();
        (!words.is_empty()).then(|| words.join(" "))
    }
}

/// The text before the next number, the number, and the text after it. The digits of a name such
/// as `P200` or `XJ-7` are none.
fn next_number(text: &str, kind: Kind) -> Option<(&str, &str, &str)> {
    if kind.is_number() || kind == Kind::Date {
        return (kind.is_number() && !text.is_empty()).then_some(("", text, ""));
    }
    let starts_word =
        |start: usize| !text[..start].ends_with(|c: char| c.is_alphanumeric() || "-.,".contains(c));
    let mut starts = text.match_indices(|c: char| c.is_ascii_digit() || c == '-').map(|(at, _)| at);
    starts.find_map(|start| {
        let rest = Some(&text[start..]).filter(|_| starts_word(start))?;
        let length = rest[1..].find(|c: char| !c.is_ascii_digit() && !".,".contains(c));
        let number =
            rest[..length.map_or(rest.len(), |length| length + 1)].trim_end_matches(['.', ',']);
        Kind::of(number).is_number().then(|| (&text[..start], number, &rest[number.len()..]))
    })
}

/// Where blocks are headed alike but for one number, moves it from each heading to the key.
pub fn take_keys(blocks: &mut [Block<'_>]) -> bool {
    let Some(found) = find_keys(blocks) else { return false };
    for (block, (index, mut key)) in blocks.iter_mut().zip(found) {
        let row = block.rows.remove(index);
        block.above -= 1;
        // In `flow,3000` with no other header, the word may as well name the column below it.
        let has_header = block.heading().iter().any(|row| row.fields().len() > 1);
        if !has_header
            && key.number.text == row.last().text
            && row.fields().len() == 2
            && !row.is_comment()
            && !row.sheet().is_space_separated()
        {
            key.name = None;
        }
        block.key = Some(key);
    }
    true
}

/// For each block, the key and the index of its row.
fn find_keys<'a>(blocks: &[Block<'a>]) -> Option<Vec<(usize, Key<'a>)>> {
    let phrases = |block: &Block<'a>| -> Vec<(usize, Phrase<'a>)> {
        let rows = block.heading().iter().enumerate().rev().take(HEADING_ROWS);
        // The top of a matrix is free to differ.
        let titles = rows.filter(|(_, row)| row.numbers().nth(1).is_none());
        titles.map(|(index, &row)| (index, Phrase::of(row))).collect()
    };
    let headings: Vec<_> = blocks.iter().map(phrases).collect();
    let is_shared = |phrase: &Phrase<'_>| {
        headings[0].iter().any(|(_, first)| first.template == phrase.template)
    };
    if !headings.iter().flatten().all(|(_, phrase)| is_shared(phrase)) {
        return None;
    }
    let mut candidates = Vec::new();
    for (_, Phrase { template, numbers }) in &headings[1] {
        let alike = headings
            .iter()
            .map(|heading| heading.iter().find(|(_, phrase)| phrase.template == *template));
        let Some(alike) = alike.collect::<Option<Vec<_>>>() else { continue };
        for place in 0..numbers.len() {
            let keys = alike.iter().map(|(index, phrase)| {
                Some((*index, Key { number: *phrase.numbers.get(place)?, name: phrase.name() }))
            });
            let keys: Vec<_> = keys.collect::<Option<_>>()?;
            let row = blocks[0].rows[keys[0].0];
            let numbers: Vec<_> = keys.iter().map(|(_, key)| key.number).collect();
            if is_input(&numbers, row) {
                candidates.push(keys);
            }
        }
    }
    candidates.pop().filter(|_| candidates.is_empty())
}

/// Whether numbers differ, and do more than count the blocks, as in `Pump 1` and `Pump 2`.
fn is_input(numbers: &[Field<'_>], row: Row<'_>) -> bool {
    let Some(values) = numbers.iter().map(|number| number.estimate()).collect::<Option<Vec<_>>>()
    else {
        return false;
    };
    let distinct: HashSet<u64> = values.iter().map(|value| value.to_bits()).collect();
    let counts = values.windows(2).all(|pair| pair[1] == pair[0] + 1.0 && pair[0].fract() == 0.0);
    let own_field = row.get(numbers[0].column).text == numbers[0].text;
    let label = row.label();
    let is_stated = !row.is_comment()
        && (own_field && !row.sheet().is_space_separated() || label.starts_with(numbers[0].text))
        || label.contains('=');
    distinct.len() == values.len() && (!counts || is_stated)
}
