//! `generate`: computes entries and stores them.

use std::collections::BTreeMap;
use std::io::Write;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::{ArgGroup, ValueEnum};

use super::store::{self, Generated};
use super::values::{Rule, Values};
use super::{Limits, read_text, size};
use crate::diagonals::Diagonals;
use crate::embedding::Embedding;
use crate::files::{self, EntryFile};
use crate::key::{Key, identifier};
use crate::search::{self, Preference, Settings, sat};
use crate::spec::{Spec, custom_key};
use crate::{families, render};

/// HiGHS refuses coefficients from here up, and so does the runtime. Soon after, f64 rounds them.
const HUGE: u64 = 1_000_000_000_000_000;

/// Compute hulls and store them in the catalog
#[derive(clap::Args)]
#[command(group = ArgGroup::new("source").required(true))]
pub struct Generate {
    /// A triangulated grid of M×M or M×N squares
    #[arg(long, group = "source", value_name = "M[xN]", value_parser = grid_size)]
    grid: Option<(usize, usize)>,
    /// SOS2 on N segments
    #[arg(long, group = "source", value_name = "N", value_parser = size)]
    sos2: Option<NonZeroUsize>,
    /// Choose one of N
    #[arg(long, group = "source", value_name = "N", value_parser = size)]
    choice: Option<NonZeroUsize>,
    /// Cells or polyhedra of your own; without codes, a search picks them
    #[arg(long, group = "source", value_name = "FILE.ron")]
    spec: Option<PathBuf>,
    /// A drawing with one / or \ per square or, with --pattern, a table of values
    #[arg(long, group = "source", value_name = "FILE")]
    diagonals: Option<PathBuf>,
    /// The standard entries, and all that the catalog already has
    #[arg(long, group = "source")]
    all: bool,

    /// For --grid, one of the first three [default: all three]; for a table, one of the last three
    #[arg(long, conflicts_with_all = ["sos2", "choice", "spec", "all"])]
    pattern: Option<PatternName>,
    /// For --sos2 [default: gray] or --choice [default: binary]
    #[arg(long, conflicts_with_all = ["grid", "spec", "diagonals", "all"])]
    encoding: Option<Encoding>,
    /// The name of the entry for --diagonals [default: the stem of the file's name]
    #[arg(long, conflicts_with_all = ["grid", "sos2", "choice", "spec", "all"])]
    name: Option<String>,
    /// Write nothing, and fail if the catalog is not up to date
    #[arg(long)]
    check: bool,
    /// The catalog folder
    #[arg(long, value_name = "DIR", default_value = "catalog")]
    catalog: PathBuf,
    #[command(flatten)]
    search: Settings,
    /// What the search for a spec's codes keeps least
    #[arg(long, value_enum, default_value_t)]
    prefer: Preference,
    #[command(flatten)]
    table: Values,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum PatternName {
    UnionJack,
    ModifiedUnionJack,
    K1,
    Upper,
    Lower,
    BestFit,
}

#[derive(Clone, Copy, ValueEnum)]
enum Encoding {
    Gray,
    Zigzag,
    Unary,
    Incremental,
    Binary,
}

fn grid_size(text: &str) -> Result<(usize, usize), String> {
    let (m, n) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
    Ok((size(m)?.get(), size(n)?.get()))
}

impl Generate {
    pub(super) fn run(self, limits: Limits, out: &mut dyn Write) -> Result<()> {
        let reads_table = self.diagonals.is_some() && self.pattern.is_some();
        ensure!(
            reads_table || self.table == Values::default(),
            "the table options go with --diagonals TABLE --pattern NAME"
        );
        // Results are reported last, so that a closed pipe cannot interrupt the job.
        let mut report = String::new();
        let entries = if let Some(path) = &self.spec {
            vec![self.entry_of_spec(path, limits, &mut report)?]
        } else if let Some(path) = &self.diagonals {
            vec![self.entry_of_diagonals(path, limits, &mut report)?]
        } else if self.all {
            self.all_entries(limits)?
        } else {
            self.keys()?
                .into_iter()
                .map(|key| entry_of_family(key, limits))
                .collect::<Result<_>>()?
        };

        let mut texts = Vec::new();
        for entry in entries {
            let key = entry.key().map_err(anyhow::Error::msg)?;
            self.check_name_is_free(key)?;
            let path = files::path_of(&self.catalog, key);
            warn_of_huge_numbers(&path, &entry);
            report += &format!("{}: {}\n", path.display(), summary(&entry));
            texts.push(Generated { path, text: render::entry(&entry) });
        }
        if self.check {
            let is_built_in = self.all && self.catalog == Path::new("catalog");
            let remedy = if is_built_in {
                "cargo xtask generate --all"
            } else {
                "this command without --check"
            };
            store::compare(&texts, remedy)?;
        } else {
            store::write_catalog(&self.catalog, &texts)?;
        }
        Ok(out.write_all(report.as_bytes())?)
    }

