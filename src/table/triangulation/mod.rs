//! Triangles for points of two inputs that form no grid.

mod lines;
mod scattered;

pub(super) use self::lines::shared_input;
use super::{Error, ErrorKind, Result};
use crate::limits::{HUGE, MAX_POINTS};
use crate::{Builder, Piecewise};

/// Triangles on points of two inputs that form no grid. They do not depend on the inputs' units.
///
/// ```
/// use mip_formulary::table::Triangulation;
///
/// // A pump's head at two speeds, each measured at flows of its own.
/// let points = [[1000.0, 10.0], [1000.0, 48.0], [1000.0, 90.0], [1100.0, 12.0], [1100.0, 96.0]];
/// let head = Triangulation::lines(&points)?.function(&[[20.0, 19.0, 8.0, 26.0, 10.0]])?;
/// assert_eq!(head.eval(&[1100.0, 54.0])?, [18.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Triangulation {
    points: Vec<[f64; 2]>,
    triangles: Vec<[usize; 3]>,
    /// What joins two neighbouring lines of one point each.
    segments: Vec<[usize; 2]>,
    /// The input that varies along a line.
    along: usize,
}

impl Triangulation {
    /// The Delaunay triangulation, with each input scaled to its range. It fills the convex hull.
    ///
    /// # Errors
    ///
    /// A coordinate is not finite or is too large for a solver, a point is given twice, the points
    /// span no triangle, or there are more than 4,000,000.
    ///
    /// ```
    /// let points = [[0.0, 0.0], [4.0, 0.0], [0.0, 400.0], [1.0, 100.0]];
    /// assert_eq!(mip_formulary::table::Triangulation::scattered(&points)?.triangles().len(), 3);
    /// # Ok::<(), mip_formulary::table::Error>(())
    /// ```
    pub fn scattered(points: &[[f64; 2]]) -> Result<Self> {
        let mut mesh = Self::of(points)?;
        mesh.triangles = scattered::delaunay(&mesh.points)?;
        mesh.checked("the points that have values form no grid and span no triangle")
    }

    /// Takes the points that share a value of one input as a line, and joins each line to its
    /// neighbours only. So a function equals every line, and stays inside their envelope.
    ///
    /// That input is the first, unless most points share only the second. The points may come in
    /// any order. The [type](Self) has an example.
    ///
    /// # Errors
    ///
    /// As for [`scattered`](Self::scattered). There is no triangle unless there are two lines, and
    /// one has two points.
    pub fn lines(points: &[[f64; 2]]) -> Result<Self> {
        let mut mesh = Self::of(points)?;
        lines::join(&mut mesh);
        mesh.checked("the points span no triangle as lines: that takes two lines, one of them with two points")
    }

    /// The corners of each triangle, as indices of the points.
    pub fn triangles(&self) -> &[[usize; 3]] {
        &self.triangles
    }

    /// The function with these outputs, each of which has a value for each point. Where two
    /// neighbouring lines have one point each, it is also defined on the segment between them.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Function`], if a list has the wrong length or a value is not finite.
    pub fn function(&self, outputs: &[impl AsRef<[f64]>]) -> Result<Piecewise> {
        for output in outputs {
            let found = output.as_ref().len();
            crate::Error::check_shape("values of an output", self.points.len(), found)?;
        }
        Ok(self.builder(outputs).build()?)
    }

    pub(super) fn builder<'a>(
        &self,
        outputs: impl IntoIterator<Item = impl AsRef<[f64]>>,
    ) -> Builder<'a> {
        // A segment is what remains of a triangle whose third corner has no value.
        let reach = self.points.iter().map(|point| point[self.along].abs()).fold(0.0, f64::max);
        let spare_corner = |&[end, _]: &[usize; 2]| {
            let mut corner = self.points[end];
            corner[self.along] -= reach.copysign(corner[self.along]);
            corner
        };
        let points = self.points.iter().copied().chain(self.segments.iter().map(spare_corner));
        let thin =
            self.segments.iter().zip(self.points.len()..).map(|(&[a, b], spare)| [a, b, spare]);
        let mesh = Piecewise::mesh(points, self.triangles.iter().copied().chain(thin));
        outputs.into_iter().fold(mesh, |mesh, output| {
            let values = output.as_ref().iter().copied().map(Some);
            mesh.partial(&values.chain(self.segments.iter().map(|_| None)).collect::<Vec<_>>())
        })
    }

    /// Checked points, with no triangles yet.
    fn of(points: &[[f64; 2]]) -> Result<Self> {
        Error::check_limit(points.len(), MAX_POINTS, "points")?;
        let is_usable = |point: &[f64; 2]| point.iter().all(|value| value.abs() < HUGE);
        if let Some(index) = points.iter().position(|point| !is_usable(point)) {
            let message = format!(
                "point {index} is {:?}, but must be finite and below {HUGE:e}",
                points[index]
            );
            return Err(Error::new(ErrorKind::NotANumber, message));
        }
        // Adding zero turns −0 into 0, so that the two sort together.
        let points: Vec<[f64; 2]> =
            points.iter().map(|point| point.map(|value| value + 0.0)).collect();
        if let Some(pair) =
            sorted(&points, 0).windows(2).find(|pair| points[pair[0]] == points[pair[1]])
        {
            let message =
                format!("points {} and {} are both {:?}", pair[0], pair[1], points[pair[0]]);
            return Err(Error::new(ErrorKind::Contradiction, message));
        }
        Ok(Self { points, triangles: Vec::new(), segments: Vec::new(), along: 1 })
    }

    fn checked(self, message: &str) -> Result<Self> {
        if self.triangles.is_empty() {
            Err(Error::new(ErrorKind::Shape, message))
        } else {
            Ok(self)
        }
    }
}

/// The indices of points, by one input and then by the other.
fn sorted(points: &[[f64; 2]], first: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..points.len()).collect();
    let by = |input: usize, a: usize, b: usize| points[a][input].total_cmp(&points[b][input]);
    order.sort_by(|&a, &b| by(first, a, b).then_with(|| by(1 - first, a, b)));
    order
}

/// The values of one input, ascending.
fn values(points: &[[f64; 2]], input: usize) -> Vec<f64> {
    let mut values: Vec<f64> = points.iter().map(|point| point[input]).collect();
    values.sort_unstable_by(f64::total_cmp);
    values
}
