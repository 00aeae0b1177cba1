//! Exact meshes that are not built from circles. `None` is an unlucky draw.

use std::collections::VecDeque;
use std::f64::consts::TAU;

use laguerre::ExactMesh;
use laguerre::exact::{Cells, Diagram, Int, Pole, Ray, Vector, VertexId, Xyz, sides};

use super::Dice;
use super::circles::{short_points, weighted};

/// The faces of the hull of rational points, four of which keep the centre inside it.
pub(super) fn inscribed(cells: usize, dice: &mut Dice) -> Option<ExactMesh> {
    let turn = dice.rotation();
    let spread = [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]];
    let mut points =
        spread.map(|corner| dice.within_cap(turn(Xyz(corner).unit()), 0.02).0).to_vec();
    points.extend((4..cells / 2 + 2).map(|_| dice.point().0));
    let points = short_points(points)?;
    let poles: Vec<_> = points.iter().cloned().map(Pole::from).collect();
    let hull = Diagram::of(&poles)?;
    let faces = Cells::from_lists(hull.corners().iter().map(|face| face.map(|point| point.0)));
    Some(ExactMesh::new(points.into_iter().map(Ray::from).collect(), faces))
}

/// A box with rational corners, cut again and again at its oldest corner.
pub(super) fn cut_box(cells: usize, dice: &mut Dice) -> Option<ExactMesh> {
    let [x, y, z] = [[1, 2, 2], [2, 3, 6], [4, 4, 7], [6, 6, 7], [2, 6, 9]][dice.below(5)];
    let sign = |corner: i64, bit: i64| 1 - 2 * (corner >> bit & 1);
    let corner = |k: i64| Vector::from([x * sign(k, 0), y * sign(k, 1), z * sign(k, 2)]);
    let mut vertices: Vec<_> = (0..8).map(corner).collect();
    let faces =
        [[0, 2, 6, 4], [1, 5, 7, 3], [0, 4, 5, 1], [2, 3, 7, 6], [0, 1, 3, 2], [4, 6, 7, 5]];
    let mut faces = faces.map(|face: [u32; 4]| face.to_vec()).to_vec();
    let mut waiting: VecDeque<u32> = (0..8).collect();
    while faces.len() < cells {
        let corner = waiting.pop_front()?;
        let edges = faces.iter().flat_map(|face| sides(face));
        let ends: Vec<_> = edges.filter(|edge| edge[0] == corner).map(|edge| edge[1]).collect();
        // The first new vertex takes the number of the one that is cut off.
        let next = vertices.len() as u32;
        let numbers = [corner, next, next + 1];
        let toward = |end: u32| ends.iter().position(|&it| it == end).map(|place| numbers[place]);
        let mut lid = numbers;
        for face in &mut faces {
            if let Some(place) = face.iter().position(|&vertex| vertex == corner) {
                let [before, after] = [face.len() - 1, 1].map(|by| face[(place + by) % face.len()]);
                let [first, second] = [toward(before)?, toward(after)?];
                face.splice(place..=place, [first, second]);
                lid = [second, first, numbers.iter().sum::<u32>() - first - second];
            }
        }
        let from = vertices[corner as usize].clone();
        let cuts =
            [0, 1, 2].map(|k| along(&from, &vertices[ends[k] as usize], dice.between(0.25, 0.45)));
        let [first, others @ ..] = cuts;
        vertices[corner as usize] = first;
        vertices.extend(others);
        faces.push(lid.to_vec());
        waiting.extend(numbers);
    }
    mesh(vertices, Cells::from_lists(faces))
}

/// A rational point about this share of the way along an arc from another: its image under a half
/// turn about an integer axis on the arc.
fn along(from: &Vector, to: &Vector, share: f64) -> Vector {
    let (normal, [a, b]) = (from.cross(to).primitive(), [from.unit(), to.unit()]);
    let half = 0.5 * share * a.angle_to(b);
    let weight = (normal.dot(&normal) * Int::from((1.0 / libm::tan(half)).powi(2) as i64)).sqrt();
    let axis = &(from * &weight) + &normal.cross(from);
    (&(&axis * &(from.dot(&axis) << 1)) - &(from * &axis.dot(&axis))).primitive()
}

/// A Laguerre diagram in which one vertex has been turned by `size` radians.
pub(super) fn near_miss(cells: usize, size: f64, dice: &mut Dice) -> Option<ExactMesh> {
    let poles = weighted(cells, dice);
    let diagram = Diagram::of(&poles)?;
    let mut rays = diagram.rays();
    let moved = dice.below(rays.len());
    let vector = rays[moved].vector();
    let scale = -vector.bits().cast_signed();
    let (mantissa, exponent) = libm::frexp(libm::tan(size));
    let step = dice.tangent(vector.unit()) * (mantissa * vector.to_xyz_scaled(scale).length());
    let shift = (scale + 30 - i64::from(exponent)).max(0);
    let step = Vector::from_xyz_scaled(step, i64::from(exponent) + shift - scale);
    rays[moved] = Ray::new(&(vector * &(Int::ONE << shift.cast_unsigned())) + &step).ok()?;
    Some(ExactMesh::new(rays, diagram.into_parts().2))
}

/// Schönhardt's twisted prism, with triangles split at inner points. Each diagonal asks the next
/// pair of vertices to stand farther out than the last, all the way round; a split mends nothing.
pub(super) fn non_regular(cells: usize, dice: &mut Dice) -> Option<ExactMesh> {
    let (turn, twist) = (dice.rotation(), dice.between(0.2, 0.6));
    let mut points = Vec::new();
    for (height, offset) in [(dice.between(0.5, 1.2), 0.0), (-dice.between(0.5, 1.2), twist)] {
        let angles = (0..3).map(|k| libm::sincos(offset + TAU * f64::from(k) / 3.0));
        points.extend(angles.map(|(sin, cos)| turn(Xyz([cos, sin, height]).unit())));
    }
    let walls =
        (0..3).flat_map(|k| [[k, 3 + k, 3 + (k + 1) % 3], [k, 3 + (k + 1) % 3, (k + 1) % 3]]);
    let mut triangles: VecDeque<[u32; 3]> =
        [[0, 1, 2], [5, 4, 3]].into_iter().chain(walls).collect();
    while triangles.len() + 2 <= cells {
        let (corners, inner) = (triangles.pop_front()?, VertexId::new(points.len()).0);
        let weighted = corners.iter().map(|&it| points[it as usize] * dice.between(1.0, 2.0));
        points.push(weighted.sum::<Xyz>().unit());
        triangles.extend(sides(&corners).map(|[from, to]| [from, to, inner]));
    }
    let vertices = points.into_iter().map(|point| Vector::from_xyz_scaled(point, 40)).collect();
    mesh(vertices, Cells::from_lists(triangles))
}

fn mesh(vertices: Vec<Vector>, cells: Cells) -> Option<ExactMesh> {
    let rays = vertices.into_iter().map(Ray::new).collect::<Result<_, _>>().ok()?;
    Some(ExactMesh::new(rays, cells))
}
