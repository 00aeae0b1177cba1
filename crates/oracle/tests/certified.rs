//! Properties of `check`: every verdict comes with a certificate that the checker accepts, and no
//! bound is ever false.

use std::collections::BTreeMap;

use laguerre::exact::*;
use laguerre::float::{Bits, Coordinates, FloatMesh, decide_by_proposal};
use laguerre::{ExactMesh, Mesh};
use laguerre_oracle::{Question, Report, Verdict, check, verify};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The report, once the checker has proved the same thing from the certificate.
fn certified(mesh: Mesh, question: Question) -> Report {
    let answer = check(mesh.clone(), question, None).unwrap();
    let report = answer.report.clone();
    if report.verdict != Verdict::Undecided {
        let mut certificate = Vec::new();
        answer.write_certificate(&mut certificate).unwrap();
        let statement =
            verify(&mesh, str::from_utf8(&certificate).unwrap()).unwrap().outcome.unwrap();
        assert_eq!(
            (statement.laguerre, statement.within),
            (report.verdict == Verdict::Laguerre, report.within)
        );
    }
    report
}

fn exact(rays: &[Ray], cells: &Cells) -> Mesh {
    Mesh::Exact(ExactMesh::new(rays.to_vec(), cells.clone()))
}

fn floats(units: impl IntoIterator<Item = Xyz>, cells: &Cells) -> Mesh {
    Mesh::Float(FloatMesh::new(
        Coordinates::Cartesian(units.into_iter().map(|unit| unit.0).collect()),
        cells.clone(),
    ))
}

fn direction(random: &mut ChaCha8Rng) -> Xyz {
    let mut points =
        std::iter::repeat_with(|| Xyz([(); 3].map(|()| random.random_range(-1.0..1.0))));
    points.find(|point| (0.1..1.0).contains(&point.length())).unwrap().unit()
}

/// Rational sphere points, the first six near the axes so that they surround the centre.
fn sphere_points(count: usize, random: &mut ChaCha8Rng) -> Vec<SpherePoint> {
    let point = |k: usize| {
        let mut point = direction(random).0;
        point[k % 3] += [5.0, -5.0].get(k / 3).unwrap_or(&0.0);
        point
    };
    Coordinates::Cartesian((0..count).map(point).collect()).snap(Bits::new(24).unwrap()).unwrap().0
}

fn power_diagram(count: usize, spread: f64, random: &mut ChaCha8Rng) -> Tessellation {
    let pole = |_| {
        Vector::from_xyz_scaled(
            direction(random) * (1.0 + spread * random.random::<f64>() / count as f64),
            40,
        )
        .into()
    };
    Diagram::of(&(0..count).map(pole).collect::<Vec<_>>()).unwrap().to_tessellation()
}

fn inscribed(count: usize, random: &mut ChaCha8Rng) -> (Vec<Ray>, Cells) {
    let points = sphere_points(count, random);
    let poles: Vec<_> = points.iter().cloned().map(Pole::from).collect();
    let triangles = Cells::from_lists(
        Diagram::of(&poles).unwrap().corners().iter().map(|face| face.map(|corner| corner.0)),
    );
    (points.into_iter().map(Ray::from).collect(), triangles)
}

/// Tries this many flips of random edges, and makes those that keep both triangles upright.
fn flipped(rays: &[Ray], triangles: &Cells, tries: usize, random: &mut ChaCha8Rng) -> Cells {
    let sides = |[a, b, c]: [u32; 3]| [((a, b), c), ((b, c), a), ((c, a), b)];
    let mut apex: BTreeMap<_, _> =
        triangles.iter().flat_map(|t| sides([t[0].0, t[1].0, t[2].0])).collect();
    let upright = |t: [u32; 3]| {
        let [a, b, c] = t.map(|vertex| rays[vertex as usize].vector());
        a.cross(b).dot(c).sign().is_gt()
    };
    for _ in 0..tries {
        let (&(a, b), &c) = apex.iter().nth(random.random_range(0..apex.len())).unwrap();
        let d = apex[&(b, a)];
        if upright([c, a, d]) && upright([d, b, c]) {
            apex.retain(|&side, _| side != (a, b) && side != (b, a));
            apex.extend(sides([c, a, d]).into_iter().chain(sides([d, b, c])));
        }
    }
    Cells::from_lists(
        apex.into_iter().filter(|&((a, b), c)| a < b.min(c)).map(|((a, b), c)| [a, b, c]),
    )
}

