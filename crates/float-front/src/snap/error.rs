//! Why a mesh cannot be asked about.

use laguerre_exact_core::{Cells, Defect, VertexId, Xyz};

use super::pieces::Pieces;
use super::{Chart, order, share_covered};

/// Why a mesh is no tessellation of the sphere.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MeshError {
    /// A vertex is zero or not finite.
    #[error("vertex {0} has no direction: it is zero or not finite")]
    NoDirection(VertexId),
    /// The cells do not tessellate the sphere.
    #[error("{}{defect}{}", describe_share(*.share), describe_place(*.place))]
    #[non_exhaustive]
    NotATessellation {
        /// What is wrong, in the input's own numbering.
        defect: Defect,
        /// About how many times the cells cover the sphere.
        share: Option<f64>,
        /// The longitude and latitude in degrees of the vertex that the defect names.
        place: Option<[f64; 2]>,
    },
}

/// A defect, with no place and no share of the sphere.
pub fn refusal(defect: Defect) -> MeshError {
    MeshError::NotATessellation { defect, share: None, place: None }
}

impl MeshError {
    /// A defect, with the share of the sphere that the cells cover and the place where it is.
    pub(super) fn locate(defect: Defect, cells: &Cells, units: &[Xyz]) -> Self {
        let listed =
            !cells.is_empty() && cells.corners().iter().all(|vertex| vertex.index() < units.len());
        if let Some(defect) = listed.then(|| order::cause_of(&defect, cells, units)).flatten() {
            return refusal(defect);
        }
        let vertex = match defect {
            Defect::OpenEdge(_, vertex, _)
            | Defect::CrowdedEdge(_, vertex, _)
            | Defect::RepeatedVertex(_, vertex)
            | Defect::SelfCrossing(_, vertex)
            | Defect::DegenerateEdge(vertex, _)
            | Defect::OverlapAtVertex(vertex)
            | Defect::PinchedVertex(vertex) => units.get(vertex.index()),
            _ => None,
        };
        let place = vertex.map(|unit| unit.lon_lat());
        Self::NotATessellation { defect, share: listed.then(|| share_covered(cells, units)), place }
    }

    /// The same for cells that are to cover the sphere. A cell in pieces lists a vertex twice, and
    /// that is not what its file shows.
    pub(super) fn of_whole(self, cells: &Cells) -> Self {
        let repeats =
            matches!(self, Self::NotATessellation { defect: Defect::RepeatedVertex(..), .. });
        let split = repeats.then(|| Pieces::of(cells)).flatten();
        split.map_or(self, |pieces| refusal(Defect::InPieces(pieces.first_split())))
    }

    /// Without what says nothing of a part: its share, and in a plane its longitude and latitude.
    pub(super) fn of_part(self, chart: Option<Chart>) -> Self {
        let Self::NotATessellation { defect, place, .. } = self else { return self };
        Self::NotATessellation { defect, share: None, place: place.filter(|_| chart.is_none()) }
    }
}

fn describe_share(share: Option<f64>) -> String {
    match share.map(|share| 100.0 * share) {
        Some(percent) if (percent - 100.0).abs() < 0.005 => String::new(),
        Some(percent) if (percent - 100.0).abs() < 1.0 => {
            format!("the mesh covers {percent:.2}% of the sphere; ")
        }
        Some(percent) if percent < 1.0 => "the mesh covers less than 1% of the sphere; ".to_owned(),
        Some(percent) => format!("the mesh covers {percent:.0}% of the sphere; "),
        None => String::new(),
    }
}

fn describe_place(place: Option<[f64; 2]>) -> String {
    place.map_or(String::new(), |[lon, lat]| format!(" (at longitude {lon:.4}, latitude {lat:.4})"))
}
