//! The paper's results on size, and what the search adds to them.

mod figures;
pub mod hyperplanes;
pub mod searches;
pub mod textbook;

use std::collections::BTreeMap;

use anyhow::Result;
use rayon::prelude::*;

use crate::codes::{anti_gray, digits, unary};
use crate::embedding::Embedding;
use crate::families::{self, sos2};
use crate::hull::Budget;
use crate::key::Key;
use crate::search::Random;

/// The results of a study.
#[derive(Default)]
pub struct Report {
    /// Markdown.
    pub tables: String,
    /// File names and SVG.
    pub figures: Vec<(&'static str, String)>,
}

impl Report {
    fn table(&mut self, title: &str, header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) {
        self.tables += &format!(
            "## {title}\n\n| {} |\n|{}\n",
            header.join(" | "),
            "---|".repeat(header.len())
        );
        rows.into_iter().for_each(|row| self.tables += &format!("| {} |\n", row.join(" | ")));
        self.tables.push('\n');
    }
}

fn cells(numbers: impl IntoIterator<Item = usize>) -> Vec<String> {
    numbers.into_iter().map(|number| number.to_string()).collect()
}

/// Computes every table and figure.
pub fn run(seed: u64, quick: bool, budget: &mut Budget) -> Result<Report> {
    let progress = budget.progress.take().unwrap_or_else(indicatif::ProgressBar::hidden);
    progress.set_length(5);
    let step = |name: &'static str| {
        progress.set_message(name);
        progress.inc(1);
    };
    let mut report = Report::default();
    step("binary encodings");
    binary_encodings(&mut report, seed, quick)?;
    step("codes");
    anti_gray_codes(&mut report, budget)?;
    union_jack_codes(&mut report, budget)?;
    step("textbook");
    textbook::report(&mut report, budget)?;
    step("modified union jack");
    searches::modified_union_jack(&mut report, seed, quick, budget)?;
    step("Delaunay meshes");
    searches::delaunay_meshes(&mut report, seed, quick, budget)?;
    Ok(report)
}

/// How many of the orders of the binary codes of `length` bits give each number of general rows.
pub fn size_distribution(orders: Vec<Vec<usize>>, length: usize) -> BTreeMap<usize, usize> {
    let size = |order: Vec<usize>| {
        hyperplanes::sos2_rows(
            &order.into_iter().map(|code| digits(code, length)).collect::<Vec<_>>(),
        )
    };
    let mut counts = BTreeMap::new();
    for size in orders.into_par_iter().map(size).collect::<Vec<_>>() {
        *counts.entry(size).or_default() += 1;
    }
    counts
}

/// Every order of `0..count`.
pub fn permutations(count: usize) -> Vec<Vec<usize>> {
    (0..count).fold(vec![Vec::new()], |orders, item| {
        let inserted =
            |order: &Vec<usize>, at: usize| [&order[..at], &[item], &order[at..]].concat();
        orders.iter().flat_map(|order| (0..=item).map(move |at| inserted(order, at))).collect()
    })
}

fn binary_encodings(report: &mut Report, seed: u64, quick: bool) -> Result<()> {
    let mut random = Random::new(seed);
    let mut distributions = vec![(3, size_distribution(permutations(8), 3))];
    for (length, samples) in [(4, 10_000), (5, 1_000), (6, 100)] {
        let mut orders =
            vec![(0..1 << length).collect::<Vec<_>>(); if quick { samples / 50 } else { samples }];
        orders.iter_mut().for_each(|order| random.shuffle(order));
        distributions.push((length, size_distribution(orders, length)));
    }
    let all = distributions[0].1.iter().map(|(&rows, &count)| cells([rows, count]));
    report.table(
        "All binary encodings of SOS2 with 8 segments",
        &["general inequalities", "encodings"],
        all,
    );
    let summary = |(length, counts): &(usize, BTreeMap<usize, usize>)| {
        let sizes: Vec<_> =
            counts.iter().flat_map(|(&size, &count)| std::iter::repeat_n(size, count)).collect();
        let [least, median, most] = [0, sizes.len() / 2, sizes.len() - 1].map(|index| sizes[index]);
        let marks = figures::Marks::new(*length);
        cells([*length, sizes.len(), marks.gray, marks.unary, least, median, most, marks.bound])
    };
    let header = ["k", "encodings", "Gray", "unary", "least", "median", "most", "upper bound"];
    report.table(
        "Binary encodings of SOS2 with 2^k segments",
        &header,
        distributions.iter().map(summary),
    );
    report.figures.push(("binary-encodings.svg", figures::histograms(&distributions)?));
    Ok(())
}

fn general_rows(embedding: &Embedding, budget: &mut Budget) -> Result<usize> {
    Ok(embedding.hull(budget)?.facets.len())
}

fn family_rows(key: Key<'_>, budget: &mut Budget) -> Result<usize> {
    general_rows(&families::embedding(key, budget)?, budget)
}

fn anti_gray_codes(report: &mut Report, budget: &mut Budget) -> Result<()> {
    let mut rows = Vec::new();
    for length in 2..=5 {
        let anti_gray = general_rows(&sos2(anti_gray(length)), budget)?;
        rows.push(vec![
            length,
            family_rows(Key::Sos2Gray(1 << length), budget)?,
            family_rows(Key::Sos2Unary(1 << length), budget)?,
            anti_gray,
        ]);
    }
    let header = ["k", "Gray", "unary", "anti-Gray"];
    report
        .figures
        .push(("anti-gray.svg", figures::growth("SOS2 with 2^k segments", &header, &rows)?));
    report.table("Anti-Gray codes", &header, rows.into_iter().map(cells));
    Ok(())
}

fn union_jack_codes(report: &mut Report, budget: &mut Budget) -> Result<()> {
    let mut rows = Vec::new();
    for m in 1..=4 {
        let binary = families::embedding(Key::UnionJack(m, m), budget)?;
        let unary = Embedding::new(binary.union.clone(), unary(2 * m * m));
        rows.push(vec![m, general_rows(&binary, budget)?, general_rows(&unary, budget)?]);
    }
    let header = ["m", "binary", "unary"];
    report.figures.push((
        "union-jack.svg",
        figures::growth("The union jack on m×m squares", &header, &rows)?,
    ));
    report.table(
        "Unary against binary codes on the union jack",
        &header,
        rows.into_iter().map(cells),
    );
    Ok(())
}
