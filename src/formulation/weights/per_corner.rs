//! A weight for each corner of each cell.
//!
//! Each cell has its own copies of its vertices, so no weight is in two cells. Mapping a weight to
//! its cell then pulls "choose one of n" back to a choice among any cells at all, whether or not
//! they meet. With binary codes the literature calls this DLog, and with unary ones DCC.

use std::ops::Range;

use super::{Form, place_among};
use crate::formulation::rows::Rows;
use crate::formulation::{Layout, Subject};
use crate::limits::MAX_WEIGHTS;
use crate::nearest::Share;
use crate::{Cell, Error, Piecewise, Union, memory};

pub(in crate::formulation) struct PerCorner {
    /// The vertex of each weight, ascending within a cell.
    vertices: Vec<u32>,
    /// The number of each weight's cell, ascending.
    sites: Vec<u32>,
    /// For each of those numbers, the index by which the user knows the cell.
    indices: Vec<usize>,
}

impl PerCorner {
    pub(in crate::formulation) fn of(function: &Piecewise) -> Result<Self, Error> {
        let (cells, corners) = (function.simplices(), function.inputs() + 1);
        let mut form = Self::with_room(cells, cells.saturating_mul(corners))?;
        let mut vertices = Vec::with_capacity(corners);
        for index in function.cell_indices() {
            function.cell_vertices(index, &mut vertices);
            form.push_cell(index, vertices.iter().copied());
        }
        Ok(form)
    }

    pub(in crate::formulation) fn of_union(union: &Union) -> Result<Self, Error> {
        let mut form = Self::with_room(union.alternatives(), union.0.columns[0].len())?;
        for (index, vertices) in union.0.members.iter().enumerate() {
            form.push_cell(index, vertices.clone());
        }
        Ok(form)
    }

    fn with_room(cells: usize, weights: usize) -> Result<Self, Error> {
        Error::check_at_most("weights", MAX_WEIGHTS, weights)?;
        Ok(Self {
            vertices: memory::with_capacity(weights)?,
            sites: memory::with_capacity(weights)?,
            indices: memory::with_capacity(cells)?,
        })
    }

    fn push_cell(&mut self, index: usize, vertices: impl Iterator<Item = usize>) {
        self.vertices.extend(vertices.map(|vertex| vertex as u32));
        self.sites.resize(self.vertices.len(), self.indices.len() as u32);
        self.indices.push(index);
    }

    pub(in crate::formulation) fn cells(&self) -> usize {
        self.indices.len()
    }
}

impl Form for PerCorner {
    fn sites(&self) -> &[u32] {
        &self.sites
    }

    fn push_mix(&self, _: usize, values: &[f64], layout: &Layout, rows: &mut Rows) -> Range<usize> {
        let at_corners = self.vertices.iter().map(|&vertex| -values[vertex as usize]);
        rows.push_dense(layout.weights.start, at_corners)
    }

    fn place(&self, mix: &[Share], layout: &Layout, values: &mut [f64]) -> Option<Vec<u32>> {
        let mut start = 0;
        self.sites.chunk_by(PartialEq::eq).find_map(|cell| {
            let corners = start..start + cell.len();
            start = corners.end;
            let first = layout.weights.start + corners.start;
            place_among(mix, &self.vertices[corners], first, values).map(|()| vec![cell[0]])
        })
    }

    fn cell(&self, subject: &Subject, _: &[f64], admitted: &[usize]) -> Option<Cell> {
        let site = self.sites[*admitted.first()?];
        let is_one_cell = admitted.iter().all(|&weight| self.sites[weight] == site);
        subject.cell(self.indices[site as usize]).filter(|_| is_one_cell)
    }
}
