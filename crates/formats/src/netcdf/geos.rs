//! The cubed sphere of GEOS.

use laguerre_float_front::Mesh;

use super::centres::{Source, stored};
use super::coordinates::lon_lat;
use super::dataset::Dataset;
use super::lattice::Lattice;
use crate::error::{Cause, Result};
use crate::limits;
use crate::mesh::CellsBuilder;

pub(super) fn recognise(file: &Dataset) -> bool {
    file.get("corner_lons").is_some()
}

pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    let corners = [file.require("corner_lons")?, file.require("corner_lats")?];
    let [faces, rows, columns] = corners[0].shape()?;
    if rows < 2 || columns < 2 {
        return Err(
            corners[0].error(Cause::Malformed, "a face needs two rows and two columns of corners")
        );
    }
    limits::CELLS.check(faces.saturating_mul(rows - 1).saturating_mul(columns - 1))?;
    notes.push("read the GEOS cubed sphere, face by face and row by row".to_owned());
    let vertices = lon_lat(corners, notes)?;
    let mut cells = CellsBuilder::default();
    let face = Lattice { rows, columns };
    for first in (0..faces).map(|before| before * face.count()) {
        face.add_cells(first, false, &mut cells)?;
    }
    let centres = file.all(["lons", "lats"]).map(|axes| Source::Angles(axes, None));
    Ok(stored(vertices.mesh(cells.finish())?, [centres]))
}
