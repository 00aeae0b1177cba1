//! What a reader may be told beside the bytes.

use std::path::PathBuf;

use crate::Format;

/// How [`read_mesh_with`](crate::read_mesh_with) and [`read_circles_with`](crate::read_circles_with)
/// read.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, if the content is not to decide.
    pub format: Option<Format>,
    /// The sphere's centre, if it is not the origin. It wins over a centre that the file states.
    pub center: Option<[f64; 3]>,
    /// Which mesh, of a file that holds several: a NetCDF group, a UGRID topology or an OASIS grid.
    pub grid: Option<String>,
    /// Where the bytes came from. A mesh that is spread over files, such as an FV3 mosaic, finds
    /// the others beside it. Without it no file is opened.
    pub path: Option<PathBuf>,
    /// For circles: the column, property or key that holds the radii. `none` reads no radii, unless
    /// a column has that name.
    pub radius_column: Option<String>,
    /// For circles: whether to keep [`CircleFile::properties`](crate::CircleFile::properties).
    pub properties: bool,
}

impl From<Option<Format>> for ReadOptions {
    fn from(format: Option<Format>) -> Self {
        Self { format, ..Self::default() }
    }
}
