//! Which true cell each cell of a mesh stands for.

use laguerre_exact_core::{CellId, Cells, Defect};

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

    /// Cell `i` of a part belongs to circle `i`, and any may be empty or missing.
    pub fn of_part(listed: &Cells, truth: &Reference, count: usize) -> Self {
        let mut pairing = Self::by_number(listed, truth, count, true);
        let short = pairing.cells.ids().find(|&cell| pairing.cells[cell].len() < 3);
        let short = short.map(|cell| Defect::TooFewVertices(pairing.circles[cell.index()]));
        let defect = short.or(pairing.cells.is_empty().then_some(Defect::NoCells));
        pairing.fault = pairing.fault.or(defect.map(|defect| defect.to_string()));
        pairing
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
            Some(format!(
                "there are {} cells for {count} circles, of which {} have a true cell",
                listed.len(),
                truth.owners.len()
            ))
        } else if let Some(circle) = surplus {
            Some(format!("circle {circle} is given a cell, but has none in the true diagram"))
        } else {
            unpaired.first().map(|it| format!("cell {it} is empty, but its circle has a true cell"))
        };
        Self { cells, circles, partners, unpaired, fault }
    }
}
