//! Which true cell each cell of a mesh stands for.

use laguerre_exact_core::{CellId, Cells, Xyz};

use super::places::{locate, repeats};
use crate::build::Reference;

/// The cells of a mesh that are not empty, and what they stand for.
pub(super) struct Pairing {
    pub cells: Cells,
    /// The circle of each.
    pub circles: Vec<CellId>,
    /// The true cell of each, if its circle has one.
    pub partners: Vec<Option<CellId>>,
    /// The circles that have a cell in only one of the two diagrams.
    pub unpaired: Vec<CellId>,
    /// Why the cells and the true ones do not pair off.
    pub fault: Option<String>,
}

impl Pairing {
    /// A mesh has either a cell for each circle, possibly empty, or one for each circle that has a
    /// true cell. Any one of several equal circles may hold their cell.
    pub fn new(listed: &Cells, truth: &Reference, count: usize) -> Self {
        Self::by_number(listed, truth, count, false)
    }

    /// Where cells are missing or too many, their numbers say little. If nearly each lies in a true
    /// cell of its own, they are paired by that, so that the blame falls on the odd ones.
    pub fn by_place(
        listed: &Cells,
        units: &[Xyz],
        truth: &Reference,
        count: usize,
    ) -> Option<Self> {
        (listed.len() != count && listed.len() != truth.owners.len()).then_some(())?;
        let cells = listed.without_empty();
        let places = locate(&cells, units, truth)?;
        let spare = cells.len().saturating_sub(truth.owners.len());
        (repeats(&places, truth) <= spare + cells.len() / 10).then_some(())?;

        let mut holders = vec![None; truth.owners.len()];
        let (mut partners, mut unpaired, mut surplus) = (Vec::new(), Vec::new(), None);
        for (cell, place) in listed.ids().filter(|&cell| !listed[cell].is_empty()).zip(&places) {
            let holder = *holders[place.index()].get_or_insert(cell);
            partners.push((holder == cell).then_some(*place));
            if holder != cell {
                unpaired.push(truth.owners[place.index()]);
                surplus.get_or_insert([cell, holder]);
            }
        }
        let missing = truth.owners.iter().zip(holders).filter(|it| it.1.is_none()).map(|it| *it.0);
        let missing: Vec<_> = missing.collect();
        let mut fault = miscount(listed, truth, count);
        match missing[..] {
            [] => {}
            [circle] => fault += &format!("; the cell of circle {circle} is missing"),
            [circle, ref more @ ..] => {
                fault +=
                    &format!("; the cells of circle {circle} and {} more are missing", more.len());
            }
        }
        if let Some([cell, holder]) = surplus {
            fault += &format!(
                "; cell {cell} of the file lies in the same true cell as its cell {holder}"
            );
        }
        unpaired.extend(missing);
        let circles = places.iter().map(|place| truth.owners[place.index()]).collect();
        Some(Self { cells, circles, partners, unpaired, fault: Some(fault) })
    }

    /// Cell `i` of a part belongs to circle `i`, and any may be empty or missing.
    pub fn of_part(listed: &Cells, truth: &Reference, count: usize) -> Self {
        Self::by_number(listed, truth, count, true)
    }

    fn by_number(listed: &Cells, truth: &Reference, count: usize, partial: bool) -> Self {
        let compact = listed.len() == truth.owners.len() && !partial;
        let mut true_cells = vec![None; count];
        for (cell, owner) in truth.diagram.cells().ids().zip(&truth.owners) {
            true_cells[owner.index()] = Some(cell);
        }
        for [copy, first] in &truth.omissions.duplicates {
            true_cells[copy.index()] = true_cells[first.index()];
        }

        let (mut cells, mut circles, mut partners) = (Cells::new(), Vec::new(), Vec::new());
        let (mut taken, mut unpaired) = (vec![false; truth.owners.len()], Vec::new());
        for cell in listed.ids().filter(|&cell| !listed[cell].is_empty()) {
            let circle = if compact { truth.owners[cell.index()] } else { cell };
            let partner = true_cells.get(circle.index()).copied().flatten();
            let partner = partner.filter(|it| !std::mem::replace(&mut taken[it.index()], true));
            unpaired.extend(partner.is_none().then_some(circle));
            cells.push(listed[cell].iter().copied());
            circles.push(circle);
            partners.push(partner);
        }
        let surplus = unpaired.first().copied();
        unpaired
            .extend(truth.owners.iter().zip(taken).filter(|it| !it.1 && !partial).map(|it| *it.0));

        let fault = if if partial {
            circles.last().is_some_and(|it| it.index() >= count)
        } else {
            !compact && listed.len() != count
        } {
            Some(miscount(listed, truth, count))
        } else if let Some(circle) = surplus {
            Some(format!("circle {circle} is given a cell, but has none in the true diagram"))
        } else {
            unpaired.first().map(|it| format!("cell {it} is empty, but its circle has a true cell"))
        };
        Self { cells, circles, partners, unpaired, fault }
    }
}

fn miscount(listed: &Cells, truth: &Reference, count: usize) -> String {
    let (cells, owners) = (listed.len(), truth.owners.len());
    format!("there are {cells} cells for {count} circles, of which {owners} have a true cell")
}
