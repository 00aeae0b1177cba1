//! Up to a dozen cells with small integer corners, where ties are the rule.

use std::fmt;

use laguerre::exact::{Diagram, Int, Pole, Vector, sides};
use laguerre::{Mesh, MeshFormat, write_mesh};

use super::super::make::Choose;
use super::pieces::{self, Ring, cut, has_area};

/// Cells that each have an area and a simple boundary. It prints as a file that `check` reads.
#[derive(Clone)]
pub struct Small {
    pub family: &'static str,
    pub rings: Vec<Ring>,
    pub planar: bool,
    /// Whether cells share their vertices, or list their own copies.
    shared: bool,
}

impl Small {
    /// On the sphere or in the plane. `None` if no cell came out with an area.
    pub fn new(dice: &mut impl Choose) -> Option<Self> {
        let (family, rings) = match dice.below(8) {
            0 | 1 => ("cells of a diagram", of_diagram(dice)),
            2 => ("wide triangles", packed(dice, |dice| (0..3).map(|_| vector(dice, 2)).collect())),
            3 => return Self::planar(dice),
            _ => return Self::of_plane(dice),
        };
        Self::edited(dice, family, rings)
    }

    /// In the plane, often tiny or far from the origin.
    pub fn planar(dice: &mut impl Choose) -> Option<Self> {
        let mut small = Self::of_plane(dice)?;
        let mut power = || Int::from(10).pow(dice.pick(&[0, 0, 3, 9, 17, 40]));
        let (east, south, shrink) = (power(), power(), power());
        for Vector([x, y, w]) in small.rings.iter_mut().flatten() {
            *w = &*w * &shrink;
            (*x, *y) = (&*x + &east * &*w, &*y - &south * &*w);
        }
        Some(Self { planar: true, ..small })
    }

    pub fn mesh(&self) -> Mesh {
        pieces::mesh(&self.rings, self.shared, self.planar)
    }

    /// Cells over the plane `z = 1`.
    fn of_plane(dice: &mut impl Choose) -> Option<Self> {
        let (family, rings) = match dice.below(6) {
            0 => ("packed triangles", packed(dice, triangle)),
            1 => ("packed boxes", packed(dice, rectangle)),
            2 => ("a grid with holes", grid(dice)),
            3 => ("a pinwheel", pinwheel(dice)),
            _ => ("a loop round a hole", annulus(dice)),
        };
        Self::edited(dice, family, rings)
    }

    fn edited(dice: &mut impl Choose, family: &'static str, mut rings: Vec<Ring>) -> Option<Self> {
        rings.retain(|ring| has_area(ring) && is_convex(ring));
        rings.first()?;
        (0..dice.pick(&[0, 0, 1, 2, 4])).for_each(|_| edit(dice, &mut rings));
        (1..rings.len()).for_each(|last| rings.swap(last, dice.below(last + 1)));
        for ring in &mut rings {
            if dice.one_in(6) {
                dent(dice, ring);
            }
            let start = dice.below(ring.len());
            ring.rotate_left(start);
            if dice.one_in(3) {
                ring.reverse();
            }
        }
        Some(Self { family, rings, planar: false, shared: dice.one_in(2) })
    }
}

fn signed(dice: &mut impl Choose, reach: usize) -> i64 {
    dice.below(2 * reach + 1) as i64 - reach as i64
}

fn vector(dice: &mut impl Choose, reach: usize) -> Vector {
    Vector::from([(); 3].map(|()| signed(dice, reach)))
}

fn point([x, y]: [i64; 2]) -> Vector {
    Vector::from([x, y, 1])
}

fn triangle(dice: &mut impl Choose) -> Ring {
    (0..3).map(|_| point([(); 2].map(|()| signed(dice, 2)))).collect()
}

fn rectangle(dice: &mut impl Choose) -> Ring {
    let [x, y] = [(); 2].map(|()| signed(dice, 2));
    let [right, top] = [x, y].map(|from| from + dice.pick(&[1, 1, 2, 3]));
    [[x, y], [right, y], [right, top], [x, top]].map(point).to_vec()
}

/// Whether the great circle of an edge of `ring` has it on one side and `other` on the other.
fn parts(ring: &[Vector], other: &[Vector]) -> bool {
    sides(&Vec::from_iter(ring)).any(|[from, to]| {
        let normal = from.cross(to);
        let inward = ring.iter().fold(Int::ZERO, |sum, corner| sum + normal.dot(corner));
        other.iter().all(|corner| (normal.dot(corner) * &inward).sign().is_le())
    })
}

/// Whether each edge is an arc that has all corners on one side, the same for all.
fn is_convex(ring: &[Vector]) -> bool {
    let normals: Vec<_> = sides(&Vec::from_iter(ring)).map(|[from, to]| from.cross(to)).collect();
    let signs = || normals.iter().flat_map(|normal| ring.iter().map(|it| normal.dot(it).sign()));
    !normals.iter().any(Vector::is_zero)
        && (signs().all(|it| it.is_ge()) || signs().all(|it| it.is_le()))
}

/// Cells that do not overlap. On so small a grid they touch at corners and along parts of edges.
fn packed<D: Choose>(dice: &mut D, draw: fn(&mut D) -> Ring) -> Vec<Ring> {
    let (most, mut rings) = (2 + dice.below(7), Vec::<Ring>::new());
    for _ in 0..60 {
        let ring = draw(dice);
        let is_clear = |other: &Ring| parts(&ring, other) || parts(other, &ring);
        if rings.len() < most && has_area(&ring) && rings.iter().all(is_clear) {
            rings.push(ring);
        }
    }
    rings
}

