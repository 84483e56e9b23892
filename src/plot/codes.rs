//! A stored grid's triangles, each with its code.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{Error, FONT, draw};
use crate::catalog::Entry;

const MARGIN: i32 = 48;

/// The triangles are shaded by their last digit, which chooses between the two of a square.
const SHADES: [RGBColor; 2] = [RGBColor(255, 255, 255), RGBColor(214, 232, 245)];

/// A stored grid's triangles, each with its code.
///
/// # Errors
///
/// The entry's cells do not triangulate a grid.
pub fn codes(entry: &Entry) -> Result<String, Error> {
    let [m, n] = entry.grid().ok_or(Error::NotAGrid(entry.key()))?;
    let side = 30 + 15 * entry.integers() as i32;
    let (width, height) = (side * m as i32, side * n as i32);
    let place = |vertex: usize| {
        (
            MARGIN + side * (vertex / (n + 1)) as i32,
            MARGIN + height - side * (vertex % (n + 1)) as i32,
        )
    };
    let centred =
        |font: (&'static str, i32)| TextStyle::from(font).pos(Pos::new(HPos::Center, VPos::Center));
    draw(((width + 2 * MARGIN) as u32, (height + 2 * MARGIN) as u32), |root| {
        for (cell, code) in entry.cells().zip(entry.codes()) {
            let corners: Vec<_> = cell.into_iter().map(place).collect();
            root.draw(&Polygon::new(
                corners.clone(),
                SHADES[usize::from(code.last() == Some(&1))],
            ))?;
            root.draw(&PathElement::new([&corners[..], &corners[..1]].concat(), BLACK))?;
            let (x, y) =
                corners.iter().fold((0, 0), |sum, corner| (sum.0 + corner.0, sum.1 + corner.1));
            root.draw(&Text::new(
                code.iter().map(i64::to_string).collect::<String>(),
                (x / 3, y / 3),
                centred(("monospace", 15)),
            ))?;
        }
        for i in 0..=m {
            root.draw(&Text::new(
                i.to_string(),
                (place(i * (n + 1)).0, MARGIN + height + 16),
                centred(FONT),
            ))?;
        }
        for j in 0..=n {
            root.draw(&Text::new(j.to_string(), (MARGIN - 16, place(j).1), centred(FONT)))?;
        }
        let title = format!("{}: the code y1 y2 … of each cell", entry.key());
        Ok(root.draw(&Text::new(title, (MARGIN + width / 2, MARGIN / 2), centred(FONT)))?)
    })
}
