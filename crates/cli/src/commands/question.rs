//! The flags that choose the question, shared by the commands that ask it.

use std::time::Duration;

use laguerre_formats::{Error, ErrorCode, Mesh, MeshFile};
use laguerre_oracle::{Answer, Question, check};

use crate::angle;
use crate::files::MeshInput;
use crate::outcome::Outcome;

#[derive(Clone, Copy, clap::Args)]
pub struct QuestionArgs {
    /// Ask the exact question of floats too, once they are snapped to rational points
    #[arg(long, conflicts_with = "within")]
    pub exact: bool,
    /// Ask whether a diagram is this near: radians, or 0.001deg, or 5m on Earth
    /// [default for floats: ten times their rounding]
    #[arg(long, value_name = "ANGLE", value_parser = angle::parse)]
    pub within: Option<f64>,
    /// Give up a search after this long, and answer undecided
    #[arg(long, value_name = "SECONDS", value_parser = angle::parse_seconds)]
    pub time_limit: Option<Duration>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Method {
    /// The fastest way for the mesh in hand
    Auto,
    /// Algorithms 1 to 3 of Chaidee and Sugihara alone; for exact meshes of degree 3
    Paper,
}

impl QuestionArgs {
    fn question(self, method: Method, mesh: &Mesh) -> Result<Question, Error> {
        let exact = self.exact || matches!(mesh, Mesh::Exact(_));
        match (method, self.within) {
            (Method::Paper, None) if exact => Ok(Question::ExactByPaper),
            (Method::Paper, _) => Err(Error::new(
                ErrorCode::Unreadable,
                "the paper's method decides the exact question only: give no radius, and ask `--exact` of floats",
            )),
            (Method::Auto, _) if self.exact => Ok(Question::Exact),
            (Method::Auto, within) => Ok(within.map_or(Question::Natural, Question::Within)),
        }
    }

    /// The answer for a file, with the reader's notes.
    pub fn answer(self, method: Method, file: MeshFile) -> Result<Answer, Error> {
        let question = self.question(method, &file.mesh)?;
        let mut answer = check(file.mesh, question, self.time_limit)?;
        answer.report.notes.splice(..0, file.notes);
        Ok(answer)
    }

    /// The same for a file that was read from `input`, which an error then names.
    pub fn ask_by(self, method: Method, input: &MeshInput, file: MeshFile) -> Outcome<Answer> {
        self.answer(method, file).map_err(|error| input.blame(&error))
    }

    pub fn ask(self, input: &MeshInput, file: MeshFile) -> Outcome<Answer> {
        self.ask_by(Method::Auto, input, file)
    }
}
