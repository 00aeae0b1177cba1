//! Which grid is read, of several that a file holds.

use super::dataset::Dataset;
use crate::error::{Cause, Result, escaped};

/// A message lists no more names than this.
const MOST_LISTED: usize = 12;

fn listed<'a>(names: impl Iterator<Item = &'a &'a str>) -> String {
    let mut shown: Vec<_> = names.take(MOST_LISTED + 1).map(|name| escaped(name, 24)).collect();
    if let Some(last) = shown.get_mut(MOST_LISTED) {
        *last = "...".to_owned();
    }
    shown.join(", ")
}

/// The position of the name that the options ask for, or else 0. There must be a name.
pub(super) fn choose(file: &Dataset, names: &[&str], notes: &mut Vec<String>) -> Result<usize> {
    let chosen = match &file.options.grid {
        None => 0,
        Some(asked) => names.iter().position(|name| name == asked).ok_or_else(|| {
            let all = listed(names.iter());
            Cause::Missing.quoting(asked, |it| format!("there is no grid {it}; the file has {all}"))
        })?,
    };
    if let Some(others) = others(names, chosen) {
        notes.push(format!("chose the grid {}; {others}", escaped(names[chosen], 48)));
    }
    Ok(chosen)
}

/// The offer of the grids that were not chosen, if there are any.
pub(super) fn others(names: &[&str], chosen: usize) -> Option<String> {
    let others = listed(names[..chosen].iter().chain(&names[chosen + 1..]));
    (names.len() > 1).then(|| format!("--grid chooses another: {others}"))
}
