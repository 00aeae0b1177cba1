//! Files whose names and units do not say what their numbers are.

use laguerre_float_front::Coordinates::{self, Cartesian, Planar, Radians};
use laguerre_formats::ErrorCode::*;
use laguerre_formats::{Mesh, MeshFile};

use super::held::Held;
use super::{assert_noted, centres, rectangles};
use crate::support::*;

const CORNERS: [[f64; 2]; 6] = [[0., 40.], [2., 40.], [4., 40.], [0., 42.], [2., 42.], [4., 42.]];
const CENTRES: [[f64; 2]; 2] = [[1.0, 41.0], [3.0, 41.0]];

/// Three rows of corners round two of centres, since a table needs two rows.
fn tables(centre_names: &str, corner_names: &str) -> Held {
    let corners = [&CORNERS[..], &[[0., 44.], [2., 44.], [4., 44.]]].concat();
    let centres = [CENTRES, [[1.0, 43.0], [3.0, 43.0]]].concat();
    Held::default().with_points(centre_names, &[("lath", 2), ("lonh", 2)], &centres).with_points(
        corner_names,
        &[("latq", 3), ("lonq", 3)],
        &corners,
    )
}

#[track_caller]
fn assert_four_rectangles(file: &MeshFile) {
    assert_eq!(outlines(&file.mesh), rectangles(&[0.0, 2.0, 4.0], &[40.0, 42.0, 44.0]));
    assert_eq!(centres(file)[..2], CENTRES);
}

fn coordinates(file: &MeshFile) -> &Coordinates {
    let Mesh::Float(mesh) = &file.mesh else { panic!("expected floats") };
    &mesh.coordinates
}

#[test]
fn mom_stores_its_corners_under_two_names() {
    for names in ["geolonb geolatb", "geolon_c geolat_c"] {
        assert_four_rectangles(&tables("geolon geolat", names).read());
        let alone = Held::default().with_points(names, &[("latq", 2), ("lonq", 3)], &CORNERS);
        assert_eq!(outlines(&alone.read().mesh), rectangles(&[0.0, 2.0, 4.0], &[40.0, 42.0]));
    }
}

#[test]
fn a_cartesian_grid_of_mom_is_known_by_its_axes() {
    let names = "geolonb geolatb";
    let with_axes = |xs: [f64; 3], unit| {
        tables("geolon geolat", names)
            .marked(names, "units", "degree")
            .with("lonq", &[("lonq", 3)], xs.into())
            .with("latq", &[("latq", 3)], vec![40.0, 42.0, 44.0])
            .marked("lonq latq", "units", unit)
            .read()
    };
    let flat = with_axes([0.0, 2.0, 4.0], "kilometers");
    let Mesh::Float(mesh) = &flat.mesh else { panic!("expected floats") };
    assert!(matches!(&mesh.coordinates, Planar(points) if points[..6] == CORNERS));
    assert!(matches!(&mesh.centres, Some(Planar(points)) if points[..2] == CENTRES));
    assert_noted(&flat, "planar");
    assert_eq!(tables("geolon geolat", names).marked(names, "units", "km").read().mesh, flat.mesh);
    assert_four_rectangles(&with_axes([0.0, 2.0, 4.0], "degrees"));
    // These are the axes of a projection.
    assert_four_rectangles(&with_axes([0.0, 170.0, 340.0], "kilometers"));
}

#[test]
fn the_meters_of_pyroms_are_degrees_unless_they_cannot_be() {
    let in_meters =
        |file: Held| file.marked("lon_rho lat_rho lon_vert lat_vert", "units", "meters");
    let file = in_meters(tables("lon_rho lat_rho", "lon_vert lat_vert"));
    assert_four_rectangles(&file.read());
    assert_noted(&file.read(), "label as meters");

    let shape = [("eta", 2), ("xi", 3)];
    let corners = |points: &[_]| Held::default().with_points("lon_vert lat_vert", &shape, points);
    let far = corners(&CORNERS.map(|point| point.map(|length| 1000.0 * length)));
    let copied = corners(&CORNERS).with_points("x_vert y_vert", &shape, &CORNERS);
    for file in [far, copied] {
        assert_error(in_meters(file).read_grid(None), NotOnSphere, "`meters` is no angle");
    }
}

