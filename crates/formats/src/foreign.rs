//! Formats that are not read, each with a way to convert it.

use memchr::memmem;

use crate::error::{Cause, Error};
use crate::json::Object;
use crate::json_mesh::CELL_KEYS;
use crate::scanner::Scanner;
use crate::text::{decode_text, root_element};

/// What a file is, and what to do about it.
type Kind = (&'static str, &'static str);

const OGR: &str = "convert it with `ogr2ogr -f GeoJSON -t_srs EPSG:4326 out.geojson IN`";
const MESHIO: &str = "convert it with `meshio convert IN out.vtu`";
const ASSIMP: &str = "convert it with `assimp export IN out.obj`";
const AS_JSON: &str =
    "load it, and save its arrays as JSON under `vertices` and `cells`, or `sites`";
const AS_CSV: &str = "save the sheet as CSV";
const XARRAY: &str = "open the store with xarray's `open_zarr`, and save it with `to_netcdf`";

fn refusal((name, remedy): Kind) -> Error {
    Cause::Unsupported.error(format!("the file is {name}; {remedy}"))
}

/// The refusal of a file in a known format that is not read.
pub(crate) fn foreign(bytes: &[u8]) -> Option<Error> {
    by_signature(bytes).or_else(|| {
        let text = decode_text(bytes).ok()?;
        markup(&text).or_else(|| json(&text)).or_else(|| keywords(&text)).map(refusal)
    })
}

/// The same, for the formats that their first bytes give away.
pub(crate) fn by_signature(bytes: &[u8]) -> Option<Error> {
    archive(bytes).or_else(|| data(bytes)).map(refusal)
}

fn has_early(bytes: &[u8], mark: &[u8]) -> bool {
    memmem::find(&bytes[..bytes.len().min(8192)], mark).is_some()
}

fn archive(bytes: &[u8]) -> Option<Kind> {
    let at = |start: usize, mark: &[u8]| bytes.get(start..).is_some_and(|it| it.starts_with(mark));
    Some(match bytes {
        [0x1f, 0x8b, ..] => ("compressed with gzip", "unpack it first, with `gunzip`"),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] if at(4, b"1AY&SY") || at(4, b"\x17rE8P") => {
            ("compressed with bzip2", "unpack it first, with `bunzip2`")
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            ("compressed with xz", "unpack it first, with `unxz`")
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] => {
            ("compressed with Zstandard", "unpack it first, with `unzstd`")
        }
        [0x04, 0x22, 0x4d, 0x18, ..] => ("compressed with LZ4", "unpack it first, with `unlz4`"),
        [0x1f, 0x9d, ..] => ("compressed with compress", "unpack it first, with `uncompress`"),
        [b'7', b'z', 0xbc, 0xaf, ..] => ("a 7-Zip archive", "unpack it first, with `7z x`"),
        [b'R', b'a', b'r', b'!', 0x1a, ..] => ("a RAR archive", "unpack it first, with `unrar x`"),
        [b'P', b'K', 3, 4, ..] => zip(bytes),
        _ if at(257, b"ustar\0") || at(257, b"ustar  \0") => {
            ("a tar archive", "unpack it first, with `tar xf`")
        }
        _ => return None,
    })
}

/// The names of an archive's members stand at its start and at its end.
fn zip(bytes: &[u8]) -> Kind {
    let end = &bytes[bytes.len().saturating_sub(8192)..];
    let kinds: [(&[u8], Kind); 7] = [
        (b"xl/workbook", ("an Excel workbook", AS_CSV)),
        (b"opendocument.spreadsheet", ("an OpenDocument workbook", AS_CSV)),
        (b".npy", ("a NumPy .npz archive", AS_JSON)),
        (b".shp", ("a zip archive of a Shapefile", OGR)),
        (b".kml", ("KMZ, a zip archive of KML", OGR)),
        (b".zarray", ("a zip archive of a Zarr store", XARRAY)),
        (b"3dmodel.model", ("a 3MF model", ASSIMP)),
    ];
    let found = kinds.into_iter().find(|(it, _)| has_early(bytes, it) || has_early(end, it));
    found.map_or(("a zip archive", "unpack it first, with `unzip`"), |(_, kind)| kind)
}

