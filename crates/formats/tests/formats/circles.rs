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

/// The first coordinate of each circle, the values of the first property, and the warnings.
#[track_caller]
fn table(text: &str) -> (Vec<f64>, Vec<Value>, String) {
    let CircleFile { circles, properties, warnings, .. } = file(text, None).unwrap();
    let firsts = match circles {
        Circles::Sites { centres: Coordinates::Cartesian(points), .. } => {
            points.iter().map(|point| point[0]).collect()
        }
        Circles::Sites { centres, .. } => {
            centres.to_degrees().iter().map(|point| point[0]).collect()
        }
        Circles::Poles(_) => unreachable!(),
    };
    let values = properties.into_iter().next().map(|property| property.values);
    (firsts, values.unwrap_or_default(), warnings.join("\n"))
}

fn texts(values: [&str; 2]) -> Vec<Value> {
    values.map(|text| Value::Text(text.into())).into()
}

#[test]
fn a_field_may_start_with_a_hash() {
    for (text, values) in [
        ("c,lon,lat\n#ff00A0,1,2\n#note\n#000000,3,4\n", ["#ff00A0", "#000000"]),
        ("Fill colour;lon;lat\nred;1;2\n#123;3;4\n", ["red", "#123"]),
        ("no,lon,lat\n#1,1,2\n#2,3,4", ["#1", "#2"]),
        ("name,lon,lat\n#N/A,1,2\n\"# 2 well\",3,4\n", ["#N/A", "# 2 well"]),
        ("lon,lat,note\n1,2,\"a\n#5,6,b\"\n# 5\" pipe\n3,4,#c\n", ["a\n#5,6,b", "#c"]),
        ("lon,lat,note\n\u{feff}1,2,\"#a\nb\" \n3,4,#c\n", ["#a\nb", "#c"]),
        ("lon lat c\n1 2 #ff00A0 # pink\n3 4 well#2 #last\n", ["#ff00A0", "well#2"]),
        ("c lon lat\n#ff00A0 1 2\n#00ff00 3 4\n", ["#ff00A0", "#00ff00"]),
        ("\tc\tlon\tlat\n\t#a\t1\t2\n\tb\t3\t4\n", ["#a", "b"]),
    ] {
        assert_eq!(table(text), (vec![1.0, 3.0], texts(values), String::new()), "{text}");
    }
}

#[test]
fn a_comment_that_could_be_a_row_is_never_dropped_in_silence() {
    for (text, warning) in [
        ("name,lon,lat\na,1,2\n# 2 well,5,6\nb,3,4\n", "line 3 is left out"),
        ("name,lon,lat,note\na,1,2\n\n  ## c,5,6\n# d,7°,8°\nb,3,4\n", "line 4 is left out"),
        ("name lon lat\na 1 2\n# 5 6\n# c 5 6\nb 3 4\n", "as do 1 more"),
        ("name,lon,lat\na,1,2\n# in 1990, 12 wells, all dry\nb,3,4\n", ""),
        ("lon,lat\n1,2\n# 5,6\n#5,6\n3,4\n", ""),
    ] {
        let (longitudes, _, warnings) = table(text);
        assert_eq!(
            (longitudes, warnings.is_empty()),
            (vec![1.0, 3.0], warning.is_empty()),
            "{text}"
        );
        assert!(warnings.contains(warning), "{text}: {warnings}");
    }
    for (text, words) in [
        ("id,lon,lat\n100233,1,2\n#100234,3,4\n#100235,3,4\n", "a row or a comment"),
        ("id,lon,lat,note\na,1,2\n#b,3,4\n", "a row or a comment"),
        ("lon,lat\n1,2\n#REF!,#REF!\n", "line 3: column 1"),
        ("lon lat\n1 2\n#N/A #N/A\n", "line 3: column 1"),
        ("lon,lat,name\n1,2,\"a\n3,4,b\n5,6,\"c\n", "never closed"),
    ] {
        assert_error(file(text, None), Unreadable, words);
    }
}

#[test]
fn a_header_may_break_its_lines_within_quotes() {
    for header in [
        "\"Site\nname\",lon,lat",
        "name,\"Longitude\r\n(deg)\",\"Latitude\r\n(deg)\"",
        "name,lon,lat,\"a\n\n\"\"b\"\"\nc\"",
        "5\" pipes\n\"Two\nlines\"\n\"Site\nname\",lon,lat",
    ] {
        let text = format!("{header}\na,1,2\nb,3,4\n");
        assert_eq!(table(&text), (vec![1.0, 3.0], texts(["a", "b"]), String::new()), "{text}");
        let line = format!("line {}:", text.lines().count() + 1);
        assert_error(file(&format!("{text}c,5,x\n"), None), Unreadable, &line);
    }
}

