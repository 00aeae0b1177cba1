//! The compressors of VTK's XML files.

use std::io::{ErrorKind, Read};

use flate2::bufread::ZlibDecoder;
use lzma_rust2::Lzma2Reader;

use crate::error::{Cause, Error, Result};
use crate::limits;

/// LZ4 spends a byte on each 255 of a match.
const LZ4_RATIO: usize = 255;

#[derive(Clone, Copy)]
pub(super) enum Compressor {
    Zlib,
    Lz4,
    Lzma,
}

impl Compressor {
    pub(super) fn named(name: &str) -> Result<Self> {
        match name {
            "vtkZLibDataCompressor" => Ok(Self::Zlib),
            "vtkLZ4DataCompressor" => Ok(Self::Lz4),
            "vtkLZMADataCompressor" => Ok(Self::Lzma),
            _ => Err(Cause::Unsupported
                .quoting(name, |it| format!("the compressor {it} is not read; save with zlib"))),
        }
    }

    /// Appends a block that must unpack to `size` bytes. Memory is taken only as the data bears
    /// that size out.
    pub(super) fn unpack(self, block: &[u8], size: usize, out: &mut Vec<u8>) -> Result<()> {
        let mut drain = |reader: &mut dyn Read| match reader.take(size as u64 + 1).read_to_end(out)
        {
            Err(error) if error.kind() == ErrorKind::OutOfMemory => Err(Error::from(error)),
            length => Ok(length.ok()),
        };
        let unpacked = match self {
            Self::Zlib => drain(&mut ZlibDecoder::new(block))?,
            Self::Lzma if let Some(data) = lzma2_in_xz(block) => {
                let window = size.clamp(1 << 12, 1 << 26) as u32;
                drain(&mut Lzma2Reader::new(data, window, None))?
            }
            Self::Lz4 if size / LZ4_RATIO <= block.len() => {
                let mut bytes = limits::reserved(size)?;
                bytes.resize(size, 0);
                match lz4_flex::block::decompress_into(block, &mut bytes) {
                    Ok(length) => drain(&mut &bytes[..length])?,
                    Err(_) => None,
                }
            }
            Self::Lzma | Self::Lz4 => None,
        };
        if unpacked != Some(size) {
            let reason = format!("a compressed block is damaged: it should give {size} bytes");
            return Err(Cause::Malformed.error(reason));
        }
        Ok(())
    }
}

/// The data of an xz stream's first block, if LZMA2 is its only filter.
fn lzma2_in_xz(stream: &[u8]) -> Option<&[u8]> {
    // The stream's header ends with two bytes of flags and four of checksum.
    let block = stream.strip_prefix(b"\xfd7zXZ\0")?.get(6..)?;
    let &[words, flags] = block.first_chunk()?;
    block.get(4 * (usize::from(words) + 1)..).filter(|_| flags & 3 == 0)
}
