//! A radius is the double that was read, in its own unit.

use std::borrow::Cow;
use std::sync::Arc;

use laguerre::{
    Agreement, AsCircles, AuditOptions, BuildOptions, Built, CellId, CircleFile, Circles, Error,
    MeshFormat, RadiusUnit, ReadOptions, audit, build, least_height, read_circles_with,
    verify_audit,
};

fn read(text: impl AsRef<[u8]>) -> CircleFile {
    read_circles_with(text.as_ref(), &ReadOptions::default()).unwrap()
}

/// Two circles so alike that rounding their radii to radians swings the edge between them.
fn near_pair(column: &str, scale: f64) -> CircleFile {
    let rows = [
        (0.0, 0, 31.0),
        (3e-7, 0, 31.000_000_13),
        (95.0, 55, 20.0),
        (95.0, -55, 20.0),
        (-130.0, 0, 9.0),
    ];
    let rows = rows.map(|(lon, lat, degrees)| format!("{lon},{lat},{}\n", degrees * scale));
    of_column(column, &format!("lon,lat,{column}\n{}", rows.concat()))
}

fn files() -> [CircleFile; 3] {
    [near_pair("radius", 1.0), near_pair("radius_km", 111.2), near_pair("radius_m", 111_200.0)]
}

fn verdict(circles: &impl AsCircles, built: &Built) -> Agreement {
    let mut options = AuditOptions::from(Some(1e-13));
    options.verify = true;
    audit(circles, Ok(built.mesh.clone()), options).unwrap().report.verdict
}

fn of_column(name: &str, text: &str) -> CircleFile {
    let mut options = ReadOptions::default();
    options.radius_column = Some(name.into());
    read_circles_with(text.as_bytes(), &options).unwrap()
}

#[test]
fn the_diagram_of_the_rounded_radii_is_not_that_of_the_file() {
    for file in files() {
        let own = build(&file, BuildOptions::FLOAT).unwrap();
        let rounded = build(&file.circles, BuildOptions::FLOAT).unwrap();
        assert_eq!(verdict(&file, &own), Agreement::Matches);
        assert_eq!(verdict(&file, &build(&file, BuildOptions::EXACT).unwrap()), Agreement::Matches);
        assert_eq!(verdict(&file, &rounded), Agreement::Differs);

        let mut proof = Vec::new();
        let matching = audit(&file.circles, Ok(rounded.mesh.clone()), Some(1e-13)).unwrap();
        matching.write_certificate(&mut proof).unwrap();
        let proof = String::from_utf8(proof).unwrap();
        assert!(verify_audit(&file.circles, Ok(&rounded.mesh), &proof).unwrap().outcome.is_ok());
        assert!(verify_audit(&file, Ok(&rounded.mesh), &proof).unwrap().outcome.is_err());
    }
}

#[test]
fn radii_that_were_replaced_count_in_place_of_the_given_ones() {
    let mut file = read("lon,lat,radius\n0,0,30\n90,0,10\n");
    let Circles::Sites { radii: Some(radii), .. } = &mut file.circles else { panic!("no radii") };
    radii[1] = 0.25;
    assert_eq!(file.given_radii(), Some((&[30_f64.to_radians(), 0.25][..], RadiusUnit::Radians)));

    let mut file = read("lon,lat,radius\n0,0,30\n90,0,10\n");
    let radians = file.circles.given_radii().unwrap().0.to_vec();
    file.set_radii(radians.clone(), RadiusUnit::Radians).unwrap();
    assert_eq!(file.given_radii(), Some((&radians[..], RadiusUnit::Radians)));

    let mut file = read("lon,lat,radius\n0,0,30\n90,0,10\n");
    file.circles = read("lon,lat\n0,0\n90,0\n").circles;
    assert_eq!(file.given_radii(), None);
}

#[test]
fn radii_that_round_to_the_same_radians_are_no_duplicates() {
    let mut degrees = std::iter::successors(Some(60_f64), |radius| Some(radius.next_up()));
    let radius =
        degrees.find(|radius| radius.to_radians() == radius.next_up().to_radians()).unwrap();
    let file = read(format!("lon,lat,radius\n5,5,{radius}\n5,5,{}\n", radius.next_up()));
    assert_eq!(build(&file, BuildOptions::FLOAT).unwrap().circle_of_cell.len(), 2);
    assert!(build(&file.circles, BuildOptions::FLOAT).is_err());
}

#[test]
fn a_pole_that_lies_exactly_between_others_is_hidden() {
    // The first pole is halfway between the next two, or in the middle of a face.
    for rows in
        ["1,0,0,0\n1,1,0,45\n1,-1,0,45\n", "1,0,0,0\n1,1,0,45\n1,0,1,45\n1,-1,0,45\n1,0,-1,45\n"]
    {
        let table = format!("x,y,z,radius_deg\n{rows}-3,1,2,10\n-2,-1,-4,5\n");
        let built = build(&read(&table), BuildOptions::FLOAT).unwrap();
        assert_eq!(built.omissions.hidden, [CellId(0)]);
        assert_eq!(verdict(&read(&table), &built), Agreement::Matches);
        let raised = read(table.replace("1,0,0,0", "1,0,0,1e-7"));
        assert_eq!(build(&raised, BuildOptions::FLOAT).unwrap().omissions.hidden, []);
    }
}

#[test]
fn ugrid_reads_back_as_the_same_circles() {
    for file in files() {
        let (built, mut bytes) = (build(&file, BuildOptions::FLOAT).unwrap(), Vec::new());
        built.write_with(&mut bytes, &(), &file, MeshFormat::Ugrid, None).unwrap();
        let again = read(bytes);
        assert_eq!((again.given_radii(), &again.circles), (file.given_radii(), &file.circles));
        assert_eq!(again.warnings, [""; 0]);
    }
}

#[test]
fn every_reader_keeps_the_unit() {
    let point = r#"{"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 2]},
                    "properties": {"radius": 0.3, "reach_m": 0.3}}"#;
    for (file, unit) in [
        (read(point), RadiusUnit::Degrees),
        (of_column("reach_m", point), RadiusUnit::Metres),
        (read(r#"{"lonlat": [[1, 2]], "radius_deg": [0.3]}"#), RadiusUnit::Degrees),
        (read(r#"{"lonlat": [[1, 2]], "radii": [0.3]}"#), RadiusUnit::Radians),
    ] {
        assert_eq!(file.given_radii(), Some((&[0.3][..], unit)));
    }
}

#[test]
fn calls_that_relied_on_deref_coercion_still_compile() {
    let circles = read("lon,lat\n0,0\n90,0\n0,90\n").circles;
    let pointer: fn(&Circles) -> Result<f64, Error> = least_height;
    let height = pointer(&circles);
    assert_eq!(least_height(&&circles), height);
    assert_eq!(least_height(&Cow::Borrowed(&circles)), height);
    assert_eq!(least_height(&Arc::new(Box::new(circles))), height);
}
