//! Uses the page in headless Chromium, with real input events.

use std::time::Instant;

use laguerre_draw::{Arrow, Circle, Overlay, Projection, Scene};
use serde_json::json;

use crate::chromium::Chromium;
use crate::meshes::{self, Vector, at, holds, turned};
use crate::picture::{Point, html, panels, samples};

/// The globe's radius at the start, in a window 800 pixels high.
const RADIUS: f64 = 368.0;

/// Points are in pixels right of and below the middle of the canvas.
struct Page {
    browser: Chromium,
    middle: Point,
}

impl Page {
    fn open(scene: &Scene) -> Self {
        let mut page =
            Self { browser: Chromium::open(&html(scene), [1283, 800]), middle: [0.0; 2] };
        page.middle = page.middle_of("globe");
        page
    }

    fn middle_of(&mut self, id: &str) -> Point {
        let b = format!("document.getElementById('{id}').getBoundingClientRect()");
        let middle = format!("[{b}.x + {b}.width / 2, {b}.y + {b}.height / 2]");
        serde_json::from_value(self.browser.evaluate(&middle)).unwrap()
    }

    fn text(&mut self, id: &str) -> String {
        let text = self.browser.evaluate(&format!("document.getElementById('{id}').textContent"));
        text.as_str().unwrap().into()
    }

    fn mouse(&mut self, kind: &str, button: &str, [x, y]: Point, wheel: f64) {
        let event = json!({
            "type": kind, "x": self.middle[0] + x, "y": self.middle[1] + y,
            "button": button, "clickCount": 1, "deltaX": 0, "deltaY": wheel,
        });
        self.browser.call("Input.dispatchMouseEvent", event);
    }

    fn cell(&mut self) -> Option<usize> {
        self.text("cell").split([' ', ',']).nth(1).map(|number| number.parse().unwrap())
    }

    fn hover(&mut self, point: Point) -> Option<usize> {
        self.mouse("mouseMoved", "none", point, 0.0);
        self.cell()
    }

    fn drag(&mut self, from: Point, to: Point) {
        self.mouse("mousePressed", "left", from, 0.0);
        self.mouse("mouseMoved", "left", to, 0.0);
        self.mouse("mouseReleased", "left", to, 0.0);
    }

    fn click(&mut self, id: &str) {
        let [x, y] = self.middle_of(id);
        let point = [x - self.middle[0], y - self.middle[1]];
        self.drag(point, point);
    }

    fn press(&mut self, key: &str) {
        self.browser.call("Input.dispatchKeyEvent", json!({"type": "keyDown", "key": key}));
    }

    fn touch(&mut self, kind: &str, fingers: &[Point]) {
        let points: Vec<_> = (0..)
            .zip(fingers)
            .map(
                |(id, p)| json!({"id": id, "x": self.middle[0] + p[0], "y": self.middle[1] + p[1]}),
            )
            .collect();
        self.browser.call("Input.dispatchTouchEvent", json!({"type": kind, "touchPoints": points}));
    }

