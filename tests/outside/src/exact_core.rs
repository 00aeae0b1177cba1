use std::cmp::Ordering;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Index, Mul, Neg, Sub};
use std::str::FromStr;
use std::time::Duration;

use laguerre_exact_core::{
    CellId, Cells, Deadline, Defect, Diagram, EdgeId, Generators, Int, Lifting, Motion,
    NotOnSphere, ParseIntError, Pole, ProjectionMap, Rational, Ray, Reason, Reconstruction,
    Refutation, SpherePoint, Start, Surface, Tessellation, Vector, Verdict, VertexId, Xyz,
    decide_by_simplex, decide_directly, order_cones, reconstruct, ring_test,
};

use crate::pins::Auto;

// Numbers.

traits! {
    Int: Auto, Clone, Debug, Default, Display, Hash, Ord, FromStr<Err = ParseIntError>;
    Int: From<i32>, From<u32>, From<i64>, From<u64>, From<i128>;
    ParseIntError: Auto, Clone, Eq, Error;
    Rational: Auto, Clone, Debug, Display, Eq, Hash, From<Int>;
}

const _: [Int; 2] = [Int::ZERO, Int::ONE];
const _: fn(Int) -> [Int; 2] = |a| [-&a, -a];
const _: fn(Int, u64) -> [Int; 4] = |a, n| [&a << n, &a >> n, a.clone() << n, a >> n];

/// Each operator takes its two integers by value or by reference.
macro_rules! operators {
    ($($operator:tt)+) => {$(
        const _: fn(Int, Int) -> Int = |a, b| a $operator b;
        const _: fn(Int, &Int) -> Int = |a, b| a $operator b;
        const _: fn(&Int, Int) -> Int = |a, b| a $operator b;
        const _: fn(&Int, &Int) -> Int = |a, b| a $operator b;
    )+};
}
operators!(+ - * /);

functions! {
    Int::to_f64_scaled(&Int, i64) -> f64;
    Int::from_f64_scaled(f64, i64) -> Int;
    Int::to_i128(&Int) -> Option<i128>;
    Int::from_limbs(bool, &[u64]) -> Int;
    Int::to_limbs(&Int) -> Vec<u64>;
    Int::sign(&Int) -> Ordering;
    Int::is_zero(&Int) -> bool;
    Int::abs(&Int) -> Int;
    Int::bits(&Int) -> u64;
    Int::gcd(&Int, &Int) -> Int;
    Int::sqrt(&Int) -> Int;
    Int::pow(&Int, u32) -> Int;

    Rational::new(Int, Int) -> Option<Rational>;
    Rational::from_f64(f64) -> Option<Rational>;
    Rational::numerator(&Rational) -> &Int;
    Rational::denominator(&Rational) -> &Int;
    Rational::to_f64(&Rational) -> f64;
}

// Vectors, points and poles.

traits! {
    NotOnSphere: Auto, Clone, Eq, Error;
    Pole: Auto, Clone, Debug, Eq, From<Vector>, From<SpherePoint>;
    Ray: Auto, Clone, Debug, Eq, From<SpherePoint>;
    SpherePoint: Auto, Clone, Debug, Eq;
    Vector: Auto, Clone, Debug, Default, Eq, Hash, From<[i64; 3]>;
    Xyz: Auto, Copy, Debug, Default, PartialEq, AddAssign, Sum;
    Xyz: Add<Output = Xyz>, Sub<Output = Xyz>, Mul<f64, Output = Xyz>, Neg<Output = Xyz>;
}

const _: Vector = Vector::ZERO;
const _: fn(Vector) -> [Int; 3] = |Vector(coordinates)| coordinates;
const _: fn(&Vector, &Vector, &Int) -> [Vector; 4] = |a, b, n| [a + b, a - b, a * n, -a];
const _: Xyz = Xyz::ZERO;
const _: fn(Xyz) -> [f64; 3] = |Xyz(coordinates)| coordinates;

variants! { NotOnSphere { Zero, .. } }
const _: fn(bool) -> NotOnSphere = |too_long| NotOnSphere::WrongLength { too_long };

