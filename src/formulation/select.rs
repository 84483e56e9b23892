//! Decides which entries to pull back for a domain and a method, and along which maps.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::stack::Stack;
use crate::catalog::lookup::nearest;
use crate::catalog::{self, Entry, Key};
use crate::limits::MAX_WEIGHTS;
use crate::piecewise::curve::Curve;
use crate::piecewise::grid::Grid;
use crate::piecewise::{Domain, Label};
use crate::{Diagonal, Error, Method, Options, Piecewise};

/// Multiple choice was measured on curves of 8 to 256 segments, and on surfaces of 4 to 32.
const WON_BY_CHOICE: RangeInclusive<usize> = 4..=256;

pub(super) fn for_function(function: &Piecewise, options: &Options) -> Result<Stack, Error> {
    let on_vertices = |layers: usize| Stack::new(function.present().to_vec(), layers);
    let is_convex = |output: usize| function.is_convex_bound(output, options.bound_of(output));
    if options.method.is_none() && (0..function.outputs()).all(is_convex) {
        return Ok(on_vertices(0));
    }
    let method = options.method.unwrap_or_else(|| fastest(function));
    match (function.domain(), method) {
        (_, Method::DisaggregatedBinary) | (Domain::Mesh(_), Method::Logarithmic) => {
            disaggregated_binary(function)
        }
        (_, Method::DisaggregatedUnary) => disaggregated_unary(function),
        (Domain::Curve(curve), Method::MultipleChoice) => {
            let mut stack = Stack::new(Vec::new(), 0);
            stack.choose_segment(0, 1, curve.cells.clone());
            stack.axes[0].lay_end_to_end(&function.columns()[0]);
            Ok(stack)
        }
        (Domain::Curve(curve), _) => {
            for_curve(on_vertices(most_layers(function.vertices(), method)), curve, method)
        }
        (_, Method::NativeSos2) => Err(Error::Method { method, scope: "curves" }),
        (Domain::Mesh(_), _) => Err(Error::Method { method, scope: "curves and grids" }),
        (Domain::Grid(grid), _) => {
            let fitting = catalog::entries()
                .iter()
                .filter(|_| method == Method::Logarithmic)
                .filter_map(|&entry| Some((entry, symmetry(grid, entry)?)));
            match fitting.min_by_key(|(entry, _)| entry.facets()) {
                Some((entry, image)) => whole(function, entry, image),
                None => {
                    let on_axes: usize =
                        grid.axes.iter().map(|axis| most_layers(axis.len(), method)).sum();
                    for_grid(
                        on_vertices(on_axes + grid.levels.len() + grid.axes.len().pow(2) / 2),
                        grid,
                        method,
                    )
                }
            }
        }
    }
}

/// The method that `docs/benchmarks.md` finds fastest for a function of this shape.
fn fastest(function: &Piecewise) -> Method {
    let fits = |axis: &Vec<f64>| WON_BY_CHOICE.contains(&(axis.len() - 1));
    let has_the_size = match function.domain() {
        Domain::Curve(curve) => WON_BY_CHOICE.contains(&curve.cells.len()),
        Domain::Grid(grid) => grid.axes.len() == 2 && grid.axes.iter().all(fits),
        Domain::Mesh(_) => false,
    };
    if has_the_size && function.bends_one_way() {
        Method::MultipleChoice
    } else {
        Method::Logarithmic
    }
}

pub(super) fn for_function_with(
    function: &Piecewise,
    entry: &'static Entry,
) -> Result<Stack, Error> {
    if let Domain::Grid(grid) = function.domain()
        && let Some(image) = symmetry(grid, entry)
    {
        return whole(function, entry, image);
    }
    let reason = if entry.continuous() == function.vertices()
        && function.simplices() <= entry.alternatives().saturating_mul(64)
    {
        let is_present =
            |vertex: &usize| function.present().binary_search(&(*vertex as u32)).is_ok();
        let stored: BTreeSet<Vec<usize>> =
            entry.cells().map(|cell| cell.into_iter().filter(is_present).collect()).collect();
        let ours: BTreeSet<Vec<usize>> = function.cells().map(|cell| cell.vertices).collect();
        let is_foreign =
            |cell: &&Vec<usize>| !cell.is_empty() && function.cell_with(cell).is_none();
        match (ours.difference(&stored).next(), stored.difference(&ours).find(is_foreign)) {
            (Some(cell), _) => format!("lacks the function's cell {cell:?}"),
            (_, Some(cell)) => format!("has the cell {cell:?}, which the function lacks"),
            (None, None) => return whole(function, entry, |vertex| vertex),
        }
    } else {
        let (vertices, cells) = (function.vertices(), function.simplices());
        format!(
            "has {} cells on {} vertices, but the function has {cells} on {vertices}",
            entry.cells().count(),
            entry.continuous()
        )
    };
    Err(Error::UnsuitableEntry { key: entry.key(), reason })
}

