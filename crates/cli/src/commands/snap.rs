//! `laguerre snap`.

use std::path::PathBuf;

use laguerre_exact_core::{Cells, Ray, SpherePoint, VertexId};
use laguerre_float_front::{Bits, Coordinates, FloatMesh, Snapped};
use laguerre_formats::{ExactMesh, Mesh, MeshFormat, parse_exact, write_mesh, write_stereographic};

use crate::angle::at_most;
use crate::files::{self, MeshInput};
use crate::outcome::{Exit, Failure, Outcome};
use crate::progress;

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
}

fn parse_bits(text: &str) -> Result<Bits, &'static str> {
    text.parse().ok().and_then(Bits::new).ok_or("expected a whole number from 4 to 1000")
}

pub fn run(args: &Args) -> Outcome {
    files::check_distinct(&[&args.input.file], [&args.output])?;
    let mut progress = progress::start(2);
    progress.step("reading");
    let Mesh::Float(mesh) = args.input.read()?.mesh else {
        return Err(Failure::new(format!(
            "{} is exact already: there is nothing to snap",
            files::name(&args.input.file)
        )));
    };
    progress.step("snapping");
    let snapped =
        Snapped::new(&mesh, args.bits).map_err(|error| args.input.blame(&error.into()))?;
    let (kept, cells) = without_merged_vertices(&snapped);
    let welding = snapped.welding();
    let moved = if args.rays {
        let exact = Mesh::Exact(ExactMesh::new(typed_rays(&mesh, &kept)?, cells));
        files::write(&args.output, |out| write_mesh(out, &exact, MeshFormat::Json, None))?;
        if welding.merged == 0 { 0.0 } else { snapped.largest_move() }
    } else {
        let points: Vec<_> = kept
            .iter()
            .filter_map(|vertex| SpherePoint::on_ray(&snapped.rays()[vertex.index()]))
            .collect();
        files::write(&args.output, |out| write_stereographic(out, &points, &cells))?;
        snapped.largest_move()
    };
    let welded = if welding.merged == 0 {
        String::new()
    } else {
        format!(" {} repeated vertices were welded.", welding.merged)
    };
    files::remark(&format!(
        "Wrote {} exact vertices. The largest move is at most {} rad.{welded}",
        kept.len(),
        at_most(moved)
    ));
    if let Some(note) = snapped.long_edge_note().filter(|_| moved > 0.0) {
        files::remark(&format!("Note: {note}."));
    }
    Ok(Exit::Yes)
}

/// The vertices that cells list, and the cells over their new numbers.
fn without_merged_vertices(mesh: &Snapped) -> (Vec<VertexId>, Cells) {
    let kept: Vec<_> = mesh.surface().vertices().collect();
    let mut cells = Cells::new();
    for cell in mesh.surface().cells().iter() {
        cells.push(
            cell.iter().map(|vertex| VertexId::new(kept.partition_point(|other| other < vertex))),
        );
    }
    (kept, cells)
}

/// Each coordinate as the shortest decimal that gives its float: the typed one, up to 15 digits.
fn typed_rays(mesh: &FloatMesh, vertices: &[VertexId]) -> Outcome<Vec<Ray>> {
    let Coordinates::Cartesian(points) = &mesh.coordinates else {
        return Err(Failure::new(
            "--rays needs x, y, z: a longitude and latitude give no rational direction",
        ));
    };
    let ray = |vertex: &VertexId| {
        let [x, y, z] = points[vertex.index()].map(|value| parse_exact(&format!("{value:e}")));
        Ray::from_rationals(&[x?, y?, z?])
            .map_err(|cause| Failure::new(format!("vertex {vertex}: {cause}")))
    };
    vertices.iter().map(ray).collect()
}
