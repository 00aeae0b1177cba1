//! Cuts a mesh down to part of the sphere, or to what a plane can show.

use laguerre::exact::{Xyz, sides};

use super::{Choose, Draft, Sketch};

impl Draft {
    /// Leaves out some cells, and cuts some of the others; or keeps all as they are.
    pub fn keep_part(&mut self, dice: &mut impl Choose) {
        if dice.one_in(8) {
            return self.put_owners_first();
        }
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
        self.put_owners_first();
    }

    /// Keeps what lies in a pyramid about the z axis. `None` if that is nothing.
    pub fn keep_front(&mut self, dice: &mut impl Choose) -> Option<()> {
        let slope = dice.pick(&[1.0, 3.0, 30.0]);
        let walls =
            [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]].map(|[x, y]| Xyz([x, y, slope]));
        for cell in (0..self.owners.len()).rev() {
            walls.iter().for_each(|&wall| cut(&mut self.sketch, cell, wall));
            let Sketch { points, cells } = &mut self.sketch;
            let is_in_front = |&vertex: &usize| points[vertex].0[2] > 0.1 / slope;
            if !cells[cell].iter().all(is_in_front) {
                cells.remove(cell);
                self.owners.remove(cell);
            }
        }
        self.put_owners_first();
        self.owners.first().map(drop)
    }

    /// The circles of the cells come first, in their order, as `audit` expects of a part.
    fn put_owners_first(&mut self) {
        let others = (0..self.sites.centres.len()).filter(|circle| !self.owners.contains(circle));
        let order: Vec<_> = self.owners.iter().copied().chain(others).collect();
        self.sites.centres = order.iter().map(|&circle| self.sites.centres[circle]).collect();
        self.sites.radii = order.iter().map(|&circle| self.sites.radii[circle]).collect();
        self.owners = (0..self.owners.len()).collect();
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
