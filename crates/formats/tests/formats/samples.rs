//! One tetrahedron in the formats of VTK, STL, Gmsh, JIGSAW and Qhull.

use laguerre_formats::read_mesh;

use crate::support::*;

pub const TETRAHEDRON: &str = r#"{"cells": [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]],
    "vertices": [[1.5, 1.5, 1.5], [1.5, -1.5, -1.5], [-1.5, 1.5, -1.5], [-1.5, -1.5, 1.5]]}"#;
pub const POINTS: &str = "1.5 1.5 1.5\n1.5 -1.5 -1.5\n-1.5 1.5 -1.5\n-1.5 -1.5 1.5\n";
pub const FACES: &str = "3 0 1 2\n3 0 3 1\n3 0 2 3\n3 1 3 2\n";

pub const MSH_2: &str = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 1.5 1.5 1.5\n\
    2 1.5 -1.5 -1.5\n3 -1.5 1.5 -1.5\n4 -1.5 -1.5 1.5\n$EndNodes\n$Elements\n4\n1 2 2 0 1 1 2 3\n\
    2 2 2 0 1 1 4 2\n3 2 2 0 1 1 3 4\n4 2 2 0 1 2 4 3\n$EndElements\n";
pub const JIGSAW: &str = "MSHID=3;EUCLIDEAN-MESH\nNDIMS=3\nPOINT=4\n1.5;1.5;1.5;0\n\
    1.5;-1.5;-1.5;0\n-1.5;1.5;-1.5;0\n-1.5;-1.5;1.5;0\nTRIA3=4\n0;1;2;0\n0;3;1;0\n0;2;3;0\n1;3;2;0\n";

pub fn msh_4() -> String {
    format!(
        "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 4 7 900\n2 1 0 4\n900\n7\n30\n8\n{POINTS}\
         $EndNodes\n$Elements\n1 4 1 4\n2 1 2 4\n1 900 7 30\n2 900 8 7\n3 900 30 8\n4 7 8 30\n\
         $EndElements\n"
    )
}

pub fn qhull() -> String {
    format!("3\n4 4 6\n{POINTS}{FACES}")
}

/// A legacy VTK file of these points, one to a line.
pub fn legacy(data_set: &str, points: &str, rest: &str) -> String {
    let count = points.lines().count();
    format!(
        "# vtk DataFile Version 2.0\na title\nASCII\nDATASET {data_set}\nPOINTS {count} double\n\
         {points}{rest}"
    )
}

pub fn polydata() -> String {
    legacy("POLYDATA", POINTS, &format!("POLYGONS 4 16\n{FACES}"))
}

pub fn vtu() -> String {
    let array = |name: &str, values: &str| {
        format!("<DataArray type=\"Int32\" Name=\"{name}\" format=\"ascii\">{values}</DataArray>\n")
    };
    format!(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\">\n<UnstructuredGrid>\n\
         <Piece NumberOfPoints=\"4\" NumberOfCells=\"4\">\n<Points>{}</Points>\n\
         <Cells>{}{}{}</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
        array("Points", POINTS).replace("Int32", "Float64"),
        array("connectivity", "0 1 2 0 3 1 0 2 3 1 3 2"),
        array("offsets", "3 6 9 12"),
        array("types", "5 5 7 5"),
    )
}

pub fn stl() -> String {
    let points: Vec<_> = POINTS.lines().collect();
    let facet = |cell: &Vec<u32>| {
        let [a, b, c] = [0, 1, 2].map(|corner| points[cell[corner] as usize]);
        format!(
            "facet normal 0 0 0\nouter loop\nvertex {a}\nvertex {b}\nvertex {c}\nendloop\nendfacet\n"
        )
    };
    let facets: String = lists(&mesh(TETRAHEDRON)).iter().map(facet).collect();
    format!("solid a name\n{facets}endsolid a name\n")
}

pub fn texts() -> [String; 7] {
    [polydata(), vtu(), stl(), MSH_2.into(), msh_4(), JIGSAW.into(), qhull()]
}

/// A file that `fixtures/meshes/make.py` had VTK or Gmsh write.
pub fn written(name: &str) -> Vec<u8> {
    std::fs::read(fixtures().join("meshes").join(name)).unwrap()
}

pub fn all_written() -> Vec<Vec<u8>> {
    let folder = fixtures().join("meshes").read_dir().unwrap();
    let mut names: Vec<_> =
        folder.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.retain(|name| name.contains(".vt") || name.ends_with(".msh") || name.ends_with(".stl"));
    names.sort();
    names.iter().map(|name| written(name)).collect()
}

/// The same bytes, with the first occurrence of some replaced.
pub fn edited(bytes: &[u8], old: impl AsRef<[u8]>, new: impl AsRef<[u8]>) -> Vec<u8> {
    let at = memchr::memmem::find(bytes, old.as_ref()).unwrap();
    [&bytes[..at], new.as_ref(), &bytes[at + old.as_ref().len()..]].concat()
}

#[track_caller]
pub fn assert_tetrahedron(bytes: impl AsRef<[u8]>) {
    assert_eq!(outlines(&mesh(bytes)), outlines(&mesh(TETRAHEDRON)));
}

#[track_caller]
pub fn assert_noted(bytes: impl AsRef<[u8]>, words: &str) {
    let notes = read_mesh(bytes.as_ref(), None).unwrap().notes;
    assert!(notes.iter().any(|note| note.contains(words)), "{notes:?}");
}
