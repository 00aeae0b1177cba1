//! A snap or a weld that is not true of the file, under a certificate that is true of the hint.

use laguerre_checker::Refusal::{BadAngle, MovedTooFar, NotACell, OtherRing};
use laguerre_checker::file::{self, Hints, Lists, Points, Rays};
use laguerre_checker::{Circles, Refusal};
use serde_json::{Value, json};

use crate::audit::{exactly, matching};
use crate::case::{CORNERS, Case, Outcome, PLANES, by_both, tetrahedron};
use crate::inside::pair;
use crate::near_tetrahedron;
use crate::whole_cells::swung;

/// A file, the hints that lead from it to the mesh of a case, and the certificate of that case.
#[derive(Clone)]
pub struct Read {
    pub mesh: file::Mesh,
    pub hints: Hints,
    pub case: Case,
}

pub fn rays(rays: &[[i64; 3]]) -> Rays {
    Rays::gathered(rays.len(), |vertex| Ok(rays[vertex].map(i128::from)))
}

pub fn lists(cells: Value) -> Lists {
    serde_json::from_value::<Vec<Vec<usize>>>(cells).unwrap().into_iter().collect()
}

impl Read {
    pub fn exact(case: Case) -> Self {
        let mesh = file::Mesh::new(Points::Rays(rays(&case.rays)), lists(json!(case.cells)));
        Self { mesh, hints: Hints::default(), case }
    }

    /// The case's rays are said to be snapped from these points.
    pub fn floats(case: Case, points: Points, slack: f64) -> Self {
        let mut read = Self::exact(case);
        (read.mesh.points, read.hints.snapped, read.hints.slack) =
            (points, rays(&read.case.rays), slack);
        read
    }

    pub fn cartesian(case: Case, slack: f64) -> Self {
        let points = doubles(&case.rays);
        Self::floats(case, Points::Cartesian(points), slack)
    }

    pub fn edited(&self, edit: impl FnOnce(&mut Self)) -> Self {
        let mut read = self.clone();
        edit(&mut read);
        read
    }

    pub fn outcome(&self) -> Outcome {
        let certificate = self.case.parsed();
        by_both(|engine| file::verify(self.mesh.clone(), self.hints.clone(), &certificate, engine))
    }

    pub fn answer(&self) -> Result<bool, Refusal> {
        self.outcome().map(|statement| statement.laguerre)
    }

    pub fn against(&self, planes: &[[i64; 4]]) -> Outcome {
        self.audited(
            None,
            &Circles::Planes(planes.iter().map(|plane| plane.map(Into::into)).collect()),
        )
    }

    pub fn audited(&self, sites: Option<&file::Sites>, poles: &Circles) -> Outcome {
        let certificate = self.case.parsed();
        by_both(|engine| {
            file::verify_audit(
                self.mesh.clone(),
                self.hints.clone(),
                (sites, poles),
                &certificate,
                engine,
            )
        })
    }

    pub fn differing(&self, fault: Value) -> Self {
        self.edited(|read| {
            read.case = self.case.clone().with("verdict", json!("differs")).with("fault", fault)
        })
    }
}

pub fn doubles(rays: &[[i64; 3]]) -> Vec<[f64; 3]> {
    rays.iter().map(|ray| ray.map(|x| x as f64)).collect()
}

/// The tetrahedron in every form of floats, with its last corner moved north by an angle.
fn moved_north(angle: f64) -> [Points; 4] {
    let latitude = 0.5_f64.sqrt().atan();
    let corners = [
        [45.0, latitude],
        [-45.0, -latitude],
        [135.0 + 720.0, -latitude],
        [-135.0, latitude + angle],
    ];
    let radians =
        corners.map(|[degrees, latitude]: [f64; 2]| [(degrees % 360.0).to_radians(), latitude]);
    let at_length = |length: f64| {
        radians.map(|[lon, lat]| {
            [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()].map(|x| x * length)
        })
    };
    [
        Points::Degrees(corners.map(|[degrees, latitude]| [degrees, latitude.to_degrees()]).into()),
        Points::Radians(radians.into()),
        Points::Cartesian(at_length(6_371_000.0).into()),
        Points::Cartesian(at_length(1e-300).into()),
    ]
}

