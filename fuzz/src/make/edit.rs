//! Changes to a mesh whose cells are all wound one way.

use laguerre_exact_core::{Int, Vector};

use crate::{Dice, Draft};

/// A change that usually keeps the surface closed.
pub fn edit(dice: &mut Dice, draft: &mut Draft) {
    match dice.below(8) {
        0..=2 => move_vertex(dice, draft),
        3 => split_edge(dice, draft),
        4 => split_cell(dice, draft),
        5 => cut_corner(dice, draft),
        6 => remove_edge(dice, draft),
        _ => contract_edge(dice, draft),
    }
}

/// A change that usually leaves no tessellation.
pub fn damage(dice: &mut Dice, draft: &mut Draft) {
    let cell = dice.below(draft.cells.len());
    let [a, b] = [(); 2].map(|()| dice.below(draft.cells[cell].len()));
    let [u, v] = [(); 2].map(|()| dice.below(draft.rays.len()));
    match dice.below(10) {
        0 => draft.rays[u] = -&draft.rays[u],
        1 => draft.rays[u] = draft.rays[v].clone(),
        2 => draft.rays.swap(u, v),
        3 => place(draft, u, dice.vector(2)),
        4 => draft.cells[cell].swap(a, b),
        5 => draft.cells[cell][a] = u,
        6 if draft.cells.len() > 1 => drop(draft.cells.remove(cell)),
        7 => draft.cells.iter_mut().flatten().filter(|w| **w == u).for_each(|w| *w = v),
        8 if draft.cells.len() < 16 => {
            let shift = dice.pick(&[0, draft.rays.len()]);
            let copy = |cell: Vec<usize>| cell.into_iter().map(|w| w + shift).collect();
            draft.cells.extend(draft.cells.clone().into_iter().map(copy));
            draft.rays.extend_from_within(..);
        }
        _ => draft.cells.push(draft.cells[cell].clone()),
    }
}

/// Moves a vertex, by anything from a radian to far less than a double can tell.
pub fn move_vertex(dice: &mut Dice, draft: &mut Draft) {
    let (vertex, bits) = (dice.below(draft.rays.len()), dice.pick(&[0, 1, 3, 6, 20, 48, 53, 90]));
    let far = &draft.rays[vertex] * &dice.long(bits);
    place(draft, vertex, &far + &dice.vector(2));
}

/// Puts a vertex of degree 2 on an edge.
pub fn split_edge(dice: &mut Dice, draft: &mut Draft) {
    let (_, ends) = any_side(dice, draft);
    insert_point(dice, draft, ends);
}

fn place(draft: &mut Draft, vertex: usize, ray: Vector) {
    if !ray.is_zero() {
        draft.rays[vertex] = ray;
    }
}

fn any_side(dice: &mut Dice, draft: &Draft) -> (usize, [usize; 2]) {
    dice.pick(&draft.sides().collect::<Vec<_>>())
}

fn insert_point(dice: &mut Dice, draft: &mut Draft, [u, v]: [usize; 2]) -> usize {
    let weight = Int::from(dice.pick(&[1_i64, 2, 5, 1000]));
    let (point, new) = (&(&draft.rays[u] * &weight) + &draft.rays[v], draft.rays.len());
    draft.rays.push(draft.rays[u].clone());
    place(draft, new, point);
    for cell in &mut draft.cells {
        let side = |k: usize| [cell[k], cell[(k + 1) % cell.len()]];
        if let Some(k) = (0..cell.len()).find(|&k| side(k) == [u, v] || side(k) == [v, u]) {
            cell.insert(k + 1, new);
        }
    }
    new
}

/// A cell's corners, starting from one of them.
fn from_corner(cell: &[usize], first: usize) -> Vec<usize> {
    let (before, after) = cell.split_at(cell.iter().position(|&v| v == first).unwrap_or(0));
    [after, before].concat()
}

pub(super) fn split_cell(dice: &mut Dice, draft: &mut Draft) {
    let (cell, [first, _]) = any_side(dice, draft);
    let corners = from_corner(&draft.cells[cell], first);
    if corners.len() > 3 {
        let far = 2 + dice.below(corners.len() - 3);
        draft.cells[cell] = corners[..=far].to_vec();
        draft.cells.push([&corners[far..], &[first]].concat());
    }
}

/// Replaces a vertex by a cell with a corner on each of its edges.
fn cut_corner(dice: &mut Dice, draft: &mut Draft) {
    let (_, [vertex, _]) = any_side(dice, draft);
    let spokes: Vec<_> = draft.sides().map(|side| side.1).filter(|e| e[0] == vertex).collect();
    let new: Vec<_> = spokes.into_iter().map(|ends| insert_point(dice, draft, ends)).collect();
    let mut cuts = Vec::new();
    for cell in draft.cells.iter_mut().filter(|cell| cell.contains(&vertex) && cell.len() > 2) {
        *cell = from_corner(cell, vertex)[1..].to_vec();
        cuts.push([cell[0], cell[cell.len() - 1]]);
    }
    let next = |from: &usize| cuts.iter().find(|cut| cut[0] == *from).map(|cut| cut[1]);
    draft.cells.push(std::iter::successors(Some(new[0]), next).take(new.len()).collect());
}

fn remove_edge(dice: &mut Dice, draft: &mut Draft) {
    let (left, [u, v]) = any_side(dice, draft);
    let twin = draft.sides().find(|&(cell, ends)| cell != left && ends == [v, u]);
    if let Some((right, _)) = twin {
        let [near, far] = [(left, v), (right, u)].map(|(c, w)| from_corner(&draft.cells[c], w));
        draft.cells[left] = [&near[..], &far[1..far.len() - 1]].concat();
        draft.cells.remove(right);
    }
}

fn contract_edge(dice: &mut Dice, draft: &mut Draft) {
    let (_, [u, v]) = any_side(dice, draft);
    let mut cells = draft.cells.clone();
    for cell in &mut cells {
        if cell.contains(&u) {
            cell.retain(|&w| w != v);
        }
        cell.iter_mut().filter(|w| **w == v).for_each(|w| *w = u);
    }
    cells.retain(|cell| cell.len() > 2);
    if !cells.is_empty() {
        draft.cells = cells;
    }
}
