//! NetCDF files as other tools leave them, from `fixtures/resaved.py` and `fixtures/layouts.py`.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use laguerre_float_front::Coordinates;
use laguerre_formats::{Cause, Error, ErrorCode, MeshFile, Place, ReadOptions, read_mesh_with};

use crate::support::*;

fn resaved(name: &str) -> Vec<u8> {
    fixture(&format!("resaved-{name}"))
}

fn read(name: &str, grid: Option<&str>) -> Result<MeshFile, Error> {
    let mut options = ReadOptions::default();
    options.grid = grid.map(Into::into);
    read_mesh_with(&resaved(name), &options)
}

/// Each file gives the cells of the fixture `model`, with a note that holds these words.
#[track_caller]
fn assert_cells(model: &str, names: &[&str], words: &str) {
    for name in names {
        let file = read(name, None).unwrap_or_else(|it| panic!("{name}: {it}"));
        let mut cells = outlines(&file.mesh);
        cells.iter_mut().for_each(Vec::dedup);
        assert_eq!(cells, outlines(&mesh(fixture(model))), "{name}");
        assert!(file.notes.iter().any(|it| it.contains(words)), "{name}: {:?}", file.notes);
    }
}

fn at(variable: &str) -> [Place; 1] {
    [Place::Variable(variable.into())]
}

#[test]
fn chunks_are_placed_by_the_largest_shape() {
    assert_cells("mpas", &["growable", "implicit"], "MPAS");
}

#[test]
fn unfiltered_edge_chunks_are_refused() {
    assert_fault(resaved("raw-edges"), Cause::Unsupported, &at("verticesOnCell"), "edge chunks");
}

#[test]
fn zstandard_is_read() {
    assert_cells("mpas", &["zstd"], "SCRIP");
}

#[test]
fn equal_steps_are_read_once() {
    assert_cells("mpas", &["time", "time-fill", "time-moving-centres"], "3 steps along Time");
    assert_cells("mpas", &["record", "bounds-member", "bounds-time-last"], "2 steps along");
    assert_cells("mpas", &["track"], "CF");
    assert_fault(resaved("time-moving"), Cause::Conflict, &at("yVertex"), "steps 0 and 2 differ");
    assert!(floats(resaved("time")).centres.is_some());
    assert_eq!(floats(resaved("time-moving-centres")).centres, None);
}

#[test]
fn mpas_names_may_have_capitals() {
    assert_cells("mpas", &["capitals"], "MPAS");
    assert!(floats(resaved("capitals")).centres.is_some());
    let (planar, model) = (floats(resaved("capitals-planar")), floats(fixture("mpas-planar")));
    assert_eq!((planar.coordinates, planar.cells), (model.coordinates, model.cells));
    assert_refused(resaved("capitals-periodic"), ErrorCode::Unreadable, "periodic");
}

#[test]
fn names_do_not_mislead() {
    assert_cells("mpas", &["chance"], "took x for longitude");
    assert_cells("mpas", &["named-like-dimension"], "UGRID");
}

#[test]
fn padding_may_be_marked_in_any_way() {
    let names =
        ["unsigned", "missing-list", "valid-range", "valid-min", "corners-far", "corners-near"];
    assert_cells("mpas", &names, "dropped 2 entries");
}

#[test]
fn a_wrong_valid_range_loses_no_vertex() {
    let names = ["valid-max-wrong", "corners-far", "corners-wrong-range"];
    assert_cells("mpas", &names, "outside its valid range");
    assert_fault(resaved("valid-max-doubtful"), Cause::Conflict, &at("faces"), "5 is the number");
    assert_refused(resaved("vertex-marked"), ErrorCode::NotOnSphere, "vertex 1, in cell 0");
}

#[test]
fn angles_may_run_west_or_south() {
    assert_cells("mpas", &["west-bounds"], "qb runs south");
    let names = ["west", "west-centres-east", "west-centres-unstated", "west-esmf"];
    assert_cells("ugrid-region", &names, "runs west");
    for name in names {
        assert_eq!(
            floats(resaved(name)).centres,
            floats(fixture("ugrid-region")).centres,
            "{name}"
        );
    }
    assert_eq!(floats(resaved("west-centres-doubtful")).centres, None);
    assert_fault(resaved("west-unclear"), Cause::Conflict, &at("x"), "which way it runs");
}

