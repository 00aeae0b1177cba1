//! Runs the binary in a folder of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_laguerre");

pub const CUBE: &str = r#"{"vertices": [[-1,-1,-1],[-1,-1,1],[-1,1,-1],[-1,1,1],[1,-1,-1],[1,-1,1],[1,1,-1],[1,1,1]],
    "cells": [[0,1,3,2],[4,6,7,5],[0,4,5,1],[2,3,7,6],[0,2,6,4],[1,5,7,3]]}"#;

/// A file of the project.
pub fn project_file(path: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path).to_str().unwrap().to_owned()
}

pub struct Desk(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, words: &[&str]) -> Run {
        self.finish(Command::new(BINARY).args(words))
    }

    pub fn finish(&self, command: &mut Command) -> Run {
        let output = command.current_dir(self.0.path()).stdin(Stdio::null()).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { code: output.status.code().unwrap_or_else(|| panic!("killed: {err}")), out, err }
    }

    /// The report on a file, once `verify` has accepted its certificate.
    pub fn prove(&self, file: &str, flags: &[&str]) -> Value {
        let check =
            self.run(&[&["check", file, "--json", "--certificate", "proof.json"], flags].concat());
        let (report, verify) = (check.json(), self.run(&["verify", file, "proof.json", "--json"]));
        assert_eq!(check.code, i32::from(report["verdict"] == "not-laguerre"), "{check:?}");
        assert_eq!((verify.code, &verify.json()["verdict"]), (0, &report["verdict"]), "{verify:?}");
        report
    }
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON: {self:?}"))
    }
}

/// One of the project's examples.
pub fn example(name: &str) -> Value {
    serde_json::from_str(
        &std::fs::read_to_string(project_file(&format!("examples/{name}"))).unwrap(),
    )
    .unwrap()
}