#[test]
fn a_vertex_that_is_snapped_too_far() {
    for slack in [1e-12, 1e-6, 1e-5, 1e-3, 0.03] {
        let answer = |points| Read::floats(tetrahedron().within(0.1), points, slack).answer();
        assert_eq!(moved_north(0.999 * slack).map(answer), [(); 4].map(|()| Ok(true)), "{slack}");
        for angle in [1.001 * slack, -1.001 * slack, 1.0, std::f64::consts::PI] {
            assert_eq!(
                moved_north(angle).map(answer),
                [(); 4].map(|()| Err(MovedTooFar(3))),
                "{angle}"
            );
        }
    }
}

#[test]
fn a_snap_that_the_radius_has_no_room_for() {
    let with_slack = |slack| Read::cartesian(near_tetrahedron(), slack).answer();
    assert_eq!([5e-4, 6e-4].map(with_slack), [Ok(true), Err(Refusal::MeshCornerTooFar(1))]);
}

#[test]
fn floats_passed_off_as_exact_or_a_slack_that_is_no_angle() {
    let with_slack = |slack| Read::cartesian(tetrahedron(), slack).answer();
    assert_eq!([1e-18, 0.0].map(with_slack), [Ok(true), Err(MovedTooFar(0))]);
    assert_eq!([-1e-9, 1.1, f64::NAN].map(with_slack), [(); 3].map(|()| Err(BadAngle)));
}

#[test]
fn a_vertex_that_is_no_point_or_has_no_ray() {
    let read = Read::cartesian(tetrahedron().within(0.1), 1e-9);
    for lost in [[0.0; 3], [f64::NAN, 1.0, 1.0], [f64::INFINITY; 3]] {
        let with_fifth = |cells: Value| {
            read.edited(|read| {
                read.mesh.points = Points::Cartesian([doubles(&CORNERS), vec![lost]].concat());
                read.hints.snapped = rays(&[&CORNERS[..], &CORNERS[..1]].concat());
                read.mesh.cells = lists(cells);
            })
        };
        assert_eq!(with_fifth(json!(read.case.cells)).answer(), Ok(true));
        let listed = json!([[4, 1, 2], [4, 3, 1], [4, 2, 3], [1, 3, 2]]);
        assert_eq!(with_fifth(listed).answer(), Err(MovedTooFar(4)));
        assert_eq!(with_fifth(json!([[0, 1, 2], [0, 1, 5]])).answer(), Err(NotACell(1)));
    }
    let with_rays =
        |snapped: &[[i64; 3]]| read.edited(|read| read.hints.snapped = rays(snapped)).answer();
    assert_eq!(with_rays(&CORNERS[..3]), Err(MovedTooFar(3)));
    assert_eq!(with_rays(&[[0; 3], CORNERS[1], CORNERS[2], CORNERS[3]]), Err(MovedTooFar(0)));
}

#[test]
fn a_sharp_ray_that_is_not_the_vertex() {
    // The file's long edge runs over the pole, and the sharp rays would have it on the equator.
    let (honest, over_the_pole) = (swung(1000, 0), swung(1, 1000));
    let sharpened = |file: &Case, slack: f64| {
        let points = Points::Cartesian(doubles(&file.rays));
        let sharp = (0..2).map(|end| (end, honest.rays[end].map(Into::into), slack));
        Read::floats(honest.clone(), points, 1e-11)
            .edited(|read| read.hints.sharp = sharp.collect())
            .answer()
    };
    assert_eq!(sharpened(&honest, 1e-48), Ok(true));
    assert_eq!(sharpened(&over_the_pole, 1e-48), Err(MovedTooFar(1)));
    assert_eq!(
        [0.0, 2.0].map(|slack| sharpened(&honest, slack)),
        [Err(MovedTooFar(0)), Err(MovedTooFar(0))]
    );
}

