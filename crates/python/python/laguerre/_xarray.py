"""An xarray `Dataset` as the variables of a NetCDF file, for the readers of such files."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Floats

Attributes = list[tuple[str, "str | tuple[str, list[float]]"]]

# Decoding moves attributes into a variable's encoding: those that hold text, and these.
_ENCODED = ("least_significant_digit", "scale_factor", "add_offset")


class Variable(NamedTuple):
    name: str
    dimensions: list[tuple[str, int]]
    dtype: str
    attributes: Attributes


class Variables(NamedTuple):
    """The description of a file. `load` gives a variable's values, and is called only for those that are used."""

    variables: list[Variable]
    attributes: Attributes
    load: Callable[[str], Floats]
    path: str | None
    """The file that it was opened from, beside which a mosaic has its tiles."""


def is_dataset(value: object) -> bool:
    return all(hasattr(value, name) for name in ("variables", "attrs", "data_vars"))


def describe(dataset: Any) -> Variables:
    named = {str(name): variable for name, variable in dataset.variables.items()}

    def load(name: str) -> Floats:
        variable = named[name]
        values = np.asarray(variable.values)
        if values.dtype.kind not in "iufb":
            return np.full(values.size, np.nan)
        values = np.require(values, np.float64, ["C_CONTIGUOUS", "ALIGNED"]).reshape(-1)
        if not _was_packed(variable):
            return values
        # Packed again, the values get their valid range and their rounding as they do in the file.
        encoding = variable.encoding
        packed = (values - float(encoding.get("add_offset", 0))) / float(encoding.get("scale_factor", 1))
        whole = np.round(packed)
        return np.asarray(np.where(np.abs(packed - whole) < 1e-6, whole, packed))

    def description(name: str, variable: Any) -> Variable:
        encoding = variable.encoding
        moved = {key: value for key, value in encoding.items() if key in _ENCODED or isinstance(value, str)}
        stored = encoding.get("dtype", variable.dtype) if _was_packed(variable) else variable.dtype
        dimensions = [(str(dimension), size) for dimension, size in variable.sizes.items()]
        return Variable(
            name, dimensions, getattr(stored, "name", str(stored)), _attributes({**moved, **variable.attrs})
        )

    variables, path = [description(*pair) for pair in named.items()], dataset.encoding.get("source")
    return Variables(variables, _attributes(dataset.attrs), load, path if isinstance(path, str) else None)


def _was_packed(variable: Any) -> bool:
    return any(key in variable.encoding and key not in variable.attrs for key in ("scale_factor", "add_offset"))


def _attributes(attributes: Mapping[Any, Any]) -> Attributes:
    """Those that a file could hold: text, and lists of numbers with their type."""
    kept: Attributes = []
    for name, value in attributes.items():
        if isinstance(value, bytes):
            kept.append((str(name), value.decode(errors="replace")))
        elif isinstance(value, str):
            kept.append((str(name), value.encode(errors="replace").decode()))
        elif isinstance(value, (int, float, np.generic, np.ndarray, list, tuple)):
            items = np.asarray(value, dtype=object).reshape(-1).tolist()
            if all(isinstance(item, (int, float, np.integer, np.floating)) for item in items):
                kept.append((str(name), (np.asarray(value).dtype.name, [float(item) for item in items])))
    return kept
