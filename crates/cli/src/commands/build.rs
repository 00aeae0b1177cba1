//! `laguerre build`.

use std::path::PathBuf;

use laguerre::{BuildOptions, MeshFormat, build};

use crate::angle::at_most;
use crate::outcome::{Exit, Outcome, usage};
use crate::wording::lists::omitted;
use crate::{files, progress};

/// Build the exact diagram of some circles, or its correctly rounded floats
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  laguerre build sites.csv | laguerre check -
  laguerre build sites.csv --float --areas -o cells.geojson")]
pub struct Args {
    /// The circles as CSV, JSON or GeoJSON, or - for standard input
    circles: PathBuf,
    #[command(flatten)]
    reading: files::CircleFlags,
    /// Where to write; .geojson, .off and .obj choose those formats, which hold floats
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// The format, if the extension should not decide [default: json]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Target>,
    /// Write the correctly rounded unit vector of each corner
    #[arg(long)]
    float: bool,
    /// Add the area of each cell on the unit sphere
    #[arg(long)]
    areas: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    Json,
    Geojson,
    Off,
    Obj,
}

pub fn run(args: &Args) -> Outcome {
    files::check_distinct(&[&args.circles], [&args.output])?;
    let format = match (args.to, files::extension(&args.output).as_str()) {
        (Some(Target::Geojson), _) | (None, "geojson") => MeshFormat::GeoJson,
        (Some(Target::Off), _) | (None, "off") => MeshFormat::Off,
        (Some(Target::Obj), _) | (None, "obj") => MeshFormat::Obj,
        _ => MeshFormat::Json,
    };
    if args.areas && matches!(format, MeshFormat::Off | MeshFormat::Obj) {
        return usage("OFF and OBJ have no place for --areas: write JSON or GeoJSON");
    }
    let mut options = BuildOptions::default();
    (options.float, options.areas) = (args.float || format != MeshFormat::Json, args.areas);

    let mut progress = progress::start(3);
    progress.step("reading");
    let circles = args.reading.read(&args.circles)?.circles;
    progress.step("building");
    let built = build(&circles, options).map_err(files::blame(&args.circles))?;
    progress.step("writing");
    files::write(&args.output, |out| built.write(out, format))?;
    omitted(&built.omissions).iter().for_each(|line| files::remark(line));
    if let Some(moved) = built.moved {
        files::remark(&format!(
            "To make the corners rational, each site moved by at most {} rad. `--float` moves none.",
            at_most(moved)
        ));
    }
    Ok(Exit::Yes)
}
