//! Saves a finding under a new name, with the command that replays it.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use laguerre_oracle::trial::Finding;
use serde::Serialize;

use crate::files;
use crate::outcome::Outcome;

/// A finding that is in a file.
#[derive(Clone, Serialize)]
pub struct Saved {
    seed: u64,
    #[serde(flatten)]
    pub finding: Finding,
    pub cells: usize,
    file: String,
    pub replay: String,
    /// Whether it is still to be tried again and shrunk.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unfinished: bool,
    #[serde(skip)]
    pub path: PathBuf,
}

/// Where the findings of a trial go, and what replays them.
pub struct Folder {
    pub path: PathBuf,
    pub seed: u64,
    pub timeout: Duration,
    pub command: Vec<OsString>,
}

impl Folder {
    /// Saves a finding that is yet to be shrunk.
    pub fn add(&self, finding: &Finding) -> Outcome<Saved> {
        let cannot_write =
            |path: &Path, cause: &io::Error| files::cannot("write", files::name(path), cause);
        fs::create_dir_all(&self.path).map_err(|cause| cannot_write(&self.path, &cause))?;
        let stem = format!("{}-seed{}-case{}", finding.recipe.kind, self.seed, finding.number);
        let mut copy = 1;
        loop {
            let name =
                if copy == 1 { format!("{stem}.json") } else { format!("{stem}-{copy}.json") };
            let path = self.path.join(name);
            let saved = Saved {
                seed: self.seed,
                finding: finding.clone(),
                cells: finding.case.size(),
                file: path.to_string_lossy().into_owned(),
                replay: self.replay_command(&path),
                unfinished: true,
                path,
            };
            match self.create(&saved) {
                Ok(()) => return Ok(saved),
                Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => copy += 1,
                Err(cause) => return Err(cannot_write(&saved.path, &cause)),
            }
        }
    }

    /// Writes the whole file or nothing, and never in place of another.
    fn create(&self, saved: &Saved) -> io::Result<()> {
        let mut draft = tempfile::Builder::new()
            .prefix(".laguerre-")
            .make_in(&self.path, |it| fs::File::create_new(it))?;
        saved.write(draft.as_file_mut())?;
        draft.persist_noclobber(&saved.path).map(drop).map_err(|failure| failure.error)
    }

    fn replay_command(&self, path: &Path) -> String {
        let own_name = std::env::args_os().next().unwrap_or_else(|| "laguerre".into());
        let mut file = OsString::from("--replay=");
        file.push(path);
        let timeout = format!("--timeout={}", self.timeout.as_secs_f64());
        let words = [own_name, "trial".into(), file, timeout.into(), "--".into()];
        words.iter().chain(&self.command).map(|word| quoted(word)).collect::<Vec<_>>().join(" ")
    }
}

impl Saved {
    /// Replaces the file in one step, so that it always holds one form of the finding.
    pub fn settle(&mut self, finding: &Finding) -> Outcome<()> {
        let (finding, cells) = (finding.clone(), finding.case.size());
        let settled = Self { finding, cells, unfinished: false, ..self.clone() };
        files::write(&self.path, |out| settled.write(out))?;
        *self = settled;
        Ok(())
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.finding.case.write(out, &serde_json::json!({"finding": self}))
    }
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
