//! Whether the poles of float circles are exactly equal, on a line or in a plane.
//!
//! No number of digits shows that, so it is decided from the form of the numbers.

use laguerre_exact_core::{CellId, Int, Vector};
use laguerre_float_front::Coordinates;

use super::sites::Sites;
use super::waves::{Angle, Waves};
use crate::RadiusUnit;

/// Whether the poles of two to four circles are affinely dependent.
///
/// They are if the coefficients of the circles' planes are linearly dependent, so that every minor
/// of full size vanishes. The test is complete for all centres and all units of the radii.
pub(crate) fn are_tied(sites: Sites, circles: &[CellId]) -> bool {
    let radius = |circle: &CellId| sites.radii.map_or(0.0, |radii| radii[circle.index()]);
    let cosine = |circle: &CellId| Waves::cos(Angle::new(radius(circle), sites.radius_unit));
    let (points, unit) = match sites.centres {
        Coordinates::Degrees(points) => (points, RadiusUnit::Degrees),
        Coordinates::Radians(points) => (points, RadiusUnit::Radians),
        _ => {
            let rays: Vec<_> = circles.iter().map(|&circle| sites.direction(circle, 0)).collect();
            return are_tied_along(&rays, &circles.iter().map(cosine).collect::<Vec<_>>());
        }
    };
    // The commonest ties are on the equator or on one meridian.
    let at = |circle: &CellId| points[circle.index()];
    let shares = |axis: usize, value: f64| circles.iter().all(|circle| at(circle)[axis] == value);
    if circles.len() > 3 && (shares(1, 0.0) || shares(0, at(&circles[0])[0])) {
        return true;
    }
    // The plane's coefficients, each without a constant factor that all planes share.
    let plane = |circle: &CellId| {
        let angles = at(circle).map(|angle| Angle::new(angle, unit));
        let [cos_lon, cos_lat] = angles.clone().map(Waves::cos);
        let [sin_lon, sin_lat] = angles.map(Waves::sin);
        [cos_lat.times(&cos_lon), cos_lat.times(&sin_lon), sin_lat, cosine(circle)]
    };
    let planes: Vec<_> = circles.iter().map(plane).collect();
    choices(4, planes.len()).all(|axes| minor(&planes, axes).is_zero())
}

/// The ways to choose so many of the first `among` axes, each as a set of bits.
fn choices(among: u32, chosen: usize) -> impl Iterator<Item = u32> {
    (0..1_u32 << among).filter(move |axes| axes.count_ones() as usize == chosen)
}

/// The determinant of the planes' coefficients at the places whose bits are set.
fn minor(planes: &[[Waves; 4]], axes: u32) -> Waves {
    let Some((first, others)) = planes.split_first() else { return Waves::whole(Int::ONE) };
    let chosen = (0..4).filter(|axis| axes >> axis & 1 == 1);
    let term = |(axis, sign): (usize, i32)| {
        first[axis].times(&minor(others, axes & !(1 << axis))).scaled(&sign.into())
    };
    chosen.zip([1, -1, 1, -1]).map(term).sum()
}

/// The same determinant for rays, which are integers.
fn minor_of_rays(rays: &[&Vector], axes: u32) -> Int {
    let Some((first, others)) = rays.split_first() else { return Int::ONE };
    let chosen = (0..3).filter(|axis| axes >> axis & 1 == 1);
    chosen.zip([1, -1, 1]).fold(Int::ZERO, |sum, (axis, sign)| {
        sum + &first.0[axis] * minor_of_rays(others, axes & !(1 << axis)) * Int::from(sign)
    })
}

/// The test for Cartesian centres. The plane of a ray `v` is `(v, |v|·cos r)`, and a minor that has
/// the last coefficient is expanded along it.
fn are_tied_along(rays: &[Vector], cosines: &[Waves]) -> bool {
    let all: Vec<_> = rays.iter().collect();
    let vanishes = |axes: u32| {
        let term = |(row, sign): (usize, i32)| {
            let others = [&all[..row], &all[row + 1..]].concat();
            let cofactor = minor_of_rays(&others, axes) * Int::from(sign);
            let square = rays[row].dot(&rays[row]);
            (!cofactor.is_zero()).then(|| (cosines[row].scaled(&cofactor), square))
        };
        roots_cancel((0..rays.len()).zip([1, -1, 1, -1]).filter_map(term).collect())
    };
    choices(3, rays.len()).all(|axes| minor_of_rays(&all, axes).is_zero())
        && choices(3, rays.len() - 1).all(vanishes)
}

