//! The native half of the Python package `laguerre`. It converts and calls, and decides nothing.
//!
//! Only the package calls it, and `python/laguerre/_native.pyi` has its signatures.

mod arrays;
mod build;
mod cells;
mod errors;
mod job;
mod oracle;
mod proof;
mod source;

use std::ffi::OsString;

use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: laguerre_cli::embed::Allocator = laguerre_cli::embed::Allocator;

/// Runs the command line, and gives its exit code.
#[pyfunction(name = "main")]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| laguerre_cli::embed::main(arguments))
}

#[pymodule(gil_used = true)]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        arrays::convert,
        build::{build, voronoi, write},
        cells::{flatten, lists},
        command,
        oracle::{cell_range, circles, generate, trial},
        proof::{Proof, audit, check, verify},
        source::read,
    };

    #[pymodule_init]
    fn start(module: &Bound<'_, PyModule>) -> PyResult<()> {
        // A panic becomes an exception, or in the NetCDF reader an error, so none is printed. The
        // hook is this library's own.
        std::panic::set_hook(Box::new(|_| {}));
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
