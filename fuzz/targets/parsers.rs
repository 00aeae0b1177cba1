//! Every reader gets every file. A valid file is read as it was written; what a reader accepts
//! survives writing and reading again; what it refuses gets one short line.
//!
//! An input gives two files: its own bytes, and one that is written with them as the seed.

#![no_main]

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use laguerre_exact_core::{Int, Xyz};
use laguerre_formats::{
    CircleFormat, Circles, Error, Format, Mesh, MeshFile, MeshFormat, parse_exact, read_circles,
    read_mesh, write_circles, write_mesh,
};
use laguerre_fuzz::files::{self, Content};
use laguerre_fuzz::{Dice, count, proved, rate, run, show};
use laguerre_oracle::{Question, check, verify};

/// The mesh that the seed certificates are about.
const PRISM: &[u8] = include_bytes!("../seeds/rays.json");
/// Its distance from a Laguerre diagram is between these.
const LOWER: f64 = 0.0211;
const UPPER: f64 = 0.0242;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, |_| {
    read("raw", bytes);
    // Given a say, the fuzzer settles on a few formats.
    let seed = BuildHasherDefault::<DefaultHasher>::new().hash_one(bytes).to_le_bytes();
    let file = files::file(&mut Dice::new(&seed));
    show("written file", file.bytes.escape_ascii());
    if let Some(content) = &file.content {
        holds(&file.bytes, content);
    }
    read(if file.content.is_some() { "valid" } else { "altered" }, &file.bytes);
}));

fn read(origin: &str, bytes: &[u8]) {
    let text = std::str::from_utf8(bytes).ok();
    let readings = [mesh(bytes), circles(bytes), text.and_then(number), text.and_then(certificate)];
    let reading = readings.into_iter().flatten().next();
    rate("files get past a reader", reading.is_some());
    if matches!(bytes, [b'C', b'D', b'F', ..] | [0x89, b'H', b'D', b'F', ..]) {
        rate("NetCDF files get past the reader", reading.is_some());
    }
    count(format_args!("{origin} file: {}", if reading.is_some() { "read" } else { "refused" }));
    reading.inspect(|kind| count(format_args!("read as {kind}")));
}

/// Asserts that a valid file is read as what it holds, to the precision of a single float.
fn holds(bytes: &[u8], content: &Content) {
    let near = |a: Xyz, b: Xyz| (a - b).length() < 1e-6;
    match content {
        Content::Mesh { format, cells, planar, centres } => {
            let file = read_mesh(bytes, None).expect("the mesh is valid");
            assert_eq!((file.format, file.mesh.cells().len()), (*format, cells.len()));
            assert_eq!(file.mesh.is_planar(), *planar);
            if let Mesh::Float(mesh) = &file.mesh {
                let found = mesh.centres.as_ref().map(|it| it.units().expect("each is a point"));
                assert_eq!(found.as_ref().map(Vec::len), centres.as_ref().map(Vec::len));
                let mut pairs = found.iter().flatten().zip(centres.iter().flatten());
                assert!(pairs.all(|(&a, &b)| near(a, b)), "{found:?} is not {centres:?}");
            }
            let units = match &file.mesh {
                Mesh::Exact(mesh) => mesh.rays.iter().map(|ray| ray.vector().unit()).collect(),
                Mesh::Float(mesh) => mesh.coordinates.units().expect("each has a direction"),
            };
            for (found, written) in file.mesh.cells().iter().zip(cells) {
                let found: Vec<_> = found.iter().map(|vertex| units[vertex.index()]).collect();
                let alike = found.iter().zip(written).all(|(&a, &b)| near(a, b));
                assert!(alike && found.len() == written.len(), "{found:?} is not {written:?}");
            }
        }
        Content::Circles(written) => {
            let poles: Vec<_> = match read_circles(bytes).expect("the circles are valid") {
                Circles::Poles(poles) => poles.iter().map(|pole| pole.to_xyz_scaled(0)).collect(),
                Circles::Sites { centres, radii } => {
                    let units = centres.units().expect("each has a direction").into_iter();
                    let radii = radii.unwrap_or_else(|| vec![0.0; centres.len()]);
                    units.zip(radii).map(|(unit, radius)| unit * radius.cos().recip()).collect()
                }
            };
            let mut pairs = poles.iter().zip(written);
            let alike = pairs.all(|(&pole, &(centre, radius))| near(pole * radius.cos(), centre));
            assert!(alike && poles.len() == written.len(), "{poles:?} are not of {written:?}");
        }
    }
}

