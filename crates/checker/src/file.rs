//! Checks a certificate against the numbers of a file, as they were read.
//!
//! A solver works on a mesh that has been snapped, welded, put in order or laid on the sphere, and
//! on poles that have been rounded. Those steps come here as [`Hints`]. A false hint is refused, so
//! only the reader of the file has to be right.
//!
//! ```
//! use laguerre_checker::file::{Hints, Mesh, Points, Rays, verify};
//! use laguerre_checker::{Certificate, Engine, Refusal};
//!
//! let equator = vec![[0.0, 0.0], [90.0, 0.0], [180.0, 0.0], [-90.0, 0.0]];
//! let mesh = Mesh::new(Points::Degrees(equator), [[0, 1, 2, 3], [3, 2, 1, 0]].into_iter().collect());
//! let certificate = Certificate::parse(
//!     r#"{"format": "laguerre-certificate/1", "verdict": "laguerre", "within": 1e-9,
//!         "planes": [["0", "0", "1", "1"], ["0", "0", "-1", "1"]]}"#,
//! )?;
//! let snapped_to = |rays: [[i128; 3]; 4]| {
//!     let mut hints = Hints::default();
//!     (hints.snapped, hints.slack) = (Rays::gathered(4, |vertex| Ok(rays[vertex])), 1e-15);
//!     verify(mesh.clone(), hints, &certificate, Engine::Kernel)
//! };
//! assert!(snapped_to([[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0]])?.laguerre);
//! assert_eq!(snapped_to([[1, 0, 0], [1, 9, 0], [-1, 0, 0], [0, -1, 0]]), Err(Refusal::MovedTooFar(1)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use crate::given::{AngleUnit, Hints, Mesh, Points, Sites};
pub use crate::store::{Lists, Rays};

use crate::certificate::Certificate;
use crate::engine::Engine;
use crate::given::Circles;
use crate::kernel::{self, Poles, Statement, hints};
use crate::refusal::Refusal;

/// Checks the certificate of a check.
pub fn verify(
    mesh: Mesh,
    hints: Hints,
    certificate: &Certificate,
    engine: Engine,
) -> Result<Statement, Refusal> {
    kernel::verify(&hints::confirm(mesh, hints, certificate, engine.shortcuts())?, certificate)
}

/// Checks the certificate of an audit. If the circles were read as floats, they are the `sites`,
/// and the `poles` are one more hint. Otherwise `poles` holds their planes as they were read.
pub fn verify_audit(
    mesh: Mesh,
    hints: Hints,
    (sites, poles): (Option<&Sites>, &Circles),
    certificate: &Certificate,
    engine: Engine,
) -> Result<Statement, Refusal> {
    let mesh = hints::confirm(mesh, hints, certificate, engine.shortcuts())?;
    let poles = || match (sites, poles) {
        (Some(sites), _) => hints::confirm_poles(sites, poles, certificate.0.bits),
        (None, Circles::Planes(_)) => Poles::new(poles, None),
        (None, Circles::Floats(_)) => Err(Refusal::PoleTooFar(0)),
    };
    kernel::verify_audit(&mesh, poles, certificate)
}
