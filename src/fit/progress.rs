//! Tells the caller how far a fit has come, and lets them stop it.

use std::ops::ControlFlow;

use super::Error;

/// How far a fit has come: see [`Fitter::progress`](super::Fitter::progress).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Progress {
    fraction: f64,
    cells: usize,
}

impl Progress {
    /// An estimate of the share of the work that is done, from 0 to 1. It never falls.
    pub fn fraction(&self) -> f64 {
        self.fraction
    }

    /// The cells of the fit in hand, or 0 before there is one.
    pub fn cells(&self) -> usize {
        self.cells
    }
}

pub(super) type Callback<'a> = Box<dyn FnMut(Progress) -> ControlFlow<()> + 'a>;

#[derive(Default)]
pub(super) struct Watch<'a> {
    callback: Option<Callback<'a>>,
    progress: Progress,
}

impl<'a> Watch<'a> {
    pub(super) fn new(callback: Callback<'a>) -> Self {
        Self { callback: Some(callback), progress: Progress::default() }
    }

    pub(super) fn advance(&mut self, fraction: f64, cells: usize) -> Result<(), Error> {
        self.progress = Progress { fraction: self.progress.fraction.max(fraction).min(1.0), cells };
        self.check()
    }

    /// Gives the caller a chance to cancel.
    pub(super) fn check(&mut self) -> Result<(), Error> {
        match self.callback.as_mut().map(|callback| callback(self.progress)) {
            Some(ControlFlow::Break(())) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }
}
