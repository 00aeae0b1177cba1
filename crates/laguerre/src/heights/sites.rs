//! Weighted sites from planes, in floats.

use laguerre_exact_core::{Pole, Xyz};

/// Sites and weights in the plane `z = 1`, about the axis.
///
/// The pole `(q, k)` gives the site `s = λq + t` with the weight `2λk + |s|²`, for any `λ > 0` and
/// any `t`. Those are the ones that make the weights equal, if some nearly do, and otherwise the ones
/// that bring the sites nearest to the cells' middles.
pub(super) fn weighted(poles: &[Pole], middles: &[Xyz]) -> (Vec<Xyz>, Vec<f64>) {
    let size = poles.iter().filter(|it| !it.numerator().is_zero());
    let size = size
        .map(|it| it.numerator().bits().cast_signed() - it.denominator().bits().cast_signed())
        .max();
    let centred = |points: Vec<Xyz>| {
        let mean = points.iter().copied().sum::<Xyz>() * (1.0 / points.len() as f64);
        (points.into_iter().map(|it| it - mean).collect::<Vec<_>>(), mean)
    };
    let (poles, _) = centred(poles.iter().map(|it| it.to_xyz_scaled(-size.unwrap_or(0))).collect());
    let slope = |Xyz([x, y, _]): Xyz| Xyz([x, y, 0.0]);
    let (middles, middle) =
        centred(middles.iter().map(|&it| slope(it) * (1.0 / it.0[2])).collect());

    // Equal weights ask that `k + q·t + λ|q|²/2` is the same in each cell.
    let (terms, _) =
        centred(poles.iter().map(|&Xyz([x, y, _])| Xyz([x, y, (x * x + y * y) / 2.0])).collect());
    let moment = |value: &dyn Fn(usize) -> f64| {
        terms.iter().enumerate().map(|(cell, &it)| it * value(cell)).sum::<Xyz>()
    };
    let ([a, b, c], right) =
        ([0, 1, 2].map(|k| moment(&|cell| terms[cell].0[k])), moment(&|cell| -poles[cell].0[2]));
    let fit = Xyz([b.cross(c), c.cross(a), a.cross(b)].map(|row| row.dot(right)))
        * (1.0 / a.cross(b).dot(c));
    let total = |value: &dyn Fn(usize) -> f64| (0..poles.len()).map(value).sum::<f64>();
    let natural = total(&|cell| poles[cell].dot(middles[cell]))
        / total(&|cell| slope(poles[cell]).dot(poles[cell]));
    let natural = if natural > 0.0 { natural } else { 0.01 };
    let misfit = total(&|cell| (terms[cell].dot(fit) + poles[cell].0[2]).powi(2));
    let equal = misfit <= 1e-8 * total(&|cell| poles[cell].0[2].powi(2))
        && (0.1..10.0).contains(&(fit.0[2] / natural));
    let (scale, shift) = if equal { (fit.0[2], slope(fit)) } else { (natural, middle) };

    let sites: Vec<_> = poles.iter().map(|&pole| slope(pole) * scale + shift).collect();
    let weights: Vec<_> =
        poles.iter().zip(&sites).map(|(pole, it)| 2.0 * scale * pole.0[2] + it.dot(*it)).collect();
    let least = weights.iter().copied().fold(f64::INFINITY, f64::min);
    (sites, weights.into_iter().map(|weight| weight - least).collect())
}
