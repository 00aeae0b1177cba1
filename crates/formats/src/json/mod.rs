//! JSON syntax, shared by the formats that are built on it.

mod ahead;
mod cursor;
mod object;
mod value;

pub(crate) use cursor::Cursor;
pub(crate) use object::{Member, Object};

/// Whether the text starts as JSON does.
pub(crate) fn recognise(text: &str) -> bool {
    matches!(Cursor::new(text).peek(), Some(b'{' | b'['))
}
