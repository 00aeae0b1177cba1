//! A motion for a near miss that no piece of the mesh shows.
//!
//! A mesh with fewer than twice as many edges as vertices has, as a rule, a motion that shortens
//! every edge at the rate 1. If it is nearly a diagram that motion is huge, and doubles cannot find
//! it. But two edges fix a vertex's vector, so the vectors can be found one after another, from a few
//! free unknowns. The edges that are left over make a small dense system in those: for quadrilaterals,
//! one of about the root of their number. All this is in pairs of doubles, which reach a miss of `1e-22`.

use std::collections::VecDeque;

use laguerre_exact_core::internal::Double;
use laguerre_exact_core::{Deadline, EdgeId, Proposal, Tessellation, Vector, VertexId, Xyz};
use rayon::prelude::*;

/// The most free unknowns.
const MOST_FREE: usize = 4000;
/// Two edges fix a vertex only if the sine between them is at least this.
const ACROSS: f64 = 0.4;

type Normal = [Double; 3];

/// What one side gets: the product of its unit normal with the vector of its tail. Those of an
/// edge's two sides add up to its rate.
#[derive(Clone, Copy)]
enum Step {
    /// The unknown of this number.
    Free(u32),
    /// The rate less its twin's.
    Answer(EdgeId),
    /// A combination of those of two other sides at its vertex.
    Blend([EdgeId; 2], [Double; 2]),
}

#[derive(Default)]
struct March {
    steps: Vec<(EdgeId, Step)>,
    /// Each vertex with the two sides that fix it.
    vertices: Vec<(VertexId, [EdgeId; 2])>,
    /// The edges whose rate is not seen to, each as its two sides.
    left_over: Vec<[EdgeId; 2]>,
    free: u32,
}

/// `None` if the mesh does not suit, or the rates do not come out.
pub(super) fn motion(mesh: &Tessellation, deadline: Deadline) -> Option<Proposal> {
    let surface = mesh.surface();
    (surface.edges().count() + 3 <= 2 * surface.vertices().count()).then_some(())?;
    let sides = EdgeId::par_range(mesh.cells().corners().len());
    let normals: Vec<_> = sides.map(|edge| unit(&mesh.normal(edge))).collect();
    let march = March::plan(mesh, &normals)?;
    let misses = |products: &mut Vec<Double>, free: Option<u32>| {
        let rate = Double::from(if free.is_some() { 0.0 } else { 1.0 });
        march.run(products, rate, |it| f64::from(u8::from(Some(it) == free)).into());
        march
            .left_over
            .iter()
            .map(|[a, b]| products[a.index()] + products[b.index()] - rate)
            .collect::<Vec<_>>()
    };
    let column =
        |products: &mut Vec<_>, free| (!deadline.has_passed()).then(|| misses(products, free));
    let wanted = (0..march.free).map(Some).chain([None]).collect::<Vec<_>>().into_par_iter();
    let columns: Vec<_> =
        wanted.with_min_len(16).map_init(Vec::new, column).collect::<Option<_>>()?;
    let rows =
        (0..march.left_over.len()).map(|row| columns.iter().map(|it| it[row]).collect()).collect();
    drop(columns);
    let (free, mut products) = (solve(rows, march.free as usize, deadline)?, Vec::new());
    march.run(&mut products, 1.0.into(), |it| free[it as usize]);
    let rate = |[a, b]: &[EdgeId; 2]| (products[a.index()] + products[b.index()]).high;
    march.left_over.iter().all(|it| rate(it) > 0.1).then_some(())?;

    let spin = |&(vertex, sides): &(VertexId, [EdgeId; 2])| {
        let ([a, b], [x, y]) =
            (sides.map(|it| normals[it.index()]), sides.map(|it| products[it.index()]));
        let [x, y] = blend(&a, &b, [x, y]);
        let spin = [0, 1, 2].map(|k| a[k] * x + b[k] * y);
        let [high, low] = [spin.map(|it| it.high), spin.map(|it| it.low)]
            .map(|it| Vector::from_xyz_scaled(Xyz(it), 8));
        (vertex, &high + &low)
    };
    let mut spins: Vec<_> = march.vertices.par_iter().map(spin).collect();
    spins.sort_unstable_by_key(|it| it.0);
    let focus = spins.iter().max_by_key(|it| it.1.bits())?.0;
    Some(Proposal::Motion { spins, kept: Vec::new(), focus })
}

