//! Lays out the still picture: a heading, one or two panels, and the legend.

mod caption;
mod layers;
mod panel;

use std::io::{self, BufWriter, Write};

use crate::Scene;
use crate::chart::Chart;
use crate::colour::{GREY, INK};
use crate::figure::Figure;
use crate::legend::write_legend;
use crate::text::{escape, wrap};
use crate::window::Window;
use caption::place;
use panel::{Panel, View};

const WIDTH: f64 = 960.0;
const MARGIN: f64 = 24.0;
const ROOM: f64 = WIDTH - 2.0 * MARGIN;
const RADIUS: f64 = 222.0;
/// The least and greatest half-height of a zoomed panel.
const ZOOMED: [f64; 2] = [80.0, 300.0];
/// The space between a zoomed panel's border and the mesh. Arrows need some.
const PADDING: f64 = 24.0;

/// How [`write_svg`] flattens the sphere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Projection {
    /// Two orthographic views, front and back. The front faces the worst cell. A regional mesh
    /// gets one view instead, zoomed to it.
    #[default]
    Hemispheres,
    /// Hammer's equal-area map, centred on longitude 0. A planar scene ignores this choice.
    EqualArea,
}

/// Writes the scene as an SVG picture, 960 pixels wide, on white.
///
/// # Errors
///
/// [`InvalidInput`](io::ErrorKind::InvalidInput), with nothing written, for an index out of range,
/// a zero direction, a planar vertex that is no point of the plane, a negative radius or error, the
/// wrong number of errors, or a number that is not finite (though an error may be infinite).
/// Otherwise, whatever `out` reports.
pub fn write_svg(out: &mut dyn Write, scene: &Scene, projection: Projection) -> io::Result<()> {
    let figure = Figure::new(scene)?;
    let mut heading = Vec::new();
    let top = write_heading(&mut heading, scene)?;
    let panels = panels(&figure, projection, top);
    let caption_y = top + 2.0 * panels[0].0.radii[1] + 22.0;
    let legend_y = caption_y + 12.0;
    let mut legend = Vec::new();
    let circles = if layers::has_room_for_circles(scene) {
        "circles and their centres"
    } else {
        "circles (too many to draw)"
    };
    let height = legend_y + write_legend(&mut legend, &figure, ROOM, circles)? + MARGIN / 2.0;

    let mut out = BufWriter::new(out);
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img" font-family="Helvetica,Arial,sans-serif">
<title>{}</title>
<desc>{}</desc>
<rect width="{WIDTH}" height="{height}" fill="#fff"/>"##,
        escape(&scene.title),
        escape(&scene.verdict),
    )?;
    out.write_all(&heading)?;
    for (panel, caption) in panels {
        layers::write_panel(&mut out, &figure, &panel)?;
        writeln!(
            out,
            r#"<text x="{}" y="{caption_y}" font-size="12" text-anchor="middle" fill="{GREY}">{caption}</text>"#,
            panel.centre[0]
        )?;
    }
    writeln!(out, r#"<g transform="translate({MARGIN} {legend_y})">"#)?;
    out.write_all(&legend)?;
    writeln!(out, "</g>\n</svg>")?;
    out.flush()
}

/// Returns the height at which the panels may begin.
fn write_heading(out: &mut dyn Write, scene: &Scene) -> io::Result<f64> {
    let leading = [(&scene.title, 15.0, "normal", GREY), (&scene.verdict, 20.0, "bold", INK)];
    let facts = scene.facts.iter().map(|fact| (fact, 13.0, "normal", INK));
    let mut y = MARGIN / 2.0;
    for (text, size, weight, fill) in leading.into_iter().chain(facts) {
        let widening = if weight == "bold" { 1.14 } else { 1.0 };
        for line in wrap(text, size * widening, ROOM) {
            y += size + 6.0;
            writeln!(
                out,
                r#"<text x="{MARGIN}" y="{y}" font-size="{size}" font-weight="{weight}" fill="{fill}">{}</text>"#,
                escape(&line)
            )?;
        }
    }
    Ok(y + 16.0)
}

fn panels(figure: &Figure, projection: Projection, top: f64) -> Vec<(Panel, String)> {
    let y = top + RADIUS;
    match (projection, figure.window) {
        (_, Some(window)) if projection == Projection::Hemispheres || figure.scene.planar => {
            vec![zoomed(window, figure.scene.planar, top)]
        }
        (Projection::Hemispheres, _) => {
            let front = figure.front();
            [("front", front, MARGIN + RADIUS), ("back", front.behind(), WIDTH - MARGIN - RADIUS)]
                .map(|(name, frame, x)| {
                    let view = View::Disc(Chart::Hemisphere(frame));
                    let panel = Panel { view, centre: [x, y], radii: [RADIUS; 2] };
                    (panel, format!("{name}, centred on {}", place(frame.out, 1)))
                })
                .into()
        }
        (Projection::EqualArea, _) => {
            let radii = [2.0 * RADIUS, RADIUS];
            let panel = Panel { view: View::Disc(Chart::Hammer), centre: [WIDTH / 2.0, y], radii };
            vec![(panel, "Hammer equal-area map, centred on longitude 0".into())]
        }
    }
}

/// A panel as wide as the page, with the mesh's box as large as it will go.
fn zoomed(mesh: Window, planar: bool, top: f64) -> (Panel, String) {
    let [least, most] = ZOOMED;
    let scale = ((ROOM / 2.0 - PADDING) / mesh.half[0]).min((most - PADDING) / mesh.half[1]);
    let radii = [ROOM / 2.0, (mesh.half[1] * scale + PADDING).round().max(least)];
    let window = mesh.resized(radii.map(|radius| radius / scale));
    let panel = Panel { view: View::Window(window), centre: [WIDTH / 2.0, top + radii[1]], radii };
    (panel, if planar { caption::PLANE.into() } else { caption::region(&window) })
}
