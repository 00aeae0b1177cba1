//! The offer of `--partial`, where cells do not close up.

use std::ffi::OsString;

use laguerre::exact::Defect;
use laguerre::{Cause, Error};

/// Adds `advice` to the error of a mesh that has a hole.
pub fn if_open(error: Error, advice: impl FnOnce() -> String) -> Error {
    match error.cause() {
        Cause::Defect(Defect::OpenEdge(..)) => error
            .with_remark(&format!("if it is meant to cover only part of the sphere, {}", advice())),
        _ => error,
    }
}

/// The words, quoted for a POSIX shell. `None` if one cannot be shown.
pub fn quoted(arguments: impl Iterator<Item = OsString>) -> Option<Vec<String>> {
    let quote = |word: OsString| {
        let word = word.into_string().ok().filter(|word| !word.contains(char::is_control))?;
        shlex::try_quote(&word).ok().map(String::from)
    };
    arguments.map(quote).collect()
}

/// The same command with the flag.
pub fn rerun(arguments: impl Iterator<Item = OsString>) -> String {
    match quoted(arguments).as_deref() {
        Some([command, rest @ ..]) => {
            format!("run: laguerre {command} --partial {}", rest.join(" "))
        }
        _ => "add --partial".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_name_stays_one_word() {
        let advice = |name: &str| rerun(["check", name].map(OsString::from).into_iter());
        assert_eq!(advice("sea.nc"), "run: laguerre check --partial sea.nc");
        assert_eq!(advice("a b; $(c)"), "run: laguerre check --partial 'a b; $(c)'");
        assert_eq!(advice("a\u{1b}[2J"), "add --partial");
    }
}
