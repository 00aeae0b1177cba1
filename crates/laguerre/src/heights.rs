//! The witness of a regular subdivision: heights for its points, and weighted sites for its cells.

use std::io::{self, Write};

use laguerre_exact_core::{Cells, Int, Pole, Rational, Ray, Vector, Xyz};
use laguerre_float_front::Chart;
use serde::{Serialize, Serializer};

use crate::{CircleFormat, Coordinates, Mesh};

/// Exact heights are scaled to whole numbers unless that takes a factor of more bits than this.
const MOST_BITS: u64 = 4096;

/// What generates a planar mesh.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Heights {
    /// One for each point of the file. Each cell is, or is part of, a face of the lower hull of the
    /// lifted points, and no two are in one face. A point that no cell lists is above that hull.
    pub heights: Vec<Height>,
    /// The site `s` of each cell, rounded. With its weight `w`, it has the least `|x - s|² - w` there.
    pub sites: Vec<[f64; 2]>,
    /// The weights, rounded. The least is zero, and all are nearly so if a planar Voronoi diagram was found.
    pub weights: Vec<f64>,
}

/// A height: exact if the mesh is. In JSON an exact one is a string.
#[derive(Clone, Debug, PartialEq)]
pub enum Height {
    /// For an exact point.
    Exact(Rational),
    /// For a float one.
    Rounded(f64),
}

impl Serialize for Height {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Exact(height) => out.collect_str(height),
            Self::Rounded(height) => out.serialize_f64(*height),
        }
    }
}

impl Heights {
    /// From the poles of the mesh as its chart lays it on the sphere, and its cells' middles there.
    pub(crate) fn new(mesh: &Mesh, chart: Chart, poles: &[Pole], middles: &[Xyz]) -> Self {
        let poles: Vec<_> = poles.iter().map(|pole| pole.minus(&poles[0])).collect();
        let (sites, weights) = weighted_sites(&poles, middles);
        let ([x0, y0], height) = (chart.centre(), chart.height());
        let heights = match mesh {
            Mesh::Exact(mesh) => {
                exact_heights(&mesh.clone().on_sphere(Some(chart)).rays, &mesh.cells, &poles)
            }
            Mesh::Float(mesh) => {
                let points = if let Coordinates::Planar(points) = &mesh.coordinates {
                    &points[..]
                } else {
                    &[]
                };
                let lift = |(&[x, y], owner): (&[f64; 2], Option<usize>)| {
                    let point = Xyz([x - x0, y - y0, 0.0]) * (1.0 / height);
                    let at =
                        |cell: usize| sites[cell].dot(point * 2.0 - sites[cell]) + weights[cell];
                    let above = || (0..sites.len()).map(at).fold(f64::MIN, f64::max) + 1e-4;
                    Height::Rounded(owner.map_or_else(above, at) * height * height)
                };
                points.iter().zip(owners(&mesh.cells, points.len())).map(lift).collect()
            }
        };
        let sites = sites.iter().map(|it| [x0 + height * it.0[0], y0 + height * it.0[1]]).collect();
        Self { heights, sites, weights: weights.iter().map(|it| it * height * height).collect() }
    }

    /// Writes JSON, or two tables: the cells, and after a blank line the points. GeoJSON is refused.
    pub fn write(&self, out: &mut dyn Write, format: CircleFormat) -> io::Result<()> {
        let gap = match format {
            CircleFormat::Json => return crate::certificate::write(out, Some(self)),
            CircleFormat::Csv => ',',
            CircleFormat::Table => '\t',
            _ => {
                return Err(io::Error::new(
                    io::ErrorKind::InvalidInput,
                    "GeoJSON cannot hold planar sites; use JSON or CSV",
                ));
            }
        };
        writeln!(out, "cell{gap}x{gap}y{gap}weight")?;
        for (cell, ([x, y], weight)) in self.sites.iter().zip(&self.weights).enumerate() {
            writeln!(out, "{cell}{gap}{x:?}{gap}{y:?}{gap}{weight:?}")?;
        }
        writeln!(out, "\npoint{gap}height")?;
        self.heights.iter().enumerate().try_for_each(|(point, height)| match height {
            Height::Exact(height) => writeln!(out, "{point}{gap}{height}"),
            Height::Rounded(height) => writeln!(out, "{point}{gap}{height:?}"),
        })
    }
}

/// For each point, a cell that lists it.
fn owners(cells: &Cells, count: usize) -> Vec<Option<usize>> {
    let mut owners = vec![None; count];
    for (cell, ring) in cells.iter().enumerate() {
        ring.iter().for_each(|vertex| owners[vertex.index()] = Some(cell));
    }
    owners
}

