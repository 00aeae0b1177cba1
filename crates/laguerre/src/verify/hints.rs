//! Takes the solver's steps from a file to exact rays and poles again, for the checker to test.
//! A fault here can keep a true proof from being accepted, and no more.

use laguerre_checker::file::{Hints, Lists, Rays};
use laguerre_checker::{Certificate, FloatCircles};
use laguerre_exact_core::{CellId, Cells, VertexId};
use laguerre_float_front::Snapped;
use laguerre_float_front::internal::{
    Counted, Steps, join, order_alone, order_part, snap_part, snap_vertices, snap_whole,
};
use num_bigint::BigInt;

use super::convert;
use crate::audit::find_open_edge;
use crate::build::{Sites, Source};
use crate::{Error, Mesh};

/// Hints, and for floats the bound on their move, in the unit of the question.
pub(super) type Hinted = (Hints, Option<f64>);

/// For cells that close up.
pub(super) fn of_whole(mesh: &Mesh) -> Result<Hinted, Error> {
    joined(mesh, convert::lists)
}

/// For cells that need not close up. `weld` says which points guide the weld of floats.
pub(super) fn of_part(
    mesh: &Mesh,
    certificate: &Certificate,
    weld: Counted,
) -> Result<Hinted, Error> {
    match mesh {
        Mesh::Exact(mesh) => {
            let boundaries = (!mesh.ordered).then(|| order_part(mesh)).transpose()?;
            Ok((of_steps(&Steps { welds: Vec::new(), boundaries }, convert::lists), None))
        }
        Mesh::Float(mesh) => {
            let chart =
                if certificate.ignores_unused_points() { Counted::Used } else { Counted::All };
            let (snapped, steps) = snap_part(mesh, chart, weld)?;
            let hints = of_snapped(&snapped, &steps, &mesh.cells, convert::lists);
            let moved =
                snapped.chart().map_or(Some(hints.slack), |chart| chart.length_above(hints.slack));
            Ok((hints, moved))
        }
    }
}

/// For the mesh of an audit, whose empty cells keep their places. It is welded only if the
/// certificate's argument needs that.
pub(super) fn of_audited(mesh: &Mesh, certificate: &Certificate) -> Result<Hinted, Error> {
    if certificate.counts_cells_alone() {
        return Ok(Default::default());
    }
    let filled = mesh.clone().with_cells(mesh.cells().without_empty());
    let with_empty_cells = |cells: &Cells| {
        let mut rings = cells.iter();
        let ring =
            |listed: &[VertexId]| listed.first().and_then(|_| rings.next()).unwrap_or_default();
        mesh.cells().iter().map(ring).map(|ring| ring.iter().map(|vertex| vertex.index())).collect()
    };
    let as_listed = certificate.is_partial()
        || certificate.takes_one_cell_alone()
        || certificate.finds_cells_open();
    // Cells that cannot be joined go on as they are listed, for the checker to refuse.
    if !as_listed && let Ok(hinted) = joined(&filled, with_empty_cells) {
        return Ok(hinted);
    }
    let steps = if mesh.ordered() { Steps::default() } else { order_alone(&filled)? };
    let mut hints = of_steps(&steps, with_empty_cells);
    if certificate.finds_cells_open() {
        let ends = find_open_edge(&filled, &filled.units()?, certificate.bound().unwrap_or(0.0));
        hints.open_edge = ends.map(|ends| ends.map(VertexId::index));
    }
    if let Mesh::Exact(_) = mesh {
        return Ok((hints, None));
    }
    let (rays, moved) = snap_vertices(mesh)?;
    (hints.snapped, hints.slack) = (convert::rays(&rays), moved);
    Ok((hints, Some(moved)))
}

/// `lists` copies rings for the checker.
fn joined(mesh: &Mesh, lists: impl Fn(&Cells) -> Lists) -> Result<Hinted, Error> {
    match mesh {
        Mesh::Exact(mesh) => {
            let (rings, welds) = join(mesh)?;
            let boundaries = (!mesh.ordered).then(|| rings.into_owned());
            Ok((of_steps(&Steps { welds, boundaries }, lists), None))
        }
        Mesh::Float(mesh) => {
            let (snapped, steps) = snap_whole(mesh)?;
            Ok((of_snapped(&snapped, &steps, &mesh.cells, lists), Some(snapped.largest_move())))
        }
    }
}

fn of_steps(Steps { welds, boundaries }: &Steps, lists: impl Fn(&Cells) -> Lists) -> Hints {
    let mut hints = Hints::default();
    hints.welds = welds.iter().map(|weld| weld.map(VertexId::index)).collect();
    hints.boundaries = boundaries.as_ref().map(lists).unwrap_or_default();
    hints
}

fn of_snapped(
    snapped: &Snapped,
    steps: &Steps,
    listed: &Cells,
    lists: impl Fn(&Cells) -> Lists,
) -> Hints {
    let (mut hints, rings) = (of_steps(steps, &lists), snapped.surface().cells());
    let ray = |vertex| convert::words(snapped.ray(VertexId::new(vertex)).vector());
    (hints.snapped, hints.slack) =
        (Rays::gathered(snapped.units().len(), ray), snapped.largest_move());
    let sharp =
        snapped.sharp_ends().map(|(end, ray, slack)| (end.index(), convert::vector(ray), slack));
    hints.sharp = sharp.collect();
    hints.rings = (rings != steps.boundaries.as_ref().unwrap_or(listed)).then(|| lists(rings));
    hints
}

/// The poles that the solver took for float circles.
pub(super) fn poles<'a>(source: &'a Source) -> laguerre_checker::Circles<'a> {
    match source {
        Source::Exact(poles) => convert::planes(poles),
        Source::Irrational(sites) => laguerre_checker::Circles::Floats(sites),
    }
}

impl FloatCircles for Sites<'_> {
    fn count(&self) -> usize {
        self.centres.len()
    }

    fn pole(&self, circle: usize, bits: u32) -> [BigInt; 3] {
        convert::vector(&Sites::pole(*self, CellId::new(circle), bits.into()))
    }

    /// The checker has the circles themselves, and finds their ties on its own.
    fn are_tied(&self, _: &[usize]) -> bool {
        false
    }
}
