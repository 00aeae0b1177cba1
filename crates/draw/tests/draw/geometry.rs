//! The filled shapes are the cells.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use laguerre_draw::{Overlay, Projection, Scene};
use proptest::prelude::*;

use crate::meshes::{self, at, holds, true_area, turned};
use crate::picture::{PROJECTIONS, Point, Shape, panels, samples, unmap};

fn painters(shapes: &[Shape], point: Point) -> Vec<usize> {
    shapes.iter().filter_map(|shape| shape.cell.filter(|_| shape.paints(point))).collect()
}

fn check_tiling(scene: &Scene) {
    for projection in PROJECTIONS {
        for shapes in panels(scene, projection) {
            let total: f64 = shapes.iter().filter(|s| s.cell.is_some()).map(Shape::share).sum();
            assert!((total - 1.0).abs() < 2e-3, "{projection:?} fills {total} of {scene:?}");
            // Two cells may round their shared edge differently where it meets the rim.
            let faults = samples().filter(|&point| painters(&shapes, point).len() != 1).count();
            assert!(faults <= 1, "{projection:?} has {faults} gaps or overlaps in {scene:?}");
        }
    }
    for shape in &panels(scene, Projection::EqualArea)[0] {
        if let Some(cell) = shape.cell {
            let (drawn, truth) = (shape.share(), true_area(scene, cell) / (4.0 * PI));
            assert!(
                (drawn - truth).abs() < 2e-3,
                "cell {cell}: {drawn}, not {truth}, in {scene:?}"
            );
        }
    }
}

/// Facing each cell in turn lays edges along the horizon, and quarter turns lay them on the seam.
#[test]
fn cells_in_special_position_tile_each_panel_with_their_true_areas() {
    let quarter = FRAC_PI_2;
    for scene in meshes::all() {
        for angles in [[0.0; 3], [PI, 0.0, 0.0], [0.0, quarter, 0.0], [quarter, quarter, quarter]] {
            for cell in 0..scene.cells.len().min(4) {
                let mut scene =
                    if angles == [0.0; 3] { scene.clone() } else { turned(scene.clone(), angles) };
                scene.marked = vec![cell as u32];
                check_tiling(&scene);
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn cells_in_any_position_tile_each_panel_with_their_true_areas(
        angles in prop::array::uniform3(0.0..TAU),
    ) {
        for scene in meshes::all() {
            check_tiling(&turned(scene, angles));
        }
    }

    #[test]
    fn each_point_of_the_map_shows_the_cell_that_holds_it(angles in prop::array::uniform3(0.0..TAU)) {
        for scene in meshes::convex() {
            let scene = turned(scene, angles);
            let map = &panels(&scene, Projection::EqualArea)[0];
            let wrong = samples().filter(|&point| {
                !painters(map, point).iter().any(|&cell| holds(&scene, cell, unmap(point)))
            });
            // A sample may fall between an edge and the polyline that stands for it.
            prop_assert!(wrong.count() <= 3);
        }
    }
}

#[test]
fn the_front_faces_the_worst_cell_with_north_up_and_east_right() {
    // Three rows of twelve: cell 17 is on the equator, and cell 23 is opposite.
    let mut scene = meshes::grid(12, 3);
    let mut errors = vec![1e-9; scene.cells.len()];
    errors[17] = 1e-3;
    scene.errors = Some(errors);
    scene.marked = vec![3];
    let sides = panels(&scene, Projection::Hemispheres);
    let seen =
        |side: usize| [[0.0, 0.0], [0.5, 0.0], [0.0, 0.6]].map(|p| painters(&sides[side], p));
    assert_eq!(seen(0), [[17], [18], [29]]);
    assert_eq!(seen(1), [[23], [12], [35]]);
}

#[test]
fn a_sliver_turned_over_by_rounding_does_not_take_the_sphere() {
    let mut scene = meshes::octahedron();
    scene.vertices.extend([at(10.0, 0.0), at(11.0, 1e-14), at(12.0, 0.0)]);
    scene.cells.push(vec![6, 7, 8]);
    for projection in PROJECTIONS {
        let shapes = panels(&scene, projection).into_iter().flatten();
        let filled: f64 = shapes.filter(|s| s.cell == Some(8)).map(|s| s.share().abs()).sum();
        assert!(filled < 1e-4, "{filled}");
    }
}

fn audited(mut scene: Scene) -> Scene {
    let (vertices, cells) = (scene.vertices.clone(), scene.cells.clone());
    scene.overlay = Some(Overlay { vertices, cells, label: "true".into() });
    scene
}

#[test]
fn an_audit_fills_the_same_cells_in_either_winding() {
    let sound = turned(meshes::grid(7, 3), [0.3, 0.5, 0.7]);
    let mut mixed = audited(sound.clone());
    mixed.cells.iter_mut().step_by(2).for_each(|cell| cell.reverse());
    for projection in PROJECTIONS {
        for (a, b) in panels(&sound, projection).iter().zip(panels(&mixed, projection)) {
            assert!(samples().all(|point| painters(a, point) == painters(&b, point)));
            assert!(b.last().is_some_and(|top| top.class == "overlay"));
        }
    }
}

#[test]
fn stray_cells_in_an_audit_do_not_bury_the_sound_ones() {
    let mut scene = audited(meshes::grid(12, 6));
    let sound = scene.cells.len();
    scene.cells.extend((0..200).map(|i| [0, 29, 41, 67].map(|v| (v * (i + 1) + i) % 84).to_vec()));
    scene.cells.extend([vec![], vec![5], vec![5, 5, 5], vec![0, 78]]);
    let map = &panels(&scene, Projection::EqualArea)[0];
    let on_top = samples().filter(|&p| painters(map, p).last().is_some_and(|&cell| cell < sound));
    assert!(on_top.count() > 300);
    assert!(map.iter().filter(|s| s.cell.is_some()).map(|s| s.share().abs()).sum::<f64>() < 2.01);
}
