//! A curve, with its breakpoints.

use plotters::prelude::*;

use super::{Corners, Panel, Result, chart, range};

const COLOUR: RGBColor = RGBColor(0, 114, 178);

/// With more breakpoints than this, their dots would hide the line.
const MAX_DOTS: usize = 200;

pub fn draw(panel: &Panel<'_>, segments: &[Corners<2>], labels: [&str; 2]) -> Result<()> {
    let mut chart = chart(panel, range(segments, 0, 0.02), range(segments, 1, 0.05), labels)?;
    for piece in segments.chunk_by(|left, right| left.last() == right.first()) {
        let mut points: Vec<(f64, f64)> =
            piece.iter().flatten().map(|&corner| corner.into()).collect();
        points.dedup();
        let is_dotted = |&(index, _): &(usize, _)| {
            segments.len() <= MAX_DOTS || index == 0 || index + 1 == points.len()
        };
        chart.draw_series(
            points
                .iter()
                .enumerate()
                .filter(is_dotted)
                .map(|(_, &point)| Circle::new(point, 3, COLOUR.filled())),
        )?;
        points.dedup_by_key(|point| chart.backend_coord(point));
        chart.draw_series([PathElement::new(points, COLOUR.stroke_width(2))])?;
    }
    Ok(())
}
