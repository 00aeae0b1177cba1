//! Whether heights induce a planar subdivision. It uses nothing from the project's crates.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// The point `(x/w, y/w)` at the height `h/w`, as `[x, y, w, h]` with `w` positive.
pub type Lifted = [BigInt; 4];

/// Each cell has to lie in a face of the lower hull, no two in the same one, and the points that no
/// cell lists above that hull.
pub fn induce(points: &[Lifted], cells: &[Vec<usize>]) -> Result<(), String> {
    for (cell, ring) in cells.iter().enumerate() {
        let face = |&third: &usize| [ring[0], ring[1], third].map(|vertex| &points[vertex]);
        let face = ring.iter().map(face).find(|&face| !minor(face, 3).is_zero());
        let face = face.ok_or(format!("cell {cell} has no area"))?;
        let above = |point: usize| {
            let term = |k: usize| &points[point][k] * minor(face, k) * [-1, 1][k % 2];
            (0..4).map(term).sum::<BigInt>() * minor(face, 3).signum()
        };
        for point in 0..points.len() {
            let (height, listed) = (above(point), cells.iter().any(|it| it.contains(&point)));
            let is_right = match ring.contains(&point) {
                true => height.is_zero(),
                false => height.is_positive() || listed && height.is_zero(),
            };
            if !is_right {
                return Err(format!("point {point} is {height} above the plane of cell {cell}"));
            }
        }
        if let Some(other) = (0..cell).find(|&it| cells[it].iter().all(|&v| above(v).is_zero())) {
            return Err(format!("cells {other} and {cell} lie in one face"));
        }
    }
    Ok(())
}

/// The determinant of three points without one of their coordinates.
fn minor([a, b, c]: [&Lifted; 3], without: usize) -> BigInt {
    let axis = |k: usize| k % 3 + usize::from(k % 3 >= without);
    let term = |k: usize| {
        let [x, y, z] = [k, k + 1, k + 2].map(axis);
        &a[x] * (&b[y] * &c[z] - &b[z] * &c[y])
    };
    (0..3).map(term).sum()
}
