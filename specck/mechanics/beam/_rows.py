"""Tables with a row for each item and a column for each design.

A table that all designs share has one column, and broadcasting keeps it that way for as long as
possible. That is how work common to a batch is done once.
"""

from collections.abc import Iterable
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from specck.mechanics.arrays import Array, Real

Index: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
Planar: TypeAlias = NDArray[Any]
"""A transverse quantity: y alone as real numbers, or both planes at once as y + iz."""
Shape: TypeAlias = tuple[int, ...]

ROUNDING = 1e-12
"""A value below this share of the values that made it is a zero that was rounded."""

Kind = TypeVar("Kind", bound=np.generic)


def rows(values: Iterable[Real]) -> Array:
    listed = list(values)
    table = np.empty((len(listed), *(shape_of(listed) or (1,))))
    for row, value in enumerate(listed):
        table[row] = value
    return table


def shape_of(values: Iterable[Any]) -> Shape:
    return common_shape(*{getattr(value, "shape", ()) for value in values})


def common_shape(*shapes: Shape) -> Shape:
    """np.broadcast_shapes, without its cost where there is nothing to broadcast."""
    distinct = set(shapes) - {()}
    return np.broadcast_shapes(*distinct) if len(distinct) > 1 else next(iter(distinct), ())


def widened(table: NDArray[Kind], shape: Shape) -> NDArray[Kind]:
    """np.broadcast_to, without its cost where the table has that shape."""
    return table if table.shape == shape else np.broadcast_to(table, shape)


def joined(tables: Iterable[NDArray[Kind]]) -> NDArray[Kind]:
    """One table below another."""
    listed = list(tables)
    width = max(table.shape[1] for table in listed)
    return np.concatenate([widened(table, (len(table), width)) for table in listed])


def shared(table: NDArray[Kind]) -> NDArray[Kind]:
    """The first column alone, if all columns are the same."""
    return table[:, :1] if (table == table[:, :1]).all() else table


def pick(table: NDArray[Kind], index: Index) -> NDArray[Kind]:
    """Each design's own rows of the table."""
    width = table.shape[1]
    if index.shape[1] == 1:
        return table.take(index[:, 0], axis=0)
    if width == 1:
        return table[:, 0][index]
    picked: NDArray[Kind] = table.take(index * width + np.arange(width))
    return picked


def scatter(values: NDArray[Kind], index: Index, height: int) -> NDArray[Kind]:
    """Add each row of values into the row that its index names."""
    width = max(values.shape[1], index.shape[1])
    table: NDArray[Any] = np.zeros((height, width), values.dtype)
    designs = np.arange(width)
    for value, row in zip(values, index, strict=True):
        if len(row) == 1:
            table[row[0]] += value
        else:
            table[row, designs] += value
    return table


def rows_in_use(table: NDArray[Any]) -> set[int]:
    """The rows that are not zero in every design."""
    return set(np.flatnonzero(table.any(axis=1)).tolist())


def running_total(table: NDArray[Kind]) -> NDArray[Kind]:
    """The sums of no rows, the first row, the first two rows and so on."""
    total = np.zeros((len(table) + 1, table.shape[1]), table.dtype)
    np.cumsum(table, axis=0, out=total[1:])
    return total


def shaped(table: NDArray[Kind], shape: Shape) -> NDArray[Kind]:
    """Give the last axis the shape of the batch, dropping it for a single design."""
    if table.shape[-1] > 1:
        return table
    if shape:
        return np.repeat(table, shape[0], axis=-1)
    single: NDArray[Kind] = table[..., 0][()]
    return single
