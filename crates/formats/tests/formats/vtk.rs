//! VTK, legacy and XML.

use laguerre_formats::ErrorCode::*;

use crate::samples::*;
use crate::support::*;

/// One cell over points of the plane, which it lists in their order.
fn one_cell(kind: usize, count: usize) -> String {
    let points: String = (0..count).map(|at| format!("{at} {} 0\n", at * at)).collect();
    let nodes: String = (0..count).map(|at| format!(" {at}")).collect();
    let rest = format!("CELLS 1 {}\n{count}{nodes}\nCELL_TYPES 1\n{kind}\n", count + 1);
    legacy("UNSTRUCTURED_GRID", &points, &rest)
}

#[test]
fn a_title_may_say_anything() {
    for title in ["", "BINARY", "ASCII", "OFF", "solid", "{", "# note", "v 1 2 3", "DATASET"] {
        assert_eq!(mesh(polydata().replace("a title", title)), mesh(TETRAHEDRON), "{title}");
    }
}

#[test]
fn doubles_stay_whole() {
    let long = "1.5000000000000002";
    for text in [polydata(), vtu()] {
        assert_eq!(mesh(text.replace("1.5", long)), mesh(TETRAHEDRON.replace("1.5", long)));
    }
}

#[test]
fn each_type_of_cell_is_walked_round_its_boundary() {
    let cases: [(usize, usize, &[u32]); 10] = [
        (9, 4, &[0, 1, 2, 3]),
        (8, 4, &[0, 1, 3, 2]),
        (7, 6, &[0, 1, 2, 3, 4, 5]),
        (22, 6, &[0, 3, 1, 4, 2, 5]),
        (34, 7, &[0, 3, 1, 4, 2, 5]),
        (23, 8, &[0, 4, 1, 5, 2, 6, 3, 7]),
        (28, 9, &[0, 4, 1, 5, 2, 6, 3, 7]),
        (30, 6, &[0, 4, 1, 2, 5, 3]),
        (36, 10, &[0, 5, 1, 6, 2, 7, 3, 8, 4, 9]),
        (69, 10, &[0, 3, 4, 1, 5, 6, 2, 7, 8]),
    ];
    for (kind, count, boundary) in cases {
        assert_eq!(lists(&mesh(one_cell(kind, count))), [boundary], "type {kind}");
    }
    assert_noted(one_cell(22, 6), "side nodes");
}

#[test]
fn cells_that_are_no_polygons_are_refused() {
    assert_refused(one_cell(10, 4), NotATessellation, "VTK cell 0: the mesh holds solids");
    assert_refused(one_cell(4, 5), NotATessellation, "only points or lines");
    assert_refused(one_cell(5, 4), Unreadable, "type 5 with 4 points");
    assert_refused(one_cell(76, 6), Unreadable, "type 76 with 6 points is not read");
}

#[test]
fn strips_follow_polygons_and_keep_their_winding() {
    let rest = "TRIANGLE_STRIPS 1 7\n6 0 1 2 3 3 0\nPOLYGONS 1 4\n3 0 3 1\n";
    let text = legacy("POLYDATA", POINTS, rest);
    assert_eq!(lists(&mesh(&text)), [[0, 3, 1], [0, 1, 2], [2, 1, 3]]);
    assert_noted(text, "strips");
}

#[test]
fn a_structured_grid_must_be_a_surface() {
    let points: String = (0..12).map(|at| format!("{} {} 0\n", at % 4, at / 4)).collect();
    let grid = |sizes: &str| legacy("STRUCTURED_GRID", &points, &format!("DIMENSIONS {sizes}\n"));
    let cells = lists(&mesh(grid("4 3 1")));
    assert_eq!((cells.len(), &cells[0], &cells[5]), (6, &vec![0, 1, 5, 4], &vec![6, 7, 11, 10]));
    assert_eq!(mesh(grid("1 4 3")), mesh(grid("4 3 1")));
    assert_refused(grid("2 2 3"), NotATessellation, "solids");
    assert_refused(grid("4 4 1"), Unreadable, "does not have 12 points");
    let xml = format!(
        "<VTKFile type='StructuredGrid'><StructuredGrid><Piece Extent='-1 2 5 5 0 2'><Points>\
         <DataArray>{points}</DataArray></Points></Piece></StructuredGrid></VTKFile>"
    );
    assert_eq!(mesh(xml), mesh(grid("4 3 1")));
}

#[test]
fn an_extent_serves_for_dimensions() {
    let points: String = (0..12).map(|at| format!("{} {} 0\n", at % 4, at / 4)).collect();
    let grid = |rest: &str| legacy("STRUCTURED_GRID", &points, rest);
    assert_eq!(mesh(grid("EXTENT -1 2 5 5 0 2")), mesh(grid("DIMENSIONS 4 3 1")));
    assert_refused(grid("EXTENT 0 3 0 2 0 x"), Unreadable, "line 18: the extent");
    assert_refused(grid("DIMENSIONS 3 4 1\nEXTENT 0 3 0 2 0 0"), Unreadable, "different sizes");
    let blanked = grid("DIMENSIONS 4 3 1\nBLANKING 12 unsigned_char\n1 0 1 1 1 1 1 1 1 1 1 0");
    assert_eq!(lists(&mesh(blanked)), [[2, 3, 7, 6], [4, 5, 9, 8], [5, 6, 10, 9]]);
}

/// The tetrahedron in a legacy file and in XML, with an array on its `Cell`s or `Point`s.
fn with_marks(holder: &str, name: &str, values: &str) -> [String; 2] {
    let section = format!("{holder}_DATA 4\nSCALARS {name} unsigned_char\nLOOKUP_TABLE default");
    let array =
        format!("<{holder}Data><DataArray Name='{name}'>{values}</DataArray></{holder}Data>");
    [format!("{}{section}\n{values}\n", polydata()), vtu().replace("<Cells>", &(array + "<Cells>"))]
}

