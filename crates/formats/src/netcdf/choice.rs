//! Which grid is read, of several that a file holds.

use super::dataset::Dataset;
use super::groups::listing;
use crate::error::{Cause, Result, escaped};

/// The position of the name that the options ask for, or else 0. There must be a name.
pub(super) fn choose(file: &Dataset, names: &[&str], notes: &mut Vec<String>) -> Result<usize> {
    let chosen = match &file.options.grid {
        None => 0,
        Some(asked) => names.iter().position(|name| name == asked).ok_or_else(|| {
            let all = listing(names.iter());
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
    let others = listing(names[..chosen].iter().chain(&names[chosen + 1..]));
    (names.len() > 1).then(|| format!("--grid chooses another: {others}"))
}
