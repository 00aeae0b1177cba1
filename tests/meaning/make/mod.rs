//! Meshes whose corners say little about where their cells are, with circles to audit them by.

mod choose;
mod edit;
mod lunes;
mod part;
mod sites;

use std::fmt;

use laguerre::exact::{Cells, Ray, Vector, Xyz};
use laguerre::float::{Coordinates, FloatMesh};
use laguerre::{Circles, ExactMesh, Mesh, MeshFormat, write_mesh};
use laguerre_oracle::{BuildOptions, build};

pub use choose::Choose;
use choose::turned;
use sites::Sites;

const RADII: [f64; 8] = [1e-9, 1e-12, 1e-6, 1e-4, 1e-3, 1e-2, 0.1, 0.3];

/// A mesh that is easy to edit.
pub struct Sketch {
    pub points: Vec<Xyz>,
    pub cells: Vec<Vec<usize>>,
}

/// What `check` and `audit` are asked. It prints as the files that they read.
pub struct Case {
    pub family: &'static str,
    pub sites: Sites,
    pub sketch: Sketch,
    /// The circle of each cell.
    pub owners: Vec<usize>,
    /// `None` for the default.
    pub radius: Option<f64>,
    /// Whether the mesh is what `build --float` gave, or a part of that.
    pub unmoved: bool,
    /// Whether it is asked about as part of the sphere.
    pub partial: bool,
    /// Whether the vertices are handed over as exact rays, in the same directions.
    exact: bool,
}

impl Case {
    /// `None` if the circles came out all the same.
    pub fn new(dice: &mut impl Choose) -> Option<Self> {
        let radius = dice.one_in(2).then(|| dice.pick(&RADII));
        let edits = dice.pick(&[0, 0, 1, 1, 2, 4]);
        let exact = radius.is_some() && dice.one_in(6);
        // Near an axis, floats can hold far smaller offsets than elsewhere.
        let turn = dice.one_in(2).then(|| (dice.direction(), 3.0 * dice.fraction()));
        let orient = |points: &mut [Xyz]| {
            let Some((axis, angle)) = turn else { return };
            points.iter_mut().for_each(|point| *point = turned(*point, axis, angle));
        };
        let drawn = dice.one_in(4);
        let (family, sites, mut sketch, owners) = if drawn {
            let (mut sites, mut sketch) = lunes::lunes(dice);
            orient(&mut sites.centres);
            orient(&mut sketch.points);
            let owners = (0..sketch.cells.len()).collect();
            ("lunes", sites, sketch, owners)
        } else {
            let (family, mut sites) = sites::sites(dice);
            orient(&mut sites.centres);
            let (sketch, owners) = diagram(&sites)?;
            (family, sites, sketch, owners)
        };
        (0..edits).for_each(|_| edit::edit(dice, &mut sketch, radius.unwrap_or(1e-9)));
        let unmoved = !drawn && edits == 0;
        Some(Self { family, sites, sketch, owners, radius, unmoved, partial: false, exact })
    }

    pub fn circles(&self) -> Circles {
        circles(&self.sites)
    }

    pub fn mesh(&self) -> Mesh {
        let narrow = |ring: &Vec<usize>| ring.iter().map(|&vertex| vertex as u32).collect();
        let cells = Cells::from_lists::<Vec<_>>(self.sketch.cells.iter().map(narrow));
        if !self.exact {
            return Mesh::Float(FloatMesh::new(cartesian(&self.sketch.points), cells));
        }
        let ray = |point: &Xyz| Ray::new(Vector::from_xyz_scaled(*point, 1074).primitive());
        let rays = self.sketch.points.iter().map(|point| ray(point).expect("no vertex is zero"));
        Mesh::Exact(ExactMesh::new(rays.collect(), cells))
    }
}

fn cartesian(points: &[Xyz]) -> Coordinates {
    Coordinates::Cartesian(points.iter().map(|point| point.0).collect())
}

fn circles(sites: &Sites) -> Circles {
    Circles::Sites { centres: cartesian(&sites.centres), radii: Some(sites.radii.clone()) }
}

/// The output of `build --float`, and the circle of each cell.
fn diagram(sites: &Sites) -> Option<(Sketch, Vec<usize>)> {
    let built = build(&circles(sites), BuildOptions::FLOAT).ok()?;
    let Mesh::Float(FloatMesh { coordinates: Coordinates::Cartesian(points), cells, .. }) =
        built.mesh
    else {
        panic!("a float diagram has Cartesian vertices");
    };
    let cells = cells.iter().map(|ring| ring.iter().map(|it| it.index()).collect()).collect();
    let owners = built.circle_of_cell.iter().map(|circle| circle.index()).collect();
    Some((Sketch { points: points.into_iter().map(Xyz).collect(), cells }, owners))
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut mesh = Vec::new();
        write_mesh(&mut mesh, &self.mesh(), MeshFormat::Json, None).map_err(|_| fmt::Error)?;
        let centres: Vec<_> = self.sites.centres.iter().map(|centre| centre.0).collect();
        writeln!(out, "{}, within {:?}, partial: {}", self.family, self.radius, self.partial)?;
        writeln!(out, "mesh: {}", String::from_utf8_lossy(&mesh).trim())?;
        write!(out, r#"circles: {{"sites": {centres:?}, "radii": {:?}}}"#, self.sites.radii)
    }
}
