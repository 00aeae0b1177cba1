//! The proof of a yes: a pole for each cell.

use std::sync::Arc;

use crate::parallel::map_rings;
use crate::{CellId, Int, Pole, Tessellation, Vector, VertexId, par_map, sides};

/// Poles whose Laguerre diagram is a given tessellation. It exists only once that is confirmed.
///
/// The poles are not normalised; [`Generators`](crate::Generators) turns them into circles.
#[derive(Clone, Debug)]
pub struct Lifting {
    pub(crate) poles: Arc<Vec<Pole>>,
    /// Whether all other liftings are known to differ by a shift and a scale only.
    rigid: bool,
}

impl Lifting {
    /// Accepts poles if, on every edge `u → v`, the left cell's pole minus the right cell's is a
    /// positive multiple of `u × v`.
    pub fn confirm(tessellation: &Tessellation, poles: Vec<Pole>) -> Option<Self> {
        (poles.len() == tessellation.cells().len()).then_some(())?;
        let surface = tessellation.surface();
        let ends = |edge| (surface.tail(edge), surface.right(edge));
        let words = par_map(&poles, |it| {
            short(it.numerator()).filter(|_| *it.denominator() == Int::ONE).unwrap_or(LONG)
        });
        let rays = par_map(tessellation.rays(), |it| short(it.vector()).unwrap_or(LONG));
        let fetch =
            |(vertex, other): (VertexId, CellId)| (rays[vertex.index()], words[other.index()]);
        let fits = map_rings(surface.cells(), ends, fetch, |cell, ring| {
            folds_convexly_in_words(words[cell.index()], ring)
                || folds_convexly(tessellation, &poles, cell)
        });
        (!fits.contains(&false)).then(|| Self { poles: Arc::new(poles), rigid: false })
    }

    /// Like [`Self::confirm`], for poles that were forced one by one.
    pub(super) fn confirm_rigid(tessellation: &Tessellation, poles: Vec<Pole>) -> Option<Self> {
        Self::confirm(tessellation, poles).map(|lifting| Self { rigid: true, ..lifting })
    }

    /// One pole for each cell.
    pub fn poles(&self) -> &[Pole] {
        &self.poles
    }

    pub(crate) fn is_rigid(&self) -> bool {
        self.rigid
    }
}

/// Stands for a vector that is not [`short`].
const LONG: [i64; 3] = [i64::MIN; 3];

#[inline]
fn short(vector: &Vector) -> Option<[i64; 3]> {
    vector.to_words().filter(|it| *it != LONG)
}

/// True only if every edge of a cell passes. `ring` has the start of each, and the pole across it.
#[inline]
fn folds_convexly_in_words(own: [i64; 3], ring: &[([i64; 3], [i64; 3])]) -> bool {
    let times = |a: i64, b: i64| i128::from(a) * i128::from(b);
    let passes = |(u, other): ([i64; 3], [i64; 3]), v: [i64; 3]| {
        let along = |k: usize| own[k].checked_sub(other[k]);
        let fold = [along(0)?, along(1)?, along(2)?];
        let meets = |end: [i64; 3]| {
            let sum = times(fold[0], end[0]).checked_add(times(fold[1], end[1]));
            sum == Some(-times(fold[2], end[2]))
        };
        let k = fold.iter().position(|&x| x != 0)?;
        let (i, j) = ((k + 1) % 3, (k + 2) % 3);
        let forward = times(u[i], v[j]).cmp(&times(u[j], v[i])) == fold[k].cmp(&0);
        Some(u != LONG && other != LONG && meets(u) && meets(v) && forward)
    };
    own != LONG && sides(ring).all(|[start, (v, _)]| passes(start, v) == Some(true))
}

/// The test of [`Lifting::confirm`] on the edges between a cell and its later neighbours.
fn folds_convexly(tessellation: &Tessellation, poles: &[Pole], cell: CellId) -> bool {
    let surface = tessellation.surface();
    surface.neighbours(cell).filter(|&(_, other)| cell < other).all(|(edge, other)| {
        let fold = poles[cell.index()].direction_from(&poles[other.index()]);
        let [u, v] = surface.ends(edge).map(|end| tessellation.vector(end));
        // A vector perpendicular to both ends is a multiple of `u × v`, and one coordinate
        // gives the sign of the multiple.
        let Some(k) = fold.0.iter().position(|x| !x.is_zero()) else { return false };
        let (i, j) = ((k + 1) % 3, (k + 2) % 3);
        fold.dot(u).is_zero()
            && fold.dot(v).is_zero()
            && (&u.0[i] * &v.0[j]).cmp(&(&u.0[j] * &v.0[i])) == fold.0[k].sign()
    })
}
