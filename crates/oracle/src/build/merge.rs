//! Repairs what rounding does to edges: it leaves some with no length, and some with no course.

use std::collections::HashMap;

use laguerre_exact_core::{CellId, Cells, VertexId, Xyz};
use laguerre_float_front::{Coordinates, FloatMesh};
use rayon::prelude::*;

use super::reference::Reference;
use super::round::rounded;
use super::settle::FIRST_BITS;
use super::sites::fixed_unit;
use crate::{GRAIN, sides};

/// An edge whose ends are this near to opposite gets a vertex halfway. Rounding its ends could
/// otherwise swing its middle by `1e-10` radians, a tenth of the default radius, and by five times
/// that once they are written in degrees.
const OPPOSITE: f64 = 2e-6;

/// The diagram over its rounded vertices, with equal neighbours merged and half circles cut.
pub(super) fn float_mesh(diagram: &Reference, mut points: Vec<[f64; 3]>) -> FloatMesh {
    let at = |vertex: VertexId| Xyz(points[vertex.index()]);
    let cells = (0..diagram.cells.len()).into_par_iter().with_min_len(GRAIN);
    let edges = cells.flat_map_iter(|cell| sides(&diagram.cells[CellId::new(cell)]));
    let (short, long): (Vec<_>, Vec<_>) = edges
        .filter(|&[a, b]| a < b && (at(a) == at(b) || (at(a) + at(b)).largest() < OPPOSITE))
        .partition(|&[a, b]| at(a) == at(b));
    if short.is_empty() && long.is_empty() {
        return FloatMesh::new(Coordinates::Cartesian(points), diagram.cells.clone());
    }

    let mut halfway = HashMap::new();
    for [from, to] in long {
        // A quarter turn from the start is within `OPPOSITE` of halfway, and is rational.
        let start = diagram.vector(from);
        let middle = start.cross(&diagram.vector(to)).cross(&start);
        halfway.insert([from, to], VertexId::new(points.len()));
        points.push(rounded(&fixed_unit(&middle, FIRST_BITS), FIRST_BITS));
    }
    let mut cut = Cells::new();
    for cell in diagram.cells.iter() {
        let middle = |[a, b]: [VertexId; 2]| halfway.get(&[a.min(b), a.max(b)]).copied();
        cut.push(sides(cell).flat_map(|side| [Some(side[0]), middle(side)]).flatten());
    }
    renumbered(&collapsed(&cut, short, points.len()), &points)
}

/// The cells without these edges. A cell that would vanish or be pinched keeps all its vertices.
fn collapsed(cells: &Cells, mut edges: Vec<[VertexId; 2]>, vertices: usize) -> Cells {
    let mut kept = vec![false; vertices];
    loop {
        let roots = roots(&edges, vertices);
        let (mut merged, mut spoiled) = (Cells::new(), false);
        for cell in cells.iter() {
            let steps = sides(cell).map(|side| side.map(|vertex| roots[vertex.index()]));
            let mut corners: Vec<_> = steps.filter(|[a, b]| a != b).map(|[a, _]| a).collect();
            merged.push(corners.iter().copied());
            corners.sort_unstable();
            if corners.len() < 3 || corners.windows(2).any(|pair| pair[0] == pair[1]) {
                cell.iter().for_each(|vertex| kept[vertex.index()] = true);
                spoiled = true;
            }
        }
        if !spoiled {
            return merged;
        }
        edges.retain(|ends| ends.iter().all(|end| !kept[end.index()]));
    }
}

/// For each vertex, the lowest that these edges join it to.
fn roots(edges: &[[VertexId; 2]], vertices: usize) -> Vec<VertexId> {
    let mut parents: Vec<_> = (0..vertices).map(VertexId::new).collect();
    for ends in edges {
        let [a, b] = ends.map(|mut vertex| {
            while parents[vertex.index()] != vertex {
                parents[vertex.index()] = parents[parents[vertex.index()].index()];
                vertex = parents[vertex.index()];
            }
            vertex
        });
        parents[a.max(b).index()] = a.min(b);
    }
    for vertex in 0..vertices {
        parents[vertex] = parents[parents[vertex].index()];
    }
    parents
}

/// Keeps the vertices in use, numbered as they first appear.
fn renumbered(cells: &Cells, points: &[[f64; 3]]) -> FloatMesh {
    let (mut numbers, mut used, mut lists) = (vec![None; points.len()], Vec::new(), Cells::new());
    for cell in cells.iter() {
        lists.push(cell.iter().map(|vertex| {
            *numbers[vertex.index()].get_or_insert_with(|| {
                used.push(points[vertex.index()]);
                VertexId::new(used.len() - 1)
            })
        }));
    }
    FloatMesh::new(Coordinates::Cartesian(used), lists)
}
