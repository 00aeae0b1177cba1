//! What the package calls a `Source`: a mesh or circles that are yet to be read.

use std::path::PathBuf;
use std::sync::Arc;

use laguerre::{
    Attribute, Cause, CircleFile, Error, MeshFile, Place, RadiusUnit, ReadOptions, Variable,
    Variables, read_circles_file, read_circles_with, read_mesh_file, read_mesh_with,
};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use crate::arrays::{Parts, Points, vector};
use crate::errors::Outcome;
use crate::job::{self, Caller};

enum Data {
    File(PathBuf),
    Bytes(Vec<u8>),
    Parts(Parts),
    Points(Points),
    /// With the function that gives a variable's values.
    Variables(Variables, Arc<Py<PyAny>>),
}

pub struct Source {
    data: Data,
    options: ReadOptions,
    radii: Option<(Vec<f64>, RadiusUnit)>,
}

impl Source {
    /// Copies what Python holds, so that it can be read without the GIL.
    pub fn extract(source: &Bound<'_, PyAny>) -> Outcome<Self> {
        type Any<'py> = Bound<'py, PyAny>;
        let (data, format, grid, center, radii, radius_column, unit) =
            source.extract::<(Any, Option<String>, _, _, Option<Any>, _, String)>()?;
        let unit = RadiusUnit::ALL.iter().find(|known| known.as_str() == unit);
        let unit =
            *unit.ok_or_else(|| Cause::Malformed.error("the unit of the radii is damaged"))?;
        let mut options = ReadOptions::from(format.map(|name| name.parse()).transpose()?);
        (options.grid, options.center, options.radius_column) = (grid, center, radius_column);
        let data = if data.is_instance_of::<PyString>() {
            options.path = Some(data.extract()?);
            Data::File(data.extract()?)
        } else if let Ok(bytes) = data.cast::<PyBytes>() {
            Data::Bytes(bytes.as_bytes().to_vec())
        } else if data.hasattr("load")? {
            options.path = data.getattr("path")?.extract()?;
            Data::Variables(variables(&data)?, Arc::new(data.getattr("load")?.unbind()))
        } else if data.hasattr("corners")? {
            Data::Parts(Parts::extract(&data)?)
        } else {
            Data::Points(Points::extract(&data)?)
        };
        let radii = radii.as_ref().map(vector).transpose()?;
        Ok(Self { data, options, radii: radii.map(|radii| (radii, unit)) })
    }

    /// Places an error in the file, if there is one.
    pub fn blame(&self) -> impl Fn(Error) -> Error + use<> {
        let name = match &self.data {
            Data::File(path) => Some(path.display().to_string()),
            _ => None,
        };
        move |error| name.iter().fold(error, |error, name| error.at(Place::File(name.clone())))
    }

    /// The centre that was given.
    pub fn center(&self) -> Option<[f64; 3]> {
        self.options.center
    }

    /// The mesh. An error does not name the file.
    pub fn mesh(self, caller: &Caller) -> Result<MeshFile, Error> {
        match self.data {
            Data::File(path) => read_mesh_file(path.as_ref(), &self.options),
            Data::Bytes(bytes) => read_mesh_with(&bytes, &self.options),
            Data::Parts(parts) => parts.read(self.options.center),
            Data::Variables(variables, load) => {
                variables.read_mesh(loader(caller, load), &self.options)
            }
            Data::Points(_) => Err(Cause::NoCells.error("expected a mesh, found points")),
        }
    }

    /// The circles. They are seen from `center`, unless they were given their own.
    pub fn circles(
        mut self,
        caller: &Caller,
        center: Option<[f64; 3]>,
        properties: bool,
    ) -> Result<CircleFile, Error> {
        let blame = self.blame();
        (self.options.center, self.options.properties) =
            (self.options.center.or(center), properties);
        let options = &self.options;
        let file = match self.data {
            Data::File(path) => read_circles_file(path.as_ref(), options),
            Data::Bytes(bytes) => read_circles_with(&bytes, options),
            Data::Variables(variables, load) => {
                variables.read_circles(loader(caller, load), options)
            }
            Data::Points(_) if options.radius_column.is_some() => {
                Err(Cause::Conflict.error("radius_column: an array has no columns; give `radii`"))
            }
            Data::Points(points) => CircleFile::checked(points.into_circles()?, options.center),
            Data::Parts(_) => Err(Cause::Unsupported.error("expected circles, found a mesh")),
        };
        let mut file = file.map_err(blame)?;
        if let Some((radii, unit)) = self.radii {
            file.set_radii(radii, unit)?;
        }
        Ok(file)
    }
}

/// Gives a variable's values, by asking Python on the calling thread.
fn loader(
    caller: &Caller,
    load: Arc<Py<PyAny>>,
) -> impl Fn(&str) -> Result<Vec<f64>, Error> + use<> {
    let caller = caller.clone();
    move |name| {
        let (load, name) = (load.clone(), name.to_owned());
        let values = caller.run(move |py| vector(&load.bind(py).call1((name,))?));
        values.ok_or_else(|| Cause::Missing.error("its values could not be had"))
    }
}

fn variables(data: &Bound<'_, PyAny>) -> PyResult<Variables> {
    type Listed<'py> = Vec<(String, Bound<'py, PyAny>)>;
    let attribute = |(name, value): (String, Bound<PyAny>)| {
        let value = match value.extract::<(String, Vec<f64>)>() {
            Ok((kind, values)) => Attribute::Numbers(kind.parse().unwrap_or_default(), values),
            Err(_) => Attribute::Text(value.extract()?),
        };
        Ok((name, value))
    };
    let attributes =
        |listed: Listed| listed.into_iter().map(attribute).collect::<PyResult<Vec<_>>>();
    let mut all = Variables::default();
    all.attributes = attributes(data.getattr("attributes")?.extract()?)?;
    for variable in data.getattr("variables")?.try_iter()? {
        let (name, dimensions, kind, listed): (String, _, String, Listed) = variable?.extract()?;
        let mut variable = Variable::new(name, dimensions, kind.parse().unwrap_or_default());
        variable.attributes = attributes(listed)?;
        all.variables.push(variable);
    }
    Ok(all)
}

/// The parts of a mesh.
#[pyfunction]
pub fn read<'py>(mesh: &Bound<'py, PyAny>) -> Outcome<Bound<'py, PyAny>> {
    let (py, source) = (mesh.py(), Source::extract(mesh)?);
    let blame = source.blame();
    let parts = job::run(py, move |caller| Ok(Parts::of(source.mesh(caller).map_err(blame)?)))?;
    Ok(parts.into_python(py)?)
}
