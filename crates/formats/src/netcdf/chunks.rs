//! The chunked data sets that the HDF5 library gets wrong.
//!
//! A fixed array and an implicit index number their chunks over the largest shape of the data
//! set. The library numbers them over the present shape, so they are placed here.

use hdf5_reader::chunk_index::{ChunkEntry, collect_implicit_chunk_entries};
use hdf5_reader::filters::apply_pipeline_with_limit;
use hdf5_reader::fixed_array::collect_fixed_array_chunk_entries_storage;
use hdf5_reader::io::Cursor;
use hdf5_reader::messages::layout::{ChunkIndexing, DataLayout};

use super::filters;
use super::hdf5::Array;
use super::store::damaged;
use crate::error::{Cause, Result};
use crate::limits;

/// A data set with one of the chunk indexes that HDF5 1.10 brought.
pub(super) struct Chunked<'a> {
    array: &'a Array<'a>,
    address: u64,
    index: &'a ChunkIndexing,
    /// The shape of a chunk.
    sides: Vec<u32>,
}

impl<'a> Chunked<'a> {
    pub(super) fn of(array: &'a Array) -> Option<Self> {
        let Some(DataLayout::Chunked { address, chunk_indexing: Some(index), .. }) = &array.layout
        else {
            return None;
        };
        Some(Self { array, address: *address, index, sides: array.data.chunks()? })
    }

    /// The values in row-major order, in the file's byte order.
    pub(super) fn bytes(&self) -> Result<Vec<u8>> {
        let data = &self.array.data;
        if self.sides.len() != data.ndim() || self.sides.contains(&0) {
            return Err(damaged("its chunks do not match its dimensions"));
        }
        if self.has_raw_edges()? {
            return Err(Cause::Unsupported.error(
                "its edge chunks skip the filters, which is not read; copy the file with nccopy",
            ));
        }
        match self.growable_entries()? {
            Some(entries) => self.assemble(&entries),
            None => data.read_raw_bytes().map_err(damaged),
        }
    }

    /// Whether chunks that reach past the edge are stored unfiltered. The library drops this flag
    /// and would unshuffle them, so it is looked for in the bytes of the layout message: version,
    /// class, flags, rank, the width of a side, and the sides.
    fn has_raw_edges(&self) -> Result<bool> {
        const HEADER_BYTES: u64 = 1024;
        let Array { owner, data, filters, .. } = self.array;
        let mut sides = data.shape().iter().zip(&self.sides);
        if filters.is_empty() || sides.all(|(&size, &side)| size.is_multiple_of(side.into())) {
            return Ok(false);
        }
        let storage = owner.file.storage();
        let length = storage.len().saturating_sub(data.address()).min(HEADER_BYTES);
        let header = storage.read_range(data.address(), length as usize).map_err(damaged)?;
        let header: &[u8] = header.as_ref();
        Ok((0..header.len()).any(|at| match header[at..] {
            [4 | 5, 2, 1 | 3, rank, width @ 1..=4, ref rest @ ..] => {
                let sides = self
                    .sides
                    .iter()
                    .flat_map(|it| it.to_le_bytes().into_iter().take(width.into()));
                usize::from(rank) == self.sides.len() + 1
                    && rest.starts_with(&sides.collect::<Vec<_>>())
            }
            _ => false,
        }))
    }

    /// The bytes of a chunk, unfiltered.
    fn chunk_bytes(&self) -> Result<usize> {
        let element = self.array.data.raw_element_size().map_err(damaged)?;
        let bytes = self.sides.iter().fold(element, |all, &it| all.saturating_mul(it as usize));
        if bytes > self.array.owner.max_chunk_bytes {
            return Err(damaged(format!("it declares chunks of {bytes} bytes")));
        }
        Ok(bytes)
    }

