//! The cells of a function: the simplices on which it is linear.

use super::{Domain, Function, Piecewise};

/// A segment, triangle or simplex of a function, or an alternative of a union or a stored entry.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    pub(crate) index: usize,
    pub(crate) vertices: Vec<usize>,
}

impl Cell {
    /// Its place among a curve's segments from the left, a mesh's simplices or a union's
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

    /// The number of [cells](Piecewise::cells).
    pub fn cell_count(&self) -> usize {
        if self.has_holes() { self.cell_indices().count() } else { self.simplices() }
    }

    /// A grid can have far more simplices than vertices, so this holds no list of them.
    pub(crate) fn cell_indices(&self) -> impl Iterator<Item = usize> {
        let mut vertices = Vec::new();
        (0..self.simplices())
            .filter(move |&index| !self.has_holes() || self.is_listed(index, &mut vertices))
    }

    /// The number of cells if no value were missing.
    pub(crate) fn simplices(&self) -> usize {
        match self.domain() {
            Domain::Curve(curve) => curve.cells.len(),
            Domain::Grid(grid) => grid.simplices(),
            Domain::Mesh(mesh) => mesh.simplices().len(),
        }
    }

    pub(crate) fn cell(&self, index: usize) -> Cell {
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
        let first = *vertices.first()?;
        let holds = |cell: &Cell| cell.holds(vertices);
        match self.domain() {
            Domain::Curve(curve) => {
                curve.cells_at(first).into_iter().map(|index| self.cell(index)).find(holds)
            }
            Domain::Grid(grid) => {
                let mut face = vertices.to_vec();
                if self.has_holes() {
                    while let Some(vertex) = grid.apex(&face, |vertex| self.is_present(vertex)) {
                        face.push(vertex);
                    }
                }
                Some(self.cell(grid.simplex_with(&face))).filter(holds)
            }
            Domain::Mesh(_) => self.cells().find(holds),
        }
    }

    /// Whether what the holes leave of a simplex is a cell, and is listed under this index.
    fn is_listed(&self, index: usize, vertices: &mut Vec<usize>) -> bool {
        self.cell_vertices(index, vertices);
        match self.domain() {
            _ if vertices.is_empty() => false,
            _ if vertices.len() > self.inputs() => true,
            Domain::Grid(grid) => {
                grid.simplex_with(vertices) == index
                    && grid.apex(vertices, |vertex| self.is_present(vertex)).is_none()
            }
            Domain::Curve(_) | Domain::Mesh(_) => {
                self.0.remnants.get_or_init(|| self.find_remnants()).binary_search(&index).is_ok()
            }
        }
    }

    /// The simplices of a mesh that lost a vertex, and whose remains lie in no other cell.
    fn find_remnants(&self) -> Vec<usize> {
        let mut vertices = Vec::new();
        let mut damaged: Vec<Cell> = Vec::new();
        for index in 0..self.simplices() {
            self.cell_vertices(index, &mut vertices);
            if (1..=self.inputs()).contains(&vertices.len()) {
                damaged.push(Cell { index, vertices: vertices.clone() });
            }
        }
        damaged.sort_by_key(|cell| cell.vertices[0]);
        let mut is_covered = vec![false; damaged.len()];
        for index in 0..self.simplices() {
            let other = self.cell(index);
            // Of two equal remains, the first is listed.
            let covers = |cell: &Cell| {
                other.holds(&cell.vertices)
                    && (other.vertices.len() > cell.vertices.len() || index < cell.index)
            };
            for &vertex in &other.vertices {
                let start = damaged.partition_point(|cell| cell.vertices[0] < vertex);
                let here = damaged[start..].iter().take_while(|cell| cell.vertices[0] == vertex);
                here.zip(&mut is_covered[start..]).for_each(|(cell, flag)| *flag |= covers(cell));
            }
        }
        let uncovered = damaged.iter().zip(is_covered).filter(|(_, is_covered)| !is_covered);
        let mut remnants: Vec<usize> = uncovered.map(|(cell, _)| cell.index).collect();
        remnants.sort_unstable();
        remnants
    }
}

impl Function {
    /// Whether some simplex has a value at each of its corners.
    pub(super) fn has_whole_cell(&self) -> bool {
        let is_present = |vertex: usize| self.is_present(vertex);
        match &self.domain {
            Domain::Curve(_) => true,
            Domain::Grid(grid) => (0..grid.boxes()).any(|index| grid.has_path(index, is_present)),
            Domain::Mesh(mesh) => {
                mesh.simplices().any(|simplex| simplex.iter().copied().all(is_present))
            }
        }
    }
}