    fn colour(&mut self, [x, y]: Point) -> [u8; 3] {
        // Chromium logs a warning if the page's own canvas is read twice, so this reads a copy.
        let read = format!(
            "((canvas, copy) => {{
                copy.drawImage(canvas, -Math.floor(canvas.width / 2 + {x}), -Math.floor(canvas.height / 2 + {y}));
                return [...copy.getImageData(0, 0, 1, 1).data].slice(0, 3);
            }})(document.getElementById('globe'), new OffscreenCanvas(1, 1).getContext('2d'))"
        );
        serde_json::from_value(self.browser.evaluate(&read)).unwrap()
    }

    /// Asserts that the cells of a lake fill the view, upright, with a rim and nothing beyond.
    fn shows_the_lake(&mut self) {
        let (rim, outside) = ([0x12, 0x8a, 0x52], [0xc2, 0xd2, 0xc4]);
        for (cell, [x, y]) in [(0, [-1.0, 1.0]), (2, [1.0, 1.0]), (7, [0.0, -1.0])] {
            assert_eq!(self.hover([x, y].map(|it| it * (RADIUS - 6.0))), Some(cell));
        }
        for point in [[RADIUS + 6.0, 0.0], [0.0, 0.0]] {
            assert_eq!((self.hover(point), self.colour(point)), (None, outside));
        }
        assert_eq!([RADIUS, RADIUS / 3.0].map(|y| self.colour([0.0, y])), [rim; 2]);
        assert_ne!(self.colour([RADIUS / 3.0, 0.7 * RADIUS]), rim);
    }

    /// Asserts that no script failed, and that nothing was fetched but the page.
    fn close(self) {
        for kind in ["Runtime.exceptionThrown", "Log.entryAdded"] {
            assert!(self.browser.events(kind).is_empty(), "{:?}", self.browser.events(kind));
        }
        let requests = self.browser.events("Network.requestWillBeSent");
        let urls: Vec<_> = requests.iter().filter_map(|r| r["request"]["url"].as_str()).collect();
        assert!(matches!(urls[..], [url] if url.ends_with("/page.html")), "{urls:?}");
    }
}

/// Cells 10° across, in rows of 36. The worst is on the equator, and the next is far from it.
fn graded_grid() -> Scene {
    let mut scene = meshes::grid(36, 15);
    let mut errors = vec![1e-9; scene.cells.len()];
    (errors[WORST], errors[100]) = (2.5e-4, 1e-5);
    scene.errors = Some(errors);
    scene
}

const WORST: usize = 7 * 36 + 20;

/// The point at a place in the disc, when a scene with no worst cell has just opened.
fn seen_at([x, y]: Point) -> Vector {
    let (right, up, out) = (at(110.0, 0.0), at(200.0, 65.0), at(20.0, 25.0));
    let z = (1.0 - x * x - y * y).sqrt();
    [0, 1, 2].map(|axis| x * right[axis] + y * up[axis] + z * out[axis])
}

