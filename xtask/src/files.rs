//! The catalog's format and folders, from the files that the library's build script compiles.

#[path = "../../src/codegen/error.rs"]
mod error;
#[path = "../../src/codegen/folder.rs"]
mod folder;
#[path = "../../src/codegen/schema.rs"]
mod schema;

pub use self::error::Error;
pub use self::folder::*;
pub use self::schema::*;
