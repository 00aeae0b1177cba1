//! Has circles certified, and keeps the nearest.

use laguerre_exact_core::internal::begin;
use laguerre_exact_core::{Diagram, Generators};

use super::inspect::{Inspection, Lift, near_trespasses};
use super::{Candidate, LENIENCE, Record, Search};
use crate::propose::fit::{FinePole, Radii};
use crate::propose::layout::Layout;
use crate::propose::starts::rational;
use crate::{Containment, Doubt, Fit, Snapped};

/// The bits of a rational pole. The tip of a sliver moves by their rounding over the square of its
/// width, so thin cells get the second number.
const POLE_BITS: [i64; 2] = [80, 120];

impl Search<'_> {
    /// Certifies a candidate. Where its diagram is farther off than `aim`, though its meetings are not,
    /// it gets pins, or its hidden circles are lifted. Says whether that has happened.
    pub(super) fn judge(&mut self, candidate: &mut Candidate, aim: f64) -> bool {
        // Sites keep to their own coasts, and the table of ties would cost them as much as the diagram.
        let may_trespass = !self.layout.is_closed() && candidate.radii == Radii::Free;
        if may_trespass && self.layout.pin(near_trespasses(&self.layout, &candidate.poles, aim)) {
            candidate.measure(&self.layout);
            return true;
        }
        let rational = || circles(&self.layout, &candidate.poles, candidate.radii);
        let (mesh, poles) = (self.layout.mesh(), &candidate.poles[..]);
        let inspection = |corners, regions| Inspection { mesh, poles, corners, regions };
        let (mut pins, mut lifted) = (Vec::new(), None);
        match certify(self.mesh, rational, self.radius, &mut self.doubt) {
            Certified::Fit(fit) => {
                let is_off =
                    |cell: usize| fit.cell_distances[cell] > aim + self.mesh.largest_move();
                let inspection = inspection(&fit.corners, &fit.cells);
                pins = inspection.trespasses(is_off, aim);
                // A diagram that is far off has corners that no near one has.
                if pins.is_empty() || fit.distance < LENIENCE * aim {
                    pins.extend(inspection.stray_corners(is_off, aim));
                }
                self.keep(fit, candidate.radii, candidate.record());
            }
            Certified::Unfit(Some(diagram)) => {
                let inspection = inspection(diagram.corners(), diagram.cells());
                pins = inspection.trespasses(|_| true, LENIENCE * aim);
                let is_hidden = diagram.empty_cells().next().is_some();
                let may_lift = is_hidden && pins.is_empty() && candidate.radii == Radii::Free;
                lifted = may_lift.then(|| {
                    [Lift::Speck, Lift::Fill].map(|how| inspection.with_hidden_lifted(how, aim))
                });
            }
            Certified::Unfit(None) => {}
        }
        // Round a corner that is inside out the diagram is nothing like the mesh, and says nothing of it.
        pins.retain(|_| candidate.misses.inverted.is_empty());
        let has_changed = self.layout.pin(pins) || lifted.is_some();
        if let Some([specks, filled]) = lifted {
            self.offer(
                circles(&self.layout, &specks, Radii::Free),
                Radii::Free,
                candidate.record(),
            );
            candidate.poles = filled;
        }
        if has_changed {
            candidate.measure(&self.layout);
        }
        has_changed
    }

    /// Keeps circles that come as they are, if they are the nearest so far.
    pub(super) fn offer(&mut self, circles: Generators, radii: Radii, record: Record) {
        if let Certified::Fit(fit) =
            certify(self.mesh, || circles.clone(), self.radius, &mut self.doubt)
        {
            self.keep(fit, radii, record);
        }
    }

    /// Equal circles that give a yes are worth more than nearer unequal ones.
    pub(super) fn keep(&mut self, fit: Fit, radii: Radii, record: Record) {
        let is_voronoi = radii == Radii::Equal && fit.distance <= self.radius;
        if is_voronoi || self.upper().is_none_or(|upper| fit.distance < upper) {
            (self.best, self.record) = (Some(fit), Some(record));
        }
    }
}

pub(super) fn circles(layout: &Layout, poles: &[FinePole], radii: Radii) -> Generators {
    match radii {
        Radii::Equal => Generators::sites(rational(layout.mesh(), layout.meetings(), poles)),
        Radii::Free => FinePole::circles(poles, POLE_BITS[usize::from(layout.has_thin_cells)]),
    }
}

/// What some circles come to.
enum Certified {
    Fit(Fit),
    /// They give no bound. This is their diagram, if they have one.
    Unfit(Option<Diagram<'static>>),
}

/// `circles` are made again if they fail, which is rare. A copy would add much to the memory of every yes.
fn certify(
    mesh: &Snapped,
    circles: impl Fn() -> Generators,
    radius: f64,
    doubt: &mut Option<Doubt>,
) -> Certified {
    begin("measuring the fit");
    let diagram_of = |circles: &Generators| Diagram::new(circles.poles().to_vec().into());
    if !mesh.is_part() {
        let fit = Fit::certify(mesh, circles(), radius, doubt);
        return fit.map_or_else(|| Certified::Unfit(diagram_of(&circles())), Certified::Fit);
    }
    let circles = circles();
    let (cells, diagram) = match diagram_of(&circles) {
        Some(diagram) if diagram.empty_cells().next().is_none() => (mesh.surface.cells(), diagram),
        unfit => return Certified::Unfit(unfit),
    };
    let inside = Containment::of(cells, &mesh.units, &diagram, |cell| cell);
    if cells.ids().any(|cell| inside.upper(cell, mesh.largest_move()).is_none()) {
        let vertices_fit = cells.ids().all(|cell| inside.lower(cell, 0.0).1 < radius / 2.0);
        let is_closed = mesh.surface.rim().len() == 0;
        let broad = if is_closed { Doubt::BroadCellOfWhole } else { Doubt::BroadCell };
        *doubt = doubt.or(vertices_fit.then_some(broad));
        return Certified::Unfit(Some(diagram));
    }
    Fit::of_part(mesh, circles, diagram, inside).map_or(Certified::Unfit(None), Certified::Fit)
}
