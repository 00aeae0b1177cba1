//! Puts irrational poles on a grid so fine that their diagram no longer depends on it.

use laguerre_exact_core::{CellId, Diagram, Pole, Surface, Vector, VertexId};
use laguerre_formats::{Error, ErrorCode};
use rayon::prelude::*;

use super::reference::{Grid, Reference, too_few};
use super::sites::Sites;
use super::{copies, order};
use crate::GRAIN;

/// Poles of about unit length, and their differences, then fit in an `i128`.
pub(super) const FIRST_BITS: u64 = 120;
/// Doubles can be `2^-2098` radians apart, and the curve of the sphere between them is the square.
const LAST_BITS: u64 = FIRST_BITS << 6;
/// The bits of one coordinate of all poles together.
const MOST_BITS: u64 = 1 << 32;
/// The grid may turn a corner by at most `2^-STEADY` radians.
const STEADY: i64 = 64;
/// A cell that keeps shrinking with the grid up to here comes from a pole in a face of the hull.
const SPECK_BITS: u64 = FIRST_BITS << 3;

/// Doubles the bits until every corner is steady, and the circles with no cell are the same twice.
/// With equal radii every different site has a cell.
pub(super) fn on_fine_enough_grid(sites: Sites) -> Result<Reference, Error> {
    let (mut circles, duplicates) = copies::candidates(sites);
    if circles.len() < 2 {
        return Err(too_few());
    }
    order::sort_by_place(&mut circles, sites);
    let (mut bits, mut absent_before) = (FIRST_BITS, None);
    while bits <= LAST_BITS && bits * circles.len() as u64 <= MOST_BITS {
        let on_grid = circles.par_iter().with_min_len(GRAIN).map(|&it| sites.pole(it, bits).into());
        let poles: Vec<Pole> = on_grid.collect();
        let Some(diagram) = Diagram::of(&poles).filter(|it| it.duplicates().is_empty()) else {
            bits *= 2;
            continue;
        };
        let specks = if sites.radii.is_some() { specks(&diagram, bits) } else { Vec::new() };
        let mut absent: Vec<_> = diagram.empty_cells().chain(specks.iter().copied()).collect();
        absent.sort_unstable();
        let agreed = sites.radii.is_some() && absent_before.as_ref() == Some(&absent);
        if agreed && !specks.is_empty() && bits >= SPECK_BITS {
            let present = (0..).map(CellId).zip(circles);
            circles =
                present.filter(|it| absent.binary_search(&it.0).is_err()).map(|it| it.1).collect();
            continue;
        }
        if specks.is_empty() && (absent.is_empty() || agreed) {
            let parts = diagram.into_parts();
            let mut diagram = Reference::assemble(poles, circles.clone(), parts);
            if is_steady(&diagram) {
                diagram.grid = Some(Grid { sites, bits });
                return Ok(diagram.accounting_for(sites.centres.len(), duplicates));
            }
        }
        (bits, absent_before) = (2 * bits, Some(absent));
    }
    let message = format!(
        "some of the {} circles are too close together to be told apart with {} bits",
        circles.len(),
        bits / 2
    );
    Err(Error::new(ErrorCode::TooLarge, message))
}

/// The normal of the plane through three grid poles, and an exponent `e` such that its unit vector
/// is within `2^e` of the true one.
///
/// A coordinate of a difference is off by under 4. If the differences have `m` bits, a coordinate
/// of their product is off by under `16·2^m + 32`, and the whole by under `2^(m+6)`. The unit
/// vector moves by at most twice that over the length.
pub(super) fn normal_and_error([a, b, c]: [&Vector; 3]) -> (Vector, i64) {
    let (first, second) = (b - a, c - a);
    let normal = first.cross(&second);
    let error = first.bits().max(second.bits()).cast_signed() + 8 - normal.bits().cast_signed();
    (normal, error)
}

fn is_steady(diagram: &Reference) -> bool {
    let size = diagram.poles.iter().map(|pole| pole.numerator().bits()).fold(0, u64::max);
    let scaled = |pole: &Pole| pole.numerator().to_xyz_scaled(-size.cast_signed());
    let rough: Vec<_> = diagram.poles.par_iter().with_min_len(GRAIN).map(scaled).collect();
    let steady = |cells: &[CellId; 3]| {
        // The float normal is off by under `2^-48` of the longer side. So here the true triangle
        // is at least `2^(size - 41) >= 2^79` steps high, and turns by under `2^-70`.
        let [a, b, c] = cells.map(|cell| rough[cell.index()]);
        let side = (b - a).largest().max((c - a).largest());
        (b - a).cross(c - a).largest() > side * libm::scalbn(1.0, -40)
            || normal_and_error(cells.map(|cell| diagram.pole(cell).numerator())).1 <= -STEADY
    };
    diagram.corners.par_iter().with_min_len(GRAIN).all(steady)
        && (diagram.midpoints.is_empty() || neighbours_are_apart(diagram))
}

/// The corners of lunes and hemispheres do not vouch for their edges, so this does.
fn neighbours_are_apart(diagram: &Reference) -> bool {
    Surface::new(diagram.cells.clone(), diagram.vertices().len()).is_ok_and(|surface| {
        surface.edges().all(|edge| {
            let [left, right] =
                [surface.left(edge), surface.right(edge)].map(|it| diagram.pole(it));
            left.direction_from(right).bits().cast_signed() > STEADY + 32
        })
    })
}

/// The cells less than about `2^(-bits/2)` radians across, which the grid alone may have made.
fn specks(diagram: &Diagram, bits: u64) -> Vec<CellId> {
    let is_speck = |corners: &[VertexId]| {
        let Some((&first, others)) = corners.split_first() else { return false };
        let first = diagram.vector(first);
        others.iter().map(|&other| diagram.vector(other)).all(|other| {
            first.cross(&other).bits() + bits / 2 < first.bits() + other.bits()
                && first.dot(&other).sign().is_gt()
        })
    };
    let cells = (0..diagram.cells().len()).into_par_iter().with_min_len(GRAIN).map(CellId::new);
    cells.filter(|&cell| is_speck(&diagram.cells()[cell])).collect()
}
