//! The cells of a function: the simplices on which it is linear.

use super::{Domain, Piecewise};

/// A segment, triangle or simplex of a function, or an alternative of a stored entry.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    pub(crate) index: usize,
    pub(crate) vertices: Vec<usize>,
}

impl Cell {
    /// Its place among a curve's segments from the left, a mesh's simplices or an entry's
    /// alternatives. In a grid, the `inputs!` simplices of each box follow one another.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Its vertices, ascending: see [`Piecewise::vertex`]. Empty for a polyhedron.
    pub fn vertices(&self) -> &[usize] {
        &self.vertices
    }

    pub(crate) fn holds(&self, vertices: &[usize]) -> bool {
        vertices.iter().all(|vertex| self.vertices.binary_search(vertex).is_ok())
    }
}

impl Piecewise {
    /// The cells, whose union is the domain.
    ///
    /// A cell loses any vertex whose value is missing. What remains of it, an edge for example,
    /// is listed unless it is part of another cell.
    ///
    /// ```
    /// let axis = [0.0, 1.0, 2.0];
    /// let f = mip_formulary::Piecewise::grid(&[&axis, &axis]).sample(|x| x[0] * x[1]).build()?;
    /// assert_eq!(f.cells().count(), 8);
    /// # Ok::<(), mip_formulary::Error>(())
    /// ```
    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.cell_indices().map(|index| self.cell(index))
    }

    pub(crate) fn cell_indices(&self) -> impl ExactSizeIterator<Item = usize> {
        let has_holes = self.present().len() < self.vertices();
        let maximal =
            has_holes.then(|| self.0.maximal_cells.get_or_init(|| self.find_maximal_cells()));
        (0..maximal.map_or(self.simplices(), Vec::len))
            .map(move |index| maximal.map_or(index, |maximal| maximal[index]))
    }

    /// The number of cells if no value were missing.
    pub(crate) fn simplices(&self) -> usize {
        match self.domain() {
            Domain::Curve(curve) => curve.cells.len(),
            Domain::Grid(grid) => grid.simplices(),
            Domain::Mesh(mesh) => mesh.simplices().len(),
        }
    }

    fn cell(&self, index: usize) -> Cell {
        let mut vertices = Vec::new();
        self.cell_vertices(index, &mut vertices);
        Cell { index, vertices }
    }

    pub(crate) fn cell_vertices(&self, index: usize, vertices: &mut Vec<usize>) {
        vertices.clear();
        match self.domain() {
            Domain::Curve(curve) => vertices.extend(curve.cells[index][0]..=curve.cells[index][1]),
            Domain::Grid(grid) => vertices.extend(grid.simplex(index)),
            Domain::Mesh(mesh) => vertices.extend(mesh.simplices().nth(index).unwrap_or_default()),
        }
        vertices.retain(|&vertex| self.is_present(vertex));
        vertices.sort_unstable();
    }

    /// A cell that has all of these vertices.
    pub(crate) fn cell_with(&self, vertices: &[usize]) -> Option<Cell> {
        if self.present().len() < self.vertices() || !matches!(self.domain(), Domain::Grid(_)) {
            return self.cells().find(|cell| cell.holds(vertices));
        }
        // A grid can have far more cells than vertices, so go by the centre.
        let mean = |column: &Vec<f64>| {
            vertices.iter().map(|&vertex| column[vertex]).sum::<f64>() / vertices.len() as f64
        };
        let centre: Vec<f64> = self.columns()[..self.inputs()].iter().map(mean).collect();
        let Domain::Grid(grid) = self.domain() else { return None };
        Some(self.cell(grid.locate(&centre).0)).filter(|cell| cell.holds(vertices))
    }

    fn find_maximal_cells(&self) -> Vec<usize> {
        let mut cells: Vec<Cell> = (0..self.simplices()).map(|index| self.cell(index)).collect();
        cells.sort_by_key(|cell| std::cmp::Reverse(cell.vertices.len()));
        let mut kept_at: Vec<Vec<&Cell>> = vec![Vec::new(); self.vertices()];
        let mut kept = Vec::new();
        for cell in cells.iter().filter(|cell| !cell.vertices.is_empty()) {
            if cell.vertices.len() > self.inputs()
                || !kept_at[cell.vertices[0]].iter().any(|larger| larger.holds(&cell.vertices))
            {
                cell.vertices.iter().for_each(|&vertex| kept_at[vertex].push(cell));
                kept.push(cell.index);
            }
        }
        kept.sort_unstable();
        kept
    }
}
