//! NetCDF files that a test makes in memory.

use std::collections::HashMap;

use laguerre_formats::{Attribute, Error, MeshFile, NumberType, ReadOptions, Variable, Variables};

#[derive(Clone, Default)]
pub struct Held {
    header: Variables,
    values: HashMap<String, Vec<f64>>,
}

impl Held {
    pub fn with(mut self, name: &str, shape: &[(&str, usize)], values: Vec<f64>) -> Self {
        let dimensions = shape.iter().map(|&(name, size)| (name.into(), size as u64)).collect();
        self.header.variables.push(Variable::new(name, dimensions, NumberType::Float64));
        self.values.insert(name.into(), values);
        self
    }

    /// Adds a variable for each coordinate of the points. Spaces part the names.
    pub fn with_points<const N: usize>(
        self,
        names: &str,
        shape: &[(&str, usize)],
        points: &[[f64; N]],
    ) -> Self {
        names.split(' ').enumerate().fold(self, |file, (axis, name)| {
            file.with(name, shape, points.iter().map(|point| point[axis]).collect())
        })
    }

    /// Gives an attribute to each of these variables.
    pub fn marked(mut self, names: &str, attribute: &str, text: &str) -> Self {
        for variable in &mut self.header.variables {
            if names.split(' ').any(|name| name == variable.name) {
                variable.attributes.push((attribute.into(), Attribute::Text(text.into())));
            }
        }
        self
    }

    pub fn read_grid(&self, grid: Option<&str>) -> Result<MeshFile, Error> {
        let (values, mut options) = (self.values.clone(), ReadOptions::default());
        options.grid = grid.map(String::from);
        self.header.clone().read_mesh(move |name| Ok(values[name].clone()), &options)
    }

    #[track_caller]
    pub fn read(&self) -> MeshFile {
        self.read_grid(None).unwrap()
    }
}
