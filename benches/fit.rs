//! The sizes and times of fits: the published curves and surfaces, and dense tables.
//!
//! `cargo bench --features fit,table --bench fit [-- curves|surfaces|tables]`

#[path = "../tests/fit/published.rs"]
mod published;

use std::fmt::Write;
use std::time::Instant;

use anyhow::Result;
use mip_formulary::fit::{Fit, Fitter, Tolerance};
use mip_formulary::{Options, table};

use self::published::{CURVE_TOLERANCES, CURVES, SURFACES};

type Part = fn() -> Result<()>;

fn main() -> Result<()> {
    let chosen = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let parts: [(_, Part); 3] = [("curves", curves), ("surfaces", surfaces), ("tables", tables)];
    parts
        .into_iter()
        .filter(|(name, _)| chosen.as_ref().is_none_or(|chosen| chosen == name))
        .try_for_each(|(_, run)| run())
}

/// The result of a job and its seconds: this thread's CPU time on Linux, and else the clock's.
fn timed<T>(job: impl FnOnce() -> T) -> (T, f64) {
    let cpu = || -> Option<f64> {
        // The kernel brings the figure up to date when a thread gives way.
        std::thread::yield_now();
        let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
        Some(statistics.split(' ').next()?.parse::<f64>().ok()? / 1e9)
    };
    let (start, before) = (Instant::now(), cpu());
    let result = job();
    (
        result,
        cpu().zip(before).map_or(start.elapsed().as_secs_f64(), |(after, before)| after - before),
    )
}

fn cells(fit: &Fit) -> usize {
    fit.function().cells().count()
}

fn curves() -> Result<()> {
    println!("| f | Segments | Fewest | Slowest |\n|---|---|---|---|");
    for curve in CURVES {
        let (mut counts, mut slowest) = (Vec::new(), 0.0_f64);
        for tolerance in CURVE_TOLERANCES {
            let fitter = Fitter::within(Tolerance::Absolute(tolerance));
            let (fit, seconds) =
                timed(|| fitter.closure(&[curve.range], |x| (curve.function)(x[0])));
            counts.push(cells(&fit?));
            slowest = slowest.max(seconds);
        }
        println!("| {} | {counts:?} | {:?} | {:.0} ms |", curve.name, curve.fewest, 1e3 * slowest);
    }
    Ok(())
}

fn surfaces() -> Result<()> {
    println!("| f | Triangles | Published | Slowest |\n|---|---|---|---|");
    let mut logarithms = Vec::new();
    for surface in SURFACES {
        let (mut counts, mut slowest) = (Vec::new(), 0.0_f64);
        for (tolerance, published) in surface.tolerances.into_iter().zip(surface.triangles) {
            let fitter = Fitter::within(Tolerance::Absolute(tolerance));
            let (fit, seconds) =
                timed(|| fitter.closure(&surface.ranges, |x| (surface.function)(x[0], x[1])));
            let count = cells(&fit?);
            counts.push(count);
            logarithms.push((count as f64 / published as f64).ln());
            slowest = slowest.max(seconds);
        }
        println!("| {} | {counts:?} | {:?} | {slowest:.2} s |", surface.name, surface.triangles);
    }
    let mean = logarithms.iter().sum::<f64>() / logarithms.len() as f64;
    println!("geometric mean of the ratios: {:.3}", mean.exp());
    Ok(())
}

/// A turbine's power by head and flow, as a matrix and in long form.
fn turbine(heads: u32, flows: u32) -> Result<[String; 2]> {
    let steps = |count: u32, low: f64, high: f64| {
        (0..count).map(move |step| low + (high - low) * f64::from(step) / f64::from(count - 1))
    };
    let (mut matrix, mut long) = (String::new(), String::from("head,flow,power\n"));
    steps(flows, 10.0, 310.0).try_for_each(|flow| write!(matrix, ",{flow:.4}"))?;
    for head in steps(heads, 40.0, 100.0) {
        write!(matrix, "\n{head:.4}")?;
        for flow in steps(flows, 10.0, 310.0) {
            let efficiency = 0.93 - 6e-6 * (flow - 210.0).powi(2) - 4e-5 * (head - 75.0).powi(2);
            let power = 0.00981 * head * flow * efficiency;
            write!(matrix, ",{power:.5}")?;
            writeln!(long, "{head:.4},{flow:.4},{power:.5}")?;
        }
    }
    Ok([matrix, long])
}

fn tables() -> Result<()> {
    println!(
        "| Points | Reading a matrix | Reading long form | Fitting to 0.5% | Columns |\n|---|---|---|---|---|"
    );
    for (heads, flows) in [(60, 1500), (120, 3000), (180, 4500)] {
        let read = |text: String| timed(|| table::Options::new().read_from(text.as_bytes()));
        let [(table, matrix), (_, long)] = turbine(heads, flows)?.map(read);
        let source = table?.function;
        let (fit, fitting) =
            timed(|| Fitter::within(Tolerance::Relative(0.005)).piecewise(&source));
        let columns = fit?.function().formulate(&Options::new())?.columns().count();
        let [matrix, long, fitting] = [matrix, long, fitting].map(|seconds| 1e3 * seconds);
        println!(
            "| {heads}×{flows} | {matrix:.0} ms | {long:.0} ms | {fitting:.0} ms | {columns} |"
        );
    }
    Ok(())
}
