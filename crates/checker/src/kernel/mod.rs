//! Every condition that a certificate has to meet, in long integers and plain fixed point.
//!
//! Read it beside `docs/checker.md`, in this order.
//!
//! | Files | Lemmas |
//! |---|---|
//! | `vector`, `fixed`, `trigonometry`, `mesh`, `claim` | Arithmetic, and what is asked. |
//! | `surface`, `planes`, `regions`, `diagram`, `whole` | 1 to 5: the exact yes. |
//! | `outline`, `nearness`, `sides` | 6 to 11: the yes within a radius. |
//! | `motion` | 12 to 14: the no. |
//! | `circles`, `audit`, `fault` | 15 to 19: the audit. |
//! | `inside`, `flow`, `part` | 20 to 24: parts, and the plane. |
//! | `hints` | 25 to 30: from the numbers of a file to all of the above. |
//!
//! It uses nothing from `fast`. `shortcuts` lists the steps that may be taken from there.

mod audit;
mod circles;
mod claim;
mod diagram;
mod fault;
pub(crate) mod fixed;
mod flow;
pub(crate) mod hints;
mod inside;
mod mesh;
mod motion;
mod nearness;
mod outline;
mod part;
pub(crate) mod planes;
pub(crate) mod regions;
mod shortcuts;
mod sides;
pub(crate) mod surface;
pub(crate) mod trigonometry;
pub(crate) mod vector;
mod whole;

pub(crate) use audit::verify_audit;
pub(crate) use circles::Poles;
pub use claim::Statement;
pub use mesh::Mesh;
pub(crate) use shortcuts::{NoShortcuts, Shortcuts};

use crate::certificate::{Certificate, Verdict};
use crate::refusal::Refusal;

/// Checks the certificate of a check against a mesh.
pub fn verify(mesh: &Mesh, certificate: &Certificate) -> Result<Statement, Refusal> {
    let (proof, claim) = (&certificate.0, Statement::claimed(mesh, certificate)?);
    match (proof.verdict, claim.bound) {
        (Verdict::Matches | Verdict::Differs, _) => Err(Refusal::NeedsCircles),
        _ if claim.partial => part::verify(mesh, proof, claim),
        (Verdict::Laguerre, _) => whole::verify_yes(mesh, proof, claim),
        (Verdict::NotLaguerre, None) => motion::only_shortens(mesh, proof).map(|()| claim),
        (Verdict::NotLaguerre, Some(bound)) => {
            motion::shortens_by_a_margin(mesh, proof, &mesh.with_slack(bound)?).map(|()| claim)
        }
    }
}
