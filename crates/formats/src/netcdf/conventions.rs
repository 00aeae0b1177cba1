//! The conventions by which a NetCDF file holds a mesh.

use super::dataset::Dataset;
use super::{cf, esmf, exodus, geos, mpas, scrip, ugrid};
use crate::error::Result;
use crate::{Format, Mesh};

pub(super) struct Convention {
    pub(super) format: Format,
    pub(super) recognise: fn(&Dataset) -> bool,
    pub(super) read: fn(&Dataset, &mut Vec<String>) -> Result<Mesh>,
}

/// In the order of trial. Variables decide, since files often inherit another kind's attributes.
pub(super) const CONVENTIONS: &[Convention] = &[
    Convention { format: Format::Mpas, recognise: mpas::recognise, read: mpas::read },
    Convention { format: Format::Ugrid, recognise: ugrid::recognise, read: ugrid::read },
    Convention { format: Format::Esmf, recognise: esmf::recognise, read: esmf::read },
    Convention { format: Format::Scrip, recognise: scrip::recognise, read: scrip::read },
    Convention { format: Format::Exodus, recognise: exodus::recognise, read: exodus::read },
    Convention { format: Format::Geos, recognise: geos::recognise, read: geos::read },
    Convention { format: Format::Cf, recognise: cf::recognise, read: cf::read },
    Convention { format: Format::Ugrid, recognise: ugrid::recognise_bare, read: ugrid::read },
];

/// What a file with no mesh lacks.
pub(super) const LACKING: &str =
    "no MPAS, UGRID, ESMF, SCRIP, Exodus II or GEOS variables, and no CF cell bounds";
