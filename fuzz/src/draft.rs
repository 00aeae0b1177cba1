//! A mesh that is easy to edit, and need not be valid.

use std::fmt;

use laguerre_exact_core::{Cells, Defect, Diagram, Pole, Ray, Tessellation, Vector, Xyz};
use laguerre_formats::{ExactMesh, Mesh};

/// Cells over vectors, none of them zero. It prints as a file that `laguerre check` reads.
#[derive(Clone)]
pub struct Draft {
    pub rays: Vec<Vector>,
    pub cells: Vec<Vec<usize>>,
}

impl Draft {
    /// The diagram of some poles, with an empty list for each that has no cell.
    pub fn diagram(poles: &[Pole]) -> Option<Self> {
        let diagram = Diagram::of(poles)?;
        let rays = diagram.rays().iter().map(|ray| ray.vector().clone()).collect();
        Some(Self { rays, cells: Self::lists(diagram.cells()) })
    }

    pub fn lists(cells: &Cells) -> Vec<Vec<usize>> {
        cells.iter().map(|cell| cell.iter().map(|vertex| vertex.index()).collect()).collect()
    }

    pub fn packed_cells(&self) -> Cells {
        let narrow = |cell: &Vec<usize>| cell.iter().map(|&vertex| vertex as u32).collect();
        Cells::from_lists::<Vec<_>>(self.cells.iter().map(narrow))
    }

    pub fn exact(&self) -> ExactMesh {
        let rays = self.rays.iter().map(|ray| Ray::new(ray.clone()).expect("no ray is zero"));
        ExactMesh::new(rays.collect(), self.packed_cells())
    }

    pub fn mesh(&self) -> Mesh {
        Mesh::Exact(self.exact())
    }

    pub fn validate(&self) -> Result<Tessellation, Defect> {
        let mesh = self.exact();
        Tessellation::from_rays(mesh.rays, mesh.cells)
    }

    pub fn units(&self) -> Vec<Xyz> {
        self.rays.iter().map(Vector::unit).collect()
    }

    /// Each cell's consecutive pairs of corners, with the cell.
    pub fn sides(&self) -> impl Iterator<Item = (usize, [usize; 2])> {
        self.cells.iter().enumerate().flat_map(|(cell, corners)| {
            let onward = corners.iter().cycle().skip(1);
            corners.iter().zip(onward).map(move |(&from, &to)| (cell, [from, to]))
        })
    }
}

impl fmt::Display for Draft {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rays: Vec<_> = self.rays.iter().map(|ray| &ray.0).collect();
        write!(out, r#"{{"rays": {rays:?}, "cells": {:?}}}"#, self.cells)
    }
}
