//! The formulations that are compared.

use anyhow::Result;
use clap::ValueEnum;
use mip_formulary::{Bound, Method as Ours, Options, Piecewise, Ports, Solver};

use crate::problem::{Problem, Variable};
use crate::rivals::Writer;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Method {
    /// Ours, with only the solver named.
    Default,
    /// The default of release a1b5fa9.
    Released,
    /// Ours by name, among convex pieces.
    Logarithmic,
    /// Likewise.
    MultipleChoice,
    /// Likewise.
    Incremental,
    /// Likewise.
    OurZigzag,
    /// Likewise.
    Disaggregated,
    /// A rival: Gray codes for the axes, and the six-level scheme or the union jack's one level.
    Gray,
    /// A rival: zig-zag codes for the axes, and the same levels.
    Zigzag,
    /// A rival: the solver's own SOS2 for the axes, and the same levels.
    Sos2,
    Dlog,
    Dcc,
    Cc,
    Mc,
}

/// `output`, bounded by `function(inputs)`, or all 0 if `on` is.
pub struct Cost<'a> {
    pub function: &'a Piecewise,
    pub inputs: &'a [Variable],
    pub output: Variable,
    pub bound: Bound,
    pub on: Option<Variable>,
}

impl Method {
    pub fn is_rival(self) -> bool {
        self >= Self::Gray
    }

    pub fn add(self, problem: &mut Problem, cost: Cost<'_>, solver: Solver) -> Result<()> {
        let merged = |method| Options::new().method(method).merge(true);
        let options = match self {
            Self::Default => Options::new().solver(solver),
            Self::Released if !cost.is_mesh() => Options::new().method(released(cost.function)),
            Self::Logarithmic => merged(Ours::Logarithmic),
            Self::MultipleChoice => merged(Ours::MultipleChoice),
            Self::Incremental => merged(Ours::Incremental),
            Self::OurZigzag => merged(Ours::Zigzag),
            Self::Disaggregated => merged(Ours::DisaggregatedBinary),
            // On a mesh, that release numbered the cells as they were listed, as the rival does.
            Self::Released => return Writer { problem, cost }.write(Self::Dlog),
            rival => return Writer { problem, cost }.write(rival),
        };
        let Cost { function, inputs, output, bound, on } = cost;
        let ports = Ports::inputs(inputs.iter().copied()).outputs([output]);
        let formulation = function.formulate(&options.bound(bound).switch(on.is_some()))?;
        formulation.add_to(problem, on.into_iter().fold(ports, Ports::switch))?;
        Ok(())
    }
}

impl Cost<'_> {
    pub fn is_mesh(&self) -> bool {
        self.inputs.len() > 1 && self.function.axes().is_none()
    }

    /// The segments on each axis of a curve, or of a square grid.
    pub fn segments(&self) -> usize {
        segments(self.function)
    }
}

fn segments(function: &Piecewise) -> usize {
    function.axes().map_or(function.cell_count(), |axes| axes[0].len() - 1)
}

/// That release's rule, for a function that is not convex: multiple choice if it is concave along
/// every axis from its lowest corner. A named method still has the integers that it had there.
fn released(function: &Piecewise) -> Ours {
    let (inputs, count) = (function.inputs(), segments(function));
    let is_concave = |input: usize| {
        let stride = (count + 1).pow((inputs - 1 - input) as u32);
        let at = |step: usize| function.vertex(step * stride).expect("the grid is complete");
        let slope = |step| {
            (at(step + 1)[inputs] - at(step)[inputs]) / (at(step + 1)[input] - at(step)[input])
        };
        (1..count).all(|step| slope(step) <= slope(step - 1) + 1e-10 * slope(step - 1).abs())
    };
    let is_won_by_choice = (4..=256).contains(&count) && (0..inputs).all(is_concave);
    if is_won_by_choice { Ours::MultipleChoice } else { Ours::Logarithmic }
}
