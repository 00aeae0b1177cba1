//! `laguerre build`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use laguerre::{BuildOptions, Circles, Map, MeshFormat, Property, build};

use crate::angle::{self, at_most, on_earth};
use crate::outcome::{Exit, Outcome, usage};
use crate::wording::lists::{listing, omitted};
use crate::{files, output, progress};

/// Build the exact diagram of some circles, or its correctly rounded floats
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  laguerre build sites.csv | laguerre check -
  laguerre build sites.csv --areas --map planar -o cells.geojson
  laguerre build sites.csv -o mesh.nc
  laguerre build sites.csv -o mesh.vtu    # for ParaView, whose UGRID reader cuts polygons short")]
pub struct Args {
    /// The circles as CSV, JSON or GeoJSON, or - for standard input
    circles: PathBuf,
    #[command(flatten)]
    reading: crate::input::CircleFlags,
    /// Where to write; .geojson, .nc, .vtu, .off and .obj choose those formats, which hold floats
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// The format, if the extension should not decide [default: json]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Target>,
    /// Write the correctly rounded unit vector of each corner
    #[arg(long)]
    float: bool,
    /// Add the area of each cell on the unit sphere; UGRID and VTU always have it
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
pub enum Layout {
    /// For a GIS (RFC 7946): cut at the antimeridian, closed over the poles, with points along edges
    Planar,
    /// For d3-geo: uncut clockwise rings
    D3,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    Json,
    Geojson,
    Ugrid,
    Vtu,
    Off,
    Obj,
}

pub fn run(args: &Args) -> Outcome {
    files::check_distinct(&[&args.circles], [&args.output])?;
    let format = args.format()?;
    let map = map(args.map, args.map_error, format)?;
    let is_bare = matches!(format, MeshFormat::Off | MeshFormat::Obj);
    if args.areas && is_bare {
        return usage("OFF and OBJ have no place for --areas: write JSON, GeoJSON, UGRID or VTU");
    }
    if format == MeshFormat::Ugrid && files::is_standard(&args.output) && io::stdout().is_terminal()
    {
        return usage("UGRID is binary, and standard output is a terminal: name a file with -o");
    }
    let mut options = BuildOptions::default();
    options.float = args.float || format != MeshFormat::Json;
    options.areas = args.areas || matches!(format, MeshFormat::Ugrid | MeshFormat::Vtu);

    let mut progress = progress::start(3);
    progress.step("reading");
    let file = args.reading.read(&args.circles)?;
    if let Some(warning) = cost_of_exact(&file.circles).filter(|_| !options.float) {
        progress::interject(&warning);
    }
    progress.step("building");
    let built = build(&file, options).map_err(files::blame(&args.circles))?;
    progress.step("writing");
    files::write(&args.output, |out| built.write_with(out, &(), &file, format, map))?;
    omitted(&built.omissions).iter().for_each(|line| files::remark(line));
    if is_bare && let Some(line) = dropped(&file.properties) {
        files::remark(&line);
    }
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

/// What the exact diagram of many float circles will take. The figures are for sites in no
/// special position, whose rays have three numbers of about 370 digits.
fn cost_of_exact(circles: &Circles) -> Option<String> {
    let count = circles.len();
    (count >= 10_000 && matches!(circles, Circles::Sites { .. })).then(|| {
        let megabytes = |bytes_each: usize| (count * bytes_each).div_ceil(1_000_000);
        format!(
            "The exact diagram of {count} circles may take about {} MB on disk. `--float` writes its correctly rounded corners in about {} MB, and far sooner.",
            megabytes(2300),
            megabytes(180)
        )
    })
}

/// Names the properties that a format has left out; `None` if there are none.
fn dropped(properties: &[Property]) -> Option<String> {
    let names = properties.iter().map(|property| format!("{:?}", property.name));
    listing("Properties left out, since OFF and OBJ have no place for them", names, 8)
}

impl Args {
    fn format(&self) -> Outcome<MeshFormat> {
        let usual = if self.map.is_some() { MeshFormat::GeoJson } else { MeshFormat::Json };
        Ok(match self.to {
            Some(Target::Json) => MeshFormat::Json,
            Some(Target::Geojson) => MeshFormat::GeoJson,
            Some(Target::Ugrid) => MeshFormat::Ugrid,
            Some(Target::Vtu) => MeshFormat::Vtu,
            Some(Target::Off) => MeshFormat::Off,
            Some(Target::Obj) => MeshFormat::Obj,
            None => output::named(&self.output, "a mesh", output::FLOAT_MESHES)?.unwrap_or(usual),
        })
    }
}

/// The map that these flags ask for, in this format.
pub fn map(layout: Option<Layout>, error: Option<f64>, format: MeshFormat) -> Outcome<Option<Map>> {
    match (layout, error) {
        (None, None) => Ok(None),
        (None, _) => usage("--map-error is for --map planar"),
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
