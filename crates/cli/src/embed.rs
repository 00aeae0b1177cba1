//! What the Python module shares with the command, so that both take and say the same. It is not
//! part of the API.

use std::path::Path;

use clap::ValueEnum;
use laguerre::{Cause, Map, Mesh, MeshFormat, Options, Verification};

pub use crate::allocator::Allocator;
use crate::angle::{self, Radius};
pub use crate::commands::audit::audit_with_notes;
use crate::commands::build::{self, Layout};
use crate::commands::question::{Method, QuestionArgs};
pub use crate::commands::trial::check_plan;
pub use crate::files::write;
pub use crate::finding::Finding;
use crate::outcome::{Outcome, usage};
use crate::output;
pub use crate::run::main;
use crate::wording::statement::of_verification;

/// An argument, read as the flag of the same name is.
fn typed<T>(
    name: &str,
    text: Option<&str>,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Outcome<Option<T>> {
    text.map(parse).transpose().map_err(|cause| Cause::Malformed.error(format!("{name}: {cause}")))
}

/// Radians, from a number with or without a unit.
pub fn angle(name: &str, text: Option<&str>) -> Outcome<Option<f64>> {
    typed(name, text, angle::parse)
}

/// What `check` is asked.
pub struct Question(QuestionArgs, Method);

impl Question {
    /// The question of these flags.
    pub fn parse(
        within: Option<&str>,
        exact: bool,
        partial: bool,
        time_limit: Option<&str>,
        method: &str,
    ) -> Outcome<Self> {
        if exact && within.is_some() {
            return usage("both `exact` and `within` are given; keep one");
        }
        let (within, time_limit) = (
            typed("within", within, Radius::parse)?,
            typed("time_limit", time_limit, angle::parse_seconds)?,
        );
        let method =
            Method::from_str(method, false).or_else(|_| usage("method: expected auto or paper"))?;
        Ok(Self(QuestionArgs { exact, within, partial, time_limit }, method))
    }

    /// The options that ask it of a mesh.
    pub fn options(&self, verify: bool, mesh: &Mesh) -> Outcome<Options> {
        self.0.options_by(self.1, verify, mesh)
    }
}

/// The format that the name of a diagram's file and the flags for a map ask for.
pub fn mesh_format(
    path: Option<&Path>,
    map: Option<&str>,
    error: Option<&str>,
) -> Outcome<(MeshFormat, Option<Map>)> {
    let layout = typed("map", map, |it| {
        Layout::from_str(it, false).map_err(|_| "expected planar or d3".into())
    })?;
    let named = path.map(|path| output::named(path, "a mesh", output::FLOAT_MESHES)).transpose()?;
    let format =
        named.flatten().unwrap_or(layout.map_or(MeshFormat::Json, |_| MeshFormat::GeoJson));
    Ok((format, build::map(layout, angle("map_error", error)?, format)?))
}

/// What `laguerre verify --json` prints.
pub fn verification_json(verification: &Verification, audited: bool) -> String {
    of_verification(verification, audited).1.to_string()
}
