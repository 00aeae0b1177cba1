//! SCRIP grids.

use laguerre_float_front::Mesh;

use super::coordinates::stated_unit;
use super::dataset::Dataset;
use super::rows::corner_lists;
use crate::error::Result;

pub(super) fn recognise(file: &Dataset) -> bool {
    file.get("grid_corner_lon").is_some()
}

pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    let corners = [file.require("grid_corner_lon")?, file.require("grid_corner_lat")?];
    let unit = stated_unit(&corners)?;
    notes.push("read the SCRIP grid, with any masked cells".to_owned());
    corner_lists(corners, Some("grid_size"), unit, notes)
}