/// The largest product of a pole with each point, as small whole numbers if they can be.
fn exact_heights(rays: &[Ray], cells: &Cells, poles: &[Pole]) -> Vec<Height> {
    let at =
        |pole: &Pole, ray: &Vector| (pole.numerator().dot(ray), pole.denominator() * &ray.0[2]);
    let higher = |a: &(Int, Int), b: &(Int, Int)| (&a.0 * &b.1).cmp(&(&b.0 * &a.1));
    let ratio = |top: &Int, bottom: &Int| {
        Rational::new(top.clone(), bottom.clone()).expect("no denominator is zero")
    };
    let owners = owners(cells, rays.len());
    let lift = |(ray, owner): (&Ray, &Option<usize>)| {
        let candidates = owner.map_or(poles, |cell| &poles[cell..=cell]).iter();
        let (top, bottom) = candidates
            .map(|it| at(it, ray.vector()))
            .max_by(higher)
            .unwrap_or((Int::ZERO, Int::ONE));
        ratio(&top, &bottom)
    };
    let mut heights: Vec<_> = rays.iter().zip(&owners).map(lift).collect();
    let common = heights.iter().try_fold(Int::ONE, |common, it| {
        Some(&common / common.gcd(it.denominator()) * it.denominator())
            .filter(|it| it.bits() <= MOST_BITS)
    });
    if let Some(common) = common {
        let whole = |it: &Rational| &common / it.denominator() * it.numerator();
        let divisor = heights.iter().fold(Int::ZERO, |all, it| all.gcd(&whole(it))).max(Int::ONE);
        heights.iter_mut().for_each(|it| *it = ratio(&whole(it), &divisor));
    }
    let raised = |(height, owner): (Rational, Option<usize>)| match owner {
        Some(_) => height,
        None => ratio(&(height.numerator() + height.denominator()), height.denominator()),
    };
    heights.into_iter().zip(owners).map(raised).map(Height::Exact).collect()
}

/// Sites and weights in the plane `z = 1`, about the axis.
///
/// The pole `(q, k)` gives the site `s = λq + t` with the weight `2λk + |s|²`, for any `λ > 0` and
/// any `t`. Those are the ones that make the weights equal, if some nearly do, and otherwise the ones
/// that bring the sites nearest to the cells' middles.
fn weighted_sites(poles: &[Pole], middles: &[Xyz]) -> (Vec<Xyz>, Vec<f64>) {
    let size = poles.iter().filter(|it| !it.numerator().is_zero());
    let size = size
        .map(|it| it.numerator().bits().cast_signed() - it.denominator().bits().cast_signed())
        .max();
    let centred = |points: Vec<Xyz>| {
        let mean = points.iter().copied().sum::<Xyz>() * (1.0 / points.len() as f64);
        (points.into_iter().map(|it| it - mean).collect::<Vec<_>>(), mean)
    };
    let (poles, _) = centred(poles.iter().map(|it| it.to_xyz_scaled(-size.unwrap_or(0))).collect());
    let slope = |Xyz([x, y, _]): Xyz| Xyz([x, y, 0.0]);
    let (middles, middle) =
        centred(middles.iter().map(|&it| slope(it) * (1.0 / it.0[2])).collect());

    // Equal weights ask that `k + q·t + λ|q|²/2` is the same in each cell.
    let (terms, _) =
        centred(poles.iter().map(|&Xyz([x, y, _])| Xyz([x, y, (x * x + y * y) / 2.0])).collect());
    let moment = |value: &dyn Fn(usize) -> f64| {
        terms.iter().enumerate().map(|(cell, &it)| it * value(cell)).sum::<Xyz>()
    };
    let ([a, b, c], right) =
        ([0, 1, 2].map(|k| moment(&|cell| terms[cell].0[k])), moment(&|cell| -poles[cell].0[2]));
    let fit = Xyz([b.cross(c), c.cross(a), a.cross(b)].map(|row| row.dot(right)))
        * (1.0 / a.cross(b).dot(c));
    let total = |value: &dyn Fn(usize) -> f64| (0..poles.len()).map(value).sum::<f64>();
    let natural = total(&|cell| poles[cell].dot(middles[cell]))
        / total(&|cell| slope(poles[cell]).dot(poles[cell]));
    let natural = if natural > 0.0 { natural } else { 0.01 };
    let misfit = total(&|cell| (terms[cell].dot(fit) + poles[cell].0[2]).powi(2));
    let equal = misfit <= 1e-8 * total(&|cell| poles[cell].0[2].powi(2))
        && (0.1..10.0).contains(&(fit.0[2] / natural));
    let (scale, shift) = if equal { (fit.0[2], slope(fit)) } else { (natural, middle) };

    let sites: Vec<_> = poles.iter().map(|&pole| slope(pole) * scale + shift).collect();
    let weights: Vec<_> =
        poles.iter().zip(&sites).map(|(pole, it)| 2.0 * scale * pole.0[2] + it.dot(*it)).collect();
    let least = weights.iter().copied().fold(f64::INFINITY, f64::min);
    (sites, weights.into_iter().map(|weight| weight - least).collect())
}
