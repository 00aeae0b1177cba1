//! The files that `fixtures/make_model_grids.py` writes, and FESOM's text files.

mod held;
mod labels;
mod tripolar;

use std::fs;
use std::path::{Path, PathBuf};

use laguerre_float_front::Coordinates::Planar;
use laguerre_formats::ErrorCode::*;
use laguerre_formats::{Error, Format, Mesh, MeshFile, ReadOptions, read_mesh, read_mesh_with};

use crate::support::*;

const SQUARE: &str =
    r#"{"lonlat": [[20,40], [21,40], [21,41], [20,41]], "cells": [[0,1,2], [0,2,3]]}"#;
const NODES: &str = "  4\n 1 20.0 40.0 1\n 2 21.0 40.0 1\n 3 21.0 41.0 1\n 4 20.0 41.0 1\n";
const ELEMENTS: &str = "  2\n 1 2 3\n 1 3 4\n";

fn open(path: &Path, grid: Option<&str>) -> Result<MeshFile, Error> {
    let mut options = ReadOptions::default();
    (options.path, options.grid) = (Some(path.into()), grid.map(String::from));
    read_mesh_with(&fs::read(path).unwrap(), &options)
}

fn choose(name: &str, grid: Option<&str>) -> Result<MeshFile, Error> {
    open(&fixtures().join(format!("{name}.nc")), grid)
}

#[track_caller]
fn read(name: &str) -> MeshFile {
    choose(name, None).unwrap_or_else(|it| panic!("{name}: {it}"))
}

/// An empty folder with these files in it.
fn folder(name: &str, files: &[(&str, &[u8])]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("model-grids").join(name);
    fs::remove_dir_all(&folder).ok();
    fs::create_dir_all(&folder).unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(folder.join(name), bytes).unwrap());
    folder
}

fn centres(file: &MeshFile) -> Vec<[f64; 2]> {
    let Mesh::Float(mesh) = &file.mesh else { panic!("expected floats") };
    let rounded = |point: [f64; 2]| point.map(|angle| (angle * 1e4).round() / 1e4);
    degrees(mesh.centres.as_ref().expect("centres")).into_iter().map(rounded).collect()
}

#[track_caller]
fn assert_noted(file: &MeshFile, words: &str) {
    assert!(file.notes.iter().any(|note| note.contains(words)), "{:?}", file.notes);
}

/// The outlines of the cells between each two longitudes and each two latitudes.
fn rectangles(lons: &[f64], lats: &[f64]) -> Vec<Vec<[f64; 2]>> {
    let cell = |x: &[f64], y: &[f64]| vec![[x[0], y[0]], [x[1], y[0]], [x[1], y[1]], [x[0], y[1]]];
    lats.windows(2).flat_map(|y| lons.windows(2).map(move |x| cell(x, y))).collect()
}

#[test]
fn edges_lie_halfway_between_centres() {
    const QUARTERS: &[f64] = &[315.0, 45.0, 135.0, 225.0, 315.0];
    const THIRDS: &[f64] = &[90.0, 30.0, -30.0, -90.0];
    const HALVES: &[f64] = &[-90.0, 0.0, 90.0];
    for (name, lons, lats) in [
        ("axes-descending", QUARTERS, THIRDS),
        ("axes-lost-bounds", QUARTERS, THIRDS),
        ("axes-staggered", QUARTERS, THIRDS),
        ("table-of-axes", QUARTERS, THIRDS),
        ("axes-westward", &[180.0, 90.0, 0.0, 270.0, 180.0], HALVES),
        ("axes-closing", QUARTERS, &[-90.0, -45.0, 45.0, 90.0]),
        ("axes-wrapped", &[135.0, 225.0, 315.0, 45.0, 135.0], HALVES),
        ("axes-gaussian", QUARTERS, &[-90.0, -39.6601, 0.0, 39.6601, 90.0]),
        ("axes-uneven", &[310.0, 10.0, 80.0, 185.0, 245.0, 310.0], &[-90.0, -45.0, 30.0, 90.0]),
        ("axes-region", &[345.0, 355.0, 5.0, 15.0], &[35.0, 45.0, 55.0]),
        ("axes-band", &QUARTERS[..4], &[15.0, 45.0, 75.0]),
    ] {
        let file = read(name);
        assert_eq!(outlines(&file.mesh), rectangles(lons, lats), "{name}");
        assert_noted(&file, "inferred edges");
        assert_eq!(read_mesh(&fixture(name), Some(Format::Cf)), Ok(file));
    }
    assert_noted(&read("axes-closing"), "dropped the last column");
    assert_noted(&read("axes-lost-bounds"), "x_bnds are not in the file");
    assert_eq!(centres(&read("axes-closing"))[3..5], [[270.0, -90.0], [0.0, 0.0]]);
}

