//! Re-checks a certificate that a mesh is, or is not, a spherical Laguerre diagram.
//!
//! This crate shares no code and no arithmetic with the solver, never solves for anything, and
//! computes with integers only. Each condition is one function, and names the lemma of
//! `docs/checker.md` that says what follows from it.
//!
//! ```
//! use laguerre_checker::{Certificate, Mesh, verify};
//!
//! let rays = [[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0]].map(|ray| ray.map(Into::into));
//! let hemispheres = Mesh::new(rays.to_vec(), vec![vec![0, 1, 2, 3], vec![3, 2, 1, 0]], 0.0);
//! let certificate = Certificate::parse(
//!     r#"{"format": "laguerre-certificate/1", "verdict": "laguerre", "within": null,
//!         "planes": [["0", "0", "1", "1"], ["0", "0", "-1", "1"]]}"#,
//! )?;
//! assert!(verify(&hemispheres, &certificate)?.laguerre);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod audit;
mod certificate;
mod circles;
mod fault;
mod fixed;
mod flow;
mod inside;
mod motion;
mod nearness;
mod outline;
mod part;
mod planes;
mod quick;
mod refusal;
mod regions;
mod search;
mod short;
mod sides;
mod store;
mod surface;
mod vector;

use std::borrow::Cow;
use std::collections::HashMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use rayon::prelude::*;

pub use audit::verify_audit;
pub use certificate::{Certificate, Unreadable};
pub use circles::{Circles, FloatCircles};
pub use refusal::Refusal;

use certificate::{Contents, Verdict};
use nearness::{Nearness, WIDEST};
use outline::Outline;
use regions::Regions;
use store::{Lists, Row};
use surface::Surface;
use vector::Vector;

/// Below this many items a loop is not worth sharing among threads.
const GRAIN: usize = 256;

/// The mesh that a certificate is about. Nothing is assumed of it.
#[derive(Clone, Debug)]
pub struct Mesh {
    rays: Vec<Row<3>>,
    cells: Lists,
    slack: f64,
    sharp: HashMap<usize, (Vector, f64)>,
    height: Option<f64>,
}

impl Mesh {
    /// Cells list their vertices in order, in either winding. `slack` bounds the angle between
    /// each ray and the vertex that it stands for; a statement about distance allows for it.
    pub fn new(rays: Vec<[BigInt; 3]>, cells: Vec<Vec<usize>>, slack: f64) -> Self {
        let (rays, cells) =
            (rays.into_iter().map(Row::from).collect(), cells.into_iter().collect());
        Self { rays, cells, slack, sharp: HashMap::new(), height: None }
    }

    /// The same as [`Self::new`], for a large mesh. `ray` gives each of `count` rays, in machine words if it fits.
    pub fn gathered(
        count: usize,
        ray: impl Fn(usize) -> Result<[i128; 3], [BigInt; 3]> + Sync,
        cells: impl Iterator<Item = impl Iterator<Item = usize>>,
        slack: f64,
    ) -> Self {
        let rays = (0..count)
            .into_par_iter()
            .with_min_len(GRAIN)
            .map(|it| ray(it).map_or_else(Row::from, Row::from));
        Self {
            rays: rays.collect(),
            cells: cells.collect(),
            slack,
            sharp: HashMap::new(),
            height: None,
        }
    }

    /// Gives a second ray for a vertex, with a smaller slack of its own. An edge of nearly half a
    /// circle magnifies the slack of its ends, and this takes their place there.
    pub fn sharpen(&mut self, vertex: usize, ray: [BigInt; 3], slack: f64) {
        self.sharp.insert(vertex, (ray, slack));
    }

    /// Says that the rays stand for the points where they meet the plane `z = height`, which has
    /// to be positive. A part's certificate then speaks of lengths in that plane.
    pub fn lay_flat(&mut self, height: f64) {
        self.height = Some(height);
    }

    fn ray(&self, vertex: usize) -> Cow<'_, Vector> {
        self.rays[vertex].big()
    }

    fn sharpest(&self, vertex: usize) -> (Cow<'_, Vector>, f64) {
        let sharp = self.sharp.get(&vertex);
        sharp.map_or_else(|| (self.ray(vertex), self.slack), |it| (Cow::Borrowed(&it.0), it.1))
    }
}

