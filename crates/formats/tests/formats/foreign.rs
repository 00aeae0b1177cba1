//! Formats that are not read.

use laguerre_formats::ErrorCode::*;

use crate::support::*;

#[test]
fn each_is_named_with_its_remedy() {
    let cases: [(&[u8], &str, &str); 23] = [
        (b"BZh91AY&SY\x01", "bzip2", "bunzip2"),
        (b"\x1f\x8b\x08\0", "gzip", "gunzip"),
        (b"\xfd7zXZ\0\0", "xz", "unxz"),
        (b"\x28\xb5\x2f\xfd\x04", "Zstandard", "unzstd"),
        (b"PK\x03\x04\0mesh.off", "zip", "unzip"),
        (b"PK\x03\x04\0xl/workbook.xml", "Excel", "CSV"),
        (b"PK\x03\x04\0cells.npy", ".npz", "JSON"),
        (b"\x93NUMPY\x01\0", ".npy", "JSON"),
        (b"\x80\x04\x95\0.", "pickle", "JSON"),
        (b"\0\0\x27\x0a\0\0\0\0", "Shapefile", "ogr2ogr"),
        (b"SQLite format 3\0", "GeoPackage", "ogr2ogr"),
        (b"PAR1\x15\x04", "Parquet", "GeoJSON"),
        (b"GRIB\0\0\0\x02", "GRIB", "cdo"),
        (b"\x0e\x03\x13\x01\0", "HDF4", "h4tonccf"),
        (b"glTF\x02\0\0\0", "glTF", "assimp"),
        (b"\x89HDF\r\n\x1a\n\0VTKHDF\0", "VTKHDF", ".vtu"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS", "git lfs pull"),
        (br#"{"arcs": [], "type": "Topology"}"#, "TopoJSON", "ogr2ogr"),
        (br#"{"zarr_format": 2}"#, "Zarr", "to_netcdf"),
        (br#"{"asset": {}, "meshes": []}"#, "glTF", "assimp"),
        (b"<?xml version='1.0'?>\n<!-- a > b -->\n<kml xmlns='a'>", "KML", "ogr2ogr"),
        (b"\n<!DOCTYPE html>\n<HTML lang=en>", "HTML", "raw file"),
        (b"netcdf mesh {\ndimensions:", "CDL", "ncgen"),
    ];
    for (bytes, name, remedy) in cases {
        assert_refused(bytes, Unreadable, name);
        assert_refused(bytes, Unreadable, remedy);
    }
}

#[test]
fn a_likeness_does_not_hide_a_file_or_its_fault() {
    let with_type = JSON.replace('{', r#"{"type": "Topology", "#);
    assert_refused(with_type.replace("[3, 2, 1]", "[4, 2, 1]"), Unreadable, "no vertex 4");
    for name in ["PAR1", "GRIB", "BZh9", "glTF"] {
        let table = format!("{name},lon,lat\na,1,2\n");
        assert_eq!(laguerre_formats::read_circles(table.as_bytes()).unwrap().len(), 1);
    }
}
