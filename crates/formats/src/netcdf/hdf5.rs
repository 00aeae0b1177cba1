//! The HDF5 container of NetCDF-4. What the library would misread is read here, or refused.

use hdf5_reader::group::Group;
use hdf5_reader::messages::HdfMessage;
use hdf5_reader::messages::filter_pipeline::FilterDescription;
use hdf5_reader::messages::layout::DataLayout;
use hdf5_reader::{ByteOrder, Datatype, Hdf5File, OpenOptions};
use netcdf_reader::nc4::groups::{build_root_group, build_root_group_metadata};
use netcdf_reader::{DynStorage, NcGroup, NcMetadataMode};

use super::chunks::{self, Chunked};
use super::filters;
use super::store::damaged;
use crate::error::{Cause, Result};
use crate::limits;

pub(super) const SIGNATURE: &[u8] = b"\x89HDF\r\n\x1a\n";
/// Room for a chunk that is larger than its variable, as along an unlimited dimension.
const CHUNK_ALLOWANCE: usize = 64 << 20;
/// The most groups that are searched.
const MAX_GROUPS: usize = 4096;

/// The length that a superblock with 8-byte addresses records for its file.
fn recorded_length(bytes: &[u8]) -> Option<u64> {
    let at = match bytes.strip_prefix(SIGNATURE)? {
        [0, _, _, _, _, 8, ..] => 40,
        [1, _, _, _, _, 8, ..] => 44,
        [2 | 3, 8, ..] => 28,
        _ => return None,
    };
    Some(u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

pub(super) struct Hdf5 {
    pub(super) file: Hdf5File,
    pub(super) max_chunk_bytes: usize,
}

impl Hdf5 {
    /// `start` is the first bytes of the file.
    pub(super) fn open(file: DynStorage, start: &[u8]) -> Result<Self> {
        if let Some(length) = recorded_length(start).filter(|&it| it > file.len()) {
            let reason = format!("the file is cut short: {} of {length} bytes", file.len());
            return Err(Cause::CutShort.error(reason));
        }
        let length = usize::try_from(file.len()).unwrap_or(usize::MAX);
        let max_chunk_bytes = CHUNK_ALLOWANCE.max(length.saturating_mul(16));
        // No chunk is read twice, so none is kept.
        let options = OpenOptions::default()
            .with_chunk_cache_bytes(0)
            .with_max_chunk_bytes(max_chunk_bytes)
            .with_filter_registry(filters::registry(max_chunk_bytes));
        let file = Hdf5File::from_storage_with_options(file, options).map_err(damaged)?;
        Ok(Self { file, max_chunk_bytes })
    }

    /// The root group alone. Plain HDF5 and attributes of unusual types need the lossy mode.
    pub(super) fn root(&self) -> Result<NcGroup> {
        build_root_group_metadata(&self.file, NcMetadataMode::Lossy).map_err(damaged)
    }

    /// The root group with all below it.
    pub(super) fn tree(&self) -> Result<NcGroup> {
        // Links can form a loop, which the library would follow until the stack is full.
        let mut open: Vec<(Group, u32)> = vec![(self.file.root_group().map_err(damaged)?, 0)];
        let mut seen = 0;
        while let Some((group, depth)) = open.pop() {
            seen += 1;
            if seen > MAX_GROUPS || depth > limits::MAX_NESTING {
                let reason = format!(
                    "they form a loop, nest deeper than {} or are more than {MAX_GROUPS}",
                    limits::MAX_NESTING
                );
                return Err(Cause::PastLimit.error(reason));
            }
            open.extend(group.groups().map_err(damaged)?.into_iter().map(|it| (it, depth + 1)));
        }
        build_root_group(&self.file, NcMetadataMode::Lossy).map_err(damaged)
    }

    pub(super) fn array(&self, path: &str) -> Result<Array<'_>> {
        let data = self.file.dataset(path).map_err(damaged)?;
        let header = self.file.get_or_parse_header(data.address()).map_err(damaged)?;
        let (mut layout, mut filters) = (None, Vec::new());
        for message in &header.messages {
            match message {
                HdfMessage::DataLayout(it) => layout = Some(it.layout.clone()),
                HdfMessage::FilterPipeline(it) => filters.clone_from(&it.filters),
                _ => {}
            }
        }
        Ok(Array { owner: self, data, layout, filters })
    }
}

/// The data set of a variable.
pub(super) struct Array<'a> {
    pub(super) owner: &'a Hdf5,
    pub(super) data: hdf5_reader::Dataset,
    pub(super) layout: Option<DataLayout>,
    pub(super) filters: Vec<FilterDescription>,
}