    fn keys(&self) -> Result<Vec<Key<'static>>> {
        use Encoding::{Binary, Gray, Incremental, Unary, Zigzag};
        if let Some((m, n)) = self.grid {
            return Ok(match self.pattern {
                None => vec![Key::UnionJack(m, n), Key::ModifiedUnionJack(m, n), Key::K1(m, n)],
                Some(PatternName::UnionJack) => vec![Key::UnionJack(m, n)],
                Some(PatternName::ModifiedUnionJack) => vec![Key::ModifiedUnionJack(m, n)],
                Some(PatternName::K1) => vec![Key::K1(m, n)],
                Some(_) => {
                    bail!("that pattern depends on values; give them with --diagonals TABLE")
                }
            });
        }
        Ok(vec![match (self.sos2.map(usize::from), self.choice.map(usize::from), self.encoding) {
            (Some(n), _, None | Some(Gray)) => Key::Sos2Gray(n),
            (Some(n), _, Some(Zigzag)) => Key::Sos2Zigzag(n),
            (Some(n), _, Some(Unary)) => Key::Sos2Unary(n),
            (Some(n), _, Some(Incremental)) => Key::Sos2Incremental(n),
            (_, Some(n), None | Some(Binary)) => Key::ChoiceBinary(n),
            (_, Some(n), Some(Unary)) => Key::ChoiceUnary(n),
            _ => bail!(
                "--sos2 takes the encoding gray, zigzag, unary or incremental, and --choice binary or unary"
            ),
        }])
    }

    /// A named entry is rebuilt from its file's name alone, so this also mends a broken file.
    fn all_entries(&self, limits: Limits) -> Result<Vec<EntryFile>> {
        let paths = files::list(&self.catalog, |_| true)?;
        let mut sources: BTreeMap<_, _> =
            families::standard_keys().into_iter().map(|key| (key, None)).collect();
        for path in &paths {
            let key = key_of_path(path).filter(|&key| files::path_of(&self.catalog, key) == *path);
            let key = key.with_context(|| {
                format!("{}: no family has an entry of this name", path.display())
            })?;
            sources.insert(key, matches!(key, Key::Custom(_)).then_some(path));
        }
        let rebuild = |(key, custom): (Key<'_>, Option<&PathBuf>)| {
            let Some(path) = custom else { return entry_of_family(key, limits) };
            let embedding = Embedding::of_entry(&files::read(path)?);
            limits.job(path.display(), |budget| {
                embedding.validate().and_then(|()| embedding.into_entry(key, budget))
            })
        };
        sources.into_iter().map(rebuild).collect()
    }

    fn entry_of_spec(&self, path: &Path, limits: Limits, report: &mut String) -> Result<EntryFile> {
        limits.job(path.display(), |budget| {
            let Spec { name, union, codes } = Spec::parse(&read_text(path)?, budget)?;
            let embedding = match codes {
                Some(codes) => Embedding::new(union, codes),
                None => {
                    let outcome = search::search(&union, self.search, self.prefer, budget)?;
                    *report += &outcome.to_string();
                    outcome.chosen().embedding.clone()
                }
            };
            embedding.validate()?;
            embedding.into_entry(custom_key(&name)?, budget)
        })
    }

    fn entry_of_diagonals(
        &self,
        path: &Path,
        limits: Limits,
        report: &mut String,
    ) -> Result<EntryFile> {
        limits.job(path.display(), |budget| {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let key = custom_key(self.name.as_deref().unwrap_or(&stem))
                .context("name the entry with --name")?;
            let diagonals = match self.pattern {
                None => Diagonals::parse(&read_text(path)?)?,
                Some(PatternName::Upper) => self.table.diagonals(path, Rule::Upper)?,
                Some(PatternName::Lower) => self.table.diagonals(path, Rule::Lower)?,
                Some(PatternName::BestFit) => self.table.diagonals(path, Rule::BestFit)?,
                Some(_) => bail!("that pattern does not depend on values; generate it with --grid"),
            };
            let sat::Found { levels, proved_minimal } =
                sat::fewest_levels(&diagonals, self.search.work(), budget)?;
            let verdict = if proved_minimal {
                "proved minimal"
            } else {
                "not proved minimal; raise --effort to search longer"
            };
            *report += &format!("levels: {} ({verdict})\n", levels.len());
            let embedding = diagonals.with_levels(levels);
            embedding.validate()?;
            embedding.into_entry(key, budget)
        })
    }

    /// Two names that differ only in case or in `-` and `_` would break the build.
    fn check_name_is_free(&self, key: Key<'_>) -> Result<()> {
        let Key::Custom(_) = key else { return Ok(()) };
        for path in files::list(&self.catalog, |family| family == key.family())? {
            let clashes = |other: &Key<'_>| *other != key && identifier(*other) == identifier(key);
            if let Some(other) = key_of_path(&path).filter(clashes) {
                bail!(
                    "{key} and the existing {other} would both be named {} in Rust",
                    identifier(key)
                );
            }
        }
        Ok(())
    }
}

fn key_of_path(path: &Path) -> Option<Key<'_>> {
    Key::parse(path.parent()?.file_name()?.to_str()?, path.file_stem()?.to_str()?)
}

fn entry_of_family(key: Key<'_>, limits: Limits) -> Result<EntryFile> {
    limits.job(key, |budget| families::embedding(key, budget)?.into_entry(key, budget))
}

fn summary(entry: &EntryFile) -> String {
    format!(
        "{} alternatives, {} integers, {} equations, {} general inequalities, {} bounds",
        entry.union.alternatives(),
        entry.integers(),
        entry.equations.len(),
        entry.facets.len(),
        entry.bounds.len()
    )
}

fn warn_of_huge_numbers(path: &Path, entry: &EntryFile) {
    let rows = entry.equations.iter().chain(&entry.facets);
    let numbers = rows.flat_map(|row| row.y.iter().chain(&row.x).chain([&row.constant]));
    if let Some(largest) = numbers
        .max_by_key(|number| number.unsigned_abs())
        .filter(|number| number.unsigned_abs() >= HUGE)
    {
        let fault = if *largest as f64 as i128 == i128::from(*largest) {
            "solvers refuse"
        } else {
            "f64 cannot hold exactly"
        };
        eprintln!(
            "warning: {}: {fault} the coefficient {largest}; it is stored as it is, but will not be instantiated",
            path.display()
        );
    }
}
