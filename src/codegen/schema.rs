//! The catalog file format, as `docs/catalog-format.md` describes it.

use serde::Deserialize;

use crate::key::Key;

/// The newest format that this version reads, and the one that it writes.
pub const FORMAT: u32 = 1;

/// A vertex's labels on all levels fit one machine word.
pub const MAX_LEVELS: usize = 64;

/// One catalog file: a disjunction, its encoding, and the hull `Q` of the two.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename = "Entry")]
pub struct EntryFile {
    /// The format version.
    pub format: u32,
    /// The folder that the file is in.
    pub family: String,
    /// The stem of the file's name.
    pub name: String,
    /// The numbers of squares, if the cells triangulate a grid.
    #[serde(default)]
    pub grid: Option<(usize, usize)>,
    /// The alternatives.
    pub union: Union,
    /// The leading coordinates of `y`, for each alternative.
    pub codes: Vec<Vec<i64>>,
    /// One more coordinate of `y` each.
    #[serde(default)]
    pub levels: Vec<Level>,
    /// The affine hull of `Q`.
    pub equations: Vec<Row>,
    /// The facets of `Q`, other than bounds on weights.
    pub facets: Vec<Row>,
    /// The vertices whose `λ ≥ 0` is a facet.
    #[serde(default)]
    pub bounds: Vec<usize>,
}

/// The alternatives of a disjunction.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Union {
    /// Faces of the simplex of weights `λ`.
    Cells {
        /// The number of weights.
        vertices: usize,
        /// The vertices that may have weight together, ascending.
        cells: Vec<Vec<usize>>,
    },
    /// General polyhedra.
    Polyhedra {
        /// The names of the coordinates.
        variables: Vec<String>,
        /// The extreme rays of the common recession cone.
        rays: Vec<Vec<i64>>,
        /// The polyhedra.
        polyhedra: Vec<Polyhedron>,
    },
}

/// One alternative, less the common recession cone.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Polyhedron {
    /// What messages call it.
    pub name: String,
    /// For each vertex, a common denominator and then the numerators.
    pub vertices: Vec<Vec<i64>>,
}

/// A binary that is 0 where a vertex of `a` has weight, and 1 where one of `b` has.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Level {
    /// The vertices labelled A, ascending.
    pub a: Vec<usize>,
    /// The vertices labelled B, ascending.
    pub b: Vec<usize>,
}

/// `y·Y ≤ x·X + constant` on the integers `Y` and the weights or variables `X`, or the equation.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Row {
    /// The coefficients of the integer variables.
    pub y: Vec<i64>,
    /// The coefficients of the weights, or of the named variables.
    pub x: Vec<i64>,
    /// The constant on the right.
    #[serde(default)]
    pub constant: i64,
}

impl Union {
    /// The number of continuous variables.
    pub fn width(&self) -> usize {
        match self {
            Self::Cells { vertices, .. } => *vertices,
            Self::Polyhedra { variables, .. } => variables.len(),
        }
    }

    /// The number of alternatives.
    pub fn alternatives(&self) -> usize {
        match self {
            Self::Cells { cells, .. } => cells.len(),
            Self::Polyhedra { polyhedra, .. } => polyhedra.len(),
        }
    }
}

impl Row {
    /// The coefficient of `x` that is commonest, and nearest zero among those. Subtracting that
    /// multiple of `Σλ = 1` leaves a row of weights sparsest.
    pub fn commonest(&self) -> i64 {
        let mut sorted = self.x.clone();
        sorted.sort_unstable();
        let runs = sorted.chunk_by(|a, b| a == b);
        runs.min_by_key(|run| (usize::MAX - run.len(), run[0].unsigned_abs()))
            .map_or(0, |run| run[0])
    }
}

impl EntryFile {
    /// Parses a file and checks its shape, so that indexing by its numbers cannot go astray.
    /// Whether the rows are the right ones is for `verify` to say.
    pub fn parse(text: &str) -> Result<Self, String> {
        #[derive(Deserialize)]
        #[serde(rename = "Entry")]
        struct Header {
            format: u32,
        }
        let text = text.trim_start_matches('\u{feff}');
        let parsed = ron::from_str::<Self>(text);
        // A newer file may fail to parse in any way, and its version is then the real cause.
        let format = match &parsed {
            Ok(entry) => entry.format,
            Err(_) => ron::from_str::<Header>(text).map_or(FORMAT, |header| header.format),
        };
        if format > FORMAT {
            return Err(format!(
                "format {format} is newer than format {FORMAT}; upgrade mip-formulary"
            ));
        }
        if format == 0 {
            return Err("there is no format 0".into());
        }
        let entry = parsed.map_err(|error| {
            let start = error.span.start;
            format!("line {}, column {}: {}", start.line, start.col, error.code)
        })?;
        entry.check_shape()?;
        Ok(entry)
    }

