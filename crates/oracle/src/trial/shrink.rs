//! Makes a failing case small, while it still fails in the same way.

use std::io;

use laguerre::{BuildOptions, Circles, Coordinates, build};

use super::case::{Case, Fault, Input, Outcome};
use super::symptom::Symptom;
use super::{Finding, Plan, Subject};
use crate::Recipe;

/// Fewer sites make lunes, which many programs fail for another reason.
const FEWEST_SITES: usize = 4;
/// How many meshes of each size are tried.
const SEEDS: u64 = 6;
/// What shrinking may spend. An answer costs 1, and a fault that needs a restart more.
const BUDGET: usize = 1200;

pub(super) struct Shrinker<'a> {
    subject: &'a mut dyn Subject,
    finding: &'a mut Finding,
    /// That of the case as it was found, so that small steps cannot add up to another fault.
    symptom: &'a Symptom,
    spent: usize,
}

impl<'a> Shrinker<'a> {
    pub fn new(
        subject: &'a mut dyn Subject,
        finding: &'a mut Finding,
        symptom: &'a Symptom,
    ) -> Self {
        Self { subject, finding, symptom, spent: 0 }
    }

    pub fn run(mut self, plan: &Plan) -> io::Result<()> {
        match self.finding.case.input {
            Input::Circles(_) => self.drop_circles().and_then(|()| self.drop_digits()),
            Input::Mesh(_) => self.draw_smaller(plan),
        }
    }

    /// Takes a case in place of the finding's if it has the same fault and a like symptom.
    fn adopt(&mut self, case: Case) -> io::Result<bool> {
        let valid = |case: &Case| {
            !matches!(&case.input, Input::Circles(circles)
            if !build(circles, BuildOptions::FLOAT).is_ok_and(|it| it.omissions.duplicates.is_empty()))
        };
        if self.spent >= BUDGET || !valid(&case) {
            return Ok(false);
        }
        let (outcome, symptom) =
            case.examine(self.subject, self.finding.number + 1 + self.spent)?;
        self.spent += match outcome {
            Outcome::Failed(Fault::Hang, _) => 200,
            Outcome::Failed(Fault::Crash | Fault::Unreadable, _) => 30,
            _ => 1,
        };
        match outcome {
            Outcome::Failed(fault, detail)
                if fault == self.finding.fault && symptom.is_like(self.symptom) =>
            {
                (self.finding.case, self.finding.detail) = (case, detail);
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    fn adopt_edited(
        &mut self,
        edit: impl FnOnce(&mut Coordinates, &mut Option<Vec<f64>>),
    ) -> io::Result<bool> {
        let mut case = self.finding.case.clone();
        let Input::Circles(Circles::Sites { centres, radii }) = &mut case.input else {
            return Ok(false);
        };
        edit(centres, radii);
        self.adopt(case)
    }

    /// Leaves out ever shorter runs of circles, until no single one can go.
    fn drop_circles(&mut self) -> io::Result<()> {
        let mut run = self.finding.case.size() / 2;
        while run > 0 && self.spent < BUDGET {
            let (mut start, before) = (0, self.finding.case.size());
            while start < self.finding.case.size() {
                let size = self.finding.case.size();
                let span = start..size.min(start + run);
                let dropped = size >= span.len() + FEWEST_SITES
                    && self.adopt_edited(|centres, radii| {
                        radii.iter_mut().for_each(|radii| drop(radii.drain(span.clone())));
                        match centres {
                            Coordinates::Cartesian(points) => drop(points.drain(span)),
                            Coordinates::Degrees(points) => drop(points.drain(span)),
                            _ => {}
                        }
                    })?;
                start += if dropped { 0 } else { run };
            }
            if self.finding.case.size() == before {
                run /= 2;
            }
        }
        Ok(())
    }

    /// Rounds angles to as few decimals as will do. Vectors stay, because they must stay unit.
    fn drop_digits(&mut self) -> io::Result<()> {
        if !matches!(
            self.finding.case.input,
            Input::Circles(Circles::Sites { centres: Coordinates::Degrees(_), .. })
        ) {
            return Ok(());
        }
        for decimals in 0..12 {
            let round =
                |angle: &mut f64| *angle = format!("{angle:.decimals$}").parse().unwrap_or(*angle);
            if self.adopt_edited(|centres, _| {
                if let Coordinates::Degrees(points) = centres {
                    points.iter_mut().flatten().for_each(round);
                }
            })? {
                break;
            }
        }
        Ok(())
    }

    /// A mesh cannot lose a cell and keep its label, so this draws small meshes of the same kind.
    fn draw_smaller(&mut self, plan: &Plan) -> io::Result<()> {
        let recipe = self.finding.recipe;
        let sizes =
            std::iter::successors(Some(*recipe.kind.cells().start()), |n| Some(n + 1 + n / 12));
        for cells in sizes.take_while(|&cells| cells < recipe.cells) {
            for seed in 0..SEEDS {
                if self.spent >= BUDGET {
                    return Ok(());
                }
                if plan
                    .case(&Recipe { cells, seed, ..recipe })
                    .map_or(Ok(false), |case| self.adopt(case))?
                {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}
