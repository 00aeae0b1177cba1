//! Exact values in JSON. An integer is a string, which no other program will round.

use serde::{Serialize, Serializer};

use crate::{Cells, Int, Pole};

impl Serialize for Int {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(self)
    }
}

impl Serialize for Pole {
    /// The plane `a·x + b·y + c·z = d`, as `[a, b, c, d]`.
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(self.numerator().0.iter().chain([self.denominator()]))
    }
}

impl Serialize for Cells {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(self.iter())
    }
}
