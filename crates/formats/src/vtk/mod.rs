//! VTK's legacy and XML files.

mod arrays;
mod attributes;
mod cells;
mod compression;
mod extent;
mod ghosts;
pub(crate) mod legacy;
mod tree;
pub(crate) mod xml;

use crate::error::{Cause, Error};

/// Refuses a kind of data set that holds no polygons of its own.
fn other_data_set(name: &str) -> Error {
    let lower = name.to_ascii_lowercase();
    let advice = match lower.as_str() {
        "structured_points" | "imagedata" | "rectilinear_grid" | "rectilineargrid" => {
            "is a grid of boxes; if it is a flat one, save it from ParaView as .vtp after the \
             filter Extract Surface"
        }
        "punstructuredgrid" | "ppolydata" | "pstructuredgrid" | "prectilineargrid"
        | "pimagedata" | "collection" => {
            "only lists other files; give one of those, or open it in ParaView and save one .vtu"
        }
        _ if lower.contains("multi") || lower.contains("partition") => {
            "is a set of blocks; give one block, or save one .vtu from ParaView after the filter \
             Merge Blocks"
        }
        _ => "is not read; save polygonal data or an unstructured grid",
    };
    Cause::Unsupported.quoting(name, |it| format!("the VTK data set {it} {advice}"))
}
