//! Meshes of part of the sphere, and stored centres.

use laguerre_float_front::Coordinates::{Cartesian, Planar};
use laguerre_formats::{Cause, Format, Place, read_mesh};

use crate::support::*;

const PATCH: &str =
    r#"{"lonlat": [[0,0], [1,0], [1,1], [0,1], [2,0.5]], "cells": [[0,1,2,3], [1,4,2]]}"#;

#[test]
fn every_convention_gives_the_same_patch_and_centres() {
    for (format, names) in [
        (Format::Mpas, &["mpas-culled", "mpas-zero-centres"][..]),
        (Format::Ugrid, &["ugrid-region", "ugrid-bare-roles", "ugrid-bare-names"]),
        (Format::Scrip, &["scrip-region"]),
        (Format::Esmf, &["esmf-region"]),
        (Format::Cf, &["icon-region", "icon-region-corners"]),
    ] {
        for name in names {
            let file = read_mesh(&fixture(name), None).unwrap_or_else(|it| panic!("{name}: {it}"));
            let expected = (format, outlines(&mesh(PATCH)));
            assert_eq!((file.format, outlines(&file.mesh)), expected, "{name}");
            assert_eq!(read_mesh(&fixture(name), Some(format)), Ok(file));
            let centres = degrees(&floats(fixture(name)).centres.expect(name));
            let rounded = centres.concat().into_iter().map(|angle| (angle * 1e9).round() / 1e9);
            assert_eq!(rounded.collect::<Vec<_>>(), [0.5, 0.5, 1.25, 0.75], "{name}");
        }
    }
}

#[test]
fn bad_centres_are_left_out_without_a_note() {
    let mut sound = read_mesh(&fixture("scrip-region"), None).unwrap();
    sound.mesh = sound.mesh.clone().with_cells(sound.mesh.cells().clone());
    for name in ["scrip-few-centres", "scrip-centre-past-pole", "scrip-centres-in-metres"] {
        assert_eq!(read_mesh(&fixture(name), None).as_ref(), Ok(&sound), "{name}");
    }
}

#[test]
fn json_gives_centres_as_sites() {
    let with =
        |text: &str, sites: &str| floats(text.replace('{', &format!(r#"{{"sites": {sites},"#)));
    let (space, plane) = ("[[1, 2, 3], [4, 5, 6]]", "[[1, 2], [0, 0]]");
    assert_eq!(with(PATCH, space).centres, Some(Cartesian(vec![[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]])));
    for bad in [plane, "[[1, 2, 3]]", "[[1, 2, 3], [0, 0, 0]]", "[[1, 2, 3], 4]", r#""ab""#] {
        assert_eq!(with(PATCH, bad), floats(PATCH), "{bad}");
    }
    let flat = PATCH.replace("lonlat", "vertices");
    assert_eq!(with(&flat, plane).centres, Some(Planar(vec![[1.0, 2.0], [0.0, 0.0]])));
    assert_eq!(with(&flat, space).centres, None);
}

#[test]
fn a_small_region_must_state_its_unit() {
    for (name, variable) in [("ugrid-region-unstated", "x"), ("geos-band-unstated", "corner_lons")]
    {
        let place = [Place::Variable(variable.into())];
        assert_fault(fixture(name), Cause::Conflict, &place, "no unit is stated");
    }
}

#[test]
fn faces_without_a_topology_need_nodes() {
    let place = [Place::Variable("face_node_connectivity".into())];
    assert_fault(fixture("ugrid-bare-no-nodes"), Cause::Missing, &place, "node_lon");
}