#[test]
fn the_names_of_a_centre_may_share_a_prefix_or_a_suffix() {
    for header in [
        "stop_lat,stop_lon",
        "INTPTLAT,INTPTLONG",
        "Latitude83,Longitude83",
        "geo.lat,geo.lng",
        "GPSLatitude,GPSLongitude",
        "Lat of well,Lon of well",
        "grid_cell_lat,grid_cell_lon",
    ] {
        let (longitudes, _, warnings) = table(&format!("{header},plate\n0,1,a\n1,3,b\n"));
        assert_eq!(longitudes, [1.0, 3.0], "{header}");
        assert!(warnings.contains("longitude and latitude in degrees"), "{header}: {warnings}");
    }
    assert_eq!(circles("a_lon_rad a_lat_rad\n1 0\n"), circles("lon_rad,lat_rad\n1,0\n"));
    assert_eq!(circles("pos_z,pos_y,pos_x\n1,2,3\n"), circles("x,y,z\n3,2,1\n"));
    assert_eq!(table("old_lon,old_lat,lon,lat\n5,6,1,2\n").0, [1.0]);
    assert_eq!(table("old_lon,old_lat,x,y,z\n5,6,1,2,3\n").0, [1.0]);
    assert_error(
        file("from_lat,from_lon,to_lat,to_lon\n1,2,3,4\n", None),
        Unreadable,
        "`to_lon` could",
    );
    assert_error(file("from_lat,to_lon\n1,2\n", None), Unreadable, "header");
}

#[test]
fn the_coordinates_of_a_map_under_x_y_z_get_a_warning() {
    for (rows, is_warned) in [
        ("10,20,0\n100,-20,0\n-100,5,0", true),
        ("10.71,59.91,0\n10.75,59.93,0\n10.72,59.95,0", true),
        ("3.4,6.5,41\n7.5,9.1,476\n-0.2,5.6,61", true),
        ("597000,6643000,12\n598500,6649000,170\n590200,6641000,3", true),
        ("1,0,0\n0,1,0\n-0.707,-0.707,0", false),
        ("1,2,3\n-4,0,1\n0,0,-1", false),
        ("6378137,0,0\n0,6378137,0\n0,0,6356752", false),
    ] {
        assert_eq!(table(&format!("X,Y,Z\n{rows}\n")).2.contains("longitude"), is_warned, "{rows}");
    }
}

#[test]
fn a_guessed_code_page_gets_a_warning_if_it_shows() {
    let warnings = |bytes: &[u8]| {
        let mut options = ReadOptions::default();
        options.properties = true;
        read_circles_with(bytes, &options).unwrap().warnings.concat()
    };
    assert!(
        warnings(b"name,lon,lat\n\xca\xe8\xbf\xe2,1,2\n")
            .contains("Windows-1252, which gives `Êè¿â`")
    );
    assert!(warnings(b"H\xf6he,lon,lat\n5,1,2\n").contains("`Höhe`"));
    assert!(warnings(b"{\"lonlat\": [[1, 2]], \"name\": [\"\xe9\"]}").contains("`é`"));
    assert_eq!(warnings(b"name,lon,lat\na,1\xb0,2\xb0\n"), "");
    assert_eq!(warnings("name,lon,lat\nКиїв,1,2\n".as_bytes()), "");
}

#[test]
fn a_code_that_is_spelled_as_a_number_stays_text() {
    let column =
        |[first, second]: [&str; 2]| table(&format!("id,lon,lat\n{first},1,2\n{second},3,4\n")).1;
    for codes in [["10E20", "12"], ["3e5", "7e21"], ["1.5", "1e999"]] {
        assert_eq!(column(codes), texts(codes));
    }
    assert_eq!(column(["\"1.10\"", "\"12\""]), texts(["1.10", "12"]));
    for numbers in [["1E+20", "12"], ["1e5", "2.5"], ["1e-07", "0"]] {
        assert_eq!(column(numbers), numbers.map(|digits| Value::Number(digits.into())));
    }
    assert_eq!(
        table("\"n\",\"lon\",\"lat\"\n\"12\",\"1\",\"2\"\n").1,
        [Value::Number("12".into())]
    );
}
