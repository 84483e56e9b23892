//! Allocations that grow with a formulation. Where `Vec` would abort, these return an error.

use crate::Error;

pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>, Error> {
    let mut list = Vec::new();
    match list.try_reserve_exact(capacity) {
        Ok(()) => Ok(list),
        Err(_) => Err(Error::OutOfMemory { bytes: capacity.saturating_mul(size_of::<T>()) }),
    }
}

pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut list = with_capacity(items.len())?;
    list.extend(items);
    Ok(list)
}

pub(crate) fn filled<T: Clone>(item: T, count: usize) -> Result<Vec<T>, Error> {
    collect(std::iter::repeat_n(item, count))
}
