//! The conventions by which a NetCDF file holds a mesh.

use super::dataset::Dataset;
use super::{
    cf, esmf, exodus, fesom, fvcom, geos, mosaic, mpas, oasis, scrip, ugrid, unbounded, ww3,
};
use crate::error::Result;
use crate::{Format, Mesh};

pub(super) struct Convention {
    pub(super) format: Format,
    pub(super) recognise: fn(&Dataset) -> bool,
    pub(super) read: fn(&Dataset, &mut Vec<String>) -> Result<Mesh>,
}

/// In the order of trial. Variables decide, since files often inherit another kind's attributes.
/// Inferring cells from their centres comes last.
pub(super) const CONVENTIONS: &[Convention] = &[
    Convention { format: Format::Mpas, recognise: mpas::recognise, read: mpas::read },
    Convention { format: Format::Fvcom, recognise: fvcom::recognise_flat, read: fvcom::read },
    Convention { format: Format::Ugrid, recognise: ugrid::recognise, read: ugrid::read },
    Convention { format: Format::Esmf, recognise: esmf::recognise, read: esmf::read },
    Convention { format: Format::Scrip, recognise: scrip::recognise, read: scrip::read },
    Convention { format: Format::Exodus, recognise: exodus::recognise, read: exodus::read },
    Convention { format: Format::Geos, recognise: geos::recognise, read: geos::read },
    Convention { format: Format::Cf, recognise: cf::recognise, read: cf::read },
    Convention { format: Format::Ugrid, recognise: ugrid::recognise_bare, read: ugrid::read },
    Convention { format: Format::Fv3, recognise: mosaic::recognise, read: mosaic::read },
    Convention { format: Format::Fesom, recognise: fesom::recognise, read: fesom::read },
    Convention { format: Format::Fvcom, recognise: fvcom::recognise, read: fvcom::read },
    Convention { format: Format::Ww3, recognise: ww3::recognise, read: ww3::read },
    Convention { format: Format::Oasis, recognise: oasis::recognise, read: oasis::read },
    Convention { format: Format::Cf, recognise: unbounded::recognise, read: cf::read },
];

/// What a file with no mesh lacks.
pub(super) const LACKING: &str = "no MPAS, UGRID, ESMF, SCRIP, Exodus II, GEOS, FV3, FESOM, FVCOM, \
    WAVEWATCH III or OASIS variables, and no longitude and latitude";
