//! Assembles the page from its template, style, scripts and data.

mod data;

use std::io::{self, BufWriter, Write};

use crate::Scene;
use crate::figure::Figure;
use crate::legend::write_legend;
use crate::text::escape;

const LEGEND_WIDTH: f64 = 288.0;

const SCRIPT: &str = concat!(
    include_str!("data.js"),
    include_str!("camera.js"),
    include_str!("raster.js"),
    include_str!("trace.js"),
    include_str!("globe.js"),
    include_str!("symbols.js"),
    include_str!("gestures.js"),
    include_str!("page.js"),
);

/// Writes the scene as one HTML file that needs no network: a globe to drag and zoom, with each
/// cell's number and error under the pointer.
///
/// # Errors
///
/// The same as [`write_svg`](crate::write_svg).
pub fn write_html(out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
    let figure = Figure::new(scene)?;
    let mut legend = Vec::new();
    let legend_height =
        write_legend(&mut legend, &figure, LEGEND_WIDTH, "circles and their centres")?;
    let facts: Vec<_> =
        scene.facts.iter().map(|fact| format!("<li>{}</li>", escape(fact))).collect();
    let (surface, verb) = if scene.planar { ("Plane", "move") } else { ("Globe", "turn") };
    let mut out = BufWriter::new(out);
    write!(
        out,
        include_str!("page.html"),
        style = include_str!("page.css"),
        title = escape(&scene.title),
        verdict = escape(&scene.verdict),
        facts = facts.concat(),
        surface = surface,
        verb = verb,
        legend_width = LEGEND_WIDTH,
        legend_height = legend_height,
        legend = String::from_utf8_lossy(&legend),
        data = serde_json::to_string(&data::Data::new(&figure))?,
        script = SCRIPT,
    )?;
    out.flush()
}
