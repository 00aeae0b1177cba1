//! From a mesh to the circles that generate it.

use std::io::Write;

use laguerre_exact_core::{Diagram, Lifting, Xyz};
use laguerre_formats::write_polyhedron;

use crate::{
    Answer, Cause, Circles, Error, Evidence, Heights, Mesh, MeshFile, Options, Question, Verdict,
    check,
};

/// The radius at which the nearest circles are sought for exact input that is no diagram.
const NEAREST_RADIUS: f64 = 1e-12;

/// An answer with its circles.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recovered {
    /// The verdict and its proof.
    pub answer: Answer,
    /// The circle of each cell, as exact planes. There are none unless the answer is yes, or
    /// [`Options::nearest`] is set and some fit was found.
    pub circles: Option<Circles>,
    /// What a planar mesh gets in their place.
    pub heights: Option<Heights>,
}

/// Finds the circles that generate a mesh: equal ones, if equal ones are found to serve. It asks
/// as [`check`] does. With [`Options::nearest`] they are the nearest that it can find, whatever the radius.
pub fn generators(
    mesh: impl Into<MeshFile>,
    options: impl Into<Options>,
) -> Result<Recovered, Error> {
    let (file, mut options) = (mesh.into(), options.into());
    if options.nearest
        && options.question == Question::Natural
        && matches!(file.mesh, Mesh::Exact(_))
    {
        options.question = Question::Within(NEAREST_RADIUS);
    }
    let planar = file.mesh.is_planar().then(|| file.mesh.clone());
    // The checker has to see the circles that are given out.
    let to_verify = (options.nearest && options.verify).then(|| file.mesh.clone());
    options.verify &= to_verify.is_none();
    let mut answer = check(file, options)?;
    if options.nearest {
        answer.approach();
    }
    to_verify.inspect(|mesh| answer.verify(mesh));
    let found = answer
        .generators()
        .filter(|_| options.nearest || answer.report.verdict == Verdict::Laguerre);
    let heights = found.zip(planar.as_ref().zip(answer.chart)).map(|(found, (mesh, chart))| {
        let (units, cells) = answer.mesh();
        let middles: Vec<_> = cells.iter().map(|ring| Xyz::middle(ring, units)).collect();
        Heights::new(mesh, chart, found.poles(), &middles)
    });
    let circles = found.filter(|_| planar.is_none()).map(|it| Circles::Poles(it.poles().to_vec()));
    Ok(Recovered { circles, heights, answer })
}

impl Recovered {
    /// Writes, as OFF, the convex polyhedron that projects onto the circles' diagram. That is the
    /// mesh itself if it is exact. Lunes and hemispheres have none.
    pub fn write_polyhedron(&self, out: &mut dyn Write) -> Result<(), Error> {
        let no_circles = || Cause::Missing.error("there is no polyhedron without circles");
        let Some(Circles::Poles(poles)) = &self.circles else { return Err(no_circles()) };
        let mesh = match &self.answer.evidence {
            Evidence::Exact(mesh, ..) => mesh,
            _ => &Diagram::of(poles).ok_or_else(no_circles)?.to_tessellation(),
        };
        let corners = Lifting::confirm(mesh, poles.clone()).and_then(|it| it.polyhedron(mesh));
        let reason = "there is no polyhedron: the planes of lunes and hemispheres enclose nothing";
        let corners = corners.ok_or_else(|| Cause::Unsupported.error(reason))?;
        let corners: Vec<_> =
            corners.iter().map(|it| Xyz(it.each_ref().map(|x| x.to_f64()))).collect();
        Ok(write_polyhedron(out, &corners, mesh.cells())?)
    }
}
