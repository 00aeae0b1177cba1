//! Subdivisions of points in the plane.

use laguerre_exact_core::{Rational, Ray, Vector};
use laguerre_float_front::Mesh;

use super::matrix::{rows, vector};
use crate::error::{Cause, Place, Result};
use crate::json::Object;
use crate::json_mesh::cell;
use crate::limits;
use crate::mesh::{CellsBuilder, planar_mesh, unordered};
use crate::number::ExactParser;

pub(super) fn read(object: &Object, notes: &mut Vec<String>) -> Result<Mesh> {
    let (points, lists) =
        object.get("POINTS").zip(object.get("MAXIMAL_CELLS")).ok_or_else(|| {
            Cause::Missing.error(
                "the subdivision needs POINTS and MAXIMAL_CELLS; ask for both before saving it",
            )
        })?;
    // The lengths may count a closing `{"cols": n}`.
    limits::CELLS.check(lists.length.saturating_sub(1))?;
    limits::VERTICES.check(points.length.saturating_sub(1))?;
    let place = |index| Place::Item("point".into(), index);
    // A sparse matrix tells its dimension last, so that is looked for first.
    rows(points, in_plane, |cursor, index| match (cursor.peek(), cursor.skip()?) {
        (Some(b'['), length) => in_plane(length).map_err(|error| error.at(place(index))),
        _ => Ok(()),
    })?;
    let (mut rays, mut numbers) = (limits::reserved(points.length)?, ExactParser::default());
    rows(points, in_plane, |cursor, index| {
        let ray = vector(cursor, in_plane, &mut numbers).and_then(point);
        rays.push(ray.map_err(|error| error.at(place(index)))?);
        Ok(())
    })?;
    let mut cells = CellsBuilder::default();
    rows(lists, |_| Ok(()), |cursor, _| cell(cursor, rays.len(), &mut cells))?;
    notes.push("read the polymake subdivision from POINTS and MAXIMAL_CELLS".to_owned());
    Ok(unordered(planar_mesh(rays, cells.finish())))
}

fn in_plane(columns: usize) -> Result<()> {
    match columns.saturating_sub(1) {
        2 => Ok(()),
        other => Err(Cause::Unsupported
            .error(format!(
                "the subdivision has dimension {other}, not 2: expected 3 homogeneous coordinates"
            ))
            .with_value(other)),
    }
}

/// polymake puts the homogenising coordinate first.
fn point([w, x, y]: [Rational; 3]) -> Result<Ray> {
    let row = [x, y, w];
    let ray = Ray::new(Vector::from_rationals(&row).0.primitive()).ok();
    let [.., w] = row;
    ray.filter(|_| w.numerator().sign().is_gt()).ok_or_else(|| {
        let reason = |it| format!("its first coordinate is {it}, but must be positive");
        Cause::OutOfRange.quoting(&w.to_string(), reason)
    })
}
