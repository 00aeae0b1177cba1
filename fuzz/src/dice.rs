//! The fuzzer's bytes as choices.

use arbitrary::Unstructured;
use laguerre_exact_core::{Int, Vector, Xyz};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

/// Choices that never fail. Once the bytes run out they go on at random, seeded by those bytes:
/// the fuzzer favours short inputs, which would otherwise all be trivial meshes.
pub struct Dice<'a> {
    bytes: Unstructured<'a>,
    spare: ChaCha8Rng,
}

impl<'a> Dice<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let seed = bytes.iter().fold(0_u64, |seed, &byte| seed.wrapping_mul(257) ^ u64::from(byte));
        Self { bytes: Unstructured::new(bytes), spare: ChaCha8Rng::seed_from_u64(seed) }
    }

    pub fn below(&mut self, count: usize) -> usize {
        match self.bytes.is_empty() {
            true => self.spare.next_u32() as usize % count.max(1),
            false => self.bytes.choose_index(count).unwrap_or(0),
        }
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, self.below(last + 1)));
    }

    pub fn bits(&mut self) -> u64 {
        u64::from_be_bytes([(); 8].map(|()| self.below(256) as u8))
    }

    /// From `-reach` to `reach`.
    pub fn signed(&mut self, reach: i64) -> i64 {
        (self.below(2 * reach as usize + 1) as i64 + reach) % (2 * reach + 1) - reach
    }

    pub fn vector(&mut self, reach: i64) -> Vector {
        Vector::from([(); 3].map(|()| self.signed(reach)))
    }

    /// A float vector with coordinates from `-size` to `size`.
    pub fn offset(&mut self, size: f64) -> Xyz {
        Xyz([(); 3].map(|()| self.signed(127) as f64 / 127.0 * size))
    }

    /// An odd number of about this many bits, which doubles cannot hold once it is long.
    pub fn long(&mut self, bits: u64) -> Int {
        let noise = Int::from(3).pow(bits as u32) * Int::from(self.below(256) as i64 + 1);
        let excess = noise.bits().saturating_sub(bits);
        ((noise >> excess) << 1) + Int::ONE
    }
}
