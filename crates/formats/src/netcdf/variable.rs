//! The name, attributes and shape of a variable. Its dimensions of time are hidden.

use netcdf_reader::{NcAttribute, NcDimension, NcVariable};

use super::dataset::Dataset;
use super::store::{Group, name_of};
use crate::error::{Cause, Error, Place, Result, escaped};

pub(super) fn text(attribute: &NcAttribute) -> Option<String> {
    let text = attribute.value.as_string()?;
    Some(text.trim_matches(|c: char| c == '\0' || c.is_whitespace()).to_owned())
}

/// The numbers that an attribute holds, or that its text lists.
pub(super) fn numbers(attribute: &NcAttribute) -> Vec<f64> {
    let listed = || {
        text(attribute)?
            .split_whitespace()
            .map(|it| it.trim_end_matches(',').parse().ok())
            .collect()
    };
    attribute.value.as_f64_vec().or_else(listed).unwrap_or_default()
}

pub(super) fn size_of(dimension: &NcDimension) -> usize {
    usize::try_from(dimension.size).unwrap_or(usize::MAX)
}

#[derive(Clone, Copy)]
pub(super) struct Variable<'a> {
    pub(super) dataset: &'a Dataset,
    pub(super) group: &'a Group,
    pub(super) meta: &'a NcVariable,
}

impl PartialEq for Variable<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.meta, other.meta)
    }
}

impl<'a> Variable<'a> {
    pub(super) fn name(&self) -> &'a str {
        name_of(self.meta)
    }

    /// The name, fit for a message.
    pub(super) fn label(&self) -> String {
        escaped(self.name(), 48)
    }

    pub(super) fn place(&self, error: Error) -> Error {
        error.at(Place::Variable(self.name().to_owned()))
    }

    pub(super) fn error(&self, cause: Cause, reason: impl Into<String>) -> Error {
        self.place(cause.error(reason))
    }

    pub(super) fn text(&self, attribute: &str) -> Option<String> {
        text(self.meta.attribute(attribute)?)
    }

    /// An attribute that holds a number, or the text of one.
    pub(super) fn number(&self, attribute: &str) -> Option<f64> {
        self.list(attribute).first().copied()
    }

    /// All the numbers of an attribute.
    pub(super) fn list(&self, attribute: &str) -> Vec<f64> {
        self.meta.attribute(attribute).map(numbers).unwrap_or_default()
    }

    /// Whether the variable is repeated along this dimension of its own. One that has no other
    /// dimension is a plain list, and one with no steps has no values.
    pub(super) fn is_repeated_along(&self, dimension: &NcDimension) -> bool {
        let is_step = |it: &NcDimension| it.size > 0 && self.dataset.is_step(&it.name);
        is_step(dimension) && !self.meta.dimensions.iter().all(is_step)
    }

    fn dimensions(&self) -> impl Iterator<Item = &'a NcDimension> {
        self.meta.dimensions.iter().filter(|it| !self.is_repeated_along(it))
    }

    pub(super) fn dimension_names(&self) -> Vec<&'a str> {
        self.dimensions().map(|dimension| dimension.name.as_str()).collect()
    }

    pub(super) fn sizes(&self) -> Vec<usize> {
        self.dimensions().map(size_of).collect()
    }

    /// The last `N` sizes. Dimensions before them must have length 1.
    pub(super) fn shape<const N: usize>(&self) -> Result<[usize; N]> {
        match self.sizes().split_last_chunk() {
            Some((leading, &shape)) if leading.iter().all(|&size| size == 1) => Ok(shape),
            _ => Err(self.error(
                Cause::Malformed,
                format!("expected {N} dimensions, found {}", self.sizes().len()),
            )),
        }
    }

    /// The number of values.
    pub(super) fn count(&self) -> usize {
        self.sizes().into_iter().fold(1, usize::saturating_mul)
    }
}
