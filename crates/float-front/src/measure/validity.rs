//! Whether a mesh that no circles fit closely is a tessellation at all.

use laguerre_exact_core::Xyz;

use crate::{MeshError, Snapped};

/// Noise may tangle the edges that are under this share of the median, and circles that are this near
/// vouch for any tangle.
const TANGLED: f64 = 0.1;
/// Moving both ends by the radius reverses an edge of twice that length. This leaves room to spare.
const RADII: f64 = 4.0;

pub(super) struct Validity<'a> {
    mesh: &'a Snapped,
    /// The lengths below which edges may be collapsed. To collapse more can spoil a cell, so any serves.
    lengths: Vec<f64>,
    /// Circles this near vouch for the mesh.
    pub tolerance: f64,
    outcome: Option<Result<(), MeshError>>,
}

impl<'a> Validity<'a> {
    /// `usual` is the default radius.
    pub fn new(mesh: &'a Snapped, radius: f64, usual: f64) -> Self {
        let short = TANGLED * mesh.median_edge();
        let least = if mesh.is_part() { short } else { 0.0 };
        let mut lengths = [radius.max(usual), usual].map(|angle| least.max(RADII * angle)).to_vec();
        lengths.dedup();
        Self { mesh, lengths, tolerance: radius.max(short), outcome: None }
    }

    /// No fit looks at the order of a part's vertices, and none serves cells that plainly do not cover
    /// the sphere once.
    pub fn check_before_fitting(&mut self, is_served: bool) -> Result<(), MeshError> {
        let is_doubtful = self.mesh.is_part() || !is_served && !self.mesh.seems_whole();
        if is_doubtful { self.check() } else { Ok(()) }
    }

    /// The same once a search has found no circles within the tolerance, and has not ruled them out. That
    /// may be a limit of the search, so a tangle that noise would explain is no fault.
    pub fn check_unless_slight(&mut self) -> Result<(), MeshError> {
        let short = TANGLED * self.mesh.median_edge();
        self.check()
            .or_else(|error| self.mesh.is_slightly_tangled(short).then_some(()).ok_or(error))
    }

    /// Whether it is valid once its short edges have collapsed. That is worked out once.
    pub fn check(&mut self) -> Result<(), MeshError> {
        let (mesh, lengths) = (self.mesh, &self.lengths);
        let without_edges_below = |length: f64| match mesh.opposite_ends() {
            _ if mesh.is_part() => mesh.check_simple_without_edges_below(length),
            // An edge that may run anywhere leaves it open whether the cells overlap.
            Some(_) => Ok(()),
            None => mesh.check_valid_without_edges_below(length),
        };
        let check = || {
            let Err(error) = without_edges_below(lengths[0]) else { return Ok(()) };
            let is_valid = lengths[1..].iter().any(|&length| without_edges_below(length).is_ok());
            if is_valid { Ok(()) } else { Err(error) }
        };
        self.outcome.get_or_insert_with(check).clone()
    }
}

impl Snapped {
    /// Whether a mesh that covers the sphere once is tangled only along edges under this length, and in
    /// cells thinner than that. Any other tangle makes a wider cell cross itself or run backwards.
    pub(crate) fn is_slightly_tangled(&self, length: f64) -> bool {
        let (cells, thin) = (self.surface.cells(), self.cells_thinner_than(length));
        let is_backwards = |cell| Xyz::winding(&cells[cell], &self.units) < 0.0;
        self.seems_whole()
            && cells.ids().all(|cell| !is_backwards(cell) || thin.binary_search(&cell).is_ok())
            && self.check_simple_without_edges_below(length).is_ok()
    }
}
