//! Writes circles.

use std::borrow::Cow;
use std::io::{self, Write};

use laguerre_exact_core::Pole;
use laguerre_float_front::Coordinates;
use serde::Serialize;

use super::sink::{Bare, Sink, invalid};
use crate::circles::{Circles, MAX_RADIUS};

/// A format that [`write_circles`] writes. [`read_circles`](crate::read_circles) reads them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CircleFormat {
    /// Aligned columns `cell lon lat radius`, in degrees.
    Table,
    /// `lon,lat,radius` in degrees.
    Csv,
    /// One line: `sites` or `lonlat`, `radii` in radians, and exact `planes` where they are known.
    Json,
    /// One line: a Point feature for each circle, with the property `radius` in degrees.
    GeoJson,
}

/// Writes circles. Only JSON keeps poles exact. A pole inside the sphere is an error.
///
/// ```
/// use laguerre_formats::{CircleFormat, read_circles, write_circles};
///
/// let circles = read_circles(br#"{"planes": [[0, 1, 1, 1]]}"#)?;
/// let mut out = Vec::new();
/// write_circles(&mut out, &circles, CircleFormat::Csv)?;
/// assert_eq!(out, b"lon,lat,radius\n90.0,45.0,45.0\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_circles(
    out: &mut dyn Write,
    circles: &Circles,
    format: CircleFormat,
) -> io::Result<()> {
    write_circles_with(out, &Bare {}, circles, format)
}

/// Like [`write_circles`]. In JSON and GeoJSON, the `members` of a struct or a map come first.
pub fn write_circles_with(
    out: &mut dyn Write,
    members: &impl Serialize,
    circles: &Circles,
    format: CircleFormat,
) -> io::Result<()> {
    let sites = Sites::of(circles)?;
    Sink::with(out, |sink| match format {
        CircleFormat::Table => table(sink, &sites),
        CircleFormat::Csv => csv(sink, &sites),
        CircleFormat::Json => sink.open_object(members).and_then(|()| json(sink, &sites, circles)),
        CircleFormat::GeoJson => sink.open_object(members).and_then(|()| geojson(sink, &sites)),
    })
}

impl Circles {
    /// The centres, and any radii in radians, as floats. A pole inside the sphere is an error.
    pub fn to_floats(&self) -> io::Result<(Coordinates, Option<Vec<f64>>)> {
        Sites::of(self).map(|it| (it.centres.into_owned(), it.radii.map(Cow::into_owned)))
    }
}

/// Circles as floats.
pub(super) struct Sites<'a> {
    pub(super) centres: Cow<'a, Coordinates>,
    pub(super) radii: Option<Cow<'a, [f64]>>,
}

impl<'a> Sites<'a> {
    pub(super) fn of(circles: &'a Circles) -> io::Result<Self> {
        match circles {
            Circles::Sites { centres, radii: Some(radii) } if radii.len() != centres.len() => {
                Err(invalid("there must be one radius for each centre"))
            }
            Circles::Sites { centres, radii } => {
                Ok(Self { centres: Cow::Borrowed(centres), radii: radii.as_deref().map(Cow::from) })
            }
            Circles::Poles(poles) => {
                let centres = poles.iter().map(|pole| pole.numerator().unit().0).collect();
                let radii = poles.iter().map(radius).collect::<io::Result<_>>()?;
                let centres = Cow::Owned(Coordinates::Cartesian(centres));
                Ok(Self { centres, radii: Some(radii) })
            }
        }
    }

    fn radius_in_degrees(&self, circle: usize) -> Option<f64> {
        Some(self.radii.as_ref()?[circle].to_degrees().min(90_f64.next_down()))
    }

    /// The names of the columns of [`Self::row`].
    fn header(&self) -> &'static [&'static str] {
        if self.radii.is_some() { &["lon", "lat", "radius"] } else { &["lon", "lat"] }
    }

    fn row(&self, circle: usize, centre: [f64; 2]) -> impl Iterator<Item = f64> {
        centre.into_iter().chain(self.radius_in_degrees(circle))
    }
}

/// The subtraction is exact, so that a small radius keeps all its digits.
fn radius(pole: &Pole) -> io::Result<f64> {
    let (normal, offset) = (pole.numerator(), pole.denominator());
    let excess = normal.dot(normal) - offset * offset;
    if excess.sign().is_lt() {
        return Err(invalid("a plane misses the sphere, so it has no circle"));
    }
    let scale = -normal.bits().cast_signed();
    let (sin, cos) = (excess.to_f64_scaled(2 * scale).sqrt(), offset.to_f64_scaled(scale));
    Ok(libm::atan2(sin, cos).min(MAX_RADIUS))
}

fn table(sink: &mut Sink, sites: &Sites) -> io::Result<()> {
    let centres = sites.centres.to_degrees();
    let mut digits = zmij::Buffer::new();
    let mut widths: Vec<usize> = sites.header().iter().map(|name| name.len()).collect();
    for (circle, &centre) in centres.iter().enumerate() {
        for (width, value) in widths.iter_mut().zip(sites.row(circle, centre)) {
            *width = digits.format(value).len().max(*width);
        }
    }
    let first = centres.len().to_string().len().max("cell".len());
    let pad = |sink: &mut Sink, spaces: usize| (0..spaces).try_for_each(|_| sink.text(" "));
    sink.text(&format!("{:>first$}", "cell"))?;
    for (name, width) in sites.header().iter().zip(&widths) {
        sink.text(&format!("  {name:>width$}"))?;
    }
    for (circle, &centre) in centres.iter().enumerate() {
        sink.text(&format!("\n{circle:>first$}"))?;
        for (width, value) in widths.iter().zip(sites.row(circle, centre)) {
            pad(sink, 2 + width - digits.format(value).len())?;
            sink.float(value)?;
        }
    }
    sink.text("\n")
}

fn csv(sink: &mut Sink, sites: &Sites) -> io::Result<()> {
    sink.joined(",", sites.header().iter().copied(), Sink::text)?;
    for (circle, &centre) in sites.centres.to_degrees().iter().enumerate() {
        sink.text("\n")?;
        sink.joined(",", sites.row(circle, centre), Sink::float)?;
    }
    sink.text("\n")
}

fn json(sink: &mut Sink, sites: &Sites, circles: &Circles) -> io::Result<()> {
    sink.points("sites", &sites.centres)?;
    if let Some(radii) = &sites.radii {
        sink.text(r#","radii":"#)?;
        sink.floats(radii)?;
    }
    if let Circles::Poles(poles) = circles {
        sink.text(r#","planes":"#)?;
        sink.list(poles, |sink, pole| {
            sink.list(pole.numerator().0.iter().chain([pole.denominator()]), Sink::quoted_integer)
        })?;
    }
    sink.text("}\n")
}

fn geojson(sink: &mut Sink, sites: &Sites) -> io::Result<()> {
    let centres = sites.centres.to_degrees();
    sink.feature_collection(centres.iter().enumerate(), |sink, (circle, centre)| {
        sink.text(r#""geometry":{"type":"Point","coordinates":"#)?;
        sink.floats(centre)?;
        sink.text(r#"},"properties":{"cell":"#)?;
        sink.whole(circle)?;
        if let Some(radius) = sites.radius_in_degrees(circle) {
            sink.text(r#","radius":"#)?;
            sink.float(radius)?;
        }
        sink.text("}")
    })
}
