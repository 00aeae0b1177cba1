//! Diagrams of poles that lie on a line or in a plane: hemispheres and lunes.

use super::{Parts, faces, hull};
use crate::predicates::normal_through;
use crate::{CellId, Cells, Pole, Ray, Vector, VertexId};

/// The two extreme poles on the line through `a` and `b` share the sphere.
pub(super) fn hemispheres(poles: &[Pole], [a, b]: [CellId; 2]) -> Parts {
    let axis = poles[b.index()].direction_from(&poles[a.index()]).primitive();
    let along = |x: &usize, y: &usize| poles[*x].direction_from(&poles[*y]).dot(&axis).sign();
    let (north, south) = ((0..poles.len()).rev().max_by(along), (0..poles.len()).min_by(along));
    let [x, y] = [[1, 0, 0], [0, 1, 0]].map(|other| axis.cross(&other.into()));
    let first = if x.bits() >= y.bits() { x } else { y }.primitive();
    let second = axis.cross(&first).primitive();
    let cells = Cells::from_lists((0..poles.len()).map(|cell| match Some(cell) {
        cell if cell == north => &[0, 1, 2, 3][..],
        cell if cell == south => &[0, 3, 2, 1],
        _ => &[],
    }));
    let midpoints = [first.clone(), second.clone(), -&first, -&second].map(Ray::nonzero).to_vec();
    (Vec::new(), midpoints, cells)
}

/// Each corner of the polygon of the poles has a lune, with a midpoint on both its edges.
pub(super) fn lunes(poles: &[Pole], [a, b, c]: [CellId; 3]) -> Parts {
    let pole = |cell: CellId| &poles[cell.index()];
    let axis = normal_through([a, b, c].map(pole)).primitive();

    // The polygon is the base of a pyramid, which the hull in space can find.
    let apex = CellId::new(poles.len());
    let pyramid = [poles, &[pole(a).minus(&Pole::from(-&axis))]].concat();
    let triangles = hull::triangles(&pyramid, [a, b, c, apex]);
    let first = triangles.iter().take_while(|triangle| !triangle.corners.contains(&apex)).count();
    let sides = faces::fan(&triangles, apex, first as u32)
        .map(|(id, place)| (&triangles[id as usize], place));
    let mut polygon: Vec<_> = sides
        .filter(|(side, place)| !side.level[*place])
        .map(|(side, place)| side.corners[(place + 1) % 3])
        .collect();
    let count = polygon.len();
    let lowest = (0..count).min_by_key(|&k| polygon[k]).unwrap_or(0);
    polygon.rotate_left(lowest);

    let outward = |k: usize| -> Vector {
        pole(polygon[(k + 1) % count]).direction_from(pole(polygon[k])).cross(&axis)
    };
    let midpoints = (0..count).map(|k| Ray::nonzero(outward(k).primitive())).collect();
    let mut places = vec![None; poles.len()];
    polygon.iter().enumerate().for_each(|(k, cell)| places[cell.index()] = Some(k));
    let lune = |k| [0, 2 + (k + count - 1) % count, 1, 2 + k].map(VertexId::new);
    let cells = places.into_iter().map(|place| place.into_iter().flat_map(lune));
    let corners = vec![[polygon[0], polygon[1], polygon[2]], [polygon[0], polygon[2], polygon[1]]];
    (corners, midpoints, cells.collect())
}
