//! `trial`, with `laguerre batch` and one-line scripts as the programs under trial.

use std::process::Command;

use serde_json::Value;

use crate::support::{Folder, LAGUERRE, Run};

/// In the script, `$0` is the binary.
fn trial(folder: &Folder, flags: &str, script: &str) -> Run {
    let mut command = Command::new(LAGUERRE);
    command.args(["trial", "--json", "--cases", "12", "--cells", "20"]).args(flags.split(' '));
    folder.execute(command.args(["--", "sh", "-c", script, LAGUERRE]))
}

fn finding(run: &Run) -> Value {
    assert_eq!(run.code, 1, "{run:?}");
    run.json()["findings"][0].clone()
}

#[test]
fn correct_programs_pass_however_they_are_run() {
    let folder = Folder::new();
    for (flags, script) in [
        ("--lonlat", r#"exec "$0" batch"#),
        ("--role recogniser", r#"exec "$0" batch"#),
        ("--role exact-recogniser", r#"exec "$0" batch"#),
        ("--kinds laguerre", r#"head -n 1 | "$0" batch"#),
        ("--kinds grid", r#"head -c 3000000 /dev/zero >&2; exec "$0" batch"#),
    ] {
        let run = trial(&folder, flags, script);
        assert!(run.code == 0 && run.json()["passed"].as_u64().unwrap() >= 11, "{script}: {run:?}");
    }
    assert_eq!(folder.0.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_faulty_builder_is_shrunk_saved_and_replayed() {
    let folder = Folder::new();
    let ignores_radii =
        r#"while read -r line; do echo "$line" | sed 's/"radii"/"unused"/' | "$0" batch; done"#;
    let [first, second] =
        [(); 2].map(|()| finding(&trial(&folder, "--kinds laguerre", ignores_radii)));
    assert_eq!((&first["fault"], &first["cells"]), (&"wrong".into(), &4.into()));
    assert_ne!(first["file"], second["file"]);

    let replayed =
        folder.execute(Command::new("sh").args(["-c", first["replay"].as_str().unwrap()]));
    assert!(
        replayed.code == 1 && replayed.out.contains(first["detail"].as_str().unwrap()),
        "{replayed:?}"
    );
    let file = first["file"].as_str().unwrap();
    let mended = folder
        .execute(Command::new(LAGUERRE).args(["trial", "--replay", file, "--", LAGUERRE, "batch"]));
    assert_eq!((mended.code, mended.out.trim()), (0, "passed"));
}

#[test]
fn a_faulty_recogniser_is_shrunk_to_a_mesh_that_check_reads() {
    let folder = Folder::new();
    let always_yes = r#"while read -r line; do echo '{"verdict": "laguerre"}'; done"#;
    let found = finding(&trial(&folder, "--role recogniser --kinds non-regular", always_yes));
    assert_eq!((&found["fault"], &found["cells"]), (&"wrong".into(), &8.into()));
    assert_eq!(folder.run(&format!("check {}", found["file"].as_str().unwrap())).code, 1);
}

#[test]
fn crashes_hangs_and_endless_output_are_findings() {
    let folder = Folder::new();
    for (flags, script, fault, detail) in [
        ("--kinds two", "echo last words >&2; exit 7", "crash", "last words"),
        ("--kinds two --timeout 0.2", "exec sleep 1000", "hang", "flushed"),
        ("--kinds two", "exec yes", "unreadable", "`y`"),
        ("--kinds two --timeout 100", "exec cat /dev/zero", "unreadable", "64 MiB"),
    ] {
        let found = finding(&trial(&folder, flags, script));
        assert!(
            found["fault"] == fault && found["detail"].as_str().unwrap().contains(detail),
            "{found}"
        );
    }
}

#[test]
fn skipping_everything_is_not_passing() {
    let run =
        trial(&Folder::new(), "--seed 1", r#"while read -r line; do echo '{"skip": "no"}'; done"#);
    assert_eq!((run.code, &run.json()["skipped"]), (3, &12.into()));
}

#[test]
fn a_blank_line_is_called_one() {
    for (flags, script) in [
        ("--kinds two", "while read -r line; do echo; done"),
        ("--role recogniser --kinds two", r"while read -r line; do printf ' \r\n'; done"),
        ("--kinds two", r#"while read -r line; do echo "$line" | "$0" batch; echo; done"#),
    ] {
        let found = finding(&trial(&Folder::new(), flags, script));
        let detail = found["detail"].as_str().unwrap();
        assert!(found["fault"] == "unreadable" && detail.contains("blank line"), "{found}");
    }
}

#[test]
fn right_cells_in_another_order_are_called_so() {
    let swaps = r#"while read -r line; do echo "$line" | "$0" batch |
        sed -E 's/"cells":\[(\[[0-9,]*\]),(\[[0-9,]*\])/"cells":[\2,\1/'; done"#;
    for kind in ["voronoi", "three", "cluster"] {
        let found = finding(&trial(&Folder::new(), &format!("--kinds {kind}"), swaps));
        let detail = found["detail"].as_str().unwrap();
        assert!(detail.contains("right but for the order of its cells: cell 1 is that of site 0"));
        assert!(found["fault"] == "wrong" && found["cells"].as_u64() <= Some(4), "{found}");
    }
}

#[test]
fn shrinking_does_not_trade_one_fault_for_another() {
    // A request with fewer than seven sites gets the other fault.
    let script = |large: &str, small: &str| {
        format!(
            r#"while read -r line; do sites=$(echo "$line" | tr -cd '[' | wc -c); sites=$((sites - 1))
            if [ $sites -ge 7 ]; then {large}; else {small}; fi; done"#
        )
    };
    let edited = |edit: &str| format!(r#"echo "$line" | "$0" batch | sed -E '{edit}'"#);
    let loses_a_cell = edited(r#"s/"cells":\[\[[0-9,]*\],/"cells":[/"#);
    let loses_a_corner = edited(r#"s/"cells":\[\[[0-9]*,/"cells":[[/"#);
    for (large, small, detail) in [
        (r#"echo "{\"error\": \"lost $sites sites\"}""#, r#"echo '{"error": "few"}'"#, "lost 7"),
        ("exit 7", "exit 8", "7"),
        (&loses_a_cell, &loses_a_corner, ""),
    ] {
        let found =
            finding(&trial(&Folder::new(), "--kinds voronoi --seed 1", &script(large, small)));
        assert!(found["recipe"]["cell_count"].as_u64() > Some(7) && found["cells"] == 7, "{found}");
        assert!(found["detail"].as_str().unwrap().contains(detail), "{found}");
    }
}
