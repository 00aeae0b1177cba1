//! What each step leaves of an answer when it is cut off.

use std::time::Duration;

use super::*;
use crate::read_mesh;

const FLOATS: &str = r#"{"vertices": [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]],
    "cells": [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]],
    "sites": [[1, 1, -1], [1, -1, 1], [-1, 1, 1], [-1, -1, -1]]}"#;
const RAYS: &str = r#"{"rays": [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]],
    "cells": [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]]}"#;

/// A deadline whose cut-off has come.
fn overdue() -> Deadline {
    let deadline = Deadline::after(Duration::ZERO);
    while unless_cut_off(deadline, std::thread::yield_now).is_some() {}
    deadline
}

fn file(text: &str) -> MeshFile {
    read_mesh(text.as_bytes(), None).unwrap()
}

fn answer_to(text: &str, options: Options) -> Answer {
    check(file(text), options).unwrap()
}

fn assert_out_of_time(answer: &Answer) {
    let Report { verdict, reason, cells, vertices, .. } = &answer.report;
    assert_eq!((*verdict, *cells, *vertices), (Verdict::Undecided, 4, 4));
    assert_eq!(*reason, Some(Doubt::OutOfTime.to_string()));
    assert!(answer.certificate().is_none() && answer.generators().is_none());
}

#[test]
fn cells_that_were_not_joined_get_no_verdict_and_no_mesh() {
    let options = Options { verify: true, partial: true, ..Question::Within(1e-3).into() };
    let answer = check_by(file(FLOATS), options, overdue()).unwrap();
    assert_out_of_time(&answer);
    let Report { within, verified, partial, notes, .. } = &answer.report;
    assert_eq!((*within, *verified, *partial), (Some(1e-3), Some(false), true));
    assert_eq!(notes, &[NOT_JOINED]);
    assert!(answer.mesh().1.is_empty());
}

#[test]
fn each_method_is_cut_off_and_leaves_the_mesh() {
    let Mesh::Exact(rays) = file(RAYS).mesh else { panic!() };
    let (whole, deadline) = (rays.clone().into_tessellation().unwrap(), overdue());
    let answers = [
        exactly(whole.clone(), deadline),
        by_paper(whole.clone(), deadline).unwrap(),
        part::exactly(rays.into_part(None).unwrap(), None, deadline),
        within((&whole).into(), 1e-3, deadline).unwrap(),
    ];
    for answer in &answers {
        assert_out_of_time(answer);
        assert_eq!(answer.mesh().1.len(), 4);
    }
    assert_eq!(answers[3].report.distance, Some(Distance { lower: 0.0, upper: None }));
}

#[test]
fn an_exact_yes_outlasts_the_search_for_equal_circles() {
    let Evidence::Exact(mesh, lifting, _) = answer_to(RAYS, Options::default()).evidence else {
        panic!()
    };
    let mut answer = exact_answer(mesh, Some(core::Verdict::Laguerre(lifting)), overdue());
    answer.verify(&file(RAYS).mesh);
    assert_eq!((answer.report.verdict, answer.report.voronoi), (Verdict::Laguerre, None));
}

#[test]
fn a_yes_within_a_radius_outlasts_the_marginal_cells_and_the_stored_centres() {
    let mut answer = answer_to(FLOATS, Options::default());
    (answer.deadline, answer.report.stored_sites) = (overdue(), None);
    let Evidence::Measured(mesh, bounds) = &answer.evidence else { panic!() };
    answer.report.find_marginal_cells(mesh, bounds.fit.as_ref().unwrap(), 1e-9, answer.deadline);
    Stored::Centres.judge(&mut answer);
    answer.verify(&file(FLOATS).mesh);
    let Report { verdict, notes, stored_sites, .. } = &answer.report;
    assert_eq!((*verdict, *stored_sites), (Verdict::Laguerre, Some(None)));
    assert_eq!(notes, &[NO_MARGINAL]);
}

#[test]
fn a_limit_that_is_not_reached_changes_nothing() {
    for (text, partial) in [(FLOATS, false), (FLOATS, true), (RAYS, false), (RAYS, true)] {
        let [free, limited] = [None, Some(Duration::from_secs(1_000_000))].map(|time_limit| {
            let answer = answer_to(text, Options { time_limit, partial, ..Options::default() });
            let certificate = serde_json::to_string(&answer.certificate()).unwrap();
            (answer.report, certificate)
        });
        assert_eq!(free, limited);
    }
}
