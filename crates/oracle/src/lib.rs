//! Reference answers for programs that build or recognise spherical Voronoi diagrams.
