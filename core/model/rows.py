"""Keeping data with its row. A pandas object is matched by its index, never by its position."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple, cast

from pardom.core.errors import InputError


def is_series(given: object) -> bool:
    return hasattr(given, "reindex") and getattr(given, "ndim", None) == 1


def is_frame(given: object) -> bool:
    return hasattr(given, "reindex") and getattr(given, "ndim", None) == 2


def as_dict(given: Any, what: str) -> dict[Any, Any]:
    """Of a dict or a Series. `dict` alone would keep only the last row of a repeated label."""
    if is_series(given):
        require_distinct(given.index, f"the index of {what}")
    return dict(given.items())


def require_distinct(index: Any, what: str) -> None:
    if not index.is_unique:
        repeated = index[index.duplicated()].tolist()[0]
        raise InputError(f"{repeated!r:.60} is repeated in {what}: give each row its own label")


def names_in(index: Any, what: str) -> list[Hashable] | None:
    """The labels of an index that names its rows, and None for one that only numbers them.

    Sorting and filtering leave unnamed integers behind. Such rows go by their positions.
    """
    if index.name is None and index.dtype.kind in "iu":
        return None
    require_distinct(index, f"the index of {what}")
    return list(index.tolist())


def in_order_of(index: Any, series: Any, what: str) -> Any:
    """The Series, with its rows in the order of this index."""
    if series.index.equals(index):
        return series
    if not (index.is_unique and series.index.is_unique):
        raise InputError(
            f"{what} cannot be matched with its rows, because an index repeats a label: "
            "take all columns from one frame"
        )
    if len(absent := index[~index.isin(series.index)]):
        raise InputError(f"{what} has no row {absent.tolist()[0]!r:.60}")
    return series.reindex(index)


def aligned(**columns: Any) -> tuple[Any, list[Any]]:
    """The index of the first Series among the columns, if any, and all columns in its order."""
    index = next((column.index for column in columns.values() if is_series(column)), None)
    ordered = []
    for what, column in columns.items():
        if index is not None and is_series(column) and len(column) == len(index):
            column = in_order_of(index, column, what)
        ordered.append(column)
    return index, ordered


def listed_names(names: Any) -> Any:
    """A Series would look up `names[i]` by its label."""
    return names.tolist() if is_series(names) else names


class DemandRows(NamedTuple):
    """How weights find their demands.

    `labels` are the demands' names, or a `range` if they have only positions. `index_labels` is
    the index of the pandas object from which they came.
    """

    labels: Sequence[Hashable]
    index_labels: Any = None

    def values_of(self, weights: Any) -> Sequence[Any]:
        """One for each demand, with None where there is none."""
        if is_series(weights):
            return self._from_series(weights)
        if hasattr(weights, "items") and not is_frame(weights):
            return self._from_dict(weights)
        require_a_list(weights)
        if len(weights) > len(self.labels):
            raise InputError(f"there are {len(weights)} weights for {len(self.labels)} demands")
        if len(weights) < len(self.labels):
            return [*weights, *[None] * (len(self.labels) - len(weights))]
        return cast(Sequence[Any], weights)

    def _from_series(self, weights: Any) -> Sequence[Any]:
        if self.index_labels is not None:
            weights = in_order_of(self.index_labels, weights, "the Series of weights")
        elif not isinstance(self.labels, range):
            return self._from_dict(as_dict(weights, "the weights"))
        elif weights.index.tolist() != list(self.labels):
            raise InputError(
                "the weights are a Series with an index of its own, and the demands have only "
                "positions: pass both as pandas objects, or both as arrays"
            )
        return cast(Sequence[Any], weights.to_numpy())

    def _from_dict(self, weights: Mapping[Any, Any]) -> list[Any]:
        by_label = [weights.get(label) for label in self.labels]
        if self.index_labels is None:
            return by_label
        by_index = [weights.get(label) for label in self.index_labels.tolist()]
        if None in by_index:
            return by_label
        if None not in by_label and by_label != by_index:
            raise InputError(
                "the keys of the weights may be positions or labels of the frame's index: "
                "pass a Series or a list"
            )
        return by_index


def require_a_list(weights: Any) -> None:
    if isinstance(weights, str | set) or is_frame(weights) or not hasattr(weights, "__len__"):
        raise InputError(f"weights are a list or a dict of numbers, not {weights!r:.60}")


def with_columns_of(model: Any, frame: Any) -> Any:
    """The frame with its columns in the model's order, if both have the same ones."""
    return frame[model.columns] if set(frame.columns) == set(model.columns) else frame
