//! Turns entry files into Rust source.
//!
//! Every table is one byte-string literal, which rustc reads far faster than an array of numbers.

use std::collections::BTreeMap;

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::schema::{EntryFile, Row, Union};
use crate::key::{Key, identifier};

/// A module of statics for each family, and the look-up functions over them all.
pub fn catalog(mut entries: Vec<EntryFile>) -> Result<TokenStream, String> {
    entries.sort_by(|a, b| a.key().cmp(&b.key()));
    let mut families: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
    let mut index = Vec::new();
    for entry in &entries {
        let key = entry.key()?;
        let module = format_ident!("{}", key.family().replace('-', "_"));
        let name = format_ident!("{}", identifier(key));
        index.push(quote!(&#module::#name));
        let (doc, tables) = (format!("The entry `{key}`."), tables(entry)?);
        let item = quote! {
            #[doc = #doc]
            pub static #name: ::mip_formulary::catalog::Entry = #tables.into_entry();
        };
        if families.entry(module).or_default().insert(name.clone(), item).is_some() {
            return Err(format!("{key} and another entry would both be named {name} in Rust"));
        }
    }
    let modules = families.iter().map(|(module, items)| {
        let (doc, items) =
            (format!("The entries of the family `{module}`, by name."), items.values());
        quote!(#[doc = #doc] #[allow(dead_code)] pub mod #module { #(#items)* })
    });
    Ok(quote! {
        #(#modules)*

        /// Every entry, sorted by key.
        #[allow(dead_code)]
        pub const fn entries() -> &'static [&'static ::mip_formulary::catalog::Entry] {
            static ENTRIES: &[&::mip_formulary::catalog::Entry] = &[#(#index),*];
            ENTRIES
        }

        /// Looks an entry up, with no allocation, parsing or initialisation.
        ///
        /// # Errors
        ///
        /// There is no such entry. The error gives the command that generates it.
        #[allow(dead_code)]
        pub const fn get(
            key: ::mip_formulary::catalog::Key<'_>,
        ) -> ::core::result::Result<&'static ::mip_formulary::catalog::Entry, ::mip_formulary::catalog::Missing<'_>> {
            ::mip_formulary::__private::find(entries(), key)
        }
    })
}

fn tables(entry: &EntryFile) -> Result<TokenStream, String> {
    let key: TokenStream = match entry.key()? {
        Key::Custom(name) => quote!(Custom(#name)),
        sized => format!("{sized:?}").parse().map_err(|error| format!("{error}"))?,
    };
    let rows: Vec<&Row> = entry.equations.iter().chain(&entry.facets).collect();
    let x = packed(rows.iter().map(|row| &row.x[..]));
    let y = packed(rows.iter().map(|row| &row.y[..]));
    let constants = packed(rows.iter().map(|row| [row.constant]));
    let mut codes = entry.codes.clone();
    let union = match &entry.union {
        Union::Cells { cells, .. } => {
            for (code, cell) in codes.iter_mut().zip(cells) {
                let meets = |b: &[usize]| cell.iter().any(|vertex| b.binary_search(vertex).is_ok());
                code.extend(entry.levels.iter().map(|level| i64::from(meets(&level.b))));
            }
            let mut end = 0;
            let ends = packed(cells.iter().map(|cell| {
                end += cell.len() as i64;
                [end]
            }));
            let vertices = packed(cells.iter().flatten().map(|&vertex| [vertex as i64]));
            let commonest = packed(rows.iter().map(|row| [row.commonest()]));
            let (m, n) = entry.grid.unwrap_or_default();
            let falling =
                packed(entry.falling_diagonals()?.into_iter().map(|falls| [i64::from(falls)]));
            quote!(Cells { ends: #ends, vertices: #vertices, commonest: #commonest, grid: [#m, #n], falling: #falling })
        }
        Union::Polyhedra { variables, rays, polyhedra } => {
            let (names, bounded) =
                (polyhedra.iter().map(|polyhedron| &polyhedron.name), rays.is_empty());
            let range = |axis: usize| {
                let vertices = polyhedra.iter().flat_map(|polyhedron| &polyhedron.vertices);
                let values = vertices.map(|vertex| vertex[axis] as f64 / vertex[0] as f64);
                let ends =
                    [f64::min, f64::max].map(|end| values.clone().reduce(end).unwrap_or(0.0));
                quote!([#(#ends),*])
            };
            let ranges = (1..=variables.len()).map(range);
            quote!(Polyhedra {
                variables: &[#(#variables),*], names: &[#(#names),*], ranges: &[#(#ranges),*],
                bounded: #bounded,
            })
        }
    };
    let (width, integers) = (entry.union.width(), entry.integers());
    let (alternatives, equations, bounds) =
        (codes.len(), entry.equations.len(), entry.bounds.len());
    let codes = packed(codes.iter());
    Ok(quote! {
        ::mip_formulary::__private::Tables {
            key: ::mip_formulary::catalog::Key::#key,
            union: ::mip_formulary::__private::Union::#union,
            width: #width, integers: #integers, alternatives: #alternatives,
            equations: #equations, bounds: #bounds,
            codes: #codes, x: #x, y: #y, constants: #constants,
        }
    })
}

/// The numbers of all the lists, little-endian, in the narrowest width that holds them.
fn packed(lists: impl Iterator<Item = impl AsRef<[i64]>>) -> TokenStream {
    let mut numbers = Vec::new();
    lists.for_each(|list| numbers.extend_from_slice(list.as_ref()));
    let mut magnitudes = 0;
    for &number in &numbers {
        magnitudes |= number ^ (number >> 63);
    }
    let bits = 65 - magnitudes.leading_zeros() as usize;
    let width = bits.div_ceil(8).next_power_of_two();
    let mut bytes = Vec::with_capacity(numbers.len() * width);
    for number in numbers {
        bytes.extend_from_slice(&number.to_le_bytes()[..width]);
    }
    let bytes = Literal::byte_string(&bytes);
    quote!(::mip_formulary::__private::Packed::new(#width, #bytes))
}
