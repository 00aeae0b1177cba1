//! The question that float input means: is a Laguerre diagram within this angle?

use std::collections::BTreeMap;

use laguerre_exact_core::internal::begin;
use laguerre_exact_core::{CellId, Deadline, ROUNDOFF};

use crate::propose::{Brief, Findings, Fitting, PartFitting, as_flow, as_whole, obstruct, settle};
use crate::{Doubt, Fit, LARGE, MeshError, Obstruction, Snapped};

/// Up to this many cells a search takes under a second, so an open question is worth some more.
const RETRIED_CELLS: usize = 1000;
/// Those aim at these shares of the radius: one near it, and one far below.
const RETRIED_SHARES: [f64; 2] = [0.1, 1e-4];

/// Certified bounds on a mesh's distance from the Laguerre diagrams with the same cells.
///
/// A mesh is *within `ρ`* of a diagram if, cell by cell, every corner of either lies within the
/// angle `ρ` of a corner of the other, every vertex of degree 2 within `ρ` of its edge, and every
/// point of the cell within `2ρ` of its region. A [part](Snapped::part) has no corners to match: each
/// vertex need only be within `ρ` of its cell's region, and the hull of the cell's vertices within `2ρ`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measurement {
    /// The proof of the upper bound, if circles were found that give every cell.
    pub fit: Option<Fit>,
    /// The proof of the lower bound, if one above zero was sought and found.
    pub obstruction: Option<Obstruction>,
    /// If the lower bound reaches the radius: the cells whose own ring proves that, or, if none
    /// does, the cells that the motion involves. Ascending.
    pub failing_cells: Vec<CellId>,
    /// If neither bound settles the question: why not.
    pub doubt: Option<Doubt>,
    /// If the file stores its centres: whether equal circles there serve, if that was proved on the way.
    pub stored_sites: Option<bool>,
    failing_rings: BTreeMap<CellId, f64>,
}

impl Measurement {
    /// No diagram lies within this angle.
    pub fn lower(&self) -> f64 {
        self.obstruction.as_ref().map_or(0.0, |obstruction| obstruction.distance)
    }

    /// The cells whose own ring rules out the radius, ascending, each with the bound that it proves.
    pub fn failing_rings(&self) -> impl ExactSizeIterator<Item = (CellId, f64)> {
        self.failing_rings.iter().map(|(&cell, &bound)| (cell, bound))
    }

    /// Some diagram lies within this angle.
    pub fn upper(&self) -> Option<f64> {
        self.fit.as_ref().map(|fit| fit.distance)
    }

    fn settles(&self, radius: f64) -> bool {
        self.upper().is_some_and(|upper| upper <= radius)
            || self.obstruction.is_some() && self.lower() >= radius
    }
}

