//! From a lifting to circles on the sphere (section 4.3 of the paper).

mod map;
mod polyhedron;
mod voronoi;

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

pub use map::ProjectionMap;

use crate::cut_off::unless_cut_off;
use crate::diagram::spanning_poles;
use crate::{Deadline, GRAIN, Int, Lifting, Pole, Tessellation, Vector, Xyz, par_map};

/// The smallest circle's pole is within about `2^-PRECISION` of the sphere.
const PRECISION: i64 = 24;

/// Generating circles, each given exactly by its pole, whose plane meets the sphere.
#[derive(Clone, Debug)]
pub struct Generators {
    poles: OnceLock<Vec<Pole>>,
    /// A lifting that they are worked out from when first asked for. A verdict does not need them.
    lifting: Arc<Vec<Pole>>,
    voronoi: Option<bool>,
}

impl Generators {
    fn new(poles: Vec<Pole>, voronoi: Option<bool>) -> Self {
        Self { poles: poles.into(), lifting: Arc::default(), voronoi }
    }

    /// Circles for a tessellation and its lifting: equal ones whenever equal ones serve.
    ///
    /// Only where the lifting is not unique does that take a search. It gives up at the deadline, and
    /// round a vertex of very high degree.
    pub fn of(tessellation: &Tessellation, lifting: &Lifting, deadline: Deadline) -> Self {
        let sites =
            || Some(voronoi::sites(tessellation, lifting, deadline)?.map(on_or_outside_sphere));
        match unless_cut_off(deadline, sites).flatten() {
            Some(Some(sites)) => Self::new(sites, Some(true)),
            found => {
                let (poles, lifting) = (OnceLock::new(), lifting.poles.clone());
                Self { poles, lifting, voronoi: found.map(|_| false) }
            }
        }
    }

    /// Circles for the poles of a [`Part`](crate::Part): equal ones if these poles can be shifted to one
    /// length. Each of `bodies` is some of them as they must be, up to a shift and a scale.
    pub(crate) fn of_part(poles: &[Pole], mut bodies: impl Iterator<Item = Vec<Pole>>) -> Self {
        // `None` if they do not span space.
        let equal = |poles: &[Pole]| match spanning_poles(poles)[..] {
            [first, a, b, c] => Some(voronoi::about_common_centre(poles, first, [a, b, c])),
            _ => None,
        };
        let sites = match poles {
            [_] => Some(vec![Vector::from([0, 0, 1]).into()]),
            [a, b] => Some(vec![a.minus(b), b.minus(a)]),
            _ => equal(poles).flatten(),
        };
        if let Some(sites) = sites {
            return Self::new(on_or_outside_sphere(sites), Some(true));
        }
        let unequal = bodies.any(|body| equal(&body) == Some(None));
        Self { voronoi: unequal.then_some(false), ..Self::with_diagram_of(poles) }
    }

    /// Circles with the same diagram as any poles, as equal as one rule makes them: the origin
    /// goes to the centre of the least-squares sphere through the poles, and the nearest pole is
    /// then scaled to just outside the unit sphere.
    pub fn with_diagram_of(poles: &[Pole]) -> Self {
        Self::new(evened(poles), None)
    }

    /// Circles of radius zero: the sites of an ordinary Voronoi diagram.
    pub fn sites(sites: Vec<crate::SpherePoint>) -> Self {
        Self::new(sites.into_iter().map(Pole::from).collect(), Some(true))
    }

    /// One pole for each cell, of length at least 1.
    pub fn poles(&self) -> &[Pole] {
        if let Some(poles) = self.poles.get() {
            return poles;
        }
        // Not inside the lock: a thread that waits for its helpers may be given a task that asks too.
        let poles = evened(&self.lifting);
        self.poles.get_or_init(|| poles)
    }

    /// `Some(true)` if the circles are all equal, `Some(false)` if it is proved that no equal
    /// circles serve, and otherwise `None`.
    pub fn voronoi(&self) -> Option<bool> {
        self.voronoi
    }

    /// The same circles, last first. It is not part of the API.
    #[doc(hidden)]
    pub fn reversed(&self) -> Self {
        Self::new(self.poles().iter().rev().cloned().collect(), self.voronoi)
    }
}

