//! Exact cells that each hold their own corners, and so are easy to cut.

use std::collections::HashMap;

use laguerre::exact::{Cells, Int, Ray, Vector, VertexId, sides};
use laguerre::{ExactMesh, Mesh};

/// A cell's corners, in order.
pub type Ring = Vec<Vector>;

/// The cells that are not empty.
pub fn rings(rays: &[Ray], cells: &Cells) -> Vec<Ring> {
    let ring =
        |cell: &[VertexId]| cell.iter().map(|it| rays[it.index()].vector().clone()).collect();
    cells.iter().filter(|cell| !cell.is_empty()).map(ring).collect()
}

/// Equal corners become one vertex if they are `shared`; otherwise each cell lists its own copies.
pub fn mesh(rings: &[Ring], shared: bool, planar: bool) -> Mesh {
    let (mut numbers, mut rays, mut cells) = (HashMap::new(), Vec::new(), Cells::new());
    for ring in rings {
        if !shared {
            numbers.clear();
        }
        cells.push(ring.iter().map(|corner| {
            *numbers.entry(corner).or_insert_with(|| {
                rays.push(Ray::new(corner.clone()).expect("no corner is zero"));
                VertexId::new(rays.len() - 1)
            })
        }));
    }
    let mut mesh = ExactMesh::new(rays, cells);
    mesh.planar = planar;
    Mesh::Exact(mesh)
}

/// What is left of a convex cell on the side of a great circle that `normal` points to. `None` if
/// that has no area, or would have an edge of half a circle.
pub fn cut(ring: &[Vector], normal: &Vector) -> Option<Ring> {
    let mut left = Vec::new();
    for [from, to] in sides(&Vec::from_iter(ring)) {
        let [first, second]: [Int; 2] = [from, to].map(|end| normal.dot(end));
        if first.sign().is_ge() {
            left.push(from.clone());
        }
        if (&first * &second).sign().is_lt() {
            left.push((&(from * &second.abs()) + &(to * &first.abs())).primitive());
        }
    }
    let has_arcs = sides(&Vec::from_iter(&left)).all(|[from, to]| !from.cross(to).is_zero());
    (has_arcs && has_area(&left)).then_some(left)
}

/// Whether some corner is off the great circle of the first edge.
pub fn has_area(ring: &[Vector]) -> bool {
    ring.iter().skip(2).any(|corner| !ring[0].cross(&ring[1]).dot(corner).is_zero())
}
