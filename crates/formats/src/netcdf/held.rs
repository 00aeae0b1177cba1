//! The variables of a NetCDF file that another library holds, as an xarray `Dataset` does.

use std::panic::AssertUnwindSafe;

use netcdf_reader::{NcAttrValue, NcAttribute, NcDimension, NcGroup, NcType, NcVariable};

use super::dataset::Dataset;
use super::store::Store;
use super::{circles, guarded, mesh_of};
use crate::{CircleFile, Error, MeshFile, ReadOptions, centre};

/// The type that numbers were stored in. It parses from NumPy's names, such as `uint16`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is named for what it is")]
pub enum NumberType {
    Int8,
    Int16,
    Int32,
    Int64,
    UInt8,
    UInt16,
    UInt32,
    UInt64,
    Float32,
    #[default]
    Float64,
}

/// The value of an attribute.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Attribute {
    /// Text.
    Text(String),
    /// Numbers, and the type that they had.
    Numbers(NumberType, Vec<f64>),
}

/// A variable without its values.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variable {
    /// Its name.
    pub name: String,
    /// The name and the length of each dimension, the slowest first.
    pub dimensions: Vec<(String, u64)>,
    /// The type of its values.
    pub kind: NumberType,
    /// Its attributes.
    pub attributes: Vec<(String, Attribute)>,
}

impl Variable {
    /// A variable with no attributes.
    pub fn new(name: impl Into<String>, dimensions: Vec<(String, u64)>, kind: NumberType) -> Self {
        Self { name: name.into(), dimensions, kind, attributes: Vec::new() }
    }
}

/// A NetCDF group without its values. It is read by the same conventions as a file, and only the
/// variables that they use are loaded.
///
/// ```
/// use laguerre_formats::{Attribute, NumberType, ReadOptions, Variable, Variables};
///
/// let mut grid = Variables::default();
/// for (name, length, units) in [("lon", 4, "degrees_east"), ("lat", 3, "degrees_north")] {
///     let mut axis = Variable::new(name, vec![(name.into(), length)], NumberType::Float64);
///     axis.attributes.push(("units".into(), Attribute::Text(units.into())));
///     grid.variables.push(axis);
/// }
/// let load = |name: &str| Ok(if name == "lon" { vec![0., 90., 180., 270.] } else { vec![-60., 0., 60.] });
/// assert_eq!(grid.read_mesh(load, &ReadOptions::default())?.mesh.cells().len(), 12);
/// # Ok::<(), laguerre_formats::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Variables {
    /// The variables.
    pub variables: Vec<Variable>,
    /// The global attributes.
    pub attributes: Vec<(String, Attribute)>,
}

impl Variables {
    /// The mesh. `load` gives the values of a variable by its name: as stored, and in row-major order.
    pub fn read_mesh(
        self,
        load: impl Fn(&str) -> Result<Vec<f64>, Error> + 'static,
        options: &ReadOptions,
    ) -> Result<MeshFile, Error> {
        let (file, _) = guarded(AssertUnwindSafe(|| mesh_of(self.open(load, options))))?;
        centre::apply(file, options.center)
    }

    /// The centres that the mesh stores, with any radii that go with them.
    pub fn read_circles(
        self,
        load: impl Fn(&str) -> Result<Vec<f64>, Error> + 'static,
        options: &ReadOptions,
    ) -> Result<CircleFile, Error> {
        guarded(AssertUnwindSafe(|| circles::read(self.open(load, options))))
    }

    fn open(
        self,
        load: impl Fn(&str) -> Result<Vec<f64>, Error> + 'static,
        options: &ReadOptions,
    ) -> Dataset {
        let root = NcGroup {
            name: String::new(),
            dimensions: Vec::new(),
            variables: self.variables.into_iter().map(variable).collect(),
            attributes: self.attributes.into_iter().map(attribute).collect(),
            groups: Vec::new(),
        };
        Dataset::of(Store::held(root, Box::new(load)), options)
    }
}

fn variable(Variable { name, dimensions, kind, attributes }: Variable) -> NcVariable {
    let dimension = |(name, size)| NcDimension { name, size, is_unlimited: false };
    let dtype = match kind {
        NumberType::Int8 => NcType::Byte,
        NumberType::Int16 => NcType::Short,
        NumberType::Int32 => NcType::Int,
        NumberType::Int64 => NcType::Int64,
        NumberType::UInt8 => NcType::UByte,
        NumberType::UInt16 => NcType::UShort,
        NumberType::UInt32 => NcType::UInt,
        NumberType::UInt64 => NcType::UInt64,
        NumberType::Float32 => NcType::Float,
        NumberType::Float64 => NcType::Double,
    };
    NcVariable {
        name,
        dimensions: dimensions.into_iter().map(dimension).collect(),
        dtype,
        attributes: attributes.into_iter().map(attribute).collect(),
        data_offset: 0,
        _data_size: 0,
        is_record_var: false,
        record_size: 0,
    }
}

/// Of an integer's type the conventions ask only that it is one.
fn attribute((name, value): (String, Attribute)) -> NcAttribute {
    use NumberType::{Float32, Float64, UInt64};
    let value = match value {
        Attribute::Text(text) => NcAttrValue::Chars(text),
        Attribute::Numbers(Float64, all) => NcAttrValue::Doubles(all),
        Attribute::Numbers(Float32, all) => {
            NcAttrValue::Floats(all.iter().map(|&it| it as f32).collect())
        }
        Attribute::Numbers(UInt64, all) => {
            NcAttrValue::UInt64s(all.iter().map(|&it| it as u64).collect())
        }
        Attribute::Numbers(_, all) => {
            NcAttrValue::Int64s(all.iter().map(|&it| it as i64).collect())
        }
    };
    NcAttribute { name, value }
}
