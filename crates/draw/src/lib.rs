//! Pictures of spherical tessellations, as SVG and HTML.
