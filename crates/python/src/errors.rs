//! Errors as Python gets them.

use laguerre::exact::Defect;
use laguerre::{Cause, Error};
use pyo3::prelude::*;

pyo3::import_exception!(laguerre._errors, InputError);

/// What ends a call: a refusal of its input, or an exception from Python.
pub enum Failure {
    Input(Error),
    Python(PyErr),
}

pub type Outcome<T> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::Input(error.into())
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        let error = match failure {
            Failure::Python(error) => return error,
            Failure::Input(error)
                if matches!(error.cause(), Cause::Defect(Defect::OpenEdge(..))) =>
            {
                error.with_remark(
                    "if it is meant to cover only part of the sphere, give `partial=True`",
                )
            }
            Failure::Input(error) => error,
        };
        InputError::new_err((error.to_string(), error.code().as_str()))
    }
}
