//! Which column, property or key holds the radii, in what unit, and which others might have.

use crate::RadiusUnit;
use crate::error::{Cause, Result, excerpt};
use crate::heading::{Heading, Role};
use crate::radius_unit::EARTH;

/// At most this many names stand in one message.
const NAMED: usize = 12;

/// The choice of radii among the names that a file has.
pub(crate) struct Choice<'a> {
    /// What the format calls them, such as "column".
    pub(crate) noun: &'static str,
    pub(crate) headings: &'a [Heading],
    /// The user's `--radius-column`.
    pub(crate) asked: Option<&'a str>,
    /// A name that wins over any other that means a radius.
    pub(crate) preferred: Option<&'static str>,
}

impl Choice<'_> {
    /// The position of the radii, and their unit if their name states one.
    pub(crate) fn radii(&self) -> Result<Option<(usize, Option<RadiusUnit>)>> {
        let found = match self.asked {
            Some(name) => self.named(name)?,
            None => self.by_role()?,
        };
        found.map(|index| Ok((index, stated_unit(&self.headings[index])?))).transpose()
    }

    fn position(&self, test: impl Fn(&Heading) -> bool) -> Option<usize> {
        self.headings.iter().position(test)
    }

    fn named(&self, name: &str) -> Result<Option<usize>> {
        let found = self.position(|it| it.name == name).or(self.position(|it| it.is(name)));
        if found.is_some() || name == "none" {
            return Ok(found);
        }
        let others: Vec<_> = self.headings.iter().take(NAMED).map(|it| excerpt(&it.name)).collect();
        let others = if others.is_empty() { "none".to_owned() } else { others.join(", ") };
        let reason = |it| format!("no {} {it} holds radii; the file offers {others}", self.noun);
        Err(Cause::Missing.quoting(name, reason))
    }

    fn by_role(&self) -> Result<Option<usize>> {
        if let Some(index) = self.preferred.and_then(|name| self.position(|it| it.is(name))) {
            return Ok(Some(index));
        }
        let radii = |it: &(usize, &Heading)| it.1.role == Some(Role::Radius) && !self.is_red(it.1);
        let mut found = self.headings.iter().enumerate().filter(radii);
        match (found.next(), found.next()) {
            (Some((_, one)), Some((_, other))) => Err(Cause::Conflict.error(format!(
                "{} and {} mean the same; keep one, or name one with `--radius-column`",
                excerpt(&one.name),
                excerpt(&other.name)
            ))),
            (first, _) => Ok(first.map(|it| it.0)),
        }
    }

    /// Beside `g` and `b`, `r` is a colour.
    fn is_red(&self, heading: &Heading) -> bool {
        heading.is("r") && ["g", "b"].iter().all(|name| self.position(|it| it.is(name)).is_some())
    }

    /// A sentence for each name that suggests a size and is not `used`, and one for a unit that the
    /// user may not expect.
    pub(crate) fn warnings(&self, used: Option<(usize, RadiusUnit)>) -> Vec<String> {
        let (noun, mut warnings) = (self.noun, Vec::new());
        let outcome = match used.map(|(index, unit)| (&self.headings[index], unit)) {
            Some((heading, unit)) => {
                let name = excerpt(&heading.name);
                let unit = match unit {
                    RadiusUnit::Metres | RadiusUnit::Kilometres => {
                        Some(format!("lengths on an Earth of radius {EARTH} m"))
                    }
                    _ if heading.unit.is_some() || heading.role == Some(Role::Radius) => None,
                    RadiusUnit::Degrees => {
                        Some("degrees; for radians, end its name in `_rad`".to_owned())
                    }
                    RadiusUnit::Radians => {
                        Some("radians; for degrees, end its name in `_deg`".to_owned())
                    }
                };
                warnings.extend(unit.map(|unit| format!("the {noun} {name} is read as {unit}")));
                format!("the radii are those of {name}")
            }
            None if self.asked.is_some() => return warnings,
            None => "all circles are equal. If it holds their angular radii, name it with \
                     `--radius-column`"
                .to_owned(),
        };
        let unused = self.headings.iter().enumerate().filter(|&(index, heading)| {
            used.is_none_or(|it| it.0 != index)
                && heading.suggests_a_size()
                && !self.is_red(heading)
        });
        warnings.extend(unused.take(NAMED).map(|(_, heading)| {
            let name = excerpt(&heading.name);
            format!("the {noun} {name} looks like a radius or a weight, and is not used: {outcome}")
        }));
        warnings
    }
}

fn stated_unit(heading: &Heading) -> Result<Option<RadiusUnit>> {
    let foreign = [
        "mi", "mile", "miles", "nm", "nmi", "ft", "feet", "yd", "cm", "mm", "px", "arcmin",
        "arcsec",
    ];
    Ok(match heading.unit {
        Some(unit) => Some(unit.into()),
        None if heading.has_word(&["km", "kilometres", "kilometers"]) => {
            Some(RadiusUnit::Kilometres)
        }
        None if heading.has_word(&["m", "metres", "meters"]) => Some(RadiusUnit::Metres),
        None if heading.has_word(&foreign) => {
            let reason =
                |it| format!("the unit of {it} is not read; use degrees, radians, km or m");
            return Err(Cause::Unsupported.quoting(&heading.name, reason));
        }
        None => None,
    })
}
