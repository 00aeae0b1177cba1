//! `generate` makes parts of every kind, with both labels.

use laguerre::{AuditOptions, Mesh, Question, Verdict, audit, read_mesh, verify};
use laguerre_oracle::{Agreement, Kind, Recipe, generate};

use crate::support::verified;

fn every_kind_has_its_label(float: bool) {
    let mut matches = 0;
    let sizes = [(0, 1), (0, 2), (9, 3), (14, 4), (32, 5)];
    for (&kind, (cells, seed)) in Kind::ALL.iter().flat_map(|kind| sizes.map(|it| (kind, it))) {
        let mut recipe = Recipe::new(kind, kind.nearest_cells(cells), seed);
        (recipe.float, recipe.partial) = (float, true);
        let instance = generate(&recipe).unwrap_or_else(|error| panic!("{recipe:?}: {error}"));
        let mut line = Vec::new();
        instance.write(&mut line).unwrap();
        let mesh = read_mesh(&line, None).unwrap().mesh;
        assert!((1..recipe.cells).contains(&mesh.cells().len()), "{recipe:?}");
        assert_eq!(matches!(mesh, Mesh::Float(_)), float);

        let proved = verify(&mesh, &instance.certificate).unwrap().outcome.unwrap();
        assert_eq!((proved.partial, proved.laguerre), (true, kind.is_diagram()), "{recipe:?}");
        let question = instance.label.within.map_or(Question::Exact, Question::Within);
        let label = if kind.is_diagram() { Verdict::Laguerre } else { Verdict::NotLaguerre };
        let verdicts = [instance.label.verdict, verified(&mesh, question).verdict];
        assert_eq!(verdicts, [label; 2], "{recipe:?}");

        assert_eq!(instance.circles.is_some(), kind.has_circles(), "{recipe:?}");
        if let Some(circles) = &instance.circles {
            let mut options = AuditOptions::default();
            (options.partial, options.verify) = (true, true);
            let report = audit(circles, Ok(mesh), options).unwrap().report;
            // Within a radius, the corners of a lune or a hemisphere do not vouch for the rest of it.
            let too_broad =
                report.reason.as_ref().is_some_and(|it| it.contains("nearly a hemisphere"));
            let wanted = if too_broad { Agreement::Undecided } else { Agreement::Matches };
            assert_eq!(report.verdict, wanted, "{recipe:?}: {:?}", report.reason);
            matches += usize::from(!too_broad);
        }
    }
    assert!(matches >= 15, "only {matches} audits were decided");
}

#[test]
fn every_exact_kind_has_its_label() {
    every_kind_has_its_label(false);
}

#[test]
fn every_float_kind_has_its_label() {
    every_kind_has_its_label(true);
}
