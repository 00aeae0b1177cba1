//! Files for the readers: valid ones in every format, and ways to damage them.

mod circles;
mod damage;
mod elements;
mod json;
mod netcdf;
mod polygons;

use laguerre_exact_core::Xyz;
use laguerre_formats::Format;

use crate::{Dice, make};

/// What this crate does not write itself: certificates, cut cells, and NetCDF-4.
const SAMPLES: [&[u8]; 9] = [
    include_bytes!("../../seeds/far.certificate.json"),
    include_bytes!("../../seeds/near.certificate.json"),
    include_bytes!("../../seeds/no.certificate.json"),
    include_bytes!("../../seeds/number.txt"),
    include_bytes!("../../seeds/cells.geojson"),
    include_bytes!("../../seeds/circles.csv"),
    include_bytes!("../../../crates/formats/tests/fixtures/cf.nc"),
    include_bytes!("../../../crates/formats/tests/fixtures/ugrid-transposed.nc"),
    include_bytes!("../../../crates/formats/tests/fixtures/ugrid-unsigned.nc"),
];

/// What VTK and Gmsh wrote: base64, compression, fields of strings, and parametric nodes.
const MESH_SAMPLES: [&[u8]; 7] = [
    include_bytes!("../../../crates/formats/tests/fixtures/meshes/binary-2.2.msh"),
    include_bytes!("../../../crates/formats/tests/fixtures/meshes/text-4.0.msh"),
    include_bytes!("../../../crates/formats/tests/fixtures/meshes/binary-5.1.vtk"),
    include_bytes!("../../../crates/formats/tests/fixtures/meshes/inline.vtu"),
    include_bytes!("../../../crates/formats/tests/fixtures/meshes/lz4.vtu"),
    include_bytes!("../../../crates/formats/tests/fixtures/meshes/lzma.vtu"),
    include_bytes!("../../../crates/formats/tests/fixtures/meshes/zlib-appended.vtp"),
];

pub struct File {
    pub bytes: Vec<u8>,
    /// What a reader must find in it; `None` once it is damaged.
    pub content: Option<Content>,
}

pub enum Content {
    Mesh {
        format: Format,
        /// The unit vectors round each cell.
        cells: Vec<Vec<Xyz>>,
        planar: bool,
        /// The unit vector of each stored centre.
        centres: Option<Vec<Xyz>>,
    },
    /// The unit vector and the radius of each circle.
    Circles(Vec<(Xyz, f64)>),
}

/// What the writers of meshes start from.
#[derive(Clone)]
struct Shape {
    /// Short integers.
    rays: Vec<[i128; 3]>,
    units: Vec<Xyz>,
    cells: Vec<Vec<usize>>,
    planar: bool,
    centres: Option<Vec<Xyz>>,
}

impl Shape {
    fn new(dice: &mut Dice) -> Self {
        let draft = make::diagram(dice, 6, 0).0;
        let short = |ray: &laguerre_exact_core::Vector| {
            ray.0.each_ref().map(|x| x.to_i128().expect("it is short"))
        };
        Self {
            rays: draft.rays.iter().map(short).collect(),
            units: draft.units(),
            cells: draft.cells,
            planar: false,
            centres: None,
        }
    }

    /// Moves the vertices into the plane `z = 1`. Readers do not mind that cells then overlap.
    fn flatten(&mut self) {
        self.rays.iter_mut().for_each(|ray| ray[2] = ray[2].abs() + 1);
        self.units = self.rays.iter().map(|ray| Xyz(ray.map(|x| x as f64)).unit()).collect();
        self.planar = true;
    }

    /// Gives each cell its first corner as a centre, for a writer to store.
    fn centre(&mut self) -> Vec<Xyz> {
        self.centres.insert(self.cells.iter().map(|cell| self.units[cell[0]]).collect()).clone()
    }

    fn content(&self, format: Format) -> Content {
        let corners = |cell: &Vec<usize>| cell.iter().map(|&vertex| self.units[vertex]).collect();
        let cells = self.cells.iter().map(corners).collect();
        Content::Mesh { format, cells, planar: self.planar, centres: self.centres.clone() }
    }
}

/// A file that is valid, or has a few of its values changed, or a few of its bytes.
pub fn file(dice: &mut Dice) -> File {
    let (kind, harm) = (dice.below(21), dice.below(8));
    let changes = if (4..7).contains(&harm) { 1 + dice.below(3) } else { 0 };
    let text = |dice: &mut Dice, (mut text, content): (String, Content)| {
        (0..changes).for_each(|_| damage::token(dice, &mut text));
        (damage::encoded(dice, &text), Some(content))
    };
    let written = |dice: &mut Dice, write: fn(&mut Dice, &Shape) -> (String, Content)| {
        let shape = Shape::new(dice);
        let file = write(dice, &shape);
        text(dice, file)
    };
    let (mut bytes, content) = match kind {
        0..=6 => netcdf::file(dice, changes),
        7 if dice.one_in(3) => written(dice, json::planar),
        7 => written(dice, json::mesh),
        8 => written(dice, json::geojson),
        9 if dice.one_in(2) => written(dice, json::subdivision),
        9 => written(dice, json::polymake),
        10 => written(dice, polygons::off),
        11 => written(dice, polygons::obj),
        12 if dice.one_in(2) => written(dice, polygons::text_ply),
        12 => {
            let shape = Shape::new(dice);
            let bytes = polygons::binary_ply(dice, &shape);
            (damage::bytes(dice, bytes, changes), Some(shape.content(Format::Ply)))
        }
        13 => {
            let file = circles::file(dice);
            text(dice, file)
        }
        14 | 15 => written(dice, elements::text),
        16 => {
            let shape = Shape::new(dice);
            let (bytes, content) = elements::binary(dice, &shape);
            (damage::bytes(dice, bytes, changes), Some(content))
        }
        17 if dice.one_in(2) => written(dice, elements::jigsaw),
        17 => written(dice, elements::qhull),
        18 => (damage::sample(dice, &MESH_SAMPLES, changes), None),
        _ => (damage::sample(dice, &SAMPLES, changes), None),
    };
    if harm == 7 {
        let count = 1 + dice.below(4);
        bytes = damage::bytes(dice, bytes, count);
    }
    File { bytes, content: content.filter(|_| harm < 4) }
}

/// Longitude and latitude in radians.
fn angles(Xyz([x, y, z]): Xyz) -> [f64; 2] {
    [y.atan2(x), z.atan2(x.hypot(y))]
}

/// Where a direction meets the plane `z = 1`.
fn in_plane(Xyz([x, y, z]): Xyz) -> [f64; 2] {
    [x / z, y / z]
}

fn joined<T: ToString>(items: impl IntoIterator<Item = T>, between: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(between)
}

/// A number in one of the ways that programs print them, to at least nine digits.
fn spelled(style: usize, value: f64) -> String {
    match style % 4 {
        0 => format!("{value:?}"),
        1 => format!("{value:e}"),
        2 => format!("{value:.9}"),
        _ => format!("{value:.12E}"),
    }
}