impl Array<'_> {
    /// The factor by which its filters can shrink it.
    pub(super) fn max_compression(&self) -> usize {
        filters::max_compression(&self.filters)
    }

    /// The numbers in the variable's shape, if they fit it. Along an unlimited dimension that may
    /// be longer than the data set, and the rest is NaN.
    pub(super) fn numbers(&self, shape: &[u64]) -> Result<Option<Vec<f64>>> {
        let stored = self.data.shape();
        let largest = self.data.max_dims().unwrap_or(stored);
        let fits = |axis: usize| match largest.get(axis) {
            Some(&u64::MAX) => stored[axis] <= shape[axis],
            _ => stored[axis] == shape[axis],
        };
        if stored.len() != shape.len() || !(0..shape.len()).all(fits) {
            return Ok(None);
        }
        self.check_type()?;
        let read = || match Chunked::of(self) {
            Some(chunked) => chunked.bytes(),
            None => self.data.read_raw_bytes().map_err(damaged),
        };
        let bytes = read().map_err(|error| filters::unread(&self.filters).unwrap_or(error))?;
        let numbers = decode(&bytes, self.data.dtype())?;
        if stored == shape {
            return Ok(Some(numbers));
        }
        let count = shape.iter().product::<u64>() as usize;
        let mut padded = limits::reserved(count)?;
        padded.resize(count, f64::NAN);
        chunks::place(&numbers, stored, &vec![0; shape.len()], &mut padded, shape);
        Ok(Some(padded))
    }

    /// Refuses integers with padding bits and floats that are not IEEE's, since the library reads
    /// only a type's size and byte order.
    fn check_type(&self) -> Result<()> {
        const SINGLE: &[u8] = &[0, 0, 32, 0, 23, 8, 0, 23, 127, 0, 0, 0];
        const DOUBLE: &[u8] = &[0, 0, 64, 0, 52, 11, 0, 52, 255, 3, 0, 0];
        const VAX_ORDER: u8 = 0x40;
        let message = self.data.raw_datatype().map_err(damaged)?;
        let properties = message.get(8..).unwrap_or_default();
        let plain = match *self.data.dtype() {
            Datatype::FixedPoint { size, .. } => {
                properties.starts_with(&[0, 0, size.wrapping_mul(8), 0])
            }
            Datatype::FloatingPoint { size, .. } => {
                properties.starts_with(if size == 4 { SINGLE } else { DOUBLE })
                    && message[1] & VAX_ORDER == 0
            }
            _ => true,
        };
        let reason = "its numbers have a bit layout of their own, which NetCDF does not have";
        if plain { Ok(()) } else { Err(Cause::Unsupported.error(reason)) }
    }
}

fn decode(bytes: &[u8], kind: &Datatype) -> Result<Vec<f64>> {
    use Datatype::{FixedPoint, FloatingPoint};
    macro_rules! all {
        ($number:ty, $order:expr) => {{
            let words = bytes.as_chunks().0.iter();
            match $order {
                ByteOrder::BigEndian => {
                    words.map(|&it| <$number>::from_be_bytes(it) as f64).collect()
                }
                _ => words.map(|&it| <$number>::from_le_bytes(it) as f64).collect(),
            }
        }};
    }
    Ok(match *kind {
        FixedPoint { size: 1, signed: true, byte_order } => all!(i8, byte_order),
        FixedPoint { size: 2, signed: true, byte_order } => all!(i16, byte_order),
        FixedPoint { size: 4, signed: true, byte_order } => all!(i32, byte_order),
        FixedPoint { size: 8, signed: true, byte_order } => all!(i64, byte_order),
        FixedPoint { size: 1, signed: false, byte_order } => all!(u8, byte_order),
        FixedPoint { size: 2, signed: false, byte_order } => all!(u16, byte_order),
        FixedPoint { size: 4, signed: false, byte_order } => all!(u32, byte_order),
        FixedPoint { size: 8, signed: false, byte_order } => all!(u64, byte_order),
        FloatingPoint { size: 4, byte_order } => all!(f32, byte_order),
        FloatingPoint { size: 8, byte_order } => all!(f64, byte_order),
        _ => return Err(Cause::Malformed.error("it does not hold numbers")),
    })
}
