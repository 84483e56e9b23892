//! The time and the allocations of instantiation, beside a copy of its result and beside Pyomo.
//!
//! `cargo bench --bench instantiate`. Pyomo is left out unless `python3` can import it.

#![allow(unsafe_code, reason = "an allocator counts the allocations")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::Result;
use mip_formulary::{Method, Options, Pattern, Piecewise};

static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every request goes to the system's allocator as it is. Reallocation uses these two.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.fetch_add(1, Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// The median microseconds over half a second of runs.
fn microseconds<T>(work: impl Fn() -> T) -> f64 {
    let (mut times, began) = (Vec::new(), Instant::now());
    while began.elapsed() < Duration::from_millis(500) {
        let start = Instant::now();
        black_box(work());
        times.push(start.elapsed());
    }
    times.sort();
    1e6 * times[times.len() / 2].as_secs_f64()
}

fn pyomo_seconds(segments: usize) -> Option<f64> {
    let script = include_str!("pyomo_piecewise.py");
    let output =
        Command::new("python3").args(["-c", script, &segments.to_string()]).output().ok()?;
    String::from_utf8_lossy(&output.stdout).lines().last()?.parse().ok()
}

fn main() -> Result<()> {
    println!(
        "| grid | method | non-zeros | allocations | formulate | copy | ratio | from a closure | Pyomo |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|--:|");
    for (segments, pattern, method) in [
        (32, Pattern::UnionJack, Method::Logarithmic),
        (32, Pattern::BestFit, Method::Logarithmic),
        (32, Pattern::UnionJack, Method::MultipleChoice),
        (102, Pattern::UnionJack, Method::Logarithmic),
        (102, Pattern::UnionJack, Method::MultipleChoice),
    ] {
        let axis: Vec<f64> = (0..=segments).map(|step| step as f64).collect();
        let build = || {
            let grid = Piecewise::grid(&[&axis, &axis]).pattern(pattern.clone());
            grid.sample(|x| x[0].sin() * x[1].cos()).build()
        };
        let (surface, options) = (build()?, Options::new().method(method));
        let before = ALLOCATIONS.load(Relaxed);
        let formulation = surface.formulate(&options)?;
        let allocations = ALLOCATIONS.load(Relaxed) - before;

        let columns: Vec<u32> = formulation.rows().flat_map(|row| row.columns()).copied().collect();
        let values: Vec<f64> =
            formulation.rows().flat_map(|row| row.coefficients()).copied().collect();
        let copy = microseconds(|| (columns.clone(), values.clone()));
        let formulate = microseconds(|| surface.formulate(&options));
        let whole = microseconds(|| build()?.formulate(&options));
        let is_like_pyomo = pattern == Pattern::UnionJack && method == Method::Logarithmic;
        let pyomo = match is_like_pyomo.then(|| pyomo_seconds(segments)).flatten() {
            Some(seconds) => format!("{seconds:.2} s, {:.0}×", 1e6 * seconds / whole),
            None => "–".into(),
        };
        println!(
            "| {segments}×{segments} {pattern} | {method} | {} | {allocations} | {formulate:.0} µs | {copy:.1} µs | {:.1}× | {whole:.0} µs | {pyomo} |",
            values.len(),
            formulate / copy,
        );
    }
    Ok(())
}
