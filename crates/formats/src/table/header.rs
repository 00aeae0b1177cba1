//! Finds the header of a table of circles, and what its columns mean.

use crate::circles::Unit;
use crate::error::{Cause, Error, Place, Result, excerpt};
use crate::number::parse_local_float;
use crate::text::lines;

/// How far down the header may stand.
const MAX_PREAMBLE: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Longitude,
    Latitude,
    X,
    Y,
    Z,
    Radius,
}

/// The columns that hold a circle's centre.
#[derive(Clone, Copy)]
pub(super) enum Centre {
    Angles([usize; 2], Unit),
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
    pub(super) line: usize,
    /// `None` where spaces separate the columns.
    pub(super) delimiter: Option<u8>,
    pub(super) width: usize,
    pub(super) centre: Centre,
    pub(super) radius: Option<(usize, Unit)>,
}

/// A column's name, such as `Longitude (deg)` or `site_x`, taken apart.
struct Column {
    name: String,
    role: Option<Role>,
    unit: Option<Unit>,
    /// Whether the name holds a word that is neither a role, a unit nor a filler.
    strange: bool,
}

impl Column {
    fn new(name: &str) -> Self {
        let mut column = Self { name: name.to_owned(), role: None, unit: None, strange: false };
        let lower = name.to_lowercase().replace('°', " deg ");
        for word in lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()) {
            let mut role = None;
            match word {
                "lon" | "long" | "lng" | "longitude" | "decimallongitude" => {
                    role = Some(Role::Longitude);
                }
                "lat" | "latitude" | "decimallatitude" => role = Some(Role::Latitude),
                "x" => role = Some(Role::X),
                "y" => role = Some(Role::Y),
                "z" => role = Some(Role::Z),
                "radius" | "radii" | "r" => role = Some(Role::Radius),
                "rad" if lower.trim() == "rad" => role = Some(Role::Radius),
                "deg" | "degree" | "degrees" | "dd" => column.unit = Some(Unit::Degrees),
                "rad" | "radian" | "radians" => column.unit = Some(Unit::Radians),
                "site" | "centre" | "center" | "circle" | "angular" | "decimal" | "in" | "east"
                | "north" | "e" | "n" | "wgs84" => {}
                _ => column.strange = true,
            }
            column.strange |= role.is_some() && column.role.is_some();
            column.role = column.role.or(role);
        }
        column
    }
}

/// A line that names the columns of a centre.
struct Candidate {
    line: usize,
    commented: bool,
    delimiter: Option<u8>,
    columns: Vec<Column>,
}

impl Candidate {
    fn parse(number: usize, line: &str) -> Option<Self> {
        let names = line.trim_start_matches('#');
        [Some(b','), Some(b';'), Some(b'\t'), Some(b'|'), None].into_iter().find_map(|delimiter| {
            let mut columns: Vec<_> =
                fields(names, delimiter).iter().map(|it| Column::new(it)).collect();
            let named = |column: &Column, name| column.name.trim().eq_ignore_ascii_case(name);
            // Beside `g` and `b`, `r` is a colour.
            if ["g", "b"].into_iter().all(|name| columns.iter().any(|it| named(it, name))) {
                columns.iter_mut().filter(|it| named(it, "r")).for_each(|it| it.role = None);
            }
            let commented = names.len() < line.len();
            let candidate = Self { line: number, commented, delimiter, columns };
            (candidate.has(&ANGLES) || candidate.has(&AXES)).then_some(candidate)
        })
    }

    fn with_role(&self, role: Role) -> impl Iterator<Item = (usize, &Column)> {
        let columns = self.columns.iter().enumerate();
        columns.filter(move |(_, column)| column.role == Some(role) && !column.strange)
    }

    fn has(&self, roles: &[Role]) -> bool {
        roles.iter().all(|&role| self.with_role(role).next().is_some())
    }

