//! Finds the header of a table of circles, and what its columns mean.

use std::ops::Range;

use super::affixed;
use super::rows::{fields, is_one_row};
use crate::RadiusUnit;
use crate::circles::Unit;
use crate::error::{Cause, Error, Place, Result, excerpt};
use crate::heading::{Heading, Role};
use crate::number::parse_local_float;
use crate::radii::Choice;
use crate::text::line_number;

/// How far down the header may stand.
const MAX_PREAMBLE: usize = 1000;
/// The most bytes in a header.
const MAX_LENGTH: usize = 1 << 16;
/// In order of preference. Spaces come after them all.
const DELIMITERS: [u8; 4] = *b",;\t|";

/// The columns that hold a circle's centre.
#[derive(Clone, Copy)]
pub(super) enum Centre {
    /// With no unit, they are those of MPAS: radians, unless their range rules that out.
    Angles([usize; 2], Option<Unit>),
    Cartesian([usize; 3]),
}

impl Centre {
    pub(super) fn columns(&self) -> &[usize] {
        match self {
            Self::Angles(columns, _) => columns,
            Self::Cartesian(columns) => columns,
        }
    }
}

pub(super) struct Header {
    /// The byte at which the rows start.
    pub(super) end: usize,
    /// `None` where spaces separate the columns.
    pub(super) delimiter: Option<u8>,
    pub(super) names: Vec<String>,
    pub(super) centre: Centre,
    pub(super) radius: Option<(usize, RadiusUnit)>,
    pub(super) warnings: Vec<String>,
}

/// A line that names the columns of a centre.
struct Candidate {
    /// Its bytes in the text.
    span: Range<usize>,
    commented: bool,
    /// Whether the names of the centre have a prefix or a suffix.
    affixed: bool,
    delimiter: Option<u8>,
    columns: Vec<Heading>,
}

impl Candidate {
    fn parse(text: &str, span: &Range<usize>) -> Option<Self> {
        let line = &text[span.clone()];
        let names = line.trim_start_matches('#');
        let split = |delimiter: Option<u8>, affixed: bool| {
            let columns = fields(names, delimiter).iter().map(|name| Heading::new(name)).collect();
            let commented = names.len() < line.len();
            let mut candidate = Self { span: span.clone(), commented, affixed, delimiter, columns };
            match affixed {
                true => candidate.take_affixed_names(),
                false => candidate.keep_one_spelling(),
            }
            (candidate.has(&ANGLES) || candidate.has(&AXES)).then_some(candidate)
        };
        let delimited = |affixed| DELIMITERS.iter().find_map(|&mark| split(Some(mark), affixed));
        // Spaces would find plain names within `Stop lat,Stop lon`, so they come last.
        let spaced = |affixed| split(None, affixed).filter(|_| !names.contains('\n'));
        delimited(false)
            .or_else(|| delimited(true))
            .or_else(|| spaced(false))
            .or_else(|| spaced(true))
    }

    fn take_affixed_names(&mut self) {
        for column in &mut self.columns {
            column.role.take_if(|role| *role != Role::Radius);
        }
        for (column, role) in affixed::roles(&self.columns) {
            (self.columns[column].role, self.columns[column].of_mpas) = (Some(role), false);
        }
    }

    /// Says which columns were taken for the centre, since their names might mean something else.
    fn affix_warning(&self, centre: Centre) -> String {
        let name = |&column: &usize| excerpt(&self.columns[column].name);
        let names: Vec<_> = centre.columns().iter().map(name).collect();
        let meaning = match centre {
            Centre::Angles(_, Some(Unit::Radians)) => "longitude and latitude in radians",
            Centre::Angles(..) => "longitude and latitude in degrees",
            Centre::Cartesian(_) => "x, y and z",
        };
        format!("the columns {} are read as the centre's {meaning}", names.join(", "))
    }

    /// Plain names win over those of MPAS, and among those `xCell` wins over `lonCell`.
    fn keep_one_spelling(&mut self) {
        let has = |roles: &[Role], of_mpas: bool| {
            roles.iter().all(|&role| self.with_role(role).any(|it| it.1.of_mpas == of_mpas))
        };
        let plain = has(&ANGLES, false) || has(&AXES, false);
        let cartesian = has(&AXES, true);
        for column in self.columns.iter_mut().filter(|it| it.of_mpas) {
            column.role.take_if(|role| plain || cartesian && ANGLES.contains(role));
        }
    }

    fn with_role(&self, role: Role) -> impl Iterator<Item = (usize, &Heading)> {
        self.columns.iter().enumerate().filter(move |(_, column)| column.role == Some(role))
    }

    fn has(&self, roles: &[Role]) -> bool {
        roles.iter().all(|&role| self.with_role(role).next().is_some())
    }

    fn find(&self, role: Role) -> Result<(usize, &Heading)> {
        let mut found = self.with_role(role);
        match (found.next(), found.next()) {
            (Some((_, one)), Some((_, other))) if self.affixed => Err(Cause::Conflict.error(format!(
                "{} and {} could each be the centre's; name its columns lon and lat, or x, y and z",
                excerpt(&one.name),
                excerpt(&other.name)
            ))),
            (Some((_, one)), Some((_, other))) => Err(Cause::Conflict.error(format!(
                "the columns {} and {} mean the same; keep one",
                excerpt(&one.name),
                excerpt(&other.name)
            ))),
            (first, _) => first.ok_or_else(no_header),
        }
    }

