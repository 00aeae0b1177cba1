//! SCRIP grids.

use laguerre_float_front::Mesh;

use super::centres::{Source, stored};
use super::coordinates::stated_unit;
use super::dataset::Dataset;
use super::repeats::{stated_shape, without_repeats};
use super::rows::corner_lists;
use crate::error::Result;

pub(super) fn recognise(file: &Dataset) -> bool {
    file.get("grid_corner_lon").is_some()
}

pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    let corners = [file.require("grid_corner_lon")?, file.require("grid_corner_lat")?];
    let unit = stated_unit(&corners)?;
    notes.push("read the SCRIP grid, with any masked cells".to_owned());
    let centres = file.all(["grid_center_lon", "grid_center_lat"]);
    let mesh = corner_lists(corners, Some("grid_size"), unit, notes)?;
    let mesh = stored(mesh, [centres.map(|axes| Source::Angles(axes, None))]);
    Ok(without_repeats(mesh, stated_shape(file.get("grid_dims")), notes))
}
