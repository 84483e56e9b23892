//! Runs the stages on a sheet, and tries each remedy before an error offers it.

use super::blocks::{self, Block};
use super::cells::{Row, Sheet};
use super::{
    Domain, Error, ErrorKind, Options, Remedy, Result, Setting, Table, Warning, WarningKind,
    domain, layout, points,
};

/// Remedies are tried for as long as all trials together read no more fields than this.
const TRIAL_FIELDS: usize = 20_000_000;
const MOST_TRIALS: usize = 100;

/// A remedy may raise a second question, and its answer a third.
const MOST_QUESTIONS: usize = 3;

pub fn read(sheet: &Sheet, options: &Options) -> Result<Table> {
    read_once(sheet, options).map_err(|mut error| {
        let left = (TRIAL_FIELDS / sheet.len().max(1)).min(MOST_TRIALS);
        let tried = Trials { sheet, left }.sift(error.take_remedies(), options, MOST_QUESTIONS);
        let error = tried.into_iter().fold(error, |error, tried| error.offering([tried.remedy]));
        match (sheet.shared_header, error.kind()) {
            (Some(at), ErrorKind::Ambiguous | ErrorKind::Missing | ErrorKind::Shape) => {
                error.noting(&format!("the merged cell at {at} heads several columns, and each needs a name of its own"))
            }
            _ => error,
        }
    })
}

fn read_once(sheet: &Sheet, options: &Options) -> Result<Table> {
    let mut warnings = sheet.warnings.clone();
    match sheet.describe_hidden() {
        None => read_rows(sheet, options, warnings),
        Some(_) if options.skip_hidden => read_rows(&sheet.without_hidden()?, options, warnings),
        Some(hidden) => {
            let skip = Remedy::guess([Setting::SkipHidden], format!("to leave out {hidden}"));
            let warning = Warning::new(WarningKind::Hidden, "hidden cells are read like the rest");
            warnings.push(warning.offering([skip.clone()]));
            read_rows(sheet, options, warnings).map_err(|error| error.offering([skip]))
        }
    }
}

fn read_rows(sheet: &Sheet, options: &Options, warnings: Vec<Warning>) -> Result<Table> {
    let rows: Vec<Row<'_>> = sheet.rows().collect();
    // Axes above a matrix are not part of it, so only its inputs are swapped.
    if options.transpose && !blocks::has_axes_above(&rows) {
        return read_transposed(sheet, &rows, options, warnings);
    }
    let transpose = layout::suggest_transpose(&rows).filter(|_| !options.transpose);
    let blocks = blocks::choose(rows, options)?;
    if let [block] = &blocks[..]
        && layout::is_curve_in_a_row(block, options)?
    {
        let options = Options { block: None, ..options.clone() };
        return read_transposed(sheet, &block.rows, &options, warnings);
    }
    read_blocks(sheet, blocks, options, warnings).map_err(|mut error| {
        let transpose = transpose.filter(|_| *error.kind() != ErrorKind::InvalidOption);
        // Other guesses would take such rows for points.
        let mut remedies = error.take_remedies();
        remedies.retain(|remedy| transpose.is_none() || !remedy.is_guess());
        error.offering(transpose).offering(remedies)
    })
}

fn read_transposed(
    sheet: &Sheet,
    rows: &[Row<'_>],
    options: &Options,
    warnings: Vec<Warning>,
) -> Result<Table> {
    let options = layout::choose_rows(rows, options)?;
    let sheet = sheet.transposed(rows)?;
    read_blocks(&sheet, blocks::choose(sheet.rows().collect(), &options)?, &options, warnings)
}

fn read_blocks(
    sheet: &Sheet,
    blocks: Vec<Block<'_>>,
    options: &Options,
    mut warnings: Vec<Warning>,
) -> Result<Table> {
    let frame = layout::frame(blocks, options, &mut warnings)?;
    let form = frame.form.clone();
    let points = points::read(frame, sheet.delimiter, options, &mut warnings)?;
    let built = domain::build(&points, options, &mut warnings)?;
    let mut inputs: Vec<_> = points.records.inputs().cloned().collect();
    let known = domain::adjust::known_inputs(&inputs, options)?;
    let domain::Built { function, shape, domain } = domain::adjust::apply(built, &known, options)?;
    let mut numbers = 0..;
    inputs.retain(|_| numbers.next().is_some_and(|input| known.iter().all(|pair| pair.0 != input)));
    let passed_on = |warning: &crate::Warning| {
        let is_flat_surface = *warning == crate::Warning::NoWholeCell && points.axes.len() == 2;
        let scattered = Remedy::choice([Setting::Domain(Domain::Scattered)], "for that mesh");
        Warning::new(WarningKind::Function(warning.clone()), warning.to_string())
            .offering(is_flat_surface.then_some(scattered))
    };
    warnings.extend(function.warnings().iter().map(passed_on));
    Ok(Table {
        function,
        domain,
        labels: points.records.labels(&known),
        summary: format!(
            "read {shape} from {form} in {}{}",
            sheet.name,
            points.records.describe(&known)
        ),
        warnings,
        inputs,
    })
}

struct Trials<'a> {
    sheet: &'a Sheet,
    left: usize,
}

struct Tried {
    remedy: Remedy,
    outcome: Outcome,
}

#[derive(PartialEq)]
enum Outcome {
    Reads,
    /// It raises another question, which has an answer that works.
    Asks,
    /// The table has another fault, or there was no time to try.
    Unproven,
}

impl Trials<'_> {
    /// Drops the guesses that do not help, and completes each remedy that needs a second one.
    fn sift(&mut self, remedies: Vec<Remedy>, options: &Options, depth: usize) -> Vec<Tried> {
        let tried = remedies.into_iter().map(|remedy| self.run(remedy, options, depth));
        tried
            .filter(|tried| tried.outcome != Outcome::Unproven || !tried.remedy.is_guess())
            .collect()
    }

    fn run(&mut self, remedy: Remedy, options: &Options, depth: usize) -> Tried {
        if depth == 0 || self.left == 0 {
            return Tried { remedy, outcome: Outcome::Unproven };
        }
        self.left -= 1;
        let options = remedy.apply(options.clone());
        let Err(mut error): Result<_, Error> = read_once(self.sheet, &options) else {
            return Tried { remedy, outcome: Outcome::Reads };
        };
        let next = self.sift(error.take_remedies(), &options, depth - 1);
        let direct: Vec<_> = next.iter().filter(|next| next.outcome == Outcome::Reads).collect();
        let helps = next.iter().any(|next| next.outcome != Outcome::Unproven);
        let outcome = if helps { Outcome::Asks } else { Outcome::Unproven };
        match direct[..] {
            [only] => Tried { remedy: remedy.followed_by(&only.remedy), outcome },
            _ => Tried { remedy, outcome },
        }
    }
}
