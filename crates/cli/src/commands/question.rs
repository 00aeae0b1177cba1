//! The flags that choose the question, shared by the commands that ask it.

use std::time::Duration;

use laguerre_formats::MeshFile;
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

impl QuestionArgs {
    pub fn question(self) -> Question {
        if self.exact {
            Question::Exact
        } else {
            self.within.map_or(Question::Natural, Question::Within)
        }
    }

    /// The answer for a file that was read from `input`, with the reader's notes.
    pub fn ask(self, input: &MeshInput, file: MeshFile) -> Outcome<Answer> {
        let mut answer = check(file.mesh, self.question(), self.time_limit)
            .map_err(|error| input.blame(&error))?;
        answer.report.notes.splice(..0, file.notes);
        Ok(answer)
    }
}
