//! Which cells share an edge in only one of the two diagrams.

use laguerre_exact_core::{CellId, Surface, Xyz};

use super::angle::Angle;

/// Each pair of neighbours, ascending, with the length of the longest arc between them.
pub(super) struct Neighbours(Vec<([CellId; 2], Angle)>);

impl Neighbours {
    /// `slack` bounds how far each vertex has been moved.
    pub fn new(
        surface: &Surface,
        units: &[Xyz],
        slack: f64,
        name: impl Fn(CellId) -> CellId,
    ) -> Self {
        let arc = |edge| {
            let [a, b] = surface.beside(edge).map(&name);
            let [from, to] = surface.ends(edge).map(|end| units[end.index()]);
            ([a.min(b), a.max(b)], Angle::between(from, to).widened(2.0 * slack))
        };
        let mut pairs: Vec<_> = surface.edges().map(arc).collect();
        pairs.sort_unstable_by_key(|pair| pair.0);
        pairs.dedup_by(|next, first| {
            let same = next.0 == first.0;
            if same {
                first.1 = first.1.max(next.1);
            }
            same
        });
        Self(pairs)
    }

    /// The pairs that the other diagram lacks, and whose arc is surely longer than `shortest`.
    pub fn missing_from(&self, other: &Self, shortest: f64) -> Vec<[CellId; 2]> {
        let absent = self.0.iter().filter(|(pair, length)| {
            length.lower > shortest && other.0.binary_search_by_key(pair, |it| it.0).is_err()
        });
        absent.map(|it| it.0).collect()
    }
}
