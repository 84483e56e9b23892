//! No weights at all: the rows of a stored union of polyhedra are on the user's own variables.

use std::ops::Range;

use super::{Form, Selected};
use crate::formulation::Layout;
use crate::formulation::rows::{Room, Rows};
use crate::nearest::Share;

pub(in crate::formulation) struct Variables {
    /// The variables stand where weights would, and are pulled back along the identity.
    numbers: Vec<u32>,
}

impl Variables {
    pub(in crate::formulation) fn new(count: usize) -> Self {
        Self { numbers: (0..count as u32).collect() }
    }
}

impl Form for Variables {
    fn sites(&self) -> &[u32] {
        &self.numbers
    }

    fn push_mix(&self, _: usize, _: &[f64], _: &Layout, _: &mut Rows) -> Range<usize> {
        unreachable!("polyhedra have no vertices to mix")
    }

    fn write_rows(&self, _: &Layout, _: &mut Rows) {}

    fn room(&self) -> Room {
        Room::default()
    }

    fn place(&self, _: &[Share], _: &Layout, _: &mut [f64]) -> Option<Vec<u32>> {
        None
    }

    fn selected(&self, _: &[f64], _: &[usize]) -> Option<Selected> {
        None
    }
}
