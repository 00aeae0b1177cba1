//! This project's JSON circles: sites with radii, or exact planes.

use laguerre_exact_core::{CellId, Pole, Vector};
use laguerre_float_front::Coordinates;

use crate::circles::{Circles, Unit};
use crate::error::{Cause, Place, Result};
use crate::json::{Cursor, Member, Object};
use crate::json_mesh::{CELL_KEYS, exact_row};
use crate::limits;
use crate::number::ExactParser;
use crate::position::{check_cartesian, check_degrees};

pub(crate) const KEYS: &[&str] = &["planes", "sites", "lonlat", "radii"];

pub(crate) fn read(object: &Object) -> Result<Circles> {
    if let Some(planes) = object.get("planes") {
        limits::CIRCLES.check(planes.length)?;
        let mut numbers = ExactParser::default();
        return planes
            .collect(|it| Place::Item("plane".into(), it), |cursor| pole(cursor, &mut numbers))
            .map(Circles::Poles);
    }
    let has_cells = CELL_KEYS.iter().any(|key| object.get(key).is_some_and(|list| list.is_list()));
    if has_cells && object.get("sites").is_none() {
        return Err(Cause::Unsupported.error("expected circles, but the file holds a tessellation"));
    }
    let sites = object.one_of(&["sites", "lonlat", "planes"])?;
    limits::CIRCLES.check(sites.length)?;
    let centres = match sites.key {
        "sites" => Coordinates::Cartesian(centres(sites, check_cartesian)?),
        _ => Coordinates::Degrees(centres(sites, check_degrees)?),
    };
    let radii = object.get("radii").map(|list| radii(list, centres.len())).transpose()?;
    Ok(Circles::Sites { centres, radii })
}

fn circle(number: usize) -> Place {
    Place::Circle(CellId::new(number))
}

fn centres<const N: usize>(
    sites: Member,
    check: fn([f64; N]) -> Result<()>,
) -> Result<Vec<[f64; N]>> {
    sites.collect(circle, |cursor| {
        let centre = cursor.tuple([0.0; N], Cursor::float)?;
        check(centre).map(|()| centre)
    })
}

fn radii(list: Member, centres: usize) -> Result<Vec<f64>> {
    if list.is_list() && list.length != centres {
        let message = format!("there are {centres} centres but {} radii", list.length);
        return Err(Cause::Conflict.error(message));
    }
    list.collect(circle, |cursor| Unit::Radians.radius(cursor.float()?))
}

fn pole(cursor: &mut Cursor, numbers: &mut ExactParser) -> Result<Pole> {
    let [a, b, c, d] = exact_row(cursor, numbers)?;
    let (normal, scale) = Vector::from_rationals(&[a, b, c]);
    let (normal, offset) = (&normal * d.denominator(), d.numerator() * scale);
    if &offset * &offset > normal.dot(&normal) {
        return Err(Cause::OffSphere.error("it misses the sphere: d^2 > a^2 + b^2 + c^2"));
    }
    let positive = offset.sign().is_gt();
    Pole::new(normal, offset).filter(|_| positive).ok_or_else(|| {
        Cause::OffSphere.error("d must be positive, so that the circle is less than a hemisphere")
    })
}
