//! Tables and a plot of the runs, and the check that they agree.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use plotters::prelude::*;

use crate::cases::{Case, Family};
use crate::results::{Run, name};
use crate::rivals::Method;
use crate::solvers::{GAP, Outcome};

/// The shifts keep the easiest instances from dominating a geometric mean.
const SECONDS_SHIFT: f64 = 1.0;
const NODES_SHIFT: f64 = 10.0;

fn shifted_mean(values: impl ExactSizeIterator<Item = f64>, shift: f64) -> f64 {
    let count = values.len() as f64;
    (values.map(|value| (value + shift).ln()).sum::<f64>() / count).exp() - shift
}

/// The runs of one method on one case. A time-out counts as the limit.
#[derive(Default)]
struct Summary(Vec<Outcome>);

impl Summary {
    fn seconds(&self) -> f64 {
        shifted_mean(self.0.iter().map(|outcome| outcome.seconds), SECONDS_SHIFT)
    }

    fn nodes(&self) -> f64 {
        shifted_mean(self.0.iter().map(|outcome| outcome.nodes as f64), NODES_SHIFT)
    }

    fn time_outs(&self) -> usize {
        self.0.iter().filter(|outcome| outcome.optimum.is_none()).count()
    }
}

fn summaries(runs: &[Run]) -> BTreeMap<(Case, Method), Summary> {
    let mut summaries = BTreeMap::<_, Summary>::new();
    for &Run { job: (case, method, _), outcome } in runs {
        summaries.entry((case, method)).or_default().0.push(outcome);
    }
    summaries
}

pub fn tables(runs: &[Run]) {
    let summaries = summaries(runs);
    let seconds: fn(&Summary) -> String = |summary| match summary.time_outs() {
        0 => format!("{:.2}", summary.seconds()),
        count => format!(">{:.1} ({count}/{})", summary.seconds(), summary.0.len()),
    };
    let nodes: fn(&Summary) -> String = |summary| format!("{:.0}", summary.nodes());
    for (title, measure) in [("Seconds (time-outs/runs)", seconds), ("Nodes", nodes)] {
        for curves in [false, true] {
            let keys =
                summaries.keys().filter(|(case, _)| (case.family == Family::Curve) == curves);
            let (cases, methods): (BTreeSet<Case>, BTreeSet<Method>) = keys.copied().unzip();
            if cases.is_empty() {
                continue;
            }
            let names: Vec<_> = methods.iter().map(name).collect();
            println!("\n{title}\n\n| family | m | {} |", names.join(" | "));
            println!("|---|{}", "--:|".repeat(names.len() + 1));
            for case in cases {
                let cell = |&method| summaries.get(&(case, method)).map_or("–".into(), measure);
                let cells: Vec<String> = methods.iter().map(cell).collect();
                println!("| {} | {} | {} |", name(&case.family), case.size, cells.join(" | "));
            }
        }
    }
}

/// Two optima may differ by the gap, and by what feasibility tolerances add.
pub fn check_agreement(runs: &[Run]) -> Result<()> {
    let (mut firsts, mut compared) = (BTreeMap::new(), 0);
    for run in runs {
        let ((case, _, seed), Some(optimum)) = (run.job, run.outcome.optimum) else { continue };
        let &mut (first, expected) = firsts.entry((case, seed)).or_insert((run, optimum));
        let agrees = (optimum - expected).abs() <= 2.0 * GAP * expected.abs();
        ensure!(agrees, "two methods disagree on the optimum:\n{first}\n{run}");
        compared += 1;
    }
    println!("\nAll {compared} finished runs agree on the optima of {} instances.", firsts.len());
    Ok(())
}

/// A panel for each family that has several sizes. A hollow mark has time-outs.
pub fn plot(runs: &[Run]) -> Result<String> {
    const COLOURS: [(u8, u8, u8); 10] = [
        (0, 0, 0),
        (130, 130, 130),
        (150, 100, 40),
        (204, 121, 167),
        (120, 80, 200),
        (213, 94, 0),
        (0, 114, 178),
        (86, 180, 233),
        (0, 158, 115),
        (230, 159, 0),
    ];
    let summaries = summaries(runs);
    let mut svg = String::new();
    let root = SVGBackend::with_string(&mut svg, (900, 705)).into_drawing_area();
    root.fill(&WHITE)?;
    let colour = |method: Method| {
        let (red, green, blue) = COLOURS[method as usize];
        RGBColor(red, green, blue)
    };
    let (panels, legend) = root.split_vertically(645);
    let families = [Family::ModifiedUnionJack, Family::K1, Family::BestFit, Family::Curve];
    for (panel, family) in panels.split_evenly((2, 2)).iter().zip(families) {
        let powers = if family == Family::Curve { 3..8 } else { 2..5 };
        let mut chart = ChartBuilder::on(panel)
            .caption(name(&family), ("sans-serif", 17))
            .margin(14)
            .x_label_area_size(42)
            .y_label_area_size(52)
            .build_cartesian_2d(powers.clone(), (0.1..130.0).log_scale())?;
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .label_style(("sans-serif", 14))
            .x_labels(powers.len() + 1)
            .x_label_formatter(&|&power| 2_u32.pow(power as u32).to_string())
            .y_label_formatter(&f64::to_string)
            .x_desc("segments on an axis")
            .y_desc("seconds")
            .draw()?;
        for method in (Case { family, size: 0 }).methods() {
            let marks: Vec<_> = (summaries.iter())
                .filter(|((case, other), _)| (case.family, *other) == (family, method))
                .map(|((case, _), runs)| ((case.size.ilog2() as i32, runs.seconds()), runs))
                .collect();
            let style = colour(method).stroke_width(if method == Method::Default { 3 } else { 1 });
            let line: Vec<_> = marks.iter().map(|mark| mark.0).collect();
            chart.draw_series([PathElement::new(line, style)])?;
            chart.draw_series(marks.iter().map(|&(at, runs)| {
                Circle::new(at, 4, ShapeStyle { filled: runs.time_outs() == 0, ..style })
            }))?;
        }
    }
    let methods: BTreeSet<Method> = summaries.keys().map(|key| key.1).collect();
    for (index, method) in (0..).zip(methods) {
        let (left, top) = (70 + 165 * (index % 5), 8 + 24 * (index / 5));
        legend.draw(&Circle::new((left, top + 6), 5, colour(method).filled()))?;
        legend.draw(&Text::new(name(&method), (left + 11, top), ("sans-serif", 16)))?;
    }
    drop((panels, legend, root));
    Ok(svg)
}