/// Bounds the distance, working until the bounds fall on one side of `radius` if they can.
///
/// Noise may tangle a mesh's shortest edges. It is accepted if it lies within `radius`, or within a
/// tenth of its median edge, of a diagram; or else if it is a tessellation once the edges shorter
/// than a few times `radius` have collapsed. In a part, each boundary has to be simple once those edges,
/// and any under a tenth of the median, have collapsed.
///
/// ```
/// use laguerre_exact_core::{Cells, Deadline};
/// use laguerre_float_front::{Bits, Coordinates, FloatMesh, Snapped, measure};
///
/// let corners = vec![[0.0, 90.0], [0.0, -19.47], [120.0, -19.47], [-120.0, -19.47]];
/// let cells = Cells::from_lists([[0, 1, 2], [0, 2, 3], [0, 3, 1], [1, 3, 2]]);
/// let mesh = Snapped::new(&FloatMesh::new(Coordinates::Degrees(corners), cells), Bits::DOUBLE)?;
/// let bounds = measure(&mesh, 1e-9, Deadline::NEVER)?;
/// assert!(bounds.upper().unwrap() < 1e-13);
/// # Ok::<(), laguerre_float_front::MeshError>(())
/// ```
pub fn measure(mesh: &Snapped, radius: f64, deadline: Deadline) -> Result<Measurement, MeshError> {
    let mut bounds = match search(mesh, radius, deadline) {
        Ok(bounds) => bounds,
        // A tangle is accepted if circles lie within the radius, whichever search finds them.
        Err(error) => at_usual_radius(mesh, radius, deadline).ok_or(error)?,
    };
    let finest = mesh.largest_move() + if mesh.is_part() { 80.0 } else { 40.0 } * ROUNDOFF;
    for aim in finer_aims(mesh, radius, bounds.doubt).filter(|&aim| aim > finest) {
        if bounds.settles(radius) || deadline.has_passed() {
            break;
        }
        let finer = search(mesh, aim, deadline).ok().and_then(|finer| finer.fit);
        let is_nearer = |fit: &Fit| bounds.upper().is_none_or(|upper| fit.distance < upper);
        bounds.fit = finer.filter(is_nearer).or(bounds.fit);
    }
    let upper = bounds.upper();
    bounds.doubt = (!bounds.settles(radius)).then(|| {
        let opposite = mesh.opposite_ends().map(|[u, v]| Doubt::OppositeEnds(u, v));
        (opposite.or(deadline.has_passed().then_some(Doubt::OutOfTime)))
            .or((radius < finest).then_some(Doubt::TooFine(upper.unwrap_or(2.0 * finest) * 1.1)))
            .or(bounds.doubt)
            .unwrap_or(if upper.is_some() { Doubt::BetweenBounds } else { Doubt::NoFit })
    });
    Ok(bounds)
}

/// The yes at the default radius, if there is one and that radius is less than this one.
fn at_usual_radius(mesh: &Snapped, radius: f64, deadline: Deadline) -> Option<Measurement> {
    let usual = Some(usual_radius(mesh)).filter(|&usual| usual < radius)?;
    let mut bounds = search(mesh, usual, deadline).ok()?;
    // Centres that fail at one radius may serve at a wider.
    bounds.stored_sites.take_if(|serve| !*serve);
    bounds.upper().is_some_and(|upper| upper <= usual).then_some(bounds)
}

/// The radii at which circles are sought again if the question stays open.
///
/// Each fit stops, skips and tilts by the radius, so a narrower one can lead to circles that a wider
/// one misses. The default radius is among them: a yes there is then a yes at every wider radius.
fn finer_aims(mesh: &Snapped, radius: f64, doubt: Option<Doubt>) -> impl Iterator<Item = f64> {
    // Circles that fit the vertices are found already, and others would leave the cell as broad.
    let is_too_broad = matches!(doubt, Some(Doubt::BroadCell | Doubt::BroadCellOfWhole));
    let is_worth_it = mesh.surface.cells().len() <= RETRIED_CELLS && !is_too_broad;
    let others = RETRIED_SHARES.into_iter().filter(move |_| is_worth_it).map(move |by| by * radius);
    Some(usual_radius(mesh)).filter(|&usual| usual < radius).into_iter().chain(others)
}

/// The default radius, as the angle at which it is asked.
fn usual_radius(mesh: &Snapped) -> f64 {
    let radius = mesh.default_radius();
    mesh.chart().map_or(radius, |chart| chart.angle_within(radius))
}

fn search(mesh: &Snapped, radius: f64, deadline: Deadline) -> Result<Measurement, MeshError> {
    if mesh.is_part() { of_part(mesh, radius, deadline) } else { of_whole(mesh, radius, deadline) }
}

/// Whether a mesh passes `check` once the edges under a few times the radius have collapsed.
///
/// To collapse more can spoil a cell, so the default radius serves too.
fn check_untangled(
    check: impl Fn(f64) -> Result<(), MeshError>,
    radius: f64,
    usual: f64,
) -> Result<(), MeshError> {
    match check(4.0 * radius.max(usual)) {
        Err(error) if radius > usual => check(4.0 * usual).or(Err(error)),
        outcome => outcome,
    }
}

