//! Bad scenes, hostile text, failing writers and repeatability.

use std::io::ErrorKind;

use laguerre_draw::{Arrow, Circle, Overlay, Projection, Scene, write_html, write_svg};

use crate::meshes;
use crate::picture::{PROJECTIONS, html, svg};

/// A scene with every feature.
fn full_scene() -> Scene {
    let mut scene = meshes::octahedron();
    let (vertices, cells) = (scene.vertices.clone(), scene.cells.clone());
    scene.vertices[1] = [0.28, 0.96, 0.0];
    scene.errors = Some(vec![0.0, 1e-9, 3e-4, f64::INFINITY, 0.0, 1e-7, 0.0, 0.0]);
    scene.marked = vec![2, 3];
    scene.circles = vec![Circle { centre: [0.6, 0.0, 0.8], radius: 0.3 }];
    scene.arrows = vec![Arrow { at: [0.0, 0.0, 1.0], velocity: [1.0, 2.0, 0.0] }];
    scene.overlay = Some(Overlay { vertices, cells, label: "true".into() });
    scene
}

#[test]
fn a_bad_scene_is_refused_by_name_and_nothing_is_written() {
    type Damage = fn(&mut Scene);
    let cases: [(&str, Damage); 15] = [
        ("vertex 2", |s| s.vertices[2][1] = f64::NAN),
        ("vertex 3", |s| s.vertices[3] = [0.0; 3]),
        ("vertex 0 is not a point of the plane", |s| s.planar = true),
        ("cell 1 names vertex 6", |s| s.cells[1][0] = 6),
        ("1 errors for 8 cells", |s| s.errors = Some(vec![0.0])),
        ("cell 0 has", |s| s.errors = Some(vec![f64::NAN; 8])),
        ("cell 0 has", |s| s.errors = Some(vec![-1.0; 8])),
        ("cell 8 is marked", |s| s.marked.push(8)),
        ("circle 0", |s| s.circles[0].radius = f64::INFINITY),
        ("circle 0", |s| s.circles[0].radius = -0.1),
        ("circle 0", |s| s.circles[0].centre[0] = f64::INFINITY),
        ("arrow 0", |s| s.arrows[0].velocity[0] = f64::NAN),
        ("arrow 0", |s| s.arrows[0].at = [0.0; 3]),
        ("overlay cell 0", |s| s.overlay.as_mut().unwrap().cells[0].push(u32::MAX)),
        ("overlay vertex 0", |s| s.overlay.as_mut().unwrap().vertices[0][0] = f64::NAN),
    ];
    for (message, damage) in cases {
        let mut scene = full_scene();
        damage(&mut scene);
        let mut out = Vec::new();
        let svg = write_svg(&mut out, &scene, Projection::Hemispheres);
        for error in [svg.unwrap_err(), write_html(&mut out, &scene).unwrap_err()] {
            assert_eq!(error.kind(), ErrorKind::InvalidInput);
            assert!(error.to_string().starts_with(message), "{error}");
        }
        assert!(out.is_empty());
    }
}

#[test]
fn extreme_scenes_give_finite_pictures() {
    let mut extreme = full_scene();
    extreme.vertices[0] = [f64::MAX, f64::MAX, 0.0];
    extreme.vertices[1] = [0.0, 5e-324, 0.0];
    extreme.cells[3] = vec![4, 5];
    extreme.cells[4] = vec![];
    extreme.errors = Some(vec![f64::MAX, 5e-324, -0.0, f64::INFINITY, 1.0, 0.0, 0.0, 0.0]);
    extreme.circles[0].radius = f64::MAX;
    extreme.arrows.push(Arrow { at: [1.0, 0.0, 0.0], velocity: [f64::MAX; 3] });
    extreme.arrows.push(Arrow { at: [1.0, 0.0, 0.0], velocity: [0.0; 3] });
    let mut point = Scene::new(vec![[0.0, 0.0, 1.0]], vec![vec![0], vec![], vec![0, 0, 0]]);
    (point.circles, point.arrows) = (extreme.circles.clone(), extreme.arrows.clone());
    let mut scenes = vec![extreme, point, Scene::new(vec![], vec![])];
    for (i, planar) in [(0, false), (1, false), (2, false), (1, true), (2, true)] {
        let mut scene = scenes[i].clone();
        (scene.partial, scene.planar) = (true, planar);
        scenes.push(scene);
    }
    for scene in scenes {
        for projection in PROJECTIONS {
            let text = svg(&scene, projection);
            roxmltree::Document::parse(&text).unwrap();
            assert!(!text.replace("infinite", "").contains("inf") && !text.contains("NaN"));
        }
        assert!(!html(&scene).contains("[null") && !html(&scene).contains(r#""zoom":null"#));
    }
}

#[test]
fn text_stays_text() {
    let hostile = "</script><img src=x>&\"]]>\0\u{1b}\n\u{202e}\u{ffff}é{title}";
    let shown = r#"</script><img src=x>&"]]>\u{0}\u{1b}\n\u{202e}\u{ffff}é{title}"#;
    let mut scene = full_scene();
    scene.title = hostile.into();
    scene.verdict = hostile.into();
    scene.facts = vec![hostile.into()];
    scene.error_label = hostile.into();
    scene.overlay.as_mut().unwrap().label = hostile.into();

    let text = svg(&scene, Projection::Hemispheres);
    let document = roxmltree::Document::parse(&text).unwrap();
    let lines = document.descendants().filter(|node| node.has_tag_name("text"));
    let all: String = lines.filter_map(|line| line.text()).collect();
    assert_eq!(all.matches(shown).count(), 5);

    let page = html(&scene);
    assert!(!page.contains("<img") && !page.contains(['\0', '\u{1b}', '\u{202e}']));
    assert_eq!(page.matches("</script>").count(), 2);
}

#[test]
fn a_full_disk_is_reported() {
    let svg = write_svg(&mut &mut [0; 100][..], &meshes::octahedron(), Projection::EqualArea);
    let page = write_html(&mut &mut [0; 100][..], &meshes::octahedron());
    assert_eq!([svg, page].map(|result| result.unwrap_err().kind()), [ErrorKind::WriteZero; 2]);
}

#[test]
fn the_same_scene_gives_the_same_bytes() {
    let draw = || (PROJECTIONS.map(|p| svg(&full_scene(), p)), html(&full_scene()));
    assert_eq!(draw(), std::thread::spawn(draw).join().unwrap());
}

/// A change to these sums alters every user's pictures, and must be meant.
#[test]
fn pictures_of_whole_meshes_keep_their_bytes() {
    let fnv = |sum: u32, byte| (sum ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    let mut plain = full_scene();
    plain.overlay = None;
    let sums = [plain, full_scene()]
        .map(|scene| PROJECTIONS.map(|p| svg(&scene, p).bytes().fold(0x811c_9dc5, fnv)));
    assert_eq!(sums, [[4103063654, 33637552], [709946762, 4280096555]]);
}
