//! The lines before `begin` and after `end`: titles, comments, options and reports.
//!
//! A line that would change the polyhedron is obeyed or refused, and never skipped.

use anyhow::{Context, Result, bail, ensure};

/// cddlib's three names for the rows that take either sign.
const LINEARITY: &[&str] = &["linearity", "equality", "partial_enum"];

/// Options that ask lrs or cdd for another polyhedron than the hull of the rows.
const TRANSFORMING: &[&str] =
    &["eliminate", "extract", "nonnegative", "preprojection", "project", "voronoi"];

/// Options that only steer or narrate a computation, and the first words of cddlib's headings.
#[rustfmt::skip]
const HARMLESS: &[&str] = &[
    "adjacency", "allbases", "bound", "cache", "countonly", "debug", "digits", "dualperturb",
    "dynout_off", "estimates", "facet", "facet_listing", "geometric", "incidence",
    "input_adjacency", "input_incidence", "lexmax", "lexmin", "logfile_off", "logfile_on", "lponly",
    "maxcobases", "maxcutoff", "maxdepth", "maximize", "maxindex", "maxoutput", "mincutoff",
    "mindepth", "minimize", "minindex", "mixcutoff", "printcobasis", "printslack", "random",
    "redund", "redund_list", "restart", "seed", "startingcobasis", "stdout_off", "the", "threads",
    "triangulation", "truncate", "verbose", "verify_input", "vertex", "vertex_listing", "volume",
    "zero_tolerance",
];

/// What remains to be read of a line.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    pub fn take_word(&mut self) -> Option<&'a str> {
        let text = self.text.trim_start();
        let (word, rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
        self.text = rest;
        (!word.is_empty()).then_some(word)
    }

    /// The words before any comment.
    fn words(self) -> impl Iterator<Item = &'a str> {
        self.text.split_whitespace().take_while(|word| !is_comment(word))
    }

    /// Whether it holds a count, and then that many whole numbers.
    fn is_counted_list(self) -> bool {
        let numbers: Result<Vec<usize>, _> = self.words().map(str::parse).collect();
        numbers.is_ok_and(|numbers| numbers.len() > 1 && numbers[0] == numbers.len() - 1)
    }
}

pub fn is_comment(word: &str) -> bool {
    word.starts_with(['*', '%', '#'])
}

fn is_numeric(word: &str) -> bool {
    word.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
}

fn is_one_of(word: &str, names: &[&str]) -> bool {
    names.iter().any(|name| word.trim_end_matches(':').eq_ignore_ascii_case(name))
}

/// What the lines around the rows say.
#[derive(Default)]
pub struct Remarks {
    /// The line that names a row as linear, and that row.
    pub linearity: Vec<(usize, usize)>,
    pub warnings: Vec<String>,
    names_representation: bool,
}

