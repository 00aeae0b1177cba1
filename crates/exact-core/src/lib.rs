//! Exact recognition of spherical Laguerre (power) Voronoi diagrams.
//!
//! Nothing here reads a file or uses a tolerance. Floats appear only as proposals, or in filters
//! whose error is bounded beside them.
//!
//! - A [`Tessellation`] is built from [`SpherePoint`]s or [`Ray`]s, and is valid if it exists.
//! - [`decide()`] tries [`decide_directly`], [`decide_by_proposal`] and [`decide_by_simplex`] in turn
//!   for a [`Verdict`]: a [`Lifting`] for a yes, a [`Motion`] for a no. [`reconstruct`] and
//!   [`ring_test`] are the two deciders for degree 3.
//! - A [`Part`] is cells that need not cover the sphere. [`decide_part`] gives [`Planes`] or a [`Flow`].
//! - [`Generators`] are the circles of a lifting, and [`Diagram`] goes the other way.
//!
//! ```
//! use laguerre_exact_core::{Deadline, Diagram, Generators, Pole, Vector, Verdict, decide_directly};
//!
//! let sites = [[3, 0, 0], [0, 3, 0], [0, 0, 3], [-1, -2, -2], [-2, 2, -1]];
//! let poles = sites.map(|site| Pole::from(Vector::from(site)));
//! let tessellation = Diagram::of(&poles).unwrap().to_tessellation();
//!
//! let Some(Verdict::Laguerre(lifting)) = decide_directly(&tessellation) else { panic!() };
//! let circles = Generators::of(&tessellation, &lifting, Deadline::NEVER);
//! assert_eq!(circles.voronoi(), Some(true));
//! assert_eq!(circles.poles()[3].numerator(), &Vector::from([-1, -2, -2]));
//! ```

mod cells;
mod cut_off;
mod deadline;
mod decide;
mod diagram;
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing;
mod generators;
#[doc(hidden)]
pub mod internal;
mod linear;
mod memory;
mod number;
mod parallel;
mod part;
mod point;
mod pole;
mod predicates;
mod serialise;
mod spatial;
mod stage;
mod stop;
mod tessellation;
#[cfg(test)]
mod testing;
mod vector;
mod xyz;

pub use cells::{CellId, Cells, EdgeId, VertexId, sides};
pub use deadline::Deadline;
pub use decide::{
    Lifting, Motion, Patch, Proposal, Reason, Reconstruction, Refutation, Start, Verdict, decide,
    decide_by_paper, decide_by_proposal, decide_by_simplex, decide_directly, reconstruct,
    ring_test,
};
pub use diagram::{Diagram, mixture};
pub use generators::{Generators, ProjectionMap};
pub use number::{Int, ParseIntError, Rational};
pub use parallel::{GRAIN, par_map};
pub use part::{
    Flow, Guess, Inequalities, Part, PartVerdict, Planes, Term, decide_part, near_pairs,
    pairs_around, seem_apart,
};
pub use point::{NotOnSphere, Ray, SpherePoint};
pub use pole::Pole;
pub use spatial::spatial_order;
pub use stop::stop_when;
pub use tessellation::{Defect, Surface, Tessellation, order_cones};
pub use vector::Vector;
pub use xyz::Xyz;

/// The unit roundoff `u = 2^-53`, in which the error bounds of floats are stated.
pub const ROUNDOFF: f64 = f64::EPSILON / 2.0;
