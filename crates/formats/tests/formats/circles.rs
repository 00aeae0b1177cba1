use laguerre_exact_core::Pole;
use laguerre_float_front::Coordinates;
use laguerre_formats::ErrorCode::*;
use laguerre_formats::{Circles, read_circles};

use crate::support::*;

#[track_caller]
fn circles(text: &str) -> Circles {
    read_circles(text.as_bytes()).unwrap()
}

#[test]
fn tables_of_angles_read_alike() {
    let expected = Circles::Sites {
        centres: Coordinates::Degrees(vec![[10.5, 48.0], [-3.0, 0.25]]),
        radii: Some(vec![1.5_f64.to_radians(), 0.0]),
    };
    for text in [
        "lon,lat,radius\n10.5,48,1.5\n-3,0.25,0\n",
        "Sites by lon and lat\n\nName;LATITUDE;Longitude;R\n\"a;\nb\";48;10,5;1,5\n;;;\nc;0,25;-3;0\n",
        "# lon lat radius\n10.5 48 1.5\n#1 2 3\n-3 0.25 0 # last\n",
        "sep=,\nlng,lat,radius_deg,\n\"10,5\",48°,\"1,5\",\n\u{2212}3,\"0,25\",0,\n",
        "Lat (deg)\tLon (deg)\tradius\tr\tg\tb\n48\t10.5\t1.5\t1\t1\t1\n0.25\t-3\t0\n",
        r#"{"type": "FeatureCollection", "features": [
            {"geometry": {"type": "Point", "coordinates": [10.5, 48]}, "properties": {"radius": 1.5}},
            {"geometry": {"type": "Point", "coordinates": [-3, 0.25]}, "properties": {"radius": 0}}]}"#,
    ] {
        assert_eq!(circles(text), expected, "{text}");
    }
}

#[test]
fn a_radius_beside_vectors_is_in_radians() {
    let expected = circles(r#"{"sites": [[1, 2, 3]], "radii": [0.5], "other": {}}"#);
    assert_eq!(circles("radius,z,y,x\n0.5,3,2,1\n"), expected);
    assert_eq!(circles("lon,lat\n1,2\n"), circles(r#"{"lonlat": [[1, 2]], "radii": null}"#));
}

#[test]
fn planes_win_over_sites() {
    let text = r#"{"sites": [[1, 0, 0]], "cells": [[0]], "planes": [["1/2", 0, "1", "1/3"]]}"#;
    assert_eq!(circles(text), Circles::Poles(vec![Pole::new([3, 0, 6].into(), 2.into()).unwrap()]));
}

#[test]
fn ambiguous_or_bad_circles_are_refused_with_the_cause() {
    for (text, code, words) in [
        ("1,2\n3,4\n", Unreadable, "header"),
        ("lon,lat\n", Unreadable, "no circles"),
        ("lon,lat\n1,2\n\n10,5,48,1\n", Unreadable, "line 4: the row has 4 fields"),
        ("x;y;z\n1.234;1,5;0\n", Unreadable, "decimal mark"),
        ("lon,lat\n1,2\n#N/A,4\n", Unreadable, "line 3"),
        ("id,lon,lat\n#1,2,3\n", Unreadable, "a row or a comment"),
        ("id,lon,lat\na,1,2\nTotal,1,2\n", Unreadable, "summary"),
        ("lon,lat,name\n1,2,\"a\n3,4,b\n", Unreadable, "never closed"),
        ("lon,lat,radius\n1,2,\n", Unreadable, "line 2: column 3"),
        ("lon,lat,radius_km\n1,2,3\n", Unreadable, "radius_km"),
        ("lon,lat,longitude\n1,2,3\n", Unreadable, "keep one"),
        ("lon,lat,x,y,z,radius\n0,0,1,0,0,1\n", Unreadable, "no clear unit"),
        ("lon,lat,radius\n1,2,90\n", NotOnSphere, "less than 90"),
        ("lon,lat\n1,91\n", NotOnSphere, "past the pole"),
        (r#"{"sites": [[1, 0, 0]], "radii": [-0.1]}"#, NotOnSphere, "circle 0"),
        (r#"{"sites": [[1, 0, 0]], "radii": []}"#, Unreadable, "0 radii"),
        (r#"{"sites": [[0, 0, 0]]}"#, NotOnSphere, "zero vector"),
        (r#"{"planes": [[1, 0, 0, 2]]}"#, NotOnSphere, "misses the sphere"),
        (r#"{"planes": [[1, 0, 0, -1]]}"#, NotOnSphere, "positive"),
        (r#"{"lonlat": [[1, 2]], "cells": [[0]]}"#, Unreadable, "tessellation"),
    ] {
        assert_error(read_circles(text.as_bytes()), code, words);
    }
}
