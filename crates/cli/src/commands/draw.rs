//! `laguerre draw`.

use std::path::PathBuf;
use std::time::Instant;

use laguerre::Evidence;
use laguerre_draw::Projection;

use super::audit;
use super::question::QuestionArgs;
use crate::files;
use crate::finding::{self, Finding};
use crate::input::MeshInput;
use crate::outcome::{Exit, Outcome};
use crate::{progress, wording};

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
    /// Draw the audit against these circles: their true diagram over the file's cells
    #[arg(long, value_name = "CIRCLES", conflicts_with = "exact")]
    audit: Option<PathBuf>,
    #[command(flatten)]
    circle_flags: crate::input::CircleFlags,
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
    let circles = args.audit.as_ref().unwrap_or(&args.input.file);
    files::check_distinct(&[&args.input.file, circles], [&args.output])?;
    let projection = (!finding::is_page(&args.output)?).then_some(match args.projection {
        Layout::Hemispheres => Projection::Hemispheres,
        Layout::EqualArea => Projection::EqualArea,
    });
    let mut scene = match &args.audit {
        Some(circles) => {
            let mut options = laguerre::AuditOptions::from(args.question.radius(false)?);
            options.partial = args.question.partial;
            let audit = audit::of_files(
                (circles, &args.circle_flags),
                (&args.input.file, &args.input.flags),
                options,
            )?;
            Finding::Audit(&audit).scene(None)
        }
        None => {
            let mut progress = progress::start(2);
            progress.step("reading");
            let file = args.input.read()?;
            progress.step("proving");
            let options = args.question.options(&file.mesh)?;
            let start = Instant::now();
            let answer = laguerre::check(file, options).map_err(args.input.blame())?;
            if let Evidence::Unfinished(None) = answer.evidence {
                files::remark(&wording::check::account(&answer));
                return Ok(answer.report.verdict.into());
            }
            let time_left = options.time_limit.map(|limit| limit.saturating_sub(start.elapsed()));
            Finding::Check(&answer).scene(time_left)
        }
    };
    let title = args.input.file.file_name().map_or(&*args.input.file, |name| name.as_ref());
    scene.title = files::name(title).to_string();
    finding::save(&args.output, &scene, projection)?;
    Ok(Exit::Yes)
}
