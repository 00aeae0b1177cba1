//! Cut and scrambled files give a sound result or one short line, never a panic.

use std::sync::LazyLock;

use laguerre_formats::{Error, MeshFormat, read_circles, read_mesh, write_mesh};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::support::*;
use crate::{geojson, polymake};

static SAMPLES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let cut = geojson::parts("[170,10], [180,20], [180,40]", "[-180,20], [-180,40], [-170,30]");
    let texts = [
        JSON,
        OFF,
        OBJ,
        PLY,
        polymake::FAN,
        polymake::SUBDIVISION,
        r#"{"points": [["1/2", -3], [0, 1]], "cones": [[0, 1]]}"#,
        r#"{"vertices": [[0.5, -3], [0, 1]], "cells": [[0, 1]], "sites": [[1, 2]]}"#,
        &geojson::collection(&[&cut]),
        r#"{"stereographic": [["1/2", -3e2], "inf"], "cones": [[0, 1]]}"#,
        r#"{"planes": [["1", 2, "3/2", 1]], "sites": [[1, 2, 3]], "radii": [0.5]}"#,
        "title\nname;lon;lat;radius\n\"é\";1,5;2;3\r\nb;4;5;6\n",
        "cell lon lat\n0 1.5 2\n1 3 4\n",
    ];
    let mut paths: Vec<_> = fixtures().read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "nc"));
    paths.sort();
    let netcdf = paths.iter().map(|path| std::fs::read(path).unwrap());
    texts.map(Vec::from).into_iter().chain([false, true].map(binary_ply)).chain(netcdf).collect()
});

fn assert_one_line(error: &Error) {
    let message = error.to_string();
    assert!(message.len() < 2000 && !message.contains(char::is_control), "{message:?}");
}

fn assert_sound(bytes: &[u8]) {
    match read_circles(bytes) {
        Ok(circles) => assert!(!circles.is_empty()),
        Err(error) => assert_one_line(&error),
    }
    match read_mesh(bytes, None) {
        // Reading it back checks that every number is finite and every corner in range.
        Ok(file) => {
            let mut json = Vec::new();
            write_mesh(&mut json, &file.mesh, MeshFormat::Json, None).unwrap();
            let again = mesh(json);
            assert_eq!(again.cells(), file.mesh.cells());
        }
        Err(error) => assert_one_line(&error),
    }
}

#[test]
fn cut_files() {
    for bytes in SAMPLES.iter() {
        for length in (0..bytes.len()).step_by(1 + bytes.len() / 500) {
            assert_sound(&bytes[..length]);
        }
    }
}

proptest! {
    #[test]
    fn scrambled_files(
        changes in prop::collection::vec(
            (any::<Index>(), prop_oneof![any::<u8>(), prop::sample::select(b"\0\x01\x7f\xff019-.,\"[]\n ")]),
            1..5,
        )
    ) {
        for mut bytes in SAMPLES.iter().cloned() {
            for (place, byte) in &changes {
                *place.get_mut(&mut bytes) = *byte;
            }
            assert_sound(&bytes);
        }
    }
}