    /// The written chunks, if the library would misplace them.
    fn growable_entries(&self) -> Result<Option<Vec<ChunkEntry>>> {
        let (file, data) = (&self.array.owner.file, &self.array.data);
        let (storage, sizes) = (file.storage(), file.superblock());
        let Some(largest) = data.max_dims().filter(|&it| it != data.shape()) else {
            return Ok(None);
        };
        if Cursor::is_undefined_offset(self.address, sizes.offset_size) {
            return Ok(None);
        }
        if largest.iter().zip(data.shape()).any(|(largest, size)| largest < size) {
            return Err(damaged("it is larger than its largest shape"));
        }
        let entries = match self.index {
            ChunkIndexing::FixedArray { .. } => collect_fixed_array_chunk_entries_storage(
                storage,
                self.address,
                sizes.offset_size,
                sizes.length_size,
                largest,
                &self.sides,
                None,
            ),
            ChunkIndexing::Implicit => collect_implicit_chunk_entries(
                self.address,
                largest,
                &self.sides,
                data.raw_element_size().map_err(damaged)?,
                None,
                storage.len(),
            ),
            _ => return Ok(None),
        };
        entries.map(Some).map_err(damaged)
    }

    fn assemble(&self, entries: &[ChunkEntry]) -> Result<Vec<u8>> {
        let Array { owner, data, filters: pipeline, .. } = self.array;
        let (element, size) = (data.raw_element_size().map_err(damaged)?, self.chunk_bytes()?);
        let length = data.raw_byte_len().map_err(damaged)?;
        let fill = data.fill_value().and_then(|it| it.value.as_deref());
        let mut bytes = limits::reserved(length)?;
        bytes.extend(
            fill.filter(|it| it.len() == element).unwrap_or(&[0]).iter().cycle().take(length),
        );
        // The bytes of a value are one more dimension.
        let shape = [data.shape(), &[element as u64]].concat();
        let sides: Vec<_> =
            self.sides.iter().map(|&it| it.into()).chain([element as u64]).collect();
        let registry = filters::registry(size.saturating_mul(2).saturating_add(1024));
        let inside =
            |entry: &&ChunkEntry| entry.offsets.iter().zip(&shape).all(|(at, end)| at < end);
        for entry in entries.iter().filter(inside) {
            let stored = if pipeline.is_empty() { size } else { entry.size as usize };
            let stored = owner.file.storage().read_range(entry.address, stored).map_err(damaged)?;
            let chunk = apply_pipeline_with_limit(
                stored.as_ref(),
                pipeline,
                entry.filter_mask,
                element,
                Some(&registry),
                Some(size + 1),
            )
            .map_err(damaged)?;
            if chunk.len() != size {
                return Err(damaged(format!("a chunk has {} bytes of {size}", chunk.len())));
            }
            place(&chunk, &sides, &[&entry.offsets[..], &[0]].concat(), &mut bytes, &shape);
        }
        Ok(bytes)
    }
}

/// Copies a block with these sides into an array of this shape, with its first value at
/// `corner`. Both are in row-major order, and what reaches past the array is left out.
pub(super) fn place<T: Copy>(
    block: &[T],
    sides: &[u64],
    corner: &[u64],
    array: &mut [T],
    shape: &[u64],
) {
    if block.is_empty() || array.is_empty() {
        return;
    }
    let (from, to) = (block.len() / sides[0] as usize, array.len() / shape[0] as usize);
    let count = sides[0].min(shape[0] - corner[0]) as usize;
    let (block, array) = (&block[..count * from], &mut array[corner[0] as usize * to..]);
    if sides[1..] == shape[1..] {
        return array[..block.len()].copy_from_slice(block);
    }
    for (part, row) in block.chunks(from).zip(array.chunks_mut(to)) {
        place(part, &sides[1..], &corner[1..], row, &shape[1..]);
    }
}

#[cfg(test)]
mod tests {
    use super::place;

    #[test]
    fn a_block_is_cut_at_the_edges() {
        let mut array = [0; 9];
        place(&[1, 2, 3, 4, 5, 6], &[3, 2], &[1, 2], &mut array, &[3, 3]);
        assert_eq!(array, [0, 0, 0, 0, 0, 1, 0, 0, 3]);
    }
}