/// A cube with `side²` quadrilaterals a face, on the grid lines `line(-side..=side)`.
fn cubed_sphere(side: i64, line: impl Fn(i64) -> i64) -> (Vec<Ray>, Cells) {
    let (mut numbers, mut rays, mut cells) = (BTreeMap::new(), Vec::new(), Cells::new());
    for k in 0..6 * side * side {
        let (i, j, face) = (k % side, k / side % side, k / side / side);
        cells.push([[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]].map(|[i, j]| {
            let mut place = [face % 2 * side, i, j];
            place.rotate_left(face as usize / 2);
            *numbers.entry(place).or_insert_with(|| {
                rays.push(Ray::new(place.map(|k| line(2 * k - side)).into()).unwrap());
                VertexId::new(rays.len() - 1)
            })
        }));
    }
    (rays, cells)
}

fn shaken(rays: &[Ray], most: f64, random: &mut ChaCha8Rng) -> Vec<Xyz> {
    rays.iter().map(|ray| ray.vector().unit() + direction(random) * most).collect()
}

fn ratio(report: &Report) -> f64 {
    let distance = report.distance.unwrap();
    assert_eq!(report.verdict, Verdict::NotLaguerre);
    distance.upper.unwrap() / distance.lower
}

#[test]
fn flipped_triangulations_always_end_in_a_certificate_and_give_both_verdicts() {
    let mut counts = [0, 0];
    for seed in 0..200 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let (rays, triangles) = inscribed(8 + seed as usize % 40, &mut random);
        let cells = flipped(&rays, &triangles, seed as usize, &mut random);
        let verdict = certified(exact(&rays, &cells), Question::Exact).verdict;
        assert_ne!(verdict, Verdict::Undecided);
        counts[usize::from(verdict == Verdict::Laguerre)] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 20), "{counts:?}");
}

#[test]
fn a_twist_of_any_size_decides_the_nested_triangles() {
    let cells = [
        [0, 1, 4],
        [0, 3, 4],
        [1, 2, 5],
        [1, 4, 5],
        [0, 2, 3],
        [2, 3, 5],
        [3, 4, 5],
        [6, 0, 1],
        [6, 1, 2],
        [6, 2, 0],
    ];
    for (digits, twist) in
        [3, 15, 30, 200].into_iter().flat_map(|digits| [-1, 0, 1].map(|twist| (digits, twist)))
    {
        let outer = (0..3).map(|k| {
            let mut ray = [Int::from(10).pow(digits), twist.into(), Int::ZERO];
            ray.rotate_right(k);
            Vector(ray)
        });
        let rays: Vec<_> = outer
            .chain([[2, 1, 1], [1, 2, 1], [1, 1, 2], [-1, -1, -1]].map(Vector::from))
            .map(|v| Ray::new(v).unwrap())
            .collect();
        let verdict = certified(exact(&rays, &Cells::from_lists(cells)), Question::Exact).verdict;
        assert_eq!(verdict, if twist > 0 { Verdict::Laguerre } else { Verdict::NotLaguerre });
    }
}

#[test]
fn a_cubed_sphere_is_a_diagram_until_it_is_shaken_however_little() {
    let (rays, cells) = cubed_sphere(4, |k| k * (20 + k * k));
    assert_eq!(certified(exact(&rays, &cells), Question::Exact).verdict, Verdict::Laguerre);
    assert_eq!(
        certified(floats(rays.iter().map(|ray| ray.vector().unit()), &cells), Question::Natural)
            .verdict,
        Verdict::Laguerre
    );
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let shake = |ray: &Ray| {
        Ray::new(
            &(ray.vector() * &Int::from(10).pow(32))
                + &Vector::from_xyz_scaled(direction(&mut random), 8),
        )
        .unwrap()
    };
    assert_eq!(
        certified(exact(&rays.iter().map(shake).collect::<Vec<_>>(), &cells), Question::Exact)
            .verdict,
        Verdict::NotLaguerre
    );
}

