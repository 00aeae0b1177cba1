use std::error::Error;
use std::fmt::Debug;

use laguerre_checker::{Certificate, Mesh, Refusal, Statement, Unreadable, verify};
use num_bigint::BigInt;

use crate::pins::Auto;

traits! {
    Certificate: Auto, Debug;
    Mesh: Auto, Clone, Debug;
    Refusal: Auto, Clone, Eq, Error;
    Statement: Auto, Copy, Debug, PartialEq;
    Unreadable: Auto, Error;
}

functions! {
    Certificate::parse(&str) -> Result<Certificate, Unreadable>;
    Mesh::new(Vec<[BigInt; 3]>, Vec<Vec<usize>>, f64) -> Mesh;
    verify(&Mesh, &Certificate) -> Result<Statement, Refusal>;
}

fields! { Statement { laguerre: bool, voronoi: bool, within: Option<f64>, bound: Option<f64>, .. } }

variants! { Refusal {
    NotClosed(usize), BadAngle, BoundMissesRadius, CellCount, PlaneMissesSphere(usize),
    UnequalRadii(usize), PlanesMissEdge(usize, usize), EdgeRunsBackwards(usize, usize),
    ConcaveFold(usize, usize), NotCoveredOnce, MeshCornerTooFar(usize), DiagramCornerTooFar(usize),
    PointOffEdge(usize), NotRoundOnce, NoArc(usize, usize), BadVertex(usize),
    EdgeLengthens(usize, usize), NothingShortens, NoWitness(usize, usize),
    WeakWitness(usize, usize), MarginTooThin(usize, usize), ..
} }
