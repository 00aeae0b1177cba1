//! A verdict or an audit, as words and as a picture.

use std::path::Path;
use std::time::Duration;

use laguerre::{Answer, Audit};
use laguerre_draw::{Projection, Scene, write_html, write_svg};

use crate::outcome::{Outcome, to_json, usage};
use crate::{files, wording};

/// How long a picture that nobody asked for may search for its colours.
const GLANCE: Duration = Duration::from_secs(2);

/// What `check` or `audit` has found.
#[derive(Clone, Copy)]
pub enum Finding<'a> {
    /// Of `check`.
    Check(&'a Answer),
    /// Of `audit`.
    Audit(&'a Audit),
}

impl Finding<'_> {
    /// The report, as `--json` prints it.
    pub fn json(self) -> Outcome<String> {
        match self {
            Self::Check(answer) => to_json(&answer.report),
            Self::Audit(audit) => to_json(&audit.report),
        }
    }

    /// The verdict, and then one finding a line.
    pub fn lines(self) -> Vec<String> {
        match self {
            Self::Check(answer) => {
                let mut lines = vec![wording::check::headline(&answer.report)];
                lines.extend(wording::check::caveat(&answer.report));
                lines.extend(wording::check::findings(answer));
                lines
            }
            Self::Audit(audit) => wording::audit::lines(&audit.report),
        }
    }

    /// The same, with the notes on the input.
    pub fn text(self) -> String {
        let notes = match self {
            Self::Check(answer) => &answer.report.notes[..],
            Self::Audit(_) => &[],
        };
        let notes = notes.iter().map(|note| format!("Note: {note}."));
        self.lines().into_iter().chain(notes).collect::<Vec<_>>().join("\n")
    }

    pub(crate) fn scene(self, time_limit: Option<Duration>) -> Scene {
        let (mut scene, mut lines) = match self {
            Self::Check(answer) => (Scene::of_answer(answer, time_limit), self.lines()),
            Self::Audit(audit) => (Scene::of_audit(audit), self.lines()),
        };
        (scene.verdict, scene.facts) = (lines.remove(0), lines);
        scene
    }

    /// A picture of both hemispheres.
    pub fn svg(self) -> Outcome<String> {
        let mut svg = Vec::new();
        write_svg(&mut svg, &self.scene(Some(GLANCE)), Projection::Hemispheres)?;
        Ok(String::from_utf8_lossy(&svg).into_owned())
    }

    /// Saves a picture in the format that its name asks for.
    pub fn draw(self, path: &Path) -> Outcome<()> {
        let projection = (!is_page(path)?).then_some(Projection::Hemispheres);
        save(path, &self.scene(None), projection)
    }
}

/// Whether a picture's name asks for HTML, and not for SVG.
pub(crate) fn is_page(path: &Path) -> Outcome<bool> {
    match files::extension(path).as_str() {
        "html" | "htm" => Ok(true),
        extension if extension == "svg" || files::is_standard(path) => Ok(false),
        _ => usage(format!("{}: the name must end in .svg or .html", files::name(path))),
    }
}

/// Writes SVG, or with no projection HTML.
pub(crate) fn save(path: &Path, scene: &Scene, projection: Option<Projection>) -> Outcome<()> {
    files::write(path, |out| match projection {
        Some(projection) => write_svg(out, scene, projection),
        None => write_html(out, scene),
    })
}
