//! Points and meshes, to and from the tuples of arrays that the package calls `Points` and `Parts`.

use laguerre::exact::{Int, Pole, Ray, Vector};
use laguerre::{
    Cause, CellId, Circles, Coordinates, Error, ExactMesh, FloatMesh, Mesh, MeshFile, Place,
    VertexId,
};
use num_bigint::{BigInt, Sign};
use numpy::{IntoPyArray, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use pyo3::{IntoPyObjectExt, exceptions::PyValueError};

use crate::cells::Flat;
use crate::errors::Outcome;
use crate::job;

/// The bits of a number of 100,000 digits, which is the limit in a file too.
const MOST_BITS: u64 = 332_193;

pub enum Points {
    Floats(Coordinates),
    Rays { rows: Vec<[Int; 3]>, planar: bool },
    Planes(Vec<[Int; 4]>),
}

impl Points {
    pub fn extract(points: &Bound<'_, PyAny>) -> Outcome<Self> {
        let (kind, values): (String, Bound<PyAny>) = points.extract()?;
        Ok(match kind.as_str() {
            "xyz" => Self::Floats(Coordinates::Cartesian(floats(&values)?)),
            "degrees" => Self::Floats(Coordinates::Degrees(floats(&values)?)),
            "radians" => Self::Floats(Coordinates::Radians(floats(&values)?)),
            "planar" => Self::Floats(Coordinates::Planar(floats(&values)?)),
            "planes" => Self::Planes(integers(&values)?),
            _ => Self::Rays { rows: integers(&values)?, planar: kind != "rays" },
        })
    }

    pub fn into_python(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        fn whole<const N: usize>(rows: Vec<[Int; N]>) -> Vec<[BigInt; N]> {
            rows.iter().map(|row| row.each_ref().map(big)).collect()
        }
        match self {
            Self::Floats(Coordinates::Cartesian(rows)) => ("xyz", table(py, rows)?),
            Self::Floats(Coordinates::Radians(rows)) => ("radians", table(py, rows)?),
            Self::Floats(Coordinates::Planar(rows)) => ("planar", table(py, rows)?),
            Self::Floats(angles) => ("degrees", table(py, angles.to_degrees().into_owned())?),
            Self::Rays { rows, planar } => {
                (if planar { "planar rays" } else { "rays" }, whole(rows).into_bound_py_any(py)?)
            }
            Self::Planes(rows) => ("planes", whole(rows).into_bound_py_any(py)?),
        }
        .into_bound_py_any(py)
    }

    /// The circles, not yet checked.
    pub fn into_circles(self) -> Result<Circles, Error> {
        let pole = |(number, [a, b, c, d]): (usize, [Int; 4])| {
            let positive = d.sign().is_gt();
            Pole::new(Vector([a, b, c]), d).filter(|_| positive).ok_or_else(|| {
                let error = Cause::OffSphere.error("the last number of a plane must be positive");
                error.at(Place::Circle(CellId::new(number)))
            })
        };
        match self {
            Self::Floats(centres) => Ok(Circles::Sites { centres, radii: None }),
            Self::Planes(rows) => {
                rows.into_iter().enumerate().map(pole).collect::<Result<_, _>>().map(Circles::Poles)
            }
            Self::Rays { .. } => Err(Cause::Unsupported.error("exact directions are no circles")),
        }
    }

    /// The centres or the planes of circles, and their radii as floats.
    pub fn of_circles(circles: Circles) -> Result<(Self, Option<Vec<f64>>), Error> {
        let row = |pole: &Pole| {
            let [a, b, c] = pole.numerator().0.clone();
            [a, b, c, pole.denominator().clone()]
        };
        Ok(match circles {
            Circles::Sites { centres, radii } => (Self::Floats(centres), radii),
            Circles::Poles(ref poles) => {
                let radii = circles.to_floats()?.1;
                (Self::Planes(poles.iter().map(row).collect()), radii)
            }
        })
    }
}

fn floats<const N: usize>(values: &Bound<'_, PyAny>) -> PyResult<Vec<[f64; N]>> {
    let array: PyReadonlyArray2<f64> = values.extract()?;
    let array = array.as_array();
    let flat = array.as_slice().filter(|_| array.ncols() == N);
    Ok(flat.ok_or_else(|| PyValueError::new_err("the rows are damaged"))?.as_chunks().0.to_vec())
}

fn integers<const N: usize>(values: &Bound<'_, PyAny>) -> Outcome<Vec<[Int; N]>> {
    let int = |value: &BigInt| {
        let (sign, limbs) = value.to_u64_digits();
        Int::from_limbs(sign == Sign::Minus, &limbs)
    };
    let mut rows = Vec::new();
    for row in values.try_iter()? {
        let row: [BigInt; N] = row?.extract()?;
        if row.iter().any(|value| value.bits() > MOST_BITS) {
            let error = Cause::PastLimit.error("a number has more than 100000 digits");
            return Err(error.at(Place::Item("row".into(), rows.len())).into());
        }
        rows.push(row.each_ref().map(int));
    }
    Ok(rows)
}

pub fn big(value: &Int) -> BigInt {
    let bytes: Vec<_> = value.to_limbs().into_iter().flat_map(u64::to_le_bytes).collect();
    BigInt::from_bytes_le(if value.sign().is_lt() { Sign::Minus } else { Sign::Plus }, &bytes)
}

/// Rows as an array, with no copy.
pub fn table<const N: usize>(py: Python<'_>, rows: Vec<[f64; N]>) -> PyResult<Bound<'_, PyAny>> {
    let count = rows.len();
    Ok(rows.into_flattened().into_pyarray(py).reshape([count, N])?.into_any())
}

pub fn vector<T: numpy::Element + Copy>(values: &Bound<'_, PyAny>) -> PyResult<Vec<T>> {
    Ok(values.extract::<PyReadonlyArray1<T>>()?.as_array().to_vec())
}

/// A mesh, not yet checked.
pub struct Parts {
    points: Points,
    cells: Flat,
    ordered: bool,
    centres: Option<Points>,
    rounding: Option<f64>,
    notes: Vec<String>,
}

impl Parts {
    pub fn extract(parts: &Bound<'_, PyAny>) -> Outcome<Self> {
        type Any<'py> = Bound<'py, PyAny>;
        let (points, starts, corners, ordered, centres, rounding, notes) =
            parts.extract::<(Any, Any, Any, _, Option<Any>, _, _)>()?;
        let (points, cells) =
            (Points::extract(&points)?, Flat(vector(&starts)?, vector(&corners)?));
        let centres = centres.as_ref().map(Points::extract).transpose()?;
        Ok(Self { points, cells, ordered, centres, rounding, notes })
    }

    pub fn into_python(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        let Self { points, cells: Flat(starts, corners), ordered, centres, rounding, notes } = self;
        let (starts, corners) = (starts.into_pyarray(py), corners.into_pyarray(py));
        let centres = centres.map(|it| it.into_python(py)).transpose()?;
        (points.into_python(py)?, starts, corners, ordered, centres, rounding, notes)
            .into_bound_py_any(py)
    }

    pub fn of(file: impl Into<MeshFile>) -> Self {
        let MeshFile { mesh, notes, .. } = file.into();
        let (cells, ordered) = (Flat::of(mesh.cells()), mesh.ordered());
        let (points, centres, rounding) = match mesh {
            Mesh::Float(it) => {
                (Points::Floats(it.coordinates), it.centres.map(Points::Floats), it.rounding)
            }
            Mesh::Exact(it) => {
                let rows = it.rays.iter().map(|ray| ray.vector().0.clone()).collect();
                (Points::Rays { rows, planar: it.planar }, None, None)
            }
        };
        Self { points, cells, ordered, centres, rounding, notes }
    }

    /// The mesh, checked as a file's is.
    pub fn read(self, center: Option<[f64; 3]>) -> Result<MeshFile, Error> {
        let mesh = match self.points {
            Points::Floats(coordinates) => {
                let cells = self.cells.cells(coordinates.len())?;
                let mut mesh = FloatMesh::new(coordinates, cells);
                (mesh.ordered, mesh.rounding) = (self.ordered, self.rounding);
                if let Some(Points::Floats(centres)) = self.centres {
                    mesh.centres = Some(centres);
                }
                Mesh::Float(mesh)
            }
            Points::Rays { rows, planar } => {
                let cells = self.cells.cells(rows.len())?;
                let mut mesh = ExactMesh::new(rays(rows)?, cells);
                (mesh.ordered, mesh.planar) = (self.ordered, planar);
                Mesh::Exact(mesh)
            }
            Points::Planes(_) => return Err(Cause::Unsupported.error("planes are no vertices")),
        };
        let mut file = MeshFile::checked(mesh, center)?;
        file.notes.splice(..0, self.notes);
        Ok(file)
    }
}

fn rays(rows: Vec<[Int; 3]>) -> Result<Vec<Ray>, Error> {
    let ray = |(number, row)| {
        Ray::new(Vector(row)).map_err(|cause| {
            Cause::OffSphere.error(cause.to_string()).at(Place::Vertex(VertexId::new(number), None))
        })
    };
    rows.into_iter().enumerate().map(ray).collect()
}

/// Points as longitudes and latitudes in degrees, or as x, y, z.
#[pyfunction]
pub fn convert<'py>(points: &Bound<'py, PyAny>, to_degrees: bool) -> Outcome<Bound<'py, PyAny>> {
    let (py, points) = (points.py(), Points::extract(points)?);
    let units = |rows: Vec<[Int; 3]>| rows.into_iter().map(|row| Vector(row).unit().0).collect();
    let floats = match points {
        Points::Floats(floats) => floats,
        Points::Rays { rows, .. } => Coordinates::Cartesian(units(rows)),
        Points::Planes(rows) => {
            Coordinates::Cartesian(units(rows.into_iter().map(|[a, b, c, _]| [a, b, c]).collect()))
        }
    };
    Ok(match to_degrees {
        true => table(py, job::run(py, move |_| Ok(floats.to_degrees().into_owned()))?)?,
        false => table(py, job::run(py, move |_| Ok(floats.to_cartesian().into_owned()))?)?,
    })
}