#[test]
#[ignore = "needs Chromium"]
fn hovering_names_the_cell_under_the_pointer() {
    for scene in meshes::convex() {
        let scene = turned(scene, [0.4, 1.1, 2.0]);
        let mut page = Page::open(&scene);
        for [x, y] in samples().step_by(17) {
            let pixel = [x * RADIUS, -y * RADIUS].map(|p| p.floor() + 0.5);
            let point = seen_at([pixel[0] / RADIUS, -pixel[1] / RADIUS]);
            let cell = page.hover(pixel).expect("a gap");
            assert!(holds(&scene, cell, point), "cell {cell} at {pixel:?} in {scene:?}");
        }
        assert_eq!(page.hover([RADIUS + 3.0, 0.0]), None);
        page.close();
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_and_the_svg_agree_on_cells_that_are_not_convex() {
    for scene in meshes::all().into_iter().skip(meshes::convex().len()) {
        let front = &panels(&scene, Projection::Hemispheres)[0];
        let mut page = Page::open(&scene);
        for [x, y] in samples().step_by(17) {
            let pixel = [x * RADIUS, -y * RADIUS].map(|p| p.floor() + 0.5);
            let shape = front.iter().find(|s| s.paints([pixel[0] / RADIUS, -pixel[1] / RADIUS]));
            assert_eq!(page.hover(pixel), shape.unwrap().cell, "at {pixel:?} in {scene:?}");
        }
        page.close();
    }
}

#[test]
#[ignore = "needs Chromium"]
fn an_audit_of_broken_cells_draws_at_every_zoom() {
    let mut scene = graded_grid();
    let (vertices, cells) = (scene.vertices.clone(), scene.cells.clone());
    scene.circles =
        [0.0, 1e-11, 0.1, 2.0].map(|radius| Circle { centre: at(205.0, 0.0), radius }).into();
    scene.arrows = vertices.iter().map(|&at| Arrow { at, velocity: [1.0, 2.0, 3.0] }).collect();
    scene.overlay = Some(Overlay { vertices, cells, label: "true".into() });
    scene.cells[WORST].reverse();
    // An empty cell, a point, an edge between antipodes, and a tangle.
    scene.cells.splice(..4, [vec![], vec![7], vec![0, 558], vec![0, 300, 140, 500, 20]]);
    let mut page = Page::open(&scene);
    for _ in 0..12 {
        page.mouse("mouseWheel", "none", [0.0, 0.0], -600.0);
        assert_eq!(page.hover([0.0, 0.0]), Some(WORST));
    }
    page.close();
}

#[test]
#[ignore = "needs Chromium"]
fn the_mouse_drags_zooms_and_jumps() {
    let mut page = Page::open(&graded_grid());
    assert_eq!(page.hover([0.0, 0.0]), Some(WORST));
    assert_eq!(page.text("cell"), "cell 272, error 2.50e-4 rad (1.59 km on Earth)");

    page.drag([0.0, 0.0], [126.0, 0.0]);
    assert_eq!(page.hover([126.0, 0.0]), Some(WORST));
    assert_eq!(page.hover([0.0, 0.0]), Some(WORST - 2));

    page.mouse("mouseWheel", "none", [126.0, 0.0], -800.0);
    assert_eq!(page.hover([126.0, 0.0]), Some(WORST));
    assert_eq!(page.hover([-150.0, 200.0]), Some(WORST));

    page.click("home");
    page.drag([-300.0, 0.0], [300.0, 100.0]);
    assert_ne!(page.hover([0.0, 0.0]), Some(WORST));
    for (button, cell) in [("worst", WORST), ("next", 100)] {
        page.click(button);
        assert_eq!(page.cell(), Some(cell));
        assert_eq!(page.hover([0.0, 0.0]), Some(cell));
    }
    page.close();
}

#[test]
#[ignore = "needs Chromium"]
fn keys_and_fingers_do_the_same() {
    let mut page = Page::open(&graded_grid());
    for (key, cell) in [("ArrowRight", WORST + 1), ("ArrowUp", WORST + 37), ("w", WORST)] {
        page.press(key);
        assert_eq!(page.cell(), Some(cell), "{key}");
    }
    page.press("0");
    page.press("+");
    assert_eq!(page.hover([126.0, 0.0]), Some(WORST + 1));
    page.press("-");
    assert_eq!(page.hover([126.0, 0.0]), Some(WORST + 2));

    page.touch("touchStart", &[[0.0, 0.0]]);
    page.touch("touchMove", &[[-126.0, 0.0]]);
    page.touch("touchEnd", &[]);
    assert_eq!(page.cell(), Some(WORST));
    assert_eq!(page.hover([0.0, 0.0]), Some(WORST + 2));

    page.touch("touchStart", &[[-20.0, 0.0], [20.0, 0.0]]);
    page.touch("touchMove", &[[-200.0, 0.0], [200.0, 0.0]]);
    page.touch("touchEnd", &[]);
    assert_eq!(page.hover([200.0, 0.0]), Some(WORST + 2));
    page.close();
}

#[test]
#[ignore = "needs Chromium"]
fn a_cell_a_metre_wide_can_be_found_and_told_from_its_neighbour() {
    let half = (0.5 / 6.371e6_f64).to_degrees();
    let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
    let mut scene = meshes::two_sides(corners.map(|(x, y)| at(77.0 + x * half, y * half)).into());
    scene.marked = vec![0];
    let mut page = Page::open(&scene);
    assert_eq!(page.hover([5.0, 5.0]), Some(1));
    page.click("worst");
    // The corners are now a quarter of the globe's first radius from the middle.
    let edge = RADIUS / 4.0 / 2.0_f64.sqrt();
    assert_eq!(page.hover([edge - 2.0, 0.0]), Some(0));
    assert_eq!(page.hover([edge + 2.0, 0.0]), Some(1));
    page.drag([0.0, 0.0], [0.0, 200.0]);
    assert_eq!(page.hover([0.0, 202.0 - edge]), Some(0));
    assert_eq!(page.hover([0.0, 198.0 - edge]), Some(1));
    page.close();
}

#[test]
#[ignore = "needs Chromium"]
fn a_region_opens_zoomed_with_its_rim() {
    for (longitude, latitude, size) in [(180.0, -40.0, 0.05), (0.0, 90.0, 1e-7)] {
        let mut scene = meshes::lake(longitude, latitude, size);
        scene.circles = vec![Circle { centre: at(longitude, latitude - 60.0), radius: 1.0 }];
        let mut page = Page::open(&scene);
        page.shows_the_lake();
        page.mouse("mouseWheel", "none", [90.0, 0.0], 9000.0);
        assert_eq!(page.colour([RADIUS, 0.0]), [255; 3]);
        page.press("0");
        page.shows_the_lake();
        page.close();
    }
}

#[test]
#[ignore = "needs Chromium"]
fn a_plane_stays_upright_and_never_becomes_a_globe() {
    let mut page = Page::open(&meshes::planar_lake());
    page.shows_the_lake();
    page.click("worst");
    assert_eq!(page.text("cell"), "cell 0, error 2.50e+2 in the file's units");
    assert_eq!([[120.0, 0.0], [0.0, -120.0]].map(|point| page.hover(point)), [Some(1), Some(3)]);
    page.mouse("mouseWheel", "none", [0.0, 0.0], 9000.0);
    assert_eq!(page.text("view"), "x to the right, y up; magnified 0.333×");
    // However far it is dragged, the mesh stays in view.
    (0..5).for_each(|_| page.drag([-300.0, 0.0], [300.0, 0.0]));
    assert!(page.hover([RADIUS - 80.0, 0.0]).is_some());
    page.close();
}

#[test]
#[ignore = "needs Chromium"]
fn a_hostile_title_stays_text() {
    let hostile = "</title></script><img src=x onerror=\"window.ran=1\"><!--<script>";
    let mut scene = graded_grid();
    scene.title = hostile.into();
    scene.verdict = hostile.into();
    scene.facts = vec![hostile.into()];
    scene.error_label = hostile.into();
    let mut page = Page::open(&scene);
    for id in ["title", "verdict", "facts"] {
        assert_eq!(page.text(id), hostile);
    }
    let state = page.browser.evaluate("[document.title, document.images.length, 'ran' in window]");
    assert_eq!(state, json!([hostile, 0, false]));
    assert_eq!(page.hover([0.0, 0.0]), Some(WORST));
    page.close();
}

#[test]
#[ignore = "needs Chromium"]
fn a_hundred_thousand_cells_stay_usable() {
    let mut scene = meshes::grid(400, 250);
    scene.errors = Some((0..100_002).map(|cell| 1e-9 * f64::from(cell % 60_123)).collect());
    let start = Instant::now();
    let (mut page, opening) = (Page::open(&scene), start.elapsed());
    let frames = page.browser.evaluate(
        "await (async () => {
            const times = [];
            for (let i = 0; i < 41; i++) {
                const start = performance.now();
                dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowLeft' }));
                await new Promise(requestAnimationFrame);
                times.push(performance.now() - start);
            }
            return times.sort((a, b) => a - b);
        })()",
    );
    let median = frames[20].as_f64().unwrap();
    println!("written and opened in {opening:.1?}; median frame {median:.0} ms");
    // Far above the usual time, so that a busy machine passes and a slower method does not.
    assert!(median < 500.0, "{median} ms");
    page.click("worst");
    assert_eq!(page.hover([0.0, 0.0]), Some(60_122));
    page.close();
}
