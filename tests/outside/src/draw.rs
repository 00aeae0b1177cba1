use std::fmt::Debug;
use std::io::{self, Write};

use laguerre_draw::{Arrow, Circle, Overlay, Projection, Scene, write_html, write_svg};

use crate::pins::Auto;

traits! {
    Arrow: Auto, Copy, Debug, PartialEq;
    Circle: Auto, Copy, Debug, PartialEq;
    Overlay: Auto, Clone, Debug, PartialEq;
    Projection: Auto, Copy, Debug, Default, Eq;
    Scene: Auto, Clone, Debug, PartialEq;
}

functions! {
    Scene::new(Vec<[f64; 3]>, Vec<Vec<u32>>) -> Scene;
    write_html(&mut dyn Write, &Scene) -> io::Result<()>;
    write_svg(&mut dyn Write, &Scene, Projection) -> io::Result<()>;
}

fields! { Arrow { at: [f64; 3], velocity: [f64; 3] } }
fields! { Circle { centre: [f64; 3], radius: f64 } }
fields! { Overlay { vertices: Vec<[f64; 3]>, cells: Vec<Vec<u32>>, label: String } }
fields! { Scene {
    vertices: Vec<[f64; 3]>, cells: Vec<Vec<u32>>, title: String, verdict: String,
    facts: Vec<String>, errors: Option<Vec<f64>>, error_label: String, marked: Vec<u32>,
    circles: Vec<Circle>, arrows: Vec<Arrow>, overlay: Option<Overlay>, ..
} }

variants! { Projection { Hemispheres, EqualArea, .. } }
