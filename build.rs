//! Compiles the enabled families of `catalog/` to static tables.

#![allow(dead_code, reason = "the library uses the rest of the modules shared with it")]

#[path = "src/codegen/mod.rs"]
mod codegen;
#[path = "src/key.rs"]
mod key;

fn main() {
    let enabled = |family: &str| {
        let feature = family.to_uppercase().replace('-', "_");
        std::env::var_os(format!("CARGO_FEATURE_{feature}")).is_some()
    };
    println!("cargo::rerun-if-changed=build.rs");
    if let Err(error) = codegen::compile_families("catalog".as_ref(), enabled) {
        println!("cargo::error={error}");
    }
}
