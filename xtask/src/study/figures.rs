//! The study's SVG figures.

use std::collections::BTreeMap;

use anyhow::Result;
use plotters::prelude::*;

const COLOURS: [RGBColor; 3] = [RGBColor(0, 140, 100), RGBColor(0, 114, 178), RGBColor(213, 94, 0)];
const FONT: (&str, i32) = ("sans-serif", 16);

/// The general inequalities that SOS2 with `2^k` segments has in known codes, and can have at most.
pub struct Marks {
    pub gray: usize,
    pub unary: usize,
    pub bound: usize,
}

impl Marks {
    pub fn new(k: usize) -> Self {
        let steps = (1 << k) - 1;
        // Each hyperplane is spanned by k − 1 of the steps between codes.
        let subsets = (0..k - 1).fold(1, |count, taken| count * (steps - taken) / (taken + 1));
        Self { gray: 2 * k, unary: 2 * steps, bound: 2 * subsets }
    }
}

/// A histogram of sizes for each code length, on a logarithmic axis.
pub fn histograms(distributions: &[(usize, BTreeMap<usize, usize>)]) -> Result<String> {
    let mut svg = String::new();
    let root = SVGBackend::with_string(&mut svg, (900, 660)).into_drawing_area();
    root.fill(&WHITE)?;
    for (panel, (k, counts)) in root.split_evenly((2, 2)).iter().zip(distributions) {
        let marks = Marks::new(*k);
        let (low, high) = (0.8 * marks.gray as f64, 1.25 * marks.bound as f64);
        let ratio = (high / low).powf(1.0 / 80.0);
        let mut bins: BTreeMap<i32, f64> = BTreeMap::new();
        for (&size, &count) in counts {
            *bins.entry((size as f64 / low).log(ratio) as i32).or_default() += count as f64;
        }
        let top = 1.1 * bins.values().fold(0.0, |top: f64, &count| top.max(count));
        let title = format!("k = {k}: {} encodings", counts.values().sum::<usize>());
        let mut chart = (ChartBuilder::on(panel)
            .caption(title, FONT)
            .margin(14)
            .x_label_area_size(42)
            .y_label_area_size(62))
        .build_cartesian_2d((low..high).log_scale(), 0.0..1.5 * top)?;
        let whole =
            |&value: &f64| if value < 1e5 { format!("{value:.0}") } else { format!("{value:.0e}") };
        (chart
            .configure_mesh()
            .disable_mesh()
            .label_style(("sans-serif", 14))
            .x_labels(6)
            .y_labels(6))
        .x_label_formatter(&whole)
        .y_label_formatter(&whole)
        .x_desc("general inequalities")
        .y_desc("encodings")
        .draw()?;
        let bar = |(&bin, &count): (&i32, &f64)| {
            Rectangle::new(
                [(low * ratio.powi(bin), 0.0), (low * ratio.powi(bin + 1), count)],
                RGBColor(130, 130, 130).filled(),
            )
        };
        chart.draw_series(bins.iter().map(bar))?;
        for ((name, size), colour) in
            [("Gray", marks.gray), ("unary", marks.unary), ("upper bound", marks.bound)]
                .into_iter()
                .zip(COLOURS)
        {
            let line =
                PathElement::new([(size as f64, 0.0), (size as f64, top)], colour.stroke_width(2));
            chart
                .draw_series([line])?
                .label(format!("{name}: {size}"))
                .legend(move |at| swatch(at, colour));
        }
        legend(&mut chart)?;
    }
    drop(root);
    Ok(svg)
}

/// How the general inequalities in each later column grow with the first.
pub fn growth(title: &str, header: &[&str], rows: &[Vec<usize>]) -> Result<String> {
    lines(title, "general inequalities", header, rows)
}

/// Each later column against the first, on a logarithmic axis.
pub fn lines(title: &str, measure: &str, header: &[&str], rows: &[Vec<usize>]) -> Result<String> {
    let mut svg = String::new();
    let root = SVGBackend::with_string(&mut svg, (480, 320)).into_drawing_area();
    root.fill(&WHITE)?;
    let top = rows.iter().flatten().fold(1, |top, &size| top.max(size)) as f64;
    let mut chart = (ChartBuilder::on(&root)
        .caption(title, FONT)
        .margin(14)
        .x_label_area_size(42)
        .y_label_area_size(62))
    .build_cartesian_2d(
        rows[0][0]..rows[rows.len() - 1][0],
        (1.0..(2.0 * top).max(100.0)).log_scale(),
    )?;
    (chart.configure_mesh().disable_mesh().label_style(("sans-serif", 14)).x_labels(rows.len()))
        .y_labels(5)
        .y_label_formatter(&|value| format!("{value:.0}"))
        .x_desc(header[0])
        .y_desc(measure)
        .draw()?;
    for (column, colour) in (1..header.len()).zip(COLOURS) {
        let points: Vec<_> = rows.iter().map(|row| (row[0], row[column] as f64)).collect();
        chart.draw_series(points.iter().map(|&point| Circle::new(point, 3, colour.filled())))?;
        chart
            .draw_series([PathElement::new(points, colour.stroke_width(2))])?
            .label(header[column])
            .legend(move |at| swatch(at, colour));
    }
    legend(&mut chart)?;
    drop(chart);
    drop(root);
    Ok(svg)
}

fn swatch((x, y): (i32, i32), colour: RGBColor) -> PathElement<(i32, i32)> {
    PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2))
}

fn legend<'a, 'b: 'a, C: CoordTranslate>(
    chart: &mut ChartContext<'a, SVGBackend<'b>, C>,
) -> Result<()> {
    Ok(chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 14))
        .background_style(WHITE.mix(0.8))
        .draw()?)
}
