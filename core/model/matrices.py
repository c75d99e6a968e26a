"""Matrices of 0 and 1, of distances and of adjacency, from numpy, scipy and pandas."""

from __future__ import annotations

import re
import warnings
from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import cache
from numbers import Real
from typing import Any, NamedTuple, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from pardom.core.errors import InputError, InputWarning
from pardom.core.model.exact import Column, Floats, Ints, exact
from pardom.core.model.rows import is_frame, require_distinct

MatrixLike: TypeAlias = "NDArray[Any] | Sequence[Sequence[Any]]"

# The titles of columns that stand beside a matrix, and are seldom a site or a demand.
NOT_AN_ENTRY = re.compile(
    r"(grand )?totals?|sum|mean|average|median|min(imum)?|max(imum)?|pop(ulation)?|weights?|demand"
    r"|count|id|zip|lat(itude)?|lon(gitude)?|lng|unnamed: 0",
    re.IGNORECASE,
)
USE_FROM_MATRIX = "for a matrix of 0 and 1 or of distances, use Cover.from_matrix"


def is_sparse(given: object) -> bool:
    return hasattr(given, "tocoo")


def is_matrix(given: object) -> bool:
    return is_sparse(given) or getattr(given, "ndim", None) == 2


def entries_of(given: Any) -> NDArray[Any]:
    """A dense matrix as an array, in which no number has been rounded."""
    if np.ma.is_masked(given):
        raise InputError("the matrix has masked entries")
    if is_frame(given):
        entries = given.to_numpy(object if given.dtypes.nunique() > 1 else None)
    else:
        entries = np.asarray(given, object if isinstance(given, list | tuple) else None)
    if entries.ndim != 2 or entries.dtype.kind not in "biufO":
        raise InputError(f"a matrix has rows of numbers, all of one length, not {given!r:.60}")
    return cast(NDArray[Any], entries)


def _as_numbers(values: NDArray[Any]) -> Floats:
    try:
        numbers = values.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(
            f"the matrix has an entry that is no number ({error}): names go in a frame's index"
        ) from None
    if np.isnan(numbers).any():
        raise InputError("the matrix has a missing entry: write 0 for no, or inf for out of reach")
    return numbers


class Nonzeros(NamedTuple):
    """The entries of a matrix that are not 0. `places` has the row and the column of each."""

    shape: tuple[int, int]
    places: Ints
    values: Floats

    @classmethod
    def of(cls, given: Any) -> Nonzeros:
        if is_sparse(given):
            stored = given.tocsr().tocoo()  # which adds up repeated entries
            values = _as_numbers(stored.data)
            places = np.column_stack((stored.row, stored.col)).astype(np.int64)
            return cls(stored.shape, places[values != 0], values[values != 0])
        numbers = _as_numbers(entries_of(given))
        return cls(numbers.shape, np.argwhere(numbers), numbers[numbers != 0])


def entries_and_weights(frame: Any, weights: Any, sites: str) -> tuple[Any, Any]:
    """Take the column of `weights` out of the frame. No other may stand beside the entries."""
    for axis in frame.axes:
        require_distinct(axis, "the labels of the matrix")
    if isinstance(weights, str):
        if weights not in frame.columns or sites == "rows":
            raise InputError(f'weights={weights!r} needs such a column, and sites="columns"')
        frame, weights = frame.drop(columns=weights), frame[weights]
    for title in filter(NOT_AN_ENTRY.fullmatch, map(str, [*frame.columns, *frame.index[-1:]])):
        raise InputError(
            f"{title!r} may be no site or demand: drop it, or pass weights={title!r}. "
            "If it is one, rename it"
        )
    return frame, weights


def ones_of(given: Any) -> tuple[tuple[int, int], Ints]:
    """The shape of a 0/1 matrix, and the places of its ones."""
    shape, places, values = Nonzeros.of(given)
    if len(others := values[values != 1]):
        raise InputError(f"the matrix holds {others[0]:g}: give 0 and 1, or distances and a radius")
    return shape, places


def within_radius(given: Any, radius: Fraction) -> tuple[tuple[int, int], Ints]:
    """The shape of a matrix of distances, and the places of those that are at most the radius."""
    entries = entries_of(_filled(given) if is_sparse(given) else given)
    if entries.dtype.kind == "b":
        raise InputError("a matrix of True and False holds no distances: drop the radius")
    numbers = _as_numbers(entries)
    if (numbers < 0).any():
        raise InputError(f"the matrix holds the negative distance {numbers.min():g}")
    # Floats decide the clear pairs, and fractions the near ties.
    rounded = Column([radius], "the radius").floats[0]
    is_near = numbers <= rounded
    is_tie = np.isclose(numbers, rounded, rtol=1e-3 if entries.itemsize < 8 else 1e-12, atol=0)
    decide = cache(lambda distance: exact(distance, "a distance") <= radius)
    is_near[is_tie] = list(map(decide, entries[is_tie]))
    return numbers.shape, np.argwhere(is_near & np.isfinite(numbers))


