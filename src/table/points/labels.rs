//! Columns that are neither inputs nor outputs, but tell several functions apart.

use std::collections::{HashMap, HashSet};

use super::{Axis, Records, filter};
use crate::table::cells::{Field, Kind};
use crate::table::layout::{Column, Content};
use crate::table::{
    Error, ErrorKind, Options, Remedy, Result, Setting, Warning, WarningKind, list,
};

/// Each group is compared with this many that start after it.
const NEIGHBOURS: usize = 64;

/// The records that have one label.
struct Group<'a> {
    label: Field<'a>,
    size: usize,
    /// The first and the last of them.
    records: [usize; 2],
    /// For each input, the least and the greatest index on its axis.
    bounds: Vec<[usize; 2]>,
}

/// Refuses to merge groups of records whose inputs overlap.
pub fn check(
    records: &Records<'_>,
    axes: &[Axis],
    options: &Options,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let frame = &records.frame;
    let chosen: HashSet<usize> = records.roles.all().collect();
    let may_label = |&index: &usize| {
        matches!(frame.columns[index].content, Content::Labels | Content::Notes | Content::Numbers)
            && !chosen.contains(&index)
    };
    let mut spare = (0..frame.columns.len()).filter(may_label).peekable();
    if spare.peek().is_none() {
        return Ok(());
    }
    let distinct = count_places(axes);
    let has_repeats = distinct < frame.len();
    // Each point of a full grid is there once, so labels on them can only be notes.
    let vertices =
        axes.iter().try_fold(1_usize, |count, axis| count.checked_mul(axis.values.len()));
    if axes.len() > 1 && !has_repeats && vertices == Some(distinct) {
        return Ok(());
    }
    for index in spare {
        let column = &frame.columns[index];
        let groups = groups(column, axes);
        // Numbers and notes may repeat by chance, so they must look like labels.
        let is_block = |group: &Group<'_>| group.records[1] - group.records[0] + 1 == group.size;
        let are_labels = column.content == Content::Labels
            || groups.iter().all(|group| group.size > 1)
                && (3 * distinct <= 2 * frame.len() || groups.iter().all(is_block));
        if !are_labels || !overlap(&groups) {
            continue;
        }
        let spelling = filter::names(frame).spelling(index);
        let remedy = |group: &Group<'_>| {
            let label = group.label.label();
            let purpose = format!("for the one from {}", group.label.at);
            Remedy::choice([Setting::Where(spelling.clone(), label)], purpose)
        };
        let (at, remedies) = (groups[1].label.at, groups.iter().map(remedy));
        let message = describe(column, &groups);
        // A choice among duplicates, or a header such as `note`, says that they are one function.
        let is_meant = if has_repeats {
            options.duplicates.is_some()
        } else {
            column.content == Content::Notes
        };
        if is_meant {
            let message = message + "; they are read as one function";
            warnings.push(Warning::new(WarningKind::Merged, message).at(at).offering(remedies));
            continue;
        }
        let edit = "; if they are one function, name the column \"note\"";
        let message = message + if has_repeats { "" } else { edit };
        return Err(Error::new(ErrorKind::SeveralFunctions, message).at(at).offering(remedies));
    }
    Ok(())
}

fn describe(column: &Column<'_>, groups: &[Group<'_>]) -> String {
    let kind = if groups[0].label.kind == Kind::Date {
        "dates or times, which cannot be an input"
    } else {
        "labels"
    };
    let labels = list(groups.iter().map(|group| format!("{:?}", group.label.label())));
    let head = column.head.describe();
    format!("{head} has {} {kind} ({labels}), and the inputs of their rows overlap", groups.len())
}

fn count_places(axes: &[Axis]) -> usize {
    let order = Axis::order(axes);
    order.chunk_by(|&a, &b| axes.iter().all(|axis| axis.indices[a] == axis.indices[b])).count()
}

/// In the order of the file. A record with a blank is in none.
fn groups<'a>(column: &Column<'a>, axes: &[Axis]) -> Vec<Group<'a>> {
    let (mut groups, mut known) = (Vec::new(), HashMap::new());
    let labelled = column.fields.iter().enumerate().filter(|(_, label)| !label.text.is_empty());
    for (record, &label) in labelled {
        let index = *known.entry(label.text).or_insert_with(|| {
            let bounds = vec![[usize::MAX, 0]; axes.len()];
            groups.push(Group { label, size: 0, records: [record; 2], bounds });
            groups.len() - 1
        });
        let group = &mut groups[index];
        (group.size, group.records[1]) = (group.size + 1, record);
        for ([least, greatest], axis) in group.bounds.iter_mut().zip(axes) {
            (*least, *greatest) =
                (axis.indices[record].min(*least), axis.indices[record].max(*greatest));
        }
    }
    // A dash for "nothing to remark" is no label, but "none" beside other labels is.
    groups.retain(|group| {
        group.label.kind != Kind::Blank || group.label.text.eq_ignore_ascii_case("none")
    });
    groups
}

/// Whether two groups do more than touch.
fn overlap(groups: &[Group<'_>]) -> bool {
    let meet = |a: &Group<'_>, b: &Group<'_>| {
        let on_axis = |(a, b): (&[usize; 2], &[usize; 2])| a == b || a[0] < b[1] && b[0] < a[1];
        a.size.max(b.size) > 1 && a.bounds.iter().zip(&b.bounds).all(on_axis)
    };
    let mut sorted: Vec<&Group<'_>> = groups.iter().collect();
    sorted.sort_by_key(|group| &group.bounds);
    (0..sorted.len())
        .any(|at| sorted[at + 1..].iter().take(NEIGHBOURS).any(|next| meet(sorted[at], next)))
}
