//! Closes a cell's lines into polygons along the border of the map.

use super::line::{Line, Spot};

/// A line of a ring, and what it draws. Those that close the ring along the border draw nothing.
pub(super) type Stroke<T> = (Line, Option<T>);

/// The corners of the map, anticlockwise. Side `k` of the border ends at corner `k`.
const CORNERS: [Spot; 4] = [
    Spot { lon: 180.0, lat: -90.0 },
    Spot { lon: 180.0, lat: 90.0 },
    Spot { lon: -180.0, lat: 90.0 },
    Spot { lon: -180.0, lat: -90.0 },
];

/// A place on the border. The order is anticlockwise.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Place {
    side: usize,
    along: f64,
}

impl Place {
    fn of(Spot { lon, lat }: Spot) -> Self {
        let (side, along) = match (lon, lat) {
            (_, -90.0) => (0, lon),
            (180.0, _) => (1, lat),
            (_, 90.0) => (2, -lon),
            _ => (3, -lat),
        };
        Self { side, along }
    }
}

/// The rings of a cell that lies to the left of these lines. Where a line does not start at the end
/// of the one before, both points are on the border. `None` if the lines make no rings.
pub(super) fn closed<T: Copy>(mut strokes: Vec<Stroke<T>>) -> Option<Vec<Vec<Stroke<T>>>> {
    let joins = |one: &Stroke<T>, next: &Stroke<T>| one.0.to == next.0.from;
    let count = strokes.len();
    let Some(last) = (0..count).find(|&at| !joins(&strokes[at], &strokes[(at + 1) % count])) else {
        return Some(if count == 0 { Vec::new() } else { vec![strokes] });
    };
    strokes.rotate_left(last + 1);
    let chains: Vec<_> = strokes.chunk_by(joins).collect();
    let start = |chain: usize| chains[chain][0].0.from;

    let (mut rings, mut used) = (Vec::new(), vec![false; chains.len()]);
    while let Some(first) = used.iter().position(|used| !used) {
        let (mut ring, mut chain) = (Vec::new(), first);
        while !std::mem::replace(&mut used[chain], true) {
            ring.extend(chains[chain]);
            let end = chains[chain].last()?.0.to;
            let ahead = |chain: usize| {
                let place = Place::of(start(chain));
                (place < Place::of(end), place)
            };
            chain = (0..chains.len()).reduce(|a, b| if ahead(b) < ahead(a) { b } else { a })?;
            ring.extend(along_border(end, start(chain)).into_iter().map(|line| (line, None)));
        }
        if chain != first {
            return None;
        }
        rings.push(ring);
    }
    Some(rings)
}

/// The lines that lead anticlockwise from one point of the border to another.
fn along_border(from: Spot, to: Spot) -> Vec<Line> {
    let [start, end] = [from, to].map(Place::of);
    let sides = start.side..if end < start { end.side + 4 } else { end.side };
    let mut path = vec![from];
    path.extend(sides.map(|side| CORNERS[side % 4]).chain([to]));
    path.dedup();
    path.windows(2).map(|pair| Line { from: pair[0], to: pair[1] }).collect()
}
