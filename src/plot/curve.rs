//! A curve, with its breakpoints.

use plotters::prelude::*;

use super::{Chart, Corners, Panel, Result, chart, range};

const COLOUR: RGBColor = RGBColor(0, 114, 178);

/// With more breakpoints than this, their dots would hide the line.
const MAX_DOTS: usize = 200;

pub fn draw(panel: &Panel<'_>, segments: &[Corners<2>], labels: [&str; 2]) -> Result<()> {
    let mut chart = chart(panel, range(segments, 0, 0.02), range(segments, 1, 0.05), labels)?;
    lines_and_dots(&mut chart, segments)
}

pub fn lines_and_dots(chart: &mut Chart<'_, '_>, segments: &[Corners<2>]) -> Result<()> {
    for points in pieces(segments) {
        let is_dotted = |&(index, _): &(usize, _)| {
            segments.len() <= MAX_DOTS || index == 0 || index + 1 == points.len()
        };
        let dots = points.iter().enumerate().filter(is_dotted);
        chart.draw_series(dots.map(|(_, &point)| Circle::new(point, 3, COLOUR.filled())))?;
    }
    lines(chart, segments, COLOUR.stroke_width(2))
}

pub fn lines(chart: &mut Chart<'_, '_>, segments: &[Corners<2>], style: ShapeStyle) -> Result<()> {
    for mut points in pieces(segments) {
        points.dedup_by_key(|point| chart.backend_coord(point));
        chart.draw_series([PathElement::new(points, style)])?;
    }
    Ok(())
}

/// The points of each run of segments that meet.
fn pieces(segments: &[Corners<2>]) -> impl Iterator<Item = Vec<(f64, f64)>> {
    segments.chunk_by(|left, right| left.last() == right.first()).map(|piece| {
        let mut points: Vec<(f64, f64)> =
            piece.iter().flatten().map(|&corner| corner.into()).collect();
        points.dedup();
        points
    })
}