pub(super) fn for_sos2(weights: usize, method: Method) -> Result<Stack, Error> {
    let mut stack = Stack::new((0..weights as u32).collect(), most_layers(weights, method));
    sos2(&mut stack, weights - 1, method, |vertex| vertex)?;
    Ok(stack)
}

fn whole(
    function: &Piecewise,
    entry: &'static Entry,
    image: impl Fn(u32) -> u32,
) -> Result<Stack, Error> {
    let mut stack = Stack::new(function.present().to_vec(), 1);
    stack.pull_back_whole(entry, image)?;
    Ok(stack)
}

/// A reflection or transposition that carries a surface's triangles onto an entry's.
fn symmetry(grid: &Grid, entry: &Entry) -> Option<impl Fn(u32) -> u32 + use<>> {
    let (squares, falling) = entry.0.grid()?;
    let [first, second] = &grid.axes[..] else { return None };
    let (m, n) = (first.len() as u32 - 1, second.len() as u32 - 1);
    // The stored number of the square or vertex `index`, where the last ones are `[m, n]`.
    let carry = |choice: u32, index: u32, [m, n]: [u32; 2]| {
        if choice == 0 {
            return index;
        }
        let (i, j) = (index / (n + 1), index % (n + 1));
        let (i, j) =
            (if choice & 1 == 0 { i } else { m - i }, if choice & 2 == 0 { j } else { n - j });
        if choice & 4 == 0 { i * (n + 1) + j } else { j * (m + 1) + i }
    };
    let fits = |&choice: &u32| {
        let mirrors = (choice & 1 == 0) != (choice & 2 == 0);
        squares == if choice & 4 == 0 { [m, n] } else { [n, m] }.map(|count| count as usize)
            && (0..).zip(&grid.diagonals).all(|(square, &diagonal)| {
                (falling.get(carry(choice, square, [m - 1, n - 1]) as usize) == 1)
                    == ((diagonal == Diagonal::Falling) != mirrors)
            })
    };
    let choice = (0..8).find(fits)?;
    Some(move |vertex| carry(choice, vertex, [m, n]))
}

fn for_curve(mut stack: Stack, curve: &Curve, method: Method) -> Result<Stack, Error> {
    let segments = stack.vertices.len() - 1;
    if curve.breaks().next().is_none() {
        sos2(&mut stack, segments, method, |vertex| vertex)?;
    } else if method == Method::Logarithmic {
        gray_code(&mut stack, curve.cells.len(), |vertex| curve.cells_at(vertex as usize))?;
    } else {
        // One level that alternates from piece to piece rules out the segments between pieces.
        sos2(&mut stack, segments, method, |vertex| vertex)?;
        let mut breaks = Vec::with_capacity(segments);
        breaks.extend(curve.breaks());
        level(&mut stack, |vertex| side(breaks.partition_point(|&last| last < vertex as usize)))?;
    }
    Ok(stack)
}

fn for_grid(mut stack: Stack, grid: &Grid, method: Method) -> Result<Stack, Error> {
    let index_on = |axis: usize| {
        let (stride, length) = (grid.stride(axis) as u32, grid.axes[axis].len() as u32);
        move |vertex: u32| vertex / stride % length
    };
    for (axis, breakpoints) in grid.axes.iter().enumerate() {
        let segments = breakpoints.len() - 1;
        if method != Method::MultipleChoice {
            sos2(&mut stack, segments, method, index_on(axis))?;
        } else if segments > 1 {
            let ends = (0..segments).map(|low| [low, low + 1]).collect();
            stack.choose_segment(axis, grid.stride(axis), ends);
        }
    }
    for labels in &grid.levels {
        level(&mut stack, |vertex| labels[vertex as usize])?;
    }
    if grid.axes.len() > 2 {
        // J1: of each two axes, which is stepped along first from the corner whose indices are even.
        for (a, b) in (0..grid.axes.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let (a, b) = (index_on(a), index_on(b));
            level(&mut stack, |vertex| between([a(vertex) as usize, b(vertex) as usize + 1]))?;
        }
    }
    Ok(stack)
}

/// Room for the layers of an axis, so that the stack allocates once.
fn most_layers(breakpoints: usize, method: Method) -> usize {
    let bits = bits(breakpoints);
    2 + if method == Method::Incremental && breakpoints > 64 { breakpoints.min(1024) } else { bits }
}

fn bits(count: usize) -> usize {
    count.next_power_of_two().trailing_zeros() as usize
}

