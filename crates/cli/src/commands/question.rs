//! The flags that choose the question, shared by the commands that ask it.

use std::time::Duration;

use laguerre::{Mesh, Options, Question};

use crate::angle::{self, Radius};
use crate::outcome::{Outcome, usage};

#[derive(Clone, Copy, clap::Args)]
pub struct QuestionArgs {
    /// Ask the exact question of floats too, once they are snapped to rational points
    #[arg(long, conflicts_with = "within")]
    pub exact: bool,
    /// Ask whether a diagram is this near: radians, or 0.001deg, or 5m on Earth; in a plane, a length
    /// [default for floats: ten times their rounding]
    #[arg(long, value_name = "ANGLE", value_parser = Radius::parse)]
    pub within: Option<Radius>,
    /// Ask whether the cells are part of a diagram: for oceans, regions and clipped maps
    #[arg(long)]
    pub partial: bool,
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
    pub fn radius(self, planar: bool) -> Outcome<Option<f64>> {
        self.within
            .map(|it| it.value(planar))
            .transpose()
            .or_else(|cause| usage(format!("--within: {cause}")))
    }

    pub fn options(self, mesh: &Mesh) -> Outcome<Options> {
        let within = self.radius(mesh.is_planar())?;
        let natural = if self.exact { Question::Exact } else { Question::Natural };
        let mut options =
            Options::from(within.filter(|_| !self.exact).map_or(natural, Question::Within));
        (options.time_limit, options.partial) = (self.time_limit, self.partial);
        Ok(options)
    }

    /// The same, with the two flags that only `check` has.
    pub fn options_by(self, method: Method, verify: bool, mesh: &Mesh) -> Outcome<Options> {
        let mut options = self.options(mesh)?;
        options.verify = verify;
        if method == Method::Paper {
            if self.within.is_some() || !self.exact && matches!(mesh, Mesh::Float(_)) {
                return usage(
                    "the paper's method decides the exact question only: give no radius, and ask `--exact` of floats",
                );
            }
            options.question = Question::ExactByPaper;
        }
        Ok(options)
    }
}