    fn find(&self, role: Role) -> Result<Option<(usize, Option<Unit>)>> {
        let mut found = self.with_role(role);
        match (found.next(), found.next()) {
            (Some((_, one)), Some((_, other))) => Err(Cause::Conflict.error(format!(
                "the columns {} and {} mean the same; keep one",
                excerpt(&one.name),
                excerpt(&other.name)
            ))),
            (first, _) => Ok(first.map(|(index, column)| (index, column.unit))),
        }
    }

    fn centre(&self) -> Result<Centre> {
        if self.has(&ANGLES)
            && let (Some(lon), Some(lat)) =
                (self.find(Role::Longitude)?, self.find(Role::Latitude)?)
        {
            let [unit, other] = [lon.1, lat.1].map(|unit| unit.unwrap_or(Unit::Degrees));
            if unit != other {
                return Err(Cause::Conflict.error("longitude and latitude are in different units"));
            }
            return Ok(Centre::Angles([lon.0, lat.0], unit));
        }
        let axis = |role| Result::Ok(self.find(role)?.ok_or_else(no_header)?.0);
        Ok(Centre::Cartesian([axis(Role::X)?, axis(Role::Y)?, axis(Role::Z)?]))
    }

    fn radius(&self, centre: Centre) -> Result<Option<(usize, Unit)>> {
        let Some((index, stated)) = self.find(Role::Radius)? else {
            // To pass over `radius_km` would give the diagram of other circles.
            let unclear = |column: &&Column| column.name.to_lowercase().contains("radius");
            return self.columns.iter().find(unclear).map_or(Ok(None), |column| {
                Err(Cause::Unsupported.quoting(&column.name, |it| format!("the column {it} is not understood; give an angle as `radius_deg` or `radius_rad`")))
            });
        };
        let unit = match (stated, centre) {
            (Some(unit), _) => unit,
            (None, Centre::Cartesian(_)) => Unit::Radians,
            (None, Centre::Angles(_, unit)) if !self.has(&AXES) => unit,
            (None, Centre::Angles(..)) => {
                return Err(Cause::Conflict.error(
                    "with both lon, lat and x, y, z the radius has no clear unit; name it \
                     `radius_deg` or `radius_rad`",
                ));
            }
        };
        Ok(Some((index, unit)))
    }

    fn header(&self) -> Result<Header> {
        let centre = self.centre()?;
        let (line, delimiter, width) = (self.line, self.delimiter, self.columns.len());
        Ok(Header { line, delimiter, width, centre, radius: self.radius(centre)? })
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

/// The fields of one line.
pub(super) fn fields(line: &str, delimiter: Option<u8>) -> Vec<String> {
    let Some(delimiter) = delimiter else {
        return line.split_whitespace().map(str::to_owned).collect();
    };
    let record = super::reader(line, delimiter).into_records().next().and_then(|it| it.ok());
    record.iter().flatten().map(str::to_owned).collect()
}

impl Header {
    /// The last line before the data that names a centre's columns, since a title may mention
    /// them too. It may be a comment, as NumPy writes it, if no other line does.
    pub(super) fn find(text: &str) -> Result<Self> {
        let mut best: Option<Candidate> = None;
        let filled = lines(text).filter(|(_, line)| !line.trim().is_empty());
        for (number, line) in filled.take(MAX_PREAMBLE).filter(|(_, line)| line.len() < 1 << 16) {
            if let Some(candidate) = Candidate::parse(number, line) {
                if !candidate.commented || best.as_ref().is_none_or(|best| best.commented) {
                    best = Some(candidate);
                }
            } else if let Some(best) = &best {
                let fields = fields(line, best.delimiter);
                let numbers = fields.iter().filter(|field| parse_local_float(field).is_ok());
                if !line.starts_with('#') && numbers.count() > 1 {
                    break;
                }
            }
        }
        let best = best.ok_or_else(no_header)?;
        best.header().map_err(|error| error.at(Place::Line(best.line)))
    }
}
