//! `laguerre draw`.

use std::path::PathBuf;

use laguerre_draw::{Projection, Scene, write_html, write_svg};

use super::audit;
use super::question::QuestionArgs;
use crate::files;
use crate::input::MeshInput;
use crate::outcome::{Exit, Outcome, usage};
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
    let projection = match (files::extension(&args.output).as_str(), args.projection) {
        ("html" | "htm", _) => None,
        (extension, _) if extension != "svg" && !files::is_standard(&args.output) => {
            return usage(format!(
                "{}: the name must end in .svg or .html",
                files::name(&args.output)
            ));
        }
        (_, Layout::Hemispheres) => Some(Projection::Hemispheres),
        (_, Layout::EqualArea) => Some(Projection::EqualArea),
    };
    let (mut scene, mut lines) = match &args.audit {
        Some(circles) => {
            let mut options = laguerre::AuditOptions::from(args.question.radius(false)?);
            options.partial = args.question.partial;
            let audit = audit::of_files(
                (circles, &args.circle_flags),
                (&args.input.file, &args.input.flags),
                options,
            )?;
            (Scene::of_audit(&audit), wording::audit::lines(&audit.report))
        }
        None => {
            let mut progress = progress::start(2);
            progress.step("reading");
            let file = args.input.read()?;
            progress.step("proving");
            let options = args.question.options(&file.mesh)?;
            let answer = laguerre::check(file, options).map_err(args.input.blame())?;
            let lines =
                [vec![wording::check::headline(&answer.report)], wording::check::findings(&answer)];
            (Scene::of_answer(&answer, args.question.time_limit), lines.concat())
        }
    };
    (scene.verdict, scene.facts) = (lines.remove(0), lines);
    let title = args.input.file.file_name().map_or(&*args.input.file, |name| name.as_ref());
    scene.title = files::name(title).to_string();
    files::write(&args.output, |out| match projection {
        Some(projection) => write_svg(out, &scene, projection),
        None => write_html(out, &scene),
    })?;
    Ok(Exit::Yes)
}