fn data(bytes: &[u8]) -> Option<Kind> {
    let starts = |mark: &[u8]| bytes.starts_with(mark);
    Some(match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => ("UTF-32 text", "save it as UTF-8"),
        [0, 0, 0x27, 0x0a, ..] => ("a Shapefile", OGR),
        [3, _, 1..=12, 1..=31, ..] => {
            ("a dBASE table", "if it belongs to a Shapefile, give the .shp")
        }
        [b'f', b'g', b'b', 3, ..] => ("FlatGeobuf", OGR),
        [b'G', b'R', b'I', b'B', _, _, _, 1 | 2, ..] => {
            ("GRIB", "convert it with `cdo -f nc copy IN out.nc`")
        }
        [0x0e, 0x03, 0x13, 0x01, ..] => ("HDF4", "convert it with `h4tonccf IN out.nc`"),
        [0x80, 2..=5, .., b'.'] => ("a Python pickle", AS_JSON),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => ("an Excel workbook or another Office file", AS_CSV),
        [b'g', b'l', b'T', b'F', 1 | 2, 0, ..] => ("binary glTF", ASSIMP),
        [b'P', b'A', b'R', b'1', 0x15, ..]
        | [b'P', b'A', b'R', b'1', .., b'P', b'A', b'R', b'1'] => {
            ("Parquet", "save it with GeoPandas as GeoJSON, or with pandas as CSV")
        }
        [b'I', b'I', b'*', 0, ..] | [b'M', b'M', 0, b'*', ..] => {
            ("a TIFF image", "convert a GeoTIFF with `gdal_translate -of netCDF IN out.nc`")
        }
        [0x89, b'P', b'N', b'G', ..] | [0xff, 0xd8, 0xff, ..] => {
            ("a picture", "give the data that it was drawn from")
        }
        _ if starts(b"%PDF-") => ("a PDF document", "give the data that it was made from"),
        _ if starts(b"SQLite format 3\0") => ("a GeoPackage or another SQLite database", OGR),
        _ if starts(b"ARROW1\0\0") => ("an Arrow or Feather table", "save it with pandas as CSV"),
        _ if starts(b"\x93NUMPY") => ("a NumPy .npy array", AS_JSON),
        _ if starts(b"MATLAB 5.0 MAT-file") || starts(b"MATLAB 7.3 MAT-file") => {
            ("a MATLAB file", AS_JSON)
        }
        _ if starts(b"Kaydara FBX") => ("an FBX model", ASSIMP),
        _ if starts(b"\x89HDF") && has_early(bytes, b"VTKHDF\0") => {
            ("VTKHDF", "open it in ParaView and save it as .vtu")
        }
        _ if starts(b"version https://git-lfs") => {
            ("a Git LFS pointer", "fetch the data with `git lfs pull`")
        }
        _ => return None,
    })
}

fn markup(text: &str) -> Option<Kind> {
    let root = root_element(text.as_bytes())?.to_ascii_lowercase();
    Some(match root.rsplit(':').next()? {
        "html" | "head" | "body" => {
            ("an HTML page", "download the raw file that it shows or links to")
        }
        "kml" => ("KML", OGR),
        "gpx" => ("GPX", OGR),
        "featurecollection" => ("GML", OGR),
        "xdmf" => ("XDMF", MESHIO),
        "collada" | "x3d" => ("a COLLADA or X3D scene", ASSIMP),
        "svg" => ("an SVG picture", "give the data that it was drawn from"),
        "netcdf" => ("NcML, which describes NetCDF", "give the NetCDF file itself"),
        _ => return None,
    })
}

fn json(text: &str) -> Option<Kind> {
    const ZARR: &[&str] = &["zarr_format", "zarr_consolidated_format"];
    const OTHERS: &[&str] = &["type", "asset", "meshes", "geometryType", "sites"];
    let object = Object::document(text, &[ZARR, OTHERS, CELL_KEYS]).ok()?;
    let has = |key: &&str| object.get(key).is_some();
    Some(match object.text("type").as_deref() {
        _ if CELL_KEYS.iter().any(has) || has(&"sites") => return None,
        Some("Topology") => ("TopoJSON", "convert it with `ogr2ogr -f GeoJSON out.geojson IN`"),
        Some(_) => return None,
        None if ZARR.iter().any(has) => ("the metadata of a Zarr store", XARRAY),
        None if has(&"asset") && has(&"meshes") => ("glTF", ASSIMP),
        None if has(&"geometryType") => ("Esri JSON", OGR),
        None => return None,
    })
}

/// Text that its first words give away.
fn keywords(text: &str) -> Option<Kind> {
    let mut words = Scanner::new(text.as_bytes());
    let first = words.next_word()?.to_ascii_lowercase();
    let rest = words.line().unwrap_or_default();
    let name = first.split('(').next()?;
    Some(match name {
        "netcdf" if rest.contains(&b'{') => {
            ("CDL, the text that ncdump prints", "convert it with `ncgen -k nc4 -o out.nc IN`")
        }
        "polygon" | "multipolygon" if first.contains("((") || rest.starts_with(b"((") => {
            ("well-known text (WKT)", "load it with Shapely, and save it with `to_geojson`")
        }
        "meshversionformatted" => ("a Medit mesh", MESHIO),
        "*heading" | "*node" => ("an Abaqus mesh", MESHIO),
        "mesh2d" if rest.is_empty() => ("an SMS 2DM mesh", "export it from QGIS as UGRID"),
        "iso-10303-21;" => ("a STEP model", "mesh it with `gmsh IN -2 -o out.msh`"),
        _ if name.starts_with("ndime=") => ("an SU2 mesh", MESHIO),
        _ => return None,
    })
}
