//! The textbook formulation of SOS2, which is small but not ideal.

use anyhow::Result;
use dashu_int::IBig;

use super::{Report, cells, figures};
use crate::hull::{Budget, Vector, general};
use crate::rational::Rational;

/// The vertices `(λ, y)` of the relaxation of `Σλ = Σy = 1, λ_v ≤ y_{v−1} + y_v`, with `λ, y ≥ 0`.
pub fn vertices(segments: usize, budget: &mut Budget) -> Result<Vec<Vec<Rational>>> {
    let (weights, binaries) = (1..segments + 2, segments + 2..2 * segments + 2);
    let row = |entry: &dyn Fn(usize) -> i64| {
        (0..binaries.end).map(|column| IBig::from(entry(column))).collect::<Vector>()
    };
    let mut rows: Vec<Vector> =
        (1..binaries.end).map(|bounded| row(&|column| i64::from(column == bounded))).collect();
    for (group, sign) in [(&weights, 1), (&weights, -1), (&binaries, 1), (&binaries, -1)] {
        rows.push(row(&|column| {
            sign * (i64::from(group.contains(&column)) - i64::from(column == 0))
        }));
    }
    for weight in weights.clone() {
        let beside = |column| {
            binaries.contains(&column)
                && (weight + segments..=weight + segments + 1).contains(&column)
        };
        rows.push(row(&|column| i64::from(beside(column)) - i64::from(column == weight)));
    }
    let points = general::generators(rows, binaries.end - 1, budget)?.conic;
    Ok(points
        .iter()
        .map(|point| {
            point[1..].iter().map(|entry| Rational::new(entry.clone(), point[0].clone())).collect()
        })
        .collect())
}

pub(super) fn report(report: &mut Report, budget: &mut Budget) -> Result<()> {
    let (mut rows, mut counts) = (Vec::new(), Vec::new());
    for segments in 2..=6 {
        let vertices = vertices(segments, budget)?;
        let fractional: Vec<_> = vertices
            .iter()
            .filter(|vertex| !vertex[segments + 1..].iter().all(Rational::is_integer))
            .collect();
        let list = |entries: &[Rational]| {
            entries.iter().map(Rational::to_string).collect::<Vec<_>>().join(", ")
        };
        let example = fractional.last().map_or("none".into(), |vertex| {
            format!("λ = ({}), y = ({})", list(&vertex[..=segments]), list(&vertex[segments + 1..]))
        });
        rows.push([cells([segments, vertices.len(), fractional.len()]), vec![example]].concat());
        counts.push(vec![segments, vertices.len() - fractional.len(), vertices.len()]);
    }
    report.table(
        "The textbook formulation of SOS2",
        &["segments", "vertices", "fractional", "one of them"],
        rows,
    );
    let figure = figures::lines(
        "The textbook formulation of SOS2",
        "vertices of the relaxation",
        &["segments", "integral", "all"],
        &counts,
    )?;
    report.figures.push(("textbook.svg", figure));
    Ok(())
}