#[test]
fn the_geometry_of_a_tile_wins_over_its_units() {
    let points: Vec<_> = (0..9).map(|at| [f64::from(at % 3), f64::from(at / 3) * 10.0]).collect();
    let tile = |geometry| {
        Held::default()
            .with("tile", &[], vec![0.0])
            .marked("tile", "geometry", geometry)
            .with_points("x y", &[("nyp", 3), ("nxp", 3)], &points)
            .marked("x", "units", "degree_east")
            .marked("y", "units", "degree_north")
            .read()
    };
    let corners = vec![[0.0, 0.0], [2.0, 0.0], [0.0, 20.0], [2.0, 20.0]];
    assert_eq!(coordinates(&tile("planar")), &Planar(corners.clone()));
    assert_noted(&tile("planar"), "planar");
    assert_eq!(coordinates(&tile("spherical")), &Coordinates::Degrees(corners));
}

fn radians() -> [[f64; 2]; 6] {
    CORNERS.map(|point| point.map(f64::to_radians))
}

fn directions() -> Vec<[f64; 3]> {
    Radians(radians().into()).to_cartesian().into_owned()
}

fn mpas(points: &[[f64; 3]], angles: &[[f64; 2]]) -> Held {
    let table = vec![1., 2., 5., 1., 5., 4., 2., 3., 6., 2., 6., 5.];
    Held::default()
        .with("verticesOnCell", &[("nCells", 4), ("maxEdges", 3)], table)
        .with_points("xVertex yVertex zVertex", &[("nVertices", 6)], points)
        .with_points("lonVertex latVertex", &[("nVertices", 6)], angles)
}

fn with_a_vertex_moved(by: f64) -> [[f64; 2]; 6] {
    let mut angles = radians();
    angles[4][1] += by;
    angles
}

#[test]
fn mpas_angles_that_agree_or_are_blank_get_no_note() {
    let single = radians().map(|point| point.map(|angle| f64::from(angle as f32)));
    for angles in [radians(), single, CORNERS, [[0.0; 2]; 6], [[f64::NAN; 2]; 6]] {
        let file = mpas(&directions(), &angles).read();
        assert_eq!((coordinates(&file), file.notes.len()), (&Cartesian(directions()), 1));
    }
}

#[test]
fn mpas_angles_that_are_turned_or_a_little_off_are_noted() {
    let turned = radians().map(|[lon, lat]| [lon + 1.0, lat]);
    for (angles, words) in [(turned, "turned"), (with_a_vertex_moved(1e-4), "by 1.0e-4 radians")] {
        let file = mpas(&directions(), &angles).read();
        assert_eq!(coordinates(&file), &Cartesian(directions()));
        assert_noted(&file, words);
    }
}

#[test]
fn of_two_meshes_in_an_mpas_file_the_user_chooses() {
    let angles = with_a_vertex_moved(0.01);
    let file = mpas(&directions(), &angles);
    assert_error(file.read_grid(None), Unreadable, "vertex 4: lonVertex and latVertex disagree");
    let chosen = |grid| coordinates(&file.read_grid(Some(grid)).unwrap()).clone();
    assert_eq!(chosen("xVertex"), Cartesian(directions()));
    assert_eq!(chosen("lonVertex"), Radians(angles.into()));
}

#[test]
fn mpas_directions_that_are_blank_or_flat_are_not_read() {
    let file = mpas(&[[0.0; 3]; 6], &radians()).read();
    assert_eq!(coordinates(&file), &Radians(radians().into()));
    assert_noted(&file, "never filled in");
    let flat = mpas(&CORNERS.map(|[x, y]| [x, y, 0.0]), &[[0.0; 2]; 6]);
    assert_error(flat.read_grid(None), NotOnSphere, "on_a_sphere to NO");
}
