//! Whether a point lies in the hull of a few poles.

use crate::linear::{Feasibility, nonnegative_solution};
use crate::{Deadline, Int, Pole, Vector};

/// The places of up to four poles of which a point is a mixture with positive weights; or else a
/// direction in which the point leads them all.
///
/// The point's numerator may first move by `blur` in the sum of its coordinates.
pub fn mixture(point: &Pole, poles: &[&Pole], blur: &Int) -> Result<Vec<usize>, Vector> {
    let count = poles.len();
    let weighted = |part: &dyn Fn(&Pole) -> &Int| {
        (poles.iter().map(|pole| part(pole).clone()).enumerate().collect(), part(point).clone())
    };
    let coordinate = |axis: usize| {
        let (mut terms, value): (Vec<_>, _) = weighted(&|pole| &pole.numerator().0[axis]);
        terms.extend([(count + 2 * axis, blur.clone()), (count + 2 * axis + 1, -blur)]);
        (terms, value)
    };
    // Six shares of the blur, and what is left of it.
    let shares = ((count..count + 7).map(|column| (column, Int::ONE)).collect(), Int::ONE);
    let equations = (0..3).map(coordinate).chain([weighted(&Pole::denominator), shares]).collect();
    match nonnegative_solution(equations, count + 7, Deadline::NEVER).expect("there is no deadline")
    {
        Feasibility::Solution(weights) => {
            Ok((0..count).filter(|&place| !weights[place].numerator().is_zero()).collect())
        }
        Feasibility::Obstacle(multipliers) => Err(Vector([0, 1, 2].map(|k| -&multipliers[k]))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_is_placed_on_a_face_or_separated() {
        let poles =
            [[0, 0, 0], [60, 0, 0], [0, 60, 0], [0, 0, 60]].map(|it| Vector::from(it).into());
        let place = |point: [i64; 3], blur: i64| {
            mixture(&Vector::from(point).into(), &poles.each_ref(), &blur.into())
        };
        assert_eq!(place([10, 10, 10], 0), Ok(vec![0, 1, 2, 3]));
        assert_eq!(place([10, 10, 0], 0), Ok(vec![0, 1, 2]));
        assert!(place([10, 10, -1], 2).is_ok());
        let away = place([10, 10, -3], 2).unwrap_err();
        let height = |vector: &Vector| away.dot(vector);
        assert!(poles.iter().all(|it| height(it.numerator()) < height(&[10, 10, -3].into())));
    }
}