#[test]
fn the_bounds_are_within_a_factor_of_ten_where_the_error_is_spread_thin() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let voronoi = power_diagram(1000, 0.0, &mut random);
    let warped = voronoi.units().iter().map(|v| Xyz(v.0.map(|x| x + 0.001 * x.powi(3))));
    assert!(ratio(&certified(floats(warped, voronoi.cells()), Question::Natural)) <= 10.0);
    let (rays, cells) = cubed_sphere(8, |k| k * (200 + k * k));
    assert!(
        ratio(&certified(floats(shaken(&rays, 1e-4, &mut random), &cells), Question::Natural))
            <= 10.0
    );
}

#[test]
fn sites_come_back_from_a_large_float_diagram() {
    let sites: Vec<_> = sphere_points(10_000, &mut ChaCha8Rng::seed_from_u64(3))
        .into_iter()
        .map(Pole::from)
        .collect();
    let diagram = Diagram::of(&sites).unwrap().to_tessellation();
    let answer =
        check(floats(diagram.units().iter().copied(), diagram.cells()), Question::Natural, None)
            .unwrap();
    assert_eq!(answer.report.voronoi, Some(true));
    for (found, site) in answer.generators().unwrap().poles().iter().zip(&sites) {
        assert!((found.numerator().unit() - site.numerator().unit()).length() < 1e-12);
    }
}

#[test]
fn sites_a_metre_or_a_centimetre_apart_are_found() {
    let mut random = ChaCha8Rng::seed_from_u64(5);
    for (count, spread) in [(5, 3e-7), (40, 1e-6), (5, 3e-9), (40, 1e-8)] {
        let sites = (0..count).map(|_| (Xyz([0.3, 0.5, 0.8]) + direction(&mut random) * spread).0);
        let (sites, _) = Coordinates::Cartesian(sites.collect()).snap(Bits::DOUBLE).unwrap();
        let poles: Vec<_> = sites.into_iter().map(Pole::from).collect();
        let diagram = Diagram::of(&poles).unwrap().to_tessellation();
        let mesh = floats(diagram.units().iter().copied(), diagram.cells());
        assert_eq!(certified(mesh, Question::Within(1e-12)).voronoi, Some(true));
    }
}

#[test]
fn a_search_that_runs_out_of_time_is_undecided() {
    let (rays, triangles) = inscribed(50, &mut ChaCha8Rng::seed_from_u64(4));
    let answer =
        check(exact(&rays, &triangles), Question::Exact, Some(std::time::Duration::ZERO)).unwrap();
    assert_eq!(answer.report.verdict, Verdict::Undecided);
    assert!(answer.write_certificate(&mut Vec::new()).is_err());
}

