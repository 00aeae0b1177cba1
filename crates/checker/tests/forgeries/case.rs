//! A mesh with a certificate, both easy to alter.

use laguerre_checker::{Certificate, Engine, Mesh, Refusal, Statement, verify};
use serde_json::{Value, json};

pub type Outcome = Result<Statement, Refusal>;

/// Both engines have to come to the same.
pub fn by_both(mut check: impl FnMut(Engine) -> Outcome) -> Outcome {
    let outcome = check(Engine::Kernel);
    assert_eq!(check(Engine::Fast), outcome, "the shortcuts change the outcome");
    outcome
}

#[derive(Clone)]
pub struct Case {
    pub rays: Vec<[i64; 3]>,
    pub cells: Vec<Vec<usize>>,
    pub slack: f64,
    pub certificate: Value,
}

impl Case {
    pub fn new(rays: &[[i64; 3]], cells: Value, verdict: &str) -> Self {
        let certificate =
            json!({"format": "laguerre-certificate/1", "verdict": verdict, "within": null});
        Self {
            rays: rays.to_vec(),
            cells: serde_json::from_value(cells).unwrap(),
            slack: 0.0,
            certificate,
        }
    }

    pub fn part(rays: &[[i64; 3]], cells: Value, verdict: &str) -> Self {
        Self::new(rays, cells, verdict).with("format", json!("laguerre-partial/1"))
    }

    pub fn within(&self, radius: f64) -> Self {
        self.clone().with("within", json!(radius))
    }

    pub fn with_slack(&self, slack: f64) -> Self {
        Self { slack, ..self.clone() }
    }

    pub fn with(mut self, key: &str, value: Value) -> Self {
        self.certificate[key] = value;
        self
    }

    pub fn planes(self, planes: &[[i64; 4]]) -> Self {
        self.with(
            "planes",
            planes.iter().map(|plane| json!(plane.map(|x| x.to_string()))).collect(),
        )
    }

    pub fn motion(self, spins: &[(usize, [i64; 3])]) -> Self {
        self.with(
            "motion",
            spins
                .iter()
                .map(|(vertex, spin)| json!([vertex, spin.map(|x| x.to_string())]))
                .collect(),
        )
    }

    /// Puts new vertices on the edge from vertex 0 to vertex 1.
    pub fn subdivided(mut self, points: &[[i64; 3]]) -> Self {
        let new: Vec<_> = (self.rays.len()..).take(points.len()).collect();
        self.rays.extend(points);
        self.cells[0].splice(1..1, new.iter().copied());
        self.cells[1].extend(new.iter().rev());
        self
    }

    pub fn mesh(&self) -> Mesh {
        let rays = self.rays.iter().map(|ray| ray.map(Into::into)).collect();
        Mesh::new(rays, self.cells.clone(), self.slack)
    }

    pub fn parsed(&self) -> Certificate {
        Certificate::parse(&self.certificate.to_string()).unwrap()
    }

    pub fn outcome(&self) -> Result<Statement, Refusal> {
        self.on_mesh(self.mesh(), verify)
    }

    /// What a check makes of the certificate, with the shortcuts and without.
    pub fn on_mesh(
        &self,
        mut mesh: Mesh,
        check: impl Fn(&Mesh, &Certificate) -> Outcome,
    ) -> Outcome {
        let certificate = self.parsed();
        by_both(|engine| {
            mesh.use_engine(engine);
            check(&mesh, &certificate)
        })
    }

    /// Whether it proves a yes or a no.
    pub fn answer(&self) -> Result<bool, Refusal> {
        self.outcome().map(|statement| statement.laguerre)
    }

    pub fn refusal(&self) -> Refusal {
        self.outcome().unwrap_err()
    }
}

pub const CORNERS: [[i64; 3]; 4] =
    [[1000, 1000, 1000], [1000, -1000, -1000], [-1000, 1000, -1000], [-1000, -1000, 1000]];
pub const PLANES: [[i64; 4]; 4] = [[1, 1, -1, 1], [1, -1, 1, 1], [-1, 1, 1, 1], [-1, -1, -1, 1]];

pub fn digits(vector: [i64; 3]) -> [String; 3] {
    vector.map(|x| x.to_string())
}

pub fn faces() -> Value {
    json!([[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]])
}

pub fn tetrahedron() -> Case {
    Case::new(&CORNERS, faces(), "laguerre").planes(&PLANES)
}
