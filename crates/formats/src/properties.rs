//! What a file of circles says of each one beside its geometry.

use std::collections::HashSet;

use crate::error::Result;
use crate::limits;

/// The most values that are kept, absent ones included.
const MOST_VALUES: usize = 100_000_000;

/// A property of every circle, such as its name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Property {
    /// The column's or the property's name, as the file has it.
    pub name: String,
    /// One value for each circle, in order.
    pub values: Vec<Value>,
}

impl Property {
    /// A property with a value for each circle.
    pub fn new(name: impl Into<String>, values: Vec<Value>) -> Self {
        Self { name: name.into(), values }
    }
}

/// The value of a [`Property`]. Nothing passes through a float, so no digit is lost.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// An empty field, a `null`, or no such member.
    Absent,
    /// Text.
    Text(String),
    /// A number, spelled as JSON spells one.
    Number(String),
    /// `true`, `false`, a list or an object, as JSON on one line.
    Json(String),
}

impl Value {
    /// A word of JSON or a field of a table, as a number if JSON spells one so.
    pub(crate) fn of_word(word: &str) -> Self {
        let starts_well = word.starts_with(|c: char| c == '-' || c.is_ascii_digit());
        let parses = || serde_json::from_str::<serde::de::IgnoredAny>(word).is_ok();
        match starts_well && word.trim() == word && parses() {
            true => Self::Number(word.to_owned()),
            false => Self::Text(word.to_owned()),
        }
    }
}

/// The values that some circles have under one name, each with its circle's number.
pub(crate) struct Sparse {
    pub(crate) name: String,
    pub(crate) values: Vec<(usize, Value)>,
}

impl Sparse {
    pub(crate) fn new(name: &str) -> Self {
        Self { name: name.to_owned(), values: Vec::new() }
    }

    /// Whether it only numbers the circles, as `generators` and pandas do.
    fn is_an_index(&self, count: usize) -> bool {
        let counts = |it: &(usize, Value)| it.1 == Value::Number(it.0.to_string());
        matches!(self.name.as_str(), "" | "cell")
            && (self.values.is_empty() || self.values.len() == count)
            && self.values.iter().all(counts)
    }
}

/// Properties of `count` circles, with names of their own. A warning names any that are left out.
pub(crate) fn gather(
    columns: Vec<Sparse>,
    count: usize,
    warnings: &mut Vec<String>,
) -> Result<Vec<Property>> {
    let mut columns: Vec<_> = columns.into_iter().filter(|it| !it.is_an_index(count)).collect();
    let most = MOST_VALUES / count.max(1);
    if columns.len() > most {
        warnings.push(format!("only the first {most} of {} properties are kept", columns.len()));
        columns.truncate(most);
    }
    let (mut taken, mut properties) = (HashSet::new(), Vec::new());
    for (place, Sparse { name, values: given }) in (1..).zip(columns) {
        let mut name = if name.is_empty() { "unnamed".to_owned() } else { name };
        while !taken.insert(name.clone()) {
            name = format!("{name}_{place}");
        }
        let mut values = limits::reserved(count)?;
        values.resize(count, Value::Absent);
        given.into_iter().for_each(|(circle, value)| values[circle] = value);
        properties.push(Property { name, values });
    }
    Ok(properties)
}
