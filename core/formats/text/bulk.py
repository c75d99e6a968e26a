"""Large and regular tables through pandas, on a few threads. The irregular are left alone."""

import io
import os
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain
from typing import Any, TypeVar

import numpy as np

from pardom.core.formats.text.source import pieces
from pardom.core.model.limits import MAX_VERTICES, require_within

Part = TypeVar("Part")
Result = TypeVar("Result")

# What a column holds, as a dtype. pandas rounds long decimals silently, so they stay NUMERALS.
INTEGERS = "int64"
SHORT_DECIMALS = "float64"
NUMERALS = "S28"
TEXT = "object"
CATEGORIES = "category"
SKIPPED = "S1"

# Below this, importing pandas takes longer than reading row by row.
_LEAST_CHARACTERS = 1 << 20
_PIECE_CHARACTERS = 1 << 20
_MOST_THREADS = 4


def in_threads(work: Callable[[Part], Result], parts: Iterable[Part]) -> list[Result]:
    with ThreadPoolExecutor(min(_MOST_THREADS, os.cpu_count() or 1)) as pool:
        return list(pool.map(work, parts))


def bulk_columns(
    text: str, start: int, kinds: Mapping[int, str], **options: Any
) -> dict[int, Any] | None:
    """The columns from offset `start`; None if the table is small or a row needs a closer look.

    TEXT comes as a list, CATEGORIES as a sorted Categorical, and numbers as arrays.
    """
    if len(text) - start < _LEAST_CHARACTERS:
        return None
    from pandas.api.types import union_categoricals

    if len(text) > 4 * MAX_VERTICES:  # no shorter text has that many rows
        require_within(text.count("\n", start), MAX_VERTICES, "rows")
    try:
        read = partial(_piece_columns, text, kinds, options)
        parts = in_threads(read, pieces(text, start, _PIECE_CHARACTERS))
    except ValueError:
        return None
    joiners: dict[str, Callable[[list[Any]], Any]] = {
        INTEGERS: np.concatenate,
        SHORT_DECIMALS: np.concatenate,
        NUMERALS: np.concatenate,
        TEXT: lambda columns: list(chain.from_iterable(columns)),
        CATEGORIES: partial(union_categoricals, sort_categories=True),
    }
    return {i: joiners[kinds[i]]([part[i] for part in parts]) for i in parts[0]}


def _piece_columns(
    text: str, kinds: Mapping[int, str], options: Mapping[str, Any], piece: slice
) -> dict[int, Any]:
    import pandas as pd

    content = text[piece].encode()
    if SHORT_DECIMALS in kinds.values() and not _has_only_short_decimals(content):
        raise ValueError("a number may be rounded")
    frame = pd.read_csv(
        io.BytesIO(content),
        header=None,
        # Numbers are left to inference: told what to expect, pandas takes True for 1.
        dtype={i: kind for i, kind in kinds.items() if kind not in (INTEGERS, SHORT_DECIMALS)},
        na_filter=False,
        skipinitialspace=True,
        low_memory=False,
        **options,
    )
    if len(frame.columns) != len(kinds):
        raise ValueError("another number of cells")
    return {i: _checked(frame[i], kind) for i, kind in kinds.items() if kind != SKIPPED}


def _has_only_short_decimals(content: bytes) -> bool:
    """No exponent and at most 15 digits in a row: such a decimal survives as a float."""
    characters = np.frombuffer(content, dtype=np.uint8)
    in_run = characters - np.uint8(ord(".")) <= ord("9") - ord(".")
    if b"e" in content or b"E" in content:
        is_signed = (characters[2:] == ord("-")) | (characters[2:] == ord("+")) | in_run[2:]
        if (in_run[:-2] & (characters[1:-1] | 32 == ord("e")) & is_signed).any():
            return False
    for length in (1, 2, 4, 8):
        in_run = in_run[:-length] & in_run[length:]
    return not in_run.any()


def _checked(series: Any, kind: str) -> Any:
    if kind == TEXT:
        return series.tolist()
    if kind == CATEGORIES:
        return series.array
    if kind == INTEGERS and series.dtype != np.int64:
        raise ValueError("not all integers")
    if kind == SHORT_DECIMALS and not (series.dtype.kind in "if" and np.isfinite(series).all()):
        raise ValueError("not all decimals")
    cells = np.ascontiguousarray(series.to_numpy(), dtype=kind)
    if kind == NUMERALS:
        characters = cells.view(np.uint8).reshape(len(cells), -1)
        if not characters[:, 0].all() or characters[:, -1].any():
            raise ValueError("a cell is empty, or may have been cut off")
    return cells
