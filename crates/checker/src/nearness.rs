//! Checks that a mesh lies within an angle of the certificate's diagram.
//!
//! Directions are compared as unit vectors in fixed point, each within four units of the truth.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use rayon::prelude::*;

use crate::certificate::{Diagram, Plane, to_vector};
use crate::planes::{check_diagram, fold};
use crate::surface::{self, Edge};
use crate::vector::{Vector, cross, dot};
use crate::{Mesh, Refusal};

/// A length of 1 is `2^SCALE` units.
const SCALE: u32 = 61;
/// Covers, in units, the error of a difference, product or determinant of fixed-point vectors.
const MARGIN: i128 = 32;

type Unit = [i128; 3];

pub(crate) fn check(
    mesh: &Mesh,
    edges: &[Edge],
    planes: &[Plane],
    diagram: &Diagram,
    angle: &BigRational,
) -> Result<(), Refusal> {
    if diagram.cells.len() != planes.len()
        || diagram.corners.iter().flatten().any(|&cell| cell >= planes.len())
    {
        return Err(Refusal::CellCount);
    }
    let corner = |&[a, b, c]: &[usize; 3]| {
        cross(&fold(&planes[b], &planes[a]), &fold(&planes[c], &planes[a]))
    };
    let rays: Vec<_> = diagram
        .corners
        .par_iter()
        .map(corner)
        .chain(diagram.rays.par_iter().map(to_vector))
        .collect();
    let arcs = surface::edges(&diagram.cells, rays.len())?;
    check_diagram(planes, &rays, &diagram.cells, &arcs)?;

    if let [a, b] = planes {
        check_goes_round(mesh, &fold(a, b), &rays[arcs[0].u])?;
    }

    // A chord or a sine of at most `angle - angle³/6` means an angle of at most `angle`.
    let sine = angle - angle.pow(3) / BigInt::from(6);
    let reach =
        (sine * (BigInt::from(1) << SCALE)).floor().to_integer().to_i128().unwrap_or(0) - MARGIN;
    let [ours, theirs] =
        [&mesh.rays, &rays].map(|rays| rays.par_iter().map(unit).collect::<Vec<_>>());
    let degrees = [surface::degrees(edges, ours.len()), surface::degrees(&arcs, theirs.len())];
    let corners = |cell: &[usize], degrees: &[usize], units: &[Unit]| -> Vec<_> {
        cell.iter().filter(|&&vertex| degrees[vertex] > 2).map(|&vertex| units[vertex]).collect()
    };
    let strays = (0..planes.len()).into_par_iter().find_map_first(|cell| {
        let (ours, theirs) = (
            corners(&mesh.cells[cell], &degrees[0], &ours),
            corners(&diagram.cells[cell], &degrees[1], &theirs),
        );
        let own = (!all_matched(&ours, &theirs, reach)).then_some(Refusal::MeshCornerTooFar(cell));
        own.or_else(|| {
            (!all_matched(&theirs, &ours, reach)).then_some(Refusal::DiagramCornerTooFar(cell))
        })
    });
    strays.map_or(Ok(()), Err)?;

    let points = edges
        .iter()
        .flat_map(|edge| [(edge.u, edge), (edge.v, edge)])
        .filter(|&(vertex, _)| degrees[0][vertex] == 2);
    let mut arcs_between: HashMap<_, Vec<_>> = HashMap::new();
    let has_points = degrees[0].contains(&2);
    for arc in arcs.iter().filter(|_| has_points) {
        arcs_between
            .entry([arc.left.min(arc.right), arc.left.max(arc.right)])
            .or_default()
            .push(arc);
    }
    for (vertex, edge) in points {
        let near = |arc: &&Edge| {
            near_arc(
                ours[vertex],
                [theirs[arc.u], theirs[arc.v]],
                unit(&cross(&rays[arc.u], &rays[arc.v])),
                reach,
            )
        };
        if !arcs_between
            .get(&[edge.left.min(edge.right), edge.left.max(edge.right)])
            .is_some_and(|arcs| arcs.iter().any(near))
        {
            return Err(Refusal::PointOffEdge(vertex));
        }
    }
    Ok(())
}

/// Two cells have no corners to match, and a sliver lies as near a great circle as a hemisphere's
/// rim does. Only the rim goes round the `axis`, crossing the plane of `start` twice the same way.
fn check_goes_round(mesh: &Mesh, axis: &Vector, start: &Vector) -> Result<(), Refusal> {
    let across = cross(axis, start);
    let rim = mesh.cells[0].iter().map(|&vertex| &mesh.rays[vertex]);
    let crossings = rim
        .clone()
        .zip(rim.cycle().skip(1))
        .filter(|(u, v)| dot(&across, u).is_negative() != dot(&across, v).is_negative());
    let half_turns: BigInt = crossings.map(|(u, v)| dot(&cross(u, v), axis).signum()).sum();
    if half_turns.abs() == BigInt::from(2) { Ok(()) } else { Err(Refusal::NotRoundOnce) }
}

/// The vector is first scaled to 63 bits, which is off by under a unit; the root and the quotient
/// each round down by under one more. Zero stays zero, which is near nothing.
fn unit(vector: &Vector) -> Unit {
    let bits = vector.iter().map(BigInt::bits).fold(0, u64::max);
    let short = vector.each_ref().map(|x| {
        if bits > 63 { x >> (bits - 63) } else { x << (63 - bits) }.to_i128().unwrap_or(0)
    });
    let length =
        short.iter().map(|x| x.unsigned_abs().pow(2)).sum::<u128>().isqrt().max(1).cast_signed();
    short.map(|x| (x << SCALE) / length)
}

fn near(a: Unit, b: Unit, reach: i128) -> bool {
    reach >= 0 && (0..3).map(|axis| (a[axis] - b[axis]).pow(2)).sum::<i128>() <= reach.pow(2)
}

/// Whether every point of `from` is near one of `to`. Both run round a cell, so the search spreads
/// out from the last match.
fn all_matched(from: &[Unit], to: &[Unit], reach: i128) -> bool {
    let mut last = 0;
    from.iter().all(|&point| {
        let mut places = (0..to.len())
            .flat_map(|step| [last + step, last + to.len() - step])
            .map(|place| place % to.len());
        places.find(|&place| near(point, to[place], reach)).map(|place| last = place).is_some()
    })
}

/// Whether a point is near an end of an arc, or beside the arc and near its plane.
fn near_arc(point: Unit, [from, to]: [Unit; 2], normal: Unit, reach: i128) -> bool {
    let [p, from_big, to_big, normal] =
        [point, from, to, normal].map(|unit| unit.map(BigInt::from));
    let turns_left = |a, b| dot(&cross(a, b), &normal) >> (2 * SCALE) > BigInt::from(MARGIN);
    let beside = turns_left(&from_big, &p) && turns_left(&p, &to_big);
    near(point, from, reach)
        || near(point, to, reach)
        || beside && BigInt::from(dot(&normal, &p).magnitude() >> SCALE) <= BigInt::from(reach)
}
