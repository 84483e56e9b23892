//! SVG pictures of functions and of stored grids.
//!
//! ```
//! let pump = mip_formulary::Piecewise::curve(&[0.0, 40.0, 90.0], &[10.0, 8.4, 3.0])?;
//! let svg = mip_formulary::plot::function(&pump, &["flow".into(), "head".into()])?;
//! assert!(svg.starts_with("<svg") && svg.contains("flow"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod codes;
mod comparison;
mod curve;
mod surface;

use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

pub use self::codes::codes;
pub use self::comparison::comparison;
use crate::catalog::Key;
use crate::{Piecewise, Role};

/// Why there is no picture.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The function has this many inputs.
    #[error("a picture shows one or two inputs, and this function has {0}; fix the others")]
    Inputs(usize),
    /// The function has this many outputs.
    #[error(
        "a picture shows up to {MAX_PANELS} outputs, and this function has {0}; choose some of the outputs"
    )]
    Outputs(usize),
    /// Two functions cannot be compared.
    #[error("a fit and its source must have the same numbers of inputs and outputs")]
    Mismatch,
    /// The entry has no squares.
    #[error("{0} is not a triangulated grid, so there is nothing to draw")]
    NotAGrid(Key<'static>),
    /// The drawing library failed, with this message.
    #[error("cannot draw: {0}")]
    Drawing(String),
}

/// An [`Error`] on its way out, which keeps the drawing library out of the API.
struct Failure(String);

impl From<DrawingAreaErrorKind<std::io::Error>> for Failure {
    fn from(error: DrawingAreaErrorKind<std::io::Error>) -> Self {
        Self(error.to_string())
    }
}

type Result<T, E = Failure> = std::result::Result<T, E>;

const FONT: (&str, i32) = ("sans-serif", 16);
const WIDTH: u32 = 760;
const MAX_PANELS: usize = 24;

type Panel<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// The corners of a cell, each as its inputs and then one output.
type Corners<const N: usize> = Vec<[f64; N]>;

/// A panel for each output. `labels` names the inputs and then the outputs, and any that it lacks
/// are `x1`, `z1` and so on. The [module](self) has an example.
///
/// # Errors
///
/// The function has more than two inputs, or more than 24 outputs.
pub fn function(function: &Piecewise, labels: &[String]) -> Result<String, Error> {
    let height = if function.inputs() == 1 { 380 } else { 540 };
    panels(function, labels, height, |panel, output, labels| match *labels {
        [x, y, z] => surface::draw(panel, &cells(function, output), [x, y, z]),
        _ => curve::draw(panel, &cells(function, output), [labels[0], labels[1]]),
    })
}

/// Paints a panel for each output, given its number, and the labels of the inputs and its own.
fn panels(
    function: &Piecewise,
    labels: &[String],
    height: u32,
    paint: impl Fn(&Panel<'_>, usize, &[&str]) -> Result<()>,
) -> Result<String, Error> {
    let (inputs, outputs) = (function.inputs(), function.outputs());
    if inputs > 2 {
        return Err(Error::Inputs(inputs));
    } else if outputs > MAX_PANELS {
        return Err(Error::Outputs(outputs));
    }
    let label = |port: usize| match labels.get(port) {
        Some(label) => printable(label),
        None => Role::of_port(port, inputs).to_string(),
    };
    let labels: Vec<String> = (0..inputs + outputs).map(label).collect();
    draw((WIDTH, height * outputs as u32), |root| {
        for (output, panel) in root.split_evenly((outputs, 1)).iter().enumerate() {
            let ports = (0..inputs).chain([inputs + output]);
            paint(panel, output, &ports.map(|port| labels[port].as_str()).collect::<Vec<_>>())?;
        }
        Ok(())
    })
}

fn draw(size: (u32, u32), paint: impl FnOnce(&Panel<'_>) -> Result<()>) -> Result<String, Error> {
    let mut svg = String::new();
    let root = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    let steps = || -> Result<()> {
        root.fill(&WHITE)?;
        paint(&root)?;
        Ok(root.present()?)
    };
    steps().map_err(|Failure(message)| Error::Drawing(message))?;
    drop(root);
    Ok(svg)
}

fn cells<const N: usize>(function: &Piecewise, output: usize) -> Vec<Corners<N>> {
    let corner = |&vertex: &usize| {
        let numbers = function.vertex(vertex)?;
        Some(std::array::from_fn(|index| {
            numbers[if index < N - 1 { index } else { index + output }]
        }))
    };
    function.cells().map(|cell| cell.vertices().iter().filter_map(corner).collect()).collect()
}

/// The range of one coordinate, widened by a share of itself, and never too narrow for ticks.
fn range<const N: usize>(cells: &[Corners<N>], coordinate: usize, margin: f64) -> Range<f64> {
    let values = cells.iter().flatten().map(|corner| corner[coordinate]);
    let (least, greatest) = values
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(least, greatest), value| {
            (least.min(value), greatest.max(value))
        });
    let is_flat = greatest - least <= (1e-9 * greatest.abs()).max(1e-30);
    let margin = if is_flat { greatest.abs().max(1.0) / 10.0 } else { margin * (greatest - least) };
    least - margin..greatest + margin
}

/// A chart with labelled axes.
fn chart<'a, 'b>(
    panel: &'a Panel<'b>,
    x: Range<f64>,
    y: Range<f64>,
    [x_label, y_label]: [&str; 2],
) -> Result<Chart<'a, 'b>> {
    let mut chart = ChartBuilder::on(panel)
        .margin(16)
        .margin_right(28)
        .x_label_area_size(46)
        .y_label_area_size(76)
        .build_cartesian_2d(x, y)?;
    (chart.configure_mesh().disable_mesh().label_style(FONT).x_labels(8).y_labels(8))
        .x_label_formatter(&tick)
        .y_label_formatter(&tick)
        .x_desc(x_label)
        .y_desc(y_label)
        .draw()?;
    Ok(chart)
}

/// A tick's value, without the digits that rounding added.
fn tick(value: &f64) -> String {
    let rounded: f64 = format!("{value:.10e}").parse().unwrap_or(*value);
    match rounded.abs() {
        ..1e-15 => "0".into(),
        1e-4..1e7 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

/// A label that fits its axis, less the characters that XML cannot hold. plotters escapes the rest.
fn printable(label: &str) -> String {
    let mut characters =
        label.chars().filter(|&c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}'));
    let kept: String = characters.by_ref().take(64).collect();
    if characters.next().is_some() { kept + "…" } else { kept }
}
