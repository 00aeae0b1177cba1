//! Seeded instances whose answers are proved.

mod circles;
mod dice;
mod kind;
mod meshes;
mod part;

use std::io::{self, Write};

use laguerre::exact::Pole;
use laguerre::{
    BuildOptions, Cause, Circles, Coordinates, Error, FloatMesh, Mesh, MeshFormat, Options,
    Question, Report, Verdict, build, check, verify, write_mesh_with,
};
use serde::Serialize;

pub(crate) use dice::Dice;
pub use kind::Kind;

/// How many draws may fail to be valid, or to be proved, before a recipe is given up.
const DRAWS: usize = 24;
/// How far the vertex of a near miss moves, unless the recipe says.
const NEAR_MISS: f64 = 1e-6;

/// Which instance to make. The same recipe always gives the same one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Recipe {
    /// The family.
    pub kind: Kind,
    /// The number of cells, within [`Kind::cells`]. Triangulations round it down to an even
    /// number, and grids to whole rows.
    #[serde(rename = "cell_count")]
    pub cells: usize,
    /// The seed.
    pub seed: u64,
    /// Whether the vertices are floats.
    pub float: bool,
    /// In radians: how far the vertex of a near miss moves (by default `1e-6`), or how far apart
    /// the sites of a cluster are (by default a metre on Earth).
    pub size: Option<f64>,
    /// Whether some of the cells are left out or cut down, so that the label is that of a part.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub partial: bool,
}

/// A mesh and its proved answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instance {
    /// What it was made from.
    pub recipe: Recipe,
    /// The mesh.
    pub mesh: Mesh,
    /// The circles that it was built from, if [`Kind::has_circles`].
    pub circles: Option<Circles>,
    /// The answer. For floats it holds at the radius [`Report::within`].
    pub label: Report,
    /// The proof of the answer, as one line of JSON, which the checker has accepted.
    pub certificate: String,
}

impl Recipe {
    /// An exact instance.
    pub fn new(kind: Kind, cells: usize, seed: u64) -> Self {
        Self { kind, cells, seed, float: false, size: None, partial: false }
    }

    /// The same in floats.
    pub fn in_floats(self) -> Self {
        Self { float: true, ..self }
    }

    /// Only the circles, as floats, with nothing built or proved. `None` if the kind has no
    /// circles or the recipe is out of range.
    pub fn float_circles(&self) -> Option<Circles> {
        self.validate().ok().and_then(|()| circles::float(self, &mut Dice::new(self.seed)))
    }

    fn validate(&self) -> Result<(), Error> {
        let (Self { kind, cells, .. }, range) = (self, self.kind.cells());
        if !range.contains(cells) {
            let (least, most) = range.into_inner();
            let large = *cells > most && least < most;
            let cause = if large { Cause::PastLimit } else { Cause::OutOfRange };
            let count = if least < most { format!("{least} to {most}") } else { most.to_string() };
            return Err(cause
                .error(format!("the kind {kind} has {count} cells, not {cells}"))
                .with_value(cells));
        }
        let least = if self.float || *kind == Kind::Cluster { 1e-12 } else { 1e-300 };
        let message = match (self.size, kind) {
            (None, _) => return Ok(()),
            (Some(size), Kind::NearMiss | Kind::Cluster) if (least..=0.1).contains(&size) => {
                return Ok(());
            }
            (_, Kind::NearMiss | Kind::Cluster) => {
                format!("the size must be from {least:e} to 0.1 radians")
            }
            _ => format!("only near-miss and cluster have a size, not {kind}"),
        };
        Err(Cause::OutOfRange.error(message).with_value(self.size.unwrap_or_default()))
    }

    fn draw(&self, dice: &mut Dice) -> Option<(Mesh, Option<Circles>)> {
        let mesh = match self.kind {
            Kind::Inscribed => meshes::inscribed(self.cells, dice)?,
            Kind::CutBox => meshes::cut_box(self.cells, dice)?,
            Kind::NearMiss => meshes::near_miss(self.cells, self.size.unwrap_or(NEAR_MISS), dice)?,
            Kind::NonRegular => meshes::non_regular(self.cells, dice)?,
            _ => {
                let circles = self.circles(dice)?;
                let options = if self.float { BuildOptions::FLOAT } else { BuildOptions::EXACT };
                let built = build(&circles, options).ok()?;
                return (built.mesh.cells().len() == circles.len())
                    .then_some((built.mesh, Some(circles)));
            }
        };
        if !self.float {
            return Some((Mesh::Exact(mesh), None));
        }
        let units = mesh.rays.iter().map(|ray| ray.vector().unit().0).collect();
        Some((Mesh::Float(FloatMesh::new(Coordinates::Cartesian(units), mesh.cells)), None))
    }

