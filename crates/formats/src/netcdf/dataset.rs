//! Guarded access to the variables of a NetCDF file.

use std::collections::HashMap;

use netcdf_reader::{NcAttribute, NcFile, NcMetadataMode, NcOpenOptions, NcType, NcVariable};

use crate::error::{Cause, Error, Place, Result, escaped};
use crate::{ReadOptions, limits};

pub(super) const HDF5_SIGNATURE: &[u8] = b"\x89HDF\r\n\x1a\n";
/// Deflate shrinks data by at most about this factor.
const MAX_COMPRESSION: usize = 1100;
/// Room for a chunk that is larger than its variable, as along an unlimited dimension.
const CHUNK_ALLOWANCE: usize = 64 << 20;

fn damaged(error: netcdf_reader::Error) -> Error {
    let cause = escaped(&error.to_string(), 160);
    if cause.contains("unsupported filter") {
        let remedy = "rewrite the file with deflate or without compression";
        return Cause::Unsupported
            .error(format!("its compression is not read ({cause}); {remedy}"));
    }
    Cause::Malformed.error(format!("the NetCDF file is damaged or cut short: {cause}"))
}

/// The length that an HDF5 superblock with 8-byte addresses records for its file.
fn hdf5_length(bytes: &[u8]) -> Option<u64> {
    let at = match bytes.strip_prefix(HDF5_SIGNATURE)? {
        [0, _, _, _, _, 8, ..] => 40,
        [1, _, _, _, _, 8, ..] => 44,
        [2 | 3, 8, ..] => 28,
        _ => return None,
    };
    Some(u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// The root group of a file.
pub(super) struct Dataset {
    file: NcFile,
    bytes: usize,
    /// How the user asked for the file to be read.
    pub(super) options: ReadOptions,
    /// Where each name stands among the variables.
    positions: HashMap<String, usize>,
}

impl Dataset {
    pub(super) fn open(bytes: &[u8], asked: &ReadOptions) -> Result<Self> {
        if let Some(length) = hdf5_length(bytes).filter(|&length| length > bytes.len() as u64) {
            let found = bytes.len();
            return Err(
                Cause::CutShort.error(format!("the file is cut short: {found} of {length} bytes"))
            );
        }
        // The library works on a copy.
        limits::reserved::<u8>(bytes.len())?;
        let open = |metadata_mode| {
            let max_chunk_bytes = CHUNK_ALLOWANCE.max(bytes.len().saturating_mul(16));
            let options = NcOpenOptions { metadata_mode, max_chunk_bytes, ..Default::default() };
            let file = NcFile::from_bytes_with_options(bytes, options)?;
            file.variables()?;
            Ok(file)
        };
        // Plain HDF5 and attributes of unusual types need the lossy mode.
        let file = open(NcMetadataMode::Strict).or_else(|_| open(NcMetadataMode::Lossy));
        let file = file.map_err(damaged)?;
        let names = file.variables().map_err(damaged)?.iter().map(|variable| variable.name.clone());
        let positions = names.zip(0..).collect();
        Ok(Self { file, bytes: bytes.len(), options: asked.clone(), positions })
    }

    /// Refuses a classic file that ends before its last variable does, even one that is not read.
    pub(super) fn check_complete(&self) -> Result<()> {
        let cut = |variable: &Variable| {
            let start = usize::try_from(variable.meta.data_offset).unwrap_or(usize::MAX);
            !variable.meta.is_record_var && start.saturating_add(variable.bytes()) > self.bytes
        };
        match self.file.as_classic().and_then(|_| self.variables().find(cut)) {
            Some(variable) => Err(variable.error(Cause::CutShort, "the file is cut short")),
            None => Ok(()),
        }
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = Variable<'_>> {
        let all = self.file.variables().unwrap_or_default();
        all.iter().map(|meta| Variable { dataset: self, meta })
    }

    pub(super) fn get(&self, name: &str) -> Option<Variable<'_>> {
        let meta = self.file.variables().ok()?.get(*self.positions.get(name)?)?;
        Some(Variable { dataset: self, meta })
    }

    /// These variables, if all are there.
    pub(super) fn all<const N: usize>(&self, names: [&str; N]) -> Option<[Variable<'_>; N]> {
        names.iter().map(|name| self.get(name)).collect::<Option<Vec<_>>>()?.try_into().ok()
    }

    pub(super) fn require(&self, name: &str) -> Result<Variable<'_>> {
        let missing = || Cause::Missing.quoting(name, |it| format!("the variable {it} is missing"));
        self.get(name).ok_or_else(missing)
    }

    /// A global attribute that holds text.
    pub(super) fn text(&self, name: &str) -> Option<String> {
        text(self.file.global_attributes().ok()?, name)
    }

    /// A global attribute that holds a number, or the text of one.
    pub(super) fn number(&self, name: &str) -> Option<f64> {
        number(self.file.global_attributes().ok()?, name)
    }
}

