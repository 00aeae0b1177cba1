//! From a node's tag, which may be any number, to its place in the file.

use std::collections::HashMap;

use crate::error::{Cause, Result};

#[derive(Default)]
pub(super) struct Tags {
    /// The first nodes, up to this many, have the tags 1, 2, 3 and so on.
    in_order: usize,
    others: HashMap<usize, usize>,
}

impl Tags {
    /// Gives the next node its tag.
    pub(super) fn push(&mut self, tag: usize) -> Result<()> {
        // Past this, two tags may have been read as one number.
        if tag as u64 >= 1 << 53 {
            return Err(Cause::PastLimit.error("a node's tag is past the limit of 2^53"));
        }
        if self.find(tag).is_some() {
            return Err(Cause::Conflict.error(format!("node {tag} occurs twice")).with_value(tag));
        }
        if self.others.is_empty() && tag == self.in_order + 1 {
            self.in_order = tag;
        } else {
            self.others.insert(tag, self.in_order + self.others.len());
        }
        Ok(())
    }

    fn find(&self, tag: usize) -> Option<usize> {
        if (1..=self.in_order).contains(&tag) {
            Some(tag - 1)
        } else {
            self.others.get(&tag).copied()
        }
    }

    pub(super) fn vertex(&self, tag: usize) -> Result<usize> {
        let unknown = || Cause::OutOfRange.error(format!("there is no node {tag}")).with_value(tag);
        self.find(tag).ok_or_else(unknown)
    }

    /// Whether the vertices' numbers are other than the tags less one.
    pub(super) fn are_scattered(&self) -> bool {
        !self.others.is_empty()
    }
}
