//! The numbers that `data.js` reads. No text goes this way, so nothing here needs escaping.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Serialize;

use laguerre::exact::Xyz;

use crate::colour::{CIRCLE, EDGE, INK, OUTSIDE, OVERLAY, RIM};
use crate::figure::{Figure, directions, edges};
use crate::sphere::towards;

/// Each `String` is a little-endian array in base 64.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Data {
    vertices: String,
    sizes: String,
    corners: String,
    edges: String,
    marked: String,
    marked_edges: String,
    rim: String,
    colours: String,
    errors: Option<String>,
    order: String,
    ranking: String,
    wide: Vec<Wide>,
    circles: String,
    arrows: String,
    overlay_vertices: String,
    overlay_edges: String,
    front: [[f64; 3]; 3],
    zoom: f64,
    spacing: f64,
    partial: bool,
    planar: bool,
    inks: Inks,
}

/// A cell too wide for the page to measure from its corners alone.
#[derive(Serialize)]
struct Wide {
    cell: usize,
    area: f64,
    moment: [f64; 3],
    centre: [f64; 3],
}

#[derive(Serialize)]
struct Inks {
    edge: [u8; 3],
    ink: [u8; 3],
    circle: [u8; 3],
    overlay: [u8; 3],
    rim: [u8; 3],
    outside: [u8; 3],
}

impl Data {
    pub fn new(figure: &Figure) -> Self {
        let scene = figure.scene;
        let front = figure.front();
        let marked_cells = scene.marked.iter().map(|&cell| &scene.cells[cell as usize]);
        let wide = figure.regions.iter().enumerate().filter(|(_, region)| !region.narrow);
        Self {
            vertices: points(figure.vertices.iter().copied()),
            sizes: integers(scene.cells.iter().map(|cell| cell.len() as u32)),
            corners: integers(scene.cells.iter().flatten().copied()),
            edges: integers(edges(&scene.cells).into_iter().flatten()),
            marked: integers(scene.marked.iter().copied()),
            marked_edges: integers(edges(marked_cells).into_iter().flatten()),
            rim: integers(figure.rim().into_iter().flatten()),
            colours: bytes((0..scene.cells.len()).flat_map(|cell| figure.colour(cell).0)),
            errors: scene.errors.as_ref().map(|errors| floats(errors.iter().copied())),
            order: integers(figure.painting_order().into_iter().map(|cell| cell as u32)),
            ranking: integers(figure.ranking.iter().map(|&cell| cell as u32)),
            wide: wide
                .map(|(cell, region)| Wide {
                    cell,
                    area: region.area,
                    moment: region.moment.0,
                    centre: region.centre.0,
                })
                .collect(),
            circles: floats(scene.circles.iter().flat_map(|circle| {
                let Xyz([x, y, z]) = towards(circle.centre);
                [x, y, z, circle.radius]
            })),
            arrows: points(figure.motion().into_iter().flat_map(|(at, velocity)| [at, velocity])),
            overlay_vertices: points(scene.overlay.iter().flat_map(|o| directions(&o.vertices))),
            overlay_edges: integers(scene.overlay.iter().flat_map(|o| edges(&o.cells)).flatten()),
            front: [front.right, front.up, front.out].map(|it| it.0),
            // The box's half-width is a tangent, and the page's view shows the sine.
            zoom: figure
                .window
                .map_or(1.0, |it| libm::hypot(1.0, 1.0 / it.half[0].max(it.half[1]))),
            spacing: figure.spacing(),
            partial: figure.partial,
            planar: scene.planar,
            inks: Inks {
                edge: EDGE.0,
                ink: INK.0,
                circle: CIRCLE.0,
                overlay: OVERLAY.0,
                rim: RIM.0,
                outside: OUTSIDE.0,
            },
        }
    }
}

fn points(values: impl Iterator<Item = Xyz>) -> String {
    floats(values.flat_map(|it| it.0))
}

fn floats(values: impl Iterator<Item = f64>) -> String {
    bytes(values.flat_map(f64::to_le_bytes))
}

fn integers(values: impl Iterator<Item = u32>) -> String {
    bytes(values.flat_map(u32::to_le_bytes))
}

fn bytes(values: impl Iterator<Item = u8>) -> String {
    BASE64_STANDARD.encode(values.collect::<Vec<_>>())
}
