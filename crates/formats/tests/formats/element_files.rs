//! STL, Gmsh, JIGSAW and Qhull, and what they share with VTK.

use laguerre_exact_core::VertexId;
use laguerre_float_front::Coordinates;
use laguerre_formats::ErrorCode::*;
use laguerre_formats::{Format, read_mesh};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::samples::*;
use crate::support::*;

#[test]
fn what_vtk_and_gmsh_wrote_is_read() {
    let files = all_written();
    assert_eq!(files.len(), 12);
    for bytes in files {
        assert_tetrahedron(&bytes);
        let file = read_mesh(&bytes, None).unwrap();
        assert_eq!(read_mesh(&bytes, Some(file.format)).as_ref(), Ok(&file));
        if file.format != Format::Stl {
            assert_noted(bytes, "passed over 1 ");
        }
    }
}

#[test]
fn text_is_told_apart_by_content() {
    use Format::*;
    for (text, format) in texts().iter().zip([Vtk, Vtk, Stl, Gmsh, Gmsh, Jigsaw, Off]) {
        let file = read_mesh(text.as_bytes(), None).unwrap();
        assert_eq!(file.format, format);
        assert_eq!(read_mesh(text.as_bytes(), Some(format)), Ok(file));
    }
}

#[test]
fn binary_stl_is_known_by_its_length() {
    let mut bytes = written("binary.stl");
    bytes[..8].copy_from_slice(b"solid a\n");
    assert_tetrahedron(&bytes);
    assert_refused(&bytes[..bytes.len() - 1], Unreadable, "declares 4 triangles");
    assert_refused([&bytes[..], &[1; 50]].concat(), Unreadable, "250 bytes follow");
}

#[test]
fn text_stl_may_hold_several_solids() {
    let two = stl().replacen("endfacet\n", "endfacet\nendsolid\nsolid\n", 1);
    assert_tetrahedron(&two);
    assert_noted(two, "2 solids");
    assert_refused(stl().replace("endloop", "\0"), Unreadable, "line 7: a zero byte");
    assert_tetrahedron(stl().to_uppercase().replace("NORMAL 0", "NORMAL -1.#IND"));
    assert_refused(stl().replace("endsolid a name\n", ""), Unreadable, "cut short");
    assert_refused(stl().replacen("endloop", "vertex 1 2 3", 1), Unreadable, "line 7: expected");
}

#[test]
fn gmsh_tags_may_be_any_numbers() {
    assert_eq!(mesh(msh_4()), mesh(TETRAHEDRON));
    assert_noted(msh_4(), "file order");
    assert_refused(
        msh_4().replace("4 7 8 30", "4 7 9 30"),
        Unreadable,
        "line 22: there is no node 9",
    );
    assert_refused(msh_4().replace("\n8\n", "\n7\n"), Unreadable, "node 7 occurs twice");
}

#[test]
fn gmsh_repeats_an_element_for_each_physical_group() {
    let with = |line: &str| MSH_2.replace("$Elements\n4\n", &format!("$Elements\n5\n{line}\n"));
    assert_eq!(mesh(with("9 2 2 7 1 1 2 3")), mesh(TETRAHEDRON));
    assert_noted(written("binary-2.2.msh"), "dropped 4 repeats");
    assert_eq!(mesh(with("9 2 2 0 1 1 2 3")).cells().len(), 5);
}

