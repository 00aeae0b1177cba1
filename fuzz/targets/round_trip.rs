//! Circles, their diagram, its verdict, the recovered circles, and the same diagram again.

#![no_main]

use laguerre_exact_core::{Diagram, Pole};
use laguerre_formats::Mesh;
use laguerre_fuzz::{Dice, Draft, count, make, proved, run, show, slow};
use laguerre_oracle::{Question, Verdict, check};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, round_trip));

fn round_trip(dice: &mut Dice) {
    let poles = make::poles(dice, 14, 70);
    show("poles", format_args!("{poles:?}"));
    let Some(mut draft) = Draft::diagram(&poles) else {
        assert!(poles.iter().all(|pole| *pole == poles[0]));
        return count("all circles equal");
    };
    assert!(slow::is_diagram_of(&draft, &poles), "the diagram is wrong: {draft}");
    draft.cells.retain(|cell| !cell.is_empty());
    show("mesh", &draft);
    assert!(slow::is_tessellation(&draft));

    let mesh = disguised(dice, &draft);
    let answer = check(mesh.clone(), Question::Exact, None).expect("a diagram is a tessellation");
    assert_eq!(answer.report.verdict, Verdict::Laguerre);
    proved(&mesh, &answer);
    let recovered = answer.generators().expect("a yes has circles").poles();
    assert!(slow::is_diagram_of(&draft, recovered), "other circles: {recovered:?}");
    assert_eq!(corners(recovered), corners(&poles));

    let squared = |pole: &Pole| (pole.numerator().dot(pole.numerator()), pole.denominator().pow(2));
    let (top, bottom) = squared(&poles[0]);
    if poles.iter().map(squared).all(|(above, below)| above * &bottom == below * &top) {
        assert_ne!(answer.report.voronoi, Some(false), "equal circles made it");
    }
    count(match (draft.cells.len(), answer.report.voronoi) {
        (2, _) => "laguerre: hemispheres",
        (_, Some(true)) => "laguerre: equal circles serve",
        (_, Some(false)) => "laguerre: no equal circles serve",
        (_, None) => "laguerre: equal circles not settled",
    });
}

/// The mesh with its cells in either winding, or as cones in any order.
fn disguised(dice: &mut Dice, draft: &Draft) -> Mesh {
    let (mut draft, cones) = (draft.clone(), dice.one_in(4));
    if cones && draft.cells.len() == 2 {
        // A half-space needs a ray off its boundary. The rings are anticlockwise.
        for cell in &mut draft.cells {
            draft.rays.push(draft.rays[cell[0]].cross(&draft.rays[cell[1]]));
            cell.push(draft.rays.len() - 1);
        }
    }
    for cell in &mut draft.cells {
        if cones {
            dice.shuffle(cell);
        } else if dice.one_in(2) {
            cell.reverse();
        }
    }
    let mut mesh = draft.exact();
    mesh.ordered = !cones;
    show(if cones { "as cones" } else { "as cells" }, draft);
    Mesh::Exact(mesh)
}

/// The corners of each cell, as sorted text.
fn corners(poles: &[Pole]) -> Vec<Vec<String>> {
    let diagram = Diagram::of(poles).expect("two poles differ");
    let cells = diagram.cells().iter().filter(|cell| !cell.is_empty()).map(|cell| {
        let corners = cell.iter().filter(|vertex| vertex.index() < diagram.corners().len());
        let mut rays: Vec<_> =
            corners.map(|&vertex| format!("{:?}", diagram.vector(vertex).primitive())).collect();
        rays.sort();
        rays
    });
    cells.collect()
}
