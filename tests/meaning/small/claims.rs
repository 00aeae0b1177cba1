//! Puts a small part to the solvers, and holds their answers against the programme.
//!
//! Each function returns the name of its outcome, or what is false.

use laguerre::exact::{self, Deadline, Part, PartVerdict};
use laguerre::{Evidence, Height, Mesh, Options, Verdict, check, generators};

use super::super::claims::big as big_number;
use super::heights::induce;
use super::{Small, big, is_served};

fn options() -> Options {
    let mut options = Options::default();
    (options.partial, options.verify) = (true, true);
    options
}

/// The verdict of the programme over all pairs.
pub fn truth(small: &Small) -> Verdict {
    let cells: Vec<_> = small.rings.iter().map(|ring| ring.iter().map(big).collect()).collect();
    if is_served(&cells) { Verdict::Laguerre } else { Verdict::NotLaguerre }
}

/// The verdict is the programme's, with float proposals and without, and the checker accepts both
/// proofs. The cells that a no names are a no by themselves.
pub fn of_solvers(small: &Small) -> Result<String, String> {
    let (mesh, truth) = (small.mesh(), truth(small));
    let mut answer = check(mesh.clone(), options()).map_err(|error| error.to_string())?;
    let report = answer.report.clone();
    if (report.verdict, report.verified) != (truth, Some(true)) {
        return Err(format!("it is {truth}, but check gives {report:?}"));
    }
    if let Evidence::Part(part, _) = &answer.evidence {
        let mut named = small.clone();
        named.rings =
            report.failing_cells.iter().map(|it| small.rings[it.index()].clone()).collect();
        if self::truth(&named) != truth {
            return Err(format!("the cells {:?} do not fail alone", report.failing_cells));
        }
        let part: Part = part.clone();
        let verdict = exact::decide_part(&part, |_, _| None, Deadline::NEVER);
        if matches!(verdict, Some(PartVerdict::Laguerre(_))) != (truth == Verdict::Laguerre) {
            return Err(format!("it is {truth}, but the simplex method gives {verdict:?}"));
        }
        answer.evidence = Evidence::Part(part, verdict);
        answer.verify(&mesh);
        if answer.report.verified != Some(true) {
            return Err(format!("by the simplex method: {:?}", answer.report.reason));
        }
    }
    Ok(match report.failing_cells.len() {
        0 => truth.to_string(),
        1 | 2 => format!("{truth} by two cells"),
        _ => format!("{truth} by more cells"),
    })
}

/// A planar part has heights just if the programme says yes, and they induce it.
pub fn of_heights(small: &Small) -> Result<String, String> {
    let Mesh::Exact(mut mesh) = small.mesh() else { panic!("a small part is exact") };
    // A point that no cell lists.
    mesh.rays.extend(exact::Ray::new(&small.rings[0][0] + &small.rings[small.rings.len() - 1][1]));
    let found = generators(Mesh::Exact(mesh.clone()), options()).map_err(|it| it.to_string())?;
    let (report, truth) = (found.answer.report, truth(small));
    if report.verdict != truth || found.heights.is_some() != (truth == Verdict::Laguerre) {
        return Err(format!("it is {truth}, but generators gives {report:?}"));
    }
    let Some(heights) = found.heights.map(|it| it.heights) else { return Ok(truth.to_string()) };
    let lifted = |(ray, height): (&exact::Ray, &Height)| {
        let Height::Exact(height) = height else { panic!("an exact point has an exact height") };
        let [x, y, w] = big(&(ray.vector() * height.denominator()));
        [x, y, w, big_number(&(height.numerator() * &ray.vector().0[2]))]
    };
    let points: Vec<_> = mesh.rays.iter().zip(&heights).map(lifted).collect();
    if points.len() != mesh.rays.len() {
        return Err(format!("there are only {} heights", heights.len()));
    }
    let cells = mesh.cells.iter().map(|ring| ring.iter().map(|it| it.index()).collect());
    induce(&points, &cells.collect::<Vec<_>>()).map_err(|fault| format!("{fault}: {heights:?}"))?;
    Ok(truth.to_string())
}