#[test]
fn only_the_mesh_is_read_of_what_vtk_and_gmsh_listed() {
    let squares: Vec<_> = [0, 1, 2, 4, 5, 6].map(|at| vec![at, at + 1, at + 5, at + 4]).into();
    for (names, words) in [
        ("ghosts.vtp ghosts.vtu ghosts.vts", "left out 2 ghost cells and 1 hidden cell"),
        ("colours-text.vtk colours-binary.vtk", "left out 2 ghost cells and 1 hidden cell"),
        ("attributes-text.vtk attributes-binary.vtk", "left out 2 ghost cells and 1 hidden cell"),
        ("blanked.vts blanked-extent.vtk", "left out 3 hidden cells"),
        ("pieces.vts", "left out 6 ghost cells"),
        ("deleted.vtk", "left out 3 empty cells"),
        ("reversed-2.2.msh both-ways-2.2.msh", "dropped 6 repeats"),
        ("resaved-4.0.msh resaved-4.1.msh partitioned-4.1.msh", "dropped 6 repeats"),
        ("resaved-2.2.msh", "dropped 18 repeats"),
    ] {
        for name in names.split(' ') {
            let bytes = written(&format!("repeats/{name}"));
            let read = floats(&bytes);
            let Coordinates::Planar(points) = &read.coordinates else { panic!("{name}") };
            let place = |[x, y]: [f64; 2]| (x + 4.0 * y) as u32;
            let ring =
                |cell: &[VertexId]| cell.iter().map(|at| place(points[at.index()])).collect();
            assert_eq!(read.cells.iter().map(ring).collect::<Vec<Vec<_>>>(), squares, "{name}");
            assert_noted(&bytes, words);
            (0..bytes.len()).step_by(7).for_each(|length| _ = cells_if_sound(&bytes[..length]));
        }
    }
}

#[test]
fn a_gmsh_repeat_is_dropped_only_if_groups_explain_it() {
    let cells = |first: &str, last: &str| {
        let text =
            MSH_2.replace("$Elements\n4\n1 2 2 0 1", &format!("$Elements\n5\n1 2 2 {first}"));
        mesh(text.replace("$EndElements", &format!("5 2 2 {last}\n$EndElements"))).cells().len()
    };
    assert_eq!(cells("7 1", "8 1 3 2 1"), 4, "in another group, far down the list");
    assert_eq!(cells("7 1", "7 1 1 3 2"), 4, "both ways round in one group");
    assert_eq!(cells("7 1", "7 1 2 3 1"), 5, "the same way round in one group");
    assert_eq!(cells("7 1", "7 2 1 3 2"), 5, "on two surfaces of one group");
    assert_eq!(cells("0 1", "0 1 1 3 2"), 5, "in no group");
    let ungrouped = edited(&written("repeats/resaved-4.0.msh"), " 2 1 2 0 \n$End", " 0 0 \n$End");
    assert_eq!(mesh(ungrouped).cells().len(), 12);
}

#[test]
fn gmsh_side_nodes_stand_between_the_corners() {
    let nodes: String = (1..=10).map(|tag| format!("{tag} {tag} {} 0\n", tag * tag)).collect();
    let one = |element: &str| {
        let head = "$Comments\nany\n$EndComments\n$MeshFormat\n2.2 0 8\n$EndMeshFormat";
        format!("{head}\n$Nodes\n10\n{nodes}$EndNodes\n$Elements\n1\n1 {element}\n$EndElements\n")
    };
    assert_eq!(lists(&mesh(one("21 0 1 2 3 4 5 6 7 8 9 10"))), [[0, 3, 4, 1, 5, 6, 2, 7, 8]]);
    assert_eq!(lists(&mesh(one("16 0 1 2 3 4 5 6 7 8"))), [[0, 4, 1, 5, 2, 6, 3, 7]]);
    assert_refused(one("4 0 1 2 3 4"), NotATessellation, "solids");
    assert_refused(one("34 0 1 2 3 4"), Unreadable, "type 34");
}

#[test]
fn gmsh_counts_must_match_the_data() {
    assert_refused(MSH_2.replace("$Elements\n4", "$Elements\n3"), Unreadable, "`$EndElements`");
    assert_refused(MSH_2.replace("$Nodes\n4", "$Nodes\n4000000000"), TooLarge, "line 5");
    assert_refused(msh_4().replace("1 4 1 4", "1 5 1 4"), Unreadable, "declares 5 items");
    assert_refused(MSH_2.repeat(2), Unreadable, "a second mesh");
    assert_refused(MSH_2.replace("2.2", "3"), Unreadable, "version `3`");
    assert_refused("$NOD\n0\n$ENDNOD\n", Unreadable, "version `1`");
}

