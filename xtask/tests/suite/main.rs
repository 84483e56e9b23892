//! The generator's tests, in one program so that it is linked once.

mod brute_force;
mod commands;
mod figures;
mod hulls;
mod polyhedra;
mod run;
mod search;
mod verification;
