//! What a file of circles says of each one beside its geometry.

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
