use std::io;

use laguerre_exact_core::{Cells, sides};
use laguerre_float_front::{Coordinates, FloatMesh};
use laguerre_formats::{Map, Mesh, Property, Value, write_map};
use serde_json::{Value as Json, json};

use crate::support::*;

const PLANAR: Map = Map::Planar { error: Map::DEFAULT_ERROR };

type Ring = Vec<[f64; 2]>;

fn of(corners: &[[f64; 2]], cells: &[&[u32]]) -> FloatMesh {
    FloatMesh::new(Coordinates::Degrees(corners.to_vec()), Cells::from_lists(cells))
}

fn text(mesh: &FloatMesh, map: Map) -> io::Result<Vec<u8>> {
    let mut out = Vec::new();
    let outcome = write_map(&mut out, &Mesh::Float(mesh.clone()), map, None, &[]);
    assert_eq!(outcome.is_err(), out.is_empty());
    outcome.map(|()| out)
}

/// The closed rings of each cell.
fn drawn(mesh: &FloatMesh, map: Map) -> Vec<Vec<Ring>> {
    let file: Json = serde_json::from_slice(&text(mesh, map).unwrap()).unwrap();
    let rings = |feature: &Json| {
        let Json::Object(geometry) = &feature["geometry"] else { return Vec::new() };
        let nested = match geometry["type"] == "Polygon" {
            true => json!([geometry["coordinates"]]),
            false => geometry["coordinates"].clone(),
        };
        serde_json::from_value::<Vec<[Ring; 1]>>(nested).unwrap().into_flattened()
    };
    file["features"].as_array().unwrap().iter().map(rings).collect()
}

fn area(ring: &Ring) -> f64 {
    sides(ring).map(|[[x, y], [next_x, next_y]]| (x - next_x) * (y + next_y) / 2.0).sum()
}

fn holds(ring: &Ring, [lon, lat]: [f64; 2]) -> bool {
    let passes_below = |&[[x, y], [next_x, next_y]]: &[[f64; 2]; 2]| {
        (x < lon) != (next_x < lon) && y + (lon - x) * (next_y - y) / (next_x - x) < lat
    };
    sides(ring).filter(passes_below).count() % 2 == 1
}

fn tetrahedron(apex: [f64; 2], lon: f64) -> FloatMesh {
    let corners = [apex, [lon, -20.0], [lon + 120.0, -20.0], [lon - 120.0, -20.0]];
    of(&corners, &[&[0, 1, 2], &[0, 2, 3], &[0, 3, 1], &[1, 3, 2]])
}

#[test]
fn cells_tile_the_map_wherever_a_corner_or_an_edge_lies() {
    let near = [0.0, 1e-14, 1e-12, 1e-10, 1e-6, 10.0];
    for (below, beside) in near.into_iter().flat_map(|one| near.map(|other| (one, other))) {
        for apex in [0.0, 77.0, 180.0] {
            let mesh = tetrahedron([apex, 90.0 - below], 180.0 - beside);
            let areas: Vec<_> = drawn(&mesh, PLANAR).iter().flatten().map(area).collect();
            assert!(areas.iter().all(|&area| area > -1e-9), "{mesh:?}");
            assert!((areas.iter().sum::<f64>() - 64_800.0).abs() < 1e-7, "{mesh:?}");
            for map in [PLANAR, Map::D3] {
                assert_eq!(floats(text(&mesh, map).unwrap()).cells.len(), 4);
            }
        }
    }
}

#[test]
fn a_hemisphere_keeps_its_side_and_a_smaller_cell_is_turned() {
    let corners = [[0.0, 90.0], [0.0, 0.0], [0.0, -90.0], [180.0, 0.0], [90.0, 0.0]];
    let cells = drawn(&of(&corners, &[&[0, 1, 2, 3], &[3, 2, 1, 0]]), PLANAR);
    assert!(holds(&cells[0][0], [90.0, 5.0]) && holds(&cells[1][0], [-90.0, 5.0]));
    assert_eq!(cells.iter().flatten().map(area).collect::<Vec<_>>(), [32_400.0; 2]);
    for octant in [[0, 1, 4], [4, 1, 0]] {
        let mesh = of(&corners, &[&octant]);
        let areas = [PLANAR, Map::D3].map(|map| area(&drawn(&mesh, map)[0][0]));
        assert_eq!(areas, [8_100.0, -8_100.0]);
    }
}

#[test]
fn a_centre_beside_an_edge_stays_inside() {
    let top = |lon: f64| (60_f64.to_radians().tan() * lon.to_radians().cos()).atan().to_degrees();
    let mut mesh = of(&[[-40.0, top(-40.0)], [0.0, 0.0], [40.0, top(40.0)]], &[&[0, 1, 2]]);
    let centre = [7.3, top(7.3) - 1e-9];
    assert!(!holds(&drawn(&mesh, PLANAR)[0][0], centre));
    mesh.centres = Some(Coordinates::Degrees(vec![centre]));
    assert!(holds(&drawn(&mesh, PLANAR)[0][0], centre));
}

#[test]
fn a_triangle_that_straight_lines_would_turn_over_gets_more_points() {
    let mesh = of(&[[0.0, 60.0], [0.5, 60.000_5], [1.0, 60.0]], &[&[0, 1, 2]]);
    let ring = &drawn(&mesh, PLANAR)[0][0];
    assert!(ring.len() > 4 && area(ring) > 0.0, "{ring:?}");
}

#[test]
fn features_keep_their_numbers_areas_and_properties() {
    let mesh = Mesh::Float(of(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]], &[&[], &[0, 1, 2]]));
    let names = [Property::new("name", vec![Value::Absent, Value::Text("\"Å\"".into())])];
    let mut out = Vec::new();
    write_map(&mut out, &mesh, Map::Planar { error: 1e-3 }, Some(&[0.0, 0.5]), &names).unwrap();
    let file: Json = serde_json::from_slice(&out).unwrap();
    assert_eq!((&file["map"], &file["map_error"]), (&json!("planar"), &json!(1e-3)));
    assert_eq!(file["features"][0]["geometry"], Json::Null);
    assert_eq!(file["features"][1]["properties"], json!({"cell": 1, "area": 0.5, "name": "\"Å\""}));
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let refusal = |mesh: &FloatMesh, map| text(mesh, map).unwrap_err().to_string();
    for error in [0.0, -1.0, 1e-9, f64::NAN, f64::INFINITY] {
        let mesh = tetrahedron([0.0, 90.0], 0.0);
        assert!(refusal(&mesh, Map::Planar { error }).contains("at least 1e-8"));
    }
    let corners = [[0.0, 0.0], [9.0, 0.0], [0.0, 9.0], [9.0, 9.0], [1e-15, 0.0]];
    for map in [PLANAR, Map::D3] {
        assert!(refusal(&of(&corners, &[&[1, 3, 2], &[0, 4, 2]]), map).starts_with("cell 1 "));
        assert!(refusal(&of(&corners, &[&[0, 1, 5]]), map).contains("missing"));
    }
    assert!(refusal(&of(&corners, &[&[0, 1, 2, 3]]), PLANAR).starts_with("cell 0 "));
}