functions! {
    Vector([Int; 3]) -> Vector;
    Vector::from_rationals(&[Rational; 3]) -> (Vector, Int);
    Vector::from_xyz_scaled(Xyz, i64) -> Vector;
    Vector::dot(&Vector, &Vector) -> Int;
    Vector::cross(&Vector, &Vector) -> Vector;
    Vector::is_zero(&Vector) -> bool;
    Vector::bits(&Vector) -> u64;
    Vector::primitive(&Vector) -> Vector;
    Vector::to_xyz_scaled(&Vector, i64) -> Xyz;
    Vector::unit(&Vector) -> Xyz;

    Xyz([f64; 3]) -> Xyz;
    Xyz::dot(Xyz, Xyz) -> f64;
    Xyz::cross(Xyz, Xyz) -> Xyz;
    Xyz::length(Xyz) -> f64;
    Xyz::largest(Xyz) -> f64;
    Xyz::unit(Xyz) -> Xyz;

    Ray::new(Vector) -> Result<Ray, NotOnSphere>;
    Ray::from_rationals(&[Rational; 3]) -> Result<Ray, NotOnSphere>;
    Ray::vector(&Ray) -> &Vector;

    SpherePoint::north_pole() -> SpherePoint;
    SpherePoint::from_stereographic(&Rational, &Rational) -> SpherePoint;
    SpherePoint::from_projective([Int; 3]) -> Option<SpherePoint>;
    SpherePoint::from_coordinates(&[Rational; 3]) -> Result<SpherePoint, NotOnSphere>;
    SpherePoint::on_ray(&Ray) -> Option<SpherePoint>;
    SpherePoint::to_stereographic(&SpherePoint) -> Option<[Rational; 2]>;
    SpherePoint::coordinates(&SpherePoint) -> [Rational; 3];

    Pole::new(Vector, Int) -> Option<Pole>;
    Pole::numerator(&Pole) -> &Vector;
    Pole::denominator(&Pole) -> &Int;
    Pole::reduced(&Pole) -> Pole;
    Pole::minus(&Pole, &Pole) -> Pole;
    Pole::direction_from(&Pole, &Pole) -> Vector;
    Pole::to_xyz_scaled(&Pole, i64) -> Xyz;
}

// Tessellations.

macro_rules! ids {
    ($($id:ident),+) => {$(
        traits! { $id: Auto, Copy, Debug, Default, Display, Hash, Ord; }
        const _: fn($id) -> u32 = |$id(number)| number;
        functions! {
            $id(u32) -> $id;
            $id::new(usize) -> $id;
            $id::index($id) -> usize;
        }
    )+};
}
ids!(CellId, EdgeId, VertexId);

traits! {
    Cells: Auto, Clone, Debug, Default, Eq, Index<CellId, Output = [VertexId]>;
    Defect: Auto, Clone, Eq, Error;
    Surface: Auto, Clone, Debug;
    Tessellation: Auto, Clone, Debug;
}

variants! { Defect {
    NoCells, TooFewVertices(CellId), UnknownVertex(CellId, VertexId),
    RepeatedVertex(CellId, VertexId), OpenEdge(CellId, VertexId, VertexId),
    CrowdedEdge(CellId, VertexId, VertexId), OneSided(CellId), Disconnected(CellId),
    PinchedVertex(VertexId), NotASphere(i64), DegenerateEdge(VertexId, VertexId),
    OverlapAtVertex(VertexId), SelfCrossing(CellId, VertexId), NotACone(CellId), ..
} }

functions! {
    Cells::new() -> Cells;
    Cells::len(&Cells) -> usize;
    Cells::is_empty(&Cells) -> bool;
    Cells::corners(&Cells) -> &[VertexId];

    Surface::new(Cells, usize) -> Result<Surface, Defect>;
    Surface::cells(&Surface) -> &Cells;
    Surface::degree(&Surface, VertexId) -> usize;
    Surface::is_cubic(&Surface) -> bool;
    Surface::tail(&Surface, EdgeId) -> VertexId;
    Surface::head(&Surface, EdgeId) -> VertexId;
    Surface::ends(&Surface, EdgeId) -> [VertexId; 2];
    Surface::left(&Surface, EdgeId) -> CellId;
    Surface::right(&Surface, EdgeId) -> CellId;
    Surface::twin(&Surface, EdgeId) -> EdgeId;
    Surface::next(&Surface, EdgeId) -> EdgeId;
    Surface::previous(&Surface, EdgeId) -> EdgeId;
    Surface::spanning_tree(&Surface) -> Vec<EdgeId>;
    Surface::reversed(Surface) -> Surface;

    Tessellation::from_points(Vec<SpherePoint>, Cells) -> Result<Tessellation, Defect>;
    Tessellation::from_rays(Vec<Ray>, Cells) -> Result<Tessellation, Defect>;
    Tessellation::surface(&Tessellation) -> &Surface;
    Tessellation::cells(&Tessellation) -> &Cells;
    Tessellation::rays(&Tessellation) -> &[Ray];
    Tessellation::units(&Tessellation) -> &[Xyz];
    Tessellation::normal(&Tessellation, EdgeId) -> Vector;

    order_cones(&[Ray], &Cells) -> Result<Cells, Defect>;
}

