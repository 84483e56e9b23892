//! The number above each of several blocks, which is their first input.

use std::collections::HashSet;

use super::Block;
use super::runs::HEADING_ROWS;
use crate::table::cells::{Field, Kind, Row};

/// Stands for each number of a template.
const NUMBER: char = '\u{1}';

pub struct Key<'a> {
    pub number: Field<'a>,
    /// The words around it.
    pub words: Option<String>,
    /// Whether they are its name. In `flow,3000` with no other header, the word may as well name
    /// the column below it.
    pub is_named: bool,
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

    fn words(&self) -> Option<String> {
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
        let is_part = |at: usize, c: char| {
            c.is_ascii_digit() || ".,".contains(c) || is_thousands(&rest[at..])
        };
        let end = rest.char_indices().skip(1).find(|&(at, c)| !is_part(at, c));
        let number = rest[..end.map_or(rest.len(), |(at, _)| at)].trim_end_matches(['.', ',']);
        Kind::of(number).is_number().then(|| (&text[..start], number, &rest[number.len()..]))
    })
}

/// Whether text starts with a space and exactly three digits, as the end of `1 450` does.
fn is_thousands(text: &str) -> bool {
    let digits = text.strip_prefix([' ', '\u{a0}', '\u{202f}']).map(str::bytes);
    digits.is_some_and(|digits| digits.take_while(u8::is_ascii_digit).count() == 3)
}

/// Where blocks are headed alike but for one number, moves it from each heading to the key.
pub fn take_keys(blocks: &mut [Block<'_>]) -> bool {
    let Some(found) = find_keys(blocks) else { return false };
    for (block, (index, mut key)) in blocks.iter_mut().zip(found) {
        let row = block.rows.remove(index);
        block.above -= 1;
        let has_header = block.heading().iter().any(|row| row.fields().len() > 1);
        key.is_named = has_header || !is_own_field(key.number, row);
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
                Some((
                    *index,
                    Key {
                        number: *phrase.numbers.get(place)?,
                        words: phrase.words(),
                        is_named: true,
                    },
                ))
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
    let label = row.label();
    let is_stated = is_own_field(numbers[0], row)
        || !row.is_comment() && label.starts_with(numbers[0].text)
        || label.contains('=');
    distinct.len() == values.len() && (!counts || is_stated)
}

/// Whether a number is set apart from the words of its row by more than a space.
fn is_own_field(number: Field<'_>, row: Row<'_>) -> bool {
    row.get(number.column).text == number.text
        && !row.is_comment()
        && !row.sheet().is_space_separated()
}
