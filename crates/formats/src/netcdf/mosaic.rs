//! The mosaics of FV3 and MOM, which name a file for each tile.

use std::collections::HashSet;
use std::path::Path;

use laguerre_float_front::{Coordinates, FloatMesh, Mesh};
use netcdf_reader::{NcFile, NcMetadataMode, NcOpenOptions};

use super::choice::choose;
use super::dataset::{Dataset, Variable};
use super::fv3;
use crate::ReadOptions;
use crate::companion::{Companion, no_path};
use crate::error::{Cause, Result};
use crate::mesh::CellsBuilder;

/// The characters of all the names of tiles together.
const MAX_NAMES: usize = 1 << 20;
const CUBE_FACES: usize = 6;

pub(super) fn recognise(file: &Dataset) -> bool {
    ["gridfiles", "atm_mosaic_file", "ocn_mosaic_file"].iter().any(|name| file.get(name).is_some())
        || fv3::recognise(file)
}

/// Reads the tiles of a mosaic in its order, or else the one tile that the file is.
pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    if fv3::recognise(file) || !recognise(file) {
        choose(file, &["tile"], notes)?;
        return fv3::read(file, notes);
    }
    let list = file.get("gridfiles").ok_or_else(|| {
        Cause::Unsupported.error(
            "this is a coupler's list of mosaics; give the one that its variable atm_mosaic_file, \
             ocn_mosaic_file or lnd_mosaic_file names",
        )
    })?;
    let path = file.options.path.as_deref().ok_or_else(|| no_path("the files of its tiles"))?;
    let mut names = strings(list, path)?;
    if file.options.grid.is_some() {
        let tiles = strings(file.require("gridtiles")?, path)?;
        let tiles: Vec<_> = tiles.iter().take(names.len()).map(String::as_str).collect();
        names = vec![names.swap_remove(choose(file, &tiles, notes)?)];
    }
    let (mut tiles, mut seen, mut cube) = (Tiles::default(), HashSet::new(), true);
    for name in &names {
        if cube && seen.len() == CUBE_FACES {
            notes.push("left out the nests after the cube's six tiles; --grid chooses one".into());
            break;
        }
        let tile = Companion::beside(path, name)?;
        if !seen.insert(tile.label.clone()) {
            return Err(list.error(Cause::Conflict, format!("it lists {} twice", tile.label)));
        }
        cube &= tiles.add(&tile.bytes, notes).map_err(|error| tile.place(error))?;
    }
    notes.push(match seen.len() {
        1 => "read one tile of the mosaic".to_owned(),
        count => format!("read {count} tiles, in the order of the mosaic"),
    });
    tiles.finish()
}

/// The rows of a variable of text, of which there is at least one. A [`Dataset`] gives only
/// numbers, so they come from the file at `path`.
fn strings(variable: Variable, path: &Path) -> Result<Vec<String>> {
    let fault = || variable.error(Cause::Malformed, "expected a short list of names");
    if variable.count() > MAX_NAMES || !path.is_file() {
        return Err(fault());
    }
    let options = NcOpenOptions { metadata_mode: NcMetadataMode::Lossy, ..Default::default() };
    let file = NcFile::from_bytes_with_options(&std::fs::read(path)?, options);
    let rows =
        file.and_then(|it| it.read_variable_as_strings(variable.name())).map_err(|_| fault())?;
    let name = |row: &String| row.split('\0').next().unwrap_or_default().trim().to_owned();
    let names: Vec<_> = rows.iter().map(name).collect();
    if names.is_empty() || names.iter().any(String::is_empty) { Err(fault()) } else { Ok(names) }
}

/// The tiles read so far, as one mesh whose tiles each have their own vertices.
#[derive(Default)]
struct Tiles {
    /// All but the cells.
    mesh: Option<FloatMesh>,
    cells: CellsBuilder,
}

impl Tiles {
    /// Adds the tile in a file, and says whether it is a face of a cubed sphere.
    fn add(&mut self, bytes: &[u8], notes: &mut Vec<String>) -> Result<bool> {
        if !super::recognise(bytes) {
            return Err(Cause::Unsupported.error("the tile is not a NetCDF file"));
        }
        let (file, mut own) =
            (Dataset::open(super::copied(bytes)?, &ReadOptions::default())?, Vec::new());
        let Mesh::Float(tile) = fv3::read(&file, &mut own)? else { unreachable!("it has floats") };
        file.check_complete()?;
        own.retain(|note| !notes.contains(note));
        notes.extend(own);

        let first = self.mesh.as_ref().map_or(0, |mesh| mesh.coordinates.len());
        for cell in tile.cells.iter() {
            for vertex in cell {
                self.cells.corner(first + vertex.index(), first + tile.coordinates.len())?;
            }
            self.cells.close()?;
        }
        match &mut self.mesh {
            None => self.mesh = Some(tile),
            Some(mesh) => {
                append(&mut mesh.coordinates, tile.coordinates)?;
                mesh.centres = mesh
                    .centres
                    .take()
                    .zip(tile.centres)
                    .and_then(|(mut all, more)| append(&mut all, more).ok().map(|()| all));
                mesh.rounding = mesh.rounding.into_iter().chain(tile.rounding).reduce(f64::max);
            }
        }
        Ok(file.get("tile").is_some_and(fv3::is_cube))
    }

    fn finish(self) -> Result<Mesh> {
        let mut mesh = self.mesh.ok_or_else(|| Cause::NoCells.error("the mosaic has no tiles"))?;
        mesh.cells = self.cells.finish();
        Ok(Mesh::Float(mesh))
    }
}

fn append(all: &mut Coordinates, more: Coordinates) -> Result<()> {
    use Coordinates::{Degrees, Planar, Radians};
    match (all, more) {
        (Degrees(all), Degrees(more))
        | (Radians(all), Radians(more))
        | (Planar(all), Planar(more)) => {
            all.extend(more);
            Ok(())
        }
        _ => Err(Cause::Conflict.error("its unit differs from that of the first tile")),
    }
}
