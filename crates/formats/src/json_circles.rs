//! This project's JSON circles: sites with radii, or exact planes.

use laguerre_exact_core::{Int, Pole, Vector};
use laguerre_float_front::Coordinates;

use crate::circles::{self, CircleFile, Circles};
use crate::error::{Cause, Place, Result, excerpt};
use crate::heading::{Heading, Role};
use crate::json::{Cursor, Member, Object};
use crate::json_mesh::{CELL_KEYS, exact_row, scipy_sites};
use crate::number::ExactParser;
use crate::position::check_degrees;
use crate::properties::{Sparse, gather};
use crate::radii::Choice;
use crate::{RadiusUnit, ReadOptions, centre, limits};

pub(crate) const KEYS: &[&str] = &["planes", "sites", "lonlat", "radii"];

pub(crate) fn read(object: &Object, options: &ReadOptions) -> Result<CircleFile> {
    let planes = object.get("planes").filter(|_| options.radius_column.is_none());
    let list = planes.map_or_else(|| sites(object), Ok)?;
    limits::CIRCLES.check(list.length)?;
    let mut others: Vec<_> = object.other_lists().collect();
    let mut file = match planes {
        Some(planes) => {
            let (place, mut numbers) =
                (|it| Place::Item("plane".into(), it), ExactParser::default());
            let quick = |cursor: &mut Cursor| pole(cursor, &mut ExactParser::without_exponents());
            Circles::Poles(planes.collect_long(place, quick, |it| pole(it, &mut numbers))?).into()
        }
        None => of_sites(object, list, &mut others, options)?,
    };
    if options.properties {
        let columns = others.iter().filter(|it| it.1.length == list.length).map(|(name, list)| {
            let values = list.collect(circles::place, Cursor::value)?.into_iter().enumerate();
            Ok(Sparse { values: values.collect(), ..Sparse::new(name) })
        });
        file.properties = gather(columns.collect::<Result<_>>()?, list.length, &mut file.warnings)?;
    }
    Ok(file)
}

/// The `text` of a mesh read as circles, if a list of its `object` is named as radii or planes.
pub(crate) fn with_radii(object: &Object, text: &str, options: &ReadOptions) -> Option<CircleFile> {
    let names_radii = |name| name == "planes" || Heading::new(name).role == Some(Role::Radius);
    object.other_lists().find(|&(name, _)| names_radii(name))?;
    let file = crate::read_circles_with(text.as_bytes(), options).ok()?;
    (!matches!(file.circles, Circles::Sites { radii: None, .. })).then_some(file)
}

fn sites<'a>(object: &Object<'a>) -> Result<Member<'a>> {
    if CELL_KEYS.iter().any(|key| object.get(key).is_some_and(|list| list.is_list())) {
        let reason = "expected circles, but the file holds a tessellation that has no `sites`";
        let sites = object.get("sites").or(scipy_sites(object));
        return sites.ok_or_else(|| Cause::Unsupported.error(reason));
    }
    let unnamed = ["sites", "lonlat"].iter().all(|key| object.get(key).is_none());
    match (object.get("points"), object.get("planes")) {
        (Some(points), _) if unnamed => Ok(points),
        (_, Some(_)) if unnamed => Err(Cause::Conflict.error("planes take no radii")),
        (_, Some(_)) => object.one_of(&["sites", "lonlat"]),
        _ => object.one_of(&["sites", "lonlat", "planes"]),
    }
}

/// The radii are taken out of `others` if they are among them.
fn of_sites<'a>(
    object: &Object<'a>,
    sites: Member,
    others: &mut Vec<(&str, Member<'a>)>,
    options: &ReadOptions,
) -> Result<CircleFile> {
    let (centres, stated) = match sites.key {
        "lonlat" => {
            let read = |cursor: &mut Cursor| {
                let site = cursor.tuple([0.0; 2], Cursor::float)?;
                check_degrees(site).map(|()| site)
            };
            (Coordinates::Degrees(sites.collect_long(circles::place, read, read)?), None)
        }
        _ => (Coordinates::Cartesian(sites.float_rows(circles::place)?), centre::stated(object)?),
    };
    let of_numbers = |list: Member| list.cursor().first_item().is_some_and(Cursor::is_at_number);
    let lists = object.get("radii").map(|list| ("radii", list)).into_iter();
    let lists: Vec<_> = lists.chain(others.iter().copied().filter(|it| of_numbers(it.1))).collect();
    let headings: Vec<_> = lists.iter().map(|it| Heading::new(it.0)).collect();
    let asked = options.radius_column.as_deref();
    let choice = Choice { noun: "key", headings: &headings, asked, preferred: Some("radii") };
    let found = choice.radii()?.map(|it| (it.0, it.1.unwrap_or(RadiusUnit::Radians)));
    let (mut radii, mut warnings) = (None, choice.warnings(found));
    if let Some((index, unit)) = found {
        let ((name, list), heading) = (lists[index], &headings[index]);
        if heading.role.is_some()
            && heading.unit.is_none()
            && sites.key == "lonlat"
            && name != "radii"
        {
            let name = excerpt(name);
            warnings.push(format!(
                "the key {name} is read as radians, as `radii` is; for degrees, name it `radius_deg`"
            ));
        }
        radii = Some((read_radii(list, sites.length, unit)?, unit));
        others.retain(|it| it.0 != name);
    }
    let mut file = CircleFile::of_sites(centres, radii, [options.center, stated])?;
    file.warnings = warnings;
    Ok(file)
}

fn read_radii(list: Member, centres: usize, unit: RadiusUnit) -> Result<Vec<f64>> {
    if list.is_list() && list.length != centres {
        let message = format!("there are {centres} centres but {} radii", list.length);
        return Err(Cause::Conflict.error(message));
    }
    list.collect(circles::place, |cursor| unit.checked(cursor.float()?))
}

pub(crate) fn check_plane(normal: &Vector, offset: &Int) -> Result<()> {
    match offset * offset > normal.dot(normal) {
        true => Err(Cause::OffSphere.error("it misses the sphere: d^2 > a^2 + b^2 + c^2")),
        false => Ok(()),
    }
}

fn pole(cursor: &mut Cursor, numbers: &mut ExactParser) -> Result<Pole> {
    let [a, b, c, d] = exact_row(cursor, numbers)?;
    let (normal, scale) = Vector::from_rationals(&[a, b, c]);
    let (normal, offset) = (&normal * d.denominator(), d.numerator() * scale);
    check_plane(&normal, &offset)?;
    let positive = offset.sign().is_gt();
    Pole::new(normal, offset).filter(|_| positive).ok_or_else(|| {
        Cause::OffSphere.error("d must be positive, so that the circle is less than a hemisphere")
    })
}
