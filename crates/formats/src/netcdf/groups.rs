//! Which group of a file is read, and by which convention.

use super::conventions::{CONVENTIONS, Convention, LACKING};
use super::dataset::Dataset;
use super::store::GroupId;
use super::{cf, mpas, ugrid};
use crate::Format;
use crate::error::{Cause, Error, Result, escaped};

/// A group that holds a mesh.
pub(super) struct Holder {
    /// It inherits variables unless a group above it holds another mesh.
    pub(super) file: Dataset,
    pub(super) convention: &'static Convention,
}

impl Holder {
    fn of(file: Dataset) -> Option<Self> {
        let convention = allowed(&file).find(|it| (it.recognise)(&file))?;
        Some(Self { file, convention })
    }

    /// Whether it has longitudes and latitudes, but no cells.
    fn is_bare(&self) -> bool {
        self.convention.format == Format::Cf && !cf::recognise(&self.file)
    }

    /// Whether its convention knows this name of a grid, or refuses those that it does not have.
    fn answers_for(&self, grid: &str) -> bool {
        match self.convention.format {
            Format::Oasis => true,
            Format::Mpas => mpas::GRIDS.contains(&grid),
            Format::Fv3 => self.file.get("gridfiles").is_some(),
            _ => self.is_bare(),
        }
    }

    /// What `--grid` can choose here: each topology, or else the group.
    fn names(&self) -> Vec<String> {
        let path = self.file.path();
        let named = |it| if path.is_empty() { String::from(it) } else { format!("{path}/{it}") };
        let mut names: Vec<_> = ugrid::topology_names(&self.file).map(named).collect();
        if names.is_empty() {
            names.push(self.label());
        }
        names
    }

    fn label(&self) -> String {
        if self.file.path().is_empty() { "/".into() } else { self.file.path().into() }
    }
}

/// A few names, fit for a message.
pub(super) fn listing(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut names = names.into_iter();
    let mut shown: Vec<_> = names.by_ref().take(12).map(|it| escaped(it.as_ref(), 48)).collect();
    shown.extend(names.next().map(|_| "...".to_owned()));
    shown.join(", ")
}

fn asked_format(file: &Dataset) -> Option<Format> {
    file.options.format.filter(|&it| it != Format::NetCdf)
}

/// The conventions that the options leave open.
fn allowed(file: &Dataset) -> impl Iterator<Item = &'static Convention> + use<> {
    let format = asked_format(file);
    CONVENTIONS.iter().filter(move |it| format.is_none_or(|format| it.format == format))
}

/// In the file's order, but those with cells first: bare coordinates may be the nodes of a mesh
/// in a group below.
fn holders(root: &Dataset) -> Vec<Holder> {
    let (mut meshes, mut bare): (Vec<Holder>, _) = (Vec::new(), Vec::new());
    for id in root.store.ids() {
        let above: Vec<_> = root.store.lineage(id).collect();
        let below_mesh = meshes.iter().any(|it| above.contains(&it.file.group));
        match Holder::of(if below_mesh { root.at(id) } else { root.at(id).inheriting() }) {
            Some(holder) if holder.is_bare() => bare.extend(Holder::of(root.at(id))),
            holder => meshes.extend(holder),
        }
    }
    meshes.append(&mut bare);
    meshes
}

/// The mesh that the options name, or else the first.
pub(super) fn choose(root: Dataset, notes: &mut Vec<String>) -> Result<Holder> {
    let mut found = holders(&root);
    if found.is_empty() {
        // A convention that was asked for says best what it lacks.
        let asked = asked_format(&root).and_then(|_| allowed(&root).next());
        let convention = asked.ok_or_else(|| no_mesh(&root))?;
        return Ok(Holder { file: root, convention });
    }
    let position = match &root.options.grid {
        Some(name) => named(&mut found, name)?,
        None => 0,
    };
    let label = escaped(&found[position].label(), 96);
    if found.len() > 1 && root.options.grid.is_none() {
        let others = listing(found[1..].iter().map(Holder::label));
        notes.push(format!("read the group {label}; --grid chooses another: {others}"));
    } else if found[position].file.group != GroupId::ROOT {
        notes.push(format!("read the group {label}"));
    }
    Ok(found.swap_remove(position))
}

fn no_mesh(root: &Dataset) -> Error {
    let place = if root.store.ids().count() > 1 { "its groups have" } else { "it has" };
    let error = Cause::Missing.error(format!("the NetCDF file holds no mesh: {place} {LACKING}"));
    match &root.store.unsearched {
        Some(cause) => error.with_remark(&format!("no group below the root was searched: {cause}")),
        None => error,
    }
}

/// The holder whose convention may know a name, which is `GRID` or `GROUP/GRID`.
fn left_to_convention(found: &mut [Holder], name: &str) -> Result<usize> {
    let (position, grid) = match name.rsplit_once('/') {
        Some((group, grid)) => {
            let is_it = |it: &Holder| it.file.path().trim_matches('/') == group.trim_matches('/');
            (found.iter().position(is_it), grid)
        }
        None => (Some(0), name),
    };
    let Some(position) = position.filter(|&it| found[it].answers_for(grid)) else {
        let all = listing(found.iter().flat_map(Holder::names));
        let reason = |it| format!("there is no grid {it}; the file has {all}");
        return Err(Cause::Missing.quoting(name, reason));
    };
    found[position].file.options.grid = Some(grid.to_owned());
    Ok(position)
}

/// The position of the holder that a name chooses. Its options are left with the part of the
/// name that is for its convention.
fn named(found: &mut [Holder], name: &str) -> Result<usize> {
    // Each choice is a path, with its holder and its topology.
    let mut choices = Vec::new();
    for (position, Holder { file, .. }) in found.iter().enumerate() {
        let path = file.path();
        choices.push((path.to_owned(), position, None));
        let topologies = ugrid::topology_names(file);
        choices
            .extend(topologies.map(|it| (format!("{path}/{it}"), position, Some(it.to_owned()))));
    }
    let wanted = format!("/{}", name.trim_matches('/'));
    let wanted = wanted.trim_end_matches('/');
    let exact = name.starts_with('/') || choices.iter().any(|it| it.0 == wanted);
    choices.retain(|(path, ..)| if exact { path == wanted } else { path.ends_with(wanted) });
    // A group and its topology may have one name.
    choices.dedup_by_key(|it| it.1);
    match &choices[..] {
        [(_, position, topology)] => {
            let Holder { file, convention } = &mut found[*position];
            if topology.is_some() {
                *convention =
                    allowed(file).find(|it| it.format == Format::Ugrid).unwrap_or(convention);
            }
            file.options.grid.clone_from(topology);
            Ok(*position)
        }
        [] => left_to_convention(found, name),
        _ => {
            let all = listing(choices.iter().map(|it| &it.0));
            Err(Cause::Conflict.quoting(name, |it| format!("{it} names several grids: {all}")))
        }
    }
}