fn number(attributes: &[NcAttribute], name: &str) -> Option<f64> {
    let value = &attributes.iter().find(|attribute| attribute.name == name)?.value;
    value.as_f64().or_else(|| text(attributes, name)?.parse().ok())
}

fn text(attributes: &[NcAttribute], name: &str) -> Option<String> {
    let text = attributes.iter().find(|attribute| attribute.name == name)?.value.as_string()?;
    Some(text.trim_matches(|c: char| c == '\0' || c.is_whitespace()).to_owned())
}

#[derive(Clone, Copy)]
pub(super) struct Variable<'a> {
    dataset: &'a Dataset,
    meta: &'a NcVariable,
}

impl<'a> Variable<'a> {
    pub(super) fn name(&self) -> &'a str {
        &self.meta.name
    }

    /// The name, fit for a message.
    pub(super) fn label(&self) -> String {
        escaped(self.name(), 48)
    }

    pub(super) fn place(&self, error: Error) -> Error {
        error.at(Place::Variable(self.name().to_owned()))
    }

    pub(super) fn error(&self, cause: Cause, reason: impl Into<String>) -> Error {
        self.place(cause.error(reason))
    }

    pub(super) fn text(&self, attribute: &str) -> Option<String> {
        text(&self.meta.attributes, attribute)
    }

    /// An attribute that holds a number, or the text of one.
    pub(super) fn number(&self, attribute: &str) -> Option<f64> {
        number(&self.meta.attributes, attribute)
    }

    pub(super) fn dimension_names(&self) -> Vec<&'a str> {
        self.meta.dimensions.iter().map(|dimension| dimension.name.as_str()).collect()
    }

    pub(super) fn sizes(&self) -> Vec<usize> {
        let sizes = self.meta.dimensions.iter().map(|dimension| dimension.size);
        sizes.map(|size| usize::try_from(size).unwrap_or(usize::MAX)).collect()
    }

    /// The last `N` sizes. Dimensions before them, such as time, must have length 1.
    pub(super) fn shape<const N: usize>(&self) -> Result<[usize; N]> {
        match self.sizes().split_last_chunk() {
            Some((leading, &shape)) if leading.iter().all(|&size| size == 1) => Ok(shape),
            _ => Err(self.error(
                Cause::Malformed,
                format!("expected {N} dimensions, found {}", self.sizes().len()),
            )),
        }
    }

    /// The number of values.
    pub(super) fn count(&self) -> usize {
        self.sizes().into_iter().fold(1, usize::saturating_mul)
    }

    fn bytes(&self) -> usize {
        self.count().saturating_mul(self.meta.dtype.size().unwrap_or(1))
    }

    /// The values in row-major order, unpacked, with NaN for each fill value.
    pub(super) fn values(&self) -> Result<Vec<f64>> {
        self.check_size().map_err(|error| self.place(error))?;
        let array = self.dataset.file.read_variable_as_f64(self.name());
        let array = array.map_err(|error| self.place(damaged(error)))?;
        if array.len() != self.count() || !array.is_standard_layout() {
            return Err(self.error(Cause::Conflict, "its data does not match its dimensions"));
        }
        let (mut values, _) = array.into_raw_vec_and_offset();
        let fills = self.fill_values();
        let scale = self.number("scale_factor").unwrap_or(1.0);
        let offset = self.number("add_offset").unwrap_or(0.0);
        for value in &mut values {
            *value = if fills.contains(value) { f64::NAN } else { *value * scale + offset };
        }
        Ok(values)
    }

    fn check_size(&self) -> Result<()> {
        limits::VALUES.check(self.count())?;
        let ratio = if self.dataset.file.as_classic().is_some() { 1 } else { MAX_COMPRESSION };
        if self.bytes() > self.dataset.bytes.saturating_mul(ratio) {
            return Err(Cause::CutShort.error(format!(
                "it declares {} values, more than the file can hold",
                self.count()
            )));
        }
        // The library aborts if memory is short, so try for what it will take: the stored bytes,
        // their decoded copy, and the doubles.
        limits::reserved::<u8>(2 * self.bytes() + 8 * self.count()).map(drop)
    }

    /// `_FillValue` or else the default for the type, and `missing_value`.
    fn fill_values(&self) -> [f64; 2] {
        let default = match self.meta.dtype {
            NcType::Short => -32_767.0,
            NcType::UShort => u16::MAX.into(),
            NcType::Int => -2_147_483_647.0,
            NcType::UInt => u32::MAX.into(),
            NcType::Int64 => i64::MIN as f64,
            NcType::UInt64 => u64::MAX as f64,
            NcType::Float | NcType::Double => 9.969_209_968_386_869e36,
            _ => f64::NAN,
        };
        let missing = self.number("missing_value").unwrap_or(f64::NAN);
        let single = self.meta.dtype == NcType::Float;
        [self.number("_FillValue").unwrap_or(default), missing]
            .map(|fill| if single { f64::from(fill as f32) } else { fill })
    }
}
