//! The witness of a regular subdivision: heights for its points, and weighted sites for its cells.

mod exact;
mod sites;

use std::io::{self, Write};

use laguerre_exact_core::{Cells, Pole, Rational, Xyz};
use laguerre_float_front::Chart;
use serde::{Serialize, Serializer};

use crate::{CircleFormat, Coordinates, Mesh};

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
        let mut poles: Vec<_> = poles.iter().map(|pole| pole.minus(&poles[0])).collect();
        let mut rays = Vec::new();
        if let Mesh::Exact(mesh) = mesh {
            rays = mesh.clone().on_sphere(Some(chart)).rays;
            poles = exact::shortened(&rays, &mesh.cells, poles);
        }
        let (sites, weights) = sites::weighted(&poles, middles);
        let ([x0, y0], height) = (chart.centre(), chart.height());
        let heights = match mesh {
            Mesh::Exact(mesh) => {
                exact::heights(&rays, &mesh.cells, &poles).into_iter().map(Height::Exact).collect()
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
