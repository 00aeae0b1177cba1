//! GeoJSON points as circles.

use std::collections::HashMap;
use std::ops::Range;

use laguerre_float_front::Coordinates;

use super::{each_feature, position};
use crate::circles::{CircleFile, Radii};
use crate::error::{Cause, Place, Result, excerpt};
use crate::heading::Heading;
use crate::json::{Cursor, Object};
use crate::number::parse_float;
use crate::properties::{Sparse, gather};
use crate::radii::Choice;
use crate::{RadiusUnit, ReadOptions, Value, limits};

pub(crate) fn read_circles(root: &Object, options: &ReadOptions) -> Result<CircleFile> {
    let (mut centres, mut features, mut table) = (Vec::new(), Vec::new(), Table::default());
    each_feature(root, |feature| {
        let first = centres.len();
        let mut add = |cursor: &mut Cursor| {
            limits::CIRCLES.check(centres.len() + 1)?;
            limits::push(&mut centres, position(cursor)?)
        };
        match &*feature.kind {
            "Point" => add(&mut feature.coordinates()?)?,
            "MultiPoint" => feature.coordinates()?.list(|cursor, _| add(cursor)).map(drop)?,
            _ => return Err(feature.wrong_kind("Point")),
        }
        limits::push(&mut features, centres.len())?;
        if let Some(properties) = feature.properties {
            let note = |cursor: &mut Cursor, name: &str| {
                table.add(name, cursor, first..centres.len(), options)
            };
            properties.cursor().object(note)?;
        }
        let id = feature.id.filter(|_| options.properties && !table.has("id", first));
        id.map_or(Ok(()), |id| table.add("id", &mut id.cursor(), first..centres.len(), options))
    })?;
    let feature = |circle: usize| Place::Feature(features.partition_point(|&end| end <= circle));
    let (radii, mut warnings) = table.take_radii(centres.len(), options, feature)?;
    let kept = if options.properties { table.columns } else { Vec::new() };
    let properties = gather(kept, centres.len(), &mut warnings)?;
    let mut file = CircleFile::of_sites(Coordinates::Degrees(centres), radii, [None; 2])?;
    (file.properties, file.warnings) = (properties, warnings);
    Ok(file)
}

/// The features' properties, in the order in which they first appear.
#[derive(Default)]
struct Table {
    columns: Vec<Sparse>,
    places: HashMap<String, Option<usize>>,
}

impl Table {
    fn has(&self, name: &str, circle: usize) -> bool {
        let column = self.places.get(name).copied().flatten().map(|place| &self.columns[place]);
        column.and_then(|it| it.values.last()).is_some_and(|it| it.0 >= circle)
    }

    /// Gives the next value to the circles of one feature.
    fn add(
        &mut self,
        name: &str,
        cursor: &mut Cursor,
        circles: Range<usize>,
        options: &ReadOptions,
    ) -> Result<()> {
        if self.has(name, circles.start) {
            return Err(Cause::Conflict.quoting(name, |it| format!("{it} occurs twice")));
        }
        let Some(column) = self.column(name, options) else { return cursor.skip().map(drop) };
        let value = cursor.value()?;
        let mut circles = circles.filter(|_| value != Value::Absent);
        circles.try_for_each(|it| limits::push(&mut column.values, (it, value.clone())))
    }

    /// The column of this name, unless it is of no use.
    fn column(&mut self, name: &str, options: &ReadOptions) -> Option<&mut Sparse> {
        if !self.places.contains_key(name) {
            let heading = Heading::new(name);
            let wanted = options.properties
                || options.radius_column.is_some()
                || heading.suggests_a_size()
                || heading.has_word(&["g", "b"]);
            self.places.insert(name.to_owned(), wanted.then_some(self.columns.len()));
            self.columns.extend(wanted.then(|| Sparse::new(name)));
        }
        self.places[name].map(|place| &mut self.columns[place])
    }

    /// Takes out the radii of `count` circles, if there are any, and gives the warnings.
    fn take_radii(
        &mut self,
        count: usize,
        options: &ReadOptions,
        feature: impl Fn(usize) -> Place,
    ) -> Result<(Option<Radii>, Vec<String>)> {
        let may_serve = |column: &Sparse| {
            let plain = column.name.eq_ignore_ascii_case("radius");
            column.values.iter().any(|it| plain || number(&it.1).is_ok())
        };
        let places: Vec<_> =
            (0..self.columns.len()).filter(|&place| may_serve(&self.columns[place])).collect();
        let headings: Vec<_> =
            places.iter().map(|&it| Heading::new(&self.columns[it].name)).collect();
        let asked = options.radius_column.as_deref();
        let choice =
            Choice { noun: "property", headings: &headings, asked, preferred: Some("radius") };
        let Some((index, unit)) = choice.radii()? else {
            return Ok((None, choice.warnings(None)));
        };
        let Sparse { name, values } = self.columns.remove(places[index]);
        let (unit, mut values) = (unit.unwrap_or(RadiusUnit::Degrees), values.into_iter());
        let radius = |circle: usize| {
            let lacking = || Cause::Conflict.error("give a radius for every point or for none");
            let value = values.next().filter(|it| it.0 == circle).ok_or_else(lacking);
            value.and_then(|it| unit.checked(number(&it.1)?)).map_err(|error| {
                let way_out =
                    format!("if {} is no radius, give `--radius-column none`", excerpt(&name));
                error.with_remark(&way_out).at(feature(circle))
            })
        };
        let radii = (0..count).map(radius).collect::<Result<_>>()?;
        Ok((Some((radii, unit)), choice.warnings(Some((index, unit)))))
    }
}

fn number(value: &Value) -> Result<f64> {
    match value {
        Value::Number(text) | Value::Text(text) | Value::Json(text) => parse_float(text),
        Value::Absent => Ok(f64::NAN),
    }
}
