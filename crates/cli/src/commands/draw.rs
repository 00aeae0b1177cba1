//! `laguerre draw`.

use std::path::PathBuf;

use laguerre_draw::{Arrow, Circle, Projection, Scene, write_html, write_svg};
use laguerre_exact_core::{Cells, Deadline, Pole, Vector, VertexId, Xyz};
use laguerre_float_front::measure;
use laguerre_oracle::{Answer, Evidence, Verdict};

use super::question::QuestionArgs;
use crate::files::{self, MeshInput};
use crate::outcome::{Exit, Failure, Outcome};
use crate::{progress, wording};

/// An exact no is coloured by its errors only if they are above this, where floats can see them.
const VISIBLE_ERROR: f64 = 1e-12;

/// Draw a mesh with its circles, or with where it fails
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  laguerre draw mesh.nc -o mesh.html
  laguerre draw mesh.json -o map.svg --projection equal-area
  laguerre draw output.geojson --audit sites.csv -o audit.html

The exit code is 0 once the picture is written, whatever the verdict.")]
pub struct Args {
    #[command(flatten)]
    input: MeshInput,
    #[command(flatten)]
    question: QuestionArgs,
    /// The picture: .svg, or .html for a globe to explore; - writes SVG
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// How an SVG lays the sphere flat
    #[arg(long, default_value = "hemispheres")]
    projection: Layout,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Layout {
    Hemispheres,
    EqualArea,
}

pub fn run(args: &Args) -> Outcome {
    files::check_distinct(&[&args.input.file], [&args.output])?;
    let projection = match (files::extension(&args.output).as_str(), args.projection) {
        ("html" | "htm", _) => None,
        (extension, _) if extension != "svg" && !files::is_standard(&args.output) => {
            return Err(Failure::new(format!(
                "{}: the name must end in .svg or .html",
                files::name(&args.output)
            )));
        }
        (_, Layout::Hemispheres) => Some(Projection::Hemispheres),
        (_, Layout::EqualArea) => Some(Projection::EqualArea),
    };
    let mut progress = progress::start(3);
    progress.step("reading");
    let file = args.input.read()?;
    progress.step("proving");
    let mut scene = verdict_scene(&args.question.ask(&args.input, file)?, args.question);
    scene.title =
        files::name(args.input.file.file_name().map_or(&*args.input.file, |name| name.as_ref()));
    progress.step("drawing");
    files::write(&args.output, |out| match projection {
        Some(projection) => write_svg(out, &scene, projection),
        None => write_html(out, &scene),
    })?;
    Ok(Exit::Yes)
}

fn verdict_scene(answer: &Answer, question: QuestionArgs) -> Scene {
    let (units, cells) = answer.mesh();
    let mut scene = Scene::new(units.iter().map(|unit| unit.0).collect(), lists(cells));
    scene.verdict = wording::headline(&answer.report);
    scene.facts = wording::findings(answer);
    scene.error_label = "distance from the best fit".to_owned();
    // Marks that cover most of the sphere would say nothing.
    if 2 * answer.report.failing_cells.len() <= cells.len() || answer.report.within.is_none() {
        scene.marked = answer.report.failing_cells.iter().map(|cell| cell.0).collect();
    }
    match &answer.evidence {
        _ if answer.report.verdict == Verdict::Laguerre => {
            scene.circles = answer
                .generators()
                .iter()
                .flat_map(|generators| generators.poles())
                .map(circle)
                .collect();
        }
        Evidence::Refuted(tessellation, refutation) => {
            scene.arrows = arrows(refutation.motion.spins().collect(), units);
            let deadline = question.time_limit.map_or(Deadline::NEVER, Deadline::after);
            let fit = measure(&tessellation.into(), VISIBLE_ERROR, deadline)
                .ok()
                .and_then(|measurement| measurement.fit);
            scene.errors =
                fit.filter(|fit| fit.distance > VISIBLE_ERROR).map(|fit| fit.cell_distances);
        }
        Evidence::Measured(_, measurement) => {
            let spins = measurement.obstruction.iter().flat_map(|obstruction| &obstruction.spins);
            scene.arrows = arrows(spins.map(|(vertex, spin)| (*vertex, spin)).collect(), units);
            scene.errors = measurement.fit.as_ref().map(|fit| fit.cell_distances.clone());
        }
        _ => {}
    }
    scene
}

fn lists(cells: &Cells) -> Vec<Vec<u32>> {
    cells.iter().map(|cell| cell.iter().map(|vertex| vertex.0).collect()).collect()
}

fn circle(pole: &Pole) -> Circle {
    let cosine = 1.0 / pole.to_xyz_scaled(0).length();
    Circle { centre: pole.numerator().unit().0, radius: cosine.min(1.0).acos() }
}

/// A vertex `v` with the vector `g` moves with velocity `g × v`.
fn arrows(spins: Vec<(VertexId, &Vector)>, units: &[Xyz]) -> Vec<Arrow> {
    let exponent = -spins.iter().map(|(_, spin)| spin.bits()).fold(0, u64::max).cast_signed();
    let arrow = |(vertex, spin): (VertexId, &Vector)| {
        let at = units[vertex.index()];
        Arrow { at: at.0, velocity: spin.to_xyz_scaled(exponent).cross(at).0 }
    };
    spins.into_iter().map(arrow).collect()
}
