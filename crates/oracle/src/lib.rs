//! Reference answers for programs that build or recognise spherical Voronoi diagrams.

mod check;

pub use check::{
    Answer, Distance, Evidence, Question, Report, Verdict, Verification, check, verify,
};
