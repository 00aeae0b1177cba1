//! What is written beside the cells.

use std::borrow::Cow;
use std::io;

use laguerre_exact_core::CellId;

use super::properties::check;
use super::sink::invalid;
use crate::{CircleFile, Property};

/// What [`write_diagram`](crate::write_diagram) writes beside the cells. The default is nothing.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct CellData<'a> {
    /// The area of each cell on the unit sphere.
    pub areas: Option<&'a [f64]>,
    /// Circles with their properties, and the circle of each cell.
    pub circles: Option<(&'a CircleFile, &'a [CellId])>,
}

impl<'a> CellData<'a> {
    /// The properties, with a value for each cell. It is an error if any list does not fit.
    pub(super) fn checked_properties(&self, cells: usize) -> io::Result<Cow<'a, [Property]>> {
        check(cells, self.areas, &[])?;
        let Some((file, owners)) = self.circles else { return Ok(Cow::default()) };
        let count = file.circles.len();
        if owners.len() != cells || owners.iter().any(|circle| circle.index() >= count) {
            return Err(invalid("each cell must belong to one of the circles"));
        }
        check(count, None, &file.properties)?;
        if owners.iter().map(|circle| circle.index()).eq(0..count) {
            return Ok(Cow::Borrowed(&file.properties));
        }
        let of_cells = |property: &Property| {
            let values = owners.iter().map(|circle| property.values[circle.index()].clone());
            Property::new(&property.name, values.collect())
        };
        Ok(file.properties.iter().map(of_cells).collect())
    }
}
