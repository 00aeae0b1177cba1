//! The points that a file of cells holds beside them.

use laguerre_exact_core::{VertexId, Xyz, sides};
use laguerre_float_front::{Coordinates, FloatMesh};

use super::{Feature, KEYS, Position, position};
use crate::error::Result;
use crate::json::{Member, Object};
use crate::limits;

#[derive(Default)]
pub(super) struct Centres {
    /// Those that came in the feature of a cell.
    own: Vec<Position>,
    /// Whether a cell came without one, so that there is no use in looking for more.
    lacks_own: bool,
    /// Those that are features by themselves.
    apart: Vec<Position>,
}

impl Centres {
    /// Takes a feature if it is a Point or a MultiPoint, and says whether it was.
    pub(super) fn take_points(&mut self, feature: &Feature) -> Result<bool> {
        match &*feature.kind {
            "Point" => limits::push(&mut self.apart, position(&mut feature.coordinates()?)?)?,
            "MultiPoint" => {
                let mut cursor = feature.coordinates()?;
                cursor.list(|cursor, _| limits::push(&mut self.apart, position(cursor)?))?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Takes the point beside a cell's polygon, or else the site among its properties.
    pub(super) fn take_own(&mut self, cell: &Feature, beside: Option<Position>) -> Result<()> {
        let centre = beside.or_else(|| site(cell.properties.filter(|_| !self.lacks_own)?));
        self.lacks_own |= centre.is_none();
        centre.map_or(Ok(()), |centre| limits::push(&mut self.own, centre))
    }

    pub(super) fn any_apart(&self) -> bool {
        !self.apart.is_empty()
    }

    /// A centre for each cell. Nothing ties points that stand apart to their cells, so they serve
    /// only if each lies in the cell of its number.
    pub(super) fn finish(self, mesh: &FloatMesh, notes: &mut Vec<String>) -> Option<Coordinates> {
        let (count, apart) = (self.apart.len(), Coordinates::Degrees(self.apart));
        let has_own = self.own.len() == mesh.cells.len();
        if !has_own && count == mesh.cells.len() && lie_in_cells(&apart, mesh) {
            notes.push(format!("took {count} points, in order, as the centres of the cells"));
            return Some(apart);
        }
        if count > 0 {
            notes.push(format!("passed over {count} points, and numbered the cells without them"));
        }
        has_own.then_some(Coordinates::Degrees(self.own))
    }
}

/// d3-geo-voronoi's `sitecoordinates`; or else its `site`, if that is a position or a Point.
fn site(properties: Member) -> Option<Position> {
    const NAMES: &[&str] = &["sitecoordinates", "site"];
    let properties = Object::scan(&mut properties.cursor(), &[NAMES]).ok()?;
    let site = NAMES.iter().find_map(|name| properties.get(name))?;
    let mut cursor = site.cursor();
    if cursor.peek() == Some(b'{') {
        cursor = Feature::of(&Object::scan(&mut cursor, &[KEYS]).ok()?).ok()?.coordinates?.cursor();
    }
    position(&mut cursor).ok()
}

/// Whether each cell's edges go once round its point.
fn lie_in_cells(points: &Coordinates, mesh: &FloatMesh) -> bool {
    let (Ok(points), Ok(units)) = (points.units(), mesh.coordinates.units()) else { return false };
    mesh.cells.iter().zip(points).all(|(corners, point)| {
        let spoke = |vertex: VertexId| point.cross(units[vertex.index()] - point);
        let angles = sides(corners).map(|side| side.map(spoke));
        let turn: f64 = angles.map(|[a, b]| libm::atan2(a.cross(b).dot(point), a.dot(b))).sum();
        turn.abs() > std::f64::consts::PI && Xyz::middle(corners, &units).dot(point) >= 0.0
    })
}
