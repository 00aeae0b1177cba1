//! The linear programme of some pairs of cells, in the shifts and scales of their bodies.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use super::Flow;
use super::bodies::Bodies;
use crate::decide::rounding::roundings;
use crate::linear::{Effort, Feasibility, Kernel, Row, nonnegative_solution};
use crate::{CellId, Deadline, Int, Pole, Rational, Vector, VertexId};

/// Linear forms that must each be at least zero, or exactly zero. The unknowns come in nodes of
/// four, and a form has those of at most two nodes. The largest factor of each is about as long.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Inequalities {
    /// The number of nodes.
    pub nodes: usize,
    /// Each form's factors for each of its nodes.
    pub forms: Vec<Vec<(usize, [Int; 4])>>,
    /// Whether each form has to be zero.
    pub equations: Vec<bool>,
}

/// A guess at the middle of the solutions of some [`Inequalities`]. Nothing in it is trusted.
#[derive(Clone, Debug)]
pub struct Guess {
    /// The unknowns.
    pub unknowns: Vec<Int>,
    /// Whether each form is zero in every solution.
    pub tight: Vec<bool>,
    /// Weights under which the tight forms add up to nothing, positive but for those of equations.
    pub weights: Vec<Int>,
}

pub(super) enum Solution {
    /// The pole of each cell whose body takes part.
    Poles(Vec<Pole>),
    Flow(Flow),
}

pub(super) struct System<'a> {
    bodies: &'a Bodies<'a>,
    pub inequalities: Inequalities,
    /// What each form is: this multiple of `(a_i - a_j)·v`.
    links: Vec<([CellId; 2], VertexId, Int)>,
    /// The forms of each pair. Not all of them may be zero, or its poles would be equal.
    pairs: Vec<Range<usize>>,
    nodes: BTreeMap<CellId, usize>,
    /// What each node's unknowns stand for: three shifts, and a scale.
    axes: Vec<([Vector; 3], Int)>,
}

impl<'a> System<'a> {
    pub fn new(bodies: &'a Bodies<'a>, pairs: &[[CellId; 2]]) -> Self {
        let (part, mut nodes, mut axes) = (bodies.part, BTreeMap::new(), Vec::new());
        let (mut links, mut ranges, mut equations) = (Vec::new(), Vec::new(), Vec::new());
        for &cells in pairs {
            let [first, second] = cells.map(|cell| &part.cells()[cell]);
            let [in_first, in_second] =
                [first, second].map(|ring| ring.iter().collect::<HashSet<_>>());
            let start = links.len();
            for vertex in first.iter().chain(second.iter().filter(|it| !in_first.contains(it))) {
                links.push((
                    cells,
                    *vertex,
                    Int::from(if in_first.contains(vertex) { 1 } else { -1 }),
                ));
                equations.push(in_first.contains(vertex) && in_second.contains(vertex));
            }
            ranges.push(start..links.len());
        }
        for root in pairs.iter().flatten().map(|cell| bodies.roots[cell.index()]) {
            if *nodes.entry(root).or_insert(axes.len()) == axes.len() {
                // Axes along and across the cell keep the digits of its size.
                let up = part.units()[part.cells()[root][0].index()];
                let [east, north] = up.tangents();
                axes.push((
                    [east, north, up].map(|axis| Vector::from_xyz_scaled(axis, 30)),
                    Int::ONE,
                ));
                if let Some((cells, vertex)) = bodies.seed(root) {
                    ranges.push(links.len()..links.len() + 1);
                    links.push((cells, vertex, Int::ONE));
                    equations.push(false);
                }
            }
        }
        let inequalities = Inequalities { nodes: axes.len(), forms: Vec::new(), equations };
        let mut system = Self { bodies, inequalities, links, pairs: ranges, nodes, axes };
        system.write_forms();
        system.level();
        system
    }

    fn write_forms(&mut self) {
        for (cells, vertex, factor) in &mut self.links {
            let [first, second] = cells.map(|cell| &self.bodies.poles[cell.index()]);
            *factor = &*factor * first.denominator() * second.denominator();
            let (ray, mut form) =
                (self.bodies.part.vector(*vertex), Vec::<(usize, [Int; 4])>::new());
            for (cell, pole, factor) in
                [(cells[0], first, factor.clone()), (cells[1], second, -&*factor)]
            {
                let node = self.nodes[&self.bodies.roots[cell.index()]];
                let [x, y, z] = self.axes[node].0.each_ref().map(|axis| axis.dot(ray) * &factor);
                let part = [x, y, z, pole.numerator().dot(ray) * (factor / pole.denominator())];
                match form.first_mut().filter(|other| other.0 == node) {
                    Some((_, sum)) => *sum = std::array::from_fn(|k| &sum[k] + &part[k]),
                    None => form.push((node, part)),
                }
            }
            self.inequalities.forms.push(form);
        }
    }

