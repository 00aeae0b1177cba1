//! Reads the diagram off the hull: a corner for each face, a cell for each extreme pole.

use super::hull::Triangle;
use crate::predicates::normal_through;
use crate::{CellId, Cells, Pole, VertexId};

const NONE: u32 = u32::MAX;

/// The corners, each as three cells anticlockwise round it, and each pole's cell.
///
/// The result depends on the hull alone, not on how its faces were cut into triangles.
pub(super) fn read(poles: &[Pole], triangles: &[Triangle]) -> (Vec<[CellId; 3]>, Cells) {
    let face_of = merge_level(triangles);
    let around = faces_round_poles(poles.len(), triangles, &face_of);

    // Each face is named by its three lowest cells.
    let mut names: Vec<_> = triangles.iter().map(|triangle| triangle.corners).collect();
    let is_merged = |face: usize| triangles[face].level.contains(&true);
    let mut named = vec![0_u8; triangles.len()];
    for cell in around.ids() {
        for face in around[cell].iter().map(|face| face.index()) {
            if named[face] < 3 && is_merged(face) {
                names[face][usize::from(named[face])] = cell;
                named[face] += 1;
            }
        }
    }
    for (face, name) in names.iter_mut().enumerate() {
        let normal = |cells: [CellId; 3]| normal_through(cells.map(|cell| &poles[cell.index()]));
        if named[face] == 3 && normal(*name).dot(&normal(triangles[face].corners)).sign().is_lt() {
            name.swap(1, 2);
        }
        let lowest = (0..3).min_by_key(|&k| name[k]).unwrap_or(0);
        name.rotate_left(lowest);
    }

    // Each cell starts at its lowest name, and corners are numbered as they first appear.
    let (mut corners, mut cells) = (Vec::with_capacity(triangles.len()), Cells::new());
    let mut numbers = vec![NONE; triangles.len()];
    for faces in around.iter() {
        let first = (0..faces.len()).min_by_key(|&k| names[faces[k].index()]).unwrap_or(0);
        cells.push(faces[first..].iter().chain(&faces[..first]).map(|face| {
            let number = &mut numbers[face.index()];
            if *number == NONE {
                *number = VertexId::new(corners.len()).0;
                corners.push(names[face.index()]);
            }
            VertexId(*number)
        }));
    }
    (corners, cells)
}

/// For each triangle, the first triangle of its face.
fn merge_level(triangles: &[Triangle]) -> Vec<u32> {
    let mut face_of = vec![NONE; triangles.len()];
    let mut pending = Vec::new();
    for first in 0..triangles.len() as u32 {
        pending.push(first);
        while let Some(id) = pending.pop() {
            if face_of[id as usize] == NONE {
                face_of[id as usize] = first;
                let Triangle { neighbours, level, .. } = triangles[id as usize];
                pending.extend((0..3).filter(|&k| level[k]).map(|k| neighbours[k]));
            }
        }
    }
    face_of
}

/// The triangles round a pole, anticlockwise from `first`, each with the pole's place in it.
pub(super) fn fan(
    triangles: &[Triangle],
    pole: CellId,
    first: u32,
) -> impl Iterator<Item = (u32, usize)> {
    let locate = move |id: u32| {
        Some((id, triangles.get(id as usize)?.corners.iter().position(|&cell| cell == pole)?))
    };
    std::iter::successors(locate(first), move |&(id, place)| {
        Some(triangles[id as usize].neighbours[(place + 2) % 3])
            .filter(|&next| next != first)
            .and_then(locate)
    })
}

/// The faces round each pole. A pole in fewer than three is inside the hull, a face or an edge,
/// and gets none.
fn faces_round_poles(count: usize, triangles: &[Triangle], face_of: &[u32]) -> Cells {
    let mut touching = vec![NONE; count];
    for (triangle, id) in triangles.iter().zip(0..) {
        triangle.corners.iter().for_each(|cell| touching[cell.index()] = id);
    }
    let (mut around, mut faces) = (Cells::new(), Vec::new());
    for (pole, &first) in (0..).map(CellId).zip(&touching) {
        let entering =
            fan(triangles, pole, first).filter(|&(id, place)| !triangles[id as usize].level[place]);
        faces.extend(entering.map(|(id, _)| VertexId(face_of[id as usize])));
        if faces.len() < 3 {
            faces.clear();
        }
        around.push(faces.drain(..));
    }
    around
}
