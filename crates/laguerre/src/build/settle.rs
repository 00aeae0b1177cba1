//! Puts irrational poles on a grid so fine that their diagram no longer depends on it.

use laguerre_exact_core::internal::room_for;
use laguerre_exact_core::{CellId, Diagram, GRAIN, Pole, Vector, par_map, spatial_order};
use rayon::prelude::*;

use super::reference::{Grid, Purpose, Reference, too_few};
use super::sites::Sites;
use super::{copies, inner};
use crate::{Cause, Error};

/// Poles of about unit length, and their differences, then fit in an `i128`.
pub(super) const FIRST_BITS: u64 = 120;
/// Doubles can be `2^-2098` radians apart, and the curve of the sphere between them is the square.
const LAST_BITS: u64 = FIRST_BITS << 6;
/// The bits of one coordinate of all poles together.
const MOST_BITS: u64 = 1 << 35;
/// The least memory for each circle, besides the digits of its pole.
const HULL_BYTES: u64 = 240;
/// The grid may turn a corner by at most `2^-STEADY` radians.
const STEADY: i64 = 64;
/// A lead of `2^PRESENT` steps outweighs the grid, which changes one by under 8.
const PRESENT: u64 = 4;
/// With more circles than this, some are as a rule too close for an audit on the first grid.
const FEW: usize = 256;
/// Fewer circles than this fit in a cache in any order.
const MANY: usize = 4096;

/// Doubles the bits until every corner is steady, and each circle is proved to have a cell or to
/// have none. With equal radii every different site has one.
pub(super) fn on_fine_enough_grid(sites: Sites, purpose: Purpose) -> Result<Reference, Error> {
    let (mut circles, duplicates) = copies::candidates(sites);
    if circles.len() < 2 {
        return Err(too_few());
    }
    if let Some(Ok(units)) = (circles.len() >= MANY).then(|| sites.centres.units()) {
        let order = spatial_order(circles.len(), |place| units[circles[place].index()]);
        circles = par_map(&order, |&place| circles[place]);
    }
    let mut bits = FIRST_BITS << u32::from(purpose == Purpose::Audit && circles.len() > FEW);
    while bits <= LAST_BITS && bits * circles.len() as u64 <= MOST_BITS {
        room_for(circles.len() as u64 * (HULL_BYTES + 3 * bits / 8))?;
        let diagram = on_grid(Grid { sites, bits }, &circles, &duplicates, purpose);
        if let Some(diagram) = diagram {
            return Ok(diagram);
        }
        bits *= 2;
    }
    let message = format!(
        "some of the {} circles are too close together to be told apart with {} bits",
        circles.len(),
        bits / 2
    );
    Err(Cause::PastLimit.error(message))
}

/// `None` if the grid is too coarse.
fn on_grid<'a>(
    grid: Grid<'a>,
    circles: &[CellId],
    duplicates: &[[CellId; 2]],
    purpose: Purpose,
) -> Option<Reference<'a>> {
    let Grid { sites, bits } = grid;
    let pole = |circle: CellId| Pole::from(sites.pole(circle, bits));
    let of_poles = |poles: Vec<Pole>, circles: Vec<CellId>| {
        let diagram = Diagram::new(poles.into())?;
        let as_it_is = purpose == Purpose::Round
            && sites.radii.is_none()
            && diagram.empty_cells().next().is_none();
        Some(match as_it_is {
            true => Reference::as_it_is(diagram, circles, Some(grid)),
            false => Reference::new(diagram, circles, Some(grid)),
        })
    };
    let poles = sites.poles(circles, bits);
    let size = longest(&poles);
    let mut truth = of_poles(poles, circles.to_vec())?;
    (sites.radii.is_some() || truth.owners.len() == circles.len()).then_some(())?;

    if sites.radii.is_some() || purpose == Purpose::Audit {
        // An audit needs the lead of Lemma 17, with a bit to spare for a circle that is no candidate.
        let lead = if purpose == Purpose::Audit { size / 2 + 39 } else { PRESENT };
        let mut points = inner::points(&truth, bits, lead);
        // The grid alone may have raised a pole out of a face of the hull, and given it a speck.
        if sites.radii.is_some() && points.iter().any(Option::is_none) {
            let cells = truth.diagram.poles().iter().cloned().zip(truth.owners).zip(points);
            let (poles, owners) = cells.filter(|it| it.1.is_some()).map(|it| it.0).unzip();
            truth = of_poles(poles, owners)?;
            points = inner::points(&truth, bits, lead);
        }
        truth.inner = points.into_iter().collect::<Option<_>>()?;
    }
    is_steady(&truth).then_some(())?;
    truth.accounting_for(sites.centres.len(), duplicates.to_vec()).with_hidden_proved(pole)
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

