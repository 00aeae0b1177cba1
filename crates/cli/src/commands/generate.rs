//! `laguerre generate`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use laguerre::{Cause, CircleFormat, MeshFormat, write_circles, write_mesh};
use laguerre_oracle::{Instance, Kind, Recipe, generate};

use crate::outcome::{Exit, Outcome, usage};
use crate::{angle, files, output, progress};

/// All instances are proved before any is written, so their cells must fit in memory together.
const MOST_CELLS: u64 = 500_000;

/// Make instances whose answers are proved, one JSON object a line
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  laguerre generate laguerre --cells 1000 --seed 7 -o mesh.json --circles circles.json
  laguerre generate near-miss --size 1e-30 --count 100 | laguerre batch
  laguerre generate cluster --float --size 5m")]
pub struct Args {
    /// The kind of instance; near-miss and non-regular are not diagrams, and the others are
    #[arg(value_parser = kind_parser())]
    kind: Kind,
    /// The number of cells [default: 20, where the kind allows]
    #[arg(short = 'n', long, value_name = "N")]
    cells: Option<usize>,
    /// The seed of the first instance; each further one takes the next
    #[arg(long, default_value = "0")]
    seed: u64,
    /// How many instances
    #[arg(long, value_name = "N", default_value = "1", value_parser = clap::value_parser!(u64).range(1..))]
    count: u64,
    /// Give the vertices as floats
    #[arg(long)]
    float: bool,
    /// Leave some of the cells out, and label what remains as `check --partial` would
    #[arg(long)]
    partial: bool,
    /// How far a near miss moves its vertex [default: 1e-6], or how far apart the sites of a
    /// cluster are [default: 1m]
    #[arg(long, value_name = "ANGLE", value_parser = angle::parse)]
    size: Option<f64>,
    /// Where to write the meshes with their labels; .geojson, .nc, .vtu, .off and .obj hold one
    /// mesh in floats, without its label
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// Also write the circles of each instance, as a line of JSON; those of one, as .csv or .geojson
    #[arg(long, value_name = "OUT")]
    circles: Option<PathBuf>,
    /// Also write the proof of each label, as a line of JSON
    #[arg(long, value_name = "OUT")]
    certificate: Option<PathBuf>,
}

type Writer<'a> = dyn Fn(&Instance, &mut dyn Write) -> io::Result<()> + 'a;

pub fn kind_parser() -> impl TypedValueParser<Value = Kind> {
    PossibleValuesParser::new(Kind::ALL.iter().map(|kind| kind.as_str()))
        .try_map(|name| name.parse::<Kind>())
}

pub fn run(args: &Args) -> Outcome {
    files::check_distinct(&[], args.circles.iter().chain(&args.certificate).chain([&args.output]))?;
    if args.circles.is_some() && !args.kind.has_circles() {
        return usage(format!("the kind {} is not built from circles", args.kind));
    }
    let (format, circle_format) = args.formats()?;
    let cells = args.cells.unwrap_or(args.kind.nearest_cells(20));
    if args.count > 1 && args.count.saturating_mul(cells as u64) > MOST_CELLS {
        let message = format!(
            "{} instances of {cells} cells are past the limit of {MOST_CELLS} cells in all",
            args.count
        );
        return Err(Cause::PastLimit.error(message));
    }
    let mut progress = progress::start(args.count);
    let mut instances = Vec::new();
    for offset in 0..args.count {
        progress.step("building and proving");
        let mut recipe = Recipe::new(args.kind, cells, args.seed.wrapping_add(offset));
        recipe.float = args.float || format.is_some();
        (recipe.size, recipe.partial) = (args.size, args.partial);
        let mut instance = generate(&recipe)?;
        if args.certificate.is_none() {
            instance.certificate = String::new();
        }
        instances.push(instance);
    }
    let save = |path: Option<&PathBuf>, write: &Writer| {
        path.map_or(Ok(()), |path| {
            files::write(path, |out| instances.iter().try_for_each(|it| write(it, out)))
        })
    };
    save(args.circles.as_ref(), &|instance, out| {
        instance.circles.iter().try_for_each(|circles| {
            write_circles(out, circles, circle_format.unwrap_or(CircleFormat::Json))
        })
    })?;
    save(args.certificate.as_ref(), &|instance, out| {
        out.write_all(instance.certificate.as_bytes())
    })?;
    save(Some(&args.output), &|instance, out| match format {
        Some(format) => write_mesh(out, &instance.mesh, format, None),
        None => instance.write(out),
    })?;
    if let (Some(format), [instance]) = (format, &instances[..]) {
        files::remark(&format!(
            "Only JSON holds the label, which is {} at --within {:e}{}.",
            instance.label.verdict,
            instance.label.within.unwrap_or(0.0),
            if is_in_degrees(format) { ", before the vertices are rounded to degrees" } else { "" }
        ));
    }
    Ok(Exit::Yes)
}

fn is_in_degrees(format: MeshFormat) -> bool {
    matches!(format, MeshFormat::GeoJson | MeshFormat::Ugrid)
}

impl Args {
    /// The formats of the mesh and of the circles, where they are not JSON.
    fn formats(&self) -> Outcome<(Option<MeshFormat>, Option<CircleFormat>)> {
        self.certificate.iter().try_for_each(|path| output::certificate_name(path))?;
        let mesh = output::named(&self.output, "a mesh", output::FLOAT_MESHES)?;
        let tables = [("csv", CircleFormat::Csv), ("geojson", CircleFormat::GeoJson)];
        let circles = self.circles.as_ref().map(|path| output::named(path, "circles", &tables));
        let circles = circles.transpose()?.flatten();
        if self.count > 1 && (mesh.is_some() || circles.is_some()) {
            return usage(
                "only JSON holds several instances: end the names in .json, or drop --count",
            );
        }
        if self.certificate.is_some() && mesh.is_some_and(is_in_degrees) {
            return usage(
                "GeoJSON and UGRID round the vertices to degrees, so the certificate would not \
                 fit: write .json, .vtu, .off or .obj",
            );
        }
        Ok((mesh, circles))
    }
}
