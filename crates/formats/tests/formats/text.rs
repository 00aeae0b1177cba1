use laguerre_formats::{ErrorCode::*, read_circles};

use crate::samples;
use crate::support::*;

/// The same text as editors save it.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    vec![
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        marked.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \n\n# note\n").into(),
        text.trim_end().into(),
        format!("{text}\u{1a}").into(),
        [b"# caf\xe9\n", text.as_bytes()].concat(),
    ]
}

#[test]
fn meshes_read_the_same_however_they_are_saved() {
    for bytes in [JSON, OFF, OBJ, PLY].into_iter().flat_map(savings) {
        assert_eq!(mesh(bytes), mesh(JSON));
    }
}

#[test]
fn element_files_read_the_same_however_they_are_saved() {
    for text in samples::texts() {
        // XML has comments of its own.
        let allowed = |bytes: &Vec<u8>| !(text.starts_with('<') && bytes.contains(&b'#'));
        savings(&text).into_iter().filter(allowed).for_each(samples::assert_tetrahedron);
        if !text.starts_with('<') {
            samples::assert_tetrahedron(text.replace(' ', "\u{a0}"));
        }
    }
}

#[test]
fn tables_read_the_same_however_they_are_saved() {
    let table = "lon,lat\n1.5,2\n3,4\n";
    for bytes in savings(table) {
        assert_eq!(read_circles(&bytes).unwrap(), read_circles(table.as_bytes()).unwrap());
    }
}

#[test]
fn other_files_are_refused_with_the_cause() {
    assert_refused(" \n", Unreadable, "empty");
    assert_refused(b"\x1f\x8b\x08", Unreadable, "gzip");
    assert_refused(b"solid\nabc\0def", Unreadable, "line 2: a zero byte");
    assert_refused("<?xml version=\"1.0\"?>", Unreadable, "polymake 4");
    assert_refused("\u{1b}[2J", Unreadable, r"`\u{1b}[2J`");
}
