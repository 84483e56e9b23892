//! The paper's own route to `Q`: cddlib on all the points, in exact arithmetic.

#![allow(unsafe_code, reason = "calls our C shim")]

use std::ffi::{CStr, CString, c_char, c_int, c_long, c_void};
use std::sync::Mutex;

use anyhow::{Result, ensure};

use crate::hull::Vector;
use crate::hull::general::Description;
use crate::rational;

type Emit = unsafe extern "C" fn(context: *mut c_void, is_equation: c_int, number: *const c_char);

unsafe extern "C" {
    fn formulary_cdd_facets(
        rows: c_long,
        columns: c_long,
        numbers: *const *const c_char,
        emit: Emit,
        context: *mut c_void,
    ) -> c_int;
}

unsafe extern "C" fn collect(context: *mut c_void, is_equation: c_int, number: *const c_char) {
    // SAFETY: `facets` passes its own list as the context, and the shim a string from GMP.
    let (numbers, number) =
        unsafe { (&mut *context.cast::<Vec<(bool, String)>>(), CStr::from_ptr(number)) };
    numbers.push((is_equation != 0, number.to_string_lossy().into_owned()));
}

/// The equations and facets of the hull of homogeneous generators, in canonical form.
pub fn facets(generators: &[Vector]) -> Result<Description> {
    // cddlib keeps its constants and scratch space in globals.
    static LIBRARY: Mutex<()> = Mutex::new(());
    let columns = generators[0].len();
    let mut texts = Vec::new();
    for generator in generators {
        let denominator = (&generator[0]).max(&dashu_int::IBig::ONE).to_string();
        for entry in generator {
            texts.push(CString::new(format!("{entry}/{denominator}"))?);
        }
    }
    let pointers: Vec<_> = texts.iter().map(|text| text.as_ptr()).collect();
    let mut numbers: Vec<(bool, String)> = Vec::new();
    let status = {
        let _exclusive = LIBRARY.lock();
        let context = (&raw mut numbers).cast();
        // SAFETY: there are `rows × columns` strings, and they and `numbers` outlive the call.
        unsafe {
            formulary_cdd_facets(
                generators.len().try_into()?,
                columns.try_into()?,
                pointers.as_ptr(),
                collect,
                context,
            )
        }
    };
    ensure!(status == 0, "cddlib failed with error {status}");
    let (mut linear, mut conic) = (Vec::new(), Vec::new());
    for row in numbers.chunks(columns) {
        let vector =
            row.iter().map(|(_, number)| rational::parse(number)).collect::<Result<Vec<_>>>()?;
        if row[0].0 { &mut linear } else { &mut conic }.push(rational::to_integers(&vector));
    }
    Ok(Description::new(linear, conic).without_trivial_facet())
}
