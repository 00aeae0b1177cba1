//! Finishes a hull in a random order, where Quickhull's own is slow.
//!
//! Quickhull finishes one place before it turns to the next. If the poles lie along a curve, as those
//! of a fan of cells do, each new one may then take away a share of all faces. In a random order
//! the expected work is `O(n log n)` steps for any poles. The diagram does not depend on the order.

use super::{FaceId, NONE, Patch, Slot};

impl Patch<'_> {
    /// Adds every waiting pole. The patch has to have all faces of the hull.
    pub fn finish(&mut self) {
        self.pending = self.grow();
        if !self.pending.is_empty() {
            self.grow_at_random();
        }
    }

    /// Adds the poles that wait outside the pending faces.
    pub fn grow_at_random(&mut self) {
        let mut homes = vec![NONE; self.cloud.points.len()];
        self.note_homes(&mut homes);
        let is_waiting = |slot: &Slot| homes[*slot as usize] != NONE;
        let mut order: Vec<_> = (0..homes.len() as Slot).filter(is_waiting).collect();
        order.sort_unstable_by_key(|&slot| scrambled(slot));
        for apex in order {
            if homes[apex as usize] != NONE {
                crate::stop::checkpoint();
                self.remove_seen(apex, homes[apex as usize]).expect("the patch has all faces");
                self.orphaned().for_each(|slot| homes[slot as usize] = NONE);
                self.add(apex);
                self.note_homes(&mut homes);
            }
        }
    }

    /// Takes the pending faces, and notes each for the poles that wait outside it.
    fn note_homes(&mut self, homes: &mut [FaceId]) {
        while let Some(id) = self.pending.pop() {
            let face = *self.face(id);
            if face.live {
                self.cloud.waiting(face.outside).for_each(|slot| homes[slot as usize] = id);
            }
        }
    }
}

/// The finaliser of SplitMix64, which is one to one.
fn scrambled(slot: Slot) -> u64 {
    let mixed = u64::from(slot).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ mixed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    mixed ^ mixed >> 31
}
