//! Snapping and welding move no vertex farther than they say, whatever the floats.

#![no_main]

use laguerre_exact_core::{Ray, Vector, VertexId};
use laguerre_float_front::{Bits, Coordinates, FloatMesh, Snapped};
use laguerre_fuzz::{Dice, count, make, run, show, slow};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, snap));

fn snap(dice: &mut Dice) {
    let bits = dice.pick(&[53, 53, 53, 4, 24, 52, 54, 200]);
    show("bits", bits);
    if dice.one_in(8) { one_mesh(dice, bits) } else { one_vertex(dice, bits) }
}

/// The direction of a vertex, to far more places than the grid has.
fn direction(coordinates: &Coordinates, vertex: VertexId, bits: u32) -> Option<Vector> {
    coordinates.precise_direction(vertex, bits.max(53) + 64)
}

fn grid(bits: u32) -> Bits {
    Bits::new(bits).expect("it is in range")
}

fn one_vertex(dice: &mut Dice, bits: u32) {
    let coordinates = make::any_coordinates(dice);
    show("vertex", format_args!("{coordinates:?}"));
    match (coordinates.snap(grid(bits)), direction(&coordinates, VertexId(0), bits)) {
        (Ok((points, bound)), Some(truth)) => {
            let point = Ray::from(points[0].clone());
            assert!(slow::is_within(point.vector(), &truth, bound), "it moved over {bound:e}");
            let step = 0.5_f64.powi(bits as i32);
            assert!(
                bound <= 3.0 * step + if bits > 53 { 0.0 } else { 2e-15 },
                "{bound:e} is loose"
            );
            count("vertex snapped");
        }
        (Err(_), None) => count("vertex refused"),
        (snapped, truth) => panic!("it snaps to {snapped:?}, but its direction is {truth:?}"),
    }
}

fn one_mesh(dice: &mut Dice, bits: u32) {
    let (draft, _) = make::diagram(dice, 7, 60);
    let jitter = dice.pick(&[0.0, 1e-16, 1e-14, 1e-10, 1e-6, 1e-5]);
    let (units, cells) = make::separate_cells(dice, &draft.units(), &draft.cells, jitter);
    let mesh = FloatMesh::new(make::floats(dice, &units), cells);
    show("mesh", format_args!("{mesh:?}"));
    let Ok(snapped) = Snapped::new(&mesh, grid(bits)) else { return count("mesh left open") };
    assert_eq!(snapped.surface().cells().len(), mesh.cells.len());
    for (before, after) in mesh.cells.iter().zip(snapped.surface().cells().iter()) {
        for &corner in before {
            let truth = direction(&mesh.coordinates, corner, bits).expect("it was snapped");
            let near = |vertex: &VertexId| {
                let ray = snapped.rays()[vertex.index()].vector();
                slow::is_within(ray, &truth, snapped.largest_move())
            };
            assert!(after.iter().any(near), "vertex {corner} moved too far");
        }
    }
    count("mesh welded");
}
