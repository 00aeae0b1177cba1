//! Which group of a file is read, and by which convention.

use super::conventions::{CONVENTIONS, Convention, LACKING};
use super::dataset::Dataset;
use super::store::GroupId;
use super::ugrid;
use crate::Format;
use crate::error::{Cause, Error, Result, escaped};

/// The conventions that name their own grids, and refuse a name that they do not have.
const OWN_GRIDS: &[Format] = &[Format::Oasis];

/// A group that holds a mesh.
pub(super) struct Holder {
    /// It inherits variables unless a group above it holds another mesh.
    pub(super) file: Dataset,
    pub(super) convention: &'static Convention,
}

impl Holder {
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

fn holders(root: &Dataset) -> Vec<Holder> {
    let mut found: Vec<Holder> = Vec::new();
    for id in root.store.ids() {
        let above: Vec<_> = root.store.lineage(id).collect();
        let own = root.at(id);
        let below_mesh = found.iter().any(|it| above.contains(&it.file.group));
        let file = if below_mesh { own } else { own.inheriting() };
        let convention = allowed(root).find(|it| (it.recognise)(&file));
        found.extend(convention.map(|convention| Holder { file, convention }));
    }
    found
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
        [] if OWN_GRIDS.contains(&found[0].convention.format) => Ok(0),
        [] => {
            let all = listing(found.iter().flat_map(Holder::names));
            Err(Cause::Missing
                .quoting(name, |it| format!("there is no grid {it}; the file has {all}")))
        }
        _ => {
            let all = listing(choices.iter().map(|it| &it.0));
            Err(Cause::Conflict.quoting(name, |it| format!("{it} names several grids: {all}")))
        }
    }
}
