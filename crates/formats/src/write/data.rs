//! What is written beside the cells.

use std::borrow::Cow;
use std::io;

use laguerre_exact_core::CellId;
use laguerre_float_front::Coordinates;

use super::circles::Sites;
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

/// The circle of each cell, in floats.
pub(super) struct CellSites<'a> {
    pub(super) circles: &'a [CellId],
    pub(super) centres: Coordinates,
    pub(super) radii: Option<Vec<f64>>,
}

impl<'a> CellData<'a> {
    /// The circles must have been checked, by [`Self::checked_properties`].
    pub(super) fn sites(&self) -> io::Result<Option<CellSites<'a>>> {
        fn of_cells<T: Copy>(all: &[T], circles: &[CellId]) -> Vec<T> {
            circles.iter().map(|circle| all[circle.index()]).collect()
        }
        let Some((file, circles)) = self.circles else { return Ok(None) };
        let Sites { centres, radii } = Sites::of(&file.circles)?;
        let centres = match &*centres {
            Coordinates::Cartesian(all) => Coordinates::Cartesian(of_cells(all, circles)),
            all => Coordinates::Degrees(of_cells(&all.to_degrees(), circles)),
        };
        Ok(Some(CellSites { circles, centres, radii: radii.map(|all| of_cells(&all, circles)) }))
    }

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
