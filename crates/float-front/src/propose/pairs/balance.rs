//! Takes the rounding out of a flow.

use std::collections::{BTreeMap, BinaryHeap};

use laguerre_exact_core::{CellId, Term, Vector};

/// Makes each cell send exactly what it receives. The surplus that rounding leaves is passed along a
/// forest of the pairs with the largest loads, in their first terms.
pub(crate) fn balance(pairs: &mut [(f64, Vec<Term>)]) {
    let mut cells = BTreeMap::<CellId, (Vector, Vec<usize>)>::new();
    for (place, (_, terms)) in pairs.iter().enumerate() {
        let sent = terms.iter().fold(Vector::ZERO, |sum, term| &sum + &term.vector);
        for (cell, amount) in terms[0].cells.into_iter().zip([sent.clone(), -&sent]) {
            let (surplus, places) = cells.entry(cell).or_default();
            *surplus = &*surplus + &amount;
            places.push(place);
        }
    }
    let mut pending: BinaryHeap<_> = cells.keys().map(|&cell| (0, cell, None::<usize>)).collect();
    let mut forest = Vec::new();
    while let Some((_, cell, from)) = pending.pop() {
        let places = cells.get_mut(&cell).map(|it| std::mem::take(&mut it.1)).unwrap_or_default();
        forest.extend(from.filter(|_| !places.is_empty()).map(|place| (cell, place)));
        let onward = |place: usize| {
            pairs[place].1[0].cells.map(|other| (pairs[place].0.to_bits(), other, Some(place)))
        };
        pending.extend(places.into_iter().flat_map(onward));
    }
    for (cell, place) in forest.into_iter().rev() {
        let (term, surplus) =
            (&mut pairs[place].1[0], std::mem::take(&mut cells.entry(cell).or_default().0));
        let sends = term.cells[0] == cell;
        term.vector = if sends { &term.vector - &surplus } else { &term.vector + &surplus };
        let parent = &mut cells.entry(term.cells[usize::from(sends)]).or_default().0;
        *parent = &*parent + &surplus;
    }
}