calls! {
    Cells::push(cells: &mut Cells, cell: impl IntoIterator<Item = VertexId>) -> ();
    Cells::ids(cells: &Cells) -> impl ExactSizeIterator<Item = CellId> + Clone + use<>;
    Cells::iter(cells: &Cells) -> impl ExactSizeIterator<Item = &[VertexId]> + Clone;

    Surface::vertices(surface: &Surface) -> impl Iterator<Item = VertexId> + Clone;
    Surface::edges(surface: &Surface) -> impl Iterator<Item = EdgeId> + Clone;
    Surface::spokes(surface: &Surface, vertex: VertexId) -> impl Iterator<Item = EdgeId> + Clone;
    Surface::boundary(surface: &Surface, cell: CellId)
        -> impl ExactSizeIterator<Item = EdgeId> + Clone + use<>;
}

fn from_lists<L: AsRef<[u32]>>(lists: impl IntoIterator<Item = L>) -> Cells {
    Cells::from_lists::<L>(lists)
}

// Deciders.

traits! {
    Deadline: Auto, Copy, Debug, Default;
    Lifting: Auto, Clone, Debug;
    Motion: Auto, Clone, Debug;
    Reason: Auto, Copy, Debug, Eq;
    Reconstruction: Auto, Clone, Debug;
    Refutation: Auto, Clone, Debug;
    Start: Auto, Clone, Debug;
    Verdict: Auto, Clone, Debug;
}

const _: Deadline = Deadline::NEVER;

fields! { Refutation { motion: Motion, failing_cells: Vec<CellId>, reason: Reason, .. } }

variants! { Reason {
    ReflexCorner(CellId, VertexId), FlatCorner(CellId, VertexId), Ring, Joint, ..
} }
variants! { Reconstruction { Fits(Lifting), Misfits, OutOfReach } }
variants! { Verdict { Laguerre(Lifting), NotLaguerre(Refutation) } }

functions! {
    Deadline::after(Duration) -> Deadline;
    Deadline::has_passed(Deadline) -> bool;

    Lifting::confirm(&Tessellation, Vec<Pole>) -> Option<Lifting>;
    Lifting::poles(&Lifting) -> &[Pole];
    Lifting::polyhedron(&Lifting, &Tessellation) -> Option<Vec<[Rational; 3]>>;

    Start::new(VertexId, Pole, Rational) -> Option<Start>;
    Start::simplest(&Tessellation) -> Option<Start>;

    decide_by_simplex(&Tessellation, Deadline) -> Option<Verdict>;
    decide_directly(&Tessellation) -> Option<Verdict>;
    reconstruct(&Tessellation, &Start) -> Reconstruction;
    ring_test(&Tessellation) -> Option<Refutation>;
}

calls! {
    Motion::confirm(mesh: &Tessellation, spins: impl IntoIterator<Item = (VertexId, Vector)>)
        -> Option<Motion>;
    Motion::spins(motion: &Motion) -> impl ExactSizeIterator<Item = (VertexId, &Vector)>;
}

// Circles and their diagrams.

traits! {
    Diagram<'static>: Auto, Clone, Debug;
    Generators: Auto, Clone, Debug;
    ProjectionMap: Auto, Clone, Debug;
}

functions! {
    Generators::of(&Tessellation, &Lifting, Deadline) -> Generators;
    Generators::with_diagram_of(&[Pole]) -> Generators;
    Generators::sites(Vec<SpherePoint>) -> Generators;
    Generators::poles(&Generators) -> &[Pole];
    Generators::voronoi(&Generators) -> Option<bool>;

    ProjectionMap::new(Int, Vector, Int) -> Option<ProjectionMap>;
    ProjectionMap::point(&ProjectionMap, &Vector, &Int) -> (Vector, Int);
    ProjectionMap::pole(&ProjectionMap, &Pole) -> Pole;
}

fn diagram<'a: 'b, 'b>(diagram: &'b Diagram<'a>) -> impl Iterator<Item = CellId> {
    let _: fn(&'a [Pole]) -> Option<Diagram<'a>> = Diagram::of;
    let _: fn(&'b Diagram<'a>) -> &'b Cells = Diagram::cells;
    let _: fn(&'b Diagram<'a>) -> Vec<(CellId, CellId)> = Diagram::duplicates;
    let _: fn(&'b Diagram<'a>) -> &'b [[CellId; 3]] = Diagram::corners;
    let _: fn(&'b Diagram<'a>) -> &'b [Ray] = Diagram::midpoints;
    let _: fn(&'b Diagram<'a>) -> usize = Diagram::vertex_count;
    let _: fn(&'b Diagram<'a>, VertexId) -> Vector = Diagram::vector;
    let _: fn(&'b Diagram<'a>) -> Vec<Ray> = Diagram::rays;
    let _: fn(&'b Diagram<'a>) -> Tessellation = Diagram::to_tessellation;
    Diagram::empty_cells(diagram)
}
