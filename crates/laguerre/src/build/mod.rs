//! The diagram of given circles, exact or correctly rounded.

mod area;
mod copies;
mod fixed;
#[cfg(feature = "fuzzing")]
pub mod fuzzing;
mod hidden;
mod inner;
mod merge;
mod normal;
mod rational;
mod reference;
mod round;
mod settle;
mod sites;
mod source;
mod ties;
mod waves;

use std::io::{self, Write};

use laguerre_exact_core::{CellId, par_map};
use laguerre_formats::{CellData, write_diagram};
use serde::Serialize;

pub(crate) use hidden::Hidden;
pub(crate) use inner::Inner;
pub(crate) use reference::{Purpose, Reference};
pub(crate) use sites::Sites;
pub(crate) use source::Source;

use crate::{
    AsCircles, CircleFile, Error, ExactMesh, Map, Mesh, MeshFormat, Property, RadiusUnit, Value,
    write_mesh_with,
};

/// What [`build`] is to give. The default is exact rays with no areas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BuildOptions {
    /// Give the correctly rounded unit vector of each corner.
    pub float: bool,
    /// Give the area of each cell too.
    pub areas: bool,
}

impl BuildOptions {
    /// Exact rays.
    pub const EXACT: Self = Self { float: false, areas: false };
    /// Correctly rounded unit vectors.
    pub const FLOAT: Self = Self { float: true, areas: false };
}

/// The circles that have no cell, numbered from 0 in input order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Omissions {
    /// Each circle that repeats an earlier one, with the first of its kind. Ascending.
    pub duplicates: Vec<[CellId; 2]>,
    /// The circles that others hide, ascending.
    pub hidden: Vec<CellId>,
}

/// A diagram, and how its cells answer to the circles.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Built {
    /// The cells, anticlockwise, in the order of their circles.
    #[serde(skip)]
    pub mesh: Mesh,
    /// The circle of each cell.
    pub circle_of_cell: Vec<CellId>,
    /// The other circles.
    #[serde(flatten)]
    pub omissions: Omissions,
    /// The area of each cell on the unit sphere, if it was asked for.
    #[serde(skip)]
    pub areas: Option<Vec<f64>>,
    /// If float circles had to be made rational: a bound in radians on how far a centre moved,
    /// and on the relative change in the cosine of a radius.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub moved: Option<f64>,
}

impl Built {
    /// Writes the mesh. JSON and GeoJSON also get `circle_of_cell`, `duplicates` and `hidden`.
    pub fn write(&self, out: &mut dyn Write, format: MeshFormat) -> io::Result<()> {
        write_mesh_with(out, self, &self.mesh, format, self.areas.as_deref())
    }

    /// Like [`Self::write`], and each cell gets the properties of its circle; in UGRID and VTU,
    /// its site and radius too, the radius in radians and as it was given.
    /// `file` is what the diagram was built from. A `map` lays GeoJSON out
    /// for drawing, and is an error with any other format.
    /// JSON and GeoJSON begin with the members of `heading`: a struct, a map or `()`.
    ///
    /// ```
    /// use laguerre::{BuildOptions, CircleFile, Map, MeshFormat, Property, Value, build};
    ///
    /// let mut file = CircleFile::from(laguerre::read_circles(b"lon,lat\n0,90\n0,-90\n")?);
    /// let names = ["north", "south"].map(|name| Value::Text(name.into()));
    /// file.properties.push(Property::new("name", names.into()));
    /// let (built, mut out) = (build(&file, BuildOptions::FLOAT)?, Vec::new());
    /// built.write_with(&mut out, &(), &file, MeshFormat::GeoJson, Some(Map::D3))?;
    /// assert!(String::from_utf8(out)?.contains(r#"{"cell":1,"name":"south"}"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_with(
        &self,
        out: &mut dyn Write,
        heading: &impl Serialize,
        file: &CircleFile,
        format: MeshFormat,
        map: Option<Map>,
    ) -> io::Result<()> {
        #[derive(Serialize)]
        struct Members<'a, T> {
            #[serde(flatten)]
            heading: &'a T,
            #[serde(flatten)]
            built: &'a Built,
        }
        let stores_radii = matches!(format, MeshFormat::Ugrid | MeshFormat::Vtu);
        let extended = stores_radii.then(|| with_given_radii(file)).flatten();
        let mut data = CellData::default();
        data.areas = self.areas.as_deref();
        data.circles = Some((extended.as_ref().unwrap_or(file), &self.circle_of_cell));
        write_diagram(out, &Members { heading, built: self }, &self.mesh, format, map, data)
    }
}

