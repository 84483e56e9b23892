//! One hull has many true descriptions. This checks that a file has the one that the format fixes.

use anyhow::{Result, bail, ensure};
use num_integer::Integer;

use crate::embedding::reading_order;
use crate::files::{EntryFile, Row, Union};
use crate::spec::polyhedra::{check_variables, describe};

/// Checks that rows and generators are in lowest terms, reduced by the equations, and sorted.
pub fn check(entry: &EntryFile) -> Result<()> {
    // Each equation is solved for its last variable, which no other row may then have.
    let mut solved_for = Vec::new();
    let mut first_general = 0;
    match &entry.union {
        Union::Cells { vertices, .. } => {
            let sum = Row { y: vec![0; entry.integers()], x: vec![1; *vertices], constant: -1 };
            ensure!(entry.equations.first() == Some(&sum), "equation 0 must sum the weights to 1");
            // That one removes the constant from the others.
            solved_for.push((0, 0));
            first_general = 1;
        }
        Union::Polyhedra { variables, rays, polyhedra } => {
            check_variables(variables)?;
            check_generators("the rays", rays)?;
            for (index, polyhedron) in polyhedra.iter().enumerate() {
                let owner = format!("the vertices of {}", describe(index, &polyhedron.name));
                check_generators(&owner, &polyhedron.vertices)?;
            }
        }
    }
    for (index, row) in entry.equations.iter().enumerate().skip(first_general) {
        match left_side(row).into_iter().enumerate().rfind(|(_, factor)| *factor != 0) {
            Some((place, 1..)) => solved_for.push((index, place)),
            _ => bail!("equation {index} (y: {:?}) has the wrong sign", row.y),
        }
    }
    for (kind, rows) in [("equation", &entry.equations), ("facet", &entry.facets)] {
        for (index, row) in rows.iter().enumerate() {
            let (name, numbers) = (format!("{kind} {index} (y: {:?})", row.y), left_side(row));
            ensure!(is_in_lowest_terms(numbers.iter().copied()), "{name} is not in lowest terms");
            for &(equation, place) in &solved_for {
                let is_itself = (kind, index) == ("equation", equation);
                ensure!(
                    is_itself || numbers[place] == 0,
                    "{name} is not reduced by equation {equation}"
                );
            }
            let is_in_order = index == 0 || reading_order(&rows[index - 1], row).is_lt();
            ensure!(is_in_order, "{name} is out of order");
        }
    }
    Ok(())
}

/// The factors of 1, X and Y, with every term moved to the left.
fn left_side(row: &Row) -> Vec<i128> {
    let moved = [&row.constant].into_iter().chain(&row.x).map(|&factor| -i128::from(factor));
    moved.chain(row.y.iter().map(|&factor| factor.into())).collect()
}

fn is_in_lowest_terms(numbers: impl Iterator<Item = i128>) -> bool {
    numbers
        .scan(0, |divisor: &mut i128, number| {
            *divisor = divisor.gcd(&number);
            Some(*divisor)
        })
        .any(|divisor| divisor == 1)
}

fn check_generators(what: &str, generators: &[Vec<i64>]) -> Result<()> {
    for generator in generators {
        let is_lowest = is_in_lowest_terms(generator.iter().map(|&number| number.into()));
        ensure!(is_lowest, "of {what}, {generator:?} is not in lowest terms");
    }
    ensure!(generators.is_sorted(), "{what} are out of order");
    Ok(())
}
