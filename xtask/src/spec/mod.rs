//! Spec files: a user's disjunction, as cells or as polyhedra, with or without codes.

mod inequality;
pub mod polyhedra;

use anyhow::{Context, Result, anyhow, bail, ensure};
use ron::extensions::Extensions;
use ron::value::RawValue;
use serde::Deserialize;

use self::polyhedra::Given;
use crate::embedding::validate_union;
use crate::files::Union;
use crate::hull::{Budget, Vector};
use crate::key::Key;
use crate::rational::{self, Rational};

/// A disjunction that has been read and checked.
#[derive(Debug)]
pub struct Spec {
    /// The name of its entry in the family `custom`.
    pub name: String,
    /// The alternatives, in canonical form.
    pub union: Union,
    /// The codes, unless the search is to pick them.
    pub codes: Option<Vec<Vec<i64>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename = "Spec")]
struct SpecFile {
    name: String,
    cells: Option<Vec<Vec<usize>>>,
    variables: Option<Vec<String>>,
    polyhedra: Option<Vec<Alternative>>,
    codes: Option<Vec<Vec<i64>>>,
}

/// Numbers are kept as written, since a float would already have rounded `0.1`.
type Numbers = Vec<Box<RawValue>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Alternative {
    name: Option<String>,
    vertices: Option<Vec<Numbers>>,
    rays: Option<Vec<Numbers>>,
    inequalities: Option<Vec<String>>,
}

impl Spec {
    /// Reads the text of a spec file.
    pub fn parse(text: &str, budget: &mut Budget) -> Result<Self> {
        let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        let file: SpecFile = options.from_str(text).map_err(|error| {
            anyhow!(
                "line {}, column {}: {}",
                error.span.start.line,
                error.span.start.col,
                error.code
            )
        })?;
        custom_key(&file.name)?;
        let union = match (file.cells, file.variables, file.polyhedra) {
            (Some(cells), None, None) => sorted_cells(cells)?,
            (None, Some(variables), Some(alternatives)) => {
                polyhedra::check_variables(&variables)?;
                let read = |(index, alternative): (usize, Alternative)| {
                    let name = alternative.name.clone().unwrap_or_else(|| index.to_string());
                    let given = alternative
                        .read(&variables)
                        .with_context(|| polyhedra::describe(index, &name))?;
                    Ok((name, given))
                };
                let alternatives =
                    alternatives.into_iter().enumerate().map(read).collect::<Result<_>>()?;
                polyhedra::canonical_union(variables, alternatives, budget)?
            }
            _ => bail!("a spec has either `cells`, or `variables` and `polyhedra`"),
        };
        validate_union(&union)?;
        Ok(Self { name: file.name, union, codes: file.codes })
    }
}

/// The key of a custom entry, if its name is one that stays inside the catalog folder.
pub fn custom_key(name: &str) -> Result<Key<'_>> {
    Key::parse("custom", name).with_context(|| {
        format!("the name {name:?} cannot be a file in the catalog folder: use up to 64 letters, digits, - and _, starting with a letter or digit")
    })
}

fn sorted_cells(mut cells: Vec<Vec<usize>>) -> Result<Union> {
    for (index, cell) in cells.iter_mut().enumerate() {
        cell.sort_unstable();
        if let Some(pair) = cell.windows(2).find(|pair| pair[0] == pair[1]) {
            bail!("cell {index} has vertex {} twice", pair[0]);
        }
    }
    Ok(crate::embedding::Embedding::of_cells(cells, Vec::new()).union)
}

impl Alternative {
    fn read(self, variables: &[String]) -> Result<Given> {
        if let Some(inequalities) = self.inequalities {
            ensure!(
                self.vertices.is_none() && self.rays.is_none(),
                "give either `inequalities`, or `vertices` and `rays`"
            );
            let mut rows = Vec::new();
            for text in inequalities {
                rows.extend(
                    inequality::parse(&text, variables).with_context(|| format!("in {text:?}"))?,
                );
            }
            return Ok(Given::Inequalities(rows));
        }
        let mut generators = Vec::new();
        for (what, lead, list) in [("vertex", 1, self.vertices), ("ray", 0, self.rays)] {
            for (index, numbers) in list.iter().flatten().enumerate() {
                generators.push(
                    homogeneous(lead, numbers, variables.len())
                        .with_context(|| format!("{what} {index}"))?,
                );
            }
        }
        Ok(Given::Generators(generators))
    }
}

fn homogeneous(lead: i32, numbers: &Numbers, variables: usize) -> Result<Vector> {
    ensure!(
        numbers.len() == variables,
        "there are {} numbers for {variables} variables",
        numbers.len()
    );
    let mut vector = vec![Rational::from_integer(lead.into())];
    for number in numbers {
        vector.push(rational::parse(&number.trim().get_ron().trim_matches('"').replace('_', ""))?);
    }
    Ok(rational::to_integers(&vector))
}