def _filled(sparse: Any) -> NDArray[Any]:
    """An entry that is not stored is 0 to scipy, and out of reach to scikit-learn."""
    stored = sparse.tocsr().tocoo()
    rows, columns = stored.shape
    on_the_diagonal = np.count_nonzero(stored.row == stored.col)
    is_whole = stored.nnz == rows * columns
    if not is_whole and not (rows == columns and stored.nnz - on_the_diagonal == rows * (rows - 1)):
        raise InputError(
            "a distance that a sparse matrix leaves out may be 0 or out of reach: pass a dense "
            "matrix with inf for the pairs that are out of reach, or a matrix of 0 and 1"
        )
    return cast(NDArray[Any], stored.toarray())


def may_be_distances(n: int, places: Ints, values: Floats) -> bool:
    """In a table of distances, two places that are 0 apart have the same row."""
    if 2 * len(places) < n * n - n:
        return False
    entries = np.zeros((n, n))
    entries[tuple(places.T)] = values
    np.fill_diagonal(entries, 0)
    return bool((entries == entries[(entries == 0).argmax(axis=1)]).all())


class Adjacency(NamedTuple):
    """A square, symmetric matrix as a graph. An entry of 0 is no edge."""

    n: int
    pairs: Ints
    names: list[Hashable] | None
    row_index: Any

    @property
    def has_loops(self) -> bool:
        return bool((self.pairs[:, 0] == self.pairs[:, 1]).any())

    @classmethod
    def of(cls, given: Any) -> Adjacency:
        names = row_index = None
        if is_frame(given) and given.shape[0] == given.shape[1]:
            require_distinct(given.index, "the index of the matrix")
            if set(given.index) == set(given.columns):
                given, names, row_index = given[given.index], given.index.tolist(), given.index
            elif list(map(str, given.index)) == list(map(str, given.columns)):
                names, row_index = given.index.tolist(), given.index  # as `read_csv` leaves them
            elif given.index.tolist() == list(range(len(given))):
                require_distinct(given.columns, "the columns of the matrix")
                names = given.columns.tolist()
            else:
                raise InputError(
                    f"a graph's rows and columns have one set of names: {USE_FROM_MATRIX}"
                )
        shape, places, values = Nonzeros.of(given)
        if shape[0] != shape[1]:
            raise InputError(
                f"a graph's matrix is square, not {shape[0]} by {shape[1]}: {USE_FROM_MATRIX}"
            )
        by_row, by_column = np.lexsort(places.T[::-1]), np.lexsort(places.T)
        is_mirrored = (places[by_row] == places[by_column, ::-1]).all()
        if not is_mirrored or (values[by_row] != values[by_column]).any():
            raise InputError(f"a graph's matrix is symmetric, and this is not: {USE_FROM_MATRIX}")
        if (values != 1).any():
            if (values < 0).any():
                raise InputError("a graph's matrix has no negative entry: is this a Laplacian?")
            if np.isinf(values).any() or may_be_distances(shape[0], places, values):
                raise InputError(
                    "the matrix may hold distances: use Cover.from_matrix with a radius, or for a "
                    "graph pass matrix != 0"
                )
            warnings.warn("the weights of edges were ignored", InputWarning, stacklevel=2)
        return cls(shape[0], places, names, row_index)


def require_lists_of_demands(serves: Any) -> None:
    """`Cover` would take the entries of a matrix for the names of demands."""
    if is_sparse(serves) or (is_frame(serves) and not _holds_names(serves.to_numpy().T)):
        is_misread = True
    elif isinstance(serves, np.ndarray):
        is_misread = serves.ndim == 2 and not _holds_names(serves)
    else:
        is_misread = _are_rows_of_a_matrix(serves)
    if is_misread:
        raise InputError(f"Cover takes each site's list of demands: {USE_FROM_MATRIX}")


def _holds_names(array: NDArray[Any]) -> bool:
    """Whether each row plainly lists some demands."""
    if array.dtype.kind not in "biuf" or not array.size:
        return not _are_rows_of_a_matrix(array.tolist())
    if array.dtype.kind == "b" or (array != np.floor(array)).any() or not np.isfinite(array).all():
        return False
    if array.shape[1] > 1 and np.isin(array, (0, 1)).all():
        return False
    is_symmetric = array.shape[0] == array.shape[1] > 1 and (array == array.T).all()
    return not (is_symmetric and not array.diagonal().any())


def _are_rows_of_a_matrix(rows: Any) -> bool:
    """Lists of one length that hold only 0 and 1, and are no lists of the demands 0 and 1."""
    rows = list(rows.values()) if isinstance(rows, dict) else rows
    if not isinstance(rows, list | tuple) or not rows:
        return False
    for row in rows:
        if not isinstance(row, list | tuple | np.ndarray) or len(row) != len(rows[0]):
            return False
        if not all(isinstance(x, Real | np.bool_) and x in (0, 1) for x in row):
            return False
    has_truth_values = any(isinstance(x, bool | np.bool_) for x in rows[0])
    return has_truth_values or any(len(set(row)) < len(row) for row in rows)
