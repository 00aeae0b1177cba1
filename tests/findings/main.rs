//! Inputs that fuzzing found, each kept as it was. Forged certificates are in the checker's tests.

use laguerre::exact::Cells;
use laguerre::float::{Coordinates, FloatMesh};
use laguerre::{Mesh, MeshFormat, read_circles, read_mesh, write_mesh};
use laguerre_oracle::{
    Agreement, BuildOptions, Question, Verdict, audit, build, check, verify, verify_audit,
};

/// The verdict, once the checker has accepted its certificate.
fn proved(json: &str, question: Question) -> Verdict {
    let mesh = read_mesh(json.as_bytes(), None).unwrap().mesh;
    let answer = check(mesh.clone(), question, None).unwrap();
    if answer.report.verdict != Verdict::Undecided {
        let mut certificate = Vec::new();
        answer.write_certificate(&mut certificate).unwrap();
        verify(&mesh, str::from_utf8(&certificate).unwrap()).unwrap().outcome.unwrap();
    }
    answer.report.verdict
}

#[test]
fn a_witness_may_belong_to_both_cells() {
    let verdict = proved(include_str!("bent-equator.json"), Question::Within(1e-15));
    assert_eq!(verdict, Verdict::NotLaguerre);
}

#[test]
fn a_sliver_is_not_near_a_diagram() {
    assert_ne!(proved(include_str!("sliver.json"), Question::Natural), Verdict::Laguerre);
}

#[test]
fn cells_with_nearly_opposite_corners_cover_the_sphere_once() {
    let circles = read_circles(include_bytes!("near-lunes.json")).unwrap();
    let mesh = build(&circles, BuildOptions::FLOAT).unwrap().mesh;
    let report = audit(&circles, Ok(mesh), Some(1e-9)).unwrap().report;
    assert_eq!(report.verdict, Agreement::Matches, "{:?}", report.reason);
}

#[test]
fn a_longitude_of_many_turns_is_written_where_it_is() {
    let before = Coordinates::Radians(vec![[1309.01, 0.5], [-1e15, 0.0], [1e300, -0.5]]);
    let mesh = Mesh::Float(FloatMesh::new(before.clone(), Cells::from_lists([[0, 1, 2]])));
    let mut json = Vec::new();
    write_mesh(&mut json, &mesh, MeshFormat::Json, None).unwrap();
    let Mesh::Float(after) = read_mesh(&json, None).unwrap().mesh else { panic!("it is exact") };
    for (a, b) in before.units().unwrap().into_iter().zip(after.coordinates.units().unwrap()) {
        assert!((a - b).length() < 2e-15, "{a:?} became {b:?}");
    }
}

#[test]
fn a_ray_inside_a_cone_is_no_vertex_that_strays() {
    let circles =
        read_circles(br#"{"sites": [[1, 1, -1], [1, -1, 1], [-1, 1, 1], [-1, -1, -1]]}"#).unwrap();
    let fan = br#"{"rays": [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1], [1, 1, -1]],
                   "cones": [[0, 1, 2, 4], [0, 1, 3], [0, 2, 3], [1, 2, 3]]}"#;
    let mesh = read_mesh(fan, None).unwrap().mesh;
    let mut proof = Vec::new();
    audit(&circles, Ok(mesh.clone()), None).unwrap().write_certificate(&mut proof).unwrap();
    let proof = String::from_utf8(proof).unwrap();
    assert!(verify_audit(&circles, Ok(&mesh), &proof).unwrap().outcome.unwrap().laguerre);

    let mut forged: serde_json::Value = serde_json::from_str(&proof).unwrap();
    (forged["verdict"], forged["bound"]) = ("differs".into(), serde_json::Value::Null);
    forged["fault"] = serde_json::json!({"kind": "loose-vertex", "cell": 0, "vertex": 4});
    assert!(verify_audit(&circles, Ok(&mesh), &forged.to_string()).unwrap().outcome.is_err());
}

/// The middles of these cells round into one plane, where the first is inside the hull of the others.
#[test]
fn a_tiny_first_cell_among_others_gets_a_pole() {
    let mut options = laguerre::Options::default();
    (options.partial, options.verify) = (true, true);
    let mesh = read_mesh(include_bytes!("tiny-islands.json"), None).unwrap();
    let report = laguerre::check(mesh, options).unwrap().report;
    assert_eq!((report.verdict, report.verified), (Verdict::Laguerre, Some(true)));
}
