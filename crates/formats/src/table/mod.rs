//! Circles as CSV, or in columns that tabs or spaces separate.

mod header;
mod others;

use std::borrow::Cow;

use laguerre_float_front::Coordinates;

use self::header::{Centre, Header, fields};
use self::others::Others;
use crate::circles::{CircleFile, Unit};
use crate::error::{Cause, Place, Result};
use crate::number::parse_local_float;
use crate::position::{check_cartesian, check_degrees, check_radians};
use crate::properties::gather;
use crate::text::{content_lines, line_number, lines};
use crate::{ReadOptions, limits};

/// Labels of the row that a spreadsheet adds below a table.
const SUMMARIES: &[&str] = &["total", "totals", "grand total", "sum", "mean", "average"];

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .comment(Some(b'#'))
        .from_reader(text.as_bytes())
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<CircleFile> {
    // The CSV parser ends a comment only at a line feed.
    let text = match text.contains('\r') {
        true => Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n")),
        false => Cow::Borrowed(text),
    };
    let mut header = Header::find(&text, options.radius_column.as_deref())?;
    for (number, line) in lines(&text).skip(header.line) {
        check_comment(line, &header).map_err(|error| error.at(Place::Line(number)))?;
    }
    let mut others = Others::new(&header, options.properties);
    let (centres, radii) = match header.centre {
        Centre::Angles(columns, unit) => {
            let check = if unit == Some(Unit::Radians) { check_radians } else { check_degrees };
            let (points, radii) = circles(&text, &header, columns, check, &mut others)?;
            let unit = unit.unwrap_or_else(|| unit_of_mpas(&points, &mut header.warnings));
            (unit.coordinates(points), radii)
        }
        Centre::Cartesian(columns) => {
            // Where there is a centre, a site may lie at the origin.
            let check = if options.center.is_some() { |_| Ok(()) } else { check_cartesian };
            let (points, radii) = circles(&text, &header, columns, check, &mut others)?;
            (Coordinates::Cartesian(points), radii)
        }
    };
    let radii = header.radius.map(|(_, unit)| (radii, unit));
    let mut file = CircleFile::of_sites(centres, radii, [options.center, None])?;
    file.warnings = header.warnings;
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

/// Refuses a row that only looks like a comment, such as one that starts with `#N/A`. To pass over
/// it would give each later circle to the wrong cell.
fn check_comment(line: &str, header: &Header) -> Result<()> {
    let Some(rest) =
        line.trim_start().strip_prefix('#').filter(|rest| !rest.starts_with([' ', '#']))
    else {
        return Ok(());
    };
    let fields = fields(rest, header.delimiter);
    let numeric: Vec<bool> = fields.iter().map(|it| parse_local_float(it).is_ok()).collect();
    let switched_off = header.centre.columns().contains(&0) && numeric.first() == Some(&true);
    if fields.len() == header.names.len() && numeric.contains(&true) && !switched_off {
        let cause = "may be a row or a comment; mend the value, or put a space after the #";
        return Err(Cause::Conflict.quoting(line, |it| format!("{it} {cause}")));
    }
    Ok(())
}

fn circles<const N: usize>(
    text: &str,
    header: &Header,
    columns: [usize; N],
    check: fn([f64; N]) -> Result<()>,
    others: &mut Others,
) -> Result<(Vec<[f64; N]>, Vec<f64>)> {
    let (mut centres, mut radii, mut marks) = (Vec::new(), Vec::new(), DecimalMarks::default());
    each_row(text, header, |row| {
        let filled = row.iter().enumerate().filter(|(_, field)| !field.trim().is_empty());
        let Some((last, _)) = filled.last() else { return Ok(()) };
        if row[0].trim_start().starts_with("# ") {
            return Ok(());
        }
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
        others.add(centres.len(), row)?;
        limits::push(&mut centres, centre)
    })?;
    Ok((centres, radii))
}

/// Visits each row below the header. An error gains the number of its line.
fn each_row(
    text: &str,
    header: &Header,
    mut visit: impl FnMut(&csv::StringRecord) -> Result<()>,
) -> Result<()> {
    let mut row = csv::StringRecord::new();
    let Some(delimiter) = header.delimiter else {
        for (number, line) in content_lines(text).filter(|&(number, _)| number > header.line) {
            row.clear();
            row.extend(line.split_whitespace());
            visit(&row).map_err(|error| error.at(Place::Line(number)))?;
        }
        return Ok(());
    };
    let start: usize = lines(text).take(header.line).map(|(_, line)| line.len() + 1).sum();
    let body = text.get(start..).unwrap_or_default();
    // An open quote would swallow the rows after it.
    let open_quote = memchr::memchr_iter(b'"', body.as_bytes()).count() % 2 == 1;
    let mut reader = reader(body, delimiter);
    while reader.read_record(&mut row).map_err(|error| Cause::Malformed.error(error.to_string()))? {
        let outcome = if open_quote && row.as_slice().contains('\n') {
            Err(Cause::Malformed.error("a quote that opens on or above this line is never closed"))
        } else {
            visit(&row)
        };
        let last_byte = (start + reader.position().byte() as usize).saturating_sub(1);
        outcome.map_err(|error| error.at(Place::Line(line_number(text, last_byte))))?;
    }
    Ok(())
}

/// The decimal marks seen so far. With both, one of them may be separating thousands.
#[derive(Default)]
struct DecimalMarks {
    point: bool,
    comma: bool,
}

impl DecimalMarks {
    fn parse(&mut self, field: &str) -> Result<f64> {
        let field = field.trim().trim_matches(['"', '\'']).trim_end_matches('°');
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
