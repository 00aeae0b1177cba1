//! Pictures of spherical tessellations, as SVG and HTML.
//!
//! Make a [`Scene`] of a verdict, of an audit or by hand, then pass it to [`write_svg`] for a still picture or to
//! [`write_html`] for a globe to drag and zoom. The same scene gives the same bytes on every
//! platform. Pictures are drawn in floating point and prove nothing.
//!
//! ```
//! use laguerre_draw::{Projection, Scene, write_html, write_svg};
//!
//! // Three lunes, each from the north pole down to the south pole and back.
//! let s = 0.75_f64.sqrt();
//! let poles = [[0.0, 0.0, 1.0], [0.0, 0.0, -1.0]];
//! let equator = [[1.0, 0.0, 0.0], [-0.5, s, 0.0], [-0.5, -s, 0.0]];
//! let cells = vec![vec![0, 2, 1, 3], vec![0, 3, 1, 4], vec![0, 4, 1, 2]];
//!
//! let mut scene = Scene::new([&poles[..], &equator[..]].concat(), cells);
//! scene.title = "lunes.json".into();
//! scene.errors = Some(vec![0.0, 2e-9, 3e-6]);
//!
//! let mut svg = Vec::new();
//! write_svg(&mut svg, &scene, Projection::Hemispheres)?;
//! assert!(String::from_utf8_lossy(&svg).contains("worst: cell 2"));
//!
//! let mut page = Vec::new();
//! write_html(&mut page, &scene)?;
//! assert!(page.starts_with(b"<!doctype html>"));
//! # Ok::<(), std::io::Error>(())
//! ```

mod chart;
mod clip;
mod colour;
mod figure;
mod html;
mod legend;
mod region;
mod scene;
mod sphere;
mod svg;
mod text;
mod validate;
mod verdict;
mod window;

pub use html::write_html;
pub use scene::{Arrow, Circle, Overlay, Scene};
pub use svg::{Projection, write_svg};
