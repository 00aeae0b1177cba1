//! Saves a finding under a new name, with the command that replays it.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::io::{self, Write};
use std::path::Path;

use laguerre_oracle::trial::Finding;
use serde::Serialize;

use super::Args;
use crate::files;
use crate::outcome::{Failure, Outcome};

#[derive(Serialize)]
pub struct Saved<'a> {
    seed: u64,
    #[serde(flatten)]
    pub finding: &'a Finding,
    pub cells: usize,
    file: String,
    pub replay: String,
}

pub fn finding<'a>(finding: &'a Finding, args: &Args) -> Outcome<Saved<'a>> {
    let stem = format!("{}-seed{}-case{}", finding.recipe.kind, args.seed, finding.number);
    let mut copy = 1;
    loop {
        let name = if copy == 1 { format!("{stem}.json") } else { format!("{stem}-{copy}.json") };
        let path = args.save.join(name);
        let (file, replay) = (path.to_string_lossy().into_owned(), replay_command(&path, args));
        let saved = Saved { seed: args.seed, finding, cells: finding.case.size(), file, replay };
        fs::create_dir_all(&args.save).map_err(|cause| cannot_write(&args.save, &cause))?;
        match create(&path, &args.save, &saved) {
            Ok(()) => return Ok(saved),
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => copy += 1,
            Err(cause) => return Err(cannot_write(&path, &cause)),
        }
    }
}

fn cannot_write(path: &Path, cause: &io::Error) -> Failure {
    Failure::new(format!("cannot write {}: {cause}", files::name(path)))
}

/// Writes the whole file or nothing, and never in place of another.
fn create(path: &Path, folder: &Path, saved: &Saved) -> io::Result<()> {
    let mut line = Vec::new();
    saved.finding.case.write(&mut line, &serde_json::json!({"finding": saved}))?;
    let mut draft = tempfile::Builder::new()
        .prefix(".laguerre-")
        .make_in(folder, |it| fs::File::create_new(it))?;
    draft.write_all(&line)?;
    draft.persist_noclobber(path).map(drop).map_err(|failure| failure.error)
}

fn replay_command(path: &Path, args: &Args) -> String {
    let own_name = std::env::args_os().next().unwrap_or_else(|| "laguerre".into());
    let mut file = OsString::from("--replay=");
    file.push(path);
    let timeout = format!("--timeout={}", args.timeout.as_secs_f64());
    let words = [own_name, "trial".into(), file, timeout.into(), "--".into()];
    words.iter().chain(&args.command).map(|word| quoted(word)).collect::<Vec<_>>().join(" ")
}

/// A word as a POSIX shell reads it back. Control characters and bytes that are not UTF-8 need
/// the `$'...'` form.
fn quoted(word: &OsStr) -> String {
    let plain = |c: char| c.is_ascii_alphanumeric() || "_-+=.,/:@%".contains(c);
    match word.to_str() {
        Some(text) if text.chars().all(plain) && !text.is_empty() && !text.starts_with('=') => {
            text.to_owned()
        }
        Some(text) if !text.contains(char::is_control) => {
            format!("'{}'", text.replace('\'', r"'\''"))
        }
        _ => {
            let escape = |&byte: &u8| match char::from(byte) {
                c if plain(c) || c == ' ' => c.to_string(),
                _ => format!("\\{byte:03o}"),
            };
            format!("$'{}'", word.as_encoded_bytes().iter().map(escape).collect::<String>())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_quoted_only_as_far_as_they_need() {
        let words =
            ["a/b.py", "", "a b", "it's", "$HOME;*", "one\ntwo'"].map(|it| quoted(it.as_ref()));
        assert_eq!(
            words,
            ["a/b.py", "''", "'a b'", r"'it'\''s'", "'$HOME;*'", r"$'one\012two\047'"]
        );
    }
}
