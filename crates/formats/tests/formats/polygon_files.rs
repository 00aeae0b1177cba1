//! OFF, OBJ and PLY.

use laguerre_formats::ErrorCode::*;
use laguerre_formats::{Format, read_mesh};

use crate::support::*;

#[test]
fn off_variants_read_alike() {
    for text in [
        OFF.replace("OFF\n", "OFF"),
        OFF.replace("OFF", "COFF").replace(" 0\n0", " 0 255 0 0 255\n0"),
        OFF.replace("3 0 1 2", "3\t0 1 2 0.5 0.5 0.5 # grey"),
        OFF.replace("1.5", "1,5"),
        OFF.replace("1.5", "0.15D+01"),
        format!("{OFF}0 1\n1 2\n"),
    ] {
        assert_eq!(mesh(text), mesh(JSON));
    }
    let bare = OFF.replace("OFF\n", "");
    assert_eq!(read_mesh(bare.as_bytes(), Some(Format::Off)).unwrap().mesh, mesh(JSON));
}

#[test]
fn off_counts_must_match_the_data() {
    assert_refused(OFF.replace("4 2 0", "4 100000001 0"), TooLarge, "line 2");
    assert_refused(OFF.replace("4 2 0", "4000000000 2 0"), TooLarge, "vertices");
    assert_refused(OFF.replace("4 2 0", "300000000 2 0"), Unreadable, "cut short");
    assert_refused(OFF.replace("4 2 0", "4 1 0"), Unreadable, "line 8: there is more data");
    assert_refused(OFF.replace("3 3 2 1", "4 3 2 1"), Unreadable, "lists 3");
    assert_refused(OFF.replace("3 3 2 1", "3 4 2 1"), Unreadable, "no vertex 4");
    assert_refused(OFF.replace("OFF", "4OFF"), Unreadable, "3 dimensions");
}

#[test]
fn obj_variants_read_alike() {
    for text in [
        OBJ.replace("f 4 3 2", "vn 0 0 1\ns off\nf 4/1 3//1 2/1/1"),
        OBJ.replace("f 4 3 2", "f -1 -2 \\\n -3"),
        OBJ.replace("v -1 -1 -1\nf 1 2 3", "f -3 -2 -1\nv -1 -1 -1 0.5 0.5 0.5"),
    ] {
        assert_eq!(mesh(text), mesh(JSON));
    }
}

#[test]
fn obj_faults_name_their_line() {
    for face in ["f 0 3 2", "f 5 3 2", "f -5 3 2", "f -0 3 2", "w 1 2 3", "v 1 2"] {
        assert_refused(OBJ.replace("f 4 3 2", face), Unreadable, "line 6");
    }
}

#[test]
fn binary_ply_reads_in_either_byte_order() {
    assert_eq!(mesh(binary_ply(false)), mesh(JSON));
    assert_eq!(mesh(binary_ply(true)), mesh(JSON));
}

#[test]
fn ply_data_may_start_with_a_line_feed() {
    let header = "ply\nformat binary_little_endian 1.0\nelement vertex 1\nproperty char x\n\
        property short y\nproperty double z\nelement face 1\n\
        property list uchar uchar vertex_index\nend_header\n";
    let expected = mesh(r#"{"vertices": [[10, -2, 0.5]], "cells": [[0]]}"#);
    for end in ["\n", "\r\n", "\r"] {
        let header = header.replace('\n', end);
        let parts = [header.as_bytes(), b"\n\xfe\xff", &0.5_f64.to_le_bytes(), &[1, 0]];
        assert_eq!(mesh(parts.concat()), expected);
    }
}

#[test]
fn ply_passes_over_other_properties_and_elements() {
    let text = "ply\nformat ascii 1.0\nelement nothing 999999999999\nelement face 1\n\
        property list uchar float texcoord\nproperty list uchar int vertex_indices\n\
        element vertex 1\nproperty float z\nproperty uchar red\nproperty float x\n\
        property float y\nelement edge 1\nproperty int a\nend_header\n2 0.5 0.5 1 0\n3 9 1 2\n7\n";
    assert_eq!(mesh(text), mesh(r#"{"vertices": [[1, 2, 3]], "cells": [[0]]}"#));
}

#[test]
fn ply_counts_must_match_the_data() {
    assert_refused(PLY.replace("face 2", "face 100000001"), TooLarge, "cells");
    assert_refused(PLY.replace("vertex 4", "vertex 300000000"), Unreadable, "cut short");
    assert_refused(PLY.replace("face 2", "face 1"), Unreadable, "more data");
    assert_refused(PLY.replace("3 3 2 1", "2 3 2 1"), Unreadable, "line 15");
    assert_refused(PLY.replace("3 3 2 1", "3 -3 2 1"), Unreadable, "face 1");
    assert_refused(PLY.replace("float y", "float x"), Unreadable, "one `x`");
}
