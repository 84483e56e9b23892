//! Finds the greatest error of a fit to a `Piecewise`: at its vertices, and between them.

use std::ops::Range;

use super::Table;
use super::complex::{Complex, for_each_tile};
use super::overlay::{Overlay, Surveyor};
use crate::fit::Error;
use crate::fit::grid::{Audit, Place, Point, Slopes, Witness};
use crate::fit::progress::Watch;

/// The corners that one overlay may have, for any source and for each of its vertices. Only
/// sources of many inputs come near this.
const MOST_CORNERS: usize = 4_000_000;
const MOST_CORNERS_PER_VERTEX: usize = 30;

/// The corners between two chances to cancel.
const BATCH: usize = 50_000;

/// For each vertex and then each output, the height of the error in each direction.
type Heights = Vec<[f64; 2]>;

impl Table<'_> {
    pub(super) fn audit_vertices(&self, audit: &mut Audit<'_>) -> Heights {
        let outputs = self.outputs();
        let mut heights = vec![[f64::NAN; 2]; outputs.len() * outputs[0].len()];
        let mut note =
            |vertex: usize, output: usize, found| heights[vertex * outputs.len() + output] = found;
        match &self.complex {
            Complex::Grid(own) => audit.record_table(&own.grid.axes, outputs, note),
            Complex::Mesh(cells) => {
                for &vertex in cells.iter().flatten() {
                    for witness in self.witnesses(vertex) {
                        let place = audit.fit.grid.locate(&witness.point);
                        note(vertex, witness.output, audit.record(&place, witness));
                    }
                }
            }
        }
        heights
    }

    /// Overlays the simplices that could hide something worse than the vertices showed.
    pub(super) fn audit_between(
        &self,
        heights: &Heights,
        audit: &mut Audit<'_>,
        watch: &mut Watch<'_>,
    ) -> Result<(), Error> {
        let (fit, outputs) = (audit.fit, self.outputs());
        let mut checked = audit.visits();
        let inspector = Inspector {
            slopes: audit.slopes(),
            ceilings: (0..outputs.len()).map(|output| audit.heights(output)).collect(),
            corners_left: MOST_CORNERS + MOST_CORNERS_PER_VERTEX * outputs[0].len(),
            audit,
        };
        let room = |heights: &[[f64; 2]]| {
            let rooms =
                heights.iter().enumerate().map(|(output, &found)| inspector.room(output, found));
            rooms.fold(f64::INFINITY, f64::min)
        };
        let rooms: Vec<f64> = heights.chunks_exact(outputs.len()).map(room).collect();

        let mut overlay = Overlay::new(&fit.grid, inspector);
        let cut = |overlay: &mut Overlay<_>, vertices: &[usize]| {
            for &vertex in vertices.iter().filter(|&&vertex| !outputs[0][vertex].is_nan()) {
                overlay.push(self.point(vertex), outputs.iter().map(|z| z[vertex]), rooms[vertex]);
            }
            overlay.cut();
        };
        let mut may_go_on = |inspector: &Inspector<'_, '_>| {
            if inspector.corners_left == 0 {
                return Err(Error::TooIntricate { inputs: fit.grid.inputs() });
            }
            if inspector.audit.visits() > checked + BATCH {
                checked = inspector.audit.visits();
                watch.check()?;
            }
            Ok(())
        };
        match &self.complex {
            Complex::Grid(own) => for_each_tile(&own.grid, &fit.grid, |tile| {
                let room =
                    tile.corners.iter().map(|&vertex| rooms[vertex]).fold(f64::INFINITY, f64::min);
                if !overlay.surveyor.skips(tile.strips, tile.widths, room) {
                    tile.simplices(&mut |vertices| cut(&mut overlay, vertices));
                }
                may_go_on(&overlay.surveyor)
            }),
            Complex::Mesh(cells) => cells.iter().try_for_each(|vertices| {
                cut(&mut overlay, vertices);
                may_go_on(&overlay.surveyor)
            }),
        }
    }
}

/// Shows an audit the corners of an overlay, where they could be worse than every vertex.
struct Inspector<'a, 'b> {
    audit: &'a mut Audit<'b>,
    slopes: Slopes,
    /// For each output, the greatest heights at the vertices.
    ceilings: Vec<[f64; 2]>,
    corners_left: usize,
}

impl Inspector<'_, '_> {
    /// Where a trimmed fit has no value, the room is unknown, and so none.
    fn room(&self, output: usize, [above, below]: [f64; 2]) -> f64 {
        let ceiling = self.ceilings[output];
        if above.is_nan() { f64::MIN } else { (ceiling[0] - above).min(ceiling[1] - below) }
    }
}

impl Surveyor for Inspector<'_, '_> {
    fn visit(&mut self, place: &Place, point: Point, values: &[f64]) -> f64 {
        self.corners_left -= 1;
        let rooms = values.iter().enumerate().map(|(output, &value)| {
            let heights = self.audit.record(place, Witness { point, output, value });
            self.room(output, heights)
        });
        rooms.fold(f64::INFINITY, f64::min)
    }

    fn skips(&self, strips: &[Range<usize>], widths: &Point, room: f64) -> bool {
        self.corners_left == 0 || self.slopes.bend(strips, widths) <= room + 1e-9
    }
}
