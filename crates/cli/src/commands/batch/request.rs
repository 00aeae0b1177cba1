//! One line of `laguerre batch`, and its answer.

use std::io;

use clap::ValueEnum;
use laguerre::{
    AuditOptions, BuildOptions, Cause, CircleFile, Error, ErrorCode, MeshFormat, Place,
    ReadOptions, audit, build, check, decode_text, read_circles_with, read_mesh,
};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::angle::{self, Radius};
use crate::commands::build::{Layout, map};
use crate::commands::question::{Method, QuestionArgs};
use crate::outcome::{Outcome, error_object, to_json, usage};
use crate::wording::partial::if_open;

/// The members of a line that are not geometry. Each is read by itself, so that a bad one is
/// named, and does not cost the answer its `id`.
#[derive(Deserialize)]
struct Request<'a> {
    #[serde(borrow)]
    id: Option<&'a RawValue>,
    command: Option<&'a RawValue>,
    within: Option<&'a RawValue>,
    exact: Option<&'a RawValue>,
    partial: Option<&'a RawValue>,
    time_limit: Option<&'a RawValue>,
    certificate: Option<&'a RawValue>,
    verify: Option<&'a RawValue>,
    method: Option<&'a RawValue>,
    float: Option<&'a RawValue>,
    areas: Option<&'a RawValue>,
    circles: Option<&'a RawValue>,
    radius_column: Option<&'a RawValue>,
    map: Option<&'a RawValue>,
    map_error: Option<&'a RawValue>,
}

/// A line of output.
#[derive(Serialize)]
struct Reply<'a, Body, Proof = ()> {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a RawValue>,
    #[serde(flatten)]
    body: Body,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<Proof>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [String],
}

fn reply(
    id: Option<&RawValue>,
    body: impl Serialize,
    certificate: Option<impl Serialize>,
    warnings: &[String],
) -> Outcome<Vec<u8>> {
    Ok((to_json(&Reply { id, body, certificate, warnings })? + "\n").into_bytes())
}

/// The answer to a line, with its newline.
pub fn answer(number: usize, line: &[u8], defaults: QuestionArgs) -> Outcome<Vec<u8>> {
    let mut id = None;
    let answer = decode_text(line).and_then(|text| {
        let request = Request::parse(&text)?;
        // A raw value may hold carriage returns between its tokens, but not in its strings.
        let echo = request.id.map(|id| RawValue::from_string(id.get().replace('\r', "")));
        id = echo.transpose().map_err(io::Error::from)?;
        request.run(id.as_deref(), text.as_bytes(), defaults)
    });
    answer.or_else(|error| refusal(id.as_deref(), number, error))
}

pub fn refusal(id: Option<&RawValue>, number: usize, error: Error) -> Outcome<Vec<u8>> {
    reply(id, error_object(&error.at(Place::Request(number))), None::<()>, &[])
}

impl<'a> Request<'a> {
    fn parse(text: &'a str) -> Result<Self, Error> {
        let parsed = match text.starts_with('{') {
            true => serde_json::from_str(text).map_err(|cause| cause.to_string()),
            false => Err("expected one JSON object".to_owned()),
        };
        parsed.map_err(|cause| match read_mesh(text.as_bytes(), None) {
            Err(error) if error.code() != ErrorCode::Unreadable => error,
            _ => Cause::Malformed.error(cause.replace(" at line 1 column ", " at column ")),
        })
    }