#[test]
fn no_cell_spans_the_gap_in_a_region() {
    let lats = [35.0, 45.0];
    let row = [rectangles(&[355.0, 5.0, 15.0], &lats), rectangles(&[335.0, 345.0, 355.0], &lats)];
    assert_eq!(outlines(&read("axes-split-region").mesh)[..4], row.concat());
}

#[test]
fn single_precision_closes_exactly_and_its_rounding_is_kept() {
    assert_eq!(lists(&read("axes-single").mesh)[6], [6, 0, 7, 13]);
    let half_step = floats(fixture("axes-single")).rounding.unwrap().to_degrees();
    assert!((half_step * 65_536.0 - 1.0).abs() < 1e-9, "{half_step}");
    assert_eq!(floats(fixture("axes-descending")).rounding, None);
}

#[test]
fn a_rotated_pole_is_turned_to_its_place() {
    for name in ["axes-rotated", "axes-rotated-meridian"] {
        assert_eq!(centres(&read(name))[..3], [[10.0, 50.0], [100.0, 0.0], [10.0, 60.0]], "{name}");
    }
}

#[test]
fn corners_of_a_table_are_means_of_its_centres() {
    let file = read("table-sheared");
    let middle = [[20.0075, 0.005], [20.0175, 0.005], [20.0225, 0.015], [20.0125, 0.015]];
    let cells = outlines(&file.mesh);
    assert_eq!((cells.len(), &cells[4][..], cells[0][0]), (9, &middle[..], [19.9925, -0.005]));
    assert_eq!(centres(&file)[4], [20.015, 0.01]);
    assert_noted(&file, "mean of four centres");

    let file = read("table-halo");
    assert_eq!((file.mesh.cells().len(), &lists(&file.mesh)[7][..]), (24, &[7, 0, 8, 15][..]));
    assert_noted(&file, "dropped the last 2 columns");
}

#[test]
fn stored_corners_win_over_inferred_ones() {
    let (roms, pop) = (read("table-roms"), read("table-pop"));
    assert_eq!(outlines(&roms.mesh), rectangles(&[21.0, 23.5], &[41.0, 43.5]));
    assert_eq!(centres(&roms), [[22.0, 42.0]]);
    assert_eq!(outlines(&pop.mesh), rectangles(&[45.0, 135.0, 225.0, 315.0, 45.0], &[5.0, 15.0]));
    assert_eq!(centres(&pop), [90.0, 180.0, 270.0, 0.0].map(|lon| [lon, 10.0]));
}

#[test]
fn bounds_keep_their_centres() {
    assert_eq!(centres(&read("axes-bounded")), [[10., 40.], [30., 40.], [10., 60.], [30., 60.]]);
    assert_eq!(centres(&read("table-bounded")), [[21.0, 40.0], [21.0, 41.0]]);
    assert_eq!(centres(&read("geos-centres")), [[20.5, 40.25]]);
}