fn of_part(mesh: &Snapped, radius: f64, deadline: Deadline) -> Result<Measurement, MeshError> {
    let usual = usual_radius(mesh);
    // The search for whole meshes is the stronger. But its bounds answer another question, so only
    // its circles and its motion are taken, and are judged anew.
    let plain = as_whole(mesh)
        .and_then(|whole| of_whole(&whole, radius, deadline).ok().map(|found| (found, whole)));
    if plain.is_none() {
        let least = 0.1 * mesh.median_edge();
        let check = |length: f64| mesh.check_simple_without_edges_below(length.max(least));
        check_untangled(check, radius, usual)?;
    }
    let mut fitting = PartFitting::at_centres(mesh, radius, deadline);
    let (mut findings, mut failing_cells, mut fits_amply) =
        (Findings::default(), Vec::new(), false);
    if let Some((found, whole)) = plain {
        fits_amply = found.upper().is_some_and(|upper| 2.0 * upper <= radius);
        if let Some(fit) = found.fit.filter(|_| !fitting.is_settled()) {
            fitting.offer(fit.generators);
        }
        let flow = found.obstruction.and_then(|motion| as_flow(&whole.surface, &motion));
        findings.offer(flow.and_then(|flow| Obstruction::of_flow(mesh, flow)));
        // Two cells with one ring lie on each other, which the search for parts says better.
        if findings.lower() >= radius && mesh.surface.cells().len() > 2 {
            (findings.failing_rings, failing_cells) = (found.failing_rings, found.failing_cells);
        }
    }
    let is_settled_by_whole =
        !failing_cells.is_empty() || findings.best.is_some() && fitting.is_settled();
    if !is_settled_by_whole {
        fitting.try_starts();
        if fitting.upper().is_none_or(|upper| upper > radius.min(usual)) {
            (findings, failing_cells) = settle(&mut fitting, radius, deadline);
        }
    }
    let PartFitting { best: fit, doubt, stored_sites, .. } = fitting;
    let doubt = fits_amply.then_some(Doubt::BroadCellOfWhole).or(doubt);
    let Findings { best: obstruction, failing_rings } = findings;
    Ok(Measurement { fit, obstruction, failing_cells, doubt, stored_sites, failing_rings })
}

fn of_whole(mesh: &Snapped, radius: f64, deadline: Deadline) -> Result<Measurement, MeshError> {
    let usual = usual_radius(mesh);
    // An edge that may run anywhere leaves it open whether the cells overlap.
    let check_valid = || match mesh.opposite_ends() {
        Some(_) => Ok(()),
        None => {
            check_untangled(|length| mesh.check_valid_without_edges_below(length), radius, usual)
        }
    };
    let served = mesh.plainly_has_its_centres(radius);
    if !served && !mesh.seems_whole() {
        check_valid()?;
    }
    let mut fitting = Fitting::new(mesh, radius, deadline);
    let search = |fitting: &Fitting| {
        let upper = fitting.best.as_ref().map(|fit| fit.distance);
        if upper.is_none_or(|upper| upper > radius.max(0.1 * mesh.median_edge())) {
            check_valid()?;
        }
        // Below the input's own rounding a lower bound says nothing about the mesh.
        if upper.is_some_and(|upper| upper <= radius.min(usual)) {
            return Ok(Findings::default());
        }
        begin("bounding the distance from below");
        Ok(obstruct(mesh, Brief { radius, upper, suspect: fitting.suspect(), deadline }))
    };
    let mut early = None;
    if !fitting.try_quickly(served) {
        // A no is mostly local, and then a large mesh needs no factorisation.
        if mesh.surface.cells().len() > LARGE && fitting.try_roughly() {
            early = search(&fitting).ok().filter(|it: &Findings| it.lower() >= radius);
        }
        if early.is_none() {
            fitting.try_thoroughly();
        }
    }
    let Findings { best, failing_rings } = early.map_or_else(|| search(&fitting), Ok)?;
    let failing_cells = match &best {
        Some(best) if failing_rings.is_empty() && best.distance >= radius => best.cells.clone(),
        _ => failing_rings.keys().copied().collect(),
    };
    let (fit, doubt) = (fitting.best, fitting.doubt);
    Ok(Measurement {
        fit,
        obstruction: best,
        failing_cells,
        doubt,
        stored_sites: served.then_some(true),
        failing_rings,
    })
}
