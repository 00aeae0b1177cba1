//! The question that float input means: is a Laguerre diagram within this angle?

mod stored;
mod validity;

use std::collections::BTreeMap;

use laguerre_exact_core::internal::unless_cut_off;
use laguerre_exact_core::{CellId, Deadline, ROUNDOFF};

use crate::propose::{Budget, Record, Search, Start};
use crate::{Doubt, Fit, MeshError, Obstruction, Snapped};
use stored::Stored;
use validity::Validity;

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
    record: Option<Record>,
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

    /// Seeks the nearest circles of all, whatever the radius and the size of the mesh, and keeps them if
    /// they are nearer than [`Self::fit`]. [`measure`] stops once its question is settled. Circles within
    /// the default radius fit as well as the numbers allow, and stay.
    pub fn approach(&mut self, mesh: &Snapped, deadline: Deadline) {
        let (radius, budget) = (usual_radius(mesh), Budget::lavish(deadline));
        if self.upper().is_some_and(|upper| upper <= radius) {
            return;
        }
        let Ok(found) = search_within(mesh, radius, budget) else { return };
        if found.upper().is_some_and(|nearest| self.upper().is_none_or(|upper| nearest < upper)) {
            (self.fit, self.record) = (found.fit, found.record);
        }
    }

    /// What served the upper bound. It is not part of the API.
    #[doc(hidden)]
    pub fn record(&self) -> Option<&Record> {
        self.record.as_ref()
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
        let finer = search(mesh, aim, deadline).ok();
        let is_nearer = |fit: &Fit| bounds.upper().is_none_or(|upper| fit.distance < upper);
        if let Some(finer) = finer.filter(|finer| finer.fit.as_ref().is_some_and(is_nearer)) {
            (bounds.fit, bounds.record) = (finer.fit, finer.record);
        }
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

/// One search at one radius.
fn search(mesh: &Snapped, radius: f64, deadline: Deadline) -> Result<Measurement, MeshError> {
    let usual = usual_radius(mesh);
    search_within(mesh, radius, Budget::new(mesh, radius, usual, deadline))
}

fn search_within(mesh: &Snapped, radius: f64, budget: Budget) -> Result<Measurement, MeshError> {
    let usual = usual_radius(mesh);
    let stored = Stored::judge(mesh, radius, budget.polish > 0.0);
    let mut validity = Validity::new(mesh, radius, usual);
    validity.check_before_fitting(stored.serve == Some(true))?;
    if stored.fit.as_ref().is_some_and(|fit| fit.distance <= radius.min(usual)) {
        return Ok(stored.into());
    }
    let mut search = Search::new(mesh, radius, budget);
    if stored.fit.is_some() {
        (search.best, search.record) = (stored.fit, Some(Start::Stored.into()));
    }
    // A search that is cut off keeps the bounds that it has proved.
    let steps = || run(&mut search, &mut validity, radius.min(usual));
    unless_cut_off(budget.deadline, steps).transpose()?;
    let Search { best: fit, refuter, doubt, record, .. } = search;
    Ok(Measurement {
        fit,
        failing_cells: refuter.failing_cells(),
        obstruction: refuter.best,
        doubt,
        stored_sites: stored.serve,
        failing_rings: refuter.failing_rings,
        record,
    })
}

/// `ample` is the angle within which a fit needs no lower bound beside it: below the input's own
/// rounding, one says nothing about the mesh.
fn run(search: &mut Search, validity: &mut Validity, ample: f64) -> Result<(), MeshError> {
    search.try_starts();
    if !search.is_within(ample) {
        search.refute_quickly();
        let (lower, tolerance) = (search.refuter.lower(), validity.tolerance);
        if lower > tolerance {
            validity.check()?;
        }
        // Where the aim would pass the tolerance, a tangled mesh needs nearer circles than that.
        let is_tangled = lower > tolerance / 10.0 && validity.check().is_err();
        search.pursue_leading(if is_tangled { tolerance } else { f64::INFINITY });
    }
    search.finish();
    // Circles that vouch for a tangle might have been found, given time.
    if !search.is_within(validity.tolerance) && !search.is_out_of_time() {
        match search.refuter.lower() > validity.tolerance {
            true => validity.check()?,
            false => validity.check_unless_slight()?,
        }
    }
    if search.is_within(ample) {
        search.refuter.best = None;
    } else {
        search.tighten_from_below();
    }
    Ok(())
}

impl From<Stored> for Measurement {
    fn from(Stored { fit, serve: stored_sites }: Stored) -> Self {
        let (obstruction, failing_cells, doubt, failing_rings) = Default::default();
        let record = Some(Start::Stored.into());
        Self { fit, obstruction, failing_cells, doubt, stored_sites, failing_rings, record }
    }
}
