//! Proves that a circle has no cell: its pole lies between those of two to four circles that have.

use laguerre_exact_core::{
    CellId, Diagram, GRAIN, Int, Pole, Surface, VertexId, Xyz, mixture, spatial_order,
};
use rayon::prelude::*;

use super::reference::Reference;
use super::ties::are_tied;

/// The coordinates of a grid pole and of a mixture of others are each off by under 2, so they differ
/// by under 12 in all if the true ones agree.
const BLUR: i64 = 12;

/// A circle with no cell, and the circles whose poles have its own between them. A single one is
/// the circle that it repeats.
pub(crate) type Hidden = (CellId, Vec<CellId>);

/// A proof for each of these circles, or `None` if the grid is too coarse for one.
pub(super) fn prove(truth: &Reference, circles: &[(CellId, Pole)]) -> Option<Vec<Hidden>> {
    if circles.is_empty() {
        return Some(Vec::new());
    }
    let hull = Hull::new(truth, circles)?;
    let order = spatial_order(circles.len(), |place| circles[place].1.numerator().unit());
    let chunks = order.par_chunks(GRAIN).map(|places| {
        let (mut face, mut cell) = (VertexId(0), CellId(0));
        let prove = |&place: &usize| {
            let (circle, pole) = &circles[place];
            let around = hull.by_walking(*circle, pole, &mut face);
            let around = around.or_else(|| hull.by_mixing(*circle, pole, &mut cell))?;
            Some((*circle, around.iter().map(|cell| truth.owners[cell.index()]).collect()))
        };
        places.iter().map(prove).collect::<Option<Vec<_>>>()
    });
    Some(chunks.collect::<Option<Vec<_>>>()?.concat())
}

struct Hull<'a> {
    truth: &'a Reference<'a>,
    diagram: &'a Diagram<'a>,
    surface: &'a Surface,
    /// The poles as seen from that of cell 0, times `2^exponent`.
    rough: Vec<Xyz>,
    exponent: i64,
    /// The bits of the longest coordinate of any pole.
    size: u64,
}

impl<'a> Hull<'a> {
    fn new(truth: &'a Reference<'a>, others: &[(CellId, Pole)]) -> Option<Self> {
        let diagram = &truth.diagram;
        let all = diagram.poles().iter().chain(others.iter().map(|other| &other.1));
        let size = all.map(|pole| pole.numerator().bits()).max()? + 1;
        let offsets: Vec<_> =
            diagram.poles().iter().map(|it| it.minus(&diagram.poles()[0])).collect();
        let bits =
            |it: &Pole| it.denominator().bits().cast_signed() - it.numerator().bits().cast_signed();
        let exponent = offsets[1..].iter().map(bits).min()?;
        let rough = offsets.iter().map(|offset| offset.to_xyz_scaled(exponent)).collect();
        Some(Self { truth, diagram, surface: truth.surface(), rough, exponent, size })
    }

    /// Walks, in floats, to the face of the hull through which the ray from the first pole to this
    /// one leaves. That face and the first pole enclose it as a rule.
    fn by_walking(&self, circle: CellId, pole: &Pole, face: &mut VertexId) -> Option<Vec<CellId>> {
        self.diagram.midpoints().is_empty().then_some(())?;
        let surface = self.surface;
        let point = pole.minus(&self.diagram.poles()[0]).to_xyz_scaled(self.exponent);
        let is_beyond = |&edge: &_| {
            let [a, b] = [surface.right(edge), surface.left(edge)].map(|it| self.rough[it.index()]);
            a.cross(b).dot(point) < 0.0
        };
        for _ in 0..8 * self.rough.len().isqrt() + 32 {
            let Some(edge) = surface.spokes(*face).find(is_beyond) else { break };
            *face = surface.head(edge);
        }
        let cells: Vec<_> = surface.spokes(*face).map(|edge| surface.left(edge)).collect();
        let mut fan = cells[1..].windows(2).map(|pair| vec![CellId(0), cells[0], pair[0], pair[1]]);
        fan.find(|around| self.encloses(around, circle, pole))
    }

    /// Solves for a mixture of the poles near this one, and adds poles until there is one. On a grid
    /// some of them may only make up for the rounding, so each choice among them is tried.
    fn by_mixing(&self, circle: CellId, pole: &Pole, nearest: &mut CellId) -> Option<Vec<CellId>> {
        *nearest = self.diagram.leader(pole.numerator(), *nearest);
        let mut cells = vec![*nearest, self.diagram.leader(&-pole.numerator(), *nearest)];
        cells.extend(self.surface.neighbours(*nearest).take(8).map(|it| it.1));
        // Where the hull is flat, a triangle of these serves as a rule.
        let mut triangles = cells[2..].iter().map(|&third| vec![cells[0], cells[1], third]);
        if let Some(around) = triangles.find(|around| self.encloses(around, circle, pole)) {
            return Some(around);
        }
        let blur = Int::from(if self.truth.is_exact() { 0 } else { BLUR });
        let mixed = loop {
            let poles: Vec<_> = cells.iter().map(|&cell| self.diagram.pole(cell)).collect();
            match mixture(pole, &poles, &blur) {
                Ok(places) => break places,
                Err(away) => cells.push(
                    Some(self.diagram.leader(&away, *nearest)).filter(|it| !cells.contains(it))?,
                ),
            }
        };
        let choice = |set: usize| {
            let chosen = mixed.iter().enumerate().filter(|(bit, _)| set >> bit & 1 == 1);
            chosen.map(|(_, &place)| cells[place]).collect::<Vec<_>>()
        };
        let mut choices = (1..1 << mixed.len()).rev().map(choice);
        choices.find(|around| self.truth.is_exact() || self.encloses(around, circle, pole))
    }

    /// Whether the true pole is a mixture of those of two to four cells, with positive weights.
    /// Fewer than four serve only on a grid. The bound on the error is that of Lemma 16.
    fn encloses(&self, around: &[CellId], circle: CellId, pole: &Pole) -> bool {
        let Some(extra @ 0..=2) = around.len().checked_sub(2) else { return false };
        let doubt = if self.truth.is_exact() { 0 } else { (self.size + 1) * extra as u64 + 8 };
        // The signs of the simplex's volume, or of its shadows along the axes.
        let signs = |replaced: usize| {
            let at = |k: usize| if k == replaced { pole } else { self.diagram.pole(around[k]) };
            let side = |k: usize| at(k).direction_from(at(0));
            let volumes = match extra {
                0 => side(1).0,
                1 => side(1).cross(&side(2)).0,
                _ => [side(1).cross(&side(2)).dot(&side(3)), Int::ZERO, Int::ZERO],
            };
            volumes.map(|volume| (volume.bits() > doubt).then(|| volume.sign()))
        };
        let all: Vec<_> = (0..=around.len()).map(signs).collect();
        let owners = around.iter().map(|cell| self.truth.owners[cell.index()]);
        (0..3).any(|axis| all.iter().all(|it| it[axis].is_some() && it[axis] == all[0][axis]))
            && (extra == 2
                || self.truth.grid.is_some_and(|grid| {
                    are_tied(grid.sites, &owners.chain([circle]).collect::<Vec<_>>())
                }))
    }
}
