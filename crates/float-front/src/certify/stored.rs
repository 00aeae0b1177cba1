//! Whether equal circles at the centres that a file stores give its cells.
//!
//! The centres are irrational as a rule, so the diagram is that of sites within some `δ` of them. Let
//! no two be nearer than `ℓ`. At its own site a pole leads all others by `ℓ²/2`. A site moves along the
//! sphere, so at a chord `R` from it the snap changes a lead by at most `δ(2R + ℓ) + δ²`. Going a share
//! `4δ(R + ℓ)/ℓ²` of the way to the site therefore takes any point of a region of one diagram into the
//! same region of the other.

use laguerre_exact_core::internal::Borders;
use laguerre_exact_core::{CellId, Diagram, EdgeId, Generators, ROUNDOFF, Xyz};
use rayon::prelude::*;

use super::Containment;
use super::in_place::Approximate;
use crate::{Bits, Coordinates, Fit, Snapped};

/// The fit to the centres, and the answer at `radius` if it is proved.
pub(crate) fn judge(
    mesh: &Snapped,
    centres: &Coordinates,
    radius: f64,
) -> Option<(Option<Fit>, Option<bool>)> {
    let (units, cells) = (centres.units().ok()?, mesh.surface.cells());
    let reach = |cell: CellId| {
        let chords =
            cells[cell].iter().map(|&vertex| (mesh.unit(vertex) - units[cell.index()]).length());
        chords.fold(0.0, f64::max)
    };
    let reach = cells.par_ids().map(reach).reduce(|| 0.0, f64::max)
        + 2.0 * radius
        + mesh.largest_move()
        + 32.0 * ROUNDOFF;
    let crowding = nearest(&units, |cell| mesh.surface.neighbours(cell).map(|(_, other)| other));
    let serves = |bits: &Bits| drift(centres.snap_error(*bits), crowding, reach) < radius / 8.0;
    let bits = [Bits::DOUBLE, Bits::WORD].into_iter().find(serves).unwrap_or(Bits::FINE);
    // The hull takes the most memory, and they are quick to work out again.
    drop(units);
    let (sites, moved) = centres.snap(bits).ok()?;
    let generators = Generators::sites(sites);
    let diagram =
        Diagram::of(generators.poles()).filter(|diagram| diagram.empty_cells().next().is_none())?;
    let borders = Borders::of(&diagram);
    let crowding = nearest(&centres.units().ok()?, |cell| borders.neighbours(cell).iter().copied());
    let doubt = mesh.largest_move() + drift(moved, crowding, reach);
    let inside = Containment::along(cells, &mesh.units, (&diagram, &borders), |cell| cell);
    drop(borders);
    let serve =
        cells.par_ids().all(|cell| inside.upper(cell, doubt).is_some_and(|upper| upper <= radius));
    let fail = cells.par_ids().any(|cell| inside.lower(cell, doubt).1 > radius);
    let regions = diagram.into_parts();
    Some((Fit::of_regions(mesh, generators, regions, inside), (serve || fail).then_some(serve)))
}

impl Snapped {
    /// Whether it can be confirmed in place that equal circles at the centres give the cells of a whole
    /// mesh within `radius`.
    pub(crate) fn plainly_has_its_centres(&self, radius: f64) -> bool {
        let centres = self.centres().filter(|_| self.surface.is_cubic());
        let distances = centres.and_then(Approximate::of_centres).and_then(|it| it.distances(self));
        distances.is_some_and(|all| all.iter().all(|&it| it <= radius))
    }

    /// Whether some vertex is so much nearer the [centre](Self::centres) of a neighbour than that of
    /// its own cell that equal circles at the centres cannot give the cells within `radius`.
    ///
    /// A vertex within `2ρ` of its region is at most `4ρ` farther from its site than from any other,
    /// in chords as in angles. The vertex is off by the snap and `5.7u`, each centre by `11u`, and a
    /// chord's own rounding is under `8u`.
    pub fn plainly_misses_its_centres(&self, radius: f64) -> bool {
        let Some(centres) = self.centres().and_then(|it| it.units().ok()) else { return false };
        let most = (4.0 * radius + 2.0 * self.largest_move() + 64.0 * ROUNDOFF) * (1.0 + 1e-9);
        let strays = |(edge, other): (EdgeId, CellId)| {
            let (vertex, cell) = (self.unit(self.surface.tail(edge)), self.surface.left(edge));
            let chord = |cell: CellId| centres.get(cell.index()).map(|&it| (it - vertex).length());
            chord(cell).zip(chord(other)).is_some_and(|(own, other)| own - other > most)
        };
        self.surface.cells().par_ids().any(|cell| self.surface.neighbours(cell).any(strays))
    }
}

/// The least chord between neighbours, less the error of two unit vectors and of the snap.
fn nearest<Others: Iterator<Item = CellId>>(
    units: &[Xyz],
    neighbours: impl Fn(CellId) -> Others + Sync,
) -> f64 {
    let least = |cell: CellId| {
        let later = neighbours(cell).filter(|&other| cell < other);
        later.map(|other| (units[cell.index()] - units[other.index()]).length()).fold(2.0, f64::min)
    };
    CellId::par_range(units.len()).map(least).reduce(|| 2.0, f64::min) - 80.0 * ROUNDOFF
}

/// A bound on the angle by which that moves a point at a chord of `reach` from its site. While the
/// share is at most 0.01, the factor 6 leaves room for taking the point back to the sphere.
fn drift(moved: f64, nearest: f64, reach: f64) -> f64 {
    let share = 6.0 * moved * (reach + nearest) / (nearest * nearest);
    if nearest > 0.0 && share <= 0.01 { share * reach } else { f64::INFINITY }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::vectors;

    #[test]
    fn the_edge_of_two_sites_moves_by_less_than_the_drift() {
        let on_sphere = |x: f64, y: f64| Xyz([x, y, 1.0]).unit();
        for (Xyz([x, y, z]), gap) in vectors().zip([1e-3, 0.03, 0.5].into_iter().cycle()) {
            let (moved, point) = (1e-10, on_sphere(0.0, z));
            let [first, second] = [1.0, -1.0].map(|side| on_sphere(side * gap / 2.0, 0.0));
            let [a, b] = [(first, y), (second, -y)]
                .map(|(it, y)| (it + Xyz([x, y, 0.0]) * (0.7 * moved)).unit());
            let bound = drift(moved, (first - second).length(), (point - first).length());
            assert!((a - b).unit().dot(point).abs() < bound && bound < 1e-3);
        }
    }
}
