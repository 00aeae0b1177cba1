//! Every kind, exact and in floats.

use laguerre::{ErrorCode, Mesh, read_mesh};
use laguerre_oracle::{Agreement, Kind, Recipe, Verdict, audit, generate, verify};

fn written(recipe: &Recipe) -> Vec<u8> {
    let mut line = Vec::new();
    generate(recipe).unwrap().write(&mut line).unwrap();
    line
}

#[test]
fn every_kind_reads_back_and_its_certificate_proves_its_label() {
    for (&kind, wanted) in Kind::ALL.iter().flat_map(|kind| [0, 32].map(|cells| (kind, cells))) {
        let exact = Recipe::new(kind, kind.nearest_cells(wanted), 11);
        for recipe in [exact, exact.in_floats()] {
            let (instance, line) = (generate(&recipe).unwrap(), written(&recipe));
            let mesh = read_mesh(&line, None).unwrap().mesh;
            assert_eq!(mesh.cells().len(), recipe.cells, "{recipe:?}");
            assert_eq!(matches!(mesh, Mesh::Float(_)), recipe.float);
            let proved = verify(&mesh, &instance.certificate).unwrap().outcome.unwrap();
            assert_eq!(
                [proved.laguerre, instance.label.verdict == Verdict::Laguerre],
                [kind.is_diagram(); 2]
            );
            assert_eq!(instance.circles.is_some(), kind.has_circles());
            if let Some(circles) = &instance.circles {
                assert_eq!(
                    audit(circles, Ok(mesh), None).unwrap().report.verdict,
                    Agreement::Matches
                );
            }
        }
    }
}

#[test]
fn the_seed_alone_decides() {
    let [first, again, other] =
        [1, 1, 2].map(|seed| written(&Recipe::new(Kind::Laguerre, 20, seed)));
    assert_eq!(first, again);
    assert_ne!(read_mesh(&first, None).unwrap().mesh, read_mesh(&other, None).unwrap().mesh);
}

#[test]
fn rational_kinds_are_written_as_points_of_the_sphere() {
    for kind in [Kind::Inscribed, Kind::CutBox] {
        assert!(
            String::from_utf8(written(&Recipe::new(kind, 20, 0)))
                .unwrap()
                .contains("\"stereographic\"")
        );
    }
}

#[test]
fn a_near_miss_is_about_as_far_off_as_asked() {
    let mut recipe = Recipe::new(Kind::NearMiss, 20, 4).in_floats();
    recipe.size = Some(1e-4);
    let lower = generate(&recipe).unwrap().label.distance.unwrap().lower;
    assert!((1e-7..=1e-4).contains(&lower), "{lower}");
}

#[test]
fn recipes_out_of_range_are_refused() {
    let code = |kind, cells, size| {
        let mut recipe = Recipe::new(kind, cells, 0);
        recipe.size = size;
        generate(&recipe).unwrap_err().code()
    };
    assert_eq!(code(Kind::Laguerre, usize::MAX, None), ErrorCode::TooLarge);
    assert_eq!(code(Kind::NearMiss, 4, None), ErrorCode::Unreadable);
    assert_eq!(code(Kind::NearMiss, 9, Some(f64::NAN)), ErrorCode::Unreadable);
    assert_eq!(code(Kind::Grid, 9, Some(0.01)), ErrorCode::Unreadable);
}