impl Remarks {
    /// Reads up to `begin`, and returns the rest of its line. Any other line is a title, so a
    /// keyword counts only where it is not used as a word in a sentence.
    pub fn read_head<'a>(
        &mut self,
        lines: &mut impl Iterator<Item = Line<'a>>,
    ) -> Result<Line<'a>> {
        loop {
            let mut line = lines.next().context("there is no line `begin`")?;
            let number = line.number;
            let mut in_title = false;
            while let Some(word) = line.take_word() {
                let next = line.words().next();
                let stands_alone = !in_title && next.is_none();
                if is_comment(word) {
                    self.read_comment(word, line);
                    break;
                } else if is_one_of(word, &["begin"]) && !in_title && next.is_none_or(is_numeric) {
                    return Ok(line);
                } else if is_one_of(word, &["V-representation"]) || word == "hull" && stands_alone {
                    self.names_representation = true;
                } else if is_one_of(word, &["H-representation"]) && !in_title {
                    bail!(
                        "line {number}: this is an H-representation; `hull` takes points and rays"
                    );
                } else if is_one_of(word, LINEARITY)
                    && (line.is_counted_list() || !in_title && next.is_none_or(is_numeric))
                {
                    line = self.read_linearity(line, lines)?;
                } else {
                    if line.is_counted_list() || word == "nonnegative" && stands_alone {
                        refuse_if_transforming(word, line)?;
                    }
                    in_title = true;
                }
            }
        }
    }

    /// Reads all that follows `end`.
    pub fn read_tail<'a>(&mut self, mut lines: impl Iterator<Item = Line<'a>>) -> Result<()> {
        // An option's numbers may be on lines of their own, as may the rows that `redund` lists.
        let mut expects_numbers = false;
        while let Some(mut line) = lines.next() {
            while let Some(word) = line.take_word() {
                let number = line.number;
                if is_one_of(word, LINEARITY) {
                    line = self.read_linearity(line, &mut lines)?;
                    expects_numbers = false;
                    continue;
                } else if is_one_of(word, &["V-representation", "hull"]) {
                    self.names_representation = true;
                    continue;
                } else if is_comment(word) {
                    self.read_comment(word, line);
                    expects_numbers =
                        line.text.contains("redundant") || line.text.contains("linearit");
                } else if is_numeric(word) {
                    ensure!(expects_numbers, "line {number}: these numbers come after `end`");
                } else if is_one_of(word, &["begin"]) {
                    bail!("line {number}: a second polyhedron begins; `hull` takes one in a file");
                } else if is_one_of(
                    word,
                    &["H-representation", "ecd_file", "ead_file", "icd_file", "iad_file"],
                ) {
                    let is_end = |line: Line<'_>| line.words().next() == Some("end");
                    ensure!(
                        lines.any(is_end),
                        "line {number}: `{word}` comes after the rows, and has no `end` of its own"
                    );
                    if !word.ends_with(':') {
                        self.warnings.push(format!("line {number}: the H-representation that follows the points is not read"));
                    }
                } else {
                    expects_numbers = is_one_of(word, HARMLESS);
                    if !expects_numbers {
                        refuse_if_transforming(word, line)?;
                        self.warnings.push(format!(
                            "line {number}: `{word}` is no option of cddlib or lrs, and is ignored"
                        ));
                    }
                    // cddlib would not see it here, but its writer meant it.
                    if line.words().any(|word| is_one_of(word, LINEARITY))
                        && line.words().any(is_numeric)
                    {
                        continue;
                    }
                }
                break;
            }
        }
        if !self.names_representation {
            self.warnings.push(
                "no line says `V-representation`; the rows are read as points and rays, but cddlib and lrs would take them as inequalities".into(),
            );
        }
        Ok(())
    }

    /// Reads a count and that many rows, which may run over lines. Returns what is left of the last.
    fn read_linearity<'a>(
        &mut self,
        mut line: Line<'a>,
        lines: &mut impl Iterator<Item = Line<'a>>,
    ) -> Result<Line<'a>> {
        let start = line.number;
        let malformed = || format!("line {start}: `linearity` takes a count, then that many rows");
        let mut next_number = || loop {
            match line.take_word() {
                Some(word) => return word.parse::<usize>().ok().with_context(malformed),
                None => line = lines.next().with_context(malformed)?,
            }
        };
        for _ in 0..next_number()? {
            self.linearity.push((start, next_number()?));
        }
        ensure!(!line.words().next().is_some_and(is_numeric), malformed());
        Ok(line)
    }

    /// A few comments bear on whether the rows are the polyhedron that their reader expects.
    fn read_comment(&mut self, first_word: &str, mut rest: Line<'_>) {
        let (number, text) = (rest.number, format!("{first_word}{}", rest.text));
        if ["*Tree truncated", "*Maximum number of output"]
            .iter()
            .any(|note| text.starts_with(note))
        {
            self.warnings
                .push(format!("line {number}: lrs stopped early, so vertices may be missing"));
        } else if rest.take_word().is_some_and(|word| is_one_of(word, LINEARITY))
            && rest.is_counted_list()
        {
            self.warnings.push(format!(
                "line {number}: this is read as a comment, as lrs does, but cddlib may obey it"
            ));
        }
    }
}

/// Refuses an option that changes the polyhedron, and what looks like a misspelt `linearity`.
fn refuse_if_transforming(word: &str, rest: Line<'_>) -> Result<()> {
    let number = rest.number;
    ensure!(
        !is_one_of(word, TRANSFORMING),
        "line {number}: `{word}` asks for another polyhedron than the hull of the rows; remove it to get that hull"
    );
    let is_misspelt = ["lin", "eq"].iter().any(|start| word.to_lowercase().starts_with(start));
    ensure!(
        !(is_misspelt && rest.is_counted_list()),
        "line {number}: `{word}` is no option; write `linearity`, or start a comment with *"
    );
    Ok(())
}
