//! With the feature `cdd`, compiles our shim and links the system's exact cddlib.

fn main() {
    println!("cargo::rerun-if-changed=src/cdd_shim.c");
    #[cfg(feature = "cdd")]
    {
        if let Err(error) = cc::Build::new().file("src/cdd_shim.c").try_compile("cdd_shim") {
            println!("cargo::error=the feature `cdd` needs libcdd-dev and libgmp-dev: {error}");
        }
        println!("cargo::rustc-link-lib=cddgmp");
        println!("cargo::rustc-link-lib=gmp");
    }
}
