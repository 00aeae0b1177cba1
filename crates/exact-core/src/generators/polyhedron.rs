//! The convex polyhedron whose central projection is the tessellation.

use rayon::prelude::*;

use super::{ProjectionMap, extent, spanning_poles};
use crate::{Int, Lifting, Pole, Rational, Tessellation, Vector, VertexId};

impl Lifting {
    /// The corners of a convex polyhedron round the centre that projects onto the tessellation:
    /// one on the ray of each vertex, with the tessellation's cells for faces. A vertex that no
    /// cell lists gets the centre.
    ///
    /// `None` for lunes and hemispheres, whose planes enclose nothing.
    pub fn polyhedron(&self, tessellation: &Tessellation) -> Option<Vec<[Rational; 3]>> {
        let surface = tessellation.surface();
        let poles =
            centred(tessellation, Self::confirm(tessellation, self.poles().to_vec())?.poles())?;
        // Any size will do; this one is near the sphere's.
        let size = extent(&poles);
        let [up, down] = [size, -size].map(|bits| Int::ONE << bits.max(0).cast_unsigned());
        let corner = |vertex: VertexId| {
            let Some(edge) = surface.spokes(vertex).next() else {
                return [Int::ZERO; 3].map(Rational::from);
            };
            let (pole, v) = (&poles[surface.left(edge).index()], tessellation.vector(vertex));
            let (top, height) = (pole.denominator() * &up, pole.numerator().dot(v) * &down);
            v.0.each_ref().map(|x| Rational::reduced(&(x * &top), &height))
        };
        Some(
            (0..tessellation.rays().len()).into_par_iter().map(VertexId::new).map(corner).collect(),
        )
    }
}

/// Convexly folded poles, shifted so that their planes enclose the centre; `None` if the poles
/// lie in one plane.
///
/// Their centroid would do, but it carries all their denominators. This takes it to a few bits,
/// and to more until the point is inside their hull.
fn centred(tessellation: &Tessellation, poles: &[Pole]) -> Option<Vec<Pole>> {
    (spanning_poles(poles).len() == 4).then_some(())?;
    let surface = tessellation.surface();
    let mut bits = 16;
    loop {
        let moved = ProjectionMap::centring(&rough_centroid(poles, bits)).poles(poles);
        let encloses = tessellation.par_cells().all(|cell| {
            let normal = moved[cell.index()].numerator();
            surface.cells()[cell]
                .iter()
                .all(|&vertex| normal.dot(tessellation.vector(vertex)).sign().is_gt())
        });
        if encloses {
            return Some(moved);
        }
        bits *= 2;
    }
}

/// The centroid, to about `bits` bits of the poles' spread, over a power of two.
fn rough_centroid(poles: &[Pole], bits: i64) -> Pole {
    let shift = (bits - extent(poles)).max(0).cast_unsigned();
    let sum = poles.iter().fold(Vector::ZERO, |sum, pole| &sum + &super::fixed_point(pole, shift));
    Pole::ratio(sum.divided(&Int::from(poles.len() as u64)), Int::ONE << shift)
}
