//! Functions of one input, and their gaps.

use super::{Built, blank_outputs, finish, known};
use crate::table::options::Gap;
use crate::table::points::Points;
use crate::table::{
    Error, Options, Remedy, Result, Setting, Warning, WarningKind, and_more, counted,
};
use crate::{Builder, Piecewise};

/// Where a curve's sorted rows become a function.
pub fn build(points: &Points<'_>, options: &Options, warnings: &mut Vec<Warning>) -> Result<Built> {
    let x: Vec<f64> = (0..points.len()).map(|point| points.coordinate(0, point)).collect();
    let builder = points.outputs.iter().fold(Piecewise::grid(&[&x]), |builder, output| {
        builder.partial(&output.iter().copied().map(known).collect::<Vec<_>>())
    });
    warnings.extend(restart(points));
    warnings.extend(missing_values(points, &x, &options.gaps));
    warnings.extend(blank_rows(points, &options.gaps));
    let whole = finish(builder, format!("a curve of {} points", x.len()), options)?;
    if options.gaps.is_empty() {
        return Ok(whole);
    }
    let shape = format!("{} with {}", whole.shape, counted(options.gaps.len(), "gap"));
    finish(with_gaps(&whole.function, &options.gaps)?, shape, options)
}

impl Gap {
    fn holds(self, x: f64) -> bool {
        self.from < x && x < self.to
    }

    fn meets(self, other: Self) -> bool {
        self.from < other.to && other.from < self.to
    }

    fn remedy(self) -> Remedy {
        Remedy::choice([Setting::Gap(self.from, self.to)], "if it has no points there")
    }
}

/// The curve with a breakpoint at each end of a gap, and nothing between.
fn with_gaps<'a>(curve: &Piecewise, gaps: &[Gap]) -> Result<Builder<'a>> {
    // Each is an input and then its outputs.
    let mut vertices: Vec<Vec<f64>> = (0..).map_while(|vertex| curve.vertex(vertex)).collect();
    let range = Gap { from: vertices[0][0], to: vertices[vertices.len() - 1][0] };
    for &gap @ Gap { from, to } in gaps {
        if from.partial_cmp(&to).is_none_or(|order| order.is_ge()) {
            return Err(Error::invalid_option(format!(
                "the gap {from},{to} must end above its start"
            )));
        } else if !gap.meets(range) {
            let message = format!(
                "the gap {from},{to} is outside the curve, which runs from {} to {}",
                range.from, range.to
            );
            return Err(Error::invalid_option(message));
        }
        for end in [from, to] {
            let place = vertices.partition_point(|vertex| vertex[0] < end);
            if vertices.get(place).is_some_and(|next| next[0] > end)
                && let Ok(outputs) = curve.eval(&[end])
            {
                vertices.insert(place, [vec![end], outputs].concat());
            }
        }
    }
    vertices.retain(|vertex| !gaps.iter().any(|gap| gap.holds(vertex[0])));
    if vertices.len() < 2 {
        return Err(Error::invalid_option("the gaps leave fewer than two points of the curve"));
    }
    let column = |index: usize| vertices.iter().map(|vertex| vertex[index]).collect::<Vec<_>>();
    let x = column(0);
    let builder =
        (1..=curve.outputs()).fold(Piecewise::grid(&[&x]), |builder, z| builder.values(&column(z)));
    let is_gap = |&at: &usize| gaps.iter().any(|gap| gap.meets(Gap { from: x[at], to: x[at + 1] }));
    Ok((0..x.len() - 1).filter(is_gap).fold(builder, Builder::gap_after))
}

/// A warning on blank outputs, unless each is in a gap.
fn missing_values(points: &Points<'_>, x: &[f64], gaps: &[Gap]) -> Option<Warning> {
    let is_blank = |point: usize| points.blank_output(point).is_some();
    let is_left = |point: usize| is_blank(point) && !gaps.iter().any(|gap| gap.holds(x[point]));
    let first = (0..x.len()).find(|&point| is_left(point))?;
    let inner = (first..x.len())
        .skip_while(|&point| first == 0 && is_blank(point))
        .find(|&point| is_left(point));
    let around = inner.and_then(|blank| {
        let from = x[(0..blank).rfind(|&point| !is_blank(point))?];
        let to = x[(blank..x.len()).find(|&point| !is_blank(point))?];
        (from < to).then_some(Gap { from, to })
    });
    let warning = blank_outputs(points, "the curve runs across it, or ends before it")?;
    Some(warning.offering(around.map(Gap::remedy)))
}

/// A warning on the rows of blanks between neighbouring points.
fn blank_rows(points: &Points<'_>, gaps: &[Gap]) -> Option<Warning> {
    let follows_blank = &points.records.frame.follows_blank;
    let is_double_spaced = follows_blank.len() > 2 && !follows_blank[1..].contains(&false);
    let indices = &points.axes[0].indices;
    let parted = |record: usize| {
        let [a, b] = [record - 1, record].map(|record| indices[record]);
        let values = &points.axes[0].values;
        let gap = Gap { from: values[a.min(b)], to: values[a.max(b)] };
        let is_open = a.abs_diff(b) == 1 && !gaps.iter().any(|known| known.meets(gap));
        (follows_blank[record] && is_open && !is_double_spaced).then_some((record, gap))
    };
    let found: Vec<(usize, Gap)> = (1..indices.len()).filter_map(parted).collect();
    let &(record, _) = found.first()?;
    let message = format!(
        "a row of blanks comes before this one, and the curve runs across it{}",
        and_more(found.len())
    );
    let warning =
        Warning::new(WarningKind::Blank, message).at(points.records.input_position(0, record));
    Some(warning.offering(found.iter().map(|(_, gap)| gap.remedy())))
}

/// A warning on rows that are a few sorted curves over the same inputs, with nothing between them.
fn restart(points: &Points<'_>) -> Option<Warning> {
    let indices = &points.axes[0].indices;
    let rises = indices[0] < indices[1];
    let runs: Vec<&[usize]> = indices.chunk_by(|a, b| a == b || (a < b) == rises).collect();
    let span = |run: &[usize]| [run[0].min(run[run.len() - 1]), run[0].max(run[run.len() - 1])];
    let [first, second] = [span(runs[0]), span(runs.get(1)?)];
    // A step back by one is only two rows out of order.
    let steps_back = indices[runs[0].len() - 1].abs_diff(runs[1][0]) > 1;
    let overlap = first[0] < second[1] && second[0] < first[1];
    let are_curves = steps_back && overlap && runs.iter().all(|run| run.len() > 2);
    let message = "the input starts again, and all the rows are read as one curve; if a second curve starts here, put a blank line above it";
    let at = points.records.input_position(0, runs[0].len());
    are_curves.then(|| Warning::new(WarningKind::Merged, message).at(at))
}
