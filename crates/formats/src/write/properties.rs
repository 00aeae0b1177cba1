//! Writes what the user's file says of each site, beside its cell.

use std::collections::HashSet;
use std::io;

use serde::de::IgnoredAny;

use super::sink::{Sink, invalid};
use crate::{Property, Value};

/// The `properties` of GeoJSON features: `cell`, `area`, and then the user's own.
pub(crate) struct FeatureProperties<'a> {
    areas: Option<&'a [f64]>,
    properties: &'a [Property],
    names: Vec<String>,
}

impl<'a> FeatureProperties<'a> {
    /// It is an error unless the areas and each property have a value for each of the cells.
    pub(crate) fn new(
        cells: usize,
        areas: Option<&'a [f64]>,
        properties: &'a [Property],
    ) -> io::Result<Self> {
        check(cells, areas, properties)?;
        let names = distinct_names(properties, &["cell", "area"], str::to_owned);
        Ok(Self { areas, properties, names })
    }

    /// Writes one cell's object, from brace to brace.
    pub(crate) fn write(&self, sink: &mut Sink, cell: usize) -> io::Result<()> {
        sink.text(r#"{"cell":"#)?;
        sink.whole(cell)?;
        if let Some(areas) = self.areas {
            sink.text(r#","area":"#)?;
            sink.float(areas[cell])?;
        }
        for (name, property) in self.names.iter().zip(self.properties) {
            sink.text(",")?;
            sink.string(name)?;
            sink.text(":")?;
            json_value(sink, &property.values[cell])?;
        }
        sink.text("}")
    }
}

/// Writes a JSON object with a list of values under each name.
pub(super) fn json_columns(sink: &mut Sink, properties: &[Property]) -> io::Result<()> {
    let names = distinct_names(properties, &[], str::to_owned);
    sink.text("{")?;
    sink.joined(",", names.iter().zip(properties), |sink, (name, property)| {
        sink.string(name)?;
        sink.text(":")?;
        sink.list(&property.values, json_value)
    })?;
    sink.text("}")
}

fn json_value(sink: &mut Sink, value: &Value) -> io::Result<()> {
    match value {
        Value::Absent => sink.text("null"),
        Value::Text(text) => sink.string(text),
        Value::Number(json) | Value::Json(json) => sink.text(json),
    }
}

/// Refuses lists of another length than `count`, and values that would break the JSON round them.
pub(super) fn check(
    count: usize,
    areas: Option<&[f64]>,
    properties: &[Property],
) -> io::Result<()> {
    if areas.is_some_and(|areas| areas.len() != count) {
        return Err(invalid("there must be one area for each cell"));
    }
    let is_sound = |value: &Value| match value {
        Value::Absent | Value::Text(_) => true,
        Value::Number(json) | Value::Json(json) => {
            !json.contains(['\n', '\r']) && serde_json::from_str::<IgnoredAny>(json).is_ok()
        }
    };
    for Property { name, values } in properties {
        if values.len() != count {
            let length = values.len();
            return Err(invalid(&format!("the property {name:?} has {length} values for {count}")));
        }
        if let Some(row) = values.iter().position(|value| !is_sound(value)) {
            return Err(invalid(&format!(
                "value {row} of the property {name:?} is not JSON on one line"
            )));
        }
    }
    Ok(())
}

/// A name for each property, as `spell` lets the format spell it. One that is in `ours`, in any case
/// since a GIS ignores that, gets `site_` in front. One that is still taken gets a number behind.
pub(super) fn distinct_names(
    properties: &[Property],
    ours: &[&str],
    spell: fn(&str) -> String,
) -> Vec<String> {
    let is_ours = |name: &str| ours.iter().any(|it| it.eq_ignore_ascii_case(name));
    let given: HashSet<&str> = properties.iter().map(|it| &*it.name).collect();
    let mut taken = HashSet::new();
    let name = |property: &Property| {
        let spelt = spell(&property.name);
        let stem = if is_ours(&spelt) { format!("site_{spelt}") } else { spelt };
        let (mut name, mut copy) = (stem.clone(), 1);
        while (name != property.name && given.contains(&*name)) || !taken.insert(name.clone()) {
            copy += 1;
            name = format!("{stem}_{copy}");
        }
        name
    };
    properties.iter().map(name).collect()
}
