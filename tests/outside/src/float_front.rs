use std::error::Error;
use std::fmt::Debug;

use laguerre_exact_core::{
    CellId, Cells, Deadline, Defect, Generators, Ray, SpherePoint, Surface, Tessellation, Vector,
    Verdict, VertexId, Xyz,
};
use laguerre_float_front::{
    Bits, Coordinates, Fit, FloatMesh, Measurement, MeshError, Obstruction, Snapped, Welding,
    decide, decide_by_proposal, measure,
};

use crate::pins::Auto;

traits! {
    Bits: Auto, Copy, Debug, Default, Eq;
    Coordinates: Auto, Clone, Debug, PartialEq;
    Fit: Auto, Clone, Debug;
    FloatMesh: Auto, Clone, Debug, PartialEq;
    Measurement: Auto, Clone, Debug;
    MeshError: Auto, Clone, PartialEq, Error;
    Obstruction: Auto, Clone, Debug;
    Snapped: Auto, Clone, Debug;
    Welding: Auto, Copy, Debug, Default, PartialEq;
}

const _: Bits = Bits::DOUBLE;
const _: fn(&Tessellation) -> Snapped = |tessellation| Snapped::from(tessellation);

functions! {
    Bits::new(u32) -> Option<Bits>;

    Coordinates::len(&Coordinates) -> usize;
    Coordinates::is_empty(&Coordinates) -> bool;
    Coordinates::units(&Coordinates) -> Result<Vec<Xyz>, MeshError>;
    Coordinates::precise_direction(&Coordinates, VertexId, u32) -> Option<Vector>;
    Coordinates::snap(&Coordinates, Bits) -> Result<(Vec<SpherePoint>, f64), MeshError>;
    Coordinates::rounding(&Coordinates) -> f64;

    FloatMesh::new(Coordinates, Cells) -> FloatMesh;

    Measurement::lower(&Measurement) -> f64;
    Measurement::upper(&Measurement) -> Option<f64>;

    Snapped::new(&FloatMesh, Bits) -> Result<Snapped, MeshError>;
    Snapped::rays(&Snapped) -> &[Ray];
    Snapped::units(&Snapped) -> &[Xyz];
    Snapped::surface(&Snapped) -> &Surface;
    Snapped::largest_move(&Snapped) -> f64;
    Snapped::welding(&Snapped) -> Welding;
    Snapped::default_radius(&Snapped) -> f64;
    Snapped::to_tessellation(&Snapped) -> Result<Tessellation, MeshError>;

    decide(&Tessellation, Deadline) -> Option<Verdict>;
    decide_by_proposal(&Tessellation, Deadline) -> Option<Verdict>;
    measure(&Snapped, f64, Deadline) -> Result<Measurement, MeshError>;
}

calls! {
    Measurement::failing_rings(of: &Measurement) -> impl ExactSizeIterator<Item = (CellId, f64)>;
}

fields! { Fit {
    generators: Generators, corners: Vec<[CellId; 3]>, midpoints: Vec<Ray>, cells: Cells,
    cell_distances: Vec<f64>, distance: f64, ..
} }
fields! { FloatMesh { coordinates: Coordinates, cells: Cells, ordered: bool, .. } }
fields! { Measurement {
    fit: Option<Fit>, obstruction: Option<Obstruction>, failing_cells: Vec<CellId>, ..
} }
fields! { Obstruction {
    spins: Vec<(VertexId, Vector)>, witnesses: Vec<[VertexId; 3]>, skipped: Vec<VertexId>,
    cells: Vec<CellId>, distance: f64, ..
} }
fields! { Welding { merged: usize, dropped: usize, gap: f64, .. } }

variants! { Coordinates {
    Cartesian(Vec<[f64; 3]>), Degrees(Vec<[f64; 2]>), Radians(Vec<[f64; 2]>), ..
} }
variants! { MeshError { NoDirection(VertexId), .. } }

fn not_a_tessellation(error: MeshError) {
    if let MeshError::NotATessellation { defect, share, place, .. } = error {
        let _: (Defect, Option<f64>, Option<[f64; 2]>) = (defect, share, place);
    }
}
