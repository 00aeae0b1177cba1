//! Re-checks a certificate that a mesh is, or is not, a spherical Laguerre diagram.
//!
//! This crate shares no code and no arithmetic with the solver, never solves for anything, and
//! computes with integers only.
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

mod certificate;
mod motion;
mod nearness;
mod planes;
mod refusal;
mod surface;
mod vector;

use num_bigint::BigInt;
use num_rational::BigRational;

pub use certificate::{Certificate, Unreadable};
pub use refusal::Refusal;

use certificate::{Contents, Verdict};

/// The mesh that a certificate is about. Nothing is assumed of it.
#[derive(Clone, Debug)]
pub struct Mesh {
    rays: Vec<[BigInt; 3]>,
    cells: Vec<Vec<usize>>,
    slack: f64,
}

impl Mesh {
    /// Cells list their vertices in order, in either winding. `slack` bounds the angle between
    /// each ray and the vertex that it stands for; a statement about distance allows for it.
    pub fn new(rays: Vec<[BigInt; 3]>, cells: Vec<Vec<usize>>, slack: f64) -> Self {
        Self { rays, cells, slack }
    }
}

/// What a certificate has proved.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Statement {
    /// Whether there is such a diagram.
    pub laguerre: bool,
    /// Whether its circles are also proved to be equal.
    pub voronoi: bool,
    /// The radius of the question; `None` if it is about the rays exactly.
    pub within: Option<f64>,
    /// The angle proved: a diagram lies within it, or none does. At least as strong as `within`.
    pub bound: Option<f64>,
}

/// Checks a certificate against a mesh.
pub fn verify(mesh: &Mesh, certificate: &Certificate) -> Result<Statement, Refusal> {
    let contents = &certificate.0;
    let laguerre = contents.verdict == Verdict::Laguerre;
    let bound = contents.within.map(|within| contents.bound.unwrap_or(within));
    let angles = match contents.within.zip(bound) {
        Some((within, bound)) if if laguerre { bound > within } else { bound < within } => {
            return Err(Refusal::BoundMissesRadius);
        }
        Some((within, bound)) => Some(
            angle(within).and(angle(bound)).and_then(|bound| Ok((bound, angle(mesh.slack)?)))?,
        ),
        None => None,
    };
    match (laguerre, angles) {
        (true, angles) => check_yes(mesh, contents, angles.map(|(bound, slack)| bound - slack))?,
        (false, None) => motion::check_exact(mesh, contents)?,
        (false, Some((bound, slack))) => motion::check_within(mesh, contents, &(bound + slack))?,
    }
    Ok(Statement {
        laguerre,
        voronoi: laguerre && contents.voronoi,
        within: contents.within,
        bound,
    })
}

fn angle(radians: f64) -> Result<BigRational, Refusal> {
    BigRational::from_float(radians)
        .filter(|_| (0.0..=1.0).contains(&radians))
        .ok_or(Refusal::BadAngle)
}

/// `allowance` is how far the rays may be from the diagram. Without a diagram they are the diagram.
fn check_yes(
    mesh: &Mesh,
    contents: &Contents,
    allowance: Option<BigRational>,
) -> Result<(), Refusal> {
    let edges = surface::edges(&mesh.cells, mesh.rays.len())?;
    planes::check_circles(&contents.planes, mesh.cells.len())?;
    if contents.voronoi {
        planes::check_equal_radii(&contents.planes)?;
    }
    match (allowance, &contents.diagram) {
        (Some(allowance), _) if allowance < BigRational::default() => {
            Err(Refusal::BoundMissesRadius)
        }
        (Some(allowance), Some(diagram)) => {
            nearness::check(mesh, &edges, &contents.planes, diagram, &allowance)
        }
        _ => planes::check_diagram(&contents.planes, &mesh.rays, &mesh.cells, &edges),
    }
}
