//! Whether the angles that an MPAS file stores for its vertices agree with their x, y, z.
//!
//! The model and its tools use now one and now the other, and an edit may change only one.

use laguerre_exact_core::{VertexId, Xyz};
use laguerre_float_front::FloatMesh;

use super::coordinates::zipped;
use super::dataset::Variable;
use crate::circles::Unit;
use crate::error::{Cause, Place, Result};

/// A gap in radians that float32 explains: four of its steps at a longitude of one turn.
const UNREMARKABLE: f64 = 2e-6;
/// The widest gap that careless arithmetic explains. Near a pole, the arcsine of a float32 is off
/// by the root of twice its step, or `5e-4`.
const WIDEST_SLIP: f64 = 1e-3;

const REMEDY: &str = "--grid lonVertex reads the angles";

/// One vertex, by its x, y, z and by its angles.
#[derive(Clone, Copy)]
struct Pair {
    vertex: VertexId,
    cartesian: Xyz,
    angular: Xyz,
}

impl Pair {
    fn gap(&self) -> f64 {
        self.cartesian.angle_to(self.angular)
    }
}

fn greatest(pairs: &[Pair], measure: impl Fn(&Pair) -> f64) -> Option<Pair> {
    let measured = pairs.iter().map(|pair| (measure(pair), *pair));
    measured.max_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, pair)| pair)
}

/// Notes angles that are a little off or only turned, and refuses those of another mesh.
pub(super) fn check(mesh: &FloatMesh, axes: [Variable; 2], notes: &mut Vec<String>) -> Result<()> {
    let Some((angles, rounding)) = filled_angles(mesh, axes) else { return Ok(()) };
    let slack = 4.0 * (rounding + mesh.rounding.unwrap_or(0.0));
    let centre = Xyz(axes[0].dataset.options.center.unwrap_or_default());
    let gap = |pairs: &[Pair]| pairs.iter().map(Pair::gap).fold(0.0, f64::max);
    let mut pairs = paired(mesh, centre, &angles, Unit::Radians);
    if gap(&pairs) <= UNREMARKABLE + slack {
        return Ok(());
    }
    // Whatever the file calls them, angles that agree as degrees are degrees.
    let in_degrees = paired(mesh, centre, &angles, Unit::Degrees);
    if angles.iter().any(|[_, lat]| lat.abs() > 1.6) || gap(&in_degrees) < gap(&pairs) / 10.0 {
        pairs = in_degrees;
    }
    let Some(worst) = greatest(&pairs, Pair::gap) else { return Ok(()) };
    let [lon, lat] = axes.map(|axis| axis.label());
    let finding = format!("{lon} and {lat} disagree with x, y, z by {:.1e} radians", worst.gap());
    if worst.gap() <= UNREMARKABLE + slack {
        Ok(())
    } else if worst.gap() <= WIDEST_SLIP + slack {
        notes.push(format!("{finding} at most; {REMEDY}"));
        Ok(())
    } else if are_congruent(&pairs, UNREMARKABLE + slack) {
        notes.push(format!("{finding} at most, as the same mesh turned or mirrored; {REMEDY}"));
        Ok(())
    } else {
        let reason = format!(
            "{finding}, so the file holds two meshes; {REMEDY}, and --grid xVertex x, y, z"
        );
        Err(Cause::Conflict.error(reason).at(Place::Vertex(worst.vertex, None)))
    }
}

/// The angles and their declared rounding, unless they cannot be read or were never filled in.
fn filled_angles(mesh: &FloatMesh, axes: [Variable; 2]) -> Option<(Vec<[f64; 2]>, f64)> {
    let file = axes[0].dataset;
    let (angles, rounding) = file.aside(|| {
        file.findings.borrow_mut().rounding = 0.0;
        let angles = zipped(axes).ok()?;
        Some((angles, file.findings.borrow().rounding))
    })?;
    if angles.len() != mesh.coordinates.len() {
        return None;
    }
    let mut used = mesh.cells.corners().iter().map(|vertex| angles[vertex.index()]);
    let first = used.next()?;
    used.any(|point| point != first).then_some((angles, rounding))
}

/// The vertices in use that have both forms.
fn paired(mesh: &FloatMesh, centre: Xyz, angles: &[[f64; 2]], unit: Unit) -> Vec<Pair> {
    let mut is_used = vec![false; angles.len()];
    mesh.cells.corners().iter().for_each(|vertex| is_used[vertex.index()] = true);
    let directions = unit.coordinates(angles.to_vec());
    let (points, directions) = (mesh.coordinates.to_cartesian(), directions.to_cartesian());
    let pair = |index: usize| Pair {
        vertex: VertexId::new(index),
        cartesian: (Xyz(points[index]) - centre).unit(),
        angular: Xyz(directions[index]),
    };
    let has_both =
        |&index: &usize| is_used[index] && angles[index].iter().all(|angle| angle.is_finite());
    (0..angles.len()).filter(has_both).map(pair).collect()
}

/// Whether every vertex is as far from three landmarks in one form as in the other.
fn are_congruent(pairs: &[Pair], slack: f64) -> bool {
    let first = pairs[0];
    let across = |pair: &Pair| first.cartesian.cross(pair.cartesian);
    let second = greatest(pairs, |pair| across(pair).length()).unwrap_or(first);
    let normal = across(&second);
    let third = greatest(pairs, |pair| normal.dot(pair.cartesian).abs()).unwrap_or(first);
    [first, second, third].iter().all(|landmark| {
        pairs.iter().all(|pair| {
            let cartesian = (pair.cartesian - landmark.cartesian).length();
            let angular = (pair.angular - landmark.angular).length();
            (cartesian - angular).abs() <= 2.0 * slack
        })
    })
}
