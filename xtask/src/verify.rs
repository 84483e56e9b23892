//! Checks an entry against a fresh computation, and names whatever differs.

use anyhow::{Context, Result, bail, ensure};
use dashu_int::IBig;
use mip_formulary::catalog::Key;
use rustc_hash::FxHashSet;

use crate::embedding::Embedding;
use crate::families;
use crate::files::{EntryFile, Row, Union};
use crate::hull::Budget;
use crate::spec::polyhedra::{self, Given};

/// Checks that the file is exactly what its name, or for a custom entry its cells and codes, give.
pub fn entry(entry: &EntryFile, budget: &mut Budget) -> Result<()> {
    let embedding = Embedding::of_entry(entry);
    match entry.key().map_err(anyhow::Error::msg)? {
        Key::Custom(_) => {
            check_polyhedra(&embedding.union, budget)?;
            embedding.validate()?;
        }
        key => check_definition(&embedding, &families::embedding(key, budget)?)
            .with_context(|| format!("it is not {key}"))?,
    }
    let hull = embedding.hull(budget)?;
    check_rows("equation", &entry.equations, &hull.equations, &embedding, budget)?;
    check_rows("facet", &entry.facets, &hull.facets, &embedding, budget)?;
    if let Some(vertex) =
        entry.bounds.iter().find(|vertex| hull.bounds.binary_search(vertex).is_err())
    {
        bail!("`bounds` lists vertex {vertex}, whose bound is not a facet");
    }
    if let Some(vertex) =
        hull.bounds.iter().find(|vertex| entry.bounds.binary_search(vertex).is_err())
    {
        bail!("the bound of vertex {vertex} is a facet, but is missing from `bounds`");
    }
    Ok(())
}

fn check_definition(stated: &Embedding, defined: &Embedding) -> Result<()> {
    let (
        Union::Cells { vertices, cells },
        Union::Cells { vertices: right_vertices, cells: right_cells },
    ) = (&stated.union, &defined.union)
    else {
        bail!("it has polyhedra, not cells");
    };
    ensure!(vertices == right_vertices, "it has {vertices} vertices, not {right_vertices}");
    ensure!(stated.grid == defined.grid, "its grid is {:?}, not {:?}", stated.grid, defined.grid);
    check_list("cell", cells, right_cells)?;
    check_list("code", &stated.codes, &defined.codes)?;
    check_list("level", &stated.levels, &defined.levels)
}

fn check_list<T: PartialEq + std::fmt::Debug>(what: &str, stated: &[T], right: &[T]) -> Result<()> {
    if let Some(index) = stated.iter().zip(right).position(|(stated, right)| stated != right) {
        bail!("{what} {index} is {:?}, not {:?}", stated[index], right[index]);
    }
    ensure!(stated.len() == right.len(), "it has {} of {what}, not {}", stated.len(), right.len());
    Ok(())
}

/// A point inside its polyhedron, or a scaled ray, would leave `Q` as it is. So they are refused.
fn check_polyhedra(union: &Union, budget: &mut Budget) -> Result<()> {
    let Union::Polyhedra { variables, rays, polyhedra } = union else { return Ok(()) };
    polyhedra::check_variables(variables)?;
    let given = |vertices: &[Vec<i64>]| {
        let rays = rays.iter().map(|ray| [&[0], &ray[..]].concat());
        Given::Generators(
            vertices
                .iter()
                .cloned()
                .chain(rays)
                .map(|vector| vector.into_iter().map(IBig::from).collect())
                .collect(),
        )
    };
    let alternatives = polyhedra
        .iter()
        .map(|polyhedron| (polyhedron.name.clone(), given(&polyhedron.vertices)))
        .collect();
    if let Union::Polyhedra { rays: extreme_rays, polyhedra: extreme, .. } =
        polyhedra::canonical_union(variables.clone(), alternatives, budget)?
    {
        check_list("ray", rays, &extreme_rays)?;
        for (index, (stated, extreme)) in polyhedra.iter().zip(extreme).enumerate() {
            check_list("vertex", &stated.vertices, &extreme.vertices)
                .with_context(|| polyhedra::describe(index, &stated.name))?;
        }
    }
    Ok(())
}

fn check_rows(
    what: &str,
    stated: &[Row],
    right: &[Row],
    embedding: &Embedding,
    budget: &Budget,
) -> Result<()> {
    if stated == right {
        return Ok(());
    }
    let (stated_set, right_set): (FxHashSet<_>, FxHashSet<_>) =
        (stated.iter().collect(), right.iter().collect());
    if let Some(index) = stated.iter().position(|row| !right_set.contains(row)) {
        let row = &stated[index];
        let verdict = match violation(row, what == "equation", embedding, budget) {
            Err(violation) => format!("is not valid: {violation}"),
            Ok(()) => format!("is not one of the hull's {what}s, in lowest terms"),
        };
        let nearest = right.iter().find(|other| !stated_set.contains(other) && other.y == row.y);
        bail!(
            "{what} {index} (y: {:?}) {verdict}{}",
            row.y,
            nearest.map_or(String::new(), |right| difference(row, right))
        );
    }
    if let Some(row) = right.iter().find(|row| !stated_set.contains(row)) {
        bail!(
            "the {what} with y: {:?} is missing: there are {}, and the hull has {}",
            row.y,
            stated.len(),
            right.len()
        );
    }
    let index = stated.iter().zip(right).take_while(|(stated, right)| stated == right).count();
    bail!("{what} {index} is repeated or out of order")
}

fn difference(stated: &Row, right: &Row) -> String {
    match stated.x.iter().zip(&right.x).position(|(stated, right)| stated != right) {
        Some(index) => {
            format!("; x[{index}] is {}, and should be {}", stated.x[index], right.x[index])
        }
        None => format!("; the constant is {}, and should be {}", stated.constant, right.constant),
    }
}

/// Fails with a point of `Q` that the row cuts off.
fn violation(row: &Row, is_equation: bool, embedding: &Embedding, budget: &Budget) -> Result<()> {
    let holds = |slack: IBig| slack.is_zero() || !is_equation && slack > IBig::ZERO;
    if let Union::Cells { .. } = embedding.union {
        let mut visited = 0;
        let mut found = None;
        // Levels can make very many points. Past the limit, the row is just called wrong.
        let _ = embedding.for_each_point(|vertex, code| {
            visited += 1;
            budget.admit(visited, code.len())?;
            let on_codes: IBig =
                row.y.iter().zip(code).map(|(&factor, &digit)| IBig::from(factor) * digit).sum();
            if found.is_none() && !holds(IBig::from(row.x[vertex]) + row.constant - on_codes) {
                found = Some(format!("it cuts off vertex {vertex} with the code {code:?}"));
            }
            Ok(())
        });
        return found.map_or(Ok(()), |message| bail!(message));
    }
    for generator in embedding.generators(budget).unwrap_or_default() {
        let factors = [&row.constant]
            .into_iter()
            .chain(&row.x)
            .map(|&n| IBig::from(n))
            .chain(row.y.iter().map(|&n| -IBig::from(n)));
        let slack = factors.zip(&generator).map(|(factor, entry)| factor * entry).sum();
        let entries: Vec<_> = generator.iter().map(IBig::to_string).collect();
        ensure!(holds(slack), "it cuts off the generator [{}]", entries.join(", "));
    }
    Ok(())
}
