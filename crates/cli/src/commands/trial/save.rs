//! Saves a finding under a new name, with the command that replays it.

use std::ffi::OsStr;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

use laguerre_oracle::trial::Finding;
use serde::Serialize;

use crate::files;
use crate::outcome::Outcome;

#[derive(Serialize)]
pub struct Saved<'a> {
    seed: u64,
    #[serde(flatten)]
    pub finding: &'a Finding,
    pub cells: usize,
    file: String,
    pub replay: String,
}

pub fn finding<'a>(
    finding: &'a Finding,
    seed: u64,
    folder: &Path,
    replay: &dyn Fn(&Path) -> String,
) -> Outcome<Saved<'a>> {
    let cannot_write =
        |path: &Path, cause: &io::Error| files::cannot("write", files::name(path), cause);
    let stem = format!("{}-seed{}-case{}", finding.recipe.kind, seed, finding.number);
    let mut copy = 1;
    loop {
        let name = if copy == 1 { format!("{stem}.json") } else { format!("{stem}-{copy}.json") };
        let path = folder.join(name);
        let (file, replay) = (path.to_string_lossy().into_owned(), replay(&path));
        let saved = Saved { seed, finding, cells: finding.case.size(), file, replay };
        fs::create_dir_all(folder).map_err(|cause| cannot_write(folder, &cause))?;
        match create(&path, folder, &saved) {
            Ok(()) => return Ok(saved),
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => copy += 1,
            Err(cause) => return Err(cannot_write(&path, &cause)),
        }
    }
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

/// A word as a POSIX shell reads it back. Control characters and bytes that are not UTF-8 need
/// the `$'...'` form.
pub fn quoted(word: &OsStr) -> String {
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
