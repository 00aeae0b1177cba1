//! The flags that say how a mesh or circles are read.

use std::fs::File;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use laguerre::{
    CircleFile, Error, Format, MeshFile, ReadOptions, read_circles_file, read_circles_with,
    read_mesh_file, read_mesh_with,
};

use crate::files::{blame, is_standard, name, read, remark};
use crate::outcome::Outcome;

/// The mesh that a command works on.
#[derive(clap::Args)]
pub struct MeshInput {
    /// The tessellation, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub flags: MeshFlags,
}

impl MeshInput {
    pub fn read(&self) -> Outcome<MeshFile> {
        Source::of(&self.file)?.mesh(&self.flags.options(&self.file)).map_err(self.blame())
    }

    /// Places an error in this mesh.
    pub fn blame(&self) -> impl Fn(Error) -> Error {
        blame(&self.file)
    }
}

#[derive(clap::Args)]
pub struct MeshFlags {
    /// The tessellation's format, if its content should not decide
    #[arg(long, value_parser = PossibleValuesParser::new(Format::ALL.iter().map(|format| format.as_str())).try_map(|name| name.to_lowercase().parse::<Format>()), ignore_case = true)]
    format: Option<Format>,
    /// Which mesh, of a file that holds several: a NetCDF group, a UGRID topology, an OASIS grid, or MPAS's xVertex or lonVertex
    #[arg(long, value_name = "NAME")]
    grid: Option<String>,
    /// The sphere's centre, if it is not the origin
    #[arg(long, alias = "centre", value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = parse_point)]
    center: Option<[f64; 3]>,
}

impl MeshFlags {
    fn options(&self, path: &Path) -> ReadOptions {
        let mut options = options_at(path);
        (options.format, options.grid, options.center) =
            (self.format, self.grid.clone(), self.center);
        options
    }
}

#[derive(clap::Args)]
pub struct CircleFlags {
    /// The column, property or key that holds the circles' radii; `none` for equal circles
    #[arg(long, value_name = "NAME")]
    radius_column: Option<String>,
}

/// Circles, and what reading a mesh gave. Its error has no place yet, since it may be the finding.
pub struct Pair {
    pub circles: CircleFile,
    pub mesh: Result<MeshFile, Error>,
}

impl CircleFlags {
    /// Reads the circles with their properties, and prints the reader's warnings.
    pub fn read(&self, path: &Path) -> Outcome<CircleFile> {
        let mut options = options_at(path);
        options.properties = true;
        self.parse(&Source::of(path)?, path, options)
    }

    /// Reads circles and a mesh, which may be one file. The mesh's centre is that of the circles too.
    pub fn read_beside(&self, circles: &Path, mesh: &Path, flags: &MeshFlags) -> Outcome<Pair> {
        let apart = (circles != mesh).then(|| Source::of(circles)).transpose()?;
        let (source, mut options) = (Source::of(mesh)?, flags.options(mesh));
        let mesh = source.mesh(&options);
        if apart.is_some() {
            let center = mesh.as_ref().map_or(options.center, |file| file.center);
            options = options_at(circles);
            options.center = center;
        }
        Ok(Pair { circles: self.parse(apart.as_ref().unwrap_or(&source), circles, options)?, mesh })
    }

    fn parse(&self, source: &Source, path: &Path, mut options: ReadOptions) -> Outcome<CircleFile> {
        options.radius_column.clone_from(&self.radius_column);
        let file = source.circles(&options).map_err(blame(path))?;
        file.warnings.iter().for_each(|it| remark(&format!("warning: {}: {it}.", name(path))));
        Ok(file)
    }
}

/// A file, or what a pipe held.
enum Source<'a> {
    File(&'a Path),
    Bytes(Vec<u8>),
}

impl<'a> Source<'a> {
    fn of(path: &'a Path) -> Outcome<Self> {
        match !is_standard(path) && path.is_file() && File::open(path).is_ok() {
            true => Ok(Self::File(path)),
            false => read(path).map(Self::Bytes),
        }
    }

    fn mesh(&self, options: &ReadOptions) -> Outcome<MeshFile> {
        match self {
            Self::File(path) => read_mesh_file(path, options),
            Self::Bytes(bytes) => read_mesh_with(bytes, options),
        }
    }

    fn circles(&self, options: &ReadOptions) -> Outcome<CircleFile> {
        match self {
            Self::File(path) => read_circles_file(path, options),
            Self::Bytes(bytes) => read_circles_with(bytes, options),
        }
    }
}

fn options_at(path: &Path) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.path = (!is_standard(path)).then(|| path.to_owned());
    options
}

fn parse_point(text: &str) -> Result<[f64; 3], String> {
    let number = |word: &str| word.trim().parse().ok().filter(|it: &f64| it.is_finite());
    let numbers: Option<Vec<_>> = text.split(',').map(number).collect();
    let point = numbers.and_then(|it| it.try_into().ok());
    point.ok_or_else(|| "expected three numbers between commas, such as 500,500,0".to_owned())
}
