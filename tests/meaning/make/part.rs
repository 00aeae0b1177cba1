//! Turns a case into one about part of the sphere.

use laguerre::exact::{Xyz, sides};

use super::{Case, Choose, Sketch};

impl Case {
    /// Leaves out at least one cell, and cuts some of the others. The circles of the cells that stay
    /// come first, in their order, as `audit` expects of a part.
    pub fn into_part(mut self, dice: &mut impl Choose) -> Self {
        for _ in 0..dice.pick(&[1, 1, 2, 4]).min(self.owners.len() - 1) {
            let cell = dice.below(self.owners.len());
            self.sketch.cells.remove(cell);
            self.owners.remove(cell);
        }
        let odds = dice.pick(&[1, 1, 3, 100]);
        for cell in 0..self.owners.len() {
            for _ in 0..3 {
                if dice.one_in(odds) {
                    cut(&mut self.sketch, cell, dice.direction());
                }
            }
        }
        let others = (0..self.sites.centres.len()).filter(|circle| !self.owners.contains(circle));
        let order: Vec<_> = self.owners.iter().copied().chain(others).collect();
        self.sites.centres = order.iter().map(|&circle| self.sites.centres[circle]).collect();
        self.sites.radii = order.iter().map(|&circle| self.sites.radii[circle]).collect();
        Self { owners: (0..self.owners.len()).collect(), partial: true, ..self }
    }
}

/// Keeps what is on one side of a great circle, unless that is nothing or has a very long edge.
fn cut(Sketch { points, cells }: &mut Sketch, cell: usize, normal: Xyz) {
    let mut left = Vec::new();
    for [from, to] in sides(&cells[cell]) {
        let [first, second] = [from, to].map(|end| normal.dot(points[end]));
        if first >= 0.0 {
            left.push(from);
        }
        let crossing = (points[from] * second.abs() + points[to] * first.abs()).unit();
        if first * second < 0.0 && crossing != Xyz::ZERO {
            left.push(points.len());
            points.push(crossing);
        }
    }
    if left.len() > 2 && sides(&left).all(|[from, to]| points[from].dot(points[to]) > -0.9) {
        cells[cell] = left;
    }
}
