//! Has cddlib list the vertices for a proof, in exact arithmetic.

#![allow(unsafe_code, reason = "calls our C shim")]

use std::ffi::{CStr, CString, c_char, c_int, c_long, c_void};
use std::sync::Mutex;

use anyhow::{Result, ensure};

use crate::proof::cone::{self, Generators};
use crate::proof::{Steps, Vector};
use crate::rational;

type Emit = unsafe extern "C" fn(context: *mut c_void, is_line: c_int, number: *const c_char);

unsafe extern "C" {
    fn formulary_cdd_generators(
        rows: c_long,
        columns: c_long,
        numbers: *const *const c_char,
        emit: Emit,
        context: *mut c_void,
    ) -> c_int;
}

/// One number of cddlib's answer.
struct Emitted {
    is_line: bool,
    text: String,
}

unsafe extern "C" fn collect(context: *mut c_void, is_line: c_int, number: *const c_char) {
    // SAFETY: `generators` passes its own list as the context, and the shim a string from GMP.
    let (numbers, number) =
        unsafe { (&mut *context.cast::<Vec<Emitted>>(), CStr::from_ptr(number)) };
    numbers.push(Emitted { is_line: is_line != 0, text: number.to_string_lossy().into_owned() });
}

/// The generators of `{t : row·t ≥ 0 for each row}`.
pub fn generators(rows: &[Vector], dimension: usize, steps: &mut Steps) -> Result<Generators> {
    // cddlib keeps its constants and scratch space in globals.
    static LIBRARY: Mutex<()> = Mutex::new(());

    // It cannot be stopped, so our own enumeration goes first and gives the size of the job.
    let expected = cone::generators(rows, dimension, steps)?.rays.len();
    steps.take(expected.saturating_mul(expected).saturating_mul(rows.len()) / 2)?;

    // Its rows start with a constant, which is 0 for a cone.
    let columns = 1 + dimension;
    let texts = rows
        .iter()
        .flat_map(|row| ["0".into()].into_iter().chain(row.iter().map(ToString::to_string)));
    let texts = texts.map(CString::new).collect::<Result<Vec<_>, _>>()?;
    let pointers: Vec<_> = texts.iter().map(|text| text.as_ptr()).collect();
    let mut numbers: Vec<Emitted> = Vec::new();
    let status = {
        let _exclusive = LIBRARY.lock();
        let context = (&raw mut numbers).cast();
        // SAFETY: there are `rows × columns` strings, and they and `numbers` outlive the call.
        unsafe {
            formulary_cdd_generators(
                rows.len().try_into()?,
                columns.try_into()?,
                pointers.as_ptr(),
                collect,
                context,
            )
        }
    };
    ensure!(status == 0, "cddlib failed with error {status}");

    let mut cone = Generators::default();
    // Any other row is the apex.
    for row in numbers.chunks(columns).filter(|row| row[0].text == "0") {
        let vector = row[1..].iter().map(|number| rational::parse(&number.text));
        let vector = rational::to_integers(&vector.collect::<Result<Vec<_>>>()?);
        if row[0].is_line { &mut cone.lines } else { &mut cone.rays }.push(vector);
    }
    let found = cone.rays.len();
    ensure!(
        found == expected,
        "cddlib finds {found} vertices and rays, and the checker {expected}"
    );
    Ok(cone)
}
