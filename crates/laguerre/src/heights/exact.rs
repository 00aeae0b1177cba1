//! Exact heights, in short whole numbers where that can be.

use laguerre_exact_core::{Cells, Diagram, Int, Pole, Rational, Ray, Vector, VertexId};

use super::owners;

/// Heights are scaled to whole numbers unless that takes a factor of more bits than this.
const MOST_BITS: u64 = 4096;
/// Up to this many triangles, shorter heights are sought.
const FEW: usize = 5000;

/// Poles that serve as these do, and give short heights if some are found.
///
/// Only the heights of a triangulation are free to be rounded. Each try is tested exactly.
pub(super) fn shortened(rays: &[Ray], cells: &Cells, poles: Vec<Pole>) -> Vec<Pole> {
    if cells.len() > FEW || cells.iter().any(|ring| ring.len() != 3) {
        return poles;
    }
    let heights = heights(rays, cells, &poles);
    let size = |it: &Rational| it.numerator().bits().saturating_sub(it.denominator().bits());
    let size = cells.corners().iter().map(|it| size(&heights[it.index()])).max().unwrap_or(0);
    let rounded = |bits: u64| {
        let pole = |ring: &[VertexId]| {
            let at = |k: usize| rays[ring[k].index()].vector();
            let product = |k: usize| {
                let height = &heights[ring[k].index()];
                (height.numerator() << bits) / (height.denominator() << size) * &at(k).0[2]
            };
            Pole::with_products([0, 1, 2].map(at), [0, 1, 2].map(product))
        };
        let poles: Vec<_> = cells.iter().map(pole).collect::<Option<_>>()?;
        Diagram::of(&poles)?.strays(cells, rays).is_empty().then_some(poles)
    };
    [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48].into_iter().find_map(rounded).unwrap_or(poles)
}

/// The largest product of a pole with each point, as small whole numbers if they can be.
pub(super) fn heights(rays: &[Ray], cells: &Cells, poles: &[Pole]) -> Vec<Rational> {
    let at =
        |pole: &Pole, ray: &Vector| (pole.numerator().dot(ray), pole.denominator() * &ray.0[2]);
    let higher = |a: &(Int, Int), b: &(Int, Int)| (&a.0 * &b.1).cmp(&(&b.0 * &a.1));
    let ratio = |top: &Int, bottom: &Int| {
        Rational::new(top.clone(), bottom.clone()).expect("no denominator is zero")
    };
    let owners = owners(cells, rays.len());
    let lift = |(ray, owner): (&Ray, &Option<usize>)| {
        let candidates = owner.map_or(poles, |cell| &poles[cell..=cell]).iter();
        let (top, bottom) = candidates
            .map(|it| at(it, ray.vector()))
            .max_by(higher)
            .unwrap_or((Int::ZERO, Int::ONE));
        ratio(&top, &bottom)
    };
    let mut heights: Vec<_> = rays.iter().zip(&owners).map(lift).collect();
    let common = heights.iter().try_fold(Int::ONE, |common, it| {
        Some(&common / common.gcd(it.denominator()) * it.denominator())
            .filter(|it| it.bits() <= MOST_BITS)
    });
    if let Some(common) = common {
        let whole = |it: &Rational| &common / it.denominator() * it.numerator();
        let divisor = heights.iter().fold(Int::ZERO, |all, it| all.gcd(&whole(it))).max(Int::ONE);
        heights.iter_mut().for_each(|it| *it = ratio(&whole(it), &divisor));
    }
    let raised = |(height, owner): (Rational, Option<usize>)| match owner {
        Some(_) => height,
        None => ratio(&(height.numerator() + height.denominator()), height.denominator()),
    };
    heights.into_iter().zip(owners).map(raised).collect()
}
