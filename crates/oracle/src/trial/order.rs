//! Finds out whether a wrong diagram is the right one with its cells in another order.

use laguerre::exact::Xyz;
use laguerre::{Agreement, AuditOptions, Cells, Circles, Mesh, audit};

/// Names a cell that is out of place, if the cells pass the audit once each stands at its site.
/// Floats propose the order, and only the audit decides.
pub(super) fn misplaced(circles: &Circles, mesh: &Mesh, options: AuditOptions) -> Option<String> {
    let (poles, units) = (poles(circles)?, mesh.units().ok()?);
    let mut cell_of_site = vec![None; poles.len()];
    for cell in mesh.cells().ids().filter(|&cell| !mesh.cells()[cell].is_empty()) {
        // A true cell is convex, so the sum of its corners points into it.
        let corners = mesh.cells()[cell].iter().map(|vertex| units[vertex.index()]);
        let inside = corners.reduce(|sum, corner| sum + corner)?;
        let site = (0..poles.len()).reduce(|best, site| {
            if (poles[site] - poles[best]).dot(inside) > 0.0 { site } else { best }
        })?;
        if cell_of_site[site].replace(cell).is_some() {
            return None;
        }
    }
    if cell_of_site.iter().flatten().is_sorted() {
        return None;
    }
    let rings = cell_of_site.iter().map(|cell| cell.map_or(&[][..], |cell| &mesh.cells()[cell]));
    let sorted = mesh.clone().with_cells(rings.map(|it| it.iter().copied()).collect::<Cells>());
    (audit(circles, Ok(sorted), options).ok()?.report.verdict == Agreement::Matches)
        .then_some(())?;

    // The sites that have no cell may all be left out, which shifts the others with no fault.
    let is_compact = mesh.cells().iter().all(|ring| !ring.is_empty());
    let owned = cell_of_site.iter().enumerate().filter_map(|(site, cell)| Some((site, (*cell)?)));
    let (_, (site, cell)) = owned
        .enumerate()
        .find(|&(rank, (site, cell))| cell.index() != if is_compact { rank } else { site })?;
    Some(format!(
        "the diagram is right but for the order of its cells: cell {cell} is that of site {site}, \
         and the cells must come in the order of the sites"
    ))
}

/// A point belongs to the circle whose pole has the largest product with it.
fn poles(circles: &Circles) -> Option<Vec<Xyz>> {
    match circles {
        Circles::Poles(poles) => Some(poles.iter().map(|pole| pole.to_xyz_scaled(0)).collect()),
        Circles::Sites { centres, radii } => {
            let cosine = |site: usize| radii.as_ref().map_or(1.0, |radii| libm::cos(radii[site]));
            let units = centres.units().ok()?.into_iter().enumerate();
            Some(units.map(|(site, unit)| Xyz(unit.0.map(|x| x / cosine(site)))).collect())
        }
    }
}
