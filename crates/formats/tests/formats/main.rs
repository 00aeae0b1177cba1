//! The readers and writers, through the public interface.

mod centre;
mod circles;
mod damage;
mod element_files;
mod foreign;
mod geojson;
mod json;
mod maps;
mod model_grids;
mod netcdf;
mod placement;
mod planar;
mod polygon_files;
mod polymake;
mod regional;
mod resaved;
mod round_trip;
mod samples;
mod support;
mod text;
mod vtk;
