//! A mesh's stored centres as circles, with the radii of a variable that has one for each cell.

use super::dataset::Dataset;
use crate::circles::{self, CircleFile, Circles, Unit};
use crate::error::Result;
use crate::heading::{Heading, Role};
use crate::radii::{Choice, Scale};

pub(super) fn read(root: Dataset) -> Result<CircleFile> {
    let (center, asked) = (root.options.center, root.options.radius_column.clone());
    let (mesh, file) = super::mesh_of(root)?;
    let centres = circles::centres_of(crate::centre::apply(mesh, center)?)?;
    let variables: Vec<_> = file.variables().filter(|it| it.count() == centres.len()).collect();
    let heading = |variable: &super::dataset::Variable| {
        let mut heading =
            Heading::with_unit(variable.name(), &variable.text("units").unwrap_or_default());
        // Among a model's fields, only an angle is taken for a radius unasked.
        heading.role.take_if(|role| *role == Role::Radius && heading.unit.is_none());
        heading
    };
    let headings: Vec<_> = variables.iter().map(heading).collect();
    let choice =
        Choice { noun: "variable", headings: &headings, asked: asked.as_deref(), preferred: None };
    let found = choice.radii()?.map(|it| (it.0, it.1.unwrap_or(Scale::Angle(Unit::Radians))));
    let radii = found.map(|(index, scale)| {
        let values = variables[index].entries()?.into_iter().enumerate();
        let radius =
            |(circle, value)| scale.radius(value).map_err(|it| it.at(circles::place(circle)));
        values.map(radius).collect::<Result<_>>().map_err(|error| variables[index].place(error))
    });
    let circles = Circles::Sites { centres, radii: radii.transpose()? };
    Ok(CircleFile { warnings: choice.warnings(found), ..circles.into() })
}