#[test]
fn jigsaw_says_what_its_points_are() {
    let two = |kind: &str| {
        format!(
            "mshid=3;{kind}-mesh\nradii=2;2;2\nndims=2\npoint=4\n0;0;0\n1;0;0\n1;1;0\n0;1.5;7\n\
             power=4;1\n1\n2\n3\n4\nedge2=1\n0;1;0\nquad4=1\n0;1;2;3;0\n"
        )
    };
    let pairs = vec![[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.5]];
    assert_eq!(floats(two("ellipsoid")).coordinates, Coordinates::Radians(pairs.clone()));
    assert_eq!(floats(two("euclidean")).coordinates, Coordinates::Planar(pairs));
    assert_eq!(lists(&mesh(two("ellipsoid"))), [[0, 1, 2, 3]]);
    assert_noted(two("ellipsoid"), "POWER are not used");
    assert_noted(two("ellipsoid").replace("2;2;2", "2;2;1.9"), "RADII differ");
}

#[test]
fn jigsaw_faults_name_their_line() {
    let with = |old, new| JIGSAW.replace(old, new);
    assert_refused(with("-MESH", "-GRID"), Unreadable, "line 1: this is a JIGSAW grid");
    assert_refused(with("NDIMS=3", "NDIMS=2"), Unreadable, "line 4: expected 2 numbers and a tag");
    assert_refused(with("POINT=4", "POINT=5"), Unreadable, "declares 5 rows, but has 4");
    assert_refused(with("TRIA3=4", "TRIA3=3"), Unreadable, "line 12");
    assert_refused(with("TRIA3", "TRIA4"), NotATessellation, "solids");
    assert_refused(with("1;3;2;0", "1;4;2;0"), Unreadable, "line 12: there is no vertex 4");
}

#[test]
fn a_hull_keeps_the_numbers_of_its_inner_points() {
    let text = format!("3\n5 4 6\n{POINTS}0 0 0\n{FACES}");
    assert_eq!((floats(&text).coordinates.len(), lists(&mesh(text))), (5, lists(&mesh(qhull()))));
}

#[test]
fn qdelaunay_gives_a_planar_mesh() {
    let lifted = "3\n4 2 3\n0 0 1\n2 0 3\n0 2 3\n3 3 10\n3 0 1 2\n3 1 3 2\n";
    let plane = r#"{"vertices": [[0,0], [2,0], [0,2], [3,3]], "cells": [[0,1,2], [1,3,2]]}"#;
    assert_eq!(mesh(lifted), mesh(plane));
    assert_noted(lifted, "qdelaunay");
    assert_refused(lifted.replace("3 3 10", "3 3 11"), NotOnSphere, "neither on a sphere");
}

#[test]
fn other_output_of_qhull_is_named() {
    assert_refused("2\n2 1 1\n-10.101 -10.101\n0 0\n2 0 1\n", Unreadable, "qvoronoi");
    assert_refused(qhull().replacen('3', "4", 1), Unreadable, "`4` dimensions");
}

/// Gives the number of cells, if the file is read.
fn cells_if_sound(bytes: &[u8]) -> Option<usize> {
    match read_mesh(bytes, None) {
        Ok(file) => {
            let vertices = file.mesh.units().unwrap().len();
            assert!(file.mesh.cells().corners().iter().all(|it| it.index() < vertices));
            Some(file.mesh.cells().len())
        }
        Err(error) => {
            let message = error.to_string();
            assert!(message.len() < 2000 && !message.contains(char::is_control), "{message:?}");
            None
        }
    }
}

fn every_sample() -> Vec<Vec<u8>> {
    texts().into_iter().map(Vec::from).chain(all_written()).collect()
}

#[test]
fn a_cut_file_is_refused_or_has_all_its_cells() {
    for bytes in every_sample() {
        for length in 0..bytes.len() {
            let cut = &bytes[..length];
            assert!(cells_if_sound(cut).is_none_or(|count| count == 4), "{}", cut.escape_ascii());
        }
    }
}

proptest! {
    #[test]
    fn scrambled_meshes_never_panic(
        changes in prop::collection::vec(
            (any::<Index>(), prop_oneof![any::<u8>(), prop::sample::select(b"\0\x01\x7f\xff0129-e=<\n ")]),
            1..4,
        )
    ) {
        for mut bytes in every_sample() {
            for (place, byte) in &changes {
                *place.get_mut(&mut bytes) = *byte;
            }
            cells_if_sound(&bytes);
        }
    }
}
