//! The offline half of mip-formulary: exact hulls, their verification, and the search for codes.
//!
//! This library is the inside of the `formulary-xtask` command, open to its tests and benchmark.
//! Only the command line is a stable interface.

#[cfg(feature = "cdd")]
mod cdd;
pub mod cdd_text;
pub mod commands;
pub mod diagonals;
pub mod embedding;
pub mod families;
pub mod hull;
pub mod levels;
mod progress;
pub mod rational;
pub mod render;
#[path = "../../src/bin/formulary/replace.rs"]
mod replace;
pub mod search;
pub mod spec;
pub mod study;
mod table;
#[path = "../../src/table/text.rs"]
mod text;
pub mod verify;

pub use mip_formulary::__private::files;
