//! What a certificate says of itself.

use super::mesh::Mesh;
use crate::certificate::{Certificate, Verdict};
use crate::refusal::Refusal;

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
    /// `None` too if the cells are [`unpaired`](Self::unpaired), which says nothing of a distance.
    pub bound: Option<f64>,
    /// Whether the question is only that each cell lies inside its region.
    pub partial: bool,
    /// Whether `within` and `bound` are lengths in a plane.
    pub planar: bool,
    /// Whether a mesh differs because its cells are not those of the circles that have one.
    pub unpaired: bool,
    /// Whether a mesh differs as it was welded. Every other answer holds for any weld.
    pub welded: bool,
}

impl Statement {
    /// The claim, if its angles are in range and answer its question, and it is for such a mesh.
    pub(super) fn claimed(mesh: &Mesh, certificate: &Certificate) -> Result<Self, Refusal> {
        let (proof, partial) = (&certificate.0, certificate.is_partial());
        let laguerre = matches!(proof.verdict, Verdict::Laguerre | Verdict::Matches);
        let (within, planar) = (proof.within, mesh.height.is_some());
        if planar && !partial {
            return Err(Refusal::NotOnSphere);
        }
        let bound = certificate.bound();
        let is_weaker = if laguerre { bound > within } else { bound < within };
        if is_weaker {
            return Err(Refusal::BoundMissesRadius);
        }
        let is_angle = |angle: f64| (0.0..=1.0).contains(&angle);
        let is_radius = |radius: f64| match mesh.height {
            Some(height) => radius >= 0.0 && (radius / height).is_finite(),
            None => is_angle(radius),
        };
        let mut slacks = mesh.sharp.values().map(|sharp| sharp.1).chain([mesh.slack]);
        if !slacks.all(is_angle)
            || !mesh.height.is_none_or(|height| height > 0.0 && height.is_finite())
            || !within.into_iter().chain(bound).all(is_radius)
        {
            return Err(Refusal::BadAngle);
        }
        let (voronoi, unpaired, welded) = (false, false, false);
        Ok(Self { laguerre, voronoi, within, bound, partial, planar, unpaired, welded })
    }
}
