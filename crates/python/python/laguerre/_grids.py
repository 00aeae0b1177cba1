"""The grids of uxarray and xugrid, as the UGRID data sets that they stand for."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._geometry import check_degrees
from ._xarray import is_dataset

_DEGREES = {"longitude": "degrees_east", "latitude": "degrees_north"}


def as_dataset(value: Any) -> Any:
    """The `Dataset` of a grid, or of data on one. Anything else is given back."""
    # Attributes are looked up on the type, since a Dataset has one for each of its variables.
    kind = type(value)
    if hasattr(kind, "uxgrid") and value.uxgrid is not None:
        return _of_uxarray(value.uxgrid)
    if hasattr(kind, "face_node_connectivity") and hasattr(kind, "to_xarray"):
        return _of_uxarray(value)
    if hasattr(kind, "topology_dimension") and hasattr(kind, "to_dataset"):
        return _of_xugrid(value)
    if hasattr(kind, "grids") and hasattr(kind, "obj") and value.grids:
        dataset, *others = (_of_xugrid(grid) for grid in value.grids)
        for other in [*others, value.obj] if is_dataset(value.obj) else others:
            dataset = dataset.merge(other.reset_coords(), compat="override")
        return dataset
    if is_dataset(value) and "source_grid_spec" in value.attrs and "face_node_connectivity" in value.variables:
        # The attribute marks what a Grid's `to_xarray` gave.
        return _counted_from_zero(value) if value["face_node_connectivity"].attrs.get("start_index") else value
    return value


def _counted_from_zero(dataset: Any) -> Any:
    """A Grid counts from 0 and pads with a negative number, whatever attributes it has kept from its file."""
    faces = dataset["face_node_connectivity"]
    numbers = np.asarray(faces.values)
    about = {"cf_role": "face_node_connectivity", "start_index": 0, "_FillValue": -1}
    return dataset.assign(face_node_connectivity=(faces.dims, np.where(numbers >= 0, numbers, -1), about))


def _of_uxarray(grid: Any) -> Any:
    # Asking for the faces makes a lazy grid, such as HEALPix, compute them and their nodes.
    _ = grid.face_node_connectivity
    dataset = _counted_from_zero(grid.to_xarray())
    if "node_lon" not in dataset.variables:
        # uxarray's own conversion to angles would move the nodes near a pole.
        topology = dataset["grid_topology"].assign_attrs(node_coordinates="node_x node_y node_z")
        dataset = dataset.assign(grid_topology=topology)
    return dataset


def _of_xugrid(grid: Any) -> Any:
    if not grid.is_projected:
        check_degrees(grid.crs)
    stored = grid.to_dataset().reset_coords()
    # A grid gives the nodes of its file, with their unit and their precision, even after its own have changed.
    current = grid.assign_node_coords(stored).reset_coords()
    is_in_a_plane = grid.is_projected and grid.crs is not None
    dataset = (stored if current.equals(stored) and not is_in_a_plane else current).copy()
    # xugrid states no unit, and the range of a small grid would not rule out radians.
    for variable in dataset.variables.values():
        if unit := _DEGREES.get(variable.attrs.get("standard_name")):
            variable.attrs = {"units": unit, **variable.attrs}
    return dataset
