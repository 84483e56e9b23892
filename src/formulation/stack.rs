//! Pull back and stack: the one mechanism behind every formulation.
//!
//! A *pull-back* maps each of our weights to a vertex of a stored entry, and gives the weight
//! that vertex's coefficient in every row. Its cells are the preimages of the stored cells. A
//! *stack* of pull-backs on the same weights, each with its own integer variables, has the
//! intersections of their cells. Both keep a formulation ideal.

use std::ops::Range;

use super::segments::Segments;
use crate::Error;
use crate::catalog::Entry;
use crate::catalog::tables::{Packed, StoredRow};
use crate::limits::MAX_COEFFICIENTS;

/// Pull-backs on one list of weights.
pub(super) struct Stack {
    /// The vertex of each weight.
    pub(super) vertices: Vec<u32>,
    /// If each cell has its own copies of its vertices, where each cell's weights end.
    pub(super) cell_ends: Vec<u32>,
    /// The axes in multiple-choice form. Their weights follow those of the vertices, of which a
    /// curve then needs none, and their binaries come before those of the layers.
    pub(super) axes: Vec<Segments>,
    pub(super) layers: Vec<Layer>,
    /// The maps of all the layers, one after another.
    images: Vec<u32>,
    /// The integer variables of all the axes and layers.
    pub(super) integers: usize,
    /// Whether the solver is also to enforce SOS2 on the weights.
    pub(super) is_native_sos2: bool,
}

/// One pull-back.
pub(super) struct Layer {
    pub(super) entry: &'static Entry,
    /// Only the entry's first so many cells are wanted.
    pub(super) cells: usize,
    /// Its integer variables among those of the stack. They are the entry's first ones. The rest
    /// are 0 in every wanted cell and are fixed there, which is a face, so it stays ideal.
    pub(super) integers: Range<usize>,
    /// The weights that the map lists. Any others go to the stored vertex 0.
    pub(super) span: Range<usize>,
    /// Whether each weight in the span goes to the stored vertex of its own number.
    pub(super) is_inclusion: bool,
    first_image: usize,
}

impl Stack {
    /// No pull-backs yet, with room for `layers` that each map every weight.
    pub(super) fn new(vertices: Vec<u32>, layers: usize) -> Self {
        let images = Vec::with_capacity(layers * vertices.len());
        Self {
            vertices,
            cell_ends: Vec::new(),
            axes: Vec::new(),
            layers: Vec::with_capacity(layers),
            images,
            integers: 0,
            is_native_sos2: false,
        }
    }

    /// Chooses a segment of an input in multiple-choice form. No layer may come before.
    pub(super) fn choose_segment(&mut self, input: usize, stride: usize, ends: Vec<[usize; 2]>) {
        debug_assert!(self.layers.is_empty());
        let intervals = vec![[0.0, 1.0]; ends.len()];
        let axis = Segments { input, stride, ends, before: self.integers, intervals };
        self.integers = axis.span().end;
        self.axes.push(axis);
    }

    pub(super) fn segment_count(&self) -> usize {
        self.axes.last().map_or(0, |axis| axis.span().end)
    }

    /// Pulls back all of an entry along a map of vertices.
    pub(super) fn pull_back_whole(
        &mut self,
        entry: &'static Entry,
        image: impl Fn(u32) -> u32,
    ) -> Result<(), Error> {
        self.pull_back(entry, entry.alternatives(), image)
    }

    /// Pulls back an entry's first `cells` cells along a map of vertices.
    pub(super) fn pull_back(
        &mut self,
        entry: &'static Entry,
        cells: usize,
        image: impl Fn(u32) -> u32,
    ) -> Result<(), Error> {
        self.push_layer(entry, cells, 0..self.vertices.len(), |stack| {
            stack.images.extend(stack.vertices.iter().map(|&vertex| image(vertex)));
        })
    }

    /// Pulls back an entry's first `cells` cells along a map of our cells, which is given for
    /// those in `listed` and is 0 for the rest.
    pub(super) fn pull_back_cells(
        &mut self,
        entry: &'static Entry,
        cells: usize,
        listed: Range<usize>,
        image: impl Fn(usize) -> usize,
    ) -> Result<(), Error> {
        let span = self.weights_of(listed.start).start..self.weights_of(listed.end - 1).end;
        self.push_layer(entry, cells, span, |stack| {
            for cell in listed {
                let copies = stack.weights_of(cell).len();
                stack.images.extend(std::iter::repeat_n(image(cell) as u32, copies));
            }
        })
    }

    fn push_layer(
        &mut self,
        entry: &'static Entry,
        cells: usize,
        span: Range<usize>,
        push_images: impl FnOnce(&mut Self),
    ) -> Result<(), Error> {
        Error::check_at_most("coefficients", MAX_COEFFICIENTS, self.images.len() + span.len())?;
        let used = |cell: usize| {
            entry.0.code(cell).iter().rposition(|digit| digit != 0).map_or(0, |last| last + 1)
        };
        let count = if cells < entry.alternatives() {
            (0..cells).map(used).max().unwrap_or(0)
        } else {
            entry.integers()
        };
        let integers = self.integers..self.integers + count;
        self.integers = integers.end;
        let first_image = self.images.len();
        push_images(self);
        let is_inclusion = (0..).zip(&self.images[first_image..]).all(|(own, &image)| own == image);
        self.layers.push(Layer { entry, cells, integers, span, is_inclusion, first_image });
        Ok(())
    }

    /// The copies that a cell has of its vertices.
    pub(super) fn weights_of(&self, cell: usize) -> Range<usize> {
        cell.checked_sub(1).map_or(0, |before| self.cell_ends[before] as usize)
            ..self.cell_ends[cell] as usize
    }

    /// The stored vertex of each weight in a layer's span.
    pub(super) fn images(&self, layer: &Layer) -> &[u32] {
        &self.images[layer.first_image..][..layer.span.len()]
    }

    /// The stored vertex of any weight.
    pub(super) fn image(&self, layer: &Layer, weight: usize) -> usize {
        if layer.span.contains(&weight) {
            self.images(layer)[weight - layer.span.start] as usize
        } else {
            0
        }
    }
}

impl Layer {
    /// The part of a stored code, or of a row's `y`, that is on our integer variables.
    pub(super) fn kept(&self, numbers: Packed) -> Packed {
        numbers.slice(0..self.integers.len())
    }

    /// The entry's rows of weights, less `Σλ = 1` and those that the wanted cells do not need.
    pub(super) fn rows(&self) -> impl Iterator<Item = StoredRow> {
        let is_cut_down = self.cells < self.entry.alternatives();
        self.entry.0.rows().filter(move |row| {
            let y = self.kept(row.y);
            let at = |cell: usize| {
                y.iter()
                    .zip(self.entry.0.code(cell).iter())
                    .map(|(factor, digit)| factor * digit)
                    .sum::<i64>()
            };
            // An inequality whose `y·Y` is the same in all wanted cells follows from the equations.
            y.iter().any(|factor| factor != 0)
                && (row.is_equation
                    || !is_cut_down
                    || (1..self.cells).any(|cell| at(cell) != at(cell - 1)))
        })
    }
}
