//! The nearest circles, for an answer that stopped once its question was settled.

use super::{Answer, Evidence, Verdict, length};

impl Answer {
    /// Searches on for nearer circles, and reports on those. The verdict stays.
    pub(crate) fn approach(&mut self) {
        let Evidence::Measured(mesh, measurement) = &mut self.evidence else { return };
        let before = measurement.upper();
        measurement.approach(mesh, self.deadline);
        let Some(fit) = measurement.fit.as_ref().filter(|fit| Some(fit.distance) != before) else {
            return;
        };
        let report = &mut self.report;
        if let Some(distance) = &mut report.distance {
            distance.upper = length(fit.distance, self.chart);
        }
        if let (Verdict::Laguerre, Some(radius)) = (report.verdict, report.within) {
            report.voronoi = fit.generators.voronoi().filter(|_| !report.planar);
            report.marginal_cells = mesh.marginal_cells(fit, radius);
        }
    }
}
