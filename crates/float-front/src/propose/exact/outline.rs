//! What a start sees of an exact mesh, whole or part.

use laguerre_exact_core::{
    CellId, Cells, EdgeId, Int, Part, Ray, Surface, Tessellation, Vector, VertexId, Xyz,
};

/// A start that fails at a tenth of the places gets past a sample of this size once in a thousand times.
const SAMPLE: usize = 64;

/// Cells over exact rays.
#[derive(Clone, Copy)]
pub(crate) struct Outline<'a> {
    pub surface: &'a Surface,
    pub rays: &'a [Ray],
    pub units: &'a [Xyz],
}

impl<'a> From<&'a Part> for Outline<'a> {
    fn from(part: &'a Part) -> Self {
        Self { surface: part.surface(), rays: part.rays(), units: part.units() }
    }
}

impl<'a> From<&'a Tessellation> for Outline<'a> {
    fn from(mesh: &'a Tessellation) -> Self {
        Self { surface: mesh.surface(), rays: mesh.rays(), units: mesh.units() }
    }
}

impl<'a> Outline<'a> {
    pub fn cells(self) -> &'a Cells {
        self.surface.cells()
    }

    pub fn ray(self, vertex: VertexId) -> &'a Vector {
        self.rays[vertex.index()].vector()
    }

    /// The first three independent vertices of a cell. A hemisphere has none.
    pub fn frame(self, cell: CellId) -> Option<[VertexId; 3]> {
        let (&[first, second], rest) = self.cells()[cell].split_first_chunk()?;
        let normal = self.ray(first).cross(self.ray(second));
        let third = rest.iter().find(|&&vertex| !normal.dot(self.ray(vertex)).is_zero())?;
        Some([first, second, *third])
    }

    /// The vertex of an edge's left cell that follows its head.
    pub fn tip(self, edge: EdgeId) -> VertexId {
        self.surface.head(self.surface.next(edge))
    }

    /// Weights under which four rays add up to nothing. The last is positive, or zero if the first
    /// three rays are dependent. The same sum of heights says how far the last is above the others' plane.
    pub fn relation(self, vertices: [VertexId; 4]) -> [Int; 4] {
        let [a, b, c, d] = vertices.map(|vertex| self.ray(vertex));
        let (first, second) = (a.cross(b), c.cross(d));
        let weights = [-second.dot(b), second.dot(a), -first.dot(d), first.dot(c)];
        if weights[3].sign().is_lt() { weights.map(|weight| -weight) } else { weights }
    }

    /// Some shared edges, from all over the mesh.
    pub fn sample_edges(self) -> impl Iterator<Item = EdgeId> {
        // An odd step does not keep to one side of the cells of a grid.
        let sides = self.cells().corners().len();
        let spread = (0..sides).step_by((sides / SAMPLE) | 1).map(EdgeId::new);
        spread.filter(move |&edge| self.surface.is_shared(edge))
    }

    /// Some cells with more than three vertices, from all over the mesh.
    pub fn sample_polygons(self) -> impl Iterator<Item = CellId> {
        let polygons = self.cells().ids().filter(move |&cell| self.cells()[cell].len() > 3);
        let step = (polygons.clone().count() / SAMPLE) | 1;
        polygons.step_by(step)
    }

    /// The bits that lengths need for the curvature of the sphere to show over the shortest edge, and
    /// `spare` more.
    pub fn curvature_bits(self, spare: u64) -> u64 {
        let chord =
            |[u, v]: [VertexId; 2]| (self.units[u.index()] - self.units[v.index()]).length();
        let shortest = self.cells().sides().map(chord).fold(1.0, f64::min).max(f64::EPSILON);
        2 * u64::from(libm::frexp(shortest).1.unsigned_abs()) + spare
    }
}