/// Whether the sum of `waves·√square` over these terms is zero. The squares are positive.
///
/// The field of the waves holds the roots of 2, 3 and 5, and of no whole number that is not a
/// square times a divisor of 30. So terms are *alike* if the product of their squares is such a
/// number, and the roots of unlike terms are independent over that field: each kind must cancel.
fn roots_cancel(mut terms: Vec<(Waves, Int)>) -> bool {
    while let Some((_, first)) = terms.first().cloned() {
        let (mut alike, mut unlike) = (Vec::new(), Vec::new());
        for (waves, square) in terms {
            match Waves::root(&(&square * &first)) {
                Some(root) => alike.push(waves.times(&root)),
                None => unlike.push((waves, square)),
            }
        }
        if !alike.into_iter().sum::<Waves>().is_zero() {
            return false;
        }
        terms = unlike;
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tied_in(unit: RadiusUnit, centres: Coordinates, radii: &[f64]) -> bool {
        let circles: Vec<_> = (0..radii.len()).map(CellId::new).collect();
        are_tied(Sites::new(&centres, Some((radii, unit))).unwrap(), &circles)
    }

    fn tied(centres: Coordinates, radii: &[f64]) -> bool {
        tied_in(RadiusUnit::Radians, centres, radii)
    }

    #[test]
    fn circles_through_one_point_are_tied_in_their_own_unit_alone() {
        let angles = || Coordinates::Degrees(vec![[0.0, 0.1], [0.0, 0.2], [0.0, 0.7]]);
        for &unit in RadiusUnit::ALL {
            assert_eq!(tied_in(unit, angles(), &[0.1, 0.2, 0.7]), unit == RadiusUnit::Degrees);
        }
        // Five eighths of the Earth's radius is a double in metres, and none in kilometres.
        let angles = || Coordinates::Radians(vec![[0.0, 0.0], [0.0, 0.625], [0.0, 1.25]]);
        assert!(tied_in(RadiusUnit::Metres, angles(), &[0.0, 3_981_880.5, 7_963_761.0]));
        assert!(!tied_in(RadiusUnit::Kilometres, angles(), &[0.0, 3_981.880_5, 7_963.761]));
    }

    #[test]
    fn cartesian_centres_are_tied_by_algebraic_cosines() {
        // The poles are (1, 0, 0), (1, 1, 0) and (1, -1, 0).
        let line =
            || Coordinates::Cartesian(vec![[3.0, 0.0, 0.0], [2.0, 2.0, 0.0], [1.0, -1.0, 0.0]]);
        assert!(tied_in(RadiusUnit::Degrees, line(), &[0.0, 45.0, 45.0]));
        assert!(!tied_in(RadiusUnit::Degrees, line(), &[0.0, 45.0, 45_f64.next_up()]));
        assert!(!tied_in(RadiusUnit::Degrees, line(), &[1e-300, 45.0, 45.0]));
    }

    #[test]
    fn a_tie_is_found_just_where_fine_poles_show_one() {
        let rays = [
            [1, 0, 0],
            [1, 1, 0],
            [1, -1, 0],
            [1, 0, 1],
            [1, 1, 1],
            [2, 1, 1],
            [2, -1, 0],
            [0, 1, 1],
            [3, 2, 1],
        ];
        let degrees = [0.0, 30.0, 45.0, 60.0, 36.0, 72.0, 15.0];
        let (mut state, mut off_centre) = (1_u64, 0);
        let mut draw = |count: usize| {
            state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
            (state >> 33) as usize % count
        };
        for round in 0..3000 {
            let chosen = [(); 4].map(|()| draw(4 + round % 6));
            let centres: Vec<_> = chosen.iter().map(|&ray| rays[ray].map(f64::from)).collect();
            // These radii put the poles of the first four rays in the plane `x = 1`.
            let radii = chosen.map(|ray| match draw(3) {
                0 => degrees[draw(degrees.len())],
                _ if ray == 0 => 0.0,
                _ => 45.0,
            });
            let centres = Coordinates::Cartesian(centres);
            let sites = Sites::new(&centres, Some((&radii, RadiusUnit::Degrees))).unwrap();
            let circles = [0, 1, 2, 3].map(CellId);
            let [a, b, c, d] = circles.map(|circle| sites.pole(circle, 120));
            // A true zero is blurred to a few bits over twice the grid's for a volume.
            let normal = (&b - &a).cross(&(&c - &a));
            let is_flat = normal.dot(&(&d - &a)).bits() < 260;
            assert_eq!(are_tied(sites, &circles), is_flat, "{centres:?}, {radii:?}");
            assert_eq!(
                are_tied(sites, &circles[..3]),
                normal.bits() < 140,
                "{centres:?}, {radii:?}"
            );
            off_centre +=
                usize::from(is_flat && normal.dot(&a).bits() > 260 && a != d && b != d && c != d);
        }
        assert!(off_centre > 20, "{off_centre}");
    }

    #[test]
    fn centres_on_a_tilted_great_circle_are_tied_until_one_moves() {
        let radii = [0.1, 0.2, 0.3, 0.4];
        let with =
            |lat| Coordinates::Degrees(vec![[0.0, 0.0], [30.0, 20.0], [150.0, 20.0], [-30.0, lat]]);
        assert!(tied(with(-20.0), &radii) && !tied(with((-20.0_f64).next_up()), &radii));
        let with = |z| {
            Coordinates::Cartesian(vec![
                [1.0, -1.0, 0.0],
                [5.0, -4.0, -1.0],
                [0.0, 1.0, -1.0],
                [1.0, 2.0, z],
            ])
        };
        assert!(tied(with(-3.0), &radii) && !tied(with((-3.0_f64).next_up()), &radii));
    }

    #[test]
    fn circles_that_touch_at_one_point_have_their_poles_on_a_line() {
        let centres = || Coordinates::Radians(vec![[0.0, 0.1], [0.0, 0.2], [0.0, 0.7]]);
        assert!(
            tied(centres(), &[0.1, 0.2, 0.7]) && !tied(centres(), &[0.1, 0.2, 0.7_f64.next_up()])
        );
    }

    #[test]
    fn two_circles_are_tied_only_if_they_are_the_same() {
        let pair = |other| Coordinates::Cartesian(vec![[1.0, 2.0, 3.0], other]);
        assert!(tied(pair([3.0, 6.0, 9.0]), &[0.1, 0.1]));
        assert!(
            !tied(pair([3.0, 6.0, 9.0]), &[0.1, 0.2])
                && !tied(pair([-1.0, -2.0, -3.0]), &[0.1, 0.1])
        );
        let pair = |other| Coordinates::Degrees(vec![[180.0, 5.0], other]);
        assert!(tied(pair([-180.0, 5.0]), &[0.1, 0.1]) && !tied(pair([0.0, -5.0]), &[0.1, 0.1]));
    }
}