    /// Scales the unknowns, and then the forms, by powers of two that make all about as large.
    fn level(&mut self) {
        let (part, forms) = (self.bodies.part, &mut self.inequalities.forms);
        let mut sizes = vec![None; 4 * self.axes.len()];
        for (form, (_, vertex, factor)) in forms.iter().zip(&self.links) {
            let length = (part.vector(*vertex).bits() + factor.bits()).cast_signed();
            for (unknown, value) in terms(form).filter(|term| !term.1.is_zero()) {
                sizes[unknown] = sizes[unknown].max(Some(value.bits().cast_signed() - length));
            }
        }
        let largest = sizes.iter().flatten().copied().max().unwrap_or(0);
        let shift =
            |unknown: usize| sizes[unknown].map_or(0, |size| (largest - size).cast_unsigned());
        for (node, (axes, scale)) in self.axes.iter_mut().enumerate() {
            *axes = std::array::from_fn(|k| &axes[k] * &(Int::ONE << shift(4 * node + k)));
            *scale = Int::ONE << shift(4 * node + 3);
        }
        for (node, part) in forms.iter_mut().flatten() {
            *part = std::array::from_fn(|k| &part[k] << shift(4 * *node + k));
        }
        let length = |form: &[_]| terms(form).map(|term| term.1.bits()).max().unwrap_or(0);
        let longest = forms.iter().map(|form| length(form)).max().unwrap_or(0);
        for (form, (.., factor)) in forms.iter_mut().zip(&mut self.links) {
            let shift = longest - length(form);
            form.iter_mut()
                .flat_map(|it| &mut it.1)
                .chain([factor])
                .for_each(|it| *it = &*it << shift);
        }
    }

    /// The bits of the longest factor.
    pub fn length(&self) -> u64 {
        self.inequalities
            .forms
            .iter()
            .flat_map(|form| terms(form))
            .map(|it| it.1.bits())
            .max()
            .unwrap_or(0)
    }

    pub fn has_shape(&self, guess: &Guess) -> bool {
        guess.unknowns.len() == 4 * self.axes.len()
            && [guess.tight.len(), guess.weights.len()] == [self.links.len(); 2]
    }

    /// Of the pairs whose poles a guess finds equal, the one that carries the most.
    pub fn collapsed(&self, guess: &Guess) -> Option<[CellId; 2]> {
        let collapsed =
            self.pairs.iter().filter(|&pair| guess.tight[pair.clone()].iter().all(|&it| it));
        let load = |pair: &&Range<usize>| {
            let forms = Range::clone(pair).filter(|&form| !self.inequalities.equations[form]);
            forms.map(|form| &guess.weights[form]).max()
        };
        Some(self.links[collapsed.max_by_key(load)?.start].0)
    }

    /// Exact poles near a guess, at which its tight forms are zero and the others positive.
    pub fn poles_near(&self, guess: &Guess, effort: Effort) -> Option<Solution> {
        let Inequalities { forms, equations, .. } = &self.inequalities;
        let is_tight = |form: usize| guess.tight[form] || equations[form];
        let rows = (0..forms.len()).filter(|&form| is_tight(form));
        let rows =
            rows.map(|form| Row::new(terms(&forms[form]).map(|(k, value)| (k, value.clone()))));
        let kernel = Kernel::new(rows.collect(), &vec![0; guess.unknowns.len()], effort)?;
        near(&kernel, &guess.unknowns, effort).find_map(|values| {
            let is_positive = |form: &[_]| {
                let common = Rational::common_denominator(terms(form).map(|term| &values[term.0]));
                terms(form)
                    .fold(Int::ZERO, |sum, (k, it)| sum + it * values[k].over(&common))
                    .sign()
                    .is_gt()
            };
            (0..forms.len())
                .all(|form| is_tight(form) || is_positive(&forms[form]))
                .then_some(())?;
            self.pairs.iter().all(|pair| !pair.clone().all(is_tight)).then(|| self.poles(&values))
        })
    }