/// Cell 0 has its own copy of vertex 0, which is vertex 4.
pub fn with_copy(mut case: Case, copy: [i64; 3]) -> Case {
    case.rays.push(copy);
    case.cells[0][0] = 4;
    case
}

fn welded(read: Read) -> Read {
    read.edited(|read| read.hints.welds = vec![[4, 0]])
}

#[test]
fn a_weld_that_is_too_wide() {
    // The copy is 4.7e-7 rad off.
    let open = with_copy(tetrahedron().within(1e-3), [1_000_000, 1_000_000, 1_000_001]);
    let with_slack = |slack| welded(Read::cartesian(open.clone(), slack)).answer();
    assert_eq!([4.8e-7, 4.7e-7].map(with_slack), [Ok(true), Err(MovedTooFar(4))]);
    assert!(matches!(Read::cartesian(open.clone(), 1e-6).answer(), Err(Refusal::NotClosed(_))));

    // A sharp ray has to be that of every copy.
    let sharp = vec![(0, CORNERS[0].map(Into::into), 1e-20)];
    let sharpened = welded(Read::cartesian(open, 1e-6)).edited(|read| read.hints.sharp = sharp);
    assert_eq!(sharpened.answer(), Err(MovedTooFar(4)));
}

#[test]
fn a_weld_of_exact_rays_that_differ_or_do_not_exist() {
    let with = |copy| welded(Read::exact(with_copy(tetrahedron(), copy)));
    assert_eq!(with([7, 7, 7]).answer(), Ok(true));
    for copy in [[-7, -7, -7], [0; 3], [1 << 62, 1 << 62, (1 << 62) + 1]] {
        assert_eq!(with(copy).answer(), Err(MovedTooFar(4)));
        assert_eq!(with(copy).edited(|read| read.hints.slack = 1.0).answer(), Err(MovedTooFar(4)));
    }
    for weld in [[4, 5], [5, 0]] {
        let foreign = with([7, 7, 7]).edited(|read| read.hints.welds = vec![weld]);
        assert_eq!(foreign.answer(), Err(MovedTooFar(weld[0])));
    }
}

#[test]
fn rings_that_are_not_the_cells() {
    let read = Read::exact(tetrahedron().subdivided(&[[2, 1, 1], [2, -1, -1]]));
    let with_first = |listed: &[usize], hinted: &[usize]| {
        let with =
            |first: &[usize]| lists(json!([&[first.to_vec()], &read.case.cells[1..]].concat()));
        read.edited(|read| (read.mesh.cells, read.hints.rings) = (with(listed), Some(with(hinted))))
            .answer()
    };
    let ring = [0, 4, 5, 1, 2];
    for listed in [&ring[..], &[2, 1, 5, 4, 0], &[0, 0, 4, 5, 5, 1, 2, 0, 0]] {
        assert_eq!(with_first(listed, &ring), Ok(true));
    }
    for listed in [&[0, 5, 4, 1, 2][..], &[0, 4, 5, 1, 3, 2], &[0, 4, 1, 2], &[0], &[]] {
        assert_eq!(with_first(listed, &ring), Err(OtherRing(0)));
    }
    let fewer = read.edited(|read| read.hints.rings = Some(lists(json!(read.case.cells[..3]))));
    assert_eq!(fewer.answer(), Err(OtherRing(3)));
}

#[test]
fn a_cell_of_a_part_that_leaves_out_its_island() {
    let with_first = |overhang, hinted: Value| {
        Read::exact(pair(overhang))
            .edited(|read| read.hints.rings = Some(lists(json!([hinted, [0, 1, 3]]))))
    };
    assert_eq!(with_first(0, json!([4, 2, 0, 1])).answer(), Ok(true));
    assert_eq!(with_first(1, json!([0, 2, 1])).answer(), Err(OtherRing(0)));
    assert_eq!(with_first(0, json!([0, 2, 1, 4, 3])).answer(), Err(OtherRing(0)));
}

