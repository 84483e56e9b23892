//! File handling that the `formulary` command and the generator share. Not part of the API.

mod replace;
mod table;
mod text;

pub use self::replace::Replacement;
pub use self::table::{Table, TableOptions};
pub use self::text::{decode, read_limited};
