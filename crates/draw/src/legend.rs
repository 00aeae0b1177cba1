//! The legend, as SVG elements. The page embeds the same ones.

use std::io::{self, Write};

use crate::colour::{
    self, CIRCLE, Colour, EDGE, INFINITE, INK, MARKED, OUTSIDE, OVERLAY, PLAIN, RIM, Scale,
};
use crate::figure::Figure;
use crate::text::{escape, width, wrap};

const SIZE: f64 = 13.0;
const LINE: f64 = 20.0;
const SYMBOL: f64 = 28.0;
const RAMP_STEPS: u32 = 48;

/// Draws the legend from the origin, no wider than `room`, and returns its height.
/// `circles` is the caption for the circles, if there are any.
pub(crate) fn write_legend(
    out: &mut dyn Write,
    figure: &Figure,
    room: f64,
    circles: &str,
) -> io::Result<f64> {
    writeln!(out, r#"<g font-size="{SIZE}" fill="{INK}">"#)?;
    let mut y = 0.0;
    if figure.scene.errors.is_some() {
        let unit = if figure.scene.planar { "the file's units" } else { "radians" };
        y = write_lines(out, &format!("{} ({unit})", figure.scene.error_label), 0.0, y, room)?;
    }
    if let Some(scale) = figure.scale {
        write_ramp(out, scale, y, room.min(480.0))?;
        y += 44.0;
    }
    let (mut x, mut bottom) = (0.0, y);
    for (symbol, label) in keys(figure, circles) {
        let needs = SYMBOL + width(&label, SIZE);
        if x > 0.0 && x + needs > room {
            (x, y) = (0.0, bottom);
        }
        writeln!(out, r#"<g transform="translate({x} {y})" fill="none">{symbol}</g>"#)?;
        bottom = write_lines(out, &label, x + SYMBOL, y, room - SYMBOL)?.max(y + LINE) + 2.0;
        x += needs.ceil() + 14.0;
    }
    writeln!(out, "</g>")?;
    Ok(bottom)
}

fn write_lines(out: &mut dyn Write, text: &str, x: f64, mut y: f64, room: f64) -> io::Result<f64> {
    for line in wrap(text, SIZE, room) {
        writeln!(out, r#"<text x="{x}" y="{}">{}</text>"#, y + 13.0, escape(&line))?;
        y += LINE;
    }
    Ok(y)
}

fn write_ramp(out: &mut dyn Write, scale: Scale, y: f64, length: f64) -> io::Result<()> {
    write!(out, r#"<g transform="translate(0 {y})">"#)?;
    for step in 0..RAMP_STEPS {
        // Each step runs to the end, under the later ones, so that no seams show.
        let x = length * f64::from(step) / f64::from(RAMP_STEPS);
        let fill = colour::ramp((f64::from(step) + 0.5) / f64::from(RAMP_STEPS));
        write!(out, r#"<path d="M{x:.1} 0H{length}v12H{x:.1}" fill="{fill}"/>"#)?;
    }
    let decades = scale.high - scale.low;
    let stride = (f64::from(decades) * 58.0 / length).ceil() as i32;
    for exponent in scale.low..=scale.high {
        let x = length * scale.position(f64::from(exponent));
        write!(out, r#"<path d="M{x:.1} 12v4" stroke="{INK}"/>"#)?;
        let (from_low, from_high) = (exponent - scale.low, scale.high - exponent);
        let anchor = match (from_low, from_high) {
            (0, _) => "start",
            (_, 0) => "end",
            _ if from_low % stride == 0 && from_high >= stride => "middle",
            _ => continue,
        };
        let below = if from_low == 0 && scale.clamped { "≤" } else { "" };
        write!(
            out,
            r#"<text x="{x:.1}" y="29" font-size="11" text-anchor="{anchor}">{below}1e{exponent}</text>"#
        )?;
    }
    writeln!(out, "</g>")
}

/// A symbol and a label for each thing that the picture holds.
fn keys(figure: &Figure, circles: &str) -> Vec<(String, String)> {
    let scene = figure.scene;
    let swatch = |fill: Colour, stroke: Colour, width: f64| {
        format!(
            r#"<path d="M2 2h19v13H2z" fill="{fill}" stroke="{stroke}" stroke-width="{width}"/>"#
        )
    };
    let line = |d: &str, stroke: Colour| {
        format!(r#"<path d="{d}" stroke="{stroke}" stroke-width="1.6"/>"#)
    };
    let has_error = |error: f64| scene.errors.as_ref().is_some_and(|all| all.contains(&error));
    let mut keys = Vec::new();
    if has_error(0.0) {
        keys.push((swatch(PLAIN, EDGE, 0.6), "zero".into()));
    }
    if has_error(f64::INFINITY) {
        keys.push((swatch(INFINITE, EDGE, 0.6), "infinite".into()));
    }
    if !scene.marked.is_empty() {
        let fill = if scene.errors.is_some() { PLAIN } else { MARKED };
        let label =
            if scene.overlay.is_some() { "cells that differ" } else { "named by the proof" };
        keys.push((swatch(fill, INK, 1.8), label.into()));
    }
    if let Some(cell) = figure.worst() {
        let ring = format!(r#"<circle cx="11" cy="9" r="7" stroke="{INK}" stroke-width="1.6"/>"#);
        let rank = if scene.errors.is_some() { "worst" } else { "first" };
        keys.push((ring, format!("{rank}: cell {cell}")));
    }
    if scene.arrows.iter().any(|arrow| arrow.velocity != [0.0; 3]) {
        keys.push((line("M1 9h20m-6-4l6 4-6 4", INK), "motion (exaggerated)".into()));
    }
    if figure.partial {
        let rim = format!(r#"<path d="M1 9h20" stroke="{RIM}" stroke-width="3.5"/>"#);
        keys.push((rim, "rim".into()));
        keys.push((swatch(OUTSIDE, OUTSIDE, 0.6), "outside the mesh".into()));
    }
    if !scene.circles.is_empty() {
        let symbol = format!(
            r#"<circle cx="11" cy="9" r="7" stroke="{CIRCLE}"/><circle cx="11" cy="9" r="1.6" fill="{CIRCLE}"/>"#
        );
        keys.push((symbol, circles.into()));
    }
    if let Some(overlay) = &scene.overlay {
        keys.push((line("M1 9h20", EDGE), "audited edges".into()));
        keys.push((line("M1 9h20", OVERLAY), overlay.label.clone()));
    }
    keys
}
