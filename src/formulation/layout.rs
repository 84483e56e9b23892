//! Which columns are which.

use std::ops::Range;

use super::{Plan, Subject};
use crate::{Bound, Error, Options};

/// The columns of a formulation, in their order.
pub(crate) struct Layout {
    pub(crate) inputs: Range<usize>,
    pub(crate) outputs: Range<usize>,
    pub(crate) switch: Option<usize>,
    /// The same as `inputs` where the subject has no vertices of its own.
    pub(super) weights: Range<usize>,
    /// The binaries that the form of the weights has, and then those of the stack.
    pub(super) integers: Range<usize>,
    /// The last of `integers`.
    pub(super) stacked: Range<usize>,
    options: Options,
}

impl Layout {
    pub(super) fn new(subject: &Subject, plan: &Plan, options: &Options) -> Result<Self, Error> {
        let (form, vertices) = (plan.weights.form(), subject.vertices());
        let mut end = 0;
        let mut next = |count: usize| {
            end += count;
            end - count..end
        };
        let inputs = next(vertices.as_ref().map_or(form.weights(), |vertices| vertices.inputs));
        let outputs = next(vertices.as_ref().map_or(0, |all| all.columns.len() - all.inputs));
        let switch = options.switch.then(|| next(1).start);
        let weights = if vertices.is_some() { next(form.weights()) } else { inputs.clone() };
        let integers = next(form.binaries() + plan.stack.integers());
        let stacked = integers.start + form.binaries()..integers.end;
        options.check_outputs(outputs.len())?;
        Ok(Self { inputs, outputs, switch, weights, integers, stacked, options: options.clone() })
    }

    pub(super) fn columns(&self) -> usize {
        self.integers.end
    }

    /// How an input or output relates to the mix of the vertices.
    pub(super) fn bound_of(&self, port: usize) -> Bound {
        let output = port.checked_sub(self.outputs.start);
        output.map_or(Bound::Eq, |output| self.options.bound_of(output))
    }
}
