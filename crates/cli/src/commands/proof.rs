//! The flags that save or verify a proof, shared by `check` and `audit`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::outcome::{Exit, Outcome};
use crate::{files, output};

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
    /// Refuses a certificate that would replace an input, or whose name asks for another format.
    pub fn check_name(&self, inputs: &[&Path]) -> Outcome<()> {
        self.certificate.as_deref().map_or(Ok(()), output::certificate_name)?;
        files::check_distinct(inputs, &self.certificate)
    }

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