/// The poles of [`Generators::with_diagram_of`].
fn evened(poles: &[Pole]) -> Vec<Pole> {
    let mut centre = even_centre(poles);
    while poles.par_iter().with_min_len(GRAIN).any(|pole| *pole == centre) {
        centre = Pole::ratio(
            centre.numerator() + &Vector::from([0, 0, 1]),
            centre.denominator().clone(),
        );
    }
    let shift = ProjectionMap { eta: Int::ONE, ..ProjectionMap::centring(&centre) };
    on_or_outside_sphere(shift.poles(poles))
}

/// The binary logarithm of how far the poles lie from the first, to within a few units.
fn extent(poles: &[Pole]) -> i64 {
    let distances =
        poles.par_iter().with_min_len(GRAIN).filter_map(|pole| pole.minus(&poles[0]).magnitude());
    distances.max().unwrap_or(0)
}

/// `pole · 2^shift`, rounded toward zero.
fn fixed_point(pole: &Pole, shift: u64) -> Vector {
    Vector(pole.numerator().0.each_ref().map(|x| (x << shift) / pole.denominator()))
}

/// A short point from which the poles are about equally far.
fn even_centre(poles: &[Pole]) -> Pole {
    let Some(first) = poles.first() else { return Vector::ZERO.into() };
    let size = extent(poles);
    let points = par_map(poles, |pole| pole.minus(first).to_xyz_scaled(-size));
    let mean = points.iter().copied().sum::<Xyz>() * (1.0 / points.len() as f64);

    // Fit `|p|² = 2c·p + constant`. The small ridge keeps `c` in the plane of flat poles.
    let mut rows = [[1e-9, 0.0, 0.0], [0.0, 1e-9, 0.0], [0.0, 0.0, 1e-9]].map(Xyz);
    let mut right = Xyz::ZERO;
    for point in points.iter().map(|&point| point - mean) {
        (0..3).for_each(|k| rows[k] += point * point.0[k]);
        right += point * (point.dot(point) / 2.0);
    }
    let [a, b, c] = rows;
    let adjugate = Xyz([b.cross(c), c.cross(a), a.cross(b)].map(|row| row.dot(right)));
    let centre = mean + adjugate * (1.0 / a.cross(b).dot(c));

    let shift = (PRECISION - size).max(0);
    let whole =
        &fixed_point(first, shift.cast_unsigned()) + &Vector::from_xyz_scaled(centre, size + shift);
    Pole::ratio(whole, Int::ONE << shift.cast_unsigned())
}

/// Poles, none of them zero, scaled so that the shortest has length 1 or a little more.
fn on_or_outside_sphere(mut poles: Vec<Pole>) -> Vec<Pole> {
    let squared = |pole: &Pole| {
        (pole.numerator().dot(pole.numerator()), pole.denominator() * pole.denominator())
    };
    let shorter = |a: &(Int, Int), b: &(Int, Int)| {
        if a.1 == b.1 { a.0.cmp(&b.0) } else { (&a.0 * &b.1).cmp(&(&b.0 * &a.1)) }
    };
    // Floats are off by far less than this margin, unless they underflow and so are kept.
    let size = poles.par_iter().with_min_len(GRAIN).filter_map(Pole::magnitude).max().unwrap_or(0);
    let rough = par_map(&poles, |pole| pole.to_xyz_scaled(-size).length());
    let most = rough.iter().copied().fold(f64::INFINITY, f64::min) * (1.0 + 1e-12) + 1e-100;
    let short = poles.par_iter().zip(rough).with_min_len(GRAIN).filter(|it| it.1 <= most);
    let Some((top, bottom)) = short.map(|it| squared(it.0)).min_by(shorter) else { return poles };
    let length = crate::Rational::reduced(&top, &bottom);
    let [eta, alpha] = [length.numerator(), length.denominator()].map(Int::sqrt);
    if &eta * &eta == *length.numerator() && &alpha * &alpha == *length.denominator() {
        let scale = ProjectionMap { alpha, beta: Vector::ZERO, eta };
        return par_map(&poles, |pole| scale.pole(pole).reduced());
    }
    let size = (top.bits().cast_signed() - bottom.bits().cast_signed()) / 2;
    let shift = (PRECISION - size).max(0).cast_unsigned();
    let eta = ((top << (2 * shift)) / bottom).sqrt();
    let scale = ProjectionMap { alpha: Int::ONE << shift, beta: Vector::ZERO, eta };
    poles.par_iter_mut().with_min_len(GRAIN).for_each(|pole| *pole = scale.pole(pole));
    poles
}
