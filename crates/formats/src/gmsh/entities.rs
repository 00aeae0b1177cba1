//! The physical groups of each surface, which MSH 4 lists apart from the elements.

use std::collections::HashMap;

use super::repeats::Groups;
use super::{INT, Version};
use crate::error::Result;
use crate::scalar::Scalar;
use crate::scanner::Scanner;

/// The start of a section of entities.
pub(super) struct Entities<'a> {
    pub(super) scanner: Scanner<'a>,
    pub(super) version: Version,
    /// The type of the counts.
    pub(super) size: Scalar,
    /// Whether it is `$PartitionedEntities`, whose entities are pieces of those in `$Entities`.
    pub(super) partitioned: bool,
}

impl Entities<'_> {
    /// The groups, by the tag of the surface.
    pub(super) fn surfaces(mut self) -> Result<HashMap<i32, Groups>> {
        if self.partitioned {
            let (_partitions, ghosts) = (self.count()?, self.count()?);
            self.scanner.skip(ghosts.saturating_mul(2), INT)?;
        }
        let [points, curves, surfaces, _volumes] =
            [self.count()?, self.count()?, self.count()?, self.count()?];
        for (dimension, count) in [(0, points), (1, curves)] {
            (0..count).try_for_each(|_| self.entity(dimension).map(drop))?;
        }
        (0..surfaces).map(|_| self.entity(2)).collect()
    }

    fn entity(&mut self, dimension: usize) -> Result<(i32, Groups)> {
        let tag = self.tag()?;
        if self.partitioned {
            let _parent = [self.tag()?, self.tag()?];
            self.pass_tags()?;
        }
        let has_box = dimension > 0 || self.version == Version::FourZero;
        self.pass_coordinates(if has_box { 6 } else { 3 })?;
        let mut groups = Groups::None;
        for _ in 0..self.count()? {
            groups = groups.with(self.tag()?);
        }
        if dimension > 0 {
            // Those of its boundary.
            self.pass_tags()?;
        }
        Ok((tag, groups))
    }

    fn count(&mut self) -> Result<usize> {
        self.scanner.whole(self.size)
    }

    fn tag(&mut self) -> Result<i32> {
        Ok(self.scanner.value(INT)? as i32)
    }

    fn pass_tags(&mut self) -> Result<()> {
        let count = self.count()?;
        self.scanner.skip(count, INT)
    }

    /// They are not parsed, since the box of an empty entity prints as a number past the doubles.
    fn pass_coordinates(&mut self, count: usize) -> Result<()> {
        match self.scanner.binary {
            Some(_) => self.scanner.skip(count, Scalar::Double),
            None => (0..count).try_for_each(|_| self.scanner.word().map(drop)),
        }
    }
}
