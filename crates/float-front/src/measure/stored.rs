//! What can be said with no search: of the centres that a file stores, and of a lone cell.

use laguerre_exact_core::{CellId, Generators};

use crate::certify::stored;
use crate::propose::inner_point;
use crate::snap::nearest;
use crate::{Bits, Fit, Snapped};

#[derive(Default)]
pub(super) struct Stored {
    pub fit: Option<Fit>,
    /// Whether equal circles at those centres serve, if that is proved.
    pub serve: Option<bool>,
}

impl Stored {
    /// Where there `will_be_polish`, the centres of a whole mesh are only a start.
    pub fn judge(mesh: &Snapped, radius: f64, will_be_polish: bool) -> Self {
        let (cells, centres) = (mesh.surface.cells(), mesh.centres());
        if !mesh.is_part() {
            let serve = mesh.plainly_has_its_centres(radius).then_some(true);
            let sites = serve
                .and(centres)
                .filter(|_| !will_be_polish)
                .and_then(|all| all.snap(Bits::DOUBLE).ok());
            let certify =
                |(sites, _)| Fit::certify(mesh, Generators::sites(sites), radius, &mut None);
            return Self { fit: sites.and_then(certify), serve };
        }
        if cells.len() == 1 {
            let stored = centres.and_then(|centres| centres.units().ok()).map(|units| units[0]);
            let site = stored.unwrap_or_else(|| inner_point(mesh, CellId(0)));
            let circle = Generators::sites(vec![nearest(site, Bits::DOUBLE)]);
            return Self { fit: Some(Fit::of_lone_cell(circle)), serve: stored.map(|_| true) };
        }
        // Equal circles on the sphere mean nothing in a plane.
        let centres = centres.filter(|_| mesh.chart().is_none());
        let judged = centres.and_then(|centres| stored::judge(mesh, centres, radius));
        judged.map_or_else(Self::default, |(fit, serve)| Self { fit, serve })
    }
}
