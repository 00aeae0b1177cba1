//! Holds another program's diagram against the true one.

mod angle;
mod certificate;
mod comparison;
mod gaps;
mod neighbours;
mod pairing;
mod report;
mod shape;

use laguerre_formats::{Circles, Error, ErrorCode, Mesh};

use certificate::{Fault, Proof};
use comparison::Comparison;
use gaps::Truth;
use pairing::Pairing;
pub use report::{Agreement, Audit, AuditReport, CellError, Drawing};
use shape::Shape;

use crate::build::{Purpose, Reference};
use crate::prepare::{cap_note, is_a_wrong_answer, with_cells};

/// Decides whether a mesh is the diagram of these circles. Cell `i` belongs to circle `i`; the
/// circles that have no cell may all be left out instead.
///
/// It matches within the angle `ρ` if its cells close up, every corner of a cell or of the true
/// cell is within `ρ` of a corner of the other, every vertex of degree 2 is within `ρ` of its edge,
/// and every point of a cell is within `2ρ` of the true cell. `within` defaults as in
/// [`check`](crate::check), except that an exact mesh is compared with exact planes exactly.
///
/// `mesh` is what reading the other program's output gave. If that is no tessellation or not on
/// the sphere, it differs; any other error is passed on.
///
/// ```
/// use laguerre_formats::{read_circles, read_mesh};
/// use laguerre_oracle::{Agreement, audit};
///
/// let circles = read_circles(br#"{"sites": [[-1, -1, -1], [-1, 1, 1], [1, -1, 1], [1, 1, -1]]}"#)?;
/// let output = br#"{"vertices": [[1, 1, 1.001], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]],
///                   "cells": [[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]]}"#;
/// let mesh = read_mesh(output, None).map(|file| file.mesh);
/// assert_eq!(audit(&circles, mesh.clone(), Some(1e-3))?.report.verdict, Agreement::Matches);
/// assert_eq!(audit(&circles, mesh, Some(1e-4))?.report.failing_cells.len(), 3);
/// # Ok::<(), laguerre_formats::Error>(())
/// ```
pub fn audit(
    circles: &Circles,
    mesh: Result<Mesh, Error>,
    within: Option<f64>,
) -> Result<Audit, Error> {
    if within.is_some_and(|radius| !(0.0..=1.0).contains(&radius)) {
        return Err(Error::new(ErrorCode::Unreadable, "the radius must be between 0 and 1 radian"));
    }
    if let Err(error) = &mesh
        && !is_a_wrong_answer(error)
    {
        return Err(error.clone());
    }
    let diagram = Reference::of(circles, Purpose::Audit)?;
    let truth = Truth::new(&diagram);
    let mut report = AuditReport {
        verdict: Agreement::Differs,
        circles: circles.len(),
        cells: mesh.as_ref().map_or(0, |mesh| mesh.cells().len()),
        within,
        distance: None,
        reason: None,
        failing_cells: Vec::new(),
        worst_cells: Vec::new(),
        missing_neighbours: Vec::new(),
        extra_neighbours: Vec::new(),
        omissions: diagram.omissions.clone(),
        uncapped: None,
        notes: Vec::new(),
        verified: None,
    };
    let exactly = matches!((circles, &mesh), (Circles::Poles(_), Ok(Mesh::Exact(_))));
    let prepared = mesh.and_then(|mesh| {
        let pairing = Pairing::new(mesh.cells(), &diagram, circles.len());
        Ok((Shape::new(&with_cells(mesh, pairing.cells.clone()))?, pairing))
    });
    let (theirs, errors, fault) = match prepared {
        Ok((shape, pairing)) => {
            let default = (within.is_none() && !exactly).then_some(shape.default_radius);
            report.within = within.or(default.map(|radius| radius.angle));
            let (errors, fault) =
                Comparison { truth: &truth, shape: &shape, pairing: &pairing }.judge(&mut report);
            report.uncapped = default.and_then(|radius| radius.uncapped);
            report.notes.extend(
                default.filter(|_| report.verdict != Agreement::Matches).and_then(cap_note),
            );
            let (units, cells) = match (&shape.exact, &shape.closed) {
                (Some(exact), _) => (shape.units, exact.cells().clone()),
                (_, Ok(closed)) => (closed.units().to_vec(), closed.surface().cells().clone()),
                (_, Err(_)) => (shape.units, pairing.cells),
            };
            (Drawing { units, cells, numbers: pairing.circles }, errors, fault)
        }
        Err(error) => {
            report.reason = Some(error.to_string());
            (Drawing::default(), Vec::new(), Some(Fault::Unpaired))
        }
    };
    let (units, bits) = (truth.units, diagram.bits());
    let Reference { owners, corners, midpoints, cells, hidden, inner, .. } = diagram;
    let proof = Proof { bits, corners, midpoints, hidden, inner, fault };
    Ok(Audit { report, theirs, truth: Drawing { units, cells, numbers: owners }, errors, proof })
}