    /// Exact instances get short exact planes where the kind allows.
    fn circles(&self, dice: &mut Dice) -> Option<Circles> {
        match self.kind {
            Kind::Laguerre if !self.float => {
                Some(Circles::Poles(circles::weighted(self.cells, dice)))
            }
            Kind::Voronoi | Kind::Two | Kind::Three if !self.float => {
                let points =
                    circles::short_points((0..self.cells).map(|_| dice.point().0).collect())?;
                Some(Circles::Poles(points.into_iter().map(Pole::from).collect()))
            }
            _ => circles::float(self, dice),
        }
    }

    /// The questions to try, the strongest first.
    fn questions(&self) -> Vec<Question> {
        let size = self.size.unwrap_or(NEAR_MISS);
        match self.kind {
            _ if !self.float => vec![Question::Exact],
            Kind::NearMiss => {
                [0.1, 0.01, 0.001].map(|share| Question::Within(share * size)).to_vec()
            }
            _ => vec![Question::Natural, Question::Within(1e-7)],
        }
    }

    /// The answer that the kind should have and its certificate, if the checker accepts it.
    fn prove(&self, mesh: &Mesh, question: Question) -> Option<(Report, String)> {
        let laguerre = self.kind.is_diagram();
        let wanted = if laguerre { Verdict::Laguerre } else { Verdict::NotLaguerre };
        let mut certificate = Vec::new();
        let report = {
            let mut options = Options::from(question);
            options.partial = self.partial;
            let answer = check(mesh.clone(), options).ok()?;
            (answer.report.verdict == wanted).then_some(())?;
            answer.write_certificate(&mut certificate).ok()?;
            answer.report
        };
        let certificate = String::from_utf8(certificate).ok()?;
        let proved = verify(mesh, &certificate).ok()?.outcome.ok()?;
        (proved.laguerre == laguerre && proved.within == report.within)
            .then_some((report, certificate))
    }
}

impl Instance {
    /// Writes one line of JSON: the mesh, with `recipe`, `label` and, for floats, `within`. A part also
    /// has `partial`.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        #[derive(Serialize)]
        struct Heading<'a> {
            recipe: Recipe,
            label: &'a Report,
            #[serde(skip_serializing_if = "Option::is_none")]
            within: Option<f64>,
            #[serde(skip_serializing_if = "std::ops::Not::not")]
            partial: bool,
        }
        let heading = Heading {
            recipe: self.recipe,
            label: &self.label,
            within: self.label.within,
            partial: self.recipe.partial,
        };
        write_mesh_with(out, &heading, &self.mesh, MeshFormat::Stereographic, None)
    }
}

/// Makes an instance. Its label is found by [`check()`], and its certificate accepted by [`verify()`].
///
/// It is an error if the recipe is out of range, or if no draw could be proved, as when a near
/// miss moves its vertex farther than the cells are wide.
///
/// ```
/// use laguerre_oracle::{Kind, Recipe, Verdict, generate};
///
/// let mut recipe = Recipe::new(Kind::NearMiss, 12, 7);
/// recipe.size = Some(1e-40);
/// assert_eq!(generate(&recipe)?.label.verdict, Verdict::NotLaguerre);
/// # Ok::<(), laguerre::Error>(())
/// ```
pub fn generate(recipe: &Recipe) -> Result<Instance, Error> {
    recipe.validate()?;
    let mut dice = Dice::new(recipe.seed);
    let instance = (0..DRAWS).find_map(|_| {
        let (mut mesh, mut circles) = recipe.draw(&mut dice)?;
        if recipe.partial {
            (mesh, circles) = part::of(recipe, mesh, circles, &mut dice)?;
        }
        let (label, certificate) =
            recipe.questions().into_iter().find_map(|it| recipe.prove(&mesh, it))?;
        Some(Instance { recipe: *recipe, mesh, circles, label, certificate })
    });
    instance.ok_or_else(|| {
        let Recipe { kind, cells, .. } = recipe;
        let message = format!(
            "none of {DRAWS} draws of {kind} with {cells} cells could be proved: try fewer cells or another size"
        );
        Cause::OutOfRange.error(message)
    })
}