    /// An exact flow near a guess's weights.
    pub fn flow_near(&self, guess: &Guess, effort: Effort) -> Option<Solution> {
        let used: Vec<_> = (0..self.links.len()).filter(|&form| guess.tight[form]).collect();
        let rows =
            self.transposed(used.iter().map(|&form| (form..form + 1, 1))).into_iter().map(Row::new);
        let kernel = Kernel::new(rows.collect(), &vec![0; used.len()], effort)?;
        let weights: Vec<_> = used.iter().map(|&form| guess.weights[form].clone()).collect();
        near(&kernel, &weights, effort).find_map(|weights| {
            let free = |form: &usize| self.inequalities.equations[*form];
            let signed = used
                .iter()
                .zip(&weights)
                .all(|(form, it)| free(form) || it.numerator().sign().is_ge());
            signed.then(|| self.flow(used.iter().copied().zip(weights)))?
        })
    }

    /// The complete method; `None` only if the deadline passes.
    ///
    /// By Farkas's lemma, either the sum of each pair's forms can be made positive, or weights on
    /// the forms and on those sums add up to nothing, with a total of 1 on the sums.
    pub fn by_simplex(&self, deadline: Deadline) -> Option<Solution> {
        let forms = (0..self.links.len()).map(|form| (form..form + 1, 1));
        let reversed =
            forms.clone().filter(|it| self.inequalities.equations[it.0.start]).map(|it| (it.0, -1));
        let sums = self.pairs.iter().map(|pair| (pair.clone(), 1));
        let columns: Vec<_> = sums.chain(forms).chain(reversed).collect();
        let rows = self.transposed(columns.iter().cloned()).into_iter().map(|row| (row, Int::ZERO));
        let total = ((0..self.pairs.len()).map(|column| (column, Int::ONE)).collect(), Int::ONE);
        Some(match nonnegative_solution(rows.chain([total]).collect(), columns.len(), deadline)? {
            Feasibility::Obstacle(values) => {
                self.poles(&values.into_iter().map(Rational::from).collect::<Vec<_>>())
            }
            Feasibility::Solution(weights) => {
                let used =
                    columns.into_iter().zip(weights).filter(|it| !it.1.numerator().is_zero());
                let weights = used.flat_map(|((forms, sign), weight)| {
                    let signed = Rational::reduced(
                        &(weight.numerator() * Int::from(sign)),
                        weight.denominator(),
                    );
                    forms.map(move |form| (form, signed.clone()))
                });
                self.flow(weights).expect("weights in balance give a flow")
            }
        })
    }

    /// For each unknown, its factor in each of these signed sums of forms.
    fn transposed(
        &self,
        columns: impl Iterator<Item = (Range<usize>, i32)>,
    ) -> Vec<Vec<(usize, Int)>> {
        let mut rows = vec![Vec::new(); 4 * self.axes.len()];
        for (column, (forms, sign)) in columns.enumerate() {
            for (unknown, value) in
                self.inequalities.forms[forms].iter().flat_map(|form| terms(form))
            {
                rows[unknown].push((column, value * Int::from(sign)));
            }
        }
        rows
    }

    fn flow(&self, weights: impl Iterator<Item = (usize, Rational)>) -> Option<Solution> {
        let send = |(form, weight): (usize, Rational)| {
            let (cells, vertex, factor) = &self.links[form];
            (
                *cells,
                *vertex,
                Rational::reduced(&(weight.numerator() * factor), weight.denominator()),
            )
        };
        let mut sends = weights.map(send).collect();
        self.bodies.balance(&mut sends)?;
        Flow::of_sends(self.bodies.part, &sends).map(Solution::Flow)
    }

    fn poles(&self, values: &[Rational]) -> Solution {
        let pole = |(root, own): (&CellId, &Pole)| {
            let &node = self.nodes.get(root)?;
            let (values, (axes, scale)) = (&values[4 * node..][..4], &self.axes[node]);
            let common = Rational::common_denominator(values);
            let shift =
                (0..3).fold(Vector::ZERO, |sum, k| &sum + &(&axes[k] * &values[k].over(&common)));
            let top = &(&shift * own.denominator())
                + &(own.numerator() * &(scale * values[3].over(&common)));
            Some(Pole::ratio(top, common * own.denominator()))
        };
        Solution::Poles(self.bodies.roots.iter().zip(&self.bodies.poles).filter_map(pole).collect())
    }
}

fn terms(form: &[(usize, [Int; 4])]) -> impl Iterator<Item = (usize, &Int)> {
    form.iter().flat_map(|(node, factors)| (4 * node..).zip(factors))
}

/// Exact solutions near a guess, from short numbers to long ones.
fn near(kernel: &Kernel, guess: &[Int], effort: Effort) -> impl Iterator<Item = Vec<Rational>> {
    let roundings = roundings(guess.iter().map(Int::bits), effort).skip(1);
    roundings.map(|dropped| kernel.solution_near(guess.iter().map(|value| value >> dropped)))
}