/// Chooses one of the `segments` of an axis, on which a vertex has the given index.
fn sos2(
    stack: &mut Stack,
    segments: usize,
    method: Method,
    index: impl Fn(u32) -> u32,
) -> Result<(), Error> {
    let family = match method {
        Method::Logarithmic => Key::Sos2Gray,
        Method::Zigzag => Key::Sos2Zigzag,
        Method::Unary => Key::Sos2Unary,
        Method::Incremental => Key::Sos2Incremental,
        Method::NativeSos2 => {
            stack.is_native_sos2 = true;
            return Ok(());
        }
        Method::MultipleChoice | Method::DisaggregatedBinary | Method::DisaggregatedUnary => {
            return Err(Error::Method { method, scope: "functions" });
        }
    };
    if segments == 1 {
        return Ok(());
    }
    let entry = nearest(family, segments)?;
    let block = entry.alternatives();
    if segments <= block {
        return stack.pull_back(entry, segments, index);
    }
    if method == Method::Incremental {
        // Each binary says on which side of one breakpoint the segment is, which is a level.
        Error::check_at_most(
            "coefficients",
            crate::limits::MAX_COEFFICIENTS,
            (2 * segments).saturating_mul(stack.vertices.len()),
        )?;
        let label =
            |index: u32, inner: u32| between([index > inner, index >= inner].map(usize::from));
        return (1..segments as u32)
            .try_for_each(|inner| level(stack, |vertex| label(index(vertex), inner)));
    }
    // Fold the axis back and forth onto the stored one, and choose the fold by a Gray code.
    let period = 2 * block as u32;
    stack.pull_back_whole(entry, |vertex| {
        (index(vertex) % period).min(period - index(vertex) % period)
    })?;
    gray_code(stack, segments.div_ceil(block), |vertex| {
        let index = index(vertex) as usize;
        [index.saturating_sub(1), index.min(segments - 1)].map(|segment| segment / block)
    })
}

/// Chooses one of `count` cells in a row, by a level for each bit. A vertex is in two
/// consecutive cells, or twice in the same.
fn gray_code(
    stack: &mut Stack,
    count: usize,
    cells_at: impl Fn(u32) -> [usize; 2],
) -> Result<(), Error> {
    (0..bits(count)).try_for_each(|bit| {
        level(stack, |vertex| between(cells_at(vertex).map(|cell| (cell ^ cell >> 1) >> bit)))
    })
}

/// One binary that keeps the weight off the B vertices when it is 0, and off the A when it is 1.
fn level(stack: &mut Stack, label: impl Fn(u32) -> Label) -> Result<(), Error> {
    stack.pull_back_whole(catalog::get(Key::Sos2Gray(2))?, |vertex| label(vertex) as u32)
}

fn side(number: usize) -> Label {
    if number.is_multiple_of(2) { Label::A } else { Label::B }
}

/// The side of two numbers if they agree in parity, and otherwise blank.
fn between([a, b]: [usize; 2]) -> Label {
    if side(a) == side(b) { side(a) } else { Label::Blank }
}

/// A weight for each corner of each cell, and no pull-backs yet.
fn copies(function: &Piecewise, layers: usize) -> Result<Stack, Error> {
    let most = function.simplices().saturating_mul(function.inputs() + 1);
    Error::check_at_most("weights", MAX_WEIGHTS, most)?;
    let (mut vertices, mut cell_ends) =
        (Vec::with_capacity(most), Vec::with_capacity(function.simplices()));
    let mut cell = Vec::with_capacity(function.inputs() + 1);
    for index in function.cell_indices() {
        function.cell_vertices(index, &mut cell);
        vertices.extend(cell.iter().map(|&vertex| vertex as u32));
        cell_ends.push(vertices.len() as u32);
    }
    let mut stack = Stack::new(vertices, layers);
    stack.cell_ends = cell_ends;
    Ok(stack)
}

/// Chooses the cell digit by digit, in the base of the largest stored entry.
fn disaggregated_binary(function: &Piecewise) -> Result<Stack, Error> {
    let mut stack = copies(function, 3)?;
    let (count, mut place) = (stack.cell_ends.len(), 1);
    while place < count {
        let entry = nearest(Key::ChoiceBinary, count.div_ceil(place))?;
        let base = entry.alternatives().min(count.div_ceil(place));
        stack.pull_back_cells(entry, base, 0..count, |cell| cell / place % base)?;
        place *= base;
    }
    Ok(stack)
}

/// Past the stored sizes, each cell's binary is its own choice between that cell and the rest.
fn disaggregated_unary(function: &Piecewise) -> Result<Stack, Error> {
    let mut stack = copies(function, 1)?;
    let count = stack.cell_ends.len();
    let entry = nearest(Key::ChoiceUnary, count)?;
    if count > entry.alternatives() {
        let either = catalog::get(Key::ChoiceBinary(2))?;
        stack.layers.reserve(count);
        (0..count).try_for_each(|cell| stack.pull_back_cells(either, 2, cell..cell + 1, |_| 1))?;
    } else if count > 1 {
        stack.pull_back_cells(entry, count, 0..count, |cell| cell)?;
    }
    Ok(stack)
}
