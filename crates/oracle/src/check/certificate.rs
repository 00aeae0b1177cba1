//! Writes the certificate that the checker reads.

use std::io::{self, BufWriter, Write};

use laguerre_exact_core::{CellId, Cells, Generators, Int, Ray, Vector, VertexId};
use laguerre_float_front::{Fit, Obstruction};
use serde::{Serialize, Serializer};

use super::{Answer, Evidence, Verdict};

#[derive(Default, Serialize)]
struct Certificate<'a> {
    format: &'static str,
    verdict: Option<Verdict>,
    within: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<f64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    voronoi: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    planes: Vec<[Quoted<'a>; 4]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    diagram: Option<Diagram<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    motion: Vec<(u32, [Quoted<'a>; 3])>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    witnesses: Vec<[u32; 3]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    skipped: Vec<u32>,
}

#[derive(Serialize)]
pub(crate) struct Diagram<'a> {
    corners: Vec<[u32; 3]>,
    rays: Vec<[Quoted<'a>; 3]>,
    cells: Vec<Numbers<'a>>,
}

pub(crate) struct Quoted<'a>(&'a Int);

struct Numbers<'a>(&'a [VertexId]);

pub(super) fn write(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    let Answer { report, evidence } = answer;
    let proof = match (evidence, report.verdict) {
        (_, Verdict::Undecided) => None,
        (Evidence::Exact(.., generators), _) => {
            Some(Certificate { bound: report.within.map(|_| 0.0), ..planes(generators) })
        }
        (Evidence::Refuted(_, refutation), _) => Some(motion(refutation.motion.spins())),
        (Evidence::Measured(_, measurement), Verdict::Laguerre) => {
            measurement.fit.as_ref().map(near_diagram)
        }
        (Evidence::Measured(_, measurement), Verdict::NotLaguerre) => {
            measurement.obstruction.as_ref().map(wide_motion)
        }
        _ => None,
    };
    let certificate = Certificate {
        format: "laguerre-certificate/1",
        verdict: Some(report.verdict),
        within: report.within,
        ..proof.ok_or_else(nothing_proved)?
    };
    write_line(out, &certificate)
}

pub(crate) fn nothing_proved() -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, "an undecided answer has no certificate")
}

pub(crate) fn write_line(out: &mut dyn Write, certificate: &impl Serialize) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    serde_json::to_writer(&mut out, certificate)?;
    out.write_all(b"\n")?;
    out.flush()
}

fn planes(generators: &Generators) -> Certificate<'_> {
    let planes = generators.poles().iter().map(|pole| {
        let [a, b, c] = quoted(pole.numerator());
        [a, b, c, Quoted(pole.denominator())]
    });
    Certificate {
        planes: planes.collect(),
        voronoi: generators.voronoi() == Some(true),
        ..Certificate::default()
    }
}

impl<'a> Diagram<'a> {
    pub fn new(corners: &[[CellId; 3]], midpoints: &'a [Ray], cells: &'a Cells) -> Self {
        Self {
            corners: corners.iter().map(|corner| corner.map(|cell| cell.0)).collect(),
            rays: midpoints.iter().map(|ray| quoted(ray.vector())).collect(),
            cells: cells.iter().map(Numbers).collect(),
        }
    }
}

fn near_diagram(fit: &Fit) -> Certificate<'_> {
    let diagram = Diagram::new(&fit.corners, &fit.midpoints, &fit.cells);
    Certificate { bound: Some(fit.distance), diagram: Some(diagram), ..planes(&fit.generators) }
}

fn motion<'a>(spins: impl Iterator<Item = (VertexId, &'a Vector)>) -> Certificate<'a> {
    Certificate {
        motion: spins.map(|(vertex, spin)| (vertex.0, quoted(spin))).collect(),
        ..Certificate::default()
    }
}

fn wide_motion(obstruction: &Obstruction) -> Certificate<'_> {
    Certificate {
        bound: Some(obstruction.distance),
        witnesses: obstruction
            .witnesses
            .iter()
            .map(|witness| witness.map(|vertex| vertex.0))
            .collect(),
        skipped: obstruction.skipped.iter().map(|vertex| vertex.0).collect(),
        ..motion(obstruction.spins.iter().map(|(vertex, spin)| (*vertex, spin)))
    }
}

pub(crate) fn quoted(vector: &Vector) -> [Quoted<'_>; 3] {
    vector.0.each_ref().map(Quoted)
}

impl Serialize for Quoted<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self.0)
    }
}

impl Serialize for Numbers<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(|vertex| vertex.0))
    }
}