#[test]
fn marks_leave_out_the_cells_that_vtk_does_not_show() {
    let all = lists(&mesh(TETRAHEDRON));
    for (holder, name, values, kept) in [
        ("Cell", "vtkGhostType", "22 1 8 32", 1),
        ("Cell", "vtkGhostLevels", "0 0 1 2", 2),
        ("Cell", "vtkGhostTypes", "1 1 1 1", 4),
        ("Point", "vtkGhostType", "1 2 1 1", 4),
        ("Point", "vtkGhostLevels", "2 2 2 2", 4),
    ] {
        for text in with_marks(holder, name, values) {
            assert_eq!(lists(&mesh(&text)), all[..kept], "{text}");
        }
    }
}

#[test]
fn marks_that_cannot_be_read_are_refused() {
    for text in with_marks("Cell", "vtkGhostType", "0 0 0.5 0") {
        assert_refused(text, Unreadable, "the ghost mark 0.5");
    }
    for text in with_marks("Cell", "vtkGhostType", "1 1 1 1") {
        assert_refused(text, NotATessellation, "no polygons but 4 ghost cells");
    }
    let [legacy, xml] = with_marks("Cell", "vtkGhostType", "0 1 0");
    assert_refused(legacy.replace("DATA 4", "DATA 3"), Unreadable, "4 cells but 3 ghost marks");
    assert_refused(legacy.replace("SCALARS", "SCALAR"), Unreadable, "line 16: expected a kind");
    assert_refused(xml, Unreadable, "the array has 3 values");
    assert_tetrahedron(polydata() + "CELL_DATA 4\nSCALAR depth");
}

#[test]
fn a_polygon_with_no_points_is_no_cell() {
    let text = polydata().replace("POLYGONS 4 16", "POLYGONS 5 17\n0");
    assert_tetrahedron(&text);
    assert_noted(text, "left out 1 empty cell");
}

#[test]
fn legacy_counts_must_match_the_data() {
    let with = |old, new| polydata().replace(old, new);
    assert_refused(with("4 16", "4 17"), Unreadable, "line 14: the cells are declared to take 17");
    assert_refused(with("4 16", "3 12"), Unreadable, "line 14: expected a keyword");
    assert_refused(with("POINTS 4", "POINTS 300000000"), Unreadable, "line 10");
    assert_refused(with("POINTS 4", "POINTS 4000000000"), TooLarge, "line 5");
    assert_refused(with("3 1 3 2", "3 1 4 2"), Unreadable, "VTK cell 3: there is no point 4");
    assert_refused(with("POLYGONS", "POINTS 0 float\nPOLYGONS"), Unreadable, "POINTS occurs twice");
    assert_refused(with("ASCII", "TEXT"), Unreadable, "ASCII or BINARY");
}

#[test]
fn each_piece_numbers_its_own_points() {
    let text = vtu();
    let piece = &text[text.find("<Piece").unwrap()..text.find("</Unstr").unwrap()];
    let twice = text.replace(piece, &piece.repeat(2));
    assert_eq!(lists(&mesh(&twice))[3..5], [[1, 3, 2], [4, 5, 6]]);
    assert_noted(&twice, "2 pieces");
    assert_refused(twice.replace("1 3 2<", "1 3 4<"), Unreadable, "no point 4");
}

#[test]
fn xml_faults_name_their_line() {
    let with = |old, new| vtu().replace(old, new);
    assert_refused(with("3 6 9 12", "3 6 9"), Unreadable, "line 12: the array has 3 values");
    assert_refused(with("3 6 9 12", "6 3 9 12"), Unreadable, "line 4: VTK cell 0");
    assert_refused(with("Cells=\"4\"", "Cells=\"100000001\""), TooLarge, "line 4");
    assert_refused(with("</Cells>", "</Cell>"), Unreadable, "line 14: the XML is damaged");
    assert_refused(with("</VTKFile>", ""), Unreadable, "cut short");
    assert_refused(with("\"types\"", "\"offsets\""), Unreadable, "`offsets` occurs twice");
    assert_refused(with("-1.5", "&#45;1.5"), Unreadable, "`&` is not a number");
    assert_refused(with("<Points>", &"<a>".repeat(100_000)), TooLarge, "nested");
    assert_refused(vtu().repeat(2), Unreadable, "a second document");
}

#[test]
fn binary_arrays_must_have_the_size_that_the_piece_declares() {
    for name in ["inline.vtu", "lz4.vtu", "zlib-appended.vtp", "raw-big-endian.vtp"] {
        let bytes = edited(&written(name), "NumberOfPoints=\"4\"", "NumberOfPoints=\"300000000\"");
        assert_refused(bytes, Unreadable, "declares 48 bytes");
    }
    let with = |new| edited(&written("lzma.vtu"), "LZMA", new);
    assert_refused(with("ZLib"), Unreadable, "a compressed block is damaged");
    assert_refused(with("Zfp"), Unreadable, "`vtkZfpDataCompressor` is not read");
}

#[test]
fn other_data_sets_are_named() {
    for (kind, advice) in [
        ("PUnstructuredGrid", "lists other files"),
        ("vtkMultiBlockDataSet", "Merge Blocks"),
        ("ImageData", "grid of boxes"),
    ] {
        assert_refused(format!("<VTKFile type=\"{kind}\"/>"), Unreadable, advice);
    }
    assert_refused(legacy("RECTILINEAR_GRID", "", ""), Unreadable, "grid of boxes");
}
