//! Reading inputs, and writing outputs whole or not at all.

use std::fmt::Display;
use std::fs;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use crate::outcome::{Outcome, usage};
use crate::progress;
use laguerre::{Cause, Error, Place};

/// The latest file that was written under a name of its own. Once it is whole it has lost that name.
static DRAFT: Mutex<Option<PathBuf>> = Mutex::new(None);

pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A path as a place. It shows on one line, with no control characters.
pub fn name(path: &Path) -> Place {
    Place::File(if is_standard(path) {
        "standard input".into()
    } else {
        path.display().to_string()
    })
}

/// Places an error in a file.
pub fn blame(path: &Path) -> impl Fn(Error) -> Error {
    |error| error.at(name(path))
}

/// The error for something that the system would not do.
pub fn cannot(verb: &str, object: impl Display, cause: &io::Error) -> Error {
    Cause::Io(cause.kind()).error(format!("cannot {verb} {object}: {cause}"))
}

/// The extension in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn read(path: &Path) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = if is_standard(path) {
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        fs::read(path)
    };
    read.map_err(Error::from).map_err(blame(path))
}

/// Refuses outputs that would replace an input or each other.
pub fn check_distinct<'a>(
    inputs: &[&Path],
    outputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Outcome<()> {
    let identity = |path: &Path| {
        fs::canonicalize(path)
            .or_else(|_| std::path::absolute(path))
            .ok()
            .filter(|path| !is_special(path))
    };
    let mut taken: Vec<_> =
        inputs.iter().filter(|path| !is_standard(path)).filter_map(|path| identity(path)).collect();
    for output in outputs.into_iter().filter(|path| !is_standard(path)) {
        let Some(target) = identity(output) else { continue };
        if taken.contains(&target) {
            return usage(format!(
                "{} is named twice, and writing would replace it: choose another name",
                name(output)
            ));
        }
        taken.push(target);
    }
    Ok(())
}

/// Writes to standard output for `-`, and otherwise to a new file that then takes the name.
/// A reader that closes its pipe early is no failure.
pub fn write(path: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
    let fill = |out: &mut dyn Write| {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        contents(&mut out).and_then(|()| out.flush())
    };
    let written = if is_standard(path) {
        progress::hide();
        fill(&mut io::stdout().lock())
    } else if is_special(path) {
        fs::OpenOptions::new().append(true).open(path).and_then(|mut file| fill(&mut file))
    } else {
        replace(path, fill)
    };
    match written {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            let target = if is_standard(path) {
                "standard output".to_owned()
            } else {
                name(path).to_string()
            };
            Err(cannot("write", target, &cause))
        }
        _ => Ok(()),
    }
}

/// A device, pipe or folder, which must not be replaced.
fn is_special(path: &Path) -> bool {
    path == Path::new("/dev/stdout") || fs::metadata(path).is_ok_and(|facts| !facts.is_file())
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = target.parent().unwrap_or(&target);
    fs::metadata(folder)?;
    let mut draft = tempfile::Builder::new()
        .prefix(".laguerre-")
        .make_in(folder, |path| fs::File::create_new(path))?;
    if let Ok(mut last) = DRAFT.lock() {
        *last = Some(draft.path().to_owned());
    }
    fill(draft.as_file_mut())?;
    if let Ok(old) = fs::metadata(&target) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.persist(target).map(drop).map_err(|failure| failure.error)
}

/// Removes the file that is being written, for a process that ends at once.
pub fn discard_draft() {
    if let Ok(Some(path)) = DRAFT.try_lock().as_deref() {
        let _ = fs::remove_file(path);
    }
}

/// Prints a result.
pub fn print(text: &str) -> Outcome<()> {
    write(Path::new("-"), |out| writeln!(out, "{text}"))
}

/// Prints a remark on standard error. There is nowhere to report a failure to do so.
pub fn remark(text: &str) {
    progress::hide();
    let _ = writeln!(io::stderr(), "{text}");
}
