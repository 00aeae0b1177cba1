"""From the arrays and lists that users hold to those that the native module takes."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import InputError

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

# The largest power of ten that a Decimal may hold, as in a file.
_MOST_DIGITS = 100_000


class Points(NamedTuple):
    """Rows of floats, or for the exact kinds rows of whole numbers."""

    kind: Literal["xyz", "degrees", "radians", "planar", "rays", "planar rays", "planes"]
    values: Any


class Parts(NamedTuple):
    """A mesh. Cell `i` has the corners from `starts[i]` up to `starts[i + 1]`."""

    points: Points
    starts: Indices
    corners: Indices
    ordered: bool = True
    centres: Points | None = None
    rounding: float | None = None
    notes: Sequence[str] = ()

    @classmethod
    def of_native(cls, fields: tuple[Any, ...]) -> Parts:
        points, starts, corners, ordered, centres, rounding, notes = fields
        return cls(Points(*points), starts, corners, ordered, centres and Points(*centres), rounding, notes)


def _as_array(values: object, name: str) -> NDArray[Any]:
    """An array of real numbers or of objects. What is masked becomes NaN."""
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values) and values.dtype.kind in "iuf":
        return np.asarray(np.ma.filled(values.astype(np.float64), np.nan))
    if np.ma.is_masked(values):
        raise InputError(f"{name}: some values are masked")
    try:
        array = np.asarray(values)
        # NumPy turns a list that holds both a negative and a very large whole number into floats.
        if array.dtype.kind == "f" and isinstance(values, (list, tuple)) and (np.abs(array) >= 2.0**63).any():
            array = np.array(values, dtype=object)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name}: expected rows of equal length ({error})") from None
    if array.dtype.kind not in "iufO":
        raise InputError(f"{name}: expected real numbers, found {array.dtype}")
    return array


def _floats(array: NDArray[Any], name: str) -> Floats:
    if array.dtype.kind == "O":
        for place, value in enumerate(array.flat):
            if not isinstance(value, (numbers.Real, Decimal)):
                row = place // math.prod(array.shape[1:])
                raise InputError(f"{name}: row {row}: expected a real number, found {type(value).__name__}")
    try:
        return np.require(array, np.float64, ["C_CONTIGUOUS", "ALIGNED"])
    except (OverflowError, ValueError) as error:
        raise InputError(f"{name}: {error}", "not-on-sphere") from None


def rows(values: object, name: str, widths: Sequence[int], *, any_width: bool = False) -> NDArray[Any]:
    """A table of numbers with one of these widths."""
    array = _as_array(values, name)
    if array.ndim != 2 or array.shape[1] not in widths and not any_width:
        wanted = " or ".join(f"(n, {width})" for width in widths)
        raise InputError(f"{name}: expected the shape {wanted}, found {array.shape}")
    return array


def float_rows(values: object, name: str, widths: Sequence[int], *, any_width: bool = False) -> Floats:
    return _floats(rows(values, name, widths, any_width=any_width), name)


def vector(values: object, name: str, length: int | None) -> Floats:
    """So many floats, or any number of them."""
    array = _as_array(values, name)
    if array.ndim != 1 or length not in (None, len(array)):
        raise InputError(f"{name}: expected {length or 'a list of'} numbers, found the shape {array.shape}")
    return _floats(array, name)


def centre(values: object, *, broadcast: bool = False) -> Floats:
    """Three floats, from a list, a row or a column. With `broadcast` one number stands for all three, as in SciPy."""
    array = _as_array(values, "center")
    if broadcast and array.size == 1:
        array = array.repeat(3)
    return vector(array.reshape(3) if array.size == 3 else array, "center", 3)


def _is_exact(array: NDArray[Any]) -> bool:
    if array.dtype.kind != "O":
        return array.dtype.kind != "f"
    return all(
        isinstance(value, numbers.Rational) or isinstance(value, Decimal) and value.is_finite() for value in array.flat
    )


def _fraction(value: Any) -> Fraction:
    if not isinstance(value, Decimal):
        return Fraction(int(value.numerator), int(value.denominator))
    if abs(value.adjusted()) > _MOST_DIGITS:
        raise InputError(f"a number has more than {_MOST_DIGITS} digits", "too-large")
    return Fraction(value)


def _whole(row: Iterable[Any]) -> list[int]:
    """Rational numbers, times the least number that makes them all whole."""
    fractions = [_fraction(value) for value in row]
    scale = math.lcm(*(value.denominator for value in fractions))
    return [value.numerator * (scale // value.denominator) for value in fractions]


def vertices(values: object) -> Points:
    """Points in space or in a plane, exact if no number is a float."""
    array = rows(values, "vertices", (3, 2))
    planar = array.shape[1] == 2
    if not _is_exact(array):
        return Points("planar" if planar else "xyz", _floats(array, "vertices"))
    listed = [[*row, 1] for row in array.tolist()] if planar else array.tolist()
    whole = [_whole(row) for row in listed] if array.dtype.kind == "O" else listed
    return Points("planar rays" if planar else "rays", whole)


def sites(values: object, *, equal: bool) -> Points:
    """Centres as x, y, z or as degrees, or exact planes.

    Fractions on one sphere stay exact if the circles are `equal`.
    """
    array = rows(values, "sites", (3, 2, 4))
    if array.shape[1] == 4:
        if not _is_exact(array):
            raise InputError("sites: rows of four numbers are planes, and must be int or Fraction")
        return Points("planes", [_whole(row) for row in array.tolist()])
    if equal and array.shape[1] == 3 and array.dtype.kind == "O" and _is_exact(array):
        exact = [[_fraction(value) for value in row] for row in array.tolist()]
        squares = {sum(value * value for value in row) for row in exact}
        if len(squares) == 1 and any(exact[0]):
            # No coordinate is longer than the radius, so each plane meets the sphere.
            offset = max(map(abs, exact[0]))
            return Points("planes", [_whole([*row, offset]) for row in exact])
    return Points("xyz" if array.shape[1] == 3 else "degrees", _floats(array, "sites"))


def cells(values: object, vertices: int) -> tuple[Indices, Indices]:
    """The starts and the corners of ragged lists, or of a padded table."""
    if isinstance(values, (str, bytes, dict)) or not isinstance(values, Iterable):
        raise InputError(f"cells: expected lists of vertex numbers, found {type(values).__name__}")
    if hasattr(values, "__array__") and np.asarray(values).dtype.kind != "O":
        return _unpadded(values, vertices)
    starts, corners = _native.flatten(values)
    widths = np.diff(starts)
    if len(corners) and corners.min() < 0 and (widths == widths[0]).all():
        return _unpadded(corners.reshape(len(widths), -1), vertices)
    return starts, corners


def _unpadded(values: object, vertices: int) -> tuple[Indices, Indices]:
    """Padding is masked, negative, NaN, or the largest number of an unsigned type if that is no vertex."""
    table = np.asarray(values)
    if table.ndim != 2 or table.dtype.kind not in "iuf":
        raise InputError(f"cells: expected a table of vertex numbers, found {table.dtype} of the shape {table.shape}")
    used = table >= 0
    if table.dtype.kind == "u" and np.iinfo(table.dtype).max >= vertices:
        used &= table != np.iinfo(table.dtype).max
    if isinstance(values, np.ma.MaskedArray):
        used &= ~np.ma.getmaskarray(values)
    _refuse_any(used[:, 1:] & ~used[:, :-1], "a vertex follows its padding")
    if table.dtype.kind != "i":
        _refuse_any(used & (table >= np.array([2.0**63])), "a vertex number is past any mesh")
    if table.dtype.kind == "f":
        _refuse_any(used & (table != np.floor(table)), "a vertex number is not whole")
    starts = np.zeros(len(table) + 1, np.int64)
    np.cumsum(used.sum(axis=1), out=starts[1:])
    return starts, table[used].astype(np.int64, copy=False)


def _refuse_any(faults: NDArray[np.bool_], cause: str) -> None:
    if faults.any():
        raise InputError(f"cell {faults.any(axis=1).argmax()}: {cause}")
