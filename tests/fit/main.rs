//! The feature `fit`, through its public API.

mod bad_input;
mod check;
mod curves;
mod grids;
mod published;
mod tables;
