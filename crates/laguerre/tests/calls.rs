//! What a Rust caller gets beyond the commands' text.

use laguerre::exact::Defect;
use laguerre::float::Bits;
use laguerre::*;

/// A cube with one corner pulled aside, as exact rays or as floats.
fn cube(key: &str, corner: &str) -> MeshFile {
    let json = format!(
        r#"{{"{key}": [[-1,-1,-1],[-1,-1,1],[-1,1,-1],[-1,1,1],[1,-1,-1],[1,-1,1],[1,1,-1],{corner}],
            "cells": [[0,1,3,2],[4,6,7,5],[0,4,5,1],[2,3,7,6],[0,2,6,4],[1,5,7,3]]}}"#
    );
    read_mesh(json.as_bytes(), None).unwrap()
}

#[test]
fn an_error_comes_apart_into_place_value_and_cause() {
    let parts = |error: Error| {
        (error.places().to_vec(), error.value().map(str::to_owned), error.cause().clone())
    };
    let mesh = |text: &str| parts(read_mesh(text.as_bytes(), None).unwrap_err());
    let value = |text: &str| Some(text.to_owned());
    assert_eq!(
        mesh("OFF\n1 1 0\n\n1 x 0\n3 0 0 0"),
        (vec![Place::Line(4)], value("x"), Cause::Malformed)
    );
    assert_eq!(
        mesh(r#"{"rays": [[1,0,0]], "cells": [[0], [7]]}"#),
        (vec![Place::Cell(CellId(1))], value("7"), Cause::OutOfRange)
    );
    assert_eq!(
        mesh(r#"{"lonlat": [[0,91]], "cells": [[0]]}"#),
        (vec![Place::Vertex(VertexId(0), Some(CellId(0)))], value("91"), Cause::OffSphere)
    );
    assert_eq!(
        mesh("OFF\n3 900000000 0\n"),
        (vec![Place::Line(2)], value("900000000"), Cause::PastLimit)
    );
    assert_eq!(
        parts(read_circles(b"lon,lat\n1,2\n3,north\n").unwrap_err()),
        (vec![Place::Line(3), Place::Column(2)], value("north"), Cause::Malformed)
    );

    let open = read_mesh(b"v 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\n", None).unwrap();
    let error = check(open, Question::Natural).unwrap_err();
    assert!(matches!(error.cause(), Cause::Defect(Defect::OpenEdge(CellId(0), ..))));
    assert_eq!(error.code(), ErrorCode::NotATessellation);
    let too_wide = check(cube("rays", "[1,1,1]"), Question::Within(2.0)).unwrap_err();
    assert_eq!(parts(too_wide), (Vec::new(), value("2"), Cause::OutOfRange));
}

#[test]
fn a_no_has_circles_and_a_polyhedron_only_as_the_nearest() {
    let mut options = Options::default();
    for nearest in [false, true] {
        options.nearest = nearest;
        let found = generators(cube("rays", "[10,10,11]"), options).unwrap();
        assert_eq!(found.answer.report.verdict, Verdict::NotLaguerre);
        assert_eq!(found.circles.as_ref().map(Circles::len), nearest.then_some(6));
        let mut off = Vec::new();
        assert_eq!(found.write_polyhedron(&mut off).is_ok(), nearest);
        assert_eq!(off.starts_with(b"OFF\n8 6 12\n"), nearest);
    }
}

#[test]
fn typed_rays_keep_a_diagram_exact_and_a_grid_states_its_move() {
    let Mesh::Float(mesh) = cube("vertices", "[0.1,0.1,0.1]").mesh else { panic!("floats") };
    let typed = snap(&mesh, SnapTo::TypedRays).unwrap();
    assert_eq!(typed.moved, 0.0);
    assert_eq!(
        check(Mesh::Exact(typed.mesh), Question::Exact).unwrap().report.verdict,
        Verdict::Laguerre
    );
    let coarse = snap(&mesh, SnapTo::Sphere(Bits::new(8).unwrap())).unwrap();
    let corner = coarse.mesh.rays[7].vector().unit();
    let moved = corner.angle_to(exact::Xyz([1.0; 3]));
    assert!(1e-4 < moved && moved <= coarse.moved);
}

#[test]
fn a_certificate_serialises_to_what_is_written() {
    let answer = check(cube("vertices", "[1,1,1]"), Question::Natural).unwrap();
    let mut written = Vec::new();
    answer.write_certificate(&mut written).unwrap();
    assert_eq!(serde_json::to_vec(&answer.certificate()).unwrap(), written.trim_ascii_end());
    assert!(
        check(cube("vertices", "[1,1,1]"), Question::Within(1e-20))
            .unwrap()
            .certificate()
            .is_none()
    );
}
