//! Refuses a scene that cannot be drawn, before anything is written.

use std::io;

use crate::Scene;
use crate::sphere::towards;

/// A direction lower than this stands for no point of the plane, or for one too far out to draw.
const LOWEST: f64 = 1e-9;

pub(crate) fn validate(scene: &Scene) -> io::Result<()> {
    mesh("", &scene.vertices, &scene.cells)?;
    if let Some(i) = scene.vertices.iter().position(|&v| scene.planar && towards(v).0[2] < LOWEST) {
        return refuse(format!("vertex {i} is not a point of the plane: {:?}", scene.vertices[i]));
    }
    if let Some(overlay) = &scene.overlay {
        mesh("overlay ", &overlay.vertices, &overlay.cells)?;
    }
    let cells = scene.cells.len();
    if let Some(errors) = &scene.errors {
        if errors.len() != cells {
            return refuse(format!("{} errors for {cells} cells", errors.len()));
        }
        if let Some(i) = errors.iter().position(|e| e.is_nan() || *e < 0.0) {
            return refuse(format!("cell {i} has the error {}", errors[i]));
        }
    }
    if let Some(cell) = scene.marked.iter().find(|&&cell| cell as usize >= cells) {
        return refuse(format!("cell {cell} is marked, but there are {cells} cells"));
    }
    for (i, circle) in scene.circles.iter().enumerate() {
        if !is_direction(&circle.centre) || !(0.0..f64::INFINITY).contains(&circle.radius) {
            return refuse(format!("circle {i} cannot be drawn: {circle:?}"));
        }
    }
    for (i, arrow) in scene.arrows.iter().enumerate() {
        if !is_direction(&arrow.at) || !arrow.velocity.iter().all(|x| x.is_finite()) {
            return refuse(format!("arrow {i} cannot be drawn: {arrow:?}"));
        }
    }
    Ok(())
}

fn mesh(prefix: &str, vertices: &[[f64; 3]], cells: &[Vec<u32>]) -> io::Result<()> {
    if let Some(i) = vertices.iter().position(|v| !is_direction(v)) {
        return refuse(format!("{prefix}vertex {i} is not a direction: {:?}", vertices[i]));
    }
    let count = vertices.len();
    for (i, cell) in cells.iter().enumerate() {
        if let Some(v) = cell.iter().find(|&&v| v as usize >= count) {
            return refuse(format!("{prefix}cell {i} names vertex {v}, but there are {count}"));
        }
    }
    Ok(())
}

fn is_direction(v: &[f64; 3]) -> bool {
    v.iter().all(|x| x.is_finite()) && v.iter().any(|&x| x != 0.0)
}

fn refuse(message: String) -> io::Result<()> {
    Err(io::Error::new(io::ErrorKind::InvalidInput, message))
}
