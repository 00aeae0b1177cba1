//! The filters by which HDF5 compresses chunks.

use std::io::Read;

use hdf5_reader::FilterRegistry;
use hdf5_reader::error::Error::DecompressionError;
use hdf5_reader::filters::{FILTER_DEFLATE, FILTER_LZ4, FILTER_SCALEOFFSET};
use hdf5_reader::messages::filter_pipeline::FilterDescription;
use ruzstd::decoding::StreamingDecoder;

use crate::error::{Cause, Error};

const ZSTANDARD: u16 = 32015;

/// Registered filters that are not read.
const OTHERS: &[(u16, &str)] = &[
    (307, "bzip2"),
    (32000, "LZF"),
    (32001, "Blosc"),
    (32008, "Bitshuffle"),
    (32013, "ZFP"),
    (32017, "SZ"),
    (32024, "SZ3"),
    (32026, "Blosc2"),
];

/// The library's filters and Zstandard, for chunks of at most `limit` bytes.
pub(super) fn registry(limit: usize) -> FilterRegistry {
    let mut registry = FilterRegistry::new();
    let undo = move |packed: &[u8]| -> std::io::Result<_> {
        let decoder = StreamingDecoder::new(packed).map_err(std::io::Error::other)?;
        let mut bytes = Vec::new();
        // One byte more than fits, so that a longer chunk is seen to be too long.
        decoder.take(limit as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    let failed = |error| DecompressionError(format!("Zstandard: {error}"));
    registry.register(ZSTANDARD, Box::new(move |_, packed, _| undo(packed).map_err(failed)));
    registry
}

/// Deflate shrinks data by at most about 1,100, and Zstandard puts 128 KiB in four bytes.
pub(super) fn max_compression(filters: &[FilterDescription]) -> usize {
    if filters.iter().any(|it| it.id == ZSTANDARD) { 1 << 15 } else { 1100 }
}

/// The refusal of the first of these filters that is not read.
pub(super) fn unread(filters: &[FilterDescription]) -> Option<Error> {
    let known = |id| matches!(id, FILTER_DEFLATE..=FILTER_SCALEOFFSET | FILTER_LZ4 | ZSTANDARD);
    let id = filters.iter().map(|it| it.id).find(|&id| !known(id))?;
    let name = OTHERS.iter().find(|it| it.0 == id).map(|it| format!("{}, ", it.1));
    Some(Cause::Unsupported.error(format!(
        "its compression is not read ({}HDF5 filter {id}); rewrite the file with deflate or \
         without compression",
        name.unwrap_or_default()
    )))
}
