//! The flags that save or verify a proof, shared by `check` and `audit`.

use std::io::{self, Write};
use std::path::PathBuf;

use crate::files;
use crate::outcome::{Exit, Outcome};

#[derive(clap::Args)]
pub struct ProofArgs {
    /// Save the proof for `laguerre verify`; with -, the report goes to standard error
    #[arg(long, value_name = "OUT")]
    pub certificate: Option<PathBuf>,
    /// Run the independent checker on the proof before answering
    #[arg(long)]
    pub verify: bool,
}

impl ProofArgs {
    /// Saves the certificate if one is wanted and there is one, and prints the report.
    pub fn finish(
        &self,
        exit: Exit,
        report: &str,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Outcome {
        match &self.certificate {
            Some(_) if exit == Exit::Undecided => {
                files::remark("No certificate was written: nothing is proved.")
            }
            Some(path) => files::write(path, write)?,
            None => {}
        }
        if self.certificate.as_deref().is_some_and(files::is_standard) {
            files::remark(report);
        } else {
            files::print(report)?;
        }
        Ok(exit)
    }
}
