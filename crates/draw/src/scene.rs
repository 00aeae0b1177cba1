//! What a picture shows.

/// A tessellation of the unit sphere or of part of it, and what is known about it.
///
/// All text is shown as text, whatever it holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    /// Points of the unit sphere. North is `[0, 0, 1]`, and longitude 0 passes through `[1, 0, 0]`.
    pub vertices: Vec<[f64; 3]>,
    /// Each cell's vertex numbers, anticlockwise seen from outside, joined by minor great-circle
    /// arcs. With an [`overlay`](Self::overlay), or if the scene is [`partial`](Self::partial), the
    /// cells may overlap, cross themselves or be wound either way, and each stands for the smaller
    /// side of its boundary.
    pub cells: Vec<Vec<u32>>,
    /// The heading, usually a file name.
    pub title: String,
    /// The answer, shown under the title.
    pub verdict: String,
    /// Lines shown under the verdict, such as the bounds.
    pub facts: Vec<String>,
    /// One error for each cell, in radians, or in the file's units if the scene is
    /// [`planar`](Self::planar). Zero and infinity are allowed.
    pub errors: Option<Vec<f64>>,
    /// What the errors measure. The legend adds the unit.
    pub error_label: String,
    /// The cells that the proof names. They are outlined, and filled too if there are no errors.
    pub marked: Vec<u32>,
    /// The generating circles.
    pub circles: Vec<Circle>,
    /// The motion. Only the ratios of the velocities matter.
    pub arrows: Vec<Arrow>,
    /// For an audit, the true diagram.
    pub overlay: Option<Overlay>,
    /// Whether the cells may cover only part of the sphere. Their rim is then drawn, and the
    /// picture zooms to them if they lie within 50° of their middle.
    pub partial: bool,
    /// Whether each vertex `[x, y, w]` stands for the point `(x/w, y/w)` of a plane. The points
    /// should be scaled to lie within about 1/40 of the origin. It implies `partial`.
    pub planar: bool,
}

impl Scene {
    /// A scene that shows the cells and nothing else. It is checked when it is drawn.
    pub fn new(vertices: Vec<[f64; 3]>, cells: Vec<Vec<u32>>) -> Self {
        Self {
            vertices,
            cells,
            title: String::new(),
            verdict: String::new(),
            facts: Vec::new(),
            errors: None,
            error_label: "error".into(),
            marked: Vec::new(),
            circles: Vec::new(),
            arrows: Vec::new(),
            overlay: None,
            partial: false,
            planar: false,
        }
    }
}

/// A circle on the sphere, drawn with a dot at its centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    /// A point of the unit sphere.
    pub centre: [f64; 3],
    /// The angular radius, in radians. Zero leaves only the dot.
    pub radius: f64,
}

/// The velocity of one point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrow {
    /// A point of the unit sphere.
    pub at: [f64; 3],
    /// A vector tangent to the sphere there. Any radial part is ignored.
    pub velocity: [f64; 3],
}

/// A second diagram, whose edges are drawn over the scene's cells.
#[derive(Clone, Debug, PartialEq)]
pub struct Overlay {
    /// Points of the unit sphere.
    pub vertices: Vec<[f64; 3]>,
    /// Each cell's vertex numbers, in either winding. A cell may be empty.
    pub cells: Vec<Vec<u32>>,
    /// The diagram's name in the legend.
    pub label: String,
}
