//! Writes the rows of a plan, in time linear in their size and with a fixed number of allocations.

use std::ops::Range;

use super::rows::{Room, Rows};
use super::stack::PullBack;
use super::subject::Vertices;
use super::weights::Form;
use super::{Layout, Plan, Sense, Subject};
use crate::catalog::tables::StoredRow;
use crate::interval::Interval;
use crate::limits::MAX_COEFFICIENTS;
use crate::{Error, memory};

/// Rows that are right, but in the user's units.
pub(super) struct Draft {
    pub(super) rows: Rows,
    /// The first rows, which are all that hold the user's numbers.
    pub(super) links: Vec<Link>,
}

/// A row that ties an input or output to the weights. Its terms may be 0.
pub(super) struct Link {
    pub(super) port: usize,
    /// The values of the port with the switch on.
    pub(super) range: Interval,
    /// The place of its term on the switch.
    pub(super) switch: Option<usize>,
    /// The places of terms whose columns sum to 1, or to the switch.
    pub(super) shares: Range<usize>,
}

pub(super) fn draft(subject: &Subject, plan: &Plan, layout: &Layout) -> Result<Draft, Error> {
    let (form, vertices) = (plan.weights.form(), subject.vertices());
    let links = vertices.as_ref().map_or(0, |vertices| vertices.columns.len());
    let room = room(plan, links);
    Error::check_at_most("coefficients", MAX_COEFFICIENTS, room.terms)?;

    let sites = form.sites();
    let mut writer = StackWriter {
        layout,
        images: memory::with_capacity(sites.len())?,
        marks: memory::with_capacity(sites.len())?,
    };
    let mut draft = Draft { links: memory::with_capacity(links)?, rows: Rows::with_room(room)? };
    if let Some(vertices) = vertices {
        (0..links).for_each(|port| draft.link(port, &vertices, form, layout));
    }
    form.write_rows(layout, &mut draft.rows);
    for pull_back in plan.stack.pull_backs() {
        writer.write(&pull_back, sites, &mut draft.rows);
    }
    Ok(draft)
}

fn room(plan: &Plan, links: usize) -> Room {
    let form = plan.weights.form();
    let of_pull_back = |pull_back: PullBack| {
        let weights = pull_back.map.span(form.sites()).len();
        Room::rows_of(pull_back.most_rows(), weights + pull_back.integers.len() + 1)
    };
    Room::rows_of(links, form.weights() + form.binaries() + 2)
        + form.room()
        + plan.stack.pull_backs().map(of_pull_back).sum()
}

impl Draft {
    fn link(&mut self, port: usize, vertices: &Vertices<'_>, form: &dyn Form, layout: &Layout) {
        let rows = &mut self.rows;
        rows.push([(port, 1.0)]);
        let switch = layout.switch.map(|on| rows.push_dense(on, [0.0].into_iter()).start);
        let shares = form.push_mix(port, &vertices.columns[port], layout, rows);
        rows.end_row(layout.bound_of(port).into(), 0.0);
        self.links.push(Link { port, range: vertices.ranges[port], switch, shares });
    }
}

struct StackWriter<'a> {
    layout: &'a Layout,
    /// The stored vertex of each weight in the span of the pull-back at hand.
    images: Vec<u32>,
    /// Room for a byte for each weight.
    marks: Vec<u8>,
}

impl StackWriter<'_> {
    fn write(&mut self, pull_back: &PullBack, sites: &[u32], rows: &mut Rows) {
        let span = pull_back.map.span(sites);
        pull_back.map.apply(&sites[span.clone()], &mut self.images);
        let is_inclusion = (0..).zip(&self.images).all(|(own, &image)| own == image);
        let Layout { switch, weights, stacked, .. } = self.layout;
        for row in pull_back.rows() {
            // Adding a multiple of `Σλ = 1` makes the commonest coefficient 0. Weights outside
            // the span are not visited, so where there are any, it must be theirs.
            let shift = if span.len() < sites.len() { row.x.get(0) } else { row.commonest };
            // A switch multiplies the constant, which makes the hull of `Q` and the origin. Where
            // the weights are the inputs, it comes after them.
            let constant = (row.constant + shift) as f64;
            let on_switch = |is_before: bool| {
                switch.filter(|&on| (on < weights.start) == is_before).map(|on| (on, -constant))
            };
            rows.push(on_switch(true));
            self.push_weights(&row, shift, is_inclusion, weights.start + span.start, rows);
            rows.push(on_switch(false));
            let factors = pull_back.kept(row.y).iter().map(|factor| factor as f64);
            rows.push((stacked.start + pull_back.integers.start..).zip(factors));
            let sense = if row.is_equation { Sense::Equal } else { Sense::AtMost };
            rows.end_row(sense, if switch.is_some() { 0.0 } else { constant });
        }
    }

    fn push_weights(
        &mut self,
        row: &StoredRow,
        shift: i64,
        is_inclusion: bool,
        first: usize,
        rows: &mut Rows,
    ) {
        let Some(mut bytes) = row.x.as_bytes() else {
            let coefficient = |&image: &u32| (shift - row.x.get(image as usize)) as f64;
            return rows.push((first..).zip(self.images.iter().map(coefficient)));
        };
        if is_inclusion {
            bytes = &bytes[..self.images.len()];
        } else {
            self.marks.clear();
            self.marks.extend(self.images.iter().map(|&image| bytes[image as usize]));
            bytes = &self.marks;
        }
        let (blank, coefficient) = (shift as u8, |byte| (shift - i64::from(byte as i8)) as f64);
        let other = bytes.iter().copied().find(|&byte| byte != blank).unwrap_or(blank);
        // Most rows have just two values, and filling is much faster than converting.
        if bytes.iter().fold(true, |all, &byte| all & ((byte == blank) | (byte == other))) {
            rows.push_marked(first, (bytes, blank), |_| coefficient(other));
        } else {
            rows.push_marked(first, (bytes, blank), |weight| coefficient(bytes[weight]));
        }
    }
}
