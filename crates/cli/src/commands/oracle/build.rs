//! `laguerre build`.

use std::path::{Path, PathBuf};

use laguerre_formats::{Circles, MeshFormat, read_circles};
use laguerre_oracle::{BuildOptions, Omissions, build};

use crate::angle::at_most;
use crate::outcome::{Exit, Failure, Outcome};
use crate::{files, progress};

/// How many circles a remark names. The JSON output names them all.
const NAMED: usize = 50;

/// Build the exact diagram of some circles, or its correctly rounded floats
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  laguerre build sites.csv | laguerre check -
  laguerre build sites.csv --float --areas -o cells.geojson")]
pub struct Args {
    /// The circles as CSV, JSON or GeoJSON, or - for standard input
    circles: PathBuf,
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
        return Err(Failure::new("OFF and OBJ have no place for --areas: write JSON or GeoJSON"));
    }
    let mut options = BuildOptions::default();
    (options.float, options.areas) = (args.float || format != MeshFormat::Json, args.areas);

    let mut progress = progress::start(3);
    progress.step("reading");
    let circles = read(&args.circles)?;
    progress.step("building");
    let built = build(&circles, options)
        .map_err(|error| Failure::within(&files::name(&args.circles), &error))?;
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

pub fn read(path: &Path) -> Outcome<Circles> {
    read_circles(&files::read(path)?).map_err(|error| Failure::within(&files::name(path), &error))
}

/// A line for the duplicates and one for the hidden circles, if there are any.
pub fn omitted(omissions: &Omissions) -> Vec<String> {
    let duplicates =
        omissions.duplicates.iter().map(|[copy, first]| format!("{copy} (repeats {first})"));
    let hidden = omissions.hidden.iter().map(ToString::to_string);
    let lines = [
        listing("Duplicate circles, which get no cell", duplicates, NAMED),
        listing("Circles that others hide, which get no cell", hidden, NAMED),
    ];
    lines.into_iter().flatten().collect()
}

/// A heading with the first few items and how many more there are; `None` if there are none.
pub fn listing(
    heading: &str,
    items: impl ExactSizeIterator<Item = String>,
    most: usize,
) -> Option<String> {
    let more = match items.len() {
        0 => return None,
        count if count <= most => String::new(),
        count => format!(" and {} more", count - most),
    };
    Some(format!("{heading}: {}{more}.", items.take(most).collect::<Vec<_>>().join(", ")))
}
