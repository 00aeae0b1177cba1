//! The groups of a NetCDF file, and the numbers that its variables store.

use std::collections::HashMap;

use netcdf_reader::{DynStorage, NcAttribute, NcFile, NcGroup, NcVariable};

use super::hdf5::Hdf5;
use crate::error::{Cause, Error, Result, escaped};
use crate::limits;

/// What NetCDF-4 puts before the name of a variable that is named like a dimension and is not
/// its coordinate.
const NOT_A_COORDINATE: &str = "_nc4_non_coord_";

pub(super) fn damaged(error: impl ToString) -> Error {
    let cause = escaped(&error.to_string(), 160);
    Cause::Malformed.error(format!("the NetCDF file is damaged or cut short: {cause}"))
}

/// The name that a user knows a variable by.
pub(super) fn name_of(variable: &NcVariable) -> &str {
    variable.name.strip_prefix(NOT_A_COORDINATE).unwrap_or(&variable.name)
}

/// The number of values that a variable stores.
fn count_of(variable: &NcVariable) -> usize {
    variable.num_elements().ok().and_then(|it| it.try_into().ok()).unwrap_or(usize::MAX)
}

fn bytes_of(variable: &NcVariable) -> usize {
    count_of(variable).saturating_mul(variable.dtype.size().unwrap_or(1))
}

/// Where a group stands in its [`Store`]. Parents come before their children.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct GroupId(usize);

impl GroupId {
    pub(super) const ROOT: Self = Self(0);
}

pub(super) struct Group {
    /// As in `/ocean/mesh`. The root's is empty.
    pub(super) path: String,
    pub(super) parent: Option<GroupId>,
    pub(super) variables: Vec<NcVariable>,
    pub(super) attributes: Vec<NcAttribute>,
    /// Where each name stands among the variables.
    positions: HashMap<String, usize>,
}

impl Group {
    pub(super) fn variable(&self, name: &str) -> Option<&NcVariable> {
        self.variables.get(*self.positions.get(name)?)
    }
}

/// Appends a group and all below it.
fn flatten(group: NcGroup, parent: Option<GroupId>, groups: &mut Vec<Group>) {
    let NcGroup { name, variables, attributes, groups: children, .. } = group;
    let path = parent.map_or_else(String::new, |it| format!("{}/{name}", groups[it.0].path));
    let positions = variables.iter().map(|it| name_of(it).to_owned()).zip(0..).collect();
    let id = GroupId(groups.len());
    groups.push(Group { path, parent, variables, attributes, positions });
    children.into_iter().for_each(|child| flatten(child, Some(id), groups));
}

enum Container {
    Classic(Box<NcFile>),
    Hdf5(Hdf5),
    Held(Loader),
}

/// Gives the numbers of a variable that another library holds.
type Loader = Box<dyn Fn(&str) -> Result<Vec<f64>>>;

/// An open file.
pub(super) struct Store {
    container: Container,
    length: usize,
    groups: Vec<Group>,
    /// Why the groups below the root are left out, if they are.
    pub(super) unsearched: Option<Error>,
}

impl Store {
    pub(super) fn open(file: DynStorage) -> Result<Self> {
        let length = usize::try_from(file.len()).unwrap_or(usize::MAX);
        let start = file.read_range(0, length.min(64)).map_err(damaged)?;
        let (container, root, unsearched) = if start.starts_with(b"CDF") {
            let file = NcFile::from_storage(file).map_err(damaged)?;
            let root = file.root_group().map_err(damaged)?.clone();
            (Container::Classic(Box::new(file)), root, None)
        } else {
            let file = Hdf5::open(file, &start)?;
            let (root, unsearched) = match file.tree() {
                Ok(root) => (root, None),
                Err(error) => (file.root()?, Some(error)),
            };
            (Container::Hdf5(file), root, unsearched)
        };
        let mut groups = Vec::new();
        flatten(root, None, &mut groups);
        Ok(Self { container, length, groups, unsearched })
    }

    pub(super) fn held(root: NcGroup, load: Loader) -> Self {
        let mut groups = Vec::new();
        flatten(root, None, &mut groups);
        Self { container: Container::Held(load), length: usize::MAX, groups, unsearched: None }
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = GroupId> + use<> {
        (0..self.groups.len()).map(GroupId)
    }

    pub(super) fn group(&self, id: GroupId) -> &Group {
        &self.groups[id.0]
    }

    /// A group, its parent, and so on up to the root.
    pub(super) fn lineage(&self, id: GroupId) -> impl Iterator<Item = GroupId> {
        std::iter::successors(Some(id), |&id| self.group(id).parent)
    }

    /// The group at a path, which is absolute or starts from `from`.
    pub(super) fn follow(&self, from: GroupId, path: &str) -> Option<GroupId> {
        let start = if path.starts_with('/') { GroupId::ROOT } else { from };
        path.split('/').try_fold(start, |at, step| match step {
            "" | "." => Some(at),
            ".." => self.group(at).parent,
            _ => {
                let path = format!("{}/{step}", self.group(at).path);
                self.ids().find(|&id| self.group(id).path == path)
            }
        })
    }

    /// Whether a classic file ends before this variable does.
    pub(super) fn cuts(&self, variable: &NcVariable) -> bool {
        let start = usize::try_from(variable.data_offset).unwrap_or(usize::MAX);
        matches!(self.container, Container::Classic(_))
            && !variable.is_record_var
            && start.saturating_add(bytes_of(variable)) > self.length
    }

    /// The numbers of a variable as they are stored, in row-major order.
    pub(super) fn numbers(&self, group: &Group, variable: &NcVariable) -> Result<Vec<f64>> {
        let numbers = match &self.container {
            Container::Classic(file) => {
                self.check_size(variable, 1)?;
                let array = file.read_variable_as_f64(&variable.name).map_err(damaged)?;
                array.is_standard_layout().then(|| array.into_raw_vec_and_offset().0)
            }
            Container::Held(load) => {
                self.check_size(variable, 1)?;
                Some(load(&variable.name)?)
            }
            Container::Hdf5(file) => {
                let array = file.array(&format!("{}/{}", group.path, variable.name))?;
                self.check_size(variable, array.max_compression())?;
                array.numbers(&variable.shape())?
            }
        };
        let mismatch = || Cause::Conflict.error("its data does not match its dimensions");
        numbers.filter(|it| it.len() == count_of(variable)).ok_or_else(mismatch)
    }

    fn check_size(&self, variable: &NcVariable, compression: usize) -> Result<()> {
        let (count, bytes) = (count_of(variable), bytes_of(variable));
        limits::VALUES.check(count)?;
        if bytes > self.length.saturating_mul(compression) {
            let reason = format!("it declares {count} values, more than the file can hold");
            return Err(Cause::CutShort.error(reason));
        }
        // The libraries abort if memory is short, so try for what they will take: the stored
        // bytes, their decoded copy, and the doubles.
        limits::reserved::<u8>(2 * bytes + 8 * count).map(drop)
    }
}
