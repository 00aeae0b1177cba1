//! The diagram of given circles, as arrays or as a file.

use std::io;
use std::path::PathBuf;

use laguerre::{AsCircles, BuildOptions, Built, Cause, CellId, CircleFile, Property, Value};
use laguerre_cli::embed;
use numpy::IntoPyArray;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::arrays::{Parts, Points};
use crate::errors::Outcome;
use crate::job;
use crate::source::Source;

/// A diagram, ready to be handed over.
struct Diagram {
    parts: Parts,
    areas: Vec<f64>,
    owners: Vec<i64>,
    duplicates: Vec<[u32; 2]>,
    hidden: Vec<u32>,
    moved: Option<f64>,
}

fn built(circles: &CircleFile, exact: bool) -> Outcome<Built> {
    let mut options = BuildOptions::default();
    (options.float, options.areas) = (!exact, true);
    Ok(laguerre::build(circles, options)?)
}

impl Diagram {
    fn of(circles: &CircleFile, exact: bool) -> Outcome<Self> {
        let Built { mesh, circle_of_cell, omissions, areas, moved, .. } = built(circles, exact)?;
        let number = |cell: CellId| cell.0;
        Ok(Self {
            parts: Parts::of(mesh),
            areas: areas.unwrap_or_default(),
            owners: circle_of_cell.into_iter().map(|cell| cell.0.into()).collect(),
            duplicates: omissions.duplicates.into_iter().map(|pair| pair.map(number)).collect(),
            hidden: omissions.hidden.into_iter().map(number).collect(),
            moved,
        })
    }

    fn into_python(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        let Self { parts, areas, owners, duplicates, hidden, moved } = self;
        let (areas, owners) = (areas.into_pyarray(py), owners.into_pyarray(py));
        (parts.into_python(py)?, areas, owners, duplicates, hidden, moved).into_bound_py_any(py)
    }
}

/// The circles as they were read, with their radii in radians and in their own unit, and their diagram.
#[pyfunction]
pub fn build<'py>(circles: &Bound<'py, PyAny>, exact: bool) -> Outcome<Bound<'py, PyAny>> {
    let (py, source) = (circles.py(), Source::extract(circles)?);
    let ((points, radii), own, properties, warnings, diagram) = job::run(py, move |caller| {
        let file = source.circles(caller, None, true)?;
        let diagram = Diagram::of(&file, exact)?;
        let own = file.given_radii().map(|(radii, unit)| (radii.to_vec(), unit.as_str()));
        Ok((Points::of_circles(file.circles)?, own, pack(file.properties)?, file.warnings, diagram))
    })?;
    let own = own.map(|(radii, unit)| (radii.into_pyarray(py), unit));
    let given =
        (points.into_python(py)?, radii.map(|it| it.into_pyarray(py)), own, properties, warnings);
    Ok((given, diagram.into_python(py)?).into_bound_py_any(py)?)
}

/// The diagram alone, in floats.
#[pyfunction]
pub fn voronoi<'py>(circles: &Bound<'py, PyAny>) -> Outcome<Bound<'py, PyAny>> {
    let (py, source) = (circles.py(), Source::extract(circles)?);
    let work = move |caller: &_| Diagram::of(&source.circles(caller, None, false)?, false);
    Ok(job::run(py, work)?.into_python(py)?)
}

/// Builds the diagram again, and saves it. With no path it gives the bytes of a map.
#[pyfunction]
pub fn write<'py>(
    circles: &Bound<'py, PyAny>,
    properties: String,
    exact: bool,
    path: Option<PathBuf>,
    map: Option<&str>,
    map_error: Option<&str>,
) -> Outcome<Bound<'py, PyBytes>> {
    let (py, source) = (circles.py(), Source::extract(circles)?);
    let (format, map) = embed::mesh_format(path.as_deref(), map, map_error)?;
    let bytes = job::run(py, move |caller| {
        let mut file = source.circles(caller, None, false)?;
        file.properties = unpack(&properties)?;
        let mut built = built(&file, exact && format == laguerre::MeshFormat::Json)?;
        built
            .areas
            .take_if(|_| matches!(format, laguerre::MeshFormat::Off | laguerre::MeshFormat::Obj));
        let (write, mut bytes) =
            (|out: &mut dyn io::Write| built.write_with(out, &(), &file, format, map), Vec::new());
        match path {
            Some(path) => embed::write(&path, write)?,
            None => write(&mut bytes)?,
        }
        Ok(bytes)
    })?;
    Ok(PyBytes::new(py, &bytes))
}

/// Properties as Python keeps them: JSON, with a letter before each value for its kind.
type Packed = Vec<(String, Vec<String>)>;

fn pack(properties: Vec<Property>) -> io::Result<String> {
    let marked = |value| match value {
        Value::Text(text) => format!("t{text}"),
        Value::Number(text) => format!("n{text}"),
        Value::Json(text) => format!("j{text}"),
        _ => String::new(),
    };
    let packed =
        properties.into_iter().map(|it| (it.name, it.values.into_iter().map(marked).collect()));
    Ok(serde_json::to_string(&packed.collect::<Packed>())?)
}

fn unpack(text: &str) -> Outcome<Vec<Property>> {
    let value = |marked: &String| match marked.split_at_checked(1) {
        Some(("t", text)) => Value::Text(text.to_owned()),
        Some(("n", text)) => Value::Number(text.to_owned()),
        Some(("j", text)) => Value::Json(text.to_owned()),
        _ => Value::Absent,
    };
    let packed: Packed = serde_json::from_str(text)
        .map_err(|_| Cause::Malformed.error("the properties are damaged"))?;
    Ok(packed
        .iter()
        .map(|(name, values)| Property::new(name, values.iter().map(value).collect()))
        .collect())
}