/// Some cells of the diagram of a few short poles. Poles in one plane give lunes.
fn of_diagram(dice: &mut impl Choose) -> Vec<Ring> {
    let (reach, height) = (dice.pick(&[1, 2, 3]), dice.pick(&[0, 1, 1]));
    let pole = |_| Vector::from([1, 1, height].map(|scale| scale * signed(dice, reach))).into();
    let mut poles: Vec<Pole> = (0..9).map(pole).collect();
    poles.truncate(3 + dice.below(7));
    let Some(diagram) = Diagram::of(&poles) else { return Vec::new() };
    let mut rings = pieces::rings(&diagram.rays(), diagram.cells());
    if dice.one_in(2) {
        let (corner, step) = (rings[0][0].clone(), vector(dice, 1));
        let moved = &(&corner * &Int::from(3)) + &step;
        rings.iter_mut().flatten().filter(|it| **it == corner).for_each(|it| *it = moved.clone());
    }
    rings.retain(|_| !dice.one_in(5));
    rings
}

/// A quadrilateral, or the two triangles of either diagonal.
fn divided(dice: &mut impl Choose, corners: [[i64; 2]; 4]) -> Vec<Ring> {
    let lists: [&[&[usize]]; 3] =
        [&[&[0, 1, 2, 3]], &[&[0, 1, 2], &[0, 2, 3]], &[&[0, 1, 3], &[1, 2, 3]]];
    let lists = dice.pick(&[lists[0], lists[0], lists[1], lists[2]]);
    lists.iter().map(|list| list.iter().map(|&k| point(corners[k])).collect()).collect()
}

fn grid(dice: &mut impl Choose) -> Vec<Ring> {
    let odds = dice.pick(&[2, 8, 100]);
    let mut place = |k: i64| 3 * k + if dice.one_in(odds) { signed(dice, 1) } else { 0 };
    let nodes = [0, 1, 2, 3].map(|x| [0, 1, 2, 3].map(|y| [x, y].map(&mut place)));
    let mut rings = Vec::new();
    for [x, y] in (0..9).map(|k| [k % 3, k / 3]) {
        if !dice.one_in(3) && rings.len() < 9 {
            let corners = [nodes[x][y], nodes[x + 1][y], nodes[x + 1][y + 1], nodes[x][y + 1]];
            rings.extend(divided(dice, corners));
        }
    }
    rings
}

/// Four bars, each of which ends against the side of the next, or just short of it.
fn pinwheel(dice: &mut impl Choose) -> Vec<Ring> {
    let turned = |[x, y]: [i64; 2], turns: usize| [[x, y], [-y, x], [-x, -y], [y, -x]][turns];
    let bar = |turns| {
        let (start, end) = (dice.pick(&[-2, -2, -1, 0]), dice.pick(&[2, 3, 4, 6]));
        [[start, 2], [end, 2], [end, 4], [start, 4]].map(|it| point(turned(it, turns))).to_vec()
    };
    (0..4).map(bar).collect()
}

/// Cells between two triangles or two squares, whose spokes may or may not meet in one point.
fn annulus(dice: &mut impl Choose) -> Vec<Ring> {
    let inner: &[[i64; 2]] =
        dice.pick(&[&[[2, 0], [0, 2], [-2, -2]][..], &[[2, 0], [0, 2], [-2, 0], [0, -2]]]);
    let twist = dice.pick(&[0, 0, 1]);
    let mut outward = |&[x, y]: &[i64; 2]| {
        let twist = if dice.one_in(3) { signed(dice, 1) } else { twist };
        [3 * x - twist * y / 2, 3 * y + twist * x / 2]
    };
    let spokes: Vec<_> = inner.iter().map(|end| [*end, outward(end)]).collect();
    let mut rings: Vec<_> =
        sides(&spokes).flat_map(|[[a, b], [d, c]]| divided(dice, [a, b, c, d])).collect();
    if dice.one_in(4) {
        rings.push(inner.iter().copied().map(point).collect());
    }
    rings
}

/// One change that keeps every cell convex.
fn edit(dice: &mut impl Choose, rings: &mut Vec<Ring>) {
    let cell = dice.below(rings.len());
    let (ring, place) = (rings[cell].clone(), dice.below(rings[cell].len()));
    let middle = &ring[place] + &ring[(place + 1) % ring.len()];
    let normal = dice.pick(&[&ring[place], &middle]).cross(&vector(dice, 2));
    let halves = cut(&ring, &normal).zip(cut(&ring, &-&normal));
    match (dice.below(12), halves) {
        (0, _) => rings.push(ring),
        (1, Some((half, _))) => rings.push(half),
        (2..=4, Some((half, _))) => rings[cell] = half,
        (5..=7, Some((half, other))) => {
            rings[cell] = half;
            rings.push(other);
        }
        (8, _) => rings[cell][place] = &ring[place] * &Int::from(2),
        (9, _) if rings.len() > 1 => drop(rings.remove(cell)),
        _ => rings[cell].insert(place + 1, middle),
    }
}

/// Pushes an edge of a convex cell in, as far as a point inside it.
fn dent(dice: &mut impl Choose, ring: &mut Ring) {
    let inside = ring.iter().fold(Vector::ZERO, |sum, corner| &sum + corner);
    ring.insert(dice.below(ring.len()), inside);
}

impl fmt::Display for Small {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut mesh = Vec::new();
        write_mesh(&mut mesh, &self.mesh(), MeshFormat::Json, None).map_err(|_| fmt::Error)?;
        write!(out, "{}: {}", self.family, String::from_utf8_lossy(&mesh).trim())
    }
}
