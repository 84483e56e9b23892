//! The choices that a modeller makes for a formulation.

use crate::Error;
use crate::names::named;

/// How a formulation selects a cell. Every method gives the same set of solutions, and all but
/// [`Method::NativeSos2`] are ideal.
///
/// ```
/// assert_eq!("zigzag".parse(), Ok(mip_formulary::Method::Zigzag));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// `⌈log₂ n⌉` binaries for an axis of `n` segments, and a few to choose the simplex. A stored
    /// entry for the whole grid is used where one fits. On a mesh, this is
    /// [`Method::DisaggregatedBinary`].
    Logarithmic,
    /// `⌈log₂ n⌉` general integers for an axis. For curves and grids.
    Zigzag,
    /// A binary for each segment of an axis. For curves and grids. An axis longer than the
    /// largest stored entry is cut into blocks of that size, which share their binaries, and a
    /// Gray code chooses the block.
    Unary,
    /// A binary for each inner breakpoint of an axis. For curves and grids.
    Incremental,
    /// A binary for each segment of an axis, and a weight for the way along it: MC. For curves
    /// and grids.
    MultipleChoice,
    /// A weight for each corner of each cell, and `⌈log₂ cells⌉` binaries: DLog. For any domain.
    DisaggregatedBinary,
    /// A weight for each corner of each cell, and a binary for each cell: DCC. For any domain.
    DisaggregatedUnary,
    /// An SOS2 set for the solver to branch on. For curves, and for files only. HiGHS and GLPK
    /// cannot read such files.
    NativeSos2,
}

named!(Method {
    Logarithmic = "logarithmic",
    Zigzag = "zigzag",
    Unary = "unary",
    Incremental = "incremental",
    MultipleChoice = "multiple-choice",
    DisaggregatedBinary = "disaggregated-binary",
    DisaggregatedUnary = "disaggregated-unary",
    NativeSos2 = "native-sos2"
});

/// How an output relates to the function.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Bound {
    /// `z = f(x)`.
    #[default]
    Eq,
    /// `z ≥ f(x)`.
    Ge,
    /// `z ≤ f(x)`.
    Le,
}

named!(Bound { Eq = "eq", Ge = "ge", Le = "le" });

/// What to formulate. The default is `z = f(x)`, always on, by the method that solves fastest.
///
/// ```
/// use mip_formulary::{Bound, Options, Piecewise};
///
/// let fuel = Piecewise::curve(&[20.0, 50.0, 100.0], &[30.0, 55.0, 130.0])?;
/// // The curve is convex, so the switch is the only integer variable.
/// let formulation = fuel.formulate(&Options::new().bound(Bound::Ge).switch(true))?;
/// assert_eq!(formulation.size().integers(), 1);
/// # Ok::<(), mip_formulary::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) method: Option<Method>,
    bound: Bound,
    output_bounds: Vec<(usize, Bound)>,
    pub(crate) switch: bool,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Insists on a method. Without this, the first of these that applies is taken, by rules
    /// that later releases may refine:
    ///
    /// 1. no integer variables, for `z ≥ f(x)` with a convex `f` or `z ≤ f(x)` with a concave one;
    /// 2. [`Method::MultipleChoice`], for a curve or surface with 4 to 256 segments on each axis
    ///    that is concave, or convex, along every axis from its lowest corner;
    /// 3. [`Method::Logarithmic`].
    pub fn method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Sets how the outputs relate to the function.
    pub fn bound(self, bound: Bound) -> Self {
        Self { bound, ..self }
    }

    /// Sets it for one output, counted from 0, whatever [`Options::bound`] says.
    pub fn output_bound(mut self, output: usize, bound: Bound) -> Self {
        self.output_bounds.push((output, bound));
        self
    }

    /// Adds a binary `on`. When it is 0, the inputs are 0 and so is the function.
    pub fn switch(self, switch: bool) -> Self {
        Self { switch, ..self }
    }

    pub(crate) fn bound_of(&self, output: usize) -> Bound {
        self.output_bounds
            .iter()
            .rfind(|(index, _)| *index == output)
            .map_or(self.bound, |&(_, bound)| bound)
    }

    /// Refuses a bound on an output that is not there.
    pub(crate) fn check_outputs(&self, outputs: usize) -> Result<(), Error> {
        if outputs == 0 && (self.bound != Bound::Eq || !self.output_bounds.is_empty()) {
            let scope = "the outputs of a function";
            return Err(Error::Inapplicable { option: "a bound", scope });
        }
        let check = |&(output, _): &_| Error::check_index("the output of a bound", output, outputs);
        self.output_bounds.iter().try_for_each(check)
    }
}
