//! Polyhedral fans in three dimensions.

use laguerre_float_front::{ExactMesh, Mesh};

use super::matrix::{rows, vector};
use super::maximal;
use crate::error::{Cause, Place, Result};
use crate::json::Object;
use crate::json_mesh::{cell, ray};
use crate::limits;
use crate::mesh::{CellsBuilder, unordered, used_rays};
use crate::number::ExactParser;

pub(super) fn read(object: &Object, notes: &mut Vec<String>) -> Result<Mesh> {
    // polymake renumbers the rays, so the two pairs of properties must never be mixed.
    let pair = |rays, cones| object.get(rays).zip(object.get(cones));
    let (rays, cones) =
        pair("RAYS", "MAXIMAL_CONES").or(pair("INPUT_RAYS", "INPUT_CONES")).ok_or_else(|| {
            Cause::Missing
                .error("the fan needs RAYS and MAXIMAL_CONES, or INPUT_RAYS and INPUT_CONES")
        })?;
    // The lengths may count a closing `{"cols": n}`.
    limits::CELLS.check(cones.length.saturating_sub(1))?;
    limits::VERTICES.check(rays.length.saturating_sub(1))?;
    let mut numbers = ExactParser::default();
    for lines in ["LINEALITY_SPACE", "INPUT_LINEALITY"].iter().filter_map(|key| object.get(key)) {
        rows(lines, in_space, |cursor, _| match ray(&vector(cursor, in_space, &mut numbers)?) {
            Err(_) => Ok(()),
            Ok(_) => Err(Cause::NoCells
                .error("the cones contain a line, so the rays do not give the cells' corners")),
        })?;
    }
    let (mut directions, place) =
        (limits::reserved(rays.length)?, |index| Place::Item("ray".into(), index));
    rows(rays, in_space, |cursor, index| {
        let row = vector(cursor, in_space, &mut numbers).map_err(|error| error.at(place(index)))?;
        directions.push(ray(&row));
        Ok(())
    })?;
    let mut cells = CellsBuilder::default();
    rows(cones, |_| Ok(()), |cursor, _| cell(cursor, directions.len(), &mut cells))?;
    notes.push(format!("read the polymake fan from {} and {}", rays.key, cones.key));
    let mut cells = cells.finish();
    let directions = used_rays(directions, &cells, place)?;
    if cones.key == "INPUT_CONES" {
        let listed = cells.len();
        cells = maximal::cones(&directions, &cells);
        if let dropped @ 1.. = listed - cells.len() {
            notes.push(format!(
                "dropped {dropped} of {listed} cones as not maximal, and numbered the rest from 0"
            ));
        }
    }
    Ok(unordered(Mesh::Exact(ExactMesh::new(directions, cells))))
}

fn in_space(columns: usize) -> Result<()> {
    match columns {
        0 | 3 => Ok(()),
        other => Err(Cause::Unsupported
            .error(format!("the fan lies in {other} dimensions, not 3"))
            .with_value(other)),
    }
}
