//! Every reader gets every input. What one accepts survives writing and reading again; what it
//! refuses gets one short line.

#![no_main]

use laguerre_exact_core::Int;
use laguerre_formats::{
    CircleFormat, Circles, Error, Format, Mesh, MeshFormat, parse_exact, read_circles, read_mesh,
    write_circles, write_mesh,
};
use laguerre_fuzz::{count, proved, run};
use laguerre_oracle::{Question, check, verify};

/// The mesh that the seed certificates are about.
const PRISM: &[u8] = include_bytes!("../seeds/rays.json");
/// Its distance from a Laguerre diagram is between these.
const LOWER: f64 = 0.0211;
const UPPER: f64 = 0.0242;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, |_| {
    mesh(bytes);
    circles(bytes);
    if let Ok(text) = std::str::from_utf8(bytes) {
        number(text);
        certificate(text);
    }
}));

fn accepted<T>(outcome: Result<T, Error>) -> Option<T> {
    let one_line = |error: &Error| {
        let message = error.to_string();
        assert!(message.len() < 2000 && !message.contains(char::is_control), "{message:?}");
    };
    outcome.inspect_err(one_line).ok()
}

fn mesh(bytes: &[u8]) {
    let Some(file) = accepted(read_mesh(bytes, None)) else {
        accepted(read_mesh(bytes, Some(Format::ALL[bytes.len() % Format::ALL.len()])));
        return;
    };
    count(format_args!("mesh: {}", file.format));
    assert_eq!(read_mesh(bytes, Some(file.format)).as_ref(), Ok(&file), "naming the format");

    let mut json = Vec::new();
    write_mesh(&mut json, &file.mesh, MeshFormat::Json, None).expect("what was read is finite");
    let again = read_mesh(&json, None).expect("what was written can be read").mesh;
    assert_eq!((again.cells(), again.ordered()), (file.mesh.cells(), file.mesh.ordered()));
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
    if short && bytes.len().is_multiple_of(8) && file.mesh.cells().len() < 20 {
        let answer = accepted(check(file.mesh.clone(), Question::Exact, None));
        answer.inspect(|answer| assert!(proved(&file.mesh, answer).is_some()));
    }
}

fn circles(bytes: &[u8]) {
    let Some(circles) = accepted(read_circles(bytes)) else { return };
    count(if bytes.contains(&b'{') { "circles: JSON or GeoJSON" } else { "circles: table" });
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
}

fn number(text: &str) {
    let Some(value) = accepted(parse_exact(text)) else { return };
    count("number");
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
}

fn certificate(text: &str) {
    thread_local! {
        static MESH: Mesh = read_mesh(PRISM, None).expect("the seed is a mesh").mesh;
    }
    let Some(verification) = accepted(MESH.with(|mesh| verify(mesh, text))) else { return };
    count("certificate");
    if let Ok(statement) = verification.outcome {
        let bound = statement.bound.unwrap_or(0.0);
        assert!(if statement.laguerre { bound > LOWER } else { bound < UPPER }, "{statement:?}");
    }
}