/// What a certificate has proved.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Statement {
    /// Whether there is such a diagram; for an audit, whether that of the circles is one.
    pub laguerre: bool,
    /// Whether its circles are also proved to be equal.
    pub voronoi: bool,
    /// The radius of the question; `None` if it is about the rays exactly.
    pub within: Option<f64>,
    /// The angle proved: a diagram lies within it, or none does. At least as strong as `within`.
    pub bound: Option<f64>,
    /// Whether the question is only that each cell lies inside its region.
    pub partial: bool,
    /// Whether `within` and `bound` are lengths in a plane.
    pub planar: bool,
}

impl Statement {
    /// What a certificate says of itself, if its angles are in range and answer its question.
    fn claimed(mesh: &Mesh, certificate: &Certificate) -> Result<Self, Refusal> {
        let (contents, partial) = (&certificate.0, certificate.is_partial());
        let laguerre = matches!(contents.verdict, Verdict::Laguerre | Verdict::Matches);
        let (within, voronoi) = (contents.within, false);
        let bound = within.map(|within| contents.bound.unwrap_or(within));
        if if laguerre { bound > within } else { bound < within } {
            return Err(Refusal::BoundMissesRadius);
        }
        let mut slacks = mesh.sharp.values().map(|sharp| sharp.1).chain([mesh.slack]);
        let height = mesh.height.filter(|_| partial);
        let in_range = |radius: f64| {
            height.map_or(radius <= 1.0, |height| (radius / height).is_finite()) && radius >= 0.0
        };
        if !slacks.all(|angle| (0.0..=1.0).contains(&angle))
            || !height.is_none_or(|height| height > 0.0 && height.is_finite())
            || !within.into_iter().chain(bound).all(in_range)
        {
            return Err(Refusal::BadAngle);
        }
        Ok(Self { laguerre, voronoi, within, bound, partial, planar: height.is_some() })
    }
}

/// Checks the certificate of a check against a mesh.
pub fn verify(mesh: &Mesh, certificate: &Certificate) -> Result<Statement, Refusal> {
    let contents = &certificate.0;
    let claim = Statement::claimed(mesh, certificate)?;
    let exactly = |angle| BigRational::from_float(angle).ok_or(Refusal::BadAngle);
    match (contents.verdict, claim.bound) {
        (Verdict::Laguerre | Verdict::NotLaguerre, _) if claim.partial => {
            return part::verify(mesh, contents, claim);
        }
        (Verdict::Laguerre, _) => return verify_yes(mesh, contents, claim),
        (Verdict::NotLaguerre, None) => motion::only_shortens(mesh, contents)?,
        (Verdict::NotLaguerre, Some(bound)) => {
            motion::shortens_by_a_margin(mesh, contents, &(exactly(bound)? + exactly(mesh.slack)?))?
        }
        (Verdict::Matches | Verdict::Differs, _) => return Err(Refusal::NeedsCircles),
    }
    Ok(claim)
}

fn verify_yes(mesh: &Mesh, contents: &Contents, claim: Statement) -> Result<Statement, Refusal> {
    let (planes, claim) = (&contents.planes, Statement { voronoi: contents.voronoi, ..claim });
    planes::cut_circles(planes)?;
    if contents.voronoi {
        planes::have_equal_radii(planes)?;
    }
    let itself = contents.diagram.is_none() && mesh.slack == 0.0;
    let Some((within, bound)) = claim.within.zip(claim.bound).filter(|_| !itself) else {
        let surface = Surface::closed(&mesh.cells, mesh.rays.len())?;
        return Regions::new(planes, &[], &mesh.rays, surface).map(|_| claim);
    };
    if bound < mesh.slack {
        return Err(Refusal::BoundMissesRadius);
    }
    let surface = Surface::sphere(&mesh.cells, mesh.rays.len())?;
    if planes.len() != mesh.cells.len() {
        return Err(Refusal::CellCount);
    }
    let regions = match &contents.diagram {
        Some(diagram) => Regions::listed(planes, diagram, Some(&surface))?,
        None => Regions::new(planes, &[], &mesh.rays, surface.clone())?,
    };
    let outline = Outline::new(mesh, &surface)?;
    let [ends, radius] = [bound, within].map(|angle| fixed::angle(angle).min(WIDEST));
    let nearness = Nearness { outline: &outline, regions: &regions, angle: ends };
    nearness.corners_match()?;
    nearness.points_lie_on_edges(false)?;
    let cells_within = |radius| {
        nearness.long_edges_stay_near(radius)?;
        nearness.cells_are_the_near_sides(radius)
    };
    // A `bound` may speak of the vertices alone. The cells must then be within the radius, and
    // that is all that is proved.
    cells_within(ends)
        .map(|()| claim)
        .or_else(|_| cells_within(radius).map(|()| Statement { bound: Some(within), ..claim }))
}