#[test]
fn what_is_no_grid_is_refused() {
    for (name, code, words) in [
        ("stations", Unreadable, "not a grid"),
        ("stations", Unreadable, "laguerre build"),
        ("axes-unsorted", Unreadable, "variable lon: it has no bounds, and its values repeat"),
        ("axes-one-row", Unreadable, "variable lat: it has no bounds, and one value"),
        ("axes-past-pole", NotOnSphere, "variable lat: a latitude is past the pole"),
        ("axes-unstated", Unreadable, "no unit is stated"),
        ("axes-counted", Unreadable, "number the cells of a tile"),
        ("table-jumping", Unreadable, "repeat or jump"),
        ("table-polar", Unreadable, "closes over a pole"),
        ("fv3-even", Unreadable, "not 3 by 4"),
        ("fvcom-zero", Unreadable, "all zero"),
        ("mosaic", Unreadable, "give this file by its path"),
        ("mosaic-coupler", Unreadable, "atm_mosaic_file"),
    ] {
        assert_refused(fixture(name), code, words);
    }
}

#[test]
fn a_tile_has_the_cells_of_the_model() {
    for file in ["fv3.tile1", "fv3-spec"].map(read) {
        assert_eq!(outlines(&file.mesh), rectangles(&[0.0, 2.0, 4.0], &[40.0, 42.0]));
        assert_eq!((file.format, centres(&file)), (Format::Fv3, vec![[1.0, 41.0], [3.0, 41.0]]));
    }
    let flat = floats(fixture("fv3-planar"));
    assert_eq!(flat.coordinates, Planar(vec![[0.0, 0.0], [2.0, 0.0], [0.0, 200.0], [2.0, 200.0]]));
    assert_eq!(flat.centres, Some(Planar(vec![[1.0, 100.0]])));
}

#[test]
fn a_mosaic_has_the_tiles_beside_it_in_its_own_order() {
    let (file, tiles) = (read("mosaic"), ["fv3.tile2", "fv3.tile1"].map(read));
    assert_eq!(outlines(&file.mesh), tiles.each_ref().map(|it| outlines(&it.mesh)).concat());
    assert_eq!(centres(&file), tiles.each_ref().map(centres).concat());

    let cube = read("mosaic-nested");
    assert_eq!(cube.mesh.cells().len(), 12);
    assert_noted(&cube, "left out the nests");
    assert_eq!(choose("mosaic-nested", Some("t7")).unwrap().mesh, read("fv3.tile7").mesh);
}

#[test]
fn a_mosaic_opens_only_tiles_in_its_folder() {
    assert_error(choose("mosaic-twice", None), Unreadable, "lists fv3.tile1.nc twice");
    assert_error(choose("mosaic-folder", None), Unreadable, "not a regular file");
    assert_error(choose("mosaic-of-itself", None), Unreadable, "no x and y");

    // The mosaic names `../fv3.tile1.nc`, and that file is there.
    let outer = folder("outer", &[("fv3.tile1.nc", &fixture("fv3.tile1"))]);
    let files = [("m.nc", &fixture("mosaic")[..]), ("fv3.tile2.nc", &fixture("fv3.tile2"))];
    let inner = folder("outer/inner", &files);
    assert_error(open(&inner.join("m.nc"), None), Unreadable, "fv3.tile1.nc: the mesh needs");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(outer.join("fv3.tile1.nc"), inner.join("fv3.tile1.nc")).unwrap();
        assert_error(open(&inner.join("m.nc"), None), Unreadable, "link out of the folder");
    }
}

#[test]
fn every_model_gives_the_same_triangles() {
    for (format, names) in [
        (Format::Fesom, &["fesom-degrees", "fesom-radians"][..]),
        (Format::Fvcom, &["fvcom-angles"]),
        (Format::Ww3, &["ww3"]),
        (Format::Oasis, &["oasis"]),
    ] {
        for name in names {
            let file = read(name);
            assert_eq!((file.format, outlines(&file.mesh)), (format, outlines(&mesh(SQUARE))));
            assert_eq!(read_mesh(&fixture(name), Some(format)), Ok(file));
        }
    }
    for name in ["fvcom-angles", "oasis"] {
        assert_eq!(centres(&read(name)), [[20.75, 40.25], [20.25, 40.75]]);
    }
}

