//! Meshes that cover part of the sphere, or lie in a plane.

use laguerre_draw::{Arrow, Circle, Overlay, Projection, Scene};

use crate::meshes::{self, at, lake, planar_lake, turned};
use crate::picture::{PROJECTIONS, Point, Shape, panels, samples, svg};

/// Half the width and half the height of a square mesh's panel, and half the mesh, in pixels.
const RADII: [f64; 2] = [456.0, 300.0];
const HALF: f64 = 276.0;

fn zoomed(scene: &Scene) -> Vec<Shape> {
    let mut panels = panels(scene, Projection::Hemispheres);
    assert_eq!(panels.len(), 1);
    panels.remove(0)
}

/// The lines of a class, in pixels.
fn lines(shapes: &[Shape], class: &str) -> Vec<Vec<Point>> {
    let lines = shapes.iter().filter(|shape| shape.class == class).flat_map(|shape| &shape.lines);
    lines.map(|line| line.iter().map(|p| [p[0] * RADII[0], p[1] * RADII[1]]).collect()).collect()
}

/// The vertex of an upright lake that fills its panel, which must be within a pixel of the point.
fn vertex(point: Point) -> u32 {
    let [x, y] = point.map(|x| 1.5 * (x / HALF + 1.0));
    assert!([x, y].iter().all(|x| (x - x.round()).abs() < 1.5 / HALF), "{point:?}");
    (x.round() + 4.0 * y.round()) as u32
}

fn rim(scene: &Scene) -> Vec<[u32; 2]> {
    let ends = |line: &Vec<Point>| [vertex(line[0]), vertex(line[1])];
    let lines = lines(&zoomed(scene), "rim");
    let mut rim: Vec<_> = lines.iter().map(ends).map(|[a, b]| [a.min(b), a.max(b)]).collect();
    rim.sort_unstable();
    rim
}

fn assert_fills_the_panel_upright(scene: &Scene) {
    let shapes = zoomed(scene);
    assert_eq!(shapes.iter().filter(|shape| shape.cell.is_some()).count(), 8);
    for (shape, cell) in shapes.iter().filter_map(|shape| Some((shape, shape.cell?))) {
        let corners = shape.lines[0].iter().map(|p| vertex([p[0] * RADII[0], p[1] * RADII[1]]));
        assert_eq!(corners.collect::<Vec<_>>(), scene.cells[cell]);
    }
}

#[test]
fn the_rim_is_the_edges_that_one_cell_has() {
    let mut scene = lake(10.0, 50.0, 0.3);
    let across = [0, 1, 2, 5, 9, 12, 13, 14].map(|v| [v, v + 1]);
    let mut open = [across, [0, 4, 8, 5, 6, 3, 7, 11].map(|v| [v, v + 4])].concat();
    open.sort_unstable();
    assert_eq!(rim(&scene), open);

    let mut copies = scene.clone();
    for corner in copies.cells.iter_mut().flatten() {
        copies.vertices.push(scene.vertices[*corner as usize]);
        *corner = copies.vertices.len() as u32 - 1;
    }
    assert_eq!(rim(&copies), open);

    // Two cells that meet at a corner, and a lone one.
    scene.cells = [1, 3, 8].map(|cell| scene.cells[cell].clone()).into();
    assert_eq!(rim(&scene).len(), 12);
}

#[test]
fn a_region_fills_one_panel_wherever_and_however_small_it_is() {
    for place in [(10.0, 50.0), (180.0, -3.0), (-179.9, 0.0), (0.0, 90.0), (0.0, -90.0)] {
        for size in [0.6, 1e-3, 1e-7] {
            assert_fills_the_panel_upright(&lake(place.0, place.1, size));
        }
    }
}

#[test]
fn the_caption_gives_the_place_and_the_width() {
    let caption = "centred on 33.500000°S 151.250000°E, north up; the view spans 1.65e-5 rad (105 m on Earth)";
    let text = svg(&lake(151.25, -33.5, 1e-5), Projection::Hemispheres);
    assert!(text.contains(caption), "{text}");
    assert!(text.contains(">rim<") && text.contains(">outside the mesh<"));
    assert!(svg(&lake(0.0, 90.0, 0.1), Projection::Hemispheres).contains("longitude 0 down"));
}

#[test]
fn nothing_but_the_cells_sets_the_zoom_or_leaves_the_panel() {
    for size in [0.3, 1e-7] {
        let mut scene = lake(0.0, 0.0, size);
        scene.vertices.push(at(170.0, 0.0));
        let Scene { vertices, cells, .. } = meshes::octahedron();
        scene.overlay = Some(Overlay { vertices, cells, label: "true".into() });
        let circle = |centre, radius| Circle { centre, radius };
        scene.circles = vec![
            circle(at(1.0_f64.to_degrees(), 0.0), 1.0),
            circle(at(0.0, 0.0), (size / 4.0).atan()),
            circle(at(180.0, 0.0), 1.0),
        ];
        scene.arrows = vec![Arrow { at: at(0.0, 0.0), velocity: [0.0, 0.0, 1.0] }];
        assert_fills_the_panel_upright(&scene);

        let shapes = zoomed(&scene);
        let mut ends: Vec<_> = (lines(&shapes, "overlay").iter())
            .map(|line| [0, 1].map(|axis| (line[0][axis] + line[1][axis]).round() as i32))
            .collect();
        ends.sort_unstable();
        assert_eq!(ends, [[-456, 0], [0, -300], [0, 300], [456, 0]]);
        let [wide, small] = &lines(&shapes, "circles")[..] else { panic!("two circles show") };
        assert_eq!([wide[0], wide[wide.len() - 1]].map(|end| end[1].abs().round()), [300.0; 2]);
        assert!(wide.iter().any(|p| p[0].abs() < 1.0));
        assert!(small.iter().all(|p| (p[0].hypot(p[1]) - HALF / 2.0).abs() < 0.2));
        assert_eq!(lines(&shapes, "centres").len(), 1);
        assert!((lines(&shapes, "motion")[0][1][1] - 48.0).abs() < 0.2);
    }
}

#[test]
fn an_ocean_is_painted_on_its_cells_alone_in_either_winding() {
    for step in [2, 100] {
        let mut scene = turned(meshes::grid(7, 3), [0.4, 1.1, 2.0]);
        let whole = &panels(&scene, Projection::EqualArea)[0];
        scene.cells = scene.cells.into_iter().step_by(step).collect();
        scene.partial = true;
        scene.cells.iter_mut().step_by(2).for_each(|cell| cell.reverse());
        let map = &panels(&scene, Projection::EqualArea)[0];
        for point in samples() {
            let cell = |map: &[Shape]| map.iter().filter(|s| s.paints(point)).find_map(|s| s.cell);
            let kept = cell(whole).filter(|cell| cell % step == 0).map(|cell| cell / step);
            assert_eq!(cell(map), kept, "at {point:?}");
        }
        let views = if step == 2 { 2 } else { 1 };
        let text = svg(&scene, Projection::Hemispheres);
        assert_eq!(text.matches(r#"class="outside""#).count(), views);
    }
}

#[test]
fn a_plane_has_x_to_the_right_and_nothing_of_the_sphere() {
    assert_fills_the_panel_upright(&planar_lake());
    assert_eq!(rim(&planar_lake()).len(), 16);
    for projection in PROJECTIONS {
        let text = svg(&planar_lake(), projection);
        assert!(text.contains("error (the file's units)"));
        for word in ["°", "rad", "Earth", "ellipse", "longitude"] {
            assert!(!text.contains(word), "{word}");
        }
    }
}