/// The bits of the longest coordinate.
fn longest(poles: &[Pole]) -> u64 {
    poles.par_iter().with_min_len(GRAIN).map(|pole| pole.numerator().bits()).max().unwrap_or(0)
}

fn is_steady(truth: &Reference) -> bool {
    let diagram = &truth.diagram;
    let size = longest(diagram.poles());
    let scaled = |pole: &Pole| pole.numerator().to_xyz_scaled(-size.cast_signed());
    let rough = par_map(diagram.poles(), scaled);
    let steady = |cells: &[CellId; 3]| {
        // The float normal is off by under `2^-48` of the longer side. So here the true triangle
        // is at least `2^(size - 41) >= 2^79` steps high, and turns by under `2^-70`.
        let [a, b, c] = cells.map(|cell| rough[cell.index()]);
        let side = (b - a).largest().max((c - a).largest());
        (b - a).cross(c - a).largest() > side * libm::scalbn(1.0, -40)
            || normal_and_error(cells.map(|cell| diagram.pole(cell).numerator())).1 <= -STEADY
    };
    diagram.corners().par_iter().with_min_len(GRAIN).all(steady)
        && (diagram.midpoints().is_empty() || neighbours_are_apart(truth))
}

/// The corners of lunes and hemispheres do not vouch for their edges, so this does.
fn neighbours_are_apart(truth: &Reference) -> bool {
    let (diagram, surface) = (&truth.diagram, truth.surface());
    surface.edges().all(|edge| {
        let [left, right] = surface.beside(edge).map(|it| diagram.pole(it));
        left.direction_from(right).bits().cast_signed() > STEADY + 32
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::build::sites::fixed_unit;
    use crate::{Coordinates, RadiusUnit};
    use laguerre_exact_core::Int;

    #[test]
    fn grid_poles_and_their_normal_keep_their_bounds() {
        for k in 1..200 {
            let (k, step) = (f64::from(k), 0.1_f64.powi(k % 12));
            let centres = Coordinates::Degrees(vec![[k, 20.0], [k + step, 20.0], [k, 20.0 + step]]);
            let radii = [k / 128.0, k / 128.0 + 1e-3 * step, k / 128.0];
            let sites = Sites::new(&centres, Some((&radii, RadiusUnit::Radians))).unwrap();
            let [rough, fine] =
                [0, 200].map(|more| [0, 1, 2].map(|it| sites.pole(CellId(it), FIRST_BITS + more)));
            let off = |a: &Vector, b: &Vector| {
                (&(a * &(Int::ONE << 200)) - b).to_xyz_scaled(-200).largest()
            };
            assert!(rough.iter().zip(&fine).all(|(a, b)| off(a, b) < 2.0));
            let [(normal, error), (truth, _)] =
                [rough, fine].map(|it| normal_and_error(it.each_ref()));
            let moved = &fixed_unit(&normal, 300) - &fixed_unit(&truth, 300);
            assert!(moved.to_xyz_scaled(-300 - error).length() <= 1.0);
        }
    }
}
