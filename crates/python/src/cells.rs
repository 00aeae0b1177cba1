//! Cells as flat arrays and as lists of lists.

use laguerre::{Cause, CellId, Cells, Error, Place, VertexId};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::errors::Outcome;

pub type Indices<'py> = Bound<'py, PyArray1<i64>>;

/// Lists are long work too, so signals are looked for after this many.
const STRETCH: usize = 1 << 16;

/// Where each cell starts, and the corners of all.
pub struct Flat(pub Vec<i64>, pub Vec<i64>);

impl Flat {
    pub fn of(cells: &Cells) -> Self {
        let ends = cells.iter().scan(0, |end, cell| {
            *end += cell.len() as i64;
            Some(*end)
        });
        let corners = cells.corners().iter().map(|vertex| vertex.0.into());
        Self([0].into_iter().chain(ends).collect(), corners.collect())
    }

    /// The cells, if each corner is one of so many vertices.
    pub fn cells(&self, vertices: usize) -> Result<Cells, Error> {
        let Self(starts, corners) = self;
        if u32::try_from(corners.len()).is_err() {
            return Err(Cause::PastLimit.error(format!("{} corners are too many", corners.len())));
        }
        let mut cells = Cells::new();
        for ring in rings(starts, corners) {
            let ring = ring.ok_or_else(|| Cause::Malformed.error("the cells are damaged"))?;
            let exists = |&&it: &&i64| u32::try_from(it).is_ok_and(|it| (it as usize) < vertices);
            if let Some(vertex) = ring.iter().find(|it| !exists(it)) {
                let reason =
                    format!("there is no vertex {vertex}: there are {vertices}, numbered from 0");
                return Err(Cause::OutOfRange
                    .error(reason)
                    .at(Place::Cell(CellId::new(cells.len()))));
            }
            cells.push(ring.iter().map(|&it| VertexId(it as u32)));
        }
        Ok(cells)
    }
}

fn rings<'a>(starts: &'a [i64], corners: &'a [i64]) -> impl Iterator<Item = Option<&'a [i64]>> {
    starts.windows(2).map(|ends| corners.get(ends[0].try_into().ok()?..ends[1].try_into().ok()?))
}

/// The starts and the corners of lists of whole numbers.
#[pyfunction]
pub fn flatten<'py>(cells: &Bound<'py, PyAny>) -> Outcome<(Indices<'py>, Indices<'py>)> {
    let (py, mut starts, mut corners) = (cells.py(), vec![0], Vec::new());
    for (number, cell) in cells.try_iter()?.enumerate() {
        let refusal =
            |reason: &str| Cause::Malformed.error(reason).at(Place::Item("cell".into(), number));
        let listed = cell?.try_iter().map_err(|_| refusal("expected a list of vertex numbers"))?;
        for vertex in listed {
            corners.push(vertex_number(&vertex?).map_err(refusal)?);
        }
        starts.push(corners.len() as i64);
        if number % STRETCH == 0 {
            py.check_signals()?;
        }
    }
    Ok((starts.into_pyarray(py), corners.into_pyarray(py)))
}

/// A float may be whole, or NaN for padding.
fn vertex_number(value: &Bound<'_, PyAny>) -> Result<i64, &'static str> {
    const HUGE: &str = "a vertex number is past any mesh";
    match value.extract::<i64>() {
        Ok(number) => Ok(number),
        Err(error) if error.is_instance_of::<PyOverflowError>(value.py()) => Err(HUGE),
        Err(_) if value.is_none() => Ok(-1),
        Err(_) => match value.extract::<f64>() {
            Ok(number) if number.is_nan() => Ok(-1),
            Ok(number) if number.abs() >= i64::MAX as f64 => Err(HUGE),
            Ok(number) if number.fract() == 0.0 => Ok(number as i64),
            _ => Err("a vertex number is not a whole number"),
        },
    }
}

/// The cells as lists. The collector would walk them again and again as they grow, so it waits.
#[pyfunction]
pub fn lists<'py>(
    starts: PyReadonlyArray1<'py, i64>,
    corners: PyReadonlyArray1<'py, i64>,
) -> PyResult<Bound<'py, PyList>> {
    let (py, starts, corners) = (starts.py(), starts.as_slice()?, corners.as_slice()?);
    let list = |ring: Option<&[i64]>| {
        PyList::new(py, ring.ok_or_else(|| PyValueError::new_err("the cells are damaged"))?)
    };
    let collector = py.import("gc")?;
    let was_on = collector.call_method0("isenabled")?.is_truthy()?;
    collector.call_method0("disable")?;
    let all = rings(starts, corners).map(list).collect::<PyResult<Vec<_>>>();
    let all = all.and_then(|all| PyList::new(py, all));
    if was_on {
        collector.call_method0("enable")?;
    }
    all
}