fn accepted<T>(outcome: Result<T, Error>) -> Option<T> {
    let one_line = |error: &Error| {
        let message = error.to_string();
        assert!(message.len() < 2000 && !message.contains(char::is_control), "{message:?}");
    };
    outcome.inspect_err(one_line).ok()
}

fn mesh(bytes: &[u8]) -> Option<String> {
    let Some(file) = accepted(read_mesh(bytes, None)) else {
        accepted(read_mesh(bytes, Some(Format::ALL[bytes.len() % Format::ALL.len()])));
        return None;
    };
    // Under a named convention, the groups that follow another one are not offered.
    let without_offers = |mut file: MeshFile| {
        let end = |note: &str| note.find("; --grid chooses").unwrap_or(note.len());
        file.notes.iter_mut().for_each(|note| note.truncate(end(note)));
        file
    };
    let named = read_mesh(bytes, Some(file.format)).map(without_offers);
    assert_eq!(named, Ok(without_offers(file.clone())), "naming the format");

    let mut json = Vec::new();
    write_mesh(&mut json, &file.mesh, MeshFormat::Json, None).expect("what was read is finite");
    let again = read_mesh(&json, None).expect("what was written can be read").mesh;
    assert_eq!((again.cells(), again.ordered()), (file.mesh.cells(), file.mesh.ordered()));
    assert_eq!(again.is_planar(), file.mesh.is_planar());
    let short = match (&file.mesh, &again) {
        (Mesh::Exact(before), Mesh::Exact(after)) => {
            assert_eq!(before.rays, after.rays);
            before.rays.iter().all(|ray| ray.vector().bits() < 300)
        }
        (Mesh::Float(before), Mesh::Float(after)) => {
            let [before, after] = [before, after].map(|mesh| mesh.coordinates.units());
            let mut pairs = before.expect("a direction").into_iter().zip(after.expect("the same"));
            assert!(pairs.all(|(a, b)| (a - b).length() < 1e-13), "a vertex moved");
            true
        }
        _ => panic!("exact and float changed places"),
    };
    // Deciding is slow beside reading, and other targets do it at length.
    let sum: usize = bytes.iter().copied().map(usize::from).sum();
    if short && sum.is_multiple_of(16) && file.mesh.cells().len() < 20 {
        let answer = accepted(check(file.mesh.clone(), Question::Exact, None));
        answer.inspect(|answer| assert!(proved(&file.mesh, answer).is_some()));
    }
    Some(format!("a mesh: {}", file.format))
}

fn circles(bytes: &[u8]) -> Option<String> {
    let circles = accepted(read_circles(bytes))?;
    for format in
        [CircleFormat::Json, CircleFormat::Csv, CircleFormat::Table, CircleFormat::GeoJson]
    {
        let mut text = Vec::new();
        write_circles(&mut text, &circles, format).expect("what was read is on the sphere");
        let again = read_circles(&text)
            .unwrap_or_else(|error| panic!("{error}: {}", String::from_utf8_lossy(&text)));
        assert_eq!(again.len(), circles.len());
        if format == CircleFormat::Json && matches!(circles, Circles::Poles(_)) {
            assert_eq!(again, circles);
        }
    }
    Some(format!("circles: {}", if bytes.contains(&b'{') { "JSON or GeoJSON" } else { "table" }))
}

fn number(text: &str) -> Option<String> {
    let value = accepted(parse_exact(text))?;
    if let Ok(float) = text.parse::<f64>() {
        let error = (value.to_f64() - float).abs();
        assert!(!float.is_normal() || error <= float.abs() * 1e-15, "{value} is not {float:e}");
    }
    if let Ok(whole) = text.parse::<i64>() {
        assert_eq!(value, Int::from(whole).into());
    }
    if value.numerator().bits().max(value.denominator().bits()) < 10_000 {
        assert_eq!(parse_exact(&value.to_string()), Ok(value));
    }
    Some("a number".to_owned())
}

fn certificate(text: &str) -> Option<String> {
    thread_local! {
        static MESH: Mesh = read_mesh(PRISM, None).expect("the seed is a mesh").mesh;
    }
    let verification = accepted(MESH.with(|mesh| verify(mesh, text)))?;
    if let Ok(statement) = verification.outcome {
        let bound = statement.bound.unwrap_or(0.0);
        assert!(if statement.laguerre { bound > LOWER } else { bound < UPPER }, "{statement:?}");
    }
    Some("a certificate".to_owned())
}