#[test]
fn a_float_tetrahedron_with_an_edge_of_nearly_half_a_circle_gets_its_yes() {
    let corners = vec![
        [90.0, -45.0],
        [-18.434955211795266, -17.5484061238078],
        [161.56504478820474, 17.548406],
        [-90.0, 45.00000000018997],
    ];
    let cells = Cells::from_lists([[0, 1, 2], [0, 2, 3], [2, 1, 3], [0, 3, 1]]);
    let mesh = Mesh::Float(FloatMesh::new(Coordinates::Degrees(corners), cells));
    assert_eq!(certified(mesh.clone(), Question::Exact).verdict, Verdict::Laguerre);
    assert_eq!(certified(mesh, Question::Natural).verdict, Verdict::Laguerre);
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(2017), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_hull_of_rational_points_is_a_diagram(seed: u64, count in 6..80_usize) {
        let (rays, triangles) = inscribed(count, &mut ChaCha8Rng::seed_from_u64(seed));
        prop_assert_eq!(certified(exact(&rays, &triangles), Question::Exact).verdict, Verdict::Laguerre);
    }

    #[test]
    fn proposals_agree_with_the_algorithms_at_degree_three(seed: u64, count in 4..25_usize, bits in prop::option::of(20..150_u64)) {
        let diagram = power_diagram(count, 2.0, &mut ChaCha8Rng::seed_from_u64(seed));
        let mut rays = diagram.rays().to_vec();
        if let Some(bits) = bits {
            rays[0] = Ray::new(&(rays[0].vector() * &(Int::ONE << bits)) + &Vector::from([1, 2, 3])).unwrap();
        }
        let tessellation = Tessellation::from_rays(rays, diagram.cells().clone()).unwrap();
        let fits = matches!(reconstruct(&tessellation, &Start::simplest(&tessellation).unwrap()), Reconstruction::Fits(_));
        let proposed = decide_by_proposal(&tessellation, Deadline::NEVER).unwrap();
        prop_assert_eq!(matches!(proposed, laguerre::exact::Verdict::Laguerre(_)), fits);
        let [usual, paper] = [Question::Exact, Question::ExactByPaper].map(|it| certified(exact(tessellation.rays(), diagram.cells()), it));
        prop_assert_eq!((paper.verdict, &paper.failing_cells), (usual.verdict, &usual.failing_cells));
        prop_assert_eq!(paper.failing_vertex.is_none(), fits);
    }

    #[test]
    fn the_lower_bound_never_passes_a_known_move_or_the_upper_bound(seed: u64, count in 8..60_usize, power in -11.0..-4.0_f64, quadrilaterals: bool) {
        let (mut random, most) = (ChaCha8Rng::seed_from_u64(seed), 10_f64.powf(power));
        let diagram = power_diagram(count, 1.0, &mut random);
        let (rays, cells) = if quadrilaterals { cubed_sphere(3, |k| k) } else { (diagram.rays().to_vec(), diagram.cells().clone()) };
        let mesh = floats(shaken(&rays, most, &mut random), &cells);
        let distance = certified(mesh.clone(), Question::Within(most / 1000.0)).distance.unwrap();
        prop_assert!(distance.lower <= most * 1.001 && distance.lower <= distance.upper.unwrap());
        prop_assert_eq!(certified(mesh, Question::Within(3.0 * most)).verdict, Verdict::Laguerre);
    }

    #[test]
    fn rounded_files_get_a_yes_though_short_edges_flip(seed: u64, side in 2..6_i64, decimals in 6..12_i32) {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        // Sites near a grid give edges about as short as the rounding.
        let (grid, _) = cubed_sphere(side, |k| k);
        let sites = Coordinates::Cartesian(shaken(&grid, 10_f64.powi(-decimals), &mut random).iter().map(|site| site.0).collect());
        let poles: Vec<_> = sites.snap(Bits::DOUBLE).unwrap().0.into_iter().map(Pole::from).collect();
        let diagram = Diagram::of(&poles).unwrap().to_tessellation();
        let rounded = diagram.units().iter().map(|v| Xyz(v.0.map(|x| format!("{x:.*}", decimals as usize).parse().unwrap())));
        prop_assert_eq!(certified(floats(rounded, diagram.cells()), Question::Natural).verdict, Verdict::Laguerre);
    }

    #[test]
    fn a_snap_keeps_its_bound(lon in -720.0..720.0_f64, lat in -90.0..90.0_f64, scale in -300..300_i32, bits in 4..200_u32) {
        let cartesian = Coordinates::Cartesian(vec![[lon, lat, 1.0].map(|x| x * 10_f64.powi(scale))]);
        for coordinates in [Coordinates::Degrees(vec![[lon, lat]]), Coordinates::Radians(vec![[lon, lat / 60.0]]), cartesian] {
            let (mut points, bound) = coordinates.snap(Bits::new(bits).unwrap()).unwrap();
            let (snapped, truth) = (Ray::from(points.remove(0)), coordinates.precise_direction(VertexId(0), 400).unwrap());
            let (off, along) = (snapped.vector().cross(&truth), snapped.vector().dot(&truth));
            let tangent = Pole::new(off, along.clone()).unwrap().to_xyz_scaled(0).length();
            prop_assert!(along.sign().is_gt() && tangent.atan() <= bound);
        }
    }
}