    fn centre(&self) -> Result<Centre> {
        if !self.has(&ANGLES) {
            let [x, y, z] = AXES.map(|role| self.find(role).map(|it| it.0));
            return Ok(Centre::Cartesian([x?, y?, z?]));
        }
        let (lon, lat) = (self.find(Role::Longitude)?, self.find(Role::Latitude)?);
        let [unit, other] =
            [lon.1, lat.1].map(|it| it.unit.or((!it.of_mpas).then_some(Unit::Degrees)));
        if unit != other {
            return Err(Cause::Conflict.error("longitude and latitude are in different units"));
        }
        Ok(Centre::Angles([lon.0, lat.0], unit))
    }

    fn radius(&self, centre: Centre, choice: &Choice) -> Result<Option<(usize, RadiusUnit)>> {
        let Some((index, stated)) = choice.radii()? else {
            // To pass over `radius_km` would give the diagram of other circles.
            let unclear = |column: &&Heading| column.name.to_lowercase().contains("radius");
            let unclear = self.columns.iter().find(unclear).filter(|_| choice.asked.is_none());
            return unclear.map_or(Ok(None), |column| {
                let advice = "give an angle as `radius_deg` or `radius_rad`, or choose with \
                              `--radius-column NAME` or `--radius-column none`";
                let reason = |it| format!("the column {it} is not understood; {advice}");
                Err(Cause::Unsupported.quoting(&column.name, reason))
            });
        };
        let unit = match (stated, centre) {
            (Some(unit), _) => unit,
            (None, Centre::Cartesian(_)) => RadiusUnit::Radians,
            (None, Centre::Angles(_, Some(unit))) if !self.has(&AXES) => unit.into(),
            (None, Centre::Angles(..)) => {
                return Err(Cause::Conflict.error(
                    "beside these centres the radius has no clear unit; name it `radius_deg` or \
                     `radius_rad`",
                ));
            }
        };
        Ok(Some((index, unit)))
    }

    fn header(&self, asked: Option<&str>) -> Result<Header> {
        let choice = Choice { noun: "column", headings: &self.columns, asked, preferred: None };
        let centre = self.centre()?;
        let radius = self.radius(centre, &choice)?;
        let mut warnings = choice.warnings(radius);
        warnings.extend(self.affixed.then(|| self.affix_warning(centre)));
        let names = self.columns.iter().map(|it| it.name.trim().to_owned()).collect();
        Ok(Header {
            end: self.span.end + 1,
            delimiter: self.delimiter,
            names,
            centre,
            radius,
            warnings,
        })
    }
}

const ANGLES: [Role; 2] = [Role::Longitude, Role::Latitude];
const AXES: [Role; 3] = [Role::X, Role::Y, Role::Z];

fn no_header() -> Error {
    Cause::Missing.error(
        "expected circles as JSON, GeoJSON points, or a table with the header lon,lat[,radius] \
         or x,y,z[,radius]",
    )
}

/// The bytes of each line. Lines are joined where their breaks lie within a quoted field.
fn spans(text: &str) -> impl Iterator<Item = Range<usize>> {
    let end_of_line =
        |start: usize| text[start..].find('\n').map_or(text.len(), |length| start + length);
    let has_odd_quotes = |span: Range<usize>| text[span].matches('"').count() % 2 == 1;
    let mut start = 0;
    std::iter::from_fn(move || {
        let line = (start < text.len()).then(|| start..end_of_line(start))?;
        let (mut end, mut is_open) = (line.end, has_odd_quotes(line.clone()));
        while is_open && end < text.len() && end - start < MAX_LENGTH {
            let next = end + 1..end_of_line(end + 1);
            (end, is_open) = (next.end, !has_odd_quotes(next));
        }
        let is_joined = end > line.end
            && !is_open
            && end - start < MAX_LENGTH
            && DELIMITERS.iter().any(|&delimiter| is_one_row(&text[start..end], delimiter));
        let span = if is_joined { start..end } else { line };
        start = span.end + 1;
        Some(span)
    })
}

impl Header {
    /// The last line before the data that names a centre's columns, since a title may mention
    /// them too. It may be a comment, as NumPy writes it, if no other line does.
    pub(super) fn find(text: &str, radius_column: Option<&str>) -> Result<Self> {
        let mut best: Option<Candidate> = None;
        let filled = spans(text).filter(|span| !text[span.clone()].trim().is_empty());
        for span in filled.take(MAX_PREAMBLE).filter(|span| span.len() < MAX_LENGTH) {
            let line = &text[span.clone()];
            let is_data = best.as_ref().is_some_and(|best| {
                let fields = fields(line, best.delimiter);
                let numbers = fields.iter().filter(|field| parse_local_float(field).is_ok());
                !line.starts_with('#') && numbers.count() > 1
            });
            match Candidate::parse(text, &span) {
                Some(found)
                    if !found.commented || best.as_ref().is_none_or(|best| best.commented) =>
                {
                    best = Some(found)
                }
                None if is_data => break,
                _ => {}
            }
        }
        let best = best.ok_or_else(no_header)?;
        let place = || Place::Line(line_number(text, best.span.start));
        best.header(radius_column).map_err(|error| error.at(place()))
    }

    /// Whether a column is part of the circle.
    pub(super) fn holds_numbers(&self, column: usize) -> bool {
        self.centre.columns().contains(&column)
            || self.radius.is_some_and(|(radius, _)| radius == column)
    }
}
