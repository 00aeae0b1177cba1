//! The ring test's filter alone, for the fuzz targets.

use super::Ring;
use crate::{CellId, Tessellation};

/// Whether floats prove that a cell fails the ring test. Its corners must all have degree 3.
pub fn ring_fails(tessellation: &Tessellation, cell: CellId) -> bool {
    Ring { tessellation, cell }.fails_in_floats()
}
