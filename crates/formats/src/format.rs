//! The names of the formats that meshes are read from.

use std::str::FromStr;

use strum::{Display, IntoStaticStr, VariantArray};

use crate::error::{Cause, Error};

/// A format that [`read_mesh`](crate::read_mesh) reads.
///
/// ```
/// use laguerre_formats::Format;
///
/// assert_eq!("ugrid".parse(), Ok(Format::Ugrid));
/// assert_eq!(Format::GeoJson.to_string(), "geojson");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// This project's JSON, exact or float.
    Json,
    /// GeoJSON polygons.
    GeoJson,
    /// Geomview's Object File Format, or Qhull's form of it.
    Off,
    /// Wavefront OBJ.
    Obj,
    /// Stanford PLY, text or binary.
    Ply,
    /// A polyhedral fan or a subdivision of points, saved by polymake or Oscar.
    Polymake,
    /// NetCDF in any of the conventions below, told apart by content.
    NetCdf,
    /// An MPAS mesh in NetCDF.
    Mpas,
    /// A UGRID mesh topology in NetCDF.
    Ugrid,
    /// A SCRIP grid in NetCDF.
    Scrip,
    /// CF cell bounds in NetCDF, as ICON and DYNAMICO write them.
    Cf,
    /// An ESMF unstructured mesh in NetCDF.
    Esmf,
    /// Exodus II.
    Exodus,
    /// A GEOS cubed sphere in NetCDF.
    Geos,
    /// An FV3 supergrid tile, or a mosaic of them, in NetCDF.
    Fv3,
    /// A FESOM2 mesh: NetCDF, or `nod2d.out` with `elem2d.out`.
    Fesom,
    /// An FVCOM grid in NetCDF.
    Fvcom,
    /// An unstructured WAVEWATCH III grid: NetCDF, or Gmsh's MSH with longitude, latitude and depth.
    Ww3,
    /// An OASIS `grids.nc`.
    Oasis,
    /// VTK, legacy or XML.
    Vtk,
    /// STL, text or binary.
    Stl,
    /// Gmsh's MSH.
    Gmsh,
    /// JIGSAW's MSH.
    Jigsaw,
}

impl Format {
    /// Every format.
    pub const ALL: &'static [Self] = Self::VARIANTS;

    /// The name that `Display` writes and `FromStr` reads.
    pub fn as_str(self) -> &'static str {
        self.into()
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let named = Self::ALL.iter().find(|format| format.as_str().eq_ignore_ascii_case(name));
        named.copied().ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|format| format.as_str()).collect();
            let names = names.join(", ");
            Cause::Unsupported
                .quoting(name, |it| format!("{it} is not a format; use one of {names}"))
        })
    }
}
