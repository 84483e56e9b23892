//! Unions of polytopes that are known only at run time.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::interval::Interval;
use crate::limits::MAX_POINTS;
use crate::nearest::{Mix, Target};
use crate::piecewise::{checks, precision};
use crate::{Error, Place, Role, Warning};

/// A union of polytopes, each the convex hull of some points: the operating regions of a plant,
/// for example.
///
/// It needs no hull and no catalog of your own. Its formulation has a weight for each point, and
/// is ideal. The coordinates are its inputs, and it has no outputs.
///
/// ```
/// use mip_formulary::{Options, Union};
///
/// // Power and heat, in back-pressure and in condensing mode.
/// let plant = Union::new([
///     vec![[10.0, 20.0], [18.0, 20.0], [38.0, 60.0], [30.0, 60.0]],
///     vec![[60.0, 0.0], [110.0, 0.0], [60.0, 10.0]],
/// ])?;
/// let formulation = plant.formulate(&Options::new().switch(true))?;
/// let start = formulation.warm_start(&[70.0, 5.0])?;
/// assert_eq!(formulation.decode(&start)?.unwrap().index(), 1);
/// # Ok::<(), mip_formulary::Error>(())
/// ```
#[derive(Clone)]
pub struct Union(pub(crate) Arc<Polytopes>);

pub(crate) struct Polytopes {
    /// For each coordinate, its value at each vertex.
    pub(crate) columns: Vec<Vec<f64>>,
    pub(crate) ranges: Vec<Interval>,
    /// The vertices of each polytope.
    pub(crate) members: Vec<Range<usize>>,
    pub(crate) warnings: Vec<Warning>,
}

impl Union {
    /// The union of polytopes, each given by its vertices. They may overlap or be flat, down to a
    /// single point, and a point that is no vertex does no harm.
    ///
    /// # Errors
    ///
    /// There is no polytope, one has no vertex, vertices differ in length, a number is not finite
    /// or is too large for a solver, or there are more than 4,000,000 vertices.
    pub fn new(
        polytopes: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<[f64]>>>,
    ) -> Result<Self, Error> {
        let (mut columns, mut members, mut count) = (Vec::new(), Vec::new(), 0);
        for (polytope, vertices) in polytopes.into_iter().enumerate() {
            let first = count;
            for vertex in vertices {
                let coordinates = vertex.as_ref();
                if count == 0 {
                    Error::check_at_least("coordinates of a vertex", 1, coordinates.len())?;
                    columns = vec![Vec::new(); coordinates.len()];
                }
                let what =
                    format_args!("coordinates of vertex {} of polytope {polytope}", count - first);
                Error::check_shape(what, columns.len(), coordinates.len())?;
                columns.iter_mut().zip(coordinates).for_each(|(column, &x)| column.push(x));
                count += 1;
                Error::check_at_most("points", MAX_POINTS, count)?;
            }
            Error::check_at_least(
                format_args!("vertices of polytope {polytope}"),
                1,
                count - first,
            )?;
            members.push(first..count);
        }
        Error::check_at_least("polytopes", 1, members.len())?;
        Ok(Self(Arc::new(Polytopes::checked(columns, members)?)))
    }

    /// The number of coordinates.
    pub fn inputs(&self) -> usize {
        self.0.columns.len()
    }

    /// The number of polytopes.
    pub fn alternatives(&self) -> usize {
        self.0.members.len()
    }

    /// The places where a solver may not treat the data as it was meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }

    /// A point as a mix of the vertices of the first polytope that holds it, but for rounding.
    pub(crate) fn locate(&self, point: &[f64]) -> Option<Mix> {
        let target = Target { point, columns: &self.0.columns, ranges: &self.0.ranges };
        let mix_in = |members: &Range<usize>| target.mix_of(&members.clone().collect::<Vec<_>>());
        self.0.members.iter().find_map(mix_in)
    }
}

impl Polytopes {
    fn checked(columns: Vec<Vec<f64>>, members: Vec<Range<usize>>) -> Result<Self, Error> {
        let (mut ranges, mut warnings) = (Vec::new(), Vec::new());
        for (axis, column) in columns.iter().enumerate() {
            let place = |vertex: usize| {
                let polytope = members.partition_point(|members| members.end <= vertex);
                Place::Vertex { polytope, vertex: vertex - members[polytope].start, axis }
            };
            checks::numbers(column.iter().copied().enumerate(), place, &mut warnings)?;
            let extent =
                |part: &Range<usize>| Interval::around(column[part.clone()].iter().copied());
            let range = extent(&(0..column.len()));
            warnings
                .extend(precision::uneven_among(axis, members.iter().map(extent).chain([range])));
            warnings.extend(precision::of_range(Role::Input(axis), range));
            ranges.push(range);
        }
        Ok(Self { columns, ranges, members, warnings })
    }
}

impl fmt::Debug for Union {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Union");
        fields.field("inputs", &self.inputs()).field("alternatives", &self.alternatives());
        fields.finish_non_exhaustive()
    }
}
