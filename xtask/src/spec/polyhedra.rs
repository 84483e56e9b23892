//! Brings polyhedra, however given, to vertices and one common recession cone.

use anyhow::{Context, Result, bail, ensure};

use crate::embedding::machine_words;
use crate::files::{Polyhedron, Union};
use crate::hull::general::{self, Description};
use crate::hull::{Budget, Vector};

/// A polyhedron in homogeneous vectors, which may be redundant.
pub enum Given {
    /// Points and rays.
    Generators(Vec<Vector>),
    /// Inequalities.
    Inequalities(Vec<Vector>),
}

/// What a message calls an alternative.
pub fn describe(index: usize, name: &str) -> String {
    if name == index.to_string() {
        format!("alternative {index}")
    } else {
        format!("alternative {index} ({name:?})")
    }
}

/// Checks that the names are distinct words, as inequalities need them.
pub fn check_variables(variables: &[String]) -> Result<()> {
    ensure!(!variables.is_empty(), "there are no variables: a size of 0");
    for (index, name) in variables.iter().enumerate() {
        let is_word = name.starts_with(|c: char| !c.is_numeric())
            && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        ensure!(
            is_word,
            "the variable {name:?} must be letters, digits and _, and not start with a digit"
        );
        ensure!(!variables[..index].contains(name), "the variable {name:?} is repeated");
    }
    Ok(())
}

/// The union of named polyhedra, each reduced to its vertices, sorted.
pub fn canonical_union(
    variables: Vec<String>,
    alternatives: Vec<(String, Given)>,
    budget: &mut Budget,
) -> Result<Union> {
    let mut polyhedra: Vec<Polyhedron> = Vec::new();
    let mut common_rays = None;
    for (index, (name, given)) in alternatives.into_iter().enumerate() {
        let generators = extreme_generators(given, variables.len(), budget)
            .with_context(|| describe(index, &name))?;
        let (rays, vertices): (Vec<_>, Vec<_>) =
            generators.into_iter().partition(|generator| generator[0] == 0);
        let rays: Vec<Vec<i64>> = rays.iter().map(|ray| ray[1..].to_vec()).collect();
        let common = common_rays.get_or_insert_with(|| rays.clone());
        if *common != rays {
            let (this, first) = (describe(index, &name), describe(0, &polyhedra[0].name));
            bail!(
                "unequal recession cones: {this} has the rays {rays:?}, but {first} has {common:?}"
            );
        }
        polyhedra.push(Polyhedron { name, vertices });
    }
    Ok(Union::Polyhedra { variables, rays: common_rays.unwrap_or_default(), polyhedra })
}

fn extreme_generators(
    given: Given,
    variables: usize,
    budget: &mut Budget,
) -> Result<Vec<Vec<i64>>> {
    let has_point =
        |generators: &[Vector]| generators.iter().any(|generator| !generator[0].is_zero());
    let inequalities = match given {
        Given::Inequalities(inequalities) => inequalities,
        Given::Generators(generators) => {
            ensure!(has_point(&generators), "it is empty: no vertex is given");
            let Description { linear, mut conic } = general::facets(generators, budget)?;
            conic.extend(
                linear.iter().map(|equation| equation.iter().map(|entry| -entry).collect()),
            );
            conic.extend(linear);
            conic
        }
    };
    let Description { linear, conic } = general::generators(inequalities, variables, budget)?;
    ensure!(has_point(&conic), "it is empty: no point satisfies its inequalities");
    if let Some(line) = linear.first() {
        bail!(
            "it has no vertex: it contains a whole line, in the direction {:?}",
            machine_words(&line[1..])?
        );
    }
    conic.iter().map(|generator| machine_words(generator)).collect()
}
