//! A template: fuzzes a float implementation of the diagram against the exact one.
//!
//! Copy this file into your own `fuzz/fuzz_targets`, and replace the body of [`diagram`]. It needs
//! only `libfuzzer-sys` and `laguerre`.

#![no_main]

use laguerre::{
    Agreement, BuildOptions, Cells, CircleFormat, Circles, Coordinates, FloatMesh, Mesh, audit,
    build, write_circles,
};

/// How far a corner may be from the true one, in radians.
const TOLERANCE: f64 = 1e-9;
/// Set this to `false` for an ordinary Voronoi diagram.
const WEIGHTED: bool = true;

/// The code under test. Centres have any length, and radii are in radians.
///
/// It returns the vertices and, for each circle, its cell's vertices in order. Circles that have
/// no cell get an empty list, or are all left out.
fn diagram(centres: &[[f64; 3]], radii: &[f64]) -> (Vec<[f64; 3]>, Vec<Vec<u32>>) {
    let built = build(&circles(centres, radii), BuildOptions::FLOAT).expect("two circles differ");
    let Mesh::Float(mesh) = built.mesh else { unreachable!("floats were asked for") };
    let vertices = mesh.coordinates.units().expect("every vertex has a direction");
    let cells = mesh.cells.iter().map(|cell| cell.iter().map(|vertex| vertex.0).collect());
    (vertices.iter().map(|vertex| vertex.0).collect(), cells.collect())
}

libfuzzer_sys::fuzz_target!(|choices: Vec<[u8; 5]>| {
    // Two fixed circles make sure that there is a diagram.
    let (mut centres, mut radii) = (vec![[0.0, 0.0, 1.0], [1.0, 0.0, 0.0]], vec![0.0; 2]);
    for &[x, y, z, nudge, radius] in choices.iter().take(16) {
        centres.push(centre([x, y, z], nudge));
        radii.push(if WEIGHTED { f64::from(radius.saturating_sub(200)) / 40.0 } else { 0.0 });
    }
    let (vertices, cells) = diagram(&centres, &radii);

    let circles = circles(&centres, &radii);
    let mesh = FloatMesh::new(Coordinates::Cartesian(vertices), Cells::from_lists(cells));
    let report = audit(&circles, Ok(Mesh::Float(mesh)), Some(TOLERANCE)).expect("valid").report;
    if report.verdict != Agreement::Matches {
        write_circles(&mut std::io::stderr(), &circles, CircleFormat::Json).expect("valid");
        panic!("{report:#?}");
    }
});

/// A point of a small lattice, so that centres often repeat or share a circle. Some are nudged
/// off it by `2^-1` to `2^-64`, which turns a tie into a near tie.
fn centre(lattice: [u8; 3], nudge: u8) -> [f64; 3] {
    let mut centre = lattice.map(|byte| f64::from(byte % 7) - 3.0);
    if centre == [0.0; 3] {
        centre[2] = -1.0;
    }
    if nudge >= 192 {
        centre[usize::from(lattice[0] % 3)] += 0.5_f64.powi(i32::from(nudge - 191));
    }
    centre
}

fn circles(centres: &[[f64; 3]], radii: &[f64]) -> Circles {
    Circles::Sites {
        centres: Coordinates::Cartesian(centres.to_vec()),
        radii: Some(radii.to_vec()),
    }
}
