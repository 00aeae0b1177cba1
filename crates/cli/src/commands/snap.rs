//! `laguerre snap`.

use std::path::PathBuf;

use laguerre::float::Bits;
use laguerre::{Cause, Mesh, MeshFormat, Snap, SnapTo, write_mesh};

use crate::angle::at_most;
use crate::files;
use crate::input::MeshInput;
use crate::outcome::{Exit, Outcome, usage};
use crate::{output, progress};

/// Turn a float mesh into an exact one, and state the largest move
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  laguerre snap mesh.nc -o exact.json
  laguerre snap cube.off --rays | laguerre check -")]
pub struct Args {
    #[command(flatten)]
    input: MeshInput,
    /// Where to write the JSON
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// The step of the stereographic grid is 2^-N, from 4 to 1000
    #[arg(long, value_name = "N", default_value = "53", value_parser = parse_bits)]
    bits: Bits,
    /// Keep the typed x, y, z as exact directions instead
    #[arg(long, conflicts_with = "bits")]
    rays: bool,
    /// Take cells that cover only part of the sphere
    #[arg(long)]
    partial: bool,
}

fn parse_bits(text: &str) -> Result<Bits, &'static str> {
    text.parse().ok().and_then(Bits::new).ok_or("expected a whole number from 4 to 1000")
}

pub fn run(args: &Args) -> Outcome {
    files::check_distinct(&[&args.input.file], [&args.output])?;
    output::json_name(&args.output, "an exact mesh")?;
    let mut progress = progress::start(2);
    progress.step("reading");
    let Mesh::Float(mesh) = args.input.read()?.mesh else {
        return usage(format!(
            "{} is exact already: there is nothing to snap",
            files::name(&args.input.file)
        ));
    };
    progress.step("snapping");
    let (to, format) = match args.rays {
        true => (SnapTo::TypedRays, MeshFormat::Json),
        false => (SnapTo::Sphere(args.bits), MeshFormat::Stereographic),
    };
    let snap = if args.partial { laguerre::snap_part } else { laguerre::snap };
    let Snap { mesh, moved, welded, note, .. } = match snap(&mesh, to) {
        Err(error) if *error.cause() == Cause::Unsupported => {
            return usage(format!("--rays needs x, y, z: {error}"));
        }
        outcome => outcome.map_err(args.input.blame())?,
    };
    let (count, moved) = (mesh.rays.len(), at_most(moved));
    files::write(&args.output, |out| write_mesh(out, &Mesh::Exact(mesh), format, None))?;
    let welded = if welded == 0 {
        String::new()
    } else {
        format!(" {welded} repeated vertices were welded.")
    };
    files::remark(&format!(
        "Wrote {count} exact vertices. The largest move is at most {moved} rad.{welded}"
    ));
    note.inspect(|note| files::remark(&format!("Note: {note}.")));
    Ok(Exit::Yes)
}
