//! One small example of each way to fail to be a tessellation, or to be a Laguerre diagram.

use laguerre_exact_core::*;

fn build(rays: &[[i64; 3]], cells: &[&[u32]]) -> Result<Tessellation, Defect> {
    let rays = rays.iter().map(|&v| Ray::new(v.into()).unwrap()).collect();
    Tessellation::from_rays(rays, Cells::from_lists(cells))
}

const TETRAHEDRON: [[i64; 3]; 4] = [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]];
const FACES: [&[u32]; 4] = [&[0, 1, 2], &[0, 3, 1], &[0, 2, 3], &[1, 3, 2]];

/// Two cones of triangles over a closed path round the equator.
fn bipyramid(equator: &[[i64; 2]]) -> Result<Tessellation, Defect> {
    let count = equator.len() as u32;
    let rays: Vec<_> =
        equator.iter().map(|&[x, y]| [x, y, 0]).chain([[0, 0, 1], [0, 0, -1]]).collect();
    let cells: Vec<_> =
        (0..2 * count).map(|k| [k % count, (k + 1) % count, count + k / count]).collect();
    build(&rays, &cells.iter().map(|cell| &cell[..]).collect::<Vec<_>>())
}

#[test]
fn malformed_lists_are_named() {
    let defect = |cells: &[&[u32]]| build(&TETRAHEDRON, cells).unwrap_err();
    assert_eq!(defect(&[]), Defect::NoCells);
    assert_eq!(defect(&[&[0, 1]]), Defect::TooFewVertices(CellId(0)));
    assert_eq!(defect(&[&[0, 1, 9]]), Defect::UnknownVertex(CellId(0), VertexId(9)));
    assert_eq!(defect(&[&[0, 1, 2, 1]]), Defect::RepeatedVertex(CellId(0), VertexId(1)));
    assert!(matches!(defect(&FACES[1..]), Defect::OpenEdge(..)));
    assert!(matches!(defect(&[&FACES[..], &FACES[..1]].concat()), Defect::CrowdedEdge(..)));
}

#[test]
fn other_surfaces_are_refused() {
    let surface = |cells: Vec<[u32; 3]>| Surface::new(Cells::from_lists(cells), 7).unwrap_err();
    let torus = (0..7).flat_map(|k| [[k, (k + 1) % 7, (k + 3) % 7], [k, (k + 2) % 7, (k + 3) % 7]]);
    assert_eq!(surface(torus.collect()), Defect::NotASphere(0));
    let projective = (0..5).flat_map(|k| [[5, k, (k + 1) % 5], [k, (k + 1) % 5, (k + 3) % 5]]);
    assert!(matches!(surface(projective.collect()), Defect::OneSided(_)));
    assert_eq!(
        surface(vec![[0, 1, 2], [0, 1, 2], [3, 4, 5], [3, 4, 5]]),
        Defect::Disconnected(CellId(2))
    );
}

#[test]
fn a_double_cover_of_convex_cells_is_refused() {
    assert!(bipyramid(&[[3, 0], [1, 3], [-3, 2], [-3, -2], [1, -3]]).is_ok());
    let twice = bipyramid(&[[3, 0], [-3, 2], [1, -3], [1, 3], [-3, -2]]);
    assert!(matches!(twice, Err(Defect::OverlapAtVertex(_))));
}

#[test]
fn an_edge_between_opposite_points_is_refused() {
    assert!(matches!(bipyramid(&[[1, 0], [-1, 0], [0, -1]]), Err(Defect::DegenerateEdge(..))));
}

#[test]
fn a_boundary_that_crosses_itself_is_refused() {
    let bow =
        build(&[[1, 1, 5], [-1, -1, 5], [1, -1, 5], [-1, 1, 5]], &[&[0, 1, 2, 3], &[3, 2, 1, 0]]);
    assert!(matches!(bow, Err(Defect::SelfCrossing(CellId(0), _))));
}

#[test]
fn a_reflex_corner_is_valid_and_refuted() {
    let split = build(&[[2, 0, 5], [-1, 2, 5], [-1, -2, 5]], &[&[0, 1, 2], &[2, 1, 0]]).unwrap();
    let Some(Verdict::NotLaguerre(refutation)) = decide_directly(&split) else { panic!() };
    assert!(matches!(refutation.reason, Reason::ReflexCorner(CellId(1), _)));
    assert_eq!(refutation.failing_cells, [CellId(1)]);
}

#[test]
fn a_flat_corner_at_degree_three_is_refuted_by_every_decider() {
    let rays = [&TETRAHEDRON[..], &[[1, 0, 0], [0, 1, 0]]].concat();
    let cut = build(&rays, &[&[0, 4, 5], &[4, 1, 2, 5], &[0, 3, 1, 4], &[0, 5, 2, 3], &[1, 3, 2]])
        .unwrap();
    assert!(matches!(ring_test(&cut).unwrap().reason, Reason::FlatCorner(..)));
    assert!(matches!(decide_by_simplex(&cut, Deadline::NEVER), Some(Verdict::NotLaguerre(_))));
    for vertex in (0..6).map(VertexId) {
        let start = Start::new(vertex, Vector::ZERO.into(), Int::ONE.into()).unwrap();
        assert!(matches!(reconstruct(&cut, &start), Reconstruction::Misfits));
    }
}

#[test]
fn redundant_rays_of_a_cone_are_left_out() {
    let rays: Vec<_> = TETRAHEDRON
        .iter()
        .chain(&[[1, 1, -1], [2, 1, -1]])
        .map(|&v| Ray::new(v.into()).unwrap())
        .collect();
    let cones = Cells::from_lists([&[4, 0, 5, 1, 2], FACES[1], FACES[2], FACES[3]]);
    assert_eq!(order_cones(&rays, &cones).unwrap()[CellId(0)].len(), 3);
    assert_eq!(
        order_cones(&rays, &Cells::from_lists([[0, 1, 2, 3]])),
        Err(Defect::NotACone(CellId(0)))
    );
}

#[test]
fn the_pole_has_no_stereographic_coordinates() {
    assert_eq!(SpherePoint::north_pole().to_stereographic(), None);
    let half = Rational::new(1.into(), 2.into()).unwrap();
    assert!(SpherePoint::from_coordinates(&[half.clone(), half.clone(), half]).is_err());
}
