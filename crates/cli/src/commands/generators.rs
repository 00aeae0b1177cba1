//! `laguerre generators`.

use std::path::{Path, PathBuf};

use laguerre_exact_core::{Diagram, Generators, Lifting, Tessellation, Xyz};
use laguerre_formats::{CircleFormat, Circles, write_circles, write_polyhedron};
use laguerre_oracle::{Answer, Evidence, Verdict};

use super::question::QuestionArgs;
use crate::files::{self, MeshInput};
use crate::outcome::{Exit, Failure, Outcome};
use crate::{progress, wording};

/// The radius at which `--nearest` measures exact input that is no diagram.
const NEAREST_RADIUS: f64 = 1e-12;

/// List the circles that generate a mesh
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  laguerre generators mesh.nc -o sites.csv
  laguerre generators mesh.json --nearest --polyhedron shape.off")]
pub struct Args {
    #[command(flatten)]
    input: MeshInput,
    #[command(flatten)]
    question: QuestionArgs,
    /// Where to write; the extension chooses the format
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// The format; only JSON holds the exact planes [default: a table on standard output, else JSON]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Target>,
    /// The same as --to json, with errors as JSON too
    #[arg(long, conflicts_with = "to")]
    pub json: bool,
    /// If the mesh is not a Laguerre diagram, give the best fit to it
    #[arg(long, conflicts_with = "exact")]
    nearest: bool,
    /// Also write the convex polyhedron that projects onto the diagram, as OFF
    #[arg(long, value_name = "OUT")]
    polyhedron: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    Table,
    Csv,
    Json,
    Geojson,
}

pub fn run(args: &Args) -> Outcome {
    files::check_distinct(&[&args.input.file], args.polyhedron.iter().chain([&args.output]))?;
    let mut progress = progress::start(3);
    progress.step("reading");
    let file = args.input.read()?;
    progress.step("finding the circles");
    let mut question = args.question;
    if args.nearest && matches!(file.mesh, laguerre_formats::Mesh::Exact(_)) {
        question.within.get_or_insert(NEAREST_RADIUS);
    }
    let answer = question.ask(&args.input, file)?;
    let verdict = answer.report.verdict;
    let Some(generators) =
        answer.generators().filter(|_| args.nearest || verdict == Verdict::Laguerre)
    else {
        files::remark(&wording::report(&answer));
        return Ok(verdict.into());
    };
    progress.step("writing");
    if let Some(path) = &args.polyhedron {
        save_polyhedron(path, &answer, generators)?;
    }
    let circles = Circles::Poles(generators.poles().to_vec());
    files::write(&args.output, |out| write_circles(out, &circles, args.circle_format()))?;
    if let Some(distance) = answer.report.distance.filter(|distance| distance.upper != Some(0.0)) {
        let preface =
            if verdict == Verdict::Laguerre { "" } else { "These circles are only the best fit. " };
        files::remark(&format!("{preface}{}", wording::distance(distance)));
    }
    Ok(Exit::Yes)
}

impl Args {
    fn circle_format(&self) -> CircleFormat {
        match (self.to, files::extension(&self.output).as_str()) {
            _ if self.json => CircleFormat::Json,
            (Some(Target::Csv), _) | (None, "csv") => CircleFormat::Csv,
            (Some(Target::Geojson), _) | (None, "geojson") => CircleFormat::GeoJson,
            (Some(Target::Table), _) | (None, "txt") => CircleFormat::Table,
            (None, _) if files::is_standard(&self.output) => CircleFormat::Table,
            _ => CircleFormat::Json,
        }
    }
}

/// Over the mesh itself if it is exact, and otherwise over the diagram of the fit.
fn save_polyhedron(path: &Path, answer: &Answer, generators: &Generators) -> Outcome<()> {
    let save = |tessellation: &Tessellation| {
        let corners = Lifting::confirm(tessellation, generators.poles().to_vec())
            .and_then(|lifting| lifting.polyhedron(tessellation));
        let corners = corners.ok_or_else(|| {
            Failure::new(
                "there is no polyhedron: the planes of lunes and hemispheres enclose nothing",
            )
        })?;
        let corners: Vec<_> =
            corners.iter().map(|corner| Xyz(corner.each_ref().map(|x| x.to_f64()))).collect();
        files::write(path, |out| write_polyhedron(out, &corners, tessellation.cells()))
    };
    match &answer.evidence {
        Evidence::Exact(tessellation, ..) => save(tessellation),
        _ => Diagram::of(generators.poles())
            .map_or(Ok(()), |diagram| save(&diagram.to_tessellation())),
    }
}
