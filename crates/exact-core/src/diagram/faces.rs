//! Reads the diagram off the hull: a corner for each face, a cell for each extreme pole.

use rayon::prelude::*;

use super::hull::{Triangle, place_of};
use crate::parallel::both;
use crate::predicates::normal_through;
use crate::spatial::{gathered, inverse};
use crate::{CellId, Cells, GRAIN, Pole, VertexId, par_map};

const NONE: u32 = u32::MAX;
const RUN: usize = 4 * GRAIN;

/// The corners, each as three cells anticlockwise round it, and each pole's cell.
///
/// The result depends on the hull alone, not on how its faces were cut into triangles.
pub(super) fn read(poles: &[Pole], triangles: &[Triangle]) -> (Vec<[CellId; 3]>, Cells) {
    let mut around = faces_round_poles(poles.len(), triangles);

    // Each face is named by its three lowest cells.
    let mut names: Vec<_> = par_map(triangles, |triangle| triangle.corners);
    let is_merged = |face: usize| triangles[face].level.contains(&true);
    let mut named = vec![0_u8; triangles.len()];
    let any_merged = (0..triangles.len()).into_par_iter().with_min_len(RUN).any(is_merged);
    let rings = || around.iter().flat_map(Cells::iter);
    for (cell, faces) in (0..).map(CellId).zip(rings()).take_while(|_| any_merged) {
        for face in faces.iter().map(|face| face.index()) {
            if named[face] < 3 && is_merged(face) {
                names[face][usize::from(named[face])] = cell;
                named[face] += 1;
            }
        }
    }
    names.par_iter_mut().with_min_len(GRAIN).enumerate().for_each(|(face, name)| {
        let normal = |cells: [CellId; 3]| normal_through(cells.map(|cell| &poles[cell.index()]));
        if named[face] == 3 && normal(*name).dot(&normal(triangles[face].corners)).sign().is_lt() {
            name.swap(1, 2);
        }
        let lowest = (0..3).min_by_key(|&k| name[k]).unwrap_or(0);
        *name = [0, 1, 2].map(|k| name[(lowest + k) % 3]);
    });

    // Each cell starts at its lowest name. Corners are numbered as they first appear, which is in
    // the cell that their name starts with.
    let turn = |(chunk, run): (usize, &mut Cells)| {
        let key = |face: &VertexId| {
            names[face.index()].iter().fold(0, |key, cell| key << 32 | u128::from(cell.0))
        };
        let (mut new, mut count) = (vec![0; run.corners().len()], 0);
        for (cell, place) in (chunk * RUN..).map(CellId::new).zip(run.ids()) {
            let keys = run[place].iter().zip(0..).map(|(face, k)| key(face) << 32 | k);
            run.rotate(place, keys.min().unwrap_or(0) as u32 as usize);
            for face in &run[place] {
                new[count] = face.index();
                count += usize::from(names[face.index()][0] == cell);
            }
        }
        new[..count].to_vec()
    };
    let in_order = around.par_iter_mut().enumerate().map(turn).collect::<Vec<_>>().concat();
    let numbers = inverse(&in_order, triangles.len(), VertexId::new);
    let lengths = around.iter().flat_map(Cells::iter).map(<[_]>::len);
    let cells = Cells::filled(lengths, |cell, corners| {
        let faces = &around[cell.index() / RUN][CellId::new(cell.index() % RUN)];
        corners.iter_mut().zip(faces).for_each(|(corner, face)| *corner = numbers[face.index()]);
    });
    drop((numbers, around));
    (gathered(&names, &in_order), cells)
}

/// For each triangle, the first triangle of its face.
fn merge_level(triangles: &[Triangle]) -> Vec<u32> {
    let mut face_of = vec![NONE; triangles.len()];
    let mut pending = Vec::new();
    for (first, triangle) in (0..).zip(triangles) {
        if triangle.level == [false; 3] {
            face_of[first as usize] = first;
            continue;
        }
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

/// The triangles round a pole, each with the pole's place in it. They run anticlockwise from
/// `first`, which is one of them or none.
fn fan(triangles: &[Triangle], pole: CellId, first: u32) -> impl Iterator<Item = (u32, usize)> {
    let locate = move |id: u32| Some((id, place_of(triangles.get(id as usize)?.corners, pole)));
    std::iter::successors(locate(first), move |&(id, place)| {
        Some(triangles[id as usize].neighbours[(place + 2) % 3])
            .filter(|&next| next != first)
            .and_then(locate)
    })
}

/// The faces round each pole. A pole in fewer than three is inside the hull, a face or an edge,
/// and gets none. They come in runs of poles, each from one thread.
fn faces_round_poles(count: usize, triangles: &[Triangle]) -> Vec<Cells> {
    let mut touching = vec![NONE; count];
    let touch = || {
        for (triangle, id) in triangles.iter().zip(0..) {
            triangle.corners.iter().for_each(|cell| touching[cell.index()] = id);
        }
    };
    let (face_of, ()) = both(count, || merge_level(triangles), touch);
    let run = |(chunk, touching): (usize, &[u32])| {
        let (mut around, mut faces) = (Cells::new(), Vec::new());
        for (pole, &first) in (chunk * RUN..).map(CellId::new).zip(touching) {
            let entering = fan(triangles, pole, first)
                .filter(|&(id, place)| !triangles[id as usize].level[place]);
            faces.extend(entering.map(|(id, _)| VertexId(face_of[id as usize])));
            if faces.len() < 3 {
                faces.clear();
            }
            around.push(faces.drain(..));
        }
        around
    };
    touching.par_chunks(RUN).enumerate().map(run).collect()
}