    fn run(&self, id: Option<&RawValue>, line: &[u8], defaults: QuestionArgs) -> Outcome<Vec<u8>> {
        let within = scalar("within", self.within, Radius::parse)?;
        let (verify, certify) =
            (|| flag("verify", self.verify), || flag("certificate", self.certificate));
        let command = scalar("command", self.command, |name| Ok(name.to_owned()))?;
        match command.as_deref().unwrap_or("check") {
            "check" => {
                let (asked, method) = self.question(within, defaults)?;
                let file = read_mesh(line, None)?;
                scalar("within", self.within, |it| {
                    Radius::parse(it)?.value(file.mesh.is_planar())
                })?;
                let options = asked.options_by(method, verify()?, &file.mesh)?;
                let answer = check(file, options)
                    .map_err(|it| if_open(it, || "add \"partial\": true".to_owned()))?;
                reply(id, &answer.report, certify()?.then(|| answer.certificate()).flatten(), &[])
            }
            "audit" => {
                let within = scalar("within", self.within, angle::parse)?;
                let file = read_mesh(line, None);
                let given =
                    self.circles(line, file.as_ref().ok().and_then(|it| it.center), false)?;
                let mut options = AuditOptions::from(within);
                (options.verify, options.partial) = (verify()?, flag("partial", self.partial)?);
                let audit = audit(&given, file.map(|file| file.mesh), options)?;
                reply(
                    id,
                    &audit.report,
                    certify()?.then(|| audit.certificate()).flatten(),
                    &given.warnings,
                )
            }
            "build" => {
                let layout = |name: &str| {
                    Layout::from_str(name, false).map_err(|_| "expected planar or d3".to_owned())
                };
                let layout = scalar("map", self.map, layout)?;
                let format = layout.map_or(MeshFormat::Json, |_| MeshFormat::GeoJson);
                let map = map(layout, scalar("map_error", self.map_error, angle::parse)?, format)?;
                let mut options = BuildOptions::default();
                (options.float, options.areas) =
                    (flag("float", self.float)? || map.is_some(), flag("areas", self.areas)?);
                let given = self.circles(line, None, true)?;
                let (built, mut out) = (build(&given, options)?, Vec::new());
                let members: Reply<_> =
                    Reply { id, body: (), certificate: None, warnings: &given.warnings };
                built.write_with(&mut out, &members, &given, format, map)?;
                Ok(out)
            }
            _ => usage("\"command\": expected check, build or audit"),
        }
    }

    fn circles(
        &self,
        line: &[u8],
        center: Option<[f64; 3]>,
        properties: bool,
    ) -> Outcome<CircleFile> {
        let mut options = ReadOptions::default();
        options.radius_column =
            scalar("radius_column", self.radius_column, |it| Ok(it.to_owned()))?;
        (options.center, options.properties) = (center, properties);
        read_circles_with(self.circles.map_or(line, |it| it.get().as_bytes()), &options)
    }

    fn question(
        &self,
        within: Option<Radius>,
        mut asked: QuestionArgs,
    ) -> Outcome<(QuestionArgs, Method)> {
        let exact = flag("exact", self.exact)?;
        if exact && within.is_some() {
            return usage("both \"exact\" and \"within\" are given; keep one");
        }
        if self.exact.is_some() || within.is_some() {
            (asked.exact, asked.within) = (exact, within.or(asked.within));
        }
        asked.partial =
            if self.partial.is_some() { flag("partial", self.partial)? } else { asked.partial };
        let limit = scalar("time_limit", self.time_limit, angle::parse_seconds)?;
        asked.time_limit = limit.or(asked.time_limit);
        let method = |name: &str| {
            Method::from_str(name, false).map_err(|_| "expected auto or paper".to_owned())
        };
        Ok((asked, scalar("method", self.method, method)?.unwrap_or(Method::Auto)))
    }
}

/// A member that is a number or a string, read as the flag of the same name is.
fn scalar<T>(
    key: &str,
    value: Option<&RawValue>,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<Option<T>, Error> {
    let read = |value: &RawValue| match serde_json::from_str::<String>(value.get()) {
        Ok(text) => parse(&text),
        Err(_) => parse(value.get()),
    };
    value
        .map(read)
        .transpose()
        .map_err(|cause| Cause::Malformed.error(format!("\"{key}\": {cause}")))
}

fn flag(key: &str, value: Option<&RawValue>) -> Result<bool, Error> {
    let parse = |text: &str| text.parse().map_err(|_| "expected true or false".to_owned());
    Ok(scalar(key, value, parse)?.unwrap_or(false))
}