    /// The key that the file claims.
    pub fn key(&self) -> Result<Key<'_>, String> {
        Key::parse(&self.family, &self.name).filter(|key| key.name() == self.name).ok_or_else(
            || format!("family {:?} can have no entry named {:?}", self.family, self.name),
        )
    }

    /// The number of integer variables.
    pub fn integers(&self) -> usize {
        self.codes.first().map_or(0, Vec::len) + self.levels.len()
    }

    /// For each square of the grid, row-major, whether its diagonal falls. Empty with no grid.
    pub fn falling_diagonals(&self) -> Result<Vec<bool>, String> {
        let Some((m, n)) = self.grid else { return Ok(Vec::new()) };
        let mismatch = || format!("the cells do not triangulate a grid of {m}×{n} squares");
        let Union::Cells { vertices, cells } = &self.union else { return Err(mismatch()) };
        let points = m.saturating_add(1).saturating_mul(n.saturating_add(1));
        if points != *vertices || m == 0 || n == 0 || cells.len() != 2 * m * n {
            return Err(mismatch());
        }
        let squares = (0..m).flat_map(|i| (0..n).map(move |j| [i, j]));
        (squares.zip(cells.chunks(2)))
            .map(|(square, pair)| {
                let fits = |&falls: &bool| pair == triangles(square, n, falls);
                [false, true].into_iter().find(fits).ok_or_else(mismatch)
            })
            .collect()
    }

    fn check_shape(&self) -> Result<(), String> {
        let (width, count) = (self.union.width(), self.union.alternatives());
        if count == 0 || self.codes.len() != count {
            return Err(format!("{count} alternatives have {} codes", self.codes.len()));
        }
        check_lengths("code", self.codes.iter(), self.codes[0].len())?;
        for (what, rows) in [("equation", &self.equations), ("facet", &self.facets)] {
            check_lengths(&format!("y of {what}"), rows.iter().map(|row| &row.y), self.integers())?;
            check_lengths(&format!("x of {what}"), rows.iter().map(|row| &row.x), width)?;
        }
        if self.equations.is_empty() && matches!(self.union, Union::Cells { .. }) {
            return Err("the equation that sums the weights to 1 is missing".into());
        }
        if self.levels.len() > MAX_LEVELS {
            return Err(format!("{} levels are more than {MAX_LEVELS}", self.levels.len()));
        }
        match &self.union {
            Union::Cells { cells, .. } => {
                if let Some(index) = cells.iter().position(Vec::is_empty) {
                    return Err(format!("cell {index} is empty"));
                }
                check_vertex_sets("cell", cells.iter(), width)?;
                check_vertex_sets("a of level", self.levels.iter().map(|level| &level.a), width)?;
                check_vertex_sets("b of level", self.levels.iter().map(|level| &level.b), width)?;
                check_vertex_sets("list of bounds", [&self.bounds].into_iter(), width)?;
            }
            Union::Polyhedra { rays, polyhedra, .. } => {
                if !self.levels.is_empty() || !self.bounds.is_empty() {
                    return Err("polyhedra have no levels or bounds".into());
                }
                check_lengths("ray", rays.iter(), width)?;
                for Polyhedron { name, vertices } in polyhedra {
                    check_lengths(&format!("in {name:?}, vertex"), vertices.iter(), width + 1)?;
                    if vertices.is_empty() || vertices.iter().any(|vertex| vertex[0] <= 0) {
                        return Err(format!("{name:?} needs vertices with positive denominators"));
                    }
                }
            }
        }
        self.falling_diagonals().map(drop)
    }
}

/// The left and the right triangle of square `[i, j]`, in a grid that is `n` squares high.
pub fn triangles([i, j]: [usize; 2], n: usize, falls: bool) -> [[usize; 3]; 2] {
    let (left, right) = (i * (n + 1) + j, (i + 1) * (n + 1) + j);
    if falls {
        [[left, left + 1, right], [left + 1, right, right + 1]]
    } else {
        [[left, left + 1, right + 1], [left, right, right + 1]]
    }
}

fn check_lengths<'a>(
    what: &str,
    lists: impl Iterator<Item = &'a Vec<i64>>,
    length: usize,
) -> Result<(), String> {
    match lists.enumerate().find(|(_, list)| list.len() != length) {
        Some((index, list)) => {
            Err(format!("{what} {index} has {} numbers, not {length}", list.len()))
        }
        None => Ok(()),
    }
}

fn check_vertex_sets<'a>(
    what: &str,
    sets: impl Iterator<Item = &'a Vec<usize>>,
    vertices: usize,
) -> Result<(), String> {
    for (index, set) in sets.enumerate() {
        if let Some(vertex) = set.iter().find(|&&vertex| vertex >= vertices) {
            return Err(format!(
                "{what} {index} has vertex {vertex}, but there are only {vertices}"
            ));
        }
        if let Some(pair) = set.windows(2).find(|pair| pair[0] >= pair[1]) {
            return Err(format!("{what} {index} has vertex {} after {}", pair[1], pair[0]));
        }
    }
    Ok(())
}
