//! `laguerre build`.

use std::path::PathBuf;

use laguerre::{BuildOptions, Map, MeshFormat, build};

use crate::angle::{self, at_most, on_earth};
use crate::outcome::{Exit, Outcome, usage};
use crate::wording::lists::omitted;
use crate::{files, progress};

/// Build the exact diagram of some circles, or its correctly rounded floats
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  laguerre build sites.csv | laguerre check -
  laguerre build sites.csv --areas --map planar -o cells.geojson")]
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
    /// Write GeoJSON that a map can draw
    #[arg(long, value_name = "KIND")]
    map: Option<Layout>,
    /// How far an edge of --map planar may stray: radians, or 0.001deg, or 5m on Earth
    /// [default: 0.01deg]
    #[arg(long, value_name = "ANGLE", requires = "map", value_parser = angle::parse)]
    map_error: Option<f64>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Layout {
    /// For a GIS (RFC 7946): cut at the antimeridian, closed over the poles, with points along edges
    Planar,
    /// For d3-geo: uncut clockwise rings
    D3,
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
        (Some(Target::Json), _) => MeshFormat::Json,
        (None, _) if args.map.is_some() => MeshFormat::GeoJson,
        (None, _) => MeshFormat::Json,
    };
    let map = args.map(format)?;
    if args.areas && matches!(format, MeshFormat::Off | MeshFormat::Obj) {
        return usage("OFF and OBJ have no place for --areas: write JSON or GeoJSON");
    }
    let mut options = BuildOptions::default();
    (options.float, options.areas) = (args.float || format != MeshFormat::Json, args.areas);

    let mut progress = progress::start(3);
    progress.step("reading");
    let file = args.reading.read(&args.circles)?;
    progress.step("building");
    let built = build(&file.circles, options).map_err(files::blame(&args.circles))?;
    progress.step("writing");
    files::write(&args.output, |out| built.write_with(out, &(), &file, format, map))?;
    omitted(&built.omissions).iter().for_each(|line| files::remark(line));
    if let Some(moved) = built.moved {
        files::remark(&format!(
            "To make the corners rational, each site moved by at most {} rad. `--float` moves none.",
            at_most(moved)
        ));
    }
    match map {
        Some(Map::Planar { error }) => files::remark(&format!(
            "On the flat map, each edge is within {} rad ({} on Earth) of its great circle. \
             `--map-error` sets that.",
            at_most(error),
            on_earth(error)
        )),
        None if format == MeshFormat::GeoJson => files::remark(
            "To draw these cells on a map, add `--map planar` for a GIS or `--map d3` for d3-geo.",
        ),
        _ => {}
    }
    Ok(Exit::Yes)
}

impl Args {
    fn map(&self, format: MeshFormat) -> Outcome<Option<Map>> {
        match (self.map, self.map_error) {
            (None, _) => Ok(None),
            _ if format != MeshFormat::GeoJson => {
                usage("--map writes GeoJSON, and --to or the output's name asks for another format")
            }
            (Some(Layout::D3), None) => Ok(Some(Map::D3)),
            (Some(Layout::D3), Some(_)) => {
                usage("--map-error is for --map planar: d3-geo draws great circles itself")
            }
            (Some(Layout::Planar), Some(0.0)) => usage("--map-error must be more than 0"),
            (Some(Layout::Planar), error) => {
                Ok(Some(Map::Planar { error: error.unwrap_or(Map::DEFAULT_ERROR) }))
            }
        }
    }
}
