//! One group of a NetCDF file, as a convention sees it.

use std::cell::{OnceCell, RefCell};
use std::collections::HashSet;
use std::rc::Rc;

use netcdf_reader::{DynStorage, NcAttribute};

use super::axis::Axis;
use super::steps::step_dimensions;
use super::store::{Group, GroupId, Store};
pub(super) use super::variable::Variable;
use super::variable::{numbers, text};
use crate::ReadOptions;
use crate::error::{Cause, Result};

/// What came to light while values were read.
#[derive(Clone, Default)]
pub(super) struct Findings {
    pub(super) notes: Vec<String>,
    /// The most that declared rounding may have moved a coordinate, in its own unit.
    pub(super) rounding: f64,
    /// The axes that were stored westward or southward.
    pub(super) reversed: Vec<Axis>,
}

/// The variables of a group, and perhaps those of the groups above it.
pub(super) struct Dataset {
    pub(super) store: Rc<Store>,
    pub(super) group: GroupId,
    inherits: bool,
    /// How the user asked for the file to be read.
    pub(super) options: ReadOptions,
    steps: OnceCell<HashSet<String>>,
    pub(super) findings: RefCell<Findings>,
}

impl Dataset {
    /// The root group.
    pub(super) fn open(file: DynStorage, options: &ReadOptions) -> Result<Self> {
        Ok(Self::of(Store::open(file)?, options))
    }

    pub(super) fn of(store: Store, options: &ReadOptions) -> Self {
        Self::new(Rc::new(store), GroupId::ROOT, false, options.clone())
    }

    fn new(store: Rc<Store>, group: GroupId, inherits: bool, options: ReadOptions) -> Self {
        let (steps, findings) = Default::default();
        Self { store, group, inherits, options, steps, findings }
    }

    /// Another group of the file, with its own variables only.
    pub(super) fn at(&self, group: GroupId) -> Self {
        Self::new(self.store.clone(), group, false, self.options.clone())
    }

    /// The same group, with the variables above it that its own do not hide.
    pub(super) fn inheriting(&self) -> Self {
        Self::new(self.store.clone(), self.group, true, self.options.clone())
    }

    /// As in `/ocean/mesh`. The root's is empty.
    pub(super) fn path(&self) -> &str {
        &self.store.group(self.group).path
    }

    /// The groups whose variables are seen, the nearest first.
    fn scope(&self) -> impl Iterator<Item = &Group> {
        let reach = if self.inherits { usize::MAX } else { 1 };
        self.store.lineage(self.group).take(reach).map(|id| self.store.group(id))
    }

    /// Refuses a classic file that ends before its last variable does, even one that is not read.
    pub(super) fn check_complete(&self) -> Result<()> {
        match self.variables().find(|it| self.store.cuts(it.meta)) {
            Some(variable) => Err(variable.error(Cause::CutShort, "the file is cut short")),
            None => Ok(()),
        }
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = Variable<'_>> {
        self.scope().enumerate().flat_map(move |(nearer, group)| {
            let all =
                group.variables.iter().map(move |meta| Variable { dataset: self, group, meta });
            all.filter(move |it| {
                self.scope().take(nearer).all(|own| own.variable(it.name()).is_none())
            })
        })
    }

    /// A variable by its name or, as CF lets an attribute give it, by its path.
    pub(super) fn get(&self, name: &str) -> Option<Variable<'_>> {
        let within = |group, name| {
            Some(Variable { dataset: self, group, meta: Group::variable(group, name)? })
        };
        self.scope().find_map(|group| within(group, name)).or_else(|| {
            let (path, name) = name.split_at(name.rfind('/')? + 1);
            within(self.store.group(self.store.follow(self.group, path)?), name)
        })
    }

    /// A variable by its name, with any capitals.
    pub(super) fn get_any_case(&self, name: &str) -> Option<Variable<'_>> {
        self.get(name).or_else(|| self.variables().find(|it| it.name().eq_ignore_ascii_case(name)))
    }

    /// These variables, if all are there.
    pub(super) fn all<const N: usize>(&self, names: [&str; N]) -> Option<[Variable<'_>; N]> {
        names.iter().map(|name| self.get(name)).collect::<Option<Vec<_>>>()?.try_into().ok()
    }

    pub(super) fn require(&self, name: &str) -> Result<Variable<'_>> {
        let missing = || Cause::Missing.quoting(name, |it| format!("the variable {it} is missing"));
        self.get(name).ok_or_else(missing)
    }

    /// An attribute of the group or of one above it. `IsPeriodic` serves for `is_periodic`.
    fn attribute(&self, name: &str) -> Option<&NcAttribute> {
        let letters = |name: &str| name.replace('_', "").to_ascii_lowercase();
        self.store.lineage(self.group).find_map(|id| {
            let all = || self.store.group(id).attributes.iter();
            all()
                .find(|it| it.name == name)
                .or_else(|| all().find(|it| letters(&it.name) == letters(name)))
        })
    }

    /// A global attribute that holds text.
    pub(super) fn text(&self, name: &str) -> Option<String> {
        text(self.attribute(name)?)
    }

    /// A global attribute that holds a number, or the text of one.
    pub(super) fn number(&self, name: &str) -> Option<f64> {
        numbers(self.attribute(name)?).first().copied()
    }

    /// Whether the mesh is repeated along a dimension, as along time.
    pub(super) fn is_step(&self, dimension: &str) -> bool {
        self.steps.get_or_init(|| step_dimensions(&self.inheriting())).contains(dimension)
    }

    /// Adds a note, unless it is there.
    pub(super) fn note(&self, note: String) {
        let notes = &mut self.findings.borrow_mut().notes;
        if !notes.contains(&note) {
            notes.push(note);
        }
    }

    /// Reads what is no part of the mesh, and so must leave no findings.
    pub(super) fn aside<T>(&self, read: impl FnOnce() -> T) -> T {
        let before = self.findings.borrow().clone();
        let result = read();
        self.findings.replace(before);
        result
    }
}
