//! The `formulary` command and its table reader.

mod commands;
mod dress;
mod tables;
mod workbook;

use clap::Parser;
use mip_formulary::table::{Table, TableOptions};

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    options: TableOptions,
}

/// Reads a table in this process, under the command's own flags.
fn read(bytes: impl AsRef<[u8]>, flags: &str) -> Result<Table, String> {
    let flags = Flags::parse_from(["formulary"].into_iter().chain(flags.split_whitespace()));
    flags.options.read(bytes.as_ref(), None).map_err(|error| format!("{error:#}"))
}

/// Every point that has values, as its inputs and then its outputs.
fn points(table: &Table) -> Vec<Vec<f64>> {
    let vertices: std::collections::BTreeSet<usize> =
        table.function.cells().flat_map(|cell| cell.vertices().to_vec()).collect();
    vertices.into_iter().map(|vertex| table.function.vertex(vertex).unwrap()).collect()
}