#[test]
fn declared_rounding_is_kept() {
    for (name, radians) in [
        ("resaved-least-digit", (0.5_f64 / 128.0).to_radians()),
        ("resaved-groomed", (128.0_f64 / 2048.0).to_radians()),
        ("resaved-granular", 0.05_f64.to_radians()),
        ("resaved-bits", (64.0_f64 / 1024.0).to_radians()),
        ("resaved-packed-xyz", 0.5e-7),
        ("cf-packed", 0.25_f64.to_radians()),
    ] {
        let found = floats(fixture(name)).rounding.expect(name);
        assert!((found / radians - 1.0).abs() < 1e-6, "{name}: {found}");
    }
    assert_eq!(floats(fixture("mpas-angles")).rounding, None);
}

#[test]
fn centres_need_no_listing_and_add_no_rounding() {
    let mesh = floats(resaved("centres-unlisted"));
    assert_eq!((mesh.centres, mesh.rounding), (floats(fixture("ugrid-region")).centres, None));
}

#[test]
fn packing_may_reach_past_a_pole() {
    assert_cells("cf-rectangles", &["packed-pole"], "rounded past a pole");
}

#[test]
fn groups_are_searched_and_chosen() {
    assert_cells(
        "mpas",
        &["groups"],
        "read the group /models/prism; --grid chooses another: /patch",
    );
    assert_cells("mpas", &["loop"], "MPAS");
    for (grid, cells) in [("patch", 2), ("/patch/", 2), ("patch/mesh", 2), ("prism", 5)] {
        assert_eq!(read("groups", Some(grid)).unwrap().mesh.cells().len(), cells, "{grid}");
    }
    let patch = read("groups", Some("patch")).unwrap().mesh;
    assert_eq!(outlines(&patch), outlines(&mesh(fixture("ugrid-region"))));
    assert_eq!(lists(&read("topologies", Some("top")).unwrap().mesh), [[0, 1, 2]]);
    for (name, grid, words) in [
        ("groups", "mesh", "names several grids: /models/prism/mesh, /patch/mesh"),
        ("groups", "ocean", "no grid `ocean`; the file has /models/prism/mesh, /patch/mesh"),
        ("topologies", "op", "the file has mesh, top"),
        ("time", "ocean", "no grid `ocean`"),
    ] {
        assert_error(read(name, Some(grid)), ErrorCode::Unreadable, words);
    }
}

/// How the reader differs from the C library on a file of `layouts.py`, if it does.
fn difference(path: &Path) -> Option<String> {
    let read = read_mesh_with(&fs::read(path).unwrap(), &ReadOptions::default());
    let file = match (read, fs::read_to_string(path.with_extension("refused"))) {
        (Ok(file), Err(_)) => file,
        (Err(error), Ok(words)) if error.to_string().contains(&words) => return None,
        (Err(error), _) => return Some(error.to_string()),
        (Ok(_), Ok(_)) => return Some("it is not refused".to_owned()),
    };
    let laguerre_formats::Mesh::Float(mesh) = file.mesh else { panic!("expected floats") };
    let Coordinates::Planar(points) = mesh.coordinates else { panic!("expected a plane") };
    let bytes = fs::read(path.with_extension("f8")).unwrap();
    let expected: Vec<_> = bytes.as_chunks().0.iter().map(|&it| f64::from_le_bytes(it)).collect();
    assert_eq!(points.len(), expected.len(), "{path:?}");
    if let Some(declared) = mesh.rounding {
        let errors = points.iter().zip(&expected).map(|(point, it)| (point[0] - it).abs());
        let error = errors.filter(|it| !it.is_nan()).fold(0.0, f64::max);
        let close = (declared / 4.0..=declared).contains(&error);
        return (!close).then(|| format!("it declares {declared}, and errs by {error}"));
    }
    // The reader gives an unused vertex that holds a fill value the position of the first.
    let filled = expected.iter().map(|&it| if it.is_nan() { expected[0] } else { it });
    let (at, (found, wanted)) =
        points.iter().zip(filled).enumerate().find(|(_, it)| it.0[0] != it.1)?;
    Some(format!("value {at} is {}, not {wanted}", found[0]))
}

#[test]
#[ignore = "needs $LAGUERRE_PYTHON, with netCDF4 and h5py"]
fn peer_layouts_read_as_in_the_c_library() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("layouts");
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    fs::create_dir_all(&folder).unwrap();
    let mut python = Command::new(env::var("LAGUERRE_PYTHON").unwrap());
    assert!(python.arg(fixtures().join("layouts.py")).arg(&folder).status().unwrap().success());
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "nc"));
    paths.sort();
    assert!(paths.len() > 300, "{}", paths.len());
    let differ = |path: &_| Some(format!("{path:?}: {}", difference(path)?));
    let differences: Vec<_> = paths.iter().filter_map(|path| differ(path.as_path())).collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}
