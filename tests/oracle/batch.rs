//! `batch`.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::{Folder, LAGUERRE};

const TETRAHEDRON: &str =
    r#""rays":[[1,1,1],[1,-1,-1],[-1,1,-1],[-1,-1,1]],"cells":[[1,2,3],[0,2,3],[0,1,3],[0,1,2]]"#;

#[test]
fn each_answer_comes_before_the_next_request() {
    let mut batch = Command::new(LAGUERRE)
        .arg("batch")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = batch.stdin.take().unwrap();
    let mut answers = BufReader::new(batch.stdout.take().unwrap()).lines();
    for id in 0..3 {
        writeln!(input, r#"{{"id":{id},{TETRAHEDRON}}}"#).unwrap();
        let answer: Value = serde_json::from_str(&answers.next().unwrap().unwrap()).unwrap();
        assert_eq!((&answer["id"], &answer["verdict"]), (&json!(id), &json!("laguerre")));
    }
    drop(input);
    assert!(batch.wait().unwrap().success());
}

#[test]
fn a_bad_line_gets_an_error_and_the_stream_goes_on() {
    let folder = Folder::new();
    let lines = [
        "\u{feff}nonsense".to_owned(),
        "[".repeat(100),
        String::new(),
        format!(r#"{{"id":"a","within":"far",{TETRAHEDRON}}}"#),
        r#"{"rays":[[1,0,0],[0,1,0],[0,0,1]],"cells":[[0,1,2]]}"#.to_owned(),
        format!("{{{TETRAHEDRON}}}"),
    ];
    folder.write("in", [b"\xff\xc0\n", lines.join("\r\n").as_bytes()].concat());
    let run = folder.run("batch in");
    let answers = run.lines();
    let codes: Vec<_> =
        answers.iter().map(|answer| answer["error"]["code"].as_str().unwrap_or("none")).collect();
    assert_eq!(
        codes,
        ["unreadable", "unreadable", "too-large", "unreadable", "not-a-tessellation", "none"]
    );
    assert_eq!((run.code, &answers[3]["id"]), (0, &json!("a")));
    assert!(answers[3]["error"]["message"].as_str().unwrap().contains("line 5: \"within\""));
}

#[test]
fn a_line_may_choose_its_question_and_command() {
    let folder = Folder::new();
    let sites = r#""sites":[[-1,-1,-1],[-1,1,1],[1,-1,1],[1,1,-1]]"#;
    let lines = [
        format!(r#"{{"certificate":true,{TETRAHEDRON}}}"#),
        format!(r#"{{"within":"1deg",{TETRAHEDRON}}}"#),
        format!(r#"{{"command":"build","areas":true,{sites}}}"#),
        format!(r#"{{"command":"audit","circles":{{{sites}}},{TETRAHEDRON}}}"#),
    ];
    folder.write("in", lines.join("\n"));
    let answers = folder.run("batch in").lines();
    folder.write("mesh.json", &lines[0]);
    folder.write("proof.json", answers[0]["certificate"].to_string());
    assert_eq!(folder.run("verify mesh.json proof.json").code, 0);
    assert_eq!(answers[1]["within"], 1_f64.to_radians());
    assert_eq!(answers[2]["areas"].as_array().unwrap().len(), 4);
    assert_eq!(answers[3]["verdict"], "matches");
}

#[test]
fn generated_lines_get_their_labels() {
    let folder = Folder::new();
    for kind in ["near-miss --float --size 1e-10", "non-regular", "cut-box", "grid --float"] {
        let instances = folder.run(&format!("generate {kind} --count 3"));
        folder.write("in", &instances.out);
        let labels: Vec<_> =
            instances.lines().iter().map(|line| line["label"]["verdict"].clone()).collect();
        let verdicts: Vec<_> =
            folder.run("batch in").lines().iter().map(|line| line["verdict"].clone()).collect();
        assert!(labels.len() == 3 && labels == verdicts, "{kind}: {labels:?} {verdicts:?}");
    }
}
