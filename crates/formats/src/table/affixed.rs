//! Columns of a centre whose names have a prefix or a suffix, such as `stop_lat` and `stop_lon`.

use std::collections::HashMap;

use crate::heading::{Heading, Role};

/// The spellings of each role. They may run into the rest of a name, as in `INTPTLAT`.
const ANGLES: &[(Role, &[&str])] = &[
    (Role::Longitude, &["longitude", "long", "lng", "lon"]),
    (Role::Latitude, &["latitude", "lat"]),
];
/// The spaces ask for a whole word.
const AXES: &[(Role, &[&str])] = &[(Role::X, &[" x "]), (Role::Y, &[" y "]), (Role::Z, &[" z "])];
/// No name of a coordinate is longer, and the search takes the square of the length.
const LONGEST: usize = 100;

/// Each column, with its role, of each set whose names differ only in the role. Angles win over axes.
pub(super) fn roles(columns: &[Heading]) -> Vec<(usize, Role)> {
    let angles = sets(columns, ANGLES);
    if angles.is_empty() { sets(columns, AXES) } else { angles }
}

fn sets(columns: &[Heading], roles: &[(Role, &[&str])]) -> Vec<(usize, Role)> {
    let mut by_affixes: HashMap<_, Vec<_>> = HashMap::new();
    for (column, heading) in
        columns.iter().enumerate().filter(|(_, heading)| heading.name.len() <= LONGEST)
    {
        let name = format!(" {} ", heading.words().join(" "));
        for &(role, spellings) in roles {
            for (start, found) in spellings.iter().flat_map(|spelling| name.match_indices(spelling))
            {
                let affixes = [&name[..start], &name[start + found.len()..]].map(str::to_owned);
                by_affixes.entry(affixes).or_default().push((column, role));
            }
        }
    }
    let is_complete = |set: &Vec<(usize, Role)>| {
        roles.iter().all(|(wanted, _)| set.iter().any(|(_, role)| role == wanted))
    };
    let mut found: Vec<_> = by_affixes.into_values().filter(is_complete).flatten().collect();
    found.sort_by_key(|&(column, role)| (column, role as u8));
    found
}