#[test]
fn a_fault_that_rests_on_a_weld_says_so() {
    let mut moved = matching().within(1e-4);
    moved.rays[3] = [-1000, -1000, 999];
    let is_welded = |read: &Read, kind: &str| {
        let fault = json!({"kind": kind, "cell": 1, "vertex": 3, "corner": 3});
        read.differing(fault).against(&PLANES).map(|statement| statement.welded)
    };
    let joined = welded(Read::exact(with_copy(moved.clone(), CORNERS[0])));
    for (kind, depends) in [("corner", true), ("lacking-corner", true), ("loose-vertex", false)] {
        assert_eq!(is_welded(&joined, kind), Ok(depends));
        assert_eq!(is_welded(&Read::exact(moved.clone()), kind), Ok(false));
    }
    assert!(
        !welded(Read::exact(with_copy(exactly(), CORNERS[0]))).against(&PLANES).unwrap().welded
    );
}

#[test]
fn only_cells_that_do_not_pair_off_need_no_hints() {
    let mut three = Read::cartesian(matching(), 1e-9);
    (three.mesh.cells, three.hints) = (lists(json!(three.case.cells[..3])), Hints::default());
    assert!(three.differing(json!({"kind": "unpaired"})).against(&PLANES).unwrap().unpaired);
    assert_eq!(three.differing(json!({"kind": "cover"})).against(&PLANES), Err(MovedTooFar(0)));
    let unsound = three.edited(|read| read.case.certificate["fault"] = json!({"kind": "unpaired"}));
    assert_eq!(unsound.against(&PLANES), Err(MovedTooFar(0)));
}

#[test]
fn a_cell_of_one_point_passed_off_as_empty() {
    let part = exactly().with("format", json!("laguerre-partial-audit/1"));
    let with_second = |listed: Value| {
        let mut read = Read::exact(part.clone());
        (read.mesh.cells, read.hints.rings) =
            (lists(json!([[0, 1, 2], listed])), Some(lists(json!([[0, 1, 2], []]))));
        read.against(&PLANES).map(|statement| statement.laguerre)
    };
    assert_eq!([json!([]), json!([2, 2, 2])].map(with_second), [Ok(true), Err(OtherRing(1))]);
}

#[test]
fn a_snap_whose_sine_alone_is_within_the_slack() {
    let is_refused = |points| {
        Read::floats(tetrahedron().within(0.6), points, 0.5).answer() == Err(MovedTooFar(3))
    };
    assert_eq!(
        [0.499, 0.501].map(|angle| moved_north(angle).map(is_refused)),
        [[false; 4], [true; 4]]
    );
}

#[test]
fn equal_copies_that_vouch_for_each_other() {
    // Vertex 4 is an equal copy of vertex 0, and the ray of one of them is far off.
    let answer = |cell: Value, welds: Vec<[usize; 2]>, false_ray: usize| {
        let mut read = Read::cartesian(with_copy(tetrahedron().within(0.1), CORNERS[0]), 1e-9);
        read.case.rays[false_ray] = [1, 0, 0];
        read.case.cells[0] = serde_json::from_value(cell).unwrap();
        (read.hints.snapped, read.hints.welds) = (rays(&read.case.rays), welds);
        read.mesh.cells = lists(json!(read.case.cells));
        read.answer()
    };
    assert_eq!(answer(json!([4, 1, 2]), vec![[4, 0]], 4), Ok(true));
    assert_eq!(answer(json!([4, 1, 2]), vec![[4, 0]], 0), Err(MovedTooFar(0)));
    assert_eq!(answer(json!([4, 1, 2]), vec![[4, 0], [0, 4]], 0), Err(MovedTooFar(4)));
    assert_eq!(answer(json!([0, 1, 2]), vec![[0, 4]], 4), Err(MovedTooFar(0)));

    let points = Points::Degrees(vec![[0.0; 2], [9.0; 2]]);
    let mut read =
        Read::floats(Case::new(&[[1, 0, 0]; 2], json!([[1, 0]]), "laguerre"), points, 1e-9);
    read.hints.welds = vec![[1, 0]];
    assert_eq!(read.answer(), Err(MovedTooFar(1)));
}
