//! Writes several curves into one table.

use proptest::prelude::*;
use proptest::sample::select;

use super::{DESCENDING, Dress, EMPTY_ROWS, HEADER, NOTES};

/// How several curves share a file.
#[derive(Clone, Copy, Debug)]
pub enum Arrangement {
    Labelled,
    Stacked,
    SideBySide,
    InRows,
    /// Each under its speed, which makes them the lines of one surface.
    Numbered,
    /// The same lines, with the speed as a column.
    Lines,
    /// As the rows of a matrix, with its axes above it.
    AxesAbove,
}

/// Points, in ascending order.
pub type Curve = Vec<[f64; 2]>;

const NAMES: [&str; 3] = ["Süd", "Nord", "West"];

pub fn speed(curve: usize) -> f64 {
    900.0 + 250.5 * curve as f64
}

pub fn arrangements() -> impl Strategy<Value = Arrangement> {
    use Arrangement::*;
    select(&[Labelled, Stacked, SideBySide, InRows, Numbered, Lines, AxesAbove])
}

impl Dress {
    /// The fields of curves that have equally many points.
    pub fn arrange(&self, curves: &[Curve], arrangement: Arrangement) -> Vec<Vec<String>> {
        let words = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect::<Vec<_>>();
        let header = |names: &[&str]| self.has(HEADER).then(|| words(names));
        let body = |curve: &Curve| {
            let mut rows: Vec<Vec<String>> =
                curve.iter().map(|point| point.map(|value| self.number(value)).into()).collect();
            if self.has(DESCENDING) {
                rows.reverse();
            }
            rows
        };
        let line = |first: &[&str], curve: &Curve, coordinate: usize| {
            [words(first), body(curve).into_iter().map(|point| point[coordinate].clone()).collect()]
                .concat()
        };
        let mut rows = Vec::new();
        match arrangement {
            Arrangement::Labelled | Arrangement::Lines => {
                rows.push(words(&["Anlage", "Höhe [m]", "Größe"]));
                for (index, curve) in curves.iter().enumerate() {
                    let label = if let Arrangement::Lines = arrangement {
                        self.number(speed(index))
                    } else {
                        NAMES[index].into()
                    };
                    rows.extend(
                        body(curve).into_iter().map(|row| [vec![label.clone()], row].concat()),
                    );
                    rows.extend(self.has(EMPTY_ROWS).then(Vec::new));
                }
            }
            Arrangement::Stacked | Arrangement::Numbered => {
                for (index, curve) in curves.iter().enumerate() {
                    rows.push(match arrangement {
                        Arrangement::Stacked => words(&[NAMES[index]]),
                        _ => words(&["n", &self.number(speed(index))]),
                    });
                    rows.extend(header(&["Höhe [m]", "Größe"]).into_iter().chain(body(curve)));
                    rows.extend(self.has(EMPTY_ROWS).then(Vec::new));
                }
            }
            Arrangement::SideBySide => {
                rows.resize(curves[0].len() + 1, Vec::new());
                for curve in curves {
                    let own = [words(&["Höhe [m]", "Größe"])].into_iter().chain(body(curve));
                    for (row, own) in rows.iter_mut().zip(own) {
                        row.extend(own.into_iter().chain(self.has(NOTES).then(String::new)));
                    }
                }
            }
            Arrangement::InRows => {
                rows.push(line(&["Höhe [m]"], &curves[0], 0));
                rows.extend(curves.iter().zip(NAMES).map(|(curve, name)| line(&[name], curve, 1)));
            }
            Arrangement::AxesAbove => {
                let speeds = (0..curves.len()).map(|index| self.number(speed(index)));
                rows.push(line(&["columns"], &curves[0], 0));
                rows.push(["rows".to_owned()].into_iter().chain(speeds).collect());
                rows.extend(self.has(EMPTY_ROWS).then(Vec::new));
                rows.extend(curves.iter().map(|curve| line(&[], curve, 1)));
            }
        }
        self.framed(rows)
    }
}
