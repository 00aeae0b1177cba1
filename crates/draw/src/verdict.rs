//! What a picture shows of a verdict or an audit.

use std::time::Duration;

use laguerre::exact::internal::unless_cut_off;
use laguerre::exact::{Cells, Deadline, Pole, Vector, VertexId, Xyz};
use laguerre::float::{Measurement, Snapped, measure};
use laguerre::{Answer, Audit, Evidence, Verdict};

use crate::{Arrow, Circle, Overlay, Scene};

/// An exact no is coloured by its errors only if they are above this, where floats can see them.
const VISIBLE_ERROR: f64 = 1e-12;

impl Scene {
    /// The mesh with its circles, or with where it fails. The texts are left to the caller. An exact
    /// no is measured for its colours, and `time_limit` bounds that search.
    pub fn of_answer(answer: &Answer, time_limit: Option<Duration>) -> Scene {
        let (units, cells) = answer.mesh();
        let mut scene = Scene::new(units.iter().map(|unit| unit.0).collect(), lists(cells));
        (scene.partial, scene.planar) = (answer.report.partial, answer.report.planar);
        let deadline = time_limit.map_or(Deadline::NEVER, Deadline::after);
        let colour_visible = |scene: &mut Scene, mesh: Snapped| {
            unless_cut_off(deadline, || measure(&mesh, VISIBLE_ERROR, deadline))
                .and_then(Result::ok)
                .filter(|found| found.lower() > VISIBLE_ERROR)
                .inspect(|it| colour(scene, it));
        };
        // Marks that cover most of the sphere would say nothing.
        if 2 * answer.report.failing_cells.len() <= cells.len().max(4)
            || answer.report.within.is_none()
        {
            scene.marked = answer.report.failing_cells.iter().map(|cell| cell.0).collect();
        }
        match &answer.evidence {
            _ if answer.report.verdict == Verdict::Laguerre => {
                let poles =
                    answer.generators().filter(|_| !scene.planar).map_or(&[][..], |it| it.poles());
                scene.circles = poles.iter().map(circle).collect();
            }
            Evidence::Refuted(tessellation, refutation) => {
                scene.arrows = arrows(refutation.motion.spins().collect(), units);
                colour_visible(&mut scene, tessellation.into());
            }
            Evidence::Part(part, Some(_)) => {
                colour_visible(&mut scene, Snapped::of_part(part, answer.chart))
            }
            Evidence::Measured(_, measurement) => {
                let spins =
                    measurement.obstruction.iter().flat_map(|obstruction| &obstruction.spins);
                scene.arrows = arrows(spins.map(|(vertex, spin)| (*vertex, spin)).collect(), units);
                colour(&mut scene, measurement);
            }
            _ => {}
        }
        if let Some(chart) = answer.chart {
            scene.errors.iter_mut().flatten().for_each(|error| *error *= chart.height());
        }
        scene
    }

    /// The audited cells, coloured by their errors, under the true diagram. The texts are left to
    /// the caller.
    pub fn of_audit(Audit { theirs, truth, errors, report, .. }: &Audit) -> Scene {
        // Each cell stands at the number that the report gives it.
        let count = theirs.numbers.iter().map(|number| number.index() + 1).max().unwrap_or(0);
        let (mut cells, mut placed) = (vec![Vec::new(); count], vec![0.0; count]);
        for ((number, cell), &error) in theirs.numbers.iter().zip(lists(&theirs.cells)).zip(errors)
        {
            (cells[number.index()], placed[number.index()]) = (cell, error);
        }
        let mut scene = Scene::new(theirs.units.iter().map(|unit| unit.0).collect(), cells);
        (scene.errors, scene.partial) = (Some(placed), report.partial);
        scene.error_label = "distance from the true cell".to_owned();
        scene.overlay = Some(Overlay {
            vertices: truth.units.iter().map(|unit| unit.0).collect(),
            cells: lists(&truth.cells),
            label: "the true diagram".to_owned(),
        });
        scene
    }
}

/// Rings say where the fault is, while the best fit spreads it over the sphere; so they go first.
fn colour(scene: &mut Scene, measurement: &Measurement) {
    if measurement.failing_rings().len() > 0 {
        let mut errors = vec![0.0; scene.cells.len()];
        measurement.failing_rings().for_each(|(cell, bound)| errors[cell.index()] = bound);
        scene.errors = Some(errors);
        scene.error_label = "error proved at the cell".to_owned();
    } else {
        scene.errors = measurement.fit.as_ref().map(|fit| fit.cell_distances.clone());
        scene.error_label = "distance from the best fit".to_owned();
    }
}

fn lists(cells: &Cells) -> Vec<Vec<u32>> {
    cells.iter().map(|cell| cell.iter().map(|vertex| vertex.0).collect()).collect()
}

fn circle(pole: &Pole) -> Circle {
    let cosine = 1.0 / pole.to_xyz_scaled(0).length();
    Circle { centre: pole.numerator().unit().0, radius: cosine.min(1.0).acos() }
}

/// A vertex `v` with the vector `g` moves with velocity `g × v`.
fn arrows(spins: Vec<(VertexId, &Vector)>, units: &[Xyz]) -> Vec<Arrow> {
    let exponent = -spins.iter().map(|(_, spin)| spin.bits()).fold(0, u64::max).cast_signed();
    let arrow = |(vertex, spin): (VertexId, &Vector)| {
        let at = units[vertex.index()];
        Arrow { at: at.0, velocity: spin.to_xyz_scaled(exponent).cross(at).0 }
    };
    spins.into_iter().map(arrow).collect()
}
