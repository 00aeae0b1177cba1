//! A mesh's stored centres as circles, with the radii of a variable that has one for each cell.

use super::dataset::{Dataset, Variable};
use crate::circles::{self, CircleFile, Radii};
use crate::error::Result;
use crate::heading::{Heading, Role};
use crate::radii::Choice;
use crate::{AsCircles, MeshFile, RadiusUnit};

pub(super) fn read(root: Dataset) -> Result<CircleFile> {
    let (mesh, file) = super::mesh_of(root)?;
    of_mesh(mesh, &file)
}

/// What [`read`] gives, if that has radii. Most files are spared the copy of their mesh.
pub(super) fn with_radii(mesh: &MeshFile, file: &Dataset) -> Option<CircleFile> {
    file.variables().find(|variable| Heading::new(variable.name()).role == Some(Role::Radius))?;
    of_mesh(mesh.clone(), file).ok().filter(|circles| circles.given_radii().is_some())
}

fn of_mesh(mesh: MeshFile, file: &Dataset) -> Result<CircleFile> {
    let (center, asked) = (file.options.center, file.options.radius_column.clone());
    let centres = circles::centres_of(crate::centre::apply(mesh, center)?)?;
    let variables: Vec<_> = file.variables().filter(|it| it.count() == centres.len()).collect();
    let heading = |variable: &Variable| {
        let mut heading =
            Heading::with_unit(variable.name(), &variable.text("units").unwrap_or_default());
        // Among a model's fields, only an angle is taken for a radius unasked.
        heading.role.take_if(|role| *role == Role::Radius && heading.unit.is_none());
        heading
    };
    let mut headings: Vec<_> = variables.iter().map(heading).collect();
    let asked = asked.as_deref();
    let found = Choice { noun: "variable", headings: &headings, asked, preferred: None }.radii()?;
    let found = found.map(|(index, unit)| (index, unit.unwrap_or(RadiusUnit::Radians)));
    let mut radii = found.map(|(index, unit)| radii_of(&variables[index], unit)).transpose()?;
    if let Some((radians, RadiusUnit::Radians)) = &radii
        && let Some((index, given)) = as_given(&variables, radians)
    {
        radii = Some(given);
        // They are used, so no warning is to name them.
        headings[index] = Heading::new("");
    }
    let mut file = CircleFile::of_sites(centres, radii, [None; 2])?;
    file.warnings =
        Choice { noun: "variable", headings: &headings, asked, preferred: None }.warnings(found);
    Ok(file)
}

fn radii_of(variable: &Variable, unit: RadiusUnit) -> Result<Radii> {
    let checked =
        |(circle, radius)| unit.checked(radius).map_err(|error| error.at(circles::place(circle)));
    let radii: Result<_> = variable.entries()?.into_iter().enumerate().map(checked).collect();
    Ok((radii.map_err(|error| variable.place(error))?, unit))
}

/// The radii that `build` stored in their own unit, and their position. They count only while they
/// round to the `radians`, which someone may have changed since.
fn as_given(variables: &[Variable], radians: &[f64]) -> Option<(usize, Radii)> {
    RadiusUnit::ALL.iter().find_map(|&unit| {
        let name = format!("given_radius_{}", unit.as_str());
        let index = variables.iter().position(|variable| variable.name() == name)?;
        let (given, _) = radii_of(&variables[index], unit).ok()?;
        circles::round_to(&given, unit, radians).then_some((index, (given, unit)))
    })
}
