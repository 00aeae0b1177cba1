//! Readers and writers for spherical meshes, circles and certificates.
