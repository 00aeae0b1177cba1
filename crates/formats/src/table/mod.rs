//! Circles as CSV, or in columns that tabs or spaces separate.

mod affixed;
mod comments;
mod directions;
mod header;
mod others;
mod rows;

use std::borrow::Cow;

use laguerre_float_front::Coordinates;

use self::header::{Centre, Header};
use self::others::Others;
use self::rows::each_row;
use crate::circles::{CircleFile, Circles, Unit};
use crate::error::{Cause, Place, Result};
use crate::number::parse_local_float;
use crate::position::{check_cartesian, check_degrees, check_radians};
use crate::properties::gather;
use crate::{ReadOptions, limits};

/// Labels of the row that a spreadsheet adds below a table.
const SUMMARIES: &[&str] = &["total", "totals", "grand total", "sum", "mean", "average"];

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<CircleFile> {
    // From here on, only a line feed ends a line.
    let text = match text.contains('\r') {
        true => Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n")),
        false => Cow::Borrowed(text),
    };
    let mut header = Header::find(&text, options.radius_column.as_deref())?;
    let mut others = Others::new(&header, options.properties);
    let (centres, radii) = match header.centre {
        Centre::Angles(columns, unit) => {
            let check = if unit == Some(Unit::Radians) { check_radians } else { check_degrees };
            let (points, radii) = circles(&text, &mut header, columns, check, &mut others)?;
            let unit = unit.unwrap_or_else(|| unit_of_mpas(&points, &mut header.warnings));
            (unit.coordinates(points), radii)
        }
        Centre::Cartesian(columns) => {
            // Where there is a centre, a site may lie at the origin.
            let check = if options.center.is_some() { |_| Ok(()) } else { check_cartesian };
            let (points, radii) = circles(&text, &mut header, columns, check, &mut others)?;
            (Coordinates::Cartesian(points), radii)
        }
    };
    let radii = header.radius.map(|(_, unit)| (radii, unit));
    let mut file = CircleFile::of_sites(centres, radii, [options.center, None])?;
    file.warnings = header.warnings;
    if let Circles::Sites { centres: Coordinates::Cartesian(points), .. } = &file.circles {
        file.warnings.extend(directions::warning(points));
    }
    file.properties = gather(others.finish(), file.circles.len(), &mut file.warnings)?;
    Ok(file)
}

fn unit_of_mpas(points: &[[f64; 2]], warnings: &mut Vec<String>) -> Unit {
    if points.iter().all(|&point| point[0].abs() <= 13.0 && check_radians(point).is_ok()) {
        return Unit::Radians;
    }
    warnings.push("MPAS keeps angles in radians, but the range of these shows degrees".to_owned());
    Unit::Degrees
}

fn circles<const N: usize>(
    text: &str,
    header: &mut Header,
    columns: [usize; N],
    check: fn([f64; N]) -> Result<()>,
    others: &mut Others,
) -> Result<(Vec<[f64; N]>, Vec<f64>)> {
    let (mut centres, mut radii, mut marks) = (Vec::new(), Vec::new(), DecimalMarks::default());
    let warning = each_row(text, header, |whole| {
        let row = &whole.fields;
        let filled = row.iter().enumerate().filter(|(_, field)| !field.trim().is_empty());
        let Some((last, _)) = filled.last() else { return Ok(()) };
        if SUMMARIES.iter().any(|label| row[0].trim().eq_ignore_ascii_case(label)) {
            return Err(Cause::Conflict
                .quoting(&row[0], |it| format!("{it} marks a summary; remove this row")));
        }
        if last >= header.names.len()
            || header.delimiter.is_none() && row.len() != header.names.len()
        {
            let (found, width) = (last + 1, header.names.len());
            let commas = header.delimiter == Some(b',');
            let hint = if commas { " (decimal commas need semicolons between fields)" } else { "" };
            let message = format!("the row has {found} fields but the header has {width}{hint}");
            return Err(Cause::Conflict.error(message));
        }
        let mut number = |column: usize| {
            let field = row.get(column).unwrap_or_default();
            marks.parse(field).map_err(|error| error.at(Place::Column(column + 1)))
        };
        let mut centre = [0.0; N];
        for (slot, column) in centre.iter_mut().zip(columns) {
            *slot = number(column)?;
        }
        check(centre)?;
        if let Some((column, unit)) = header.radius {
            limits::push(&mut radii, unit.checked(number(column)?)?)?;
        }
        limits::CIRCLES.check(centres.len() + 1)?;
        others.add(centres.len(), whole)?;
        limits::push(&mut centres, centre)
    })?;
    header.warnings.extend(warning);
    Ok((centres, radii))
}

/// A field without the spaces, quotes, byte-order mark and degree sign that may stand round a number.
fn digits_of(field: &str) -> &str {
    field.trim().trim_matches(['"', '\'', '\u{feff}']).trim_end_matches('°')
}

/// The decimal marks seen so far. With both, one of them may be separating thousands.
#[derive(Default)]
struct DecimalMarks {
    point: bool,
    comma: bool,
}

impl DecimalMarks {
    fn parse(&mut self, field: &str) -> Result<f64> {
        let field = digits_of(field);
        if field.is_empty() {
            return Err(Cause::Missing.error("the value is missing"));
        }
        self.point |= field.contains('.');
        self.comma |= field.contains(',');
        if self.point && self.comma {
            return Err(Cause::Conflict.quoting(field, |it| format!("at {it} the numbers have held both a point and a comma; use one decimal mark, and \
                 no thousands separator")));
        }
        parse_local_float(field)
    }
}
