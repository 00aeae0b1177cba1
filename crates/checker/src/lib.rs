//! Re-checks a certificate that a mesh is, or is not, a spherical Laguerre diagram.
//!
//! This crate shares no code and no arithmetic with the solver, and never solves for anything. The
//! folder `kernel` holds every condition, each as one plain function that names its lemma in
//! `docs/checker.md`. The folder `fast` holds shortcuts, which [`Engine::Kernel`] leaves out.
//!
//! [`file`](mod@file) starts from the numbers of a file, and takes nothing on trust. [`verify`] and
//! [`verify_audit`] start from a [`Mesh`] of exact rays.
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
mod engine;
mod fast;
pub mod file;
mod given;
mod kernel;
mod refusal;
mod store;

use num_bigint::BigInt;

pub use certificate::{Certificate, Unreadable};
pub use engine::Engine;
pub use given::{Circles, FloatCircles};
pub use kernel::{Mesh, Statement, verify};
pub use refusal::Refusal;

use kernel::Poles;
use store::{Rays, Row};

impl Mesh {
    /// Cells list their vertices in order, in either winding. `slack` bounds the angle between
    /// each ray and the vertex that it stands for; a statement about distance allows for it.
    pub fn new(rays: Vec<[BigInt; 3]>, cells: Vec<Vec<usize>>, slack: f64) -> Self {
        let (rays, cells) =
            (rays.into_iter().map(Row::from).collect(), cells.into_iter().collect());
        Self::of(rays, cells, slack, Engine::default().shortcuts())
    }

    /// The same as [`Self::new`], for a large mesh. `ray` gives each of `count` rays, in machine words if it fits.
    pub fn gathered(
        count: usize,
        ray: impl Fn(usize) -> Result<[i128; 3], [BigInt; 3]> + Sync,
        cells: impl Iterator<Item = impl Iterator<Item = usize>>,
        slack: f64,
    ) -> Self {
        let rays = Rays::gathered(count, ray).0;
        Self::of(rays, cells.collect(), slack, Engine::default().shortcuts())
    }

    /// Gives a second ray for a vertex, with a smaller slack of its own. An edge of nearly half a
    /// circle magnifies the slack of its ends, and this takes their place there.
    pub fn sharpen(&mut self, vertex: usize, ray: [BigInt; 3], slack: f64) {
        self.sharp.insert(vertex, (ray, slack));
    }

    /// Says that the rays stand for the points where they meet the plane `z = height`, which has
    /// to be positive. A part's certificate then speaks of lengths in that plane, and any other is refused.
    pub fn lay_flat(&mut self, height: f64) {
        self.height = Some(height);
    }

    /// Chooses the code that checks a certificate against this mesh.
    pub fn use_engine(&mut self, engine: Engine) {
        self.shortcuts = engine.shortcuts();
    }
}

/// Checks the certificate of an audit against a mesh and its circles.
///
/// The mesh has a cell for each circle, with an empty list where there is none, or else a cell for
/// each circle that truly has one. [`Statement::laguerre`] says whether it matches. In the audit of
/// a part, cell `i` always belongs to circle `i`, and any may be empty or missing at the end.
pub fn verify_audit(
    mesh: &Mesh,
    circles: &Circles,
    certificate: &Certificate,
) -> Result<Statement, Refusal> {
    kernel::verify_audit(mesh, || Poles::new(circles, certificate.0.bits), certificate)
}
