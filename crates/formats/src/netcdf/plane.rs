//! How a file says that its mesh lies in a plane, and that the plane is periodic.

use super::dataset::{Dataset, Variable};
use crate::error::{Cause, Error, Result};

/// The spellings of each unit, in the singular and with its symbol first.
const LENGTHS: &[&[&str]] = &[
    &["m", "meter", "metre"],
    &["km", "kilometer", "kilometre"],
    &["cm", "centimeter", "centimetre"],
    &["mm", "millimeter", "millimetre"],
    &["ft", "foot", "feet", "international_foot", "international_feet"],
    &["us_survey_foot", "us_survey_feet"],
    &["yd", "yard"],
    &["mi", "mile"],
    &["nmi", "nautical_mile"],
];

/// The symbol of the unit of length that a variable states.
pub(super) fn length_unit(variable: Variable) -> Option<&'static str> {
    let text = variable.text("units")?.to_ascii_lowercase().replace(' ', "_");
    let singular = text.strip_suffix('s').filter(|rest| rest.len() > 2).unwrap_or(&text);
    LENGTHS.iter().find(|names| names.contains(&singular)).map(|names| names[0])
}

fn is_projected(variable: Variable, axis: &str) -> bool {
    variable.text("standard_name") == Some(format!("projection_{axis}_coordinate"))
}

/// The `x` and `y` of a plane, if that is what these coordinates are. A third must be a height.
pub(super) fn axes<'a>(listed: &[Variable<'a>]) -> Result<Option<[Variable<'a>; 2]>> {
    let projected = |it| is_projected(it, "x") || is_projected(it, "y");
    let angular = |it: Variable| {
        let units = it.text("units").unwrap_or_default().to_ascii_lowercase();
        units.contains("deg") || units.starts_with("rad")
    };
    let vertical = |it: Variable| {
        let name = it.text("standard_name").unwrap_or_default();
        it.text("positive").is_some()
            || ["altitude", "height", "depth"].iter().any(|word| name.contains(word))
    };
    let mut axes = match *listed {
        [x, y] => [x, y],
        [x, y, z] if projected(x) && projected(y) && vertical(z) => [x, y],
        _ => return Ok(None),
    };
    if !axes.iter().all(|&it| length_unit(it).is_some() || projected(it) && !angular(it)) {
        return Ok(None);
    }
    if let [Some(one), Some(other)] = axes.map(length_unit)
        && one != other
    {
        return Err(axes[1].error(Cause::Conflict, "x and y are in different units"));
    }
    let named = |it: Variable, axis| it.name().to_ascii_lowercase().ends_with(axis);
    if is_projected(axes[0], "y") || named(axes[0], 'y') && named(axes[1], 'x') {
        axes.reverse();
    }
    Ok(Some(axes))
}

fn periodic(attribute: &str, value: &str) -> Error {
    let reason = |it| format!("the mesh is periodic ({attribute} is {it}): it lies in no plane");
    Cause::Unsupported.quoting(value, reason)
}

fn truth(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "yes" | "y" | "t" | "true" => Some(true),
        "no" | "n" | "f" | "false" => Some(false),
        _ => None,
    }
}

/// A global attribute that says yes or no, in words or as 1 or 0.
pub(super) fn answer(file: &Dataset, name: &str) -> Option<bool> {
    file.number(name).map(|it| it != 0.0).or_else(|| truth(&file.text(name)?))
}

/// Refuses a mesh that MPAS's global attributes, or LFRic's on a topology, mark as periodic.
pub(super) fn check_not_periodic(file: &Dataset, topology: Option<Variable>) -> Result<()> {
    let is_periodic = answer(file, "is_periodic");
    if is_periodic == Some(true) {
        return Err(periodic("is_periodic", &file.text("is_periodic").unwrap_or("1".into())));
    }
    for name in ["x_period", "y_period"] {
        match file.number(name).filter(|period| period.abs() > 0.0) {
            // A mesh that was cut out of a periodic one may keep its periods.
            Some(_) if is_periodic == Some(false) => {
                file.note("is_periodic says no, so x_period and y_period are not used".to_owned());
            }
            Some(period) => return Err(periodic(name, &period.to_string())),
            None => {}
        }
    }
    for name in ["periodic_x", "periodic_y"] {
        if let Some(topology) = topology
            && let Some(answer) = topology.text(name).filter(|it| truth(it) == Some(true))
        {
            return Err(topology.place(periodic(name, &answer)));
        }
    }
    Ok(())
}
