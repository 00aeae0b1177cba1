//! `laguerre generators`.

use std::path::PathBuf;

use laguerre::{
    CircleFormat, Format, MeshFormat, Recovered, Verdict, read_mesh, write_circles, write_mesh,
};

use super::question::QuestionArgs;
use crate::files;
use crate::input::MeshInput;
use crate::outcome::{Exit, Outcome};
use crate::{output, progress, wording};

/// List the circles that generate a mesh; for a planar one, heights and weighted sites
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
    /// Give the nearest circles that can be found, whatever the verdict
    #[arg(long, conflicts_with = "exact")]
    nearest: bool,
    /// Also write the convex polyhedron that projects onto the diagram: OFF, or .obj, .vtu or .json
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

const TABLES: &[(&str, CircleFormat)] =
    &[("csv", CircleFormat::Csv), ("geojson", CircleFormat::GeoJson), ("txt", CircleFormat::Table)];

/// The formats that keep a vertex's distance from the centre.
const SOLIDS: &[(&str, MeshFormat)] = &[
    ("json", MeshFormat::Json),
    ("off", MeshFormat::Off),
    ("obj", MeshFormat::Obj),
    ("vtu", MeshFormat::Vtu),
];

pub fn run(args: &Args) -> Outcome {
    files::check_distinct(&[&args.input.file], args.polyhedron.iter().chain([&args.output]))?;
    let format = args.circle_format()?;
    let solid = args.polyhedron.as_ref().map(|path| output::named(path, "a polyhedron", SOLIDS));
    let solid = solid.transpose()?.flatten().filter(|&format| format != MeshFormat::Off);
    let mut progress = progress::start(3);
    progress.step("reading");
    let file = args.input.read()?;
    progress.step("finding the circles");
    let mut options = args.question.options(&file.mesh)?;
    options.nearest = args.nearest;
    let found = laguerre::generators(file, options).map_err(args.input.blame())?;
    let Recovered { answer, circles, heights, .. } = &found;
    let verdict = answer.report.verdict;
    if circles.is_none() && heights.is_none() {
        files::remark(&wording::check::report(answer));
        return Ok(verdict.into());
    }
    progress.step("writing");
    if let Some(path) = &args.polyhedron {
        let mut polyhedron = Vec::new();
        found.write_polyhedron(&mut polyhedron)?;
        match solid {
            Some(format) => {
                let mesh = read_mesh(&polyhedron, Some(Format::Off))?.mesh;
                files::write(path, |out| write_mesh(out, &mesh, format, None))?;
            }
            None => files::write(path, |out| out.write_all(&polyhedron))?,
        }
    }
    files::write(&args.output, |out| {
        circles.iter().try_for_each(|circles| write_circles(out, circles, format))?;
        heights.iter().try_for_each(|heights| heights.write(out, format))
    })?;
    if let Some(distance) = answer.report.distance.filter(|distance| distance.upper != Some(0.0)) {
        let preface =
            if verdict == Verdict::Laguerre { "" } else { "These circles are only the best fit. " };
        files::remark(&format!(
            "{preface}{}",
            wording::check::distance(distance, answer.report.planar)
        ));
    }
    wording::check::caveat(&answer.report).inspect(|caveat| files::remark(caveat));
    Ok(Exit::Yes)
}

impl Args {
    fn circle_format(&self) -> Outcome<CircleFormat> {
        Ok(match self.to {
            _ if self.json => CircleFormat::Json,
            Some(Target::Json) => CircleFormat::Json,
            Some(Target::Csv) => CircleFormat::Csv,
            Some(Target::Geojson) => CircleFormat::GeoJson,
            Some(Target::Table) => CircleFormat::Table,
            None if files::is_standard(&self.output) => CircleFormat::Table,
            None => output::named(&self.output, "circles", TABLES)?.unwrap_or(CircleFormat::Json),
        })
    }
}
