//! Finds the header of a table of circles, and what its columns mean.

use crate::RadiusUnit;
use crate::circles::Unit;
use crate::error::{Cause, Error, Place, Result, excerpt};
use crate::heading::{Heading, Role};
use crate::number::parse_local_float;
use crate::radii::Choice;
use crate::text::lines;

/// How far down the header may stand.
const MAX_PREAMBLE: usize = 1000;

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
    pub(super) line: usize,
    /// `None` where spaces separate the columns.
    pub(super) delimiter: Option<u8>,
    pub(super) names: Vec<String>,
    pub(super) centre: Centre,
    pub(super) radius: Option<(usize, RadiusUnit)>,
    pub(super) warnings: Vec<String>,
}

/// A line that names the columns of a centre.
struct Candidate {
    line: usize,
    commented: bool,
    delimiter: Option<u8>,
    columns: Vec<Heading>,
}

impl Candidate {
    fn parse(number: usize, line: &str) -> Option<Self> {
        let names = line.trim_start_matches('#');
        [Some(b','), Some(b';'), Some(b'\t'), Some(b'|'), None].into_iter().find_map(|delimiter| {
            let columns = fields(names, delimiter).iter().map(|it| Heading::new(it)).collect();
            let commented = names.len() < line.len();
            let mut candidate = Self { line: number, commented, delimiter, columns };
            candidate.keep_one_spelling();
            (candidate.has(&ANGLES) || candidate.has(&AXES)).then_some(candidate)
        })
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
        let warnings = choice.warnings(radius);
        let names = self.columns.iter().map(|it| it.name.trim().to_owned()).collect();
        Ok(Header { line: self.line, delimiter: self.delimiter, names, centre, radius, warnings })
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
    pub(super) fn find(text: &str, radius_column: Option<&str>) -> Result<Self> {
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
        best.header(radius_column).map_err(|error| error.at(Place::Line(best.line)))
    }
}
