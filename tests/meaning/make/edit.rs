//! Changes to a mesh. Many leave its corners where they are.

use laguerre::exact::Xyz;

use super::Sketch;
use super::choose::{Choose, turned};

/// Makes one change. Moves are often about as large as `radius`.
pub fn edit(dice: &mut impl Choose, sketch: &mut Sketch, radius: f64) {
    let size = match dice.one_in(3) {
        true => dice.small(1, 16),
        false => radius * dice.pick(&[0.01, 0.1, 0.5, 0.9, 3.0]),
    };
    let Sketch { points, cells } = sketch;
    let (vertex, cell) = (dice.below(points.len()), dice.below(cells.len()));
    match dice.below(14) {
        0 => points[vertex] += dice.direction() * size,
        1 => points.iter_mut().for_each(|point| *point += dice.direction() * size),
        2 => points.iter_mut().for_each(|point| point.0 = point.0.map(|x| f64::from(x as f32))),
        3 | 4 => add_point(dice, sketch, cell, 0.0),
        5 => add_point(dice, sketch, cell, size),
        6 => remove_point(dice, sketch),
        7 => cells.swap(0, cell),
        8 => cells.rotate_left(1),
        9 => (1..cells.len()).for_each(|last| cells.swap(last, dice.below(last + 1))),
        10 => cells.iter_mut().filter(|_| !dice.one_in(4)).for_each(|ring| ring.reverse()),
        // These two take the corners of lunes to the corners of lunes.
        11 => points.iter_mut().for_each(|point| *point = -*point),
        12 => {
            let (axis, angle) = (points[vertex].unit(), dice.pick(&[size, 3.0 * size, 0.1, 2.0]));
            points.iter_mut().for_each(|point| *point = turned(*point, axis, angle));
        }
        _ => separate(dice, sketch),
    }
}

/// Adds a vertex of degree 2, `off` away from an edge of a cell.
fn add_point(dice: &mut impl Choose, sketch: &mut Sketch, cell: usize, off: f64) {
    let ring = &sketch.cells[cell];
    let place = dice.below(ring.len());
    let ends = [ring[place], ring[(place + 1) % ring.len()]];
    let [from, to] = ends.map(|end| sketch.points[end]);
    let share = match dice.below(3) {
        0 => 0.5,
        1 => dice.fraction(),
        _ => dice.small(1, 14),
    };
    let point = (from * (1.0 - share) + to * share).unit();
    if point == Xyz::ZERO {
        return;
    }
    for ring in &mut sketch.cells {
        let is_edge = |&k: &usize| {
            let side = [ring[k], ring[(k + 1) % ring.len()]];
            side == ends || side == [ends[1], ends[0]]
        };
        if let Some(place) = (0..ring.len()).find(is_edge) {
            ring.insert(place + 1, sketch.points.len());
        }
    }
    sketch.points.push(point + dice.direction() * off);
}

/// Takes a vertex of degree 2 out of its cells, if they can spare it.
fn remove_point(dice: &mut impl Choose, sketch: &mut Sketch) {
    let spare = |vertex: &usize| {
        let rings: Vec<_> = sketch.cells.iter().filter(|ring| ring.contains(vertex)).collect();
        rings.len() == 2 && rings.iter().all(|ring| ring.len() > 3)
    };
    let spare: Vec<_> = (0..sketch.points.len()).filter(spare).collect();
    if !spare.is_empty() {
        let vertex = dice.pick(&spare);
        sketch.cells.iter_mut().for_each(|ring| ring.retain(|&other| other != vertex));
    }
}

/// Gives each cell its own copies of its vertices, which have to be welded.
fn separate(dice: &mut impl Choose, sketch: &mut Sketch) {
    let gap = if dice.one_in(3) { 0.0 } else { dice.small(8, 16) };
    let shared = std::mem::take(&mut sketch.points);
    for vertex in sketch.cells.iter_mut().flatten() {
        sketch.points.push(shared[*vertex] + dice.direction() * gap);
        *vertex = sketch.points.len() - 1;
    }
}
