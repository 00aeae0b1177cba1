//! Colours, circles and arrows.

use laguerre_draw::{Arrow, Circle, Projection, Scene};

use crate::meshes::{self, at, cross, dot};
use crate::picture::{Point, panels, svg, unmap};

fn on_the_map(scene: &Scene, class: &str) -> Vec<Vec<Point>> {
    let shapes = panels(scene, Projection::EqualArea).remove(0);
    shapes.into_iter().filter(|shape| shape.class == class).flat_map(|shape| shape.lines).collect()
}

fn fills(scene: &Scene) -> Vec<String> {
    let shapes = panels(scene, Projection::EqualArea).remove(0);
    shapes.into_iter().filter(|shape| shape.cell.is_some()).map(|shape| shape.fill).collect()
}

#[test]
fn errors_are_coloured_on_a_log_scale_between_zero_and_infinity() {
    let mut scene = meshes::octahedron();
    scene.errors = Some(vec![0.0, 1e-8, 1e-6, 1e-4, f64::INFINITY, 0.0, 0.0, 0.0]);
    assert_eq!(fills(&scene)[..5], ["#eef2f6", "#fdf4b8", "#ee824e", "#8a2c84", "#3a384c"]);
    let text = svg(&scene, Projection::EqualArea);
    for label in ["1e-8", "1e-6", "1e-4", "zero", "infinite", "worst: cell 4"] {
        assert!(text.contains(&format!(">{label}<")), "{label}");
    }
}

#[test]
fn without_errors_the_marked_cells_stand_out() {
    let mut scene = meshes::octahedron();
    scene.marked = vec![6, 2];
    let fills = fills(&scene);
    assert_eq!((0..8).filter(|&cell| fills[cell] != fills[0]).collect::<Vec<_>>(), [2, 6]);
}

#[test]
fn circles_keep_their_radius_and_break_at_the_antimeridian() {
    for (centre, radius) in [(at(175.0, 10.0), 0.4), (at(0.0, 90.0), 0.7), (at(30.0, -20.0), 2.0)] {
        let mut scene = meshes::octahedron();
        scene.circles = vec![Circle { centre, radius }];
        let lines = on_the_map(&scene, "circles");
        assert!(lines.concat().len() > 20);
        for step in lines.iter().flat_map(|line| line.windows(2)) {
            let middle = [0, 1].map(|axis| (step[0][axis] + step[1][axis]) / 2.0);
            assert!((dot(unmap(middle), centre).acos() - radius).abs() < 0.01, "{step:?}");
        }
    }
}

#[test]
fn a_circle_of_radius_zero_is_a_dot() {
    let mut scene = meshes::octahedron();
    scene.circles = vec![Circle { centre: at(-70.0, 40.0), radius: 0.0 }];
    assert!(on_the_map(&scene, "circles").is_empty());
    assert!(dot(unmap(on_the_map(&scene, "centres")[0][0]), at(-70.0, 40.0)) > 0.99999);
}

#[test]
fn arrows_point_the_right_way_at_any_scale_and_are_thinned() {
    let eastward = |scale: f64| {
        let mut scene = meshes::octahedron();
        let places = (0..=3600).map(|i| at(f64::from(i) / 10.0 - 180.0, 0.0));
        scene.arrows =
            places.map(|at| Arrow { at, velocity: cross([0.0, 0.0, scale], at) }).collect();
        on_the_map(&scene, "motion")
    };
    let lines = eastward(1.0);
    assert!((2 * 25..2 * 70).contains(&lines.len()), "{}", lines.len());
    for shaft in lines.iter().step_by(2) {
        assert!((0.05..0.12).contains(&(shaft[1][0] - shaft[0][0])), "{shaft:?}");
        assert_eq!(shaft[1][1], shaft[0][1]);
    }
    assert_eq!(eastward(2.0_f64.powi(-900)), lines);
    assert_eq!(eastward(2.0_f64.powi(1000)), lines);
}

#[test]
fn eight_hundred_cells_fit_in_a_readme() {
    let size = svg(&meshes::grid(40, 20), Projection::Hemispheres).len();
    assert!(size < 120_000, "{size}");
}
