//! The format that the name of an output asks for.

use std::path::Path;

use laguerre::MeshFormat;

use crate::files;
use crate::outcome::{Outcome, usage};

/// The extensions that name a format other than JSON, whether or not some command writes it.
const FORMATS: &str = "\
    3mf 7z arrow avro br bz2 cdf cdl cgns csv dae db dbf doc docx dxf e eps ex2 exo feather fgb g \
    geojson geojsonl geojsons geoparquet gif glb gml gltf gpkg gpx grb grb2 grib grib2 gz h5 hdf \
    hdf5 he5 htm html inp jld2 jpeg jpg kml kmz lz4 mat mbtiles med mesh msgpack msh nc nc3 nc4 \
    netcdf npy npz obj ods off parquet pdf pickle pkl ply pmtiles png poly ps pvd pvtp pvtu rar \
    rdata rds shp shx sqlite stl svg tar tbz2 tex tgz tif tiff toml topojson tsv txz ug ugrid vtk \
    vtkhdf vtm vtp vtu webp wkb wkt wrl x3d xdmf xls xlsx xmf xml xyz xz yaml yml zarr zip zst";

/// The extensions that ask for a mesh in floats.
pub const FLOAT_MESHES: &[(&str, MeshFormat)] = &[
    ("geojson", MeshFormat::GeoJson),
    ("off", MeshFormat::Off),
    ("obj", MeshFormat::Obj),
    ("nc", MeshFormat::Ugrid),
    ("ug", MeshFormat::Ugrid),
    ("ugrid", MeshFormat::Ugrid),
    ("vtu", MeshFormat::Vtu),
];

/// The format among `written` that the extension names, or `None` if it names JSON or nothing. Any
/// other format is refused; `what` is the thing to be written.
pub fn named<T: Copy>(path: &Path, what: &str, written: &[(&str, T)]) -> Outcome<Option<T>> {
    let extension = files::extension(path);
    let found = written.iter().find(|(name, _)| *name == extension);
    if found.is_some() || !FORMATS.split(' ').any(|name| name == extension) {
        return Ok(found.map(|&(_, format)| format));
    }
    let others = written.iter().filter(|(name, _)| *name != "json");
    let others: String = others.map(|(name, _)| format!(", .{name}")).collect();
    let choice = if others.is_empty() { "" } else { "one of " };
    usage(format!(
        "{}: {what} cannot be written as .{extension}; end the name in {choice}.json{others}",
        files::name(path)
    ))
}

/// Refuses a name that asks for any format but JSON.
pub fn json_name(path: &Path, what: &str) -> Outcome<()> {
    named::<()>(path, what, &[]).map(drop)
}

/// Refuses a name for a certificate that asks for any format but JSON.
pub fn certificate_name(path: &Path) -> Outcome<()> {
    json_name(path, "a certificate")
}