impl March {
    /// A vertex that two edges fix goes first. When there is none, the one that has waited longest
    /// gets a free unknown.
    fn plan(mesh: &Tessellation, normals: &[Normal]) -> Option<Self> {
        let surface = mesh.surface();
        let (mut march, mut placed) = (Self::default(), vec![false; mesh.rays().len()]);
        let (mut fixed, mut waiting) =
            (VecDeque::new(), VecDeque::from([surface.vertices().next()?]));
        let sine = |[a, b]: [EdgeId; 2]| {
            let [a, b] = [a, b].map(|it| Xyz(normals[it.index()].map(|x| x.high)));
            a.cross(b).length()
        };
        let widest = |firsts: &[EdgeId], seconds: &[EdgeId]| {
            let pairs = firsts.iter().take(4).flat_map(|&a| seconds.iter().map(move |&b| [a, b]));
            pairs.max_by(|&a, &b| sine(a).total_cmp(&sine(b)))
        };
        let known = |vertex, placed: &[bool]| -> Vec<_> {
            surface.spokes(vertex).filter(|&it| placed[surface.head(it).index()]).collect()
        };
        let fixing = |known: &[EdgeId]| widest(known, known).filter(|&it| sine(it) >= ACROSS);
        while let Some(vertex) = fixed.pop_front().or_else(|| waiting.pop_front()) {
            if placed[vertex.index()] {
                continue;
            }
            let (behind, all) =
                (known(vertex, &placed), surface.spokes(vertex).collect::<Vec<_>>());
            let pair =
                fixing(&behind).or_else(|| widest(&behind, &all)).or_else(|| widest(&all, &all))?;
            (sine(pair) > 1e-6 && (march.free as usize) < MOST_FREE && all.len() <= 64)
                .then_some(())?;
            march.place(
                vertex,
                pair,
                &all,
                |side| placed[surface.head(side).index()].then(|| surface.twin(side)),
                normals,
            );
            placed[vertex.index()] = true;
            for next in all.iter().map(|&it| surface.head(it)).filter(|it| !placed[it.index()]) {
                if fixing(&known(next, &placed)).is_some() { &mut fixed } else { &mut waiting }
                    .push_back(next);
            }
        }
        Some(march)
    }

    /// `twin` gives that of a side whose other end has been placed.
    fn place(
        &mut self,
        vertex: VertexId,
        pair: [EdgeId; 2],
        sides: &[EdgeId],
        twin: impl Fn(EdgeId) -> Option<EdgeId>,
        normals: &[Normal],
    ) {
        self.vertices.push((vertex, pair));
        for side in pair {
            self.steps.push((side, twin(side).map_or(Step::Free(self.free), Step::Answer)));
            self.free += u32::from(twin(side).is_none());
        }
        let [a, b] = pair.map(|it| &normals[it.index()]);
        for &side in sides.iter().filter(|it| !pair.contains(it)) {
            let normal = &normals[side.index()];
            self.steps
                .push((side, Step::Blend(pair, blend(a, b, [dot(a, normal), dot(b, normal)]))));
            self.left_over.extend(twin(side).map(|twin| [side, twin]));
        }
    }

    fn run(&self, products: &mut Vec<Double>, rate: Double, free: impl Fn(u32) -> Double) {
        products.resize(self.steps.len(), Double::default());
        for &(side, ref step) in &self.steps {
            products[side.index()] = match *step {
                Step::Free(number) => free(number),
                Step::Answer(twin) if rate.high == 0.0 => -products[twin.index()],
                Step::Answer(twin) => rate - products[twin.index()],
                Step::Blend(sides, [x, y]) => match sides.map(|it| products[it.index()]) {
                    [a, b] if a.high == 0.0 && b.high == 0.0 => a,
                    [a, b] => a * x + b * y,
                },
            };
        }
    }
}

/// The weights of two unit vectors whose combination has these products with them.
fn blend(a: &Normal, b: &Normal, [x, y]: [Double; 2]) -> [Double; 2] {
    let cosine = dot(a, b);
    let squared_sine = Double::from(1.0) - cosine * cosine;
    [(x - cosine * y) / squared_sine, (y - cosine * x) / squared_sine]
}

fn dot(a: &Normal, b: &Normal) -> Double {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn unit(vector: &Vector) -> Normal {
    let scaled = laguerre_exact_core::Pole::from(vector.clone())
        .to_doubles_scaled(-vector.bits().cast_signed());
    let inverse = dot(&scaled, &scaled).inverse_root();
    scaled.map(|x| x * inverse)
}

/// Some `count` unknowns that make each row zero, whose last entry is its constant. It is Gauss's
/// elimination, with the largest entry of each row for its pivot.
fn solve(mut rows: Vec<Vec<Double>>, count: usize, deadline: Deadline) -> Option<Vec<Double>> {
    let mut pivots = Vec::new();
    for done in 0..rows.len() {
        let (row, rest) = rows[done..].split_first_mut().filter(|_| !deadline.has_passed())?;
        let pivot = (0..count).max_by(|&a, &b| row[a].high.abs().total_cmp(&row[b].high.abs()))?;
        (row[pivot].high != 0.0).then_some(())?;
        rest.par_iter_mut().filter(|other| other[pivot].high != 0.0).for_each(|other| {
            let factor = other[pivot] / row[pivot];
            other
                .iter_mut()
                .zip(&*row)
                .filter(|it| it.1.high != 0.0)
                .for_each(|(it, &by)| *it = *it - by * factor);
            other[pivot] = Double::default();
        });
        pivots.push(pivot);
    }
    let mut values = vec![Double::default(); count];
    for (row, pivot) in rows.iter().zip(pivots).rev() {
        values[pivot] =
            -row.iter().zip(&values).fold(row[count], |sum, (&a, &b)| sum + a * b) / row[pivot];
    }
    Some(values)
}
