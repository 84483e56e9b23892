//! A function of fewer inputs, where one is known.

use super::grid::Grid;
use super::outline::Outline;
use super::{Domain, Piecewise, slice};
use crate::Error;

impl Piecewise {
    /// The function of the other inputs, where the one counted `input` from 0 is `value`.
    ///
    /// On a grid this blends the two layers beside the value, and keeps the other axes'
    /// breakpoints. A vertex is missing if it is in either layer, which leaves a gap in a curve.
    /// Between layers, the blend is not quite a slice through the triangles, which would have a
    /// further breakpoint on each diagonal. On a mesh it is that slice.
    ///
    /// To formulate for many values, use [`Piecewise::plan_fixed`].
    ///
    /// # Errors
    ///
    /// The function has no such input or no other, or no point of its domain has that value.
    ///
    /// ```
    /// let (head, flow) = ([50.0, 60.0], [10.0, 20.0, 30.0]);
    /// let power = mip_formulary::Piecewise::surface(&head, &flow, &[[4.0, 9.0, 13.0], [5.0, 11.0, 16.0]])?;
    /// assert_eq!(power.fix(0, 55.0)?.eval(&[20.0])?, [10.0]);
    /// # Ok::<(), mip_formulary::Error>(())
    /// ```
    pub fn fix(&self, input: usize, value: f64) -> Result<Self, Error> {
        self.check_fixed(&[input])?;
        let outside = |reason: String| Error::OutsideDomain { point: vec![value], reason };
        let value = self.admit(input, value).map_err(outside)?;
        let fixed = match self.domain() {
            Domain::Grid(grid) => self.blend(grid, input, value),
            Domain::Curve(_) | Domain::Mesh(_) => slice::through(self, input, value),
        };
        let empty = || {
            outside(format!(
                "no cell is left of the other inputs where x{} has that value",
                input + 1
            ))
        };
        fixed.unwrap_or_else(|| Err(empty()))
    }

    /// The same as [`Piecewise::fix`] for each of several inputs, counted as in this function.
    ///
    /// # Errors
    ///
    /// As for [`Piecewise::fix`], or an input is given twice.
    ///
    /// ```
    /// let axis = [0.0, 1.0, 2.0];
    /// let f = mip_formulary::Piecewise::grid(&[&axis, &axis, &axis]).sample(|x| x[0] * x[1] * x[2]).build()?;
    /// assert_eq!(f.fix_all(&[(0, 0.5), (2, 1.5)])?.eval(&[2.0])?, [1.5]);
    /// # Ok::<(), mip_formulary::Error>(())
    /// ```
    pub fn fix_all(&self, known: &[(usize, f64)]) -> Result<Self, Error> {
        self.check_fixed(&known.iter().map(|&(input, _)| input).collect::<Vec<_>>())?;
        // From the last, so that the numbers of the others still hold.
        let mut known = known.to_vec();
        known.sort_by_key(|&(input, _)| std::cmp::Reverse(input));
        known.into_iter().try_fold(self.clone(), |rest, (input, value)| rest.fix(input, value))
    }

    pub(crate) fn check_fixed(&self, inputs: &[usize]) -> Result<(), Error> {
        for (place, &input) in inputs.iter().enumerate() {
            Error::check_index("a fixed input", input, self.inputs())?;
            if inputs[..place].contains(&input) {
                let scope = "an input that is not fixed already";
                return Err(Error::Inapplicable { option: "a fixed value", scope });
            }
        }
        if inputs.len() == self.inputs() {
            let scope = "functions that have another input left; otherwise evaluate the function";
            return Err(Error::Inapplicable { option: "a fixed input", scope });
        }
        Ok(())
    }

    /// `None` if nothing is left.
    fn blend(&self, grid: &Grid, input: usize, value: f64) -> Option<Result<Self, Error>> {
        let (breakpoints, axis) = (&grid.axes[input], grid.axis(input));
        // A value that is a rounding error from a layer must not meet the holes of the next.
        let slack = self.ranges()[input].slack() * f64::from(self.has_holes());
        let below = breakpoints.partition_point(|&at| at <= value + slack) - 1;
        let distance = value - breakpoints[below];
        let share =
            (distance > slack).then(|| distance / (breakpoints[below + 1] - breakpoints[below]));

        let stride = axis.stride as usize;
        let starts = (below * stride..self.vertices()).step_by(stride * breakpoints.len());
        let layer = starts.flat_map(|start| start..start + stride);
        let blended = |column: &Vec<f64>| -> Vec<Option<f64>> {
            let rise =
                |vertex: usize, share: f64| share * (column[vertex + stride] - column[vertex]);
            let at =
                |vertex: usize| column[vertex] + share.map_or(0.0, |share| rise(vertex, share));
            layer.clone().map(|vertex| Some(at(vertex)).filter(|value| !value.is_nan())).collect()
        };
        let outputs: Vec<_> = self.columns()[self.inputs()..].iter().map(blended).collect();

        let mut axes: Vec<&[f64]> = grid.axes.iter().map(Vec::as_slice).collect();
        axes.remove(input);
        if let [x] = axes[..] {
            return with_gaps(x, &outputs).build();
        }
        Some(outputs.iter().fold(Self::grid(&axes), |all, values| all.partial(values)).build())
    }
}

/// A curve that breaks off at a missing value, since that was a hole.
fn with_gaps(x: &[f64], outputs: &[Vec<Option<f64>>]) -> Outline {
    let (mut outline, mut is_joined) = (Outline::default(), false);
    for (index, &x) in x.iter().enumerate() {
        let point = [Some(x)].into_iter().chain(outputs.iter().map(|z| z[index])).collect();
        match (std::mem::replace(&mut is_joined, Option::is_some(&point)), point) {
            (true, Some(point)) => outline.line_to(point),
            (false, Some(point)) => outline.move_to(point),
            (_, None) => {}
        }
    }
    outline
}
