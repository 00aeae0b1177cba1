//! Finds the members of a JSON object, so that they can be sized first and read in any order.

use std::borrow::Cow;

use super::Cursor;
use crate::error::{Cause, Place, Result};
use crate::limits;
use crate::number::parse_float;

/// Where the value of a key stands.
#[derive(Clone, Copy)]
pub(crate) struct Member<'a> {
    pub(crate) key: &'static str,
    /// The number of items, if the value is a list.
    pub(crate) length: usize,
    start: Cursor<'a>,
}

impl<'a> Member<'a> {
    pub(crate) fn cursor(&self) -> Cursor<'a> {
        self.start
    }

    pub(crate) fn is_list(&self) -> bool {
        self.cursor().peek() == Some(b'[')
    }

    /// Reads each item of a list. An error gains the `place` of its item.
    pub(crate) fn collect<T>(
        &self,
        place: fn(usize) -> Place,
        mut read: impl FnMut(&mut Cursor<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = limits::reserved(self.length)?;
        self.cursor().list(|cursor, index| {
            items.push(read(cursor).map_err(|error| error.at(place(index)))?);
            Ok(())
        })?;
        Ok(items)
    }

    /// Like [`Self::collect`], on all threads. Where `quick` fails, `read` goes on from there.
    pub(crate) fn collect_long<T: Send>(
        &self,
        place: fn(usize) -> Place,
        quick: impl Fn(&mut Cursor<'a>) -> Result<T> + Sync,
        mut read: impl FnMut(&mut Cursor<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = limits::reserved(self.length)?;
        self.cursor().long_list(
            &mut items,
            |cursor, piece: &mut Vec<T>| quick(cursor).map(|item| piece.push(item)),
            |items, mut piece| {
                items.append(&mut piece);
                Ok(())
            },
            |items, cursor, index| {
                read(cursor).map(|item| items.push(item)).map_err(|error| error.at(place(index)))
            },
        )?;
        Ok(items)
    }

    /// A list of lists of `N` floats.
    pub(crate) fn float_rows<const N: usize>(
        &self,
        place: fn(usize) -> Place,
    ) -> Result<Vec<[f64; N]>> {
        let row = |cursor: &mut Cursor| {
            let plain = cursor.plain_tuple(|text| parse_float(text).ok());
            plain.map_or_else(|| cursor.tuple([0.0; N], Cursor::float), Ok)
        };
        self.collect_long(place, row, row)
    }
}

/// The members of an object that a reader asked for. A `null` counts as absent.
pub(crate) struct Object<'a> {
    members: Vec<Member<'a>>,
    /// The lists under keys that no reader asked for.
    other_lists: Vec<(String, Member<'a>)>,
}

impl<'a> Object<'a> {
    /// Passes over an object, noting where the wanted keys are. None may occur twice.
    pub(crate) fn scan(cursor: &mut Cursor<'a>, wanted: &[&[&'static str]]) -> Result<Self> {
        let (mut members, mut other_lists) = (Vec::<Member>::new(), Vec::new());
        cursor.object(|cursor, key| {
            let start = *cursor;
            let length = cursor.skip_long()?;
            if let Some(&key) = wanted.iter().copied().flatten().find(|&&known| known == key) {
                if members.iter().any(|member| member.key == key) {
                    return Err(Cause::Conflict.error(format!("the key \"{key}\" occurs twice")));
                }
                members.push(Member { key, length, start });
            } else if { start }.peek() == Some(b'[') {
                other_lists.push((key.to_owned(), Member { key: "", length, start }));
            }
            Ok(())
        })?;
        members.retain(|member| member.cursor().peek() != Some(b'n'));
        Ok(Self { members, other_lists })
    }

    /// The object that makes up a whole file.
    pub(crate) fn document(text: &'a str, wanted: &[&[&'static str]]) -> Result<Self> {
        let mut cursor = Cursor::new(text);
        if cursor.peek() == Some(b'[') {
            // Deep nesting is `too-large` in a list too.
            { cursor }.skip()?;
        }
        let object = Self::scan(&mut cursor, wanted)?;
        match cursor.peek() {
            None => Ok(object),
            Some(_) => Err(cursor.expected("the end of the file after one JSON object")),
        }
    }

    pub(crate) fn get(&self, key: &str) -> Option<Member<'a>> {
        self.members.iter().find(|member| member.key == key).copied()
    }

    /// The lists under keys that were not asked for.
    pub(crate) fn other_lists(&self) -> impl Iterator<Item = (&str, Member<'a>)> {
        self.other_lists.iter().map(|(key, list)| (key.as_str(), *list))
    }

    /// The value of a key, if it is a string.
    pub(crate) fn text(&self, key: &str) -> Option<Cow<'a, str>> {
        let mut cursor = self.get(key)?.cursor();
        (cursor.peek() == Some(b'"')).then(|| cursor.string().ok())?
    }

    /// The one member that has any of these keys.
    pub(crate) fn one_of(&self, keys: &[&str]) -> Result<Member<'a>> {
        let mut present = keys.iter().filter_map(|key| self.get(key));
        match (present.next(), present.next()) {
            (Some(member), None) => Ok(member),
            (Some(one), Some(other)) => Err(Cause::Conflict
                .error(format!("both \"{}\" and \"{}\" are given; keep one", one.key, other.key))),
            (None, _) => {
                Err(Cause::Missing.error(format!("expected one of the keys {}", keys.join(", "))))
            }
        }
    }
}
