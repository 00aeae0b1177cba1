use laguerre_exact_core::Pole;
use laguerre_float_front::Coordinates;
use laguerre_formats::ErrorCode::*;
use laguerre_formats::{
    CircleFile, Circles, Error, ReadOptions, Value, read_circles, read_circles_with,
};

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

fn file(text: &str, radius_column: Option<&str>) -> Result<CircleFile, Error> {
    let mut options = ReadOptions::default();
    (options.radius_column, options.properties) = (radius_column.map(str::to_owned), true);
    read_circles_with(text.as_bytes(), &options)
}

fn points(properties: &[&str]) -> String {
    let feature = |it: &&str| {
        format!(
            r#"{{"geometry": {{"type": "Point", "coordinates": [1, 2]}}, "properties": {{{it}}}}}"#
        )
    };
    let features: Vec<_> = properties.iter().map(feature).collect();
    format!(r#"{{"type": "FeatureCollection", "features": [{}]}}"#, features.join(","))
}

#[test]
fn radii_are_used_or_warned_of() {
    let json = |members: &str| format!(r#"{{"sites": [[1, 2, 3]], {members}}}"#);
    let (half, quarter) = (Some(0.5), Some(45_f64.to_radians()));
    for (text, column, radius, warning) in [
        (json(r#""radius": [0.5]"#), None, half, ""),
        (json(r#""R": ["0.5"]"#), None, half, ""),
        (json(r#""radii_deg": [45]"#), None, quarter, ""),
        (json(r#""radius": 6371, "power": ["high"]"#), None, None, ""),
        (json(r#""radii": [0.5], "r": [1]"#), None, half, "`r` looks like"),
        (json(r#""weights": [0.5]"#), None, None, "`weights` looks like"),
        (json(r#""weights": [0.5]"#), Some("weights"), half, "read as radians"),
        (json(r#""radii": [0.5]"#), Some("none"), None, ""),
        (r#"{"lonlat": [[1, 2]], "r": [0.5]}"#.into(), None, half, "read as radians"),
        (points(&[r#""r": 45"#]), None, quarter, ""),
        (points(&[r#""radiusRad": 0.5"#]), None, half, ""),
        (points(&[r#""r": 255, "g": 0, "b": 0"#]), None, None, ""),
        (points(&[r#""radius_km": 5"#]), None, None, "`radius_km` looks like"),
        (points(&[r#""size": 45"#]), Some("SIZE"), quarter, "read as degrees"),
        ("lon,lat,Weight\n1,2,3\n".into(), None, None, "`Weight` looks like"),
        ("lon,lat,r,w\n1,2,45,3\n".into(), None, quarter, "those of `r`"),
        ("lon,lat,r,radius\n1,2,45,3\n".into(), Some("r"), quarter, "`radius` looks like"),
        ("lon,lat,radius_m\n1,2,3185504.4\n".into(), Some("radius_m"), half, "on an Earth"),
        ("lon,lat,radius_km\n1,2,3\n".into(), Some("none"), None, ""),
    ] {
        let CircleFile { circles: Circles::Sites { radii, .. }, warnings, .. } =
            file(&text, column).unwrap()
        else {
            panic!("{text}")
        };
        assert_eq!(radii, radius.map(|it| vec![it]), "{text}");
        assert_eq!(warnings.len(), usize::from(!warning.is_empty()), "{text}: {warnings:?}");
        assert!(warnings.concat().contains(warning), "{text}: {warnings:?}");
    }
    for (text, column, words) in [
        ("lon,lat,a\n1,2,3\n".into(), Some("b"), "no column `b` holds radii"),
        ("lon,lat,r_miles\n1,2,3\n".into(), Some("r_miles"), "unit of `r_miles`"),
        (json(r#""r": [1], "radius": [1]"#), None, "mean the same"),
        (json(r#""r": [1, 1]"#), None, "1 centres but 2 radii"),
        (points(&[r#""r": 1"#, "", r#""r": 1"#]), None, "feature 1: give a radius for every"),
        (points(&[r#""r": 1, "r": 2"#]), None, "occurs twice"),
    ] {
        assert_error(file(&text, column), Unreadable, words);
    }
}

#[test]
fn the_headers_of_mpas_are_read() {
    let centres = |text: &str| match circles(text) {
        Circles::Sites { centres, .. } => centres,
        Circles::Poles(_) => unreachable!(),
    };
    let both = "nCells,latCell,lonCell,xCell,yCell,zCell,areaCell\n0,1,2,3,4,5,6\n";
    assert_eq!(centres(both), Coordinates::Cartesian(vec![[3.0, 4.0, 5.0]]));
    assert_eq!(centres("latCell,lonCell\n1,6\n"), Coordinates::Radians(vec![[6.0, 1.0]]));
    for text in [
        "LatCell,LonCell\n50,6\n",
        "lonCell (deg),latCell (deg)\n6,50\n",
        "lonCell,latCell,lon,lat\n0,0,6,50\n",
    ] {
        assert_eq!(centres(text), Coordinates::Degrees(vec![[6.0, 50.0]]), "{text}");
    }
}

#[test]
fn properties_keep_their_text_and_their_digits() {
    use Value::*;
    let properties = |text: &str| -> Vec<_> {
        file(text, None).unwrap().properties.into_iter().map(|it| (it.name, it.values)).collect()
    };
    let long = "12345678901234567890.50";
    let table =
        format!(",cell,name,lon,lat,zip,n,n\n0,0,\"=a,\"\"b\",1,2,007,{long}\n1,1,,3,4,12,-1,x\n");
    let expected = [
        ("name".into(), vec![Text("=a,\"b".into()), Absent]),
        ("zip".into(), vec![Text("007".into()), Text("12".into())]),
        ("n".into(), vec![Number(long.into()), Number("-1".into())]),
        ("n_4".into(), vec![Absent, Text("x".into())]),
    ];
    assert_eq!(properties(&table), expected);

    let tags = ("tags".into(), vec![Absent, Json(r#"{"a":[1,null,"\""]}"#.into())]);
    let expected = [("name".into(), vec![Text("é".into()), Absent]), tags];
    let tags = r#"{"a": [1, NaN, /* c */ "\"",]}"#;
    let second = format!(r#""tags": {tags}, "radius": 1"#);
    assert_eq!(properties(&points(&[r#""name": "\u00e9", "radius": 1"#, &second])), expected);
    let with_id = points(&[""]).replace(r#"{"geometry"#, r#"{"id": "a", "geometry"#);
    assert_eq!(properties(&with_id), [("id".into(), vec![Text("a".into())])]);
    let json = format!(
        r#"{{"lonlat": [[0, 0], [1, 1]], "name": ["é", null], "r": [0, 0], "tags": [null, {tags}], "bbox": [1]}}"#
    );
    assert_eq!(properties(&json), expected);
}

#[test]
fn a_mesh_that_stores_its_centres_serves_as_circles() {
    let centres = floats(fixture("mpas-culled")).centres.unwrap();
    assert_eq!(
        read_circles(&fixture("mpas-culled")).unwrap(),
        Circles::Sites { centres, radii: None }
    );
    assert_error(read_circles(&fixture("exodus")), Unreadable, "no valid centre");
    assert_error(read_circles(&fixture("mpas-planar")), Unreadable, "planar");
}