#[test]
fn triangles_may_lie_in_a_plane() {
    let corners = Planar(vec![[200.0, 400.0], [210.0, 400.0], [210.0, 410.0], [200.0, 410.0]]);
    let centres = Planar(vec![[207.0, 402.0], [202.0, 407.0]]);
    for name in ["fvcom-flat", "fvcom-cartesian", "fvcom-ugrid"] {
        let mesh = floats(fixture(name));
        assert_eq!(
            (&mesh.coordinates, mesh.centres.as_ref()),
            (&corners, Some(&centres)),
            "{name}"
        );
    }
    assert_eq!(floats(fixture("ww3-flat")).coordinates, corners);
}

#[test]
fn a_description_of_nodes_gives_triangles_only_when_asked() {
    let file = read("fesom-griddes");
    assert_eq!((file.format, file.mesh.cells().len()), (Format::Cf, 4));
    assert_noted(&file, "--format fesom");
    let asked = read_mesh(&fixture("fesom-griddes"), Some(Format::Fesom)).unwrap();
    assert_eq!(asked.mesh, mesh(SQUARE));
}

#[test]
fn a_grid_is_chosen_by_name() {
    assert_noted(&read("oasis"), "chose the grid ocea; --grid chooses another: rows, bare");
    let chosen = |name, grid| outlines(&choose(name, Some(grid)).unwrap().mesh);
    assert_eq!(chosen("oasis", "rows")[1], [[21.0, 41.0], [22.0, 42.0], [21.0, 42.0]]);
    assert_eq!(chosen("oasis", "bare"), outlines(&read("axes-descending").mesh));
    assert_eq!(chosen("axes-staggered", "slon")[0][0], [0.0, -60.0]);
    for name in ["axes-descending", "axes-bounded", "icon-grid", "fv3.tile1", "mosaic"] {
        assert_error(choose(name, Some("atmo")), Unreadable, "there is no grid `atmo`");
    }
    assert_error(choose("oasis", Some("atmo")), Unreadable, "the file has ocea, rows, bare");
}

#[test]
fn either_of_fesoms_text_files_finds_the_other() {
    let wide: Vec<_> = ELEMENTS.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let (dos, whole) = (NODES.replace('\n', "\r\n"), NODES.replace(".0", ""));
    for (names, nodes, elements) in [
        (["nod2d.out", "elem2d.out"], NODES, ELEMENTS.as_bytes()),
        (["pi_nod2d.txt", "pi_elem2d.txt"], &dos, &wide),
        (["nod2d.out", "elem2d.out"], &whole, b"2\n1,2,3,1\n1, 3, 4, 4"),
    ] {
        let folder = folder("fesom", &[(names[0], nodes.as_bytes()), (names[1], elements)]);
        for name in names {
            let file = open(&folder.join(name), None).unwrap();
            assert_eq!((file.format, file.mesh), (Format::Fesom, mesh(SQUARE)), "{name}");
        }
    }
}

#[test]
fn faults_in_fesoms_text_files_are_placed() {
    for (nodes, elements, words) in [
        (NODES, "2\n1 2 3\n1 3 5\n", "elem2d.out: line 3: there is no node `5`"),
        (NODES, "2\n1 2 3\n0 2 3\n", "the numbers start at 1"),
        (NODES, "3\n1 2 3\n1 3 4\n", "only 2 follow"),
        (NODES, "1\n1 2 3\n1 3 4\n", "line 3: there is more data"),
        (NODES, "2\n1 2 3 4\n1 3 4\n", "line 3: it has 3 values"),
        (&NODES.replace(" 4 20", " 5 20"), ELEMENTS, "line 5: node `5` stands where node 4"),
    ] {
        let files = [("nod2d.out", nodes.as_bytes()), ("elem2d.out", elements.as_bytes())];
        assert_error(open(&folder("faults", &files).join("nod2d.out"), None), Unreadable, words);
    }
    assert_refused(NODES, Unreadable, "also needs elem2d.out");
    assert_error(read_mesh(ELEMENTS.as_bytes(), Some(Format::Fesom)), Unreadable, "nod2d.out");
}