/// The file with a property such as `given_radius_deg`, from which its circles can be read back.
/// `None` if the radians say all.
fn with_given_radii(file: &CircleFile) -> Option<CircleFile> {
    let (radii, unit) = file.given_radii().filter(|&(_, unit)| unit != RadiusUnit::Radians)?;
    // Seventeen digits tell any two doubles apart.
    let values = radii.iter().map(|radius| Value::Number(format!("{radius:.16e}"))).collect();
    let mut extended = file.clone();
    extended.properties.insert(0, Property::new(format!("given_radius_{}", unit.as_str()), values));
    Some(extended)
}

/// Builds the Laguerre diagram of circles; with equal radii, the Voronoi diagram of their centres.
///
/// A float centre is a direction, whatever its length. The true corners are then irrational as a
/// rule, so exact output is the diagram of rational circles within [`Built::moved`] of the given
/// ones, and equal radii stay exactly equal. Float output rounds the true corners themselves.
///
/// Pass a [`CircleFile`] to have radii in degrees or metres taken as they were read.
///
/// Lunes and hemispheres get extra vertices along their edges. It is an error if there are not
/// two different circles.
///
/// ```
/// use laguerre::{BuildOptions, CellId, build, read_circles};
///
/// let circles = read_circles(b"lon,lat\n0,90\n0,-20\n120,-20\n240,-20\n77,90\n")?;
/// let built = build(&circles, BuildOptions::FLOAT)?;
/// assert_eq!(built.mesh.cells().len(), 4);
/// assert_eq!(built.omissions.duplicates, [[CellId(4), CellId(0)]]);
/// # Ok::<(), laguerre::Error>(())
/// ```
pub fn build(circles: &impl AsCircles, options: BuildOptions) -> Result<Built, Error> {
    if options.float {
        return Ok(in_floats(Reference::of(circles, Purpose::Round)?, options.areas));
    }
    let (truth, moved) = Reference::of(circles, Purpose::Build)?.made_rational()?;
    let areas = options.areas.then(|| area::of_cells(&truth.diagram, &[], &[]));
    let mesh = Mesh::Exact(ExactMesh::new(truth.diagram.rays(), truth.diagram.into_parts().2));
    Ok(Built { mesh, circle_of_cell: truth.owners, omissions: truth.omissions, areas, moved })
}

/// Rounds the corners, and only then puts the cells in the order of their circles.
fn in_floats(truth: Reference, with_areas: bool) -> Built {
    let (points, rests) = round::vertices(&truth);
    let mut cell_of = vec![None; truth.owners.iter().max().map_or(0, |last| last.index() + 1)];
    for (circle, cell) in truth.owners.iter().zip(truth.diagram.cells().ids()) {
        cell_of[circle.index()] = Some(cell);
    }
    let pairs = (0..).map(CellId).zip(cell_of).filter_map(|it| Some((it.0, it.1?.index())));
    let (circle_of_cell, order): (_, Vec<_>) = pairs.unzip();
    let areas = with_areas.then(|| area::of_cells(&truth.diagram, &points, &rests));
    let areas = areas.map(|areas| par_map(&order, |&cell| areas[cell]));
    drop(rests);
    let mesh = Mesh::Float(merge::float_mesh(truth.diagram, &order, points));
    Built { mesh, circle_of_cell, omissions: truth.omissions, areas, moved: None }
}

/// How well the circles fix their diagram: moving them by a small angle turns a corner by up to
/// about that angle over this. It is the least height of the triangle of poles behind a corner,
/// over the length of a pole, and at most 1. It is an estimate.
pub fn least_height(circles: &impl AsCircles) -> Result<f64, Error> {
    let diagram = Reference::of(circles, Purpose::Build)?.diagram;
    let height = |cells: &[CellId; 3]| {
        let [a, b, c] = cells.map(|cell| diagram.pole(cell));
        let scale = a.denominator().bits().cast_signed() - a.numerator().bits().cast_signed();
        let [first, second] = [b, c].map(|pole| pole.minus(a).to_xyz_scaled(scale));
        let longest = first.length().max(second.length()).max((first - second).length());
        first.cross(second).length() / (longest * a.to_xyz_scaled(scale).length())
    };
    Ok(diagram.corners().iter().map(height).fold(1.0, f64::min))
}
