//! Draws one panel, from the cells at the bottom to the ring round the worst one.

use std::io::{self, Write};

use laguerre::exact::Xyz;

use super::panel::{Panel, UNITS, View, path};
use crate::Scene;
use crate::colour::{CIRCLE, EDGE, INK, OUTSIDE, OVERLAY, RIM};
use crate::figure::{Figure, directions, edges};
use crate::sphere::{midway, towards};

/// With more circles than this, their centres are under six pixels apart.
const MOST_CIRCLES: usize = 10_000;
/// XML parsers limit the length of an attribute, so a long layer is split among several paths.
const PIECES_IN_A_PATH: usize = 500;
/// The least distance between the tails of two arrows, in pixels.
const ARROW_GAP: f64 = 14.0;
const SHORTEST_ARROW: f64 = 4.0;

pub(super) fn has_room_for_circles(scene: &Scene) -> bool {
    scene.circles.len() <= MOST_CIRCLES
}

pub(super) fn write_panel(out: &mut dyn Write, figure: &Figure, panel: &Panel) -> io::Result<()> {
    let scene = figure.scene;
    // The width of a typical cell, and a line that suits it, in pixels.
    let spacing = panel.scale() * figure.spacing();
    let pen = (spacing / 48.0).clamp(0.06, 0.9);
    let [x, y] = panel.centre;
    writeln!(
        out,
        r#"<g class="panel" transform="translate({x} {y}) scale({})" fill="none" stroke-linejoin="round" stroke-linecap="round">"#,
        1.0 / UNITS
    )?;
    if figure.partial {
        writeln!(out, "{}", panel.border(&format!(r#"class="outside" fill="{OUTSIDE}""#)))?;
    }
    let filled = figure.painting_order();
    write_cells(out, figure, &filled, panel, pen)?;
    if scene.overlay.is_some() || filled.len() < scene.cells.len() {
        let lines = edge_paths(panel, &figure.vertices, &edges(&scene.cells));
        write_lines(out, "edges", &stroke(EDGE, pen), &lines)?;
    }
    // The rim is the widest line, so that it shows on both sides of any drawn over it.
    let lines = edge_paths(panel, &figure.vertices, &figure.rim());
    write_lines(out, "rim", &stroke(RIM, (4.4 * pen).max(0.8)), &lines)?;
    let marked = edges(scene.marked.iter().map(|&cell| &scene.cells[cell as usize]));
    let lines = edge_paths(panel, &figure.vertices, &marked);
    write_lines(out, "marked", &stroke(INK, 2.6 * pen), &lines)?;
    if let Some(overlay) = &scene.overlay {
        let lines = edge_paths(panel, &directions(&overlay.vertices), &edges(&overlay.cells));
        write_lines(out, "overlay", &stroke(OVERLAY, 1.6 * pen), &lines)?;
    }
    if has_room_for_circles(scene) {
        write_circles(out, figure, panel, pen)?;
    }
    writeln!(out, "{}", panel.border(&stroke(EDGE, 1.2)))?;
    let arrows = arrow_paths(figure, panel, spacing.clamp(22.0, 48.0));
    write_lines(out, "halo", &stroke("#fff", 2.8), &arrows)?;
    write_lines(out, "motion", &stroke(INK, 1.2), &arrows)?;
    write_worst(out, figure, panel)?;
    writeln!(out, "</g>")
}

fn stroke(colour: impl std::fmt::Display, pixels: f64) -> String {
    format!(r#"stroke="{colour}" stroke-width="{:.1}""#, pixels * UNITS)
}

fn write_lines(out: &mut dyn Write, class: &str, style: &str, lines: &[String]) -> io::Result<()> {
    for chunk in lines.chunks(PIECES_IN_A_PATH) {
        writeln!(out, r#"<path class="{class}" {style} d="{}"/>"#, chunk.concat())?;
    }
    Ok(())
}

fn write_cells(
    out: &mut dyn Write,
    figure: &Figure,
    cells: &[usize],
    panel: &Panel,
    pen: f64,
) -> io::Result<()> {
    writeln!(out, "<g {}>", stroke(EDGE, pen))?;
    for &cell in cells {
        let polygons = panel.view.polygons(&figure.ring(cell), &figure.regions[cell]);
        if !polygons.is_empty() {
            let d: String = polygons.iter().map(|polygon| panel.path(polygon) + "z").collect();
            writeln!(out, r#"<path data-cell="{cell}" fill="{}" d="{d}"/>"#, figure.colour(cell))?;
        }
    }
    writeln!(out, "</g>")
}

fn edge_paths(panel: &Panel, vertices: &[Xyz], edges: &[[u32; 2]]) -> Vec<String> {
    let runs = edges.iter().flat_map(|edge| {
        let [a, b] = edge.map(|v| vertices[v as usize]);
        let stops = if a.dot(b) < 0.0 { vec![a, midway(a, b), b] } else { vec![a, b] };
        panel.view.runs(stops.windows(2).map(|arc| [arc[0], arc[1]]))
    });
    runs.map(|run| panel.path(&run)).collect()
}

fn write_circles(out: &mut dyn Write, figure: &Figure, panel: &Panel, pen: f64) -> io::Result<()> {
    let (mut rings, mut dots, mut widths) = (Vec::new(), Vec::new(), 0.0);
    let mut length = 0.0;
    for circle in &figure.scene.circles {
        let centre = towards(circle.centre);
        dots.extend(panel.view.find(centre).map(|point| panel.path(&[point])));
        if circle.radius > 0.0 {
            let runs = panel.view.circle(centre, circle.radius);
            rings.extend(runs.iter().map(|run| panel.path(run)));
            widths += libm::sin(circle.radius).abs();
            length += runs.iter().map(|run| panel.length(run)).sum::<f64>();
        }
    }
    // Circles far wider than their cells would bury them, so the more ink, the fainter it is.
    let inked_fraction = match panel.view {
        View::Disc(_) => widths * pen / (2.0 * panel.radii[1]),
        View::Window(_) => length * pen / (4.0 * panel.radii[0] * panel.radii[1]),
    };
    let faintest = if figure.partial { 0.02 } else { 0.08 };
    let opacity = (0.07 / inked_fraction).clamp(faintest, 0.85);
    let style = format!(r#"{} stroke-opacity="{opacity:.2}""#, stroke(CIRCLE, 1.3 * pen));
    write_lines(out, "circles", &style, &rings)?;
    write_lines(out, "centres", &stroke(CIRCLE, 4.5 * pen), &dots)
}

/// The fastest arrow is about `longest` pixels long. An arrow gives way to a faster one nearby.
fn arrow_paths(figure: &Figure, panel: &Panel, longest: f64) -> Vec<String> {
    const STEP: f64 = 1e-6;
    let mut tails: Vec<[f64; 2]> = Vec::new();
    let mut paths = Vec::new();
    let place = |v| panel.pixels(panel.view.project(v));
    for (at, velocity) in
        figure.motion().into_iter().filter(|(at, _)| panel.view.find(*at).is_some())
    {
        let [x, y] = place(at);
        // A step may cross the antimeridian in one direction, but not in both.
        let [ahead, behind] = [STEP, -STEP].map(|step| {
            let [to_x, to_y] = place(at + velocity * step);
            [to_x - x, to_y - y].map(|change| change / step * longest / panel.scale())
        });
        let length = |[dx, dy]: [f64; 2]| (dx * dx + dy * dy).sqrt();
        let [dx, dy] = if length(ahead) <= length(behind) { ahead } else { behind };
        let size = length([dx, dy]);
        if size < SHORTEST_ARROW || tails.iter().any(|t| length([t[0] - x, t[1] - y]) < ARROW_GAP) {
            continue;
        }
        tails.push([x, y]);
        let tip = [x + dx, y + dy];
        let head = (5.0 / size).min(0.5);
        let barb = |side: f64| [tip[0] - head * (dx + side * dy), tip[1] - head * (dy - side * dx)];
        paths.push(path([[x, y], tip]) + &path([barb(0.55), tip, barb(-0.55)]));
    }
    paths
}

/// A ring of fixed size, which finds the worst cell even if that is too small to see.
fn write_worst(out: &mut dyn Write, figure: &Figure, panel: &Panel) -> io::Result<()> {
    let centre = figure.worst().map(|cell| figure.regions[cell].centre);
    if let Some(point) = centre.and_then(|centre| panel.view.find(centre)) {
        let [x, y] = panel.pixels(point).map(|x| (x * UNITS).round() as i64);
        for style in [stroke("#fff", 3.6), stroke(INK, 1.6)] {
            writeln!(
                out,
                r#"<circle class="worst" cx="{x}" cy="{y}" r="{}" {style}/>"#,
                7.0 * UNITS
            )?;
        }
    }
    Ok(())
}
