//! Cells and circles, listed as far as is useful.

use laguerre::{CellId, Omissions};

/// How many circles a remark names. The JSON output names them all.
const NAMED: usize = 50;

/// The first few cells, and how many more there are.
pub fn cell_list(cells: &[CellId]) -> String {
    let first = cells.iter().take(8).map(CellId::to_string).collect::<Vec<_>>().join(", ");
    match cells.len() {
        1 => format!("cell {first}"),
        ..=8 => format!("cells {first}"),
        count => format!("cells {first} and {} more", count - 8),
    }
}

/// A line for the duplicates and one for the hidden circles, if there are any.
pub fn omitted(omissions: &Omissions) -> Vec<String> {
    let duplicates =
        omissions.duplicates.iter().map(|[copy, first]| format!("{copy} (repeats {first})"));
    let hidden = omissions.hidden.iter().map(ToString::to_string);
    let lines = [
        listing("Duplicate circles, which get no cell", duplicates, NAMED),
        listing("Circles that others hide, which get no cell", hidden, NAMED),
    ];
    lines.into_iter().flatten().collect()
}

/// A heading with the first few items and how many more there are; `None` if there are none.
pub fn listing(
    heading: &str,
    items: impl ExactSizeIterator<Item = String>,
    most: usize,
) -> Option<String> {
    let more = match items.len() {
        0 => return None,
        count if count <= most => String::new(),
        count => format!(" and {} more", count - most),
    };
    Some(format!("{heading}: {}{more}.", items.take(most).collect::<Vec<_>>().join(", ")))
}
