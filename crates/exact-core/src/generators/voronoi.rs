//! Whether a Laguerre diagram is an ordinary Voronoi diagram: whether its poles can be given one
//! length.

use rayon::prelude::*;

use super::ProjectionMap;
use crate::diagram::spanning_poles;
use crate::linear::{Feasibility, nonnegative_solution};
use crate::predicates::determinant;
use crate::{CellId, Deadline, GRAIN, Int, Lifting, Pole, Rational, Tessellation, Vector};

/// Poles of one length with this diagram, or `Some(None)` if there are none. `None` if the
/// deadline passes first, or the numbers grow too long to be worth following.
pub(super) fn sites(
    tessellation: &Tessellation,
    lifting: &Lifting,
    deadline: Deadline,
) -> Option<Option<Vec<Pole>>> {
    let poles = lifting.poles();
    match spanning_poles(poles)[..] {
        [first, a, b, c] if lifting.is_rigid() => {
            Some(about_common_centre(poles, first, [a, b, c]))
        }
        _ => by_reflection(tessellation, deadline),
    }
}

/// The poles as seen from the centre of the sphere through four of them, if all lie on it.
pub(super) fn about_common_centre(
    poles: &[Pole],
    first: CellId,
    others: [CellId; 3],
) -> Option<Vec<Pole>> {
    // With the first pole as origin, each other pole `n/w` needs `n·n = 2w·(centre·n)`.
    let origin = &poles[first.index()];
    let [(a, x), (b, y), (c, z)] = others.map(|cell| {
        let offset = poles[cell.index()].minus(origin);
        let (n, w) = (offset.numerator(), offset.denominator());
        (n * &(w << 1), n.dot(n))
    });
    let sum = &(&(&b.cross(&c) * &x) + &(&c.cross(&a) * &y)) + &(&a.cross(&b) * &z);
    let centre = Pole::ratio(sum, determinant(&a, &b, &c)).reduced();
    let on_sphere = poles.par_iter().with_min_len(GRAIN).all(|pole| {
        let offset = pole.minus(origin);
        let n = offset.numerator();
        n.dot(n) * centre.denominator() == centre.numerator().dot(n) * (offset.denominator() << 1)
    });
    let centre = centre.minus(&Pole::ratio(-origin.numerator(), origin.denominator().clone()));
    on_sphere.then(|| ProjectionMap::centring(&centre.reduced()).poles(poles))
}

/// Neighbouring sites are mirror images in their edge, so the site of cell 0 fixes all others.
/// This narrows the space of its choices until the images agree, and then looks in that space for
/// sites that lie on the inner side of every edge.
fn by_reflection(tessellation: &Tessellation, deadline: Deadline) -> Option<Option<Vec<Pole>>> {
    let mut basis = [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(Vector::from).to_vec();
    let images = loop {
        match mirror_images(tessellation, &basis, deadline)? {
            Ok(images) => break images,
            Err(condition) => basis = restricted(&basis, &condition),
        }
        if basis.is_empty() {
            return Some(None);
        }
    };

    // Gordan's lemma: either the edges' conditions have a convex combination that is zero, or one
    // choice satisfies them all strictly.
    let surface = tessellation.surface();
    let mut equations = vec![(Vec::new(), Int::ZERO); basis.len()];
    let mut total = Vec::new();
    for (column, edge) in surface.edges().enumerate() {
        let normal = tessellation.normal(edge);
        let sides = images[surface.left(edge).index()]
            .iter()
            .map(|image| Rational::reduced(&image.numerator().dot(&normal), image.denominator()));
        equations
            .iter_mut()
            .zip(cleared(sides.collect()))
            .for_each(|(equation, side)| equation.0.push((column, side)));
        total.push((column, Int::ONE));
    }
    let columns = total.len();
    equations.push((total, Int::ONE));
    let Feasibility::Obstacle(mut weights) = nonnegative_solution(equations, columns, deadline)?
    else {
        return Some(None);
    };
    weights.truncate(basis.len());
    let combine = |images: &Vec<Pole>| {
        images.iter().zip(&weights).fold(Pole::from(Vector::ZERO), |sum, (image, weight)| {
            sum.minus(&Pole::ratio(image.numerator() * &-weight, image.denominator().clone()))
                .reduced()
        })
    };
    let lifting = Lifting::confirm(tessellation, images.iter().map(combine).collect());
    let lifting = lifting.expect("mirror images on the inner side of every edge are sites");
    Some(Some(lifting.poles().to_vec()))
}

/// Each cell's images of the basis; or a linear condition on the basis that they do not yet meet.
fn mirror_images(
    tessellation: &Tessellation,
    basis: &[Vector],
    deadline: Deadline,
) -> Option<Result<Vec<Vec<Pole>>, Vec<Int>>> {
    let surface = tessellation.surface();
    let mut images = vec![Vec::new(); surface.cells().len()];
    images[0] = basis.iter().cloned().map(Pole::from).collect();
    // Images that no cycle has tied down yet grow with every mirror.
    let most_bits = 4096 + 64 * tessellation.rays().iter().map(|ray| ray.vector().bits()).max()?;
    let order = surface.spanning_tree().into_iter().map(|edge| surface.right(edge));
    for edge in [CellId(0)].into_iter().chain(order).flat_map(|cell| surface.boundary(cell)) {
        if deadline.has_passed() {
            return None;
        }
        let normal = tessellation.normal(edge).primitive();
        let mirrored: Vec<_> =
            images[surface.left(edge).index()].iter().map(|image| mirror(image, &normal)).collect();
        let known = &mut images[surface.right(edge).index()];
        if mirrored.iter().any(|image| image.denominator().bits() > most_bits) {
            return None;
        }
        if known.is_empty() {
            *known = mirrored;
            continue;
        }
        let gaps: Vec<_> = known.iter().zip(&mirrored).map(|(a, b)| a.minus(b)).collect();
        if let Some(axis) =
            (0..3).find(|&axis| gaps.iter().any(|gap| !gap.numerator().0[axis].is_zero()))
        {
            let condition =
                |gap: &Pole| Rational::reduced(&gap.numerator().0[axis], gap.denominator());
            return Some(Err(cleared(gaps.iter().map(condition).collect())));
        }
    }
    Some(Ok(images))
}

fn mirror(point: &Pole, normal: &Vector) -> Pole {
    let square = normal.dot(normal);
    let image = &(point.numerator() * &square) - &(normal * &(point.numerator().dot(normal) << 1));
    Pole::ratio(image, square * point.denominator()).reduced()
}

/// The fractions times their common denominator.
fn cleared(values: Vec<Rational>) -> Vec<Int> {
    let denominator = Rational::common_denominator(&values);
    values.iter().map(|value| value.over(&denominator)).collect()
}

/// A basis of the combinations of `basis` that meet a condition.
fn restricted(basis: &[Vector], condition: &[Int]) -> Vec<Vector> {
    let Some(pivot) = condition.iter().position(|x| !x.is_zero()) else { return basis.to_vec() };
    let others = (0..basis.len()).filter(|&k| k != pivot);
    others
        .map(|k| (&(&basis[k] * &condition[pivot]) - &(&basis[pivot] * &condition[k])).primitive())
        .collect()
}
