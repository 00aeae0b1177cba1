//! A program written against release 1, which every later version must compile and run.
//!
//! Each library has a module that names all of its documented items with their types. If one stops
//! compiling, the library has broken its users: mend the library, and leave this crate as it is.

#![allow(dead_code, reason = "the modules only have to compile")]

#[macro_use]
mod pins;

mod checker;
mod draw;
mod exact_core;
mod float_front;
mod formats;
mod oracle;

use std::error::Error;

use laguerre_draw::{Projection, Scene, write_html, write_svg};
use laguerre_formats::{Circles, ErrorCode, Mesh, MeshFormat, read_mesh};
use laguerre_oracle::{
    Agreement, Answer, BuildOptions, Kind, Question, Recipe, Verdict, audit, build, check,
    generate, verify,
};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let path = std::env::args_os().nth(1).ok_or("give the file of a Voronoi mesh in floats")?;
    let mesh = read_mesh(&std::fs::read(path)?, None)?.mesh;
    assert_eq!(read_mesh(b"{", None).unwrap_err().code(), ErrorCode::Unreadable);

    let answer = prove(&mesh, Verdict::Laguerre)?;
    prove(&generate(&Recipe::new(Kind::NearMiss, 8, 1))?.mesh, Verdict::NotLaguerre)?;
    rebuild(&answer, mesh)?;
    picture(&answer)?;
    println!("a program written against release 1 works");
    Ok(())
}

/// Checks the mesh, and has the checker confirm the certificate.
fn prove(mesh: &Mesh, expected: Verdict) -> Result<Answer> {
    let answer = check(mesh.clone(), Question::Natural, None)?;
    assert_eq!((answer.report.verdict, answer.report.cells), (expected, mesh.cells().len()));

    let mut certificate = Vec::new();
    answer.write_certificate(&mut certificate)?;
    let statement = verify(mesh, str::from_utf8(&certificate)?)?.outcome?;
    assert_eq!(statement.laguerre, expected == Verdict::Laguerre);
    assert_eq!(statement.within, answer.report.within);
    Ok(answer)
}

/// Builds the diagram of the circles that were found, and audits it and the mesh against them.
fn rebuild(answer: &Answer, mesh: Mesh) -> Result<()> {
    let circles = Circles::Poles(answer.generators().ok_or("no circles")?.poles().to_vec());
    let built = build(&circles, BuildOptions::FLOAT)?;
    assert_eq!(built.mesh.cells().len(), answer.report.cells);

    let mut file = Vec::new();
    built.write(&mut file, MeshFormat::Json)?;
    for mesh in [read_mesh(&file, None)?.mesh, mesh] {
        assert_eq!(audit(&circles, Ok(mesh), Some(1e-9))?.report.verdict, Agreement::Matches);
    }

    let other = generate(&Recipe::new(Kind::Voronoi, answer.report.cells, 1).in_floats())?.mesh;
    assert_eq!(audit(&circles, Ok(other), Some(1e-9))?.report.verdict, Agreement::Differs);
    Ok(())
}

fn picture(answer: &Answer) -> Result<()> {
    let (units, cells) = answer.mesh();
    let mut scene = Scene::new(
        units.iter().map(|unit| unit.0).collect(),
        cells.iter().map(|cell| cell.iter().map(|vertex| vertex.0).collect()).collect(),
    );
    scene.title = "Release 1".into();

    let (mut svg, mut page) = (Vec::new(), Vec::new());
    write_svg(&mut svg, &scene, Projection::Hemispheres)?;
    write_html(&mut page, &scene)?;
    for (bytes, tag) in [(svg, "<svg"), (page, "<!doctype html>")] {
        let text = String::from_utf8(bytes)?;
        assert!(text.contains(tag) && text.contains(&scene.title));
    }
    Ok(())
}
