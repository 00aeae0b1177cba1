//! One line of `laguerre batch`, and its answer.

use std::io::{self, Write};

use clap::ValueEnum;
use laguerre_formats::{Error, ErrorCode, MeshFormat, decode_text, read_circles, read_mesh};
use laguerre_oracle::{Agreement, BuildOptions, Verdict, audit, build};
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::angle;
use crate::commands::question::{Method, QuestionArgs};

/// The members of a line that are not geometry. Each is read by itself, so that a bad one is
/// named, and does not cost the answer its `id`.
#[derive(Deserialize)]
struct Request<'a> {
    #[serde(borrow)]
    id: Option<&'a RawValue>,
    command: Option<&'a RawValue>,
    within: Option<&'a RawValue>,
    exact: Option<&'a RawValue>,
    time_limit: Option<&'a RawValue>,
    certificate: Option<&'a RawValue>,
    verify: Option<&'a RawValue>,
    method: Option<&'a RawValue>,
    float: Option<&'a RawValue>,
    areas: Option<&'a RawValue>,
    circles: Option<&'a RawValue>,
}

/// The answer to a line, with its newline.
pub fn answer(number: u64, line: &[u8], defaults: QuestionArgs) -> Vec<u8> {
    let text = match decode_text(line) {
        Ok(text) => text,
        Err(error) => return refusal(number, &error),
    };
    let request = match Request::parse(&text) {
        Ok(request) => request,
        Err(error) => return refusal(number, &error),
    };
    let answer = request.run(text.as_bytes(), defaults).unwrap_or_else(|it| refusal(number, &it));
    match request.id {
        // A raw value may hold carriage returns between its tokens, but not in its strings.
        Some(id) => {
            [b"{\"id\":", id.get().replace('\r', "").as_bytes(), b",", &answer[1..]].concat()
        }
        None => answer,
    }
}

pub fn refusal(number: u64, error: &Error) -> Vec<u8> {
    let (code, message) = (error.code().as_str(), format!("request on line {number}: {error}"));
    format!("{}\n", serde_json::json!({"error": {"code": code, "message": message}})).into_bytes()
}

fn unreadable(message: impl Into<String>) -> Error {
    Error::new(ErrorCode::Unreadable, message)
}

impl<'a> Request<'a> {
    fn parse(text: &'a str) -> Result<Self, Error> {
        let parsed = match text.starts_with('{') {
            true => serde_json::from_str(text).map_err(|cause| cause.to_string()),
            false => Err("expected one JSON object".to_owned()),
        };
        parsed.map_err(|cause| match read_mesh(text.as_bytes(), None) {
            Err(error) if error.code() != ErrorCode::Unreadable => error,
            _ => unreadable(cause.replace(" at line 1 column ", " at column ")),
        })
    }

    fn run(&self, line: &[u8], defaults: QuestionArgs) -> Result<Vec<u8>, Error> {
        let within = scalar("within", self.within, angle::parse)?;
        let mesh = || read_mesh(line, None).map(|file| file.mesh);
        let circles =
            || read_circles(self.circles.map_or(line, |circles| circles.get().as_bytes()));
        let mut out = Vec::new();
        let command = scalar("command", self.command, |name| Ok(name.to_owned()))?;
        let written = match command.as_deref().unwrap_or("check") {
            "check" => return self.check(line, within, defaults),
            "audit" => {
                let (circles, mesh) = (circles()?, mesh());
                let kept = flag("verify", self.verify)?.then(|| mesh.clone());
                let mut audit = audit(&circles, mesh, within)?;
                kept.inspect(|mesh| audit.verify(&circles, mesh.as_ref()));
                let proved = audit.report.verdict != Agreement::Undecided;
                return self.report(&audit.report, proved, |out| audit.write_certificate(out));
            }
            "build" => {
                let mut options = BuildOptions::default();
                (options.float, options.areas) =
                    (flag("float", self.float)?, flag("areas", self.areas)?);
                build(&circles()?, options)?.write(&mut out, MeshFormat::Json)
            }
            _ => return Err(unreadable("\"command\": expected check, build or audit")),
        };
        written.map(|()| out).map_err(|cause| unreadable(cause.to_string()))
    }

    fn check(
        &self,
        line: &[u8],
        within: Option<f64>,
        mut asked: QuestionArgs,
    ) -> Result<Vec<u8>, Error> {
        let exact = flag("exact", self.exact)?;
        if exact && within.is_some() {
            return Err(unreadable("both \"exact\" and \"within\" are given; keep one"));
        }
        if self.exact.is_some() || within.is_some() {
            (asked.exact, asked.within) = (exact, within.or(asked.within));
        }
        let limit = scalar("time_limit", self.time_limit, angle::parse_seconds)?;
        asked.time_limit = limit.or(asked.time_limit);
        let method = |name: &str| {
            Method::from_str(name, false).map_err(|_| "expected auto or paper".to_owned())
        };
        let method = scalar("method", self.method, method)?.unwrap_or(Method::Auto);
        let file = read_mesh(line, None)?;
        let kept = flag("verify", self.verify)?.then(|| file.mesh.clone());
        let mut answer = asked.answer(method, file)?;
        kept.inspect(|mesh| answer.verify(mesh));
        let proved = answer.report.verdict != Verdict::Undecided;
        self.report(&answer.report, proved, |out| answer.write_certificate(out))
    }

    /// A report's line, with its certificate if there is one and it is asked for.
    fn report(
        &self,
        report: &impl serde::Serialize,
        proved: bool,
        certificate: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Vec<u8>, Error> {
        let wanted = flag("certificate", self.certificate)?;
        let write = || -> io::Result<Vec<u8>> {
            let mut out = serde_json::to_vec(report)?;
            if wanted && proved {
                out.pop();
                out.write_all(b",\"certificate\":")?;
                certificate(&mut out)?;
                out.insert(out.len() - 1, b'}');
            } else {
                out.push(b'\n');
            }
            Ok(out)
        };
        write().map_err(|cause| unreadable(cause.to_string()))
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
    value.map(read).transpose().map_err(|cause| unreadable(format!("\"{key}\": {cause}")))
}

fn flag(key: &str, value: Option<&RawValue>) -> Result<bool, Error> {
    let parse = |text: &str| text.parse().map_err(|_| "expected true or false".to_owned());
    Ok(scalar(key, value, parse)?.unwrap_or(false))
}
