//! Meshes whose corners say little about where their cells are, with circles to audit them by. Both
//! are the text of a file, in any unit and form.

mod choose;
mod edit;
mod lunes;
mod part;
mod sites;
mod text;

use std::fmt;

use laguerre::exact::Xyz;
use laguerre::float::{Coordinates, FloatMesh};
use laguerre::{CircleFile, Error, Mesh, MeshFile, ReadOptions, read_circles_with, read_mesh};
use laguerre_oracle::{BuildOptions, build};

pub use choose::Choose;
use choose::turned;
use sites::Sites;
use text::{CircleForm, Layout, MeshForm};

const RADII: [f64; 8] = [1e-9, 1e-12, 1e-6, 1e-4, 1e-3, 1e-2, 0.1, 0.3];
const EDITS: [usize; 7] = [0, 0, 0, 1, 1, 2, 4];

/// What the cells are to cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Sphere,
    /// Part of the sphere, and now and then all of it, asked about as a part.
    Part,
    Plane,
}

/// What `check` and `audit` are asked. It prints as the files that they read.
pub struct Case {
    pub family: &'static str,
    pub extent: Extent,
    pub mesh: String,
    pub circles: String,
    radius_column: Option<&'static str>,
    /// The circle of each cell.
    pub owners: Vec<usize>,
    /// `None` for the default.
    pub radius: Option<f64>,
    /// Whether the mesh is what `build --float` gave, or a part of that, in the same numbers.
    pub unmoved: bool,
    /// For a planar mesh, the centre and the height from which the sphere of the circles was seen.
    pub view: Option<([f64; 2], f64)>,
}

/// A mesh that is easy to edit.
pub struct Sketch {
    pub points: Vec<Xyz>,
    pub cells: Vec<Vec<usize>>,
}

/// Circles and cells, before they are written.
struct Draft {
    family: &'static str,
    sites: Sites,
    form: CircleForm,
    sketch: Sketch,
    owners: Vec<usize>,
    is_built: bool,
}

impl Case {
    /// `None` if the circles came out all the same, or no cell is left.
    pub fn new(dice: &mut impl Choose, extent: Extent) -> Option<Self> {
        let mut radius = dice.one_in(2).then(|| dice.pick(&RADII));
        // A part is changed anyway, by its cuts.
        let counts = if extent == Extent::Sphere { &EDITS[1..] } else { &EDITS };
        let edits = dice.pick(counts);
        let mut form = MeshForm::new(dice);
        let mut draft = Draft::new(dice)?;
        (0..edits).for_each(|_| edit::edit(dice, &mut draft.sketch, radius.unwrap_or(1e-9)));
        let mut view = None;
        match extent {
            Extent::Sphere => {}
            Extent::Part => {
                draft.keep_part(dice);
                // The audit of a part refuses cones, so few are spent here.
                form.is_cones &= dice.one_in(4);
            }
            Extent::Plane => {
                draft.keep_front(dice)?;
                let height = dice.pick(&[1.0, 1.0, 1e-7, 3e5]);
                let centre = [1.0, -3.0].map(|way| way * height * dice.pick(&[0.0, 1.0, 1e3, 1e7]));
                (form.layout, view) = (Layout::Planar { centre, height }, Some((centre, height)));
                radius = radius.map(|radius| radius * height);
            }
        }
        if form.is_cones && extent != Extent::Plane {
            draft.add_inner_rays(dice);
        }
        let is_as_built = form.layout == Layout::Cartesian && !form.is_exact && !form.is_cones;
        Some(Self {
            family: draft.family,
            extent,
            mesh: form.text(dice, &draft.sketch),
            circles: draft.form.text(&draft.sites),
            radius_column: draft.form.radius_column(),
            owners: draft.owners,
            radius,
            unmoved: draft.is_built && edits == 0 && is_as_built,
            view,
        })
    }

    /// The mesh as the product reads it.
    pub fn read_mesh(&self) -> Result<MeshFile, Error> {
        read_mesh(self.mesh.as_bytes(), None)
    }

    /// The circles as the product reads them.
    pub fn read_circles(&self) -> Result<CircleFile, Error> {
        read_circles(&self.circles, self.radius_column)
    }
}

fn read_circles(text: &str, radius_column: Option<&str>) -> Result<CircleFile, Error> {
    let mut options = ReadOptions::default();
    options.radius_column = radius_column.map(str::to_owned);
    read_circles_with(text.as_bytes(), &options)
}

impl Draft {
    fn new(dice: &mut impl Choose) -> Option<Self> {
        let mut form = CircleForm::new(dice);
        // Near an axis, floats can hold far smaller offsets than elsewhere.
        let turn = dice.one_in(2).then(|| (dice.direction(), 3.0 * dice.fraction()));
        let orient = |points: &mut [Xyz]| {
            let Some((axis, angle)) = turn else { return };
            points.iter_mut().for_each(|point| *point = turned(*point, axis, angle));
        };
        let (family, sites) = match dice.below(10) {
            0 | 1 => {
                let (mut sites, mut sketch) = lunes::lunes(dice);
                orient(&mut sites.centres);
                orient(&mut sketch.points);
                let owners = (0..sketch.cells.len()).collect();
                return Some(Self {
                    family: "lunes",
                    sites,
                    form,
                    sketch,
                    owners,
                    is_built: false,
                });
            }
            2 => {
                form = form.in_whole_degrees();
                ("whole degrees", sites::in_whole_degrees(dice))
            }
            _ => {
                let (family, mut sites) = sites::sites(dice);
                orient(&mut sites.centres);
                (family, sites)
            }
        };
        let circles = read_circles(&form.text(&sites), form.radius_column()).ok()?;
        let (sketch, owners) = diagram(&circles)?;
        Some(Self { family, sites, form, sketch, owners, is_built: true })
    }

    /// A cone may list a ray inside it, and a hemisphere has to. It is the centre of its circle, which
    /// need not lie there; or for all cones the same ray, which at most one holds.
    fn add_inner_rays(&mut self, dice: &mut impl Choose) {
        let (odds, same) = (dice.pick(&[1, 1, 2, 100]), dice.one_in(6));
        let Sketch { points, cells } = &mut self.sketch;
        for (cone, &owner) in cells.iter_mut().zip(&self.owners) {
            if dice.one_in(odds) {
                cone.push(points.len());
                points.push(self.sites.centres[if same { 0 } else { owner }]);
            }
        }
    }
}

/// The output of `build --float`, and the circle of each cell.
fn diagram(circles: &CircleFile) -> Option<(Sketch, Vec<usize>)> {
    let built = build(circles, BuildOptions::FLOAT).ok()?;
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
        writeln!(out, "{}, within {:?}, extent: {:?}", self.family, self.radius, self.extent)?;
        writeln!(out, "mesh: {}", self.mesh)?;
        write!(out, "circles, with the radius column {:?}:\n{}", self.radius_column, self.circles)
    }
}
