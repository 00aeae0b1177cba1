//! Files written by a released version have to open in every later one. The samples in
//! `tests/released` are never written again; a new format version gets a new folder.

use crate::support::{Desk, project_file};

fn sample(name: &str) -> String {
    project_file(&format!("tests/released/1/{name}"))
}

#[test]
fn certificates_still_prove_their_verdicts() {
    let proofs = [
        ("rays.json", "exact-yes.json", "laguerre"),
        ("stereographic.json", "exact-no.json", "not-laguerre"),
        ("vertices.json", "within-yes.json", "laguerre"),
        ("moved.json", "within-no.json", "not-laguerre"),
    ];
    for (mesh, proof, verdict) in proofs {
        let run = Desk::new().run(&["verify", &sample(mesh), &sample(proof), "--json"]);
        assert_eq!((run.code, run.json()["verdict"].as_str()), (0, Some(verdict)), "{proof}");
    }
}

#[test]
fn circles_and_meshes_still_match() {
    let circles = ["circles.json", "circles.csv", "circles.geojson", "circles.txt"]
        .map(|circles| (circles, "vertices.json"));
    let meshes = ["rays.json", "stereographic.json", "mesh.geojson", "mesh.off", "mesh.obj"]
        .map(|mesh| ("circles.json", mesh));
    for (circles, mesh) in circles.into_iter().chain(meshes) {
        let run = Desk::new().run(&["audit", &sample(circles), &sample(mesh), "--within", "1e-12"]);
        assert_eq!(run.code, 0, "{circles} {mesh} {run:?}");
    }
}

#[test]
fn audits_still_prove_their_verdicts() {
    let proofs = [
        ("circles.csv", "vertices.json", "matches.json", "matches"),
        ("circles.json", "rays.json", "exact-match.json", "matches"),
        ("circles.json", "moved.json", "differs.json", "differs"),
    ];
    for (circles, mesh, proof, verdict) in proofs {
        let proof = project_file(&format!("tests/released/2/{proof}"));
        let run = Desk::new().run(&[
            "verify",
            &sample(mesh),
            &proof,
            "--circles",
            &sample(circles),
            "--json",
        ]);
        assert_eq!((run.code, run.json()["verdict"].as_str()), (0, Some(verdict)), "{proof}");
    }
}

/// The first release wrote both. The cells of one stray from their regions along a long edge; those
/// of the other stay within the radius, though not within the bound.
#[test]
fn a_yes_that_compared_only_corners_is_accepted_just_if_it_is_true() {
    let [kept, refused] = ["true", "false"].map(|name| {
        let [mesh, proof] =
            ["json", "certificate.json"].map(|end| sample(&format!("long-edge-{name}.{end}")));
        Desk::new().run(&["verify", &mesh, &proof, "--json"])
    });
    assert_eq!((kept.code, &kept.json()["bound"]), (0, &kept.json()["within"]));
    assert_eq!(refused.code, 1);
    assert!(refused.out.contains("long edge"), "{refused:?}");
}

#[test]
fn proofs_of_parts_still_prove_their_verdicts() {
    let proofs = [
        ("sea", "laguerre"),
        ("exact-sea", "laguerre"),
        ("miss", "not-laguerre"),
        ("exact-miss", "not-laguerre"),
        ("plane", "not-laguerre"),
        ("exact-plane", "laguerre"),
    ];
    let sample = |name: &str| project_file(&format!("tests/released/3/{name}.json"));
    for (mesh, verdict) in proofs {
        let run = Desk::new().run(&[
            "verify",
            &sample(mesh),
            &sample(&format!("{mesh}.certificate")),
            "--json",
        ]);
        assert_eq!((run.code, run.json()["verdict"].as_str()), (0, Some(verdict)), "{mesh}");
    }
    for (mesh, verdict) in [("sea", "matches"), ("exact-sea", "differs")] {
        let run = Desk::new().run(&[
            "verify",
            &sample(mesh),
            &sample(verdict),
            "--circles",
            &sample("circles"),
            "--json",
        ]);
        assert_eq!((run.code, run.json()["verdict"].as_str()), (0, Some(verdict)), "{mesh}");
    }
}

/// The first was made for radii that were rounded to radians, and its bound is too small for those in
/// degrees. The second has its chart round an unused point. The third names no open edge.
#[test]
fn proofs_that_trusted_a_step_are_accepted_where_they_are_true() {
    let proofs = [
        ("3/rows", Some("3/rows.csv"), "matches"),
        ("3/unused", None, "laguerre"),
        ("3/unsorted", Some("1/circles.json"), "differs"),
        ("4/unused", None, "laguerre"),
    ];
    let sample = |name: &str| project_file(&format!("tests/released/{name}"));
    for (name, circles, verdict) in proofs {
        let [mesh, proof] =
            ["json", "certificate.json"].map(|end| sample(&format!("{name}.{end}")));
        let (mut words, circles) = (vec!["verify", &mesh, &proof, "--json"], circles.map(sample));
        words.extend(circles.iter().flat_map(|circles| ["--circles", circles]));
        let run = Desk::new().run(&words);
        assert_eq!((run.code, run.json()["verdict"].as_str()), (0, Some(verdict)), "{name}");
    }
}

#[test]
fn a_match_that_holds_only_for_rounded_radii_is_refused() {
    let [circles, mesh, proof] = ["csv", "json", "certificate.json"]
        .map(|end| project_file(&format!("tests/released/3/close.{end}")));
    let run = Desk::new().run(&["verify", &mesh, &proof, "--circles", &circles]);
    assert!(run.code == 1 && run.out.starts_with("not proved"), "{run:?}");
}
