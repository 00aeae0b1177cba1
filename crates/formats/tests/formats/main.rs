//! The readers and writers, through the public interface.

mod circles;
mod damage;
mod element_files;
mod foreign;
mod geojson;
mod json;
mod netcdf;
mod placement;
mod planar;
mod polygon_files;
mod polymake;
mod regional;
mod round_trip;
mod samples;
mod support;
mod text;
mod vtk;
