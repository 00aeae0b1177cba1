//! Tests of the pictures, through the public interface.

mod browser;
mod chromium;
mod geometry;
mod input;
mod meshes;
mod partial;
mod picture;
mod symbols;
